r"""From a degrevlex basis to the basis of the same ideal in another order."""

from heapq import heappop, heappush
from typing import Any

from sage.rings.polynomial.hilbert import first_hilbert_series
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.textbook.critical_pairs import GebauerMoellerBasis
from sage_ssg.textbook.monomials import Monomial, as_polynomial, lead, product
from sage_ssg.textbook.reduction import Division, Element, first_divisor
from sage_ssg.textbook.tally import Tally

_DENSE_DEGREE = 2**20  # the Hilbert numerator is a dense polynomial


def is_zero_dimensional(ring: Ring, basis: list[Polynomial]) -> bool:
    r"""Return whether each variable has a power among the leading monomials of ``basis``."""
    supports = {tuple(lead(g).nonzero_positions()) for g in basis}
    return () in supports or all((i,) in supports for i in range(ring.ngens()))


def fglm(basis: list[Polynomial], target: Division) -> list[Polynomial]:
    r"""
    Return the reduced basis in ``target``'s ring, from a zero-dimensional degrevlex ``basis``.

    Monomials are visited in the new order, and each linear relation among their normal forms is
    an element. A row of the elimination is one polynomial `u \cdot NF(p) + p`, with a new variable
    `u` above all others, so that the ordinary division does the linear algebra.
    """
    ngens = target.ring.ngens()
    rows = target.over(TermOrder("lex", 1) + TermOrder("degrevlex", ngens))
    tag, *variables = rows.ring.gens()
    by_basis = first_divisor(
        [rows.element(rows.ring({(1, *m): c for m, c in _terms(g)})) for g in basis]
    )
    units = [ETuple({i: 1}, ngens) for i in range(ngens)]
    pivots: dict[Monomial, Element] = {}
    result: list[Element] = []
    by_result = first_divisor(result)
    seen = {0}
    border = [(0, target.monomials.one, rows.ring.one(), tag + 1)]
    while border:
        _, monomial, factor, previous = heappop(border)
        if by_result(monomial):
            continue
        row = rows.normalise(rows.reduce(product(factor, previous), by_basis))
        rest = rows.element(rows.reduce(row, pivots.get))
        if not rest.lead[0]:
            relation = target.ring({tuple(m)[1:]: c for m, c in _terms(rest.poly)})
            result.append(target.element(relation))
            continue
        pivots[rest.lead] = rest
        for unit, variable in zip(units, variables, strict=True):
            multiple = monomial.eadd(unit)
            if (key := target.monomials.key(multiple)) not in seen:
                seen.add(key)
                heappush(border, (key, multiple, variable, row))
    return [g.poly for g in reversed(result)]


def hilbert_driven(basis: list[Polynomial], target: Division, tally: Tally) -> list[Polynomial]:
    r"""
    Return the reduced basis in ``target``'s ring, from a degrevlex ``basis`` of any dimension.

    The homogenised ``basis`` generates an ideal whose Hilbert series its leading monomials give.
    Buchberger's algorithm in the new order then knows how many leading monomials each degree
    lacks, and drops the other pairs of that degree once it has them.
    """
    ngens = target.ring.ngens()
    division = target.over(target.ring.term_order() + TermOrder("lex", 1))
    goal = _hilbert_numerator([(*lead(g), 0) for g in basis], ngens + 1)
    gens = [_homogenise(division.ring, g) for g in basis]
    found = GebauerMoellerBasis(division, by_degree=True)
    while excess := _hilbert_numerator([g.lead for g in found.elements], ngens + 1) - goal:
        degree = excess.valuation()
        missing = excess[degree]
        waiting = [g for d, g in gens if d == degree]
        while found.queue and found.queue.least().degree < degree:
            found.queue.pop()
        while missing:
            p = found.remainder(waiting.pop()) if waiting else found.s_remainder(found.queue.pop())
            tally.count(int(degree), bool(p))
            if p:
                found.add(p)
                missing -= 1
    return target.reduced_basis(
        target.element(target.ring({tuple(m)[:-1]: c for m, c in _terms(g.poly)}))
        for g in found.elements
    )


def _terms(p: Polynomial) -> Any:
    return p.monomial_coefficients().items()


def _homogenise(ring: Ring, p: Polynomial) -> tuple[int, Polynomial]:
    degree = sum(lead(p))
    return degree, ring({(*m, degree - sum(m)): c for m, c in _terms(p)})


def _hilbert_numerator(leads: list[Monomial], ngens: int) -> Any:
    if sum(map(max, zip(*leads, strict=True))) > _DENSE_DEGREE:
        raise OverflowError("the degrees are too large for a Hilbert series")
    ring = PolynomialRing(QQ, ngens, "x", implementation="generic")
    return first_hilbert_series(ring.ideal([as_polynomial(ring, tuple(m)) for m in leads]))
