r"""The routes over fields with parameters."""

from collections.abc import Callable
from functools import partial

from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import FindBasis
from sage_ssg.records import Computation
from sage_ssg.routes import jobs
from sage_ssg.routes.extensions import flat
from sage_ssg.routes.meter import FIRST_TRY, first_to_finish
from sage_ssg.routes.modular.lifting import Dear
from sage_ssg.routes.request import Answer, Request, if_zero
from sage_ssg.routes.symbolic import generic, ideals
from sage_ssg.routes.symbolic.working_ring import working_ring
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings

SYMBOLIC_SHARE = 1 / 8
"""The allowance of the ways that keep the parameters, as a part of what interpolation will cost."""

# The points of an interpolation multiply with each parameter, however sparse the coefficients are.
# With more than so many, the other ways lead. A rival waits for some work of the way that leads.
_FEW_PARAMETERS, _HEAD_START = 2, 10_000_000


def by_interpolation(request: Request, settings: Settings) -> Answer | None:
    r"""Interpolate a basis from values of the parameters, unless another way is quicker."""
    if not isinstance(request.task, FindBasis):
        return None

    def in_the_flat_ring(dear: Dear) -> Callable[[], Answer] | None:
        found = jobs.answer_of(
            request, dear.result, ", interpolated and proved in the flat ring", True
        )
        assert found is not None
        return (lambda: found) if flat.certifies(request, found, settings) else None

    is_plain = request.task in (FindBasis(), FindBasis(any_order=True))
    is_plain &= not (request.start or request.order.positions)
    detour, quiet = in_the_flat_ring if is_plain else None, jobs.silent(settings)
    if converter_for(request.ring).parameters > _FEW_PARAMETERS:
        rival = partial(jobs.lifted, request, quiet, detour)
        return first_to_finish(
            partial(symbolically, request, settings), rival, 0, 1 / 3, _HEAD_START
        )
    steady = partial(jobs.lifted, request, settings, detour)
    first = FIRST_TRY if _eliminates_variables(request) else 0
    return first_to_finish(steady, partial(symbolically, request, quiet), first, SYMBOLIC_SHARE)


def symbolically(request: Request, settings: Settings) -> Answer | None:
    r"""Compute with the parameters as they are, in the flat ring or fraction-free."""
    if not _eliminates_variables(request):
        return _whole_basis(request, settings)

    def by_what_is_left() -> Answer | None:
        left = flat.eliminated(request, settings)
        rest = Request(request.ring, request.outcome or request.order, left)
        return if_zero(rest) or _whole_basis(rest, settings)

    return first_to_finish(partial(_whole_basis, request, settings), by_what_is_left, share=1)


def _eliminates_variables(request: Request) -> bool:
    task = request.task
    return isinstance(task, FindBasis) and task.eliminates and not request.order.positions


def _whole_basis(request: Request, settings: Settings) -> Answer | None:
    def engine(ring: Ring, gens: list[Polynomial]) -> Computation:
        working = working_ring(ring, up_to_scalars=True)
        if settings.deg_bound is not None or not working.numerators:
            return generic.groebner_basis(ring, gens, settings)
        in_flat_ring = partial(flat.with_free_parameters, working, gens, settings)
        directly = partial(generic.groebner_basis, ring, gens, settings)
        return first_to_finish(directly, in_flat_ring, 0, head_start=_HEAD_START)

    return ideals.by_engine(request, engine)
