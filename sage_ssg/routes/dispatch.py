r"""
The routes to an answer, and the order in which they are tried.

This is the one place that chooses by the field. ``kernel/tasks/basis.cpp`` chooses by the order.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding.coefficients import extension_of, has_arithmetic
from sage_ssg.binding.conversion import converter_for
from sage_ssg.records import Computation
from sage_ssg.routes import jobs, stages
from sage_ssg.routes.extensions import flat, kinds, parameters
from sage_ssg.routes.request import Answer, Request, if_zero, session
from sage_ssg.routes.symbolic import generic, ideals
from sage_ssg.settings import Settings
from sage_ssg.textbook import simple
from sage_ssg.textbook.classic import buchberger, f4, f5, gm, sba

Engine = Callable[[Any, list[Any], Settings], Computation]
"""Takes a ring, generators and settings, and gives the basis as a list of Sage's polynomials."""

Attempt = Callable[[Request, Settings], Answer | None]


class Route(NamedTuple):
    r"""A way to an answer. It ``applies`` to some fields, and ``attempt`` may give up: ``None``."""

    applies: Callable[[Any], bool]
    attempt: Attempt
    on_kernel: bool = True


def _in_python(engine: Engine) -> Route:
    def attempt(request: Request, settings: Settings) -> Answer | None:
        return ideals.by_engine(request, lambda ring, gens: engine(ring, gens, settings))

    return Route(lambda field: True, attempt, on_kernel=False)


def _over_the_base(request: Request, settings: Settings) -> Answer | None:
    r"""Compute over the base field, if no row needs more. The answer there is ours too."""
    with session(settings):
        if jobs.problem_for(request, settings).has_parameters():
            return None
    request = request._replace(over_base=True)
    if converter_for(request.ring).codes:
        return jobs.in_a_finite_field(request, settings)
    return jobs.exactly(request, settings) or jobs.lifted(request, settings)


ROUTES: dict[str, tuple[Route, ...]] = {
    "ssg": (
        Route(lambda field: has_arithmetic(field) and field is not QQ, jobs.in_a_finite_field),
        Route(lambda field: field is QQ, jobs.exactly),
        Route(lambda field: field is QQ, stages.lifted),
        Route(kinds.is_extension, _over_the_base),
        Route(kinds.is_extension, flat.briefly),
        Route(kinds.lifts_from_primes, jobs.lifted),
        Route(kinds.is_number_field, flat.over_number_field),
        Route(kinds.has_points, parameters.by_interpolation),
        Route(kinds.has_parameters, parameters.symbolically),
        _in_python(generic.groebner_basis),
    ),
    "ssg:simple": (_in_python(simple.groebner_basis),),
    "ssg:buchberger": (_in_python(buchberger.groebner_basis),),
    "ssg:gm": (_in_python(gm.groebner_basis),),
    "ssg:f4": (_in_python(f4.groebner_basis),),
    "ssg:f5": (_in_python(f5.groebner_basis),),
    "ssg:sba": (_in_python(sba.groebner_basis),),
}
"""For each algorithm's name, its routes in the order of trying. The last finds any basis."""

ALGORITHMS = tuple(ROUTES)

# Beyond these, a lifting's least cost is more than Singular needs for a small system.
_MOST_PARAMETERS, _HIGHEST_DEGREE = 2, 16

_plans = MonoDict()  # for each field, the routes of 'ssg' that apply to it


def answer(request: Request, settings: Settings, algorithm: str = "ssg") -> Answer | None:
    r"""Return the answer of the first route that gets through. Only an allowance stops a basis."""
    if algorithm == "ssg" and (found := if_zero(request)):
        return found
    for route in _routes(algorithm, request.ring.base_ring()):
        if (found := route.attempt(request, settings)) is not None:
            return found
        if request.allowance is not None:
            break
    return None


def _routes(algorithm: str, field: Any) -> tuple[Route, ...]:
    if algorithm != "ssg":
        return ROUTES[algorithm]
    try:
        return _plans[field]
    except KeyError:
        _plans[field] = plan = tuple(route for route in ROUTES["ssg"] if route.applies(field))
        return plan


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
        return len(minimal) - 1 <= _HIGHEST_DEGREE and kinds.lifts_from_primes(cover.base_ring())
    return extension.parameters <= _MOST_PARAMETERS


def runs_in_python(algorithm: str, field: Any) -> bool:
    r"""Return whether ``algorithm`` does without the kernel over ``field``."""
    return not _routes(algorithm, field)[0].on_kernel
