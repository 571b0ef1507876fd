r"""
Intersections, colon ideals and saturations. docs/solving.md explains the modules.

Each is what a submodule of a free module has at its last position, where all others are zero.
"""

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
from sage_ssg.routes.request import Request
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
    rows = [*_elements(ideal, first), *([(0, g), (1, g)] for g in _elements(other, second))]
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
    rows: list[Row] = [[(i, g)] for g in _elements(ideal, basis) for i in range(len(divisors))]
    rows.append([*enumerate(divisors), (len(divisors), ideal.ring.one())])
    return ideal.with_basis(_at_last_position(ideal, rows, shifts, basis, order))


def saturation(ideal: Ideal, divisors: list[Polynomial], counts: bool = False) -> tuple[Ideal, int]:
    r"""
    Return `I : J^\infty`, and the number of colons by `J` that change the ideal on the way there.

    Unless it ``counts`` them, it takes shortcuts for variables and monomials.
    """
    basis, steps = ideal.some_basis(), 0
    if not counts and len(divisors) == 1 and divisors[0].is_gen():
        variable = ideal.ring.gens().index(divisors[0])
        if not any(m[variable] for m in basis.leads.exponents):
            return ideal, 0
        degrees = basis.order.degrees
        if basis.order.graded and all(is_homogeneous(degrees, g) for g in ideal.gens):
            return _by_last_variable(ideal, degrees, variable), 0
    while not basis.leads.is_unit_ideal():
        larger = colon(ideal, divisors, basis.order)
        if (next_basis := larger.some_basis()).leads.exponents == basis.leads.exponents:
            break
        ideal, basis, steps = larger, next_basis, steps + 1
        if not counts:
            top = max(map(max, basis.leads.exponents))
            divisors = [
                f * f if f.is_term() and 2 * max(f.degrees()) <= top else f for f in divisors
            ]
    return ideal, steps


def _by_last_variable(ideal: Ideal, degrees: tuple[int, ...], variable: int) -> Ideal:
    r"""In revlex, the last variable divides a homogeneous polynomial as often as its lead."""
    order, x = reverse_lexicographic(degrees, (variable,)), ideal.ring.gen(variable)
    basis = Basis.find(ideal.ring, ideal.gens, ideal.settings, order=order)
    if not any(powers := [m[variable] for m in basis.leads.exponents]):
        return ideal
    elements = zip(basis.polynomials(ideal.settings), powers, strict=True)
    return ideal.with_gens([divided(g, x**e) if e else g for g, e in elements])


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


def _elements(ideal: Ideal, basis: Basis | None) -> list[Polynomial]:
    return ideal.gens if basis is None else basis.polynomials(ideal.settings)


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
