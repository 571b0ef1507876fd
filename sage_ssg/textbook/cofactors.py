r"""The record of how each element of a run arose, from which cofactors are worked out on demand."""

from sage_ssg.sage_types import Polynomial
from sage_ssg.textbook import work
from sage_ssg.textbook.monomials import lead, product
from sage_ssg.textbook.reduction import Division, Element, Steps

Row = list[Polynomial]
"""A cofactor for each generator."""


class CofactorLog:
    r"""
    Writes elements as combinations of ``gens``, over a field.

    ``sources`` are the elements that stand for the generators in a combination.
    """

    def __init__(self, division: Division, gens: list[Polynomial]) -> None:
        self.sources = [Element(f, lead(f) if f else None) for f in gens]
        self._ring = ring = division.ring
        self._watch = division.watch
        self._origins: dict[Element, dict[Element, Polynomial]] = {}  # oldest first
        self._rows = {source: {i: ring.one()} for i, source in enumerate(self.sources)}

    def record(
        self, new: Element, remainder: Polynomial, start: tuple[Polynomial, Element], steps: Steps
    ) -> None:
        r"""Note that ``new`` is ``remainder`` made monic, and that is ``start`` less ``steps``."""
        scalar = -~remainder.lc() if remainder else -self._ring.base_ring().one()
        multipliers = self._collect([(-start[0], start[1]), *steps])
        self._origins[new] = {g: q * scalar for g, q in multipliers.items()}

    def row(self, combination: Steps) -> Row:
        r"""Return the cofactors of the sum of the multiples in ``combination``."""
        multipliers = self._collect(combination)
        needed = multipliers.keys() - self._rows.keys()
        for element, origin in reversed(self._origins.items()):
            if element in needed:
                needed |= {g for g in origin if g not in self._rows}
        for element, origin in self._origins.items():
            if element in needed:
                self._rows[element] = self._combine(origin)
        row = self._combine(multipliers)
        return [row.get(i, self._ring.zero()) for i in range(len(self.sources))]

    def _collect(self, combination: Steps) -> dict[Element, Polynomial]:
        multipliers: dict[Element, Polynomial] = {}
        for q, g in combination:
            multipliers[g] = multipliers[g] + q if g in multipliers else q
        return multipliers

    def _combine(self, multipliers: dict[Element, Polynomial]) -> dict[int, Polynomial]:
        row: dict[int, Polynomial] = {}
        for g, q in multipliers.items():
            for i, cofactor in self._rows[g].items():
                if self._watch and q and cofactor:
                    pairs = q.number_of_terms() * cofactor.number_of_terms()
                    self._watch(work.of_step(pairs, q.lc(), cofactor.lc()))
                row[i] = row.get(i, self._ring.zero()) + product(q, cofactor)
        return row
