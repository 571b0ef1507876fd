r"""
The routes over number fields and over fields with parameters. ``docs/fields.md`` explains them.

Each takes a ring over a field that ``extension_of`` knows, and returns the basis or gives up.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from sage_ssg.binding.coefficients import extension_of
from sage_ssg.binding.job import Job, Mode
from sage_ssg.binding.numerators import numerators_for
from sage_ssg.records import Computation
from sage_ssg.routes import flat, generic, jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.dovetail import Gamble, Way, first_to_finish
from sage_ssg.routes.working_ring import working_ring
from sage_ssg.settings import Progress, Settings
from sage_ssg.textbook.monomials import auxiliary_ring
from sage_ssg.textbook.reduction import Watch

SYMBOLIC_SHARE = 1 / 8
"""The allowance of the ways that keep the parameters, as a part of what interpolation will cost."""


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
    r"""Compute over a number field in the flat ring, unless a degree bound forbids that."""
    if settings.deg_bound is not None:  # the flat generators are not homogeneous
        return None
    return _held(ring, flat.over_number_field(ring, gens, settings))


def by_interpolation(ring: Any, gens: list[Any], settings: Settings) -> Basis | None:
    r"""Interpolate the basis from values of the parameters, unless another way is quicker."""
    other = Gamble(_symbolic_way(ring, gens, replace(settings, progress=Progress())))
    job = _job(ring, settings, degree_bound=settings.deg_bound)
    fill = jobs.adding(ring, [f for f in gens if f])
    answer = jobs.interpolate(
        ring, job, fill, settings, lambda work: other.wins(work * SYMBOLIC_SHARE)
    )
    if answer is not None:
        return Basis(ring, answer, answer.statistics)
    return _held(ring, other.outcome.result) if other.outcome else None


def symbolically(ring: Any, gens: list[Any], settings: Settings) -> Basis:
    r"""Compute with the parameters as they are, in the flat ring or fraction-free."""
    return _held(ring, _symbolic_way(ring, gens, settings)(lambda work: None))


def _symbolic_way(ring: Any, gens: list[Any], settings: Settings) -> Way[Computation]:
    def directly(watch: Watch) -> Computation:
        return generic.groebner_basis(ring, gens, settings, watch)

    def way(watch: Watch) -> Computation:
        working = working_ring(ring, up_to_scalars=True)
        if settings.deg_bound is not None or not working.numerators:
            return directly(watch)
        return first_to_finish(
            partial(flat.with_parameters, working, gens, settings), directly, watch
        )

    return way


def _held(ring: Any, run: Computation) -> Basis:
    return Basis.of_polynomials(ring, run.basis, run.statistics)


def _job(ring: Any, settings: Settings, **job: Any) -> Job:
    return Job(mode=Mode.PROVABLE if jobs.needs_proof(ring, settings) else Mode.SIGNATURES, **job)
