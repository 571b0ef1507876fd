r"""
Bases by way of the flat ring, in which the generators of the coefficient field are variables.

Its order compares the ring's own variables first. So a basis of the generators there is also a
basis over the field, though with parameters it is not yet reduced.
"""

from dataclasses import replace
from functools import partial
from math import prod
from operator import mul
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_ssg.binding import _kernel
from sage_ssg.binding._kernel import Order
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import FindBasis, NormalForms
from sage_ssg.binding.kernel_orders import (
    eliminating,
    is_same,
    order_of,
    reverse_lexicographic,
    with_names,
    with_parameters,
)
from sage_ssg.records import Computation
from sage_ssg.routes import jobs, meter
from sage_ssg.routes.modular import lifting
from sage_ssg.routes.request import Answer, Request, session
from sage_ssg.routes.staircase import Staircase
from sage_ssg.routes.symbolic import ideals
from sage_ssg.routes.symbolic.working_ring import WorkingRing
from sage_ssg.sage_types import Polynomial, Scalar
from sage_ssg.settings import Settings
from sage_ssg.textbook.monomials import lead
from sage_ssg.textbook.reduction import Element

# The work of setting a run up, and that of a brief try: about the least that a lifting costs.
_SET_UP, BRIEF_WORK = 2_000_000, 1_500_000
_MOST_POWERS = 3


def over_the_base(request: Request, settings: Settings) -> Answer | None:
    r"""Compute over the base field, if no row needs more. The answer there is ours too."""
    with session(settings):
        if jobs.problem_for(request, settings).has_parameters():
            return None
    request = request._replace(over_base=True)
    if converter_for(request.ring).codes:
        return jobs.in_a_finite_field(request, settings)
    return jobs.exactly(request, settings) or jobs.lifted(request, settings)


def briefly(request: Request, settings: Settings) -> Answer | None:
    r"""Try for as long as another route would need to begin. That is enough for small input."""
    ring = request.ring
    if not (_suits(request) and jobs.tries_exact_arithmetic(settings)):
        return None
    brief = partial(meter.attempt, partial(_run, request, settings, may_lift=False), BRIEF_WORK)
    if converter_for(ring).minimal_polynomial:
        return brief()
    if not isinstance(ring, MPolynomialRing_libsingular):
        return None
    if not is_same(request.outcome or request.order, order_of(ring)):

        def engine(other: Any, gens: list[Polynomial]) -> Computation | None:
            found = briefly(Request(other, order_of(other), gens), settings)
            return None if found is None else Computation(found.polynomials(), found.statistics)

        return ideals.by_engine(request, engine)
    if (found := brief()) is None:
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
    working: WorkingRing, gens: list[Polynomial], settings: Settings
) -> Computation:
    r"""Return the basis. The ``working`` ring must have numerators."""
    meter.spend(_SET_UP)
    settings = replace(jobs.silent(settings), executor=None)
    found = _run(Request(working.user, order_of(working.user), [f for f in gens if f]), settings)
    assert found is not None
    # Ascending, so that of the elements with one leading monomial the least is kept.
    entered = map(working.enter, reversed(found.written(settings, primitive=True)))
    basis = working.division().reduced_basis([Element(p, lead(p)) for p in entered])
    return Computation([working.leave(g) for g in basis], found.statistics)


