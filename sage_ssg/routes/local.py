r"""Standard bases in local and mixed orders. docs/rings.md has the arguments."""

from dataclasses import replace
from functools import partial
from itertools import compress, groupby

from sage.rings.rational_field import QQ

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.conversion import Row
from sage_ssg.binding.kernel_orders import graded, is_global, is_same, on_module, order_of, sort_key
from sage_ssg.records import Statistics
from sage_ssg.routes import homogenising, images, jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Answer, Lead, Request
from sage_ssg.routes.staircase import minimal_among
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook import mora
from sage_ssg.textbook.reduction import Element

# The homogenised generators wait for so much work below a corner, and then get this share of it.
_HEAD_START, _SHARE = 1_500_000, 1 / 4
# Mora's algorithm waits for so much work of the matrices, and is then given as much.
_FIRST_DIVISION = 600_000


def standard_basis(request: Request, settings: Settings) -> Answer | None:
    r"""Return a minimal standard basis. Below a highest corner it is the reduced one."""
    order = request.order
    if order.corner or is_global(order):
        return None
    if not request.rows:
        return Basis.answering(request._replace(order=_global(order)), settings)
    by_matrices = partial(_by_matrices, request, settings)
    if request.prime or request.algorithm != "ssg" or not is_same(order, order_of(request.ring)):
        return by_matrices()
    by_division = partial(_by_mora, request, settings)
    return meter.first_to_finish(
        by_matrices, by_division, _FIRST_DIVISION, head_start=_FIRST_DIVISION
    )


def _by_mora(request: Request, settings: Settings) -> Answer | None:
    r"""Give up at a highest corner, below which matrices are quick and give the reduced basis."""
    ring, added, elements = request.ring, 0, list[Element]()
    for elements in mora.growing_basis(ring, [*request.rows], meter.spend):
        added += 1
        powers = sum(len(g.lead.nonzero_positions()) == 1 for g in elements)
        if powers == ring.ngens() and _has_corners(request):
            return None
    polynomials = sorted((g.poly for g in elements), key=lambda g: g.lm(), reverse=True)
    statistics = Statistics("Python: Mora's algorithm", added, 0, settings.proof)
    return Basis.of_polynomials(ring, polynomials, statistics)


def _has_corners(request: Request) -> bool:
    r"""Return whether the kernel can drop all terms beyond some degree."""
    first, ring = request.order.rows[0], request.ring
    is_by_degree = len(first) == ring.ngens() and max(first.values()) < 0
    return is_by_degree and not request.order.positions and has_arithmetic(ring.base_ring())


def _by_matrices(request: Request, settings: Settings) -> Answer:
    ring, order = request.ring, request.order
    weights, field = _weights(order), ring.base_ring()
    by_lazard = partial(homogenising.basis, request, weights, settings)
    if not (_has_corners(request) and request.algorithm == "ssg" and _may_be_isolated(request)):
        found = by_lazard()
    elif field is QQ and not request.prime:
        # A singularity that is isolated modulo a prime is so over the rationals.
        image = next(images.of(request, jobs.silent(settings), may_be_unlucky=True))
        bound = _least_bound(image, weights) if image.order.corner else 0
        found = _below_a_corner(request, bound, settings) if bound else by_lazard()
    else:
        degrees = sorted(_least_degree(f, weights) for f in request.rows)
        # That is the bound for a complete intersection of the lowest forms.
        bound = max(sum(degrees[: len(weights)]) - sum(weights), degrees[0]) + max(weights) + 1
        steady = partial(_below_a_corner, request, bound, settings)
        found = meter.first_to_finish(
            steady, by_lazard, first=0, share=_SHARE, head_start=_HEAD_START
        )
    if found.prime:
        return found
    steps = f"below the degree {corner}" if (corner := found.order.corner) else "homogenised"
    statistics = replace(found.statistics, route=f"{found.statistics.route}; {steps}")
    if corner:
        elements = dict(zip(found.lead_terms(), found.polynomials(settings), strict=True))
    else:
        elements = _minimal_elements(found, ring)
    leads = sorted(elements, key=partial(sort_key, order), reverse=True)
    return Basis(ring, order, [elements[lead] for lead in leads], statistics, leads)


def _may_be_isolated(request: Request) -> bool:
    r"""The origin is not, if there are too few equations or they all vanish on an axis."""
    axes = set(range(request.ring.ngens()))
    for f in request.rows if len(request.rows) >= len(axes) else ():
        for m in f.exponents():
            if len(variables := m.nonzero_positions()) < 2:
                axes -= set(variables or axes)
                if not axes:
                    return True
    return False


def _global(order: Order) -> Order:
    return on_module(graded(order), order.positions) if order.positions else graded(order)


def _below_a_corner(request: Request, bound: int, settings: Settings) -> Basis:
    r"""Drop all terms from the degree ``bound`` on, and raise that until it loses nothing."""
    weights = _weights(request.order)
    while True:
        meter.spend(bound**2)  # cheap runs must not go on for ever
        cut = Order([dict(enumerate(weights)), *request.order.rows[1:]], weights, corner=bound)
        if not (rows := [f for f in request.rows if _least_degree(f, weights) < bound]):
            bound *= 2
            continue
        basis = Basis.answering(request._replace(order=cut, rows=rows), settings)
        if basis.dimension() > 0:
            bound += 1 + bound // 3
        elif (least := _least_bound(basis, weights)) > bound:
            bound = min(least, bound + 1 + bound // 2)
        else:
            return basis


def _least_bound(basis: Basis, weights: tuple[int, ...]) -> int:
    r"""Each monomial from this degree on is a multiple of a leading monomial below it."""
    if basis.leads.is_unit_ideal():
        return 1
    top = max(degree for degree, c in basis.hilbert_numerator().items() if c) - sum(weights)
    return top + max(weights) + 1


def _minimal_elements(homogenised: Basis, ring: Ring) -> dict[Lead, Row]:
    r"""By Lazard's theorem, the elements are a standard basis once the new variable is 1."""
    elements = zip(homogenised.lead_terms(), homogenised.polynomials(), strict=True)
    ascending = sorted(elements, key=lambda e: (e[0][0], sum(e[0][1][:-1]), e[0][1][-1]))
    minimal: dict[Lead, Row] = {}
    for i, group in groupby(ascending, lambda e: e[0][0]):
        own = [((i, lead[:-1]), g) for (_, lead), g in group]
        minimal.update(compress(own, minimal_among([m for (_, m), _ in own])))
    if (unit := (0, (0,) * ring.ngens())) in minimal and not homogenised.order.positions:
        return {unit: ring.one()}
    return dict(zip(minimal, homogenising.dehomogenised([*minimal.values()], ring), strict=True))


def _weights(order: Order) -> tuple[int, ...]:
    first = [-order.rows[0].get(v, 0) for v in range(len(order.degrees))]
    return tuple(first) if min(first) > 0 else order.degrees


def _least_degree(f: Polynomial, weights: tuple[int, ...]) -> int:
    return sum(weights[v] * e for v, e in f.lm().exponents()[0].sparse_iter())
