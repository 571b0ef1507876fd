r"""The routes to a basis, and the order in which they are tried."""

from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.quotient_ring import QuotientRing_nc

from sage_ssg.binding.coefficients import extension_of, has_arithmetic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.records import Computation
from sage_ssg.routes import extensions, generic, native
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.reach import (
    continues_in_kernel,
    has_parameters,
    has_points,
    is_extension,
    is_number_field,
)
from sage_ssg.settings import Settings
from sage_ssg.textbook import simple
from sage_ssg.textbook.classic import buchberger, f4, f5, gm, sba

Engine = Callable[[Any, list[Any], Settings], Computation]
"""Takes a ring, generators and settings, and gives the basis as a list of Sage's polynomials."""


class Route(NamedTuple):
    r"""A way to a basis. It ``applies`` to some fields, and ``attempt`` may give up: ``None``."""

    applies: Callable[[Any], bool]
    attempt: Callable[[Any, list[Any], Settings], Basis | None]
    on_kernel: bool = True


def _in_python(engine: Engine) -> Route:
    def attempt(ring: Any, gens: list[Any], settings: Settings) -> Basis:
        run = engine(ring, gens, settings)
        return Basis.of_polynomials(ring, run.basis, run.statistics)

    return Route(lambda field: True, attempt, on_kernel=False)


ROUTES: dict[str, tuple[Route, ...]] = {
    "ssg": (
        Route(is_extension, extensions.over_the_base),
        Route(continues_in_kernel, Basis.find),
        Route(is_number_field, extensions.with_minimal_polynomial),
        Route(has_points, extensions.by_interpolation),
        Route(has_parameters, extensions.symbolically),
        _in_python(generic.groebner_basis),
    ),
    "ssg:simple": (_in_python(simple.groebner_basis),),
    "ssg:buchberger": (_in_python(buchberger.groebner_basis),),
    "ssg:gm": (_in_python(gm.groebner_basis),),
    "ssg:f4": (_in_python(f4.groebner_basis),),
    "ssg:f5": (_in_python(f5.groebner_basis),),
    "ssg:sba": (_in_python(sba.groebner_basis),),
}
"""For each algorithm's name, its routes in the order of trying. The last never gives up."""

ALGORITHMS = tuple(ROUTES)

# Beyond these, a lifting's least cost is more than Singular needs for a small system.
_MOST_PARAMETERS, _HIGHEST_DEGREE = 2, 16


def find_basis(ring: Any, gens: list[Any], settings: Settings, algorithm: str = "ssg") -> Basis:
    r"""Return the reduced basis of ``gens``, by the first route that applies and gets through."""
    routes = (route for route in ROUTES[algorithm] if route.applies(ring.base_ring()))
    outcomes = (route.attempt(ring, gens, settings) for route in routes)
    return next(basis for basis in outcomes if basis is not None)


def extend(basis: Basis, gens: list[Any], settings: Settings) -> Basis:
    r"""Return the basis of the ideal of ``basis`` and ``gens``, over any field."""
    if continues_in_kernel(basis.ring.base_ring()):
        return basis.extended(gens, settings)
    return find_basis(basis.ring, basis.polynomials(settings) + gens, settings)


def in_ring(basis: Basis, ring: Any, settings: Settings) -> Basis:
    r"""Return the basis of the same ideal in ``ring``, which has another order, over any field."""
    if ring is basis.ring or continues_in_kernel(ring.base_ring()):
        return basis.in_ring(ring, settings)
    return find_basis(ring, moved(basis.polynomials(settings), ring), settings)


def engine_for(algorithm: str, field: Any) -> Engine:
    r"""Return ``find_basis`` for a caller that wants Sage's polynomials."""

    def engine(ring: Any, gens: list[Any], settings: Settings) -> Computation:
        basis = find_basis(ring, gens, settings, algorithm)
        return Computation(basis.polynomials(settings), basis.statistics)

    return engine


def beats_sage(ring: Any) -> bool:
    r"""
    Return whether a call that names no algorithm should come to us, in an accepted ``ring``.

    Singular keeps those of its rings in which small systems would cost us several times its time:
    with many parameters, and over number fields of high degree or with few split primes.

    EXAMPLES::

        sage: from sage_ssg.routes.dispatch import beats_sage
        sage: beats_sage(Frac(QQ['a,b'])['x,y']), beats_sage(Frac(QQ['a,b,c'])['x,y'])
        (True, False)
    """
    cover = ring.cover_ring() if isinstance(ring, QuotientRing_nc) else ring
    extension = extension_of(cover.base_ring())
    if extension is None or not isinstance(cover, MPolynomialRing_libsingular):
        return True
    if minimal := extension.minimal_polynomial:
        return len(minimal) - 1 <= _HIGHEST_DEGREE and continues_in_kernel(cover.base_ring())
    return extension.parameters <= _MOST_PARAMETERS


def runs_in_python(algorithm: str, field: Any) -> bool:
    r"""Return whether ``algorithm`` does without the kernel over ``field``."""
    return not any(route.on_kernel and route.applies(field) for route in ROUTES[algorithm])


def route_for(field: Any) -> ModuleType:
    r"""Return the module that finds cofactors, syzygies and signature bases over ``field``."""
    return native if has_arithmetic(field) else generic
