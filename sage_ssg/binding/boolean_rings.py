r"""Polynomials on their way between a Boolean ring, our diagrams and a cover ring over GF(2)."""

from collections.abc import Sequence

from sage.rings.polynomial.polydict import ETuple

from sage_ssg.binding import _kernel
from sage_ssg.binding.singular_rings import layout_of
from sage_ssg.sage_types import Polynomial, Ring

Diagram = int
"""The number of a polynomial, or of a set of points, in a forest."""


class BooleanConverter:
    r"""
    Converts between a Boolean ``ring`` and a ``forest``, which has its ``variables`` in this order.

    EXAMPLES::

        sage: from sage_ssg.binding.boolean_rings import BooleanConverter, Cover
        sage: B.<a,b> = BooleanPolynomialRing()
        sage: converter = BooleanConverter(B, [0, 1])
        sage: cover = Cover(converter.forest, B.cover_ring(), [0, 1])
        sage: f = cover.lifted(converter.read(a*b + 1))^2; f
        a^2*b^2 + 1
        sage: converter.written([cover.lowered(f)])
        [a*b + 1]
    """

    def __init__(self, ring: Ring, variables: Sequence[int]) -> None:
        self.forest, self._ring, gens = _kernel.Forest(), ring, ring.gens()
        self._gens = [gens[i] for i in variables]
        self._numbers = {i: number for number, i in enumerate(variables)}
        try:
            self.diagrams: _kernel.Diagrams | None = _kernel.Diagrams(ring, self._gens)
        except RuntimeError:
            self.diagrams = None

    def read(self, f: Polynomial) -> Diagram:
        r"""Return the forest's copy of ``f``."""
        if self.diagrams:
            return self.diagrams.read(f, self.forest)
        return self.forest.sum_of([[self._numbers[i] for i in m.iterindex()] for m in f])

    def written(self, diagrams: list[Diagram]) -> list[Polynomial]:
        r"""Return the ring's copies of these polynomials."""
        copies = {0: self._ring.zero(), 1: self._ring.one()}
        for f in self.forest.nodes_of(diagrams):
            x, high, low = self.forest.node(f)
            first = self._gens[x] if high == 1 else self._gens[x] * copies[high]
            copies[f] = first + copies[low] if low else first
        return [copies[f] for f in diagrams]


class Cover:
    r"""A polynomial ``ring`` over GF(2) whose variables are some ``variables`` of a ``forest``."""

    def __init__(self, forest: _kernel.Forest, ring: Ring, variables: Sequence[int]) -> None:
        self.ring, self._forest, self._variables = ring, forest, variables
        self._layout, self._positions = layout_of(ring), [0] * (max(variables) + 1)
        for position, x in enumerate(variables):
            self._positions[x] = position

    def lifted(self, f: Diagram) -> Polynomial:
        r"""Return the polynomial of the ring that has the terms of ``f``."""
        if self._layout:
            return self._forest.lifted(f, self.ring, self._layout, self._positions)
        terms, waiting = [], [(f, dict[int, int]())]
        while waiting:
            f, powers = waiting.pop()
            if f > 1:
                x, high, low = self._forest.node(f)
                waiting += (high, powers | {self._positions[x]: 1}), (low, powers)
            elif f:
                terms.append(ETuple(powers, len(self._variables)))
        return self.ring(dict.fromkeys(terms, self.ring.base_ring().one()))

    def lowered(self, f: Polynomial) -> Diagram:
        r"""Return the Boolean polynomial that has the values of ``f``."""
        if self._layout:
            supports = self._layout.supports(f)
        else:
            supports = [exponents.nonzero_positions() for exponents in f.exponents()]
        return self._forest.sum_of([[self._variables[i] for i in term] for term in supports])
