r"""
The routes to an answer, and the order in which they are tried.

This is the one place that chooses by the ring. ``kernel/tasks/basis.cpp`` chooses among the global
orders.
"""

from collections.abc import Callable
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

from sage_ssg.binding.coefficients import extension_of, has_arithmetic
from sage_ssg.records import Computation
from sage_ssg.routes import dispatch, in_parts, jobs, local, strong, truncation
from sage_ssg.routes.dispatch import Route
from sage_ssg.routes.extensions import flat, kinds, parameters
from sage_ssg.routes.proofs import detours
from sage_ssg.routes.request import Answer, Request, if_zero
from sage_ssg.routes.symbolic import generic, ideals
from sage_ssg.sage_types import Field, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook import simple
from sage_ssg.textbook.classic import buchberger, f4, f5, gm, sba

# Beyond this degree, a lifting's least cost is more than Singular needs for a small system.
_HIGHEST_DEGREE = 16


def _always(field: Field) -> bool:
    return True


def _is_qq(field: Field) -> bool:
    return field is QQ


def _in_python(engine: Callable[[Any, list[Any], Settings], Computation]) -> Route:
    def attempt(request: Request, settings: Settings) -> Answer | None:
        return ideals.by_engine(request, lambda ring, gens: engine(ring, gens, settings))

    return Route(_always, attempt)


_HOMOGENISING = Route(_always, truncation.up_to_a_degree), Route(_always, local.standard_basis)

dispatch.ROUTES |= {
    "ssg": (
        Route(_always, lambda request, settings: if_zero(request)),
        *_HOMOGENISING,
        Route(lambda field: not field.is_field(), strong.strong_basis),
        Route(lambda field: field.is_field(), in_parts.basis),
        Route(lambda field: has_arithmetic(field) and field is not QQ, jobs.in_a_finite_field),
        Route(_is_qq, jobs.modulo_a_prime),
        Route(_is_qq, jobs.exactly),
        Route(kinds.is_extension, flat.over_the_base),
        Route(kinds.is_extension, flat.briefly),
        Route(kinds.lifts_from_primes, detours.lifted),
        Route(kinds.is_number_field, flat.over_number_field),
        Route(kinds.has_points, parameters.by_interpolation),
        Route(kinds.has_parameters, parameters.symbolically),
        _in_python(generic.groebner_basis),
    ),
    "ssg:simple": (*_HOMOGENISING, _in_python(simple.groebner_basis)),
    "ssg:buchberger": (*_HOMOGENISING, _in_python(buchberger.groebner_basis)),
    "ssg:gm": (*_HOMOGENISING, _in_python(gm.groebner_basis)),
    "ssg:f4": (*_HOMOGENISING, _in_python(f4.groebner_basis)),
    "ssg:f5": (*_HOMOGENISING, _in_python(f5.groebner_basis)),
    "ssg:sba": (*_HOMOGENISING, _in_python(sba.groebner_basis)),
}

ALGORITHMS = tuple(dispatch.ROUTES)


def beats_sage(ring: Ring) -> bool:
    r"""
    Return whether a call that names no algorithm should come to us, in an accepted ``ring``.

    Singular keeps those of its rings in which small systems would cost us several times its time.
    They lie over number fields of high degree or with few split primes.

    EXAMPLES::

        sage: from sage_ssg.routes.table import beats_sage
        sage: beats_sage(CyclotomicField(5)['x,y']), beats_sage(CyclotomicField(19)['x,y'])
        (True, False)
    """
    cover = ring.cover_ring() if isinstance(ring, QuotientRing_nc) else ring
    extension = extension_of(cover.base_ring())
    minimal = extension and extension.minimal_polynomial
    if not (minimal and isinstance(cover, MPolynomialRing_libsingular)):
        return True
    return len(minimal) - 1 <= _HIGHEST_DEGREE and kinds.lifts_from_primes(cover.base_ring())


def runs_in_python(algorithm: str, field: Field) -> bool:
    r"""Return whether ``algorithm`` does without the kernel over ``field``."""
    return algorithm != "ssg" or (
        field.is_field() and not (has_arithmetic(field) or kinds.is_extension(field))
    )
