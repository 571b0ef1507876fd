r"""
Bases by way of the flat ring, in which the generators of the coefficient field are variables.

Its order compares the ring's own variables first. So a basis of the generators there is also a
basis over the field, though with parameters it is not yet reduced.
"""

from dataclasses import replace
from typing import Any

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import FlatConverter, converter_for
from sage_ssg.binding.job import Job, Mode
from sage_ssg.records import Computation
from sage_ssg.routes import jobs
from sage_ssg.routes.working_ring import WorkingRing
from sage_ssg.settings import Progress, Settings
from sage_ssg.textbook.monomials import auxiliary_ring, lead
from sage_ssg.textbook.reduction import Element, Watch

# The work of setting a run up, and of a row or column. A matrix is charged only when it is done, so
# its entries count as a quarter each: far more than they cost, which pays for a larger one ahead.
_SET_UP, _LINE, _ENTRIES_PER_UNIT = 2_000_000, 2_000, 4


def over_number_field(ring: Any, gens: list[Any], settings: Settings) -> Computation:
    r"""
    Return the basis over a number field, with the minimal polynomial as one more generator.

    Nonzero algebraic numbers are units. So the flat basis is 1, or else it consists of that
    polynomial and the reduced basis over the field.
    """
    converter, answer = _run(ring, gens, settings)
    kept = [i for i, exponents in enumerate(answer.result.leads()) if not exponents[-1]]
    with jobs.session(settings):
        basis = [converter.polynomial(ring, answer.result, i) for i in kept]
    route = f"{answer.statistics.route}; with the minimal polynomial as a generator"
    return Computation(basis, replace(answer.statistics, route=route))


def with_parameters(
    working: WorkingRing, gens: list[Any], settings: Settings, watch: Watch
) -> Computation:
    r"""Return the basis, telling ``watch`` the work. The ``working`` ring must have numerators."""
    assert working.numerators is not None
    watch(_SET_UP)
    watched = replace(settings, progress=_Charging(watch), executor=None)
    converter, answer = _run(working.user, gens, watched)
    elements = []
    with jobs.session(watched):
        # Ascending, so that of the elements with one leading monomial the least is kept.
        for i in reversed(range(len(answer.result))):
            terms = working.numerators.split(working.user, answer.result, i, converter.codes)
            elements.append(Element(p := working.ring(dict(terms)), lead(p)))
    basis = [working.leave(g) for g in working.division(watch).reduced_basis(elements)]
    route = f"{answer.statistics.route}; with the parameters as variables"
    return Computation(basis, replace(answer.statistics, route=route))


def _run(ring: Any, gens: list[Any], settings: Settings) -> tuple[FlatConverter, jobs.Answer]:
    converter, last = converter_for(ring), ring.ngens()
    assert isinstance(converter, FlatConverter)

    def fill(problem: _kernel.Problem) -> None:
        if converter.minimal_polynomial:
            powers = reversed(list(enumerate(converter.minimal_polynomial)))
            problem.add([([(last, e)] if e else [], c) for e, c in powers if c])
        jobs.adding(ring, [f for f in gens if f])(problem)

    order = ring.term_order() + TermOrder("lex", converter.parameters)
    flat = auxiliary_ring(converter.base, order, generic=True)
    mode = Mode.PROVABLE if jobs.needs_proof(flat, settings) else Mode.SIGNATURES
    return converter, jobs.run(flat, Job(mode=mode), fill, settings)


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