def certifies(request: Request, candidate: Answer, settings: Settings) -> bool:
    r"""
    Return whether the flat basis shows that a ``candidate`` is the reduced basis of an ideal.

    It must have the same leading monomials, and lie in the ideal. Without their denominators, its
    elements mostly lie in the flat ideal too. Otherwise powers of the leading coefficients help.
    """
    ring, order = request.ring, candidate.order
    found = _run(Request(ring, order, request.rows), settings := jobs.silent(settings))
    assert found is not None and found.result is not None
    ours, theirs = (Staircase(ring, [m for _, m in a.lead_terms()]) for a in (candidate, found))
    rows = candidate.written(settings, primitive=True)
    tails = {m for g in rows for m in g.exponents(as_ETuples=False)}.difference(ours.exponents)
    if not ours.holds(theirs) or any(ours.holds(Staircase(ring, [m])) for m in tails):
        return False
    if any(sum(g[m] != 0 for m in ours.exponents) != 1 for g in rows):
        return False
    flat, scale = with_parameters(order, converter_for(ring).parameters), None
    for _ in range(_MOST_POWERS):
        task = NormalForms(len(rows))
        problem = _problem(request._replace(task=task), with_names(flat, len(rows), True), settings)
        with session(settings):
            problem.mark_known(flat, found.result)
            named = [[(i, ring.one()), (0, g)] for i, g in enumerate(rows, 1)]
            converter_for(ring).add(problem, named)
        left = _solved(problem, settings)[0]
        assert left is not None
        if not (rows := [g for i, g in enumerate(rows) if any(left.tail(i)[0])]):
            return True
        scale = scale or _leading_coefficients(found, ours, settings)
        rows = [scale * g for g in rows]
    return False


def _leading_coefficients(found: Answer, minimal: Staircase, settings: Settings) -> Scalar:
    r"""Return the product of those of the least flat elements with the ``minimal`` leads."""
    elements = zip(found.lead_terms(), found.written(settings, primitive=True), strict=True)
    least = {m: g[m] for (_, m), g in elements if m in minimal.exponents}
    return prod({*least.values()})


def eliminated(request: Request, settings: Settings) -> list[Polynomial]:
    r"""
    Return generators of what is left of an ideal by an elimination.

    Eliminating commutes with inverting the parameters. So these may rank with the variables that
    stay, which is far cheaper than below them.
    """
    meter.spend(_SET_UP)
    ring, settings = request.ring, replace(jobs.silent(settings), executor=None)
    converter = converter_for(ring)
    by_degree = reverse_lexicographic((*request.order.degrees, *[1] * converter.parameters))
    found = _run(request, settings, order=eliminating(by_degree, tuple(request.order.rows[0])))
    assert found is not None and found.result is not None
    with session(settings):
        return converter.polynomials(ring, found.result, is_sorted=False, primitive=True)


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
    request: Request, settings: Settings, may_lift: bool = True, order: Order | None = None
) -> Answer | None:
    converter, last = converter_for(request.ring), request.ring.ngens()
    minimal = converter.minimal_polynomial
    assert isinstance(request.task, FindBasis)
    request = request._replace(task=FindBasis(eliminates=request.task.eliminates))
    order = order or with_parameters(request.order, converter.parameters)
    problem = _problem(request, order, settings)
    with session(settings):
        for position in range(len(order.positions) or 1) if minimal else ():
            at = [(_kernel.BY_POSITION, position)] * bool(position)
            problem.add([([*at, (last, e)], c) for e, c in enumerate(minimal or ()) if c])
        converter.add(problem, request.all_rows)
    result, steps = _solved(problem, settings, may_lift)
    if result is not None:
        result.over_the_field(converter.parameters, bool(minimal))
    how = "the minimal polynomial as a generator" if minimal else "the parameters as variables"
    return jobs.answer_of(request, result, f"{steps}; with {how}", settings.proof)


def _problem(request: Request, order: Order, settings: Settings) -> _kernel.Problem:
    codes = converter_for(request.ring).codes
    job = jobs.job_for(request, settings, is_lifted=codes is None)
    return _kernel.Problem(codes.arithmetic() if codes else None, order, job)


def _solved(
    problem: _kernel.Problem, settings: Settings, may_lift: bool = True
) -> tuple[_kernel.Result | None, str]:
    with session(settings, threads=None if problem.is_finite else 1):
        if problem.is_finite:
            return problem.solve(), ""
        if (result := problem.solve_exactly()) or not may_lift:
            return result, ", in exact arithmetic"
    return lifting.lift(problem, settings, lambda found: found), ", lifted to QQ"
