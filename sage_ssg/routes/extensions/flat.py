r"""
Bases by way of the flat ring, in which the generators of the coefficient field are variables.

Its order compares the ring's own variables first. So a basis of the generators there is also a
basis over the field, though with parameters it is not yet reduced.
"""

from dataclasses import replace
from operator import mul
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_ssg.binding import _kernel
from sage_ssg.binding._kernel import Order
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import FindBasis, Mode
from sage_ssg.binding.kernel_orders import (
    eliminating,
    is_same,
    order_of,
    reverse_lexicographic,
    with_parameters,
)
from sage_ssg.records import Computation
from sage_ssg.routes import jobs
from sage_ssg.routes.modular import lifting
from sage_ssg.routes.request import Answer, Request, session
from sage_ssg.routes.symbolic import ideals
from sage_ssg.routes.symbolic.working_ring import WorkingRing
from sage_ssg.settings import Progress, Settings
from sage_ssg.textbook.monomials import lead
from sage_ssg.textbook.reduction import Element, Watch

# The work of setting a run up, and of a row or column. A matrix is charged only when it is done, so
# its entries count as a quarter each: far more than they cost, which pays for a larger one ahead.
_SET_UP, _LINE, _ENTRIES_PER_UNIT = 2_000_000, 2_000, 4
# The allowance of a brief try is about the least that a lifting costs.
BRIEF_WORK = 1_000_000


def briefly(request: Request, settings: Settings) -> Answer | None:
    r"""Try for as long as another route would need to begin. That is enough for small input."""
    ring = request.ring
    if not (_suits(request) and jobs.tries_exact_arithmetic(settings)):
        return None
    if converter_for(ring).minimal_polynomial:
        return _run(request, settings, BRIEF_WORK)
    if not isinstance(ring, MPolynomialRing_libsingular):
        return None
    if not is_same(request.outcome or request.order, order_of(ring)):

        def engine(other: Any, gens: list[Any]) -> Computation | None:
            found = briefly(Request(other, order_of(other), gens), settings)
            return None if found is None else Computation(found.polynomials(), found.statistics)

        return ideals.by_engine(request, engine)
    if (found := _run(request, settings, BRIEF_WORK)) is None:
        return None
    return _reduced_by_singular(found, settings)


def over_number_field(request: Request, settings: Settings) -> Answer | None:
    r"""
    Return the basis over a number field, with the minimal polynomial as one more generator.

    Nonzero algebraic numbers are units. So the flat basis is 1, or else it consists of that
    polynomial and the reduced basis over the field.
    """
    return _run(request, settings) if _suits(request) else None


def with_free_parameters(
    working: WorkingRing, gens: list[Any], settings: Settings, watch: Watch
) -> Computation:
    r"""Return the basis, telling ``watch`` the work. The ``working`` ring must have numerators."""
    watch(_SET_UP)
    watched = replace(settings, progress=_Charging(watch), executor=None)
    found = _run(Request(working.user, order_of(working.user), [f for f in gens if f]), watched)
    assert found is not None
    # Ascending, so that of the elements with one leading monomial the least is kept.
    entered = map(working.enter, reversed(found.written(watched, primitive=True)))
    basis = working.division(watch).reduced_basis([Element(p, lead(p)) for p in entered])
    return Computation([working.leave(g) for g in basis], found.statistics)


def eliminated(request: Request, settings: Settings, watch: Watch) -> list[Any]:
    r"""
    Return generators of what is left of an ideal by an elimination, telling ``watch`` the work.

    Eliminating commutes with inverting the parameters. So these may rank with the variables that
    stay, which is far cheaper than below them.
    """
    watch(_SET_UP)
    ring, watched = request.ring, replace(settings, progress=_Charging(watch), executor=None)
    converter = converter_for(ring)
    by_degree = reverse_lexicographic((*request.order.degrees, *[1] * converter.parameters))
    found = _run(request, watched, order=eliminating(by_degree, tuple(request.order.rows[0])))
    assert found is not None and found.result is not None
    with session(watched) as current:
        return converter.polynomials(ring, found.result, current, is_sorted=False, primitive=True)


def _reduced_by_singular(found: Answer, settings: Settings) -> Answer:
    r"""Reduce a short flat basis over the field, by Sage's own division."""
    ring, flat, basis = found.ring, found.written(settings, primitive=True), list[Any]()
    for g in reversed(flat):
        if not any(ring.monomial_divides(f.lm(), g.lm()) for f in basis):
            basis.append(g.reduce(basis) if basis else g)
    if basis[::-1] == flat:
        return found
    # A coefficient that stays a polynomial is spared Sage's slow conversion.
    scales = (ring.monomial_quotient(g.lt(), g.lm(), coeff=True).inverse_of_unit() for g in basis)
    return Answer(ring, found.order, [*map(mul, basis, scales)][::-1], found.statistics)


def _suits(request: Request) -> bool:
    r"""A bound on the degree does not, since the flat generators are not homogeneous."""
    return isinstance(request.task, FindBasis) and request.task.degree_bound is None


def _run(
    request: Request, settings: Settings, allowance: int | None = None, order: Order | None = None
) -> Answer | None:
    converter, last = converter_for(request.ring), request.ring.ngens()
    codes, minimal = converter.codes, converter.minimal_polynomial
    assert isinstance(request.task, FindBasis)
    request = request._replace(task=FindBasis(eliminates=request.task.eliminates))
    job = jobs.job_for(request, settings, is_lifted=codes is None)._replace(allowance=allowance)
    order = order or with_parameters(request.order, converter.parameters)
    problem = _kernel.Problem(codes.arithmetic() if codes else None, order, job)
    with session(settings, threads=None if codes else 1):
        for position in range(len(order.positions) or 1) if minimal else ():
            at = [(_kernel.BY_POSITION, position)] * bool(position)
            problem.add([([*at, (last, e)], c) for e, c in enumerate(minimal or ()) if c])
        converter.add(problem, request.all_rows)
        result = problem.solve() if codes else problem.solve_exactly()
    steps = ", in exact arithmetic" * (not codes)
    if result is None and allowance is None:
        with session(settings):
            result, steps = lifting.lift(problem, settings), ", lifted to QQ"
    if result is not None:
        result.over_the_field(converter.parameters, bool(minimal))
    how = "the minimal polynomial as a generator" if minimal else "the parameters as variables"
    proved = settings.proof and (codes is not None or job.mode == Mode.PROVABLE)
    return jobs.answer_of(request, result, f"{steps}; with {how}", proved)


class _Charging(Progress):
    r"""Tells ``watch`` the work of a run on the kernel, from the sizes of its matrices."""

    def __init__(self, watch: Watch) -> None:
        self._watch, self._lines = watch, 0

    def round(
        self, degree: int, rows: int, columns: int, new: int, zero: int, seconds: float
    ) -> None:
        self._lines += rows + columns
        self._watch(_LINE * (rows + columns) + rows * columns // _ENTRIES_PER_UNIT)

    def advance(self, task: str, done: int, total: int | None, unit: str = "") -> None:
        self._watch(_LINE * self._lines // 4)  # a batch of primes repeats the rounds, more cheaply
