r"""
Intersections, colon ideals and saturations. docs/solving.md explains the modules.

Each is what a submodule of a free module has at its last position, where all others are zero.
"""

from bisect import bisect_left

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.conversion import Row
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import (
    degree_in,
    is_homogeneous,
    is_same,
    on_module,
    order_of,
    reverse_lexicographic,
)
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Embedded, Request
from sage_ssg.sage_types import Polynomial

# The module's run can find the ideal's basis on its way, but lacks Koszul's criterion for it. That
# costs less than a run of its own only for generators with so few terms.
_FEW_TERMS = 24
# From so many terms on, a basis of dimension zero is first asked whether it meets the divisors.
_LONG_BASIS = 200


def intersection(ideal: Ideal, other: Ideal, order: Order | None = None) -> Ideal:
    r"""Return `I \cap J`, from the vectors `(f, 0)` and `(g, g)` for `f` in `I` and `g` in `J`."""
    if ideal.is_zero() or other.is_zero():
        return ideal.with_gens([])
    first, second = _graded_basis(ideal), _graded_basis(other)
    if first is None or second is None or not is_same(first.order, second.order):
        first = second = None
    rows = _rows(ideal, first, (0,)) + _rows(other, second, (0, 1))
    order = order or order_of(ideal.ring)
    return ideal.with_basis(_at_last_position(ideal, rows, [0, 0], first, order))


def intersection_of_all(ideals: list[Ideal], order: Order) -> Ideal:
    r"""Intersect one or more ideals by halves, so that neighbours meet first."""
    if len(ideals) == 1:
        return ideals[0]
    halves = ideals[: len(ideals) // 2], ideals[len(ideals) // 2 :]
    first, second = (intersection_of_all(half, order) for half in halves)
    return intersection(first, second, order)


def colon(ideal: Ideal, divisors: list[Polynomial], order: Order | None = None) -> Ideal:
    r"""Return `I : (f_1, \dots, f_k)`, from `(f_1, \dots, f_k, 1)` and `I` at the other places."""
    if not (divisors := [f for f in divisors if f]):
        return ideal.with_gens([ideal.ring.one()])
    if ideal.is_zero():
        return ideal
    basis, order = _graded_basis(ideal), order or order_of(ideal.ring)
    if basis is not None and basis.terms > _LONG_BASIS and basis.dimension() <= 0:
        if ideal.plus(divisors).is_unit_ideal():
            return ideal
        if not (divisors := [r for r in basis.normal_forms(divisors, ideal.settings) if r]):
            return ideal.with_gens([ideal.ring.one()])
    degrees = [degree_in(order if basis is None else basis.order, f) for f in divisors]
    shifts = [max(degrees) - degree for degree in [*degrees, 0]]
    rows = [row for i in range(len(divisors)) for row in _rows(ideal, basis, (i,))]
    rows.append([*enumerate(divisors), (len(divisors), ideal.ring.one())])
    return ideal.with_basis(_at_last_position(ideal, rows, shifts, basis, order))


def saturation(ideal: Ideal, divisors: list[Polynomial]) -> Ideal:
    r"""Return `I : J^\infty`. A term among the ``divisors`` is squared after each colon."""
    return (_by_last_variable(ideal, divisors) or _by_colons(ideal, divisors, True))[0]


def saturation_with_exponent(ideal: Ideal, divisors: list[Polynomial]) -> tuple[Ideal, int]:
    r"""Also return the least `k` for which that is `I : J^k`."""
    if found := _by_last_variable(ideal, divisors):
        return found
    saturated, possible = _by_colons(ideal, divisors, len(divisors) == 1)

    def is_enough(k: int) -> bool:
        return not ideal.outside([divisors[0] ** k * g for g in saturated.gens])

    return saturated, possible[bisect_left(possible[:-1], True, key=is_enough)]


def _by_colons(ideal: Ideal, divisors: list[Polynomial], may_square: bool) -> tuple[Ideal, range]:
    r"""Return the saturation and its possible exponents, unless one of several was squared."""
    basis, possible, power = ideal.some_basis(), range(1), 1
    while not basis.leads.is_unit_ideal():
        larger = colon(ideal, divisors, basis.order)
        if (next_basis := larger.some_basis()).leads.exponents == basis.leads.exponents:
            break
        ideal, basis, possible = larger, next_basis, range(possible.stop, possible.stop + power)
        top = max(map(max, basis.leads.exponents)) * may_square
        squared = [f * f if f.is_term() and 2 * max(f.degrees()) <= top else f for f in divisors]
        divisors, power = squared, power * (1 + (squared != divisors))
    return ideal, possible


def _by_last_variable(ideal: Ideal, divisors: list[Polynomial]) -> tuple[Ideal, int] | None:
    r"""In revlex, the last variable divides a homogeneous polynomial as often as its lead."""
    if len(divisors) != 1 or not divisors[0].is_gen():
        return None
    ring, known, x = ideal.ring, ideal.some_basis(), divisors[0]
    variable, degrees = ring.gens().index(x), known.order.degrees
    if not any(m[variable] for m in known.leads.exponents):
        return ideal, 0
    if not (known.order.graded and all(is_homogeneous(degrees, g) for g in ideal.gens)):
        return None
    order = reverse_lexicographic(degrees, (variable,))
    basis = known if is_same(order, known.order) else None
    basis = basis or Basis.find(ring, ideal.gens, ideal.settings, order=order)
    if not any(powers := [m[variable] for m in basis.leads.exponents]):
        return ideal, 0
    if held := basis.held:
        rows: list[Row] = [Embedded(held, divisor=variable)]
    else:
        rows = [*map(divided, basis.polynomials(ideal.settings), (x**e for e in powers))]
    request = Request(ring, known.order, (), known=rows, start=order)
    return ideal.with_basis(Basis.answering(request, ideal.settings)), max(powers)


def divided(f: Polynomial, monomial: Polynomial) -> Polynomial:
    r"""Return the exact quotient by a monomial. Sage's ``//`` refuses long primes."""
    if f.base_ring().characteristic() < 2**29:
        return f // monomial
    (divisor,) = monomial.exponents()
    return f.parent()({m.esub(divisor): c for m, c in f.dict().items()})


def _graded_basis(ideal: Ideal) -> Basis | None:
    r"""Return a basis in a graded order, unless the generators are the better start."""
    if ideal.known is None and sum(f.number_of_terms() for f in ideal.gens) <= _FEW_TERMS:
        return None
    basis = ideal.some_basis()
    return basis if basis.order.graded else None


def _rows(ideal: Ideal, basis: Basis | None, positions: tuple[int, ...]) -> list[Row]:
    if basis is None:
        return [[(i, g) for i in positions] for g in ideal.gens]
    return basis.at(positions, ideal.settings)


def _at_last_position(
    ideal: Ideal, rows: list[Row], shifts: list[int], basis: Basis | None, order: Order
) -> Basis:
    r"""
    Eliminate all other positions. The ``shifts`` keep homogeneous rows homogeneous.

    If the rows are made of a ``basis``, they are one too, in the order that compares degrees and
    then positions. Its Hilbert series then spares the reductions to zero.
    """
    task, blocks = FindBasis(eliminates=True), (*((s, 1) for s in shifts[:-1]), (shifts[-1], 0))
    if basis is None or basis.order.degrees != order.degrees:
        request = Request(ideal.ring, on_module(order, blocks), rows, task, outcome=order)
    else:
        start = on_module(basis.order, tuple((s, 0) for s in shifts), place=1)
        request = Request(ideal.ring, on_module(order, blocks), (), task, rows, start, order)
    return Basis.answering(request, ideal.settings)
