r"""A basis without signatures and its critical pairs, with or without Buchberger's criteria."""

from typing import NamedTuple

from sage_ssg.sage_types import Polynomial
from sage_ssg.textbook.monomials import Monomial
from sage_ssg.textbook.pairs import PairQueue
from sage_ssg.textbook.reduction import Division, Element, Steps


class CriticalPair(NamedTuple):
    r"""Two elements, the lcm of their leading monomials, and its key and degree."""

    first: Element
    second: Element
    lcm: Monomial
    key: int
    degree: int


class PairedBasis:
    r"""The ``elements`` of a growing basis, and the ``queue`` of all their untreated pairs."""

    def __init__(
        self, division: Division, deg_bound: int | None = None, *, by_degree: bool = False
    ) -> None:
        self.division = division
        self.elements: list[Element] = []
        self.queue: PairQueue[CriticalPair] = PairQueue(deg_bound, by_degree=by_degree)

    def add(self, p: Polynomial) -> Element:
        r"""Add the nonzero polynomial ``p``, update the pairs, and return the new element."""
        new = self.division.element(p)
        self._update(new)
        return new

    def remainder(self, p: Polynomial, steps: Steps | None = None) -> Polynomial:
        r"""Return the remainder of ``p`` by the elements."""
        return self.division.reduce(p, self.division.finder(self.elements), steps=steps)

    def s_remainder(self, pair: CriticalPair, steps: Steps | None = None) -> Polynomial:
        r"""Return the remainder of the S-polynomial of ``pair``."""
        return self.remainder(self.division.s_polynomial(pair.first, pair.second, steps), steps)

    def _update(self, new: Element) -> None:
        for g in self.elements:
            self.queue.push(self._pair(g, new))
        self.elements.append(new)

    def _pair(self, first: Element, second: Element) -> CriticalPair:
        lcm, monomials = first.lead.emax(second.lead), self.division.monomials
        return CriticalPair(first, second, lcm, monomials.key(lcm), monomials.degree(lcm))


class GebauerMoellerBasis(PairedBasis):
    r"""A paired basis that keeps only the pairs which pass the product and chain criteria."""

    def _update(self, new: Element) -> None:
        self.queue.discard(lambda pair: _is_chained(pair, new))
        # Ascending, so a divisor comes before its multiples; of equal lcms, a coprime pair first.
        pairs = [self._pair(g, new) for g in self.elements]
        minimal: list[CriticalPair] = []
        for pair in sorted(pairs, key=lambda pair: (pair.key, not _is_coprime(pair))):
            if not any(kept.lcm.divides(pair.lcm) for kept in minimal):
                minimal.append(pair)
                if not _is_coprime(pair):
                    self.queue.push(pair)
        self.elements = [g for g in self.elements if not new.lead.divides(g.lead)] + [new]


def is_groebner_basis(division: Division, polys: list[Polynomial], deg_bound: int | None) -> bool:
    r"""Return whether the nonzero ``polys`` meet Buchberger's criterion, up to ``deg_bound``."""
    basis = GebauerMoellerBasis(division, deg_bound)
    for p in polys:
        basis.add(p)
    while basis.queue:
        if basis.s_remainder(basis.queue.pop()):
            return False
    return True


def _is_coprime(pair: CriticalPair) -> bool:
    return pair.first.lead.emin(pair.second.lead).is_constant()


def _is_chained(pair: CriticalPair, new: Element) -> bool:
    r"""Return whether both pairs with ``new`` have lcms that properly divide that of ``pair``."""
    return (
        new.lead.divides(pair.lcm)
        and pair.first.lead.emax(new.lead) != pair.lcm
        and pair.second.lead.emax(new.lead) != pair.lcm
    )
