r"""
The other ways to a proved basis, when the proof of its own run has become dear.

Each is a request of its own, which is proved as usual. So the runs modulo a prime that choose among
them bear on the time alone.
"""

from collections.abc import Callable
from dataclasses import replace

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.rational_field import QQ

from sage_ssg.binding.job import FindBasis, Restriction
from sage_ssg.binding.kernel_orders import graded, is_same, reverse_lexicographic
from sage_ssg.routes import images, jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.modular.lifting import Dear
from sage_ssg.routes.presolve.weights import raised_weights
from sage_ssg.routes.proofs import stages
from sage_ssg.routes.request import Answer, Request
from sage_ssg.settings import Settings

# Other weights must make the run modulo a prime so many times cheaper.
_CHEAPER = 3

Way = Callable[[], Answer]


def lifted(request: Request, settings: Settings) -> Answer | None:
    r"""Lift the result from primes, and prove it where that is cheap."""
    task, ring = request.task, request.ring
    if not isinstance(task, FindBasis) or task.may_be_larger or task.degree_bound is not None:
        return jobs.lifted(request, settings)
    is_plain = not (request.start or request.order.positions or request.order.corner)
    is_plain &= ring.base_ring() is QQ and isinstance(ring, MPolynomialRing_libsingular)
    left = [_in_other_weights, _in_stages] if is_plain else []

    def detour(dear: Dear) -> Way | None:
        while left and (dear.swells or left[0] is _in_other_weights):
            if way := left[0](request, settings, dear):
                return way
            del left[0]  # but a search that the meter ends is repeated
        return None

    return jobs.lifted(request, settings, detour)


def _in_other_weights(request: Request, settings: Settings, dear: Dear) -> Way | None:
    r"""With suitable weights, generators may be a basis as they stand, or nearly so."""
    order = reverse_lexicographic(raised_weights([*request.rows]))
    other = Request(request.ring, order, request.rows)
    if order.degrees == graded(request.order).degrees:
        return None
    if not images.finishes(other, settings, dear.work / _CHEAPER):
        return None
    return lambda: _from(
        Basis.answering(other, settings), request, settings, dear, "in other weights"
    )


def _in_stages(request: Request, settings: Settings, dear: Dear) -> Way | None:
    plan = stages.Plan(request.ring, [*request.rows], settings, dear.work)
    if not plan.has_stages():
        return None
    return lambda: _from(plan.basis(), request, settings, dear, f"in {plan.count} stages")


def _from(known: Basis, request: Request, settings: Settings, dear: Dear, words: str) -> Answer:
    r"""Answer from a proved basis in a graded order."""
    assert isinstance(request.task, FindBasis)
    task = request.task._replace(restriction=Restriction.GRADED_ONLY)
    order = graded(request.order) if task.any_order else request.order
    found = known
    if not (task.eliminates or order.graded) and (
        same := _by_degree(known, request, settings, dear)
    ):
        found, words = same, f"{words}, and by the degree"
    elif task.eliminates or not is_same(order, known.order):
        last = known.request(task._replace(any_order=False), (), order)
        found = Basis.answering(last._replace(outcome=request.outcome), settings)
    found.statistics = replace(found.statistics, route=f"{found.statistics.route}; {words}")
    return found


def _by_degree(known: Basis, request: Request, settings: Settings, dear: Dear) -> Basis | None:
    r"""The lifted basis is the ideal's if it holds the generators, and has their finite degree."""
    if known.dimension() != 0:
        return None
    lifted = jobs.answer_of(request, dear.result, "", proved=False)
    assert lifted is not None
    own = Basis.find_from(request.ring, lifted.polynomials(settings), [], settings, request.order)
    if own.degree() != known.degree() or any(own.normal_forms([*request.rows], settings)):
        return None
    own.statistics = known.statistics
    return own
