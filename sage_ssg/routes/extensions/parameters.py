r"""The routes over fields with parameters."""

from functools import partial
from typing import Any

from sage_ssg.binding.job import FindBasis
from sage_ssg.records import Computation
from sage_ssg.routes import jobs
from sage_ssg.routes.budget import FIRST_TRY, first_to_finish
from sage_ssg.routes.extensions import flat
from sage_ssg.routes.request import Answer, Request, if_zero
from sage_ssg.routes.symbolic import generic, ideals
from sage_ssg.routes.symbolic.working_ring import working_ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.reduction import Watch

SYMBOLIC_SHARE = 1 / 8
"""The allowance of the ways that keep the parameters, as a part of what interpolation will cost."""


def by_interpolation(request: Request, settings: Settings) -> Answer | None:
    r"""Interpolate a basis from values of the parameters, unless another way is quicker."""
    if not isinstance(request.task, FindBasis):
        return None
    other = partial(symbolically, request, jobs.silent(settings))
    steady = partial(jobs.lifted, request, settings)
    first = FIRST_TRY if _eliminates_variables(request) else 0
    return first_to_finish(other, steady, first=first, share=SYMBOLIC_SHARE)


def symbolically(request: Request, settings: Settings, watch: Watch | None = None) -> Answer | None:
    r"""Compute with the parameters as they are, in the flat ring or fraction-free."""
    if not _eliminates_variables(request):
        return _whole_basis(request, settings, watch)

    def by_what_is_left(watch: Watch) -> Answer | None:
        left = flat.eliminated(request, settings, watch)
        rest = Request(request.ring, request.outcome or request.order, left)
        return if_zero(rest) or _whole_basis(rest, settings, watch)

    return first_to_finish(
        by_what_is_left, partial(_whole_basis, request, settings), watch, share=1
    )


def _eliminates_variables(request: Request) -> bool:
    task = request.task
    return isinstance(task, FindBasis) and task.eliminates and not request.order.positions


def _whole_basis(request: Request, settings: Settings, watch: Watch | None) -> Answer | None:
    def engine(ring: Any, gens: list[Any]) -> Computation:
        working = working_ring(ring, up_to_scalars=True)
        if settings.deg_bound is not None or not working.numerators:
            return generic.groebner_basis(ring, gens, settings, watch)
        in_flat_ring = partial(flat.with_free_parameters, working, gens, settings)
        directly = partial(generic.groebner_basis, ring, gens, settings)
        return first_to_finish(in_flat_ring, directly, watch)

    return ideals.by_engine(request, engine)
