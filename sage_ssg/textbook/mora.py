r"""
Mora's algorithm for a standard basis in a local or mixed order. docs/rings.md explains it.

The *écart* of a polynomial is its degree less that of its leading monomial.
"""

from bisect import insort
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf

from sage_ssg.orders import degrevlex_ring, total_degree
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.textbook import work
from sage_ssg.textbook.critical_pairs import GebauerMoellerBasis
from sage_ssg.textbook.monomials import Monomial, lead, product, shift
from sage_ssg.textbook.reduction import Division, Element, Watch

_PAIR_WORK = 8_000


def growing_basis(ring: Ring, gens: list[Polynomial], watch: Watch) -> Iterator[list[Element]]:
    r"""
    Yield the minimal elements whenever they change. The last are a standard basis.

    EXAMPLES::

        sage: from sage_ssg.textbook.mora import growing_basis
        sage: R.<x,y,z> = PolynomialRing(QQ, order='negdegrevlex')
        sage: *_, basis = growing_basis(R, [x + x*y*z, x*y + y^2*z - z^4], lambda work: None)
        sage: [g.poly for g in basis]
        [x, y^2*z - z^4]
    """
    # The criteria for pairs look at divisibility alone, which any global order refines.
    division = Division(degrevlex_ring(ring.base_ring(), ring.ngens()))
    basis, arrivals = GebauerMoellerBasis(division), count()
    waiting = sorted((total_degree(f), next(arrivals), f) for f in gens)
    reducers: list[tuple[int, int, Element]] = []  # each after its écart and its length

    def keep(g: Element, ecart: int) -> None:
        insort(reducers, (ecart, g.poly.number_of_terms(), g), key=lambda entry: entry[:2])

    def next_degree() -> float:
        return min(
            waiting[0][0] if waiting else inf, basis.queue.least().degree if basis.queue else inf
        )

    while waiting or basis.queue:
        if waiting and waiting[0][0] == next_degree():
            h = heappop(waiting)[-1]
        else:
            first, second, lcm, *_ = basis.queue.pop()
            h = shift(first.poly, lcm.esub(first.lead)) - shift(second.poly, lcm.esub(second.lead))
        while h := _without_unit(h):
            top, head = total_degree(h), lead(h)
            ecart = top - sum(head)
            least, terms, g = _first_divisor(reducers, head)
            watch(work.of_step(1, h.lc(), h.lc()) * (1 + (terms + h.number_of_terms()) // 50))
            if g is None:
                watch(_PAIR_WORK * len(basis.elements))
                keep(basis.add(h), ecart)
                yield basis.elements
                break
            if least > ecart:  # the degree rises, and only h itself can end the division
                keep(division.element(h), ecart)
            h -= product(ring({head.esub(g.lead): h.lc()}), g.poly)
            degree = total_degree(h)
            if degree > max(top, next_degree()):  # a better reducer may yet come
                heappush(waiting, (degree, next(arrivals), h))
                break


def _first_divisor(
    reducers: list[tuple[int, int, Element]], m: Monomial
) -> tuple[int, int, Element | None]:
    return next((entry for entry in reducers if entry[2].lead.divides(m)), (0, 0, None))


def _without_unit(f: Polynomial) -> Polynomial:
    r"""If its leading monomial divides every term, the quotient is a unit."""
    ring, top = f.parent(), f.lm()
    return top if all(ring.monomial_divides(top, m) for m in f.monomials()) else f
