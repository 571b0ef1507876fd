r"""
The routes over number fields and over fields with parameters. ``docs/fields.md`` explains them.

Each takes a ring over a field that ``extension_of`` knows, and returns the basis or gives up.
"""

from dataclasses import replace
from typing import Any

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import extension_of
from sage_ssg.binding.conversion import FlatConverter, converter_for
from sage_ssg.binding.job import Job, Mode
from sage_ssg.binding.numerators import numerators_for
from sage_ssg.routes import jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.settings import Settings
from sage_ssg.textbook.monomials import auxiliary_ring


def over_the_base(ring: Any, gens: list[Any], settings: Settings) -> Basis | None:
    r"""Compute over the base field, if no generator needs more. Its basis is then ours too."""
    numerators, polynomials = numerators_for(ring), []
    for f in filter(None, gens):
        polynomials.append(numerators.cleared(f))
        if not all(c.is_constant() for _, c in polynomials[-1]):
            return None
    extension = extension_of(ring.base_ring())
    assert extension is not None
    small = auxiliary_ring(extension.base, ring.term_order(), generic=True)
    given = [small({m: c.constant_coefficient() for m, c in terms}) for terms in polynomials]
    if not given:
        return Basis.find(ring, [], settings)
    job = _job(small, settings, degree_bound=settings.deg_bound)
    answer = jobs.run(small, job, jobs.adding(small, given), settings)
    route = f"{answer.statistics.route}; over the base field"
    return Basis(ring, replace(answer, ring=ring), replace(answer.statistics, route=route))


def with_minimal_polynomial(ring: Any, gens: list[Any], settings: Settings) -> Basis | None:
    r"""
    Compute over the rationals in the flat ring, with the minimal polynomial as one more generator.

    Nonzero algebraic numbers are units, so that polynomial is the least element of the basis unless
    the basis is 1, and the other elements are the reduced basis over the number field.
    """
    if settings.deg_bound is not None:  # the flat generators are not homogeneous
        return None
    converter, last = converter_for(ring), ring.ngens()
    assert isinstance(converter, FlatConverter) and converter.minimal_polynomial
    powers = reversed(list(enumerate(converter.minimal_polynomial)))
    minimal = [([(last, e)] if e else [], c) for e, c in powers if c]

    def fill(problem: _kernel.Problem) -> None:
        problem.add(minimal)
        jobs.adding(ring, [f for f in gens if f])(problem)

    flat = auxiliary_ring(converter.base, ring.term_order() + TermOrder("lex", 1), generic=True)
    answer = jobs.run(flat, _job(flat, settings), fill, settings)
    kept = [i for i, lead in enumerate(answer.result.leads()) if not lead[last]]
    with jobs.session(settings):
        basis = [converter.polynomial(ring, answer.result, i) for i in kept]
    route = f"{answer.statistics.route}; with the minimal polynomial as a generator"
    return Basis.of_polynomials(ring, basis, replace(answer.statistics, route=route))


def _job(ring: Any, settings: Settings, **job: Any) -> Job:
    return Job(mode=Mode.PROVABLE if jobs.needs_proof(ring, settings) else Mode.SIGNATURES, **job)
