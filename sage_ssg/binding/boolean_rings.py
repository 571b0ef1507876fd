r"""Polynomials on their way between a Boolean ring and its cover ring over GF(2)."""

from functools import cache
from math import prod

from sage.rings.polynomial.polydict import ETuple

from sage_ssg.binding import _kernel
from sage_ssg.binding.singular_rings import layout_of
from sage_ssg.sage_types import Polynomial, Ring


class BooleanConverter:
    r"""
    Converts between a Boolean ``ring`` and its ``cover``.

    EXAMPLES::

        sage: from sage_ssg.binding.boolean_rings import BooleanConverter
        sage: B.<a,b> = BooleanPolynomialRing()
        sage: converter = BooleanConverter(B)
        sage: f = converter.lifted(a*b + 1)^2; f
        a^2*b^2 + 1
        sage: converter.lowered(f)
        a*b + 1
    """

    def __init__(self, ring: Ring) -> None:
        self.cover, self._zero = ring.cover_ring(), ring.zero()
        self._layout = layout_of(self.cover)
        try:
            self.diagrams: _kernel.Diagrams | None = _kernel.Diagrams(ring)
        except RuntimeError:
            self.diagrams = None
        gens, one = ring.gens(), ring.one()
        self._monomial = cache(lambda support: prod((gens[i] for i in support), start=one))

    def lifted(self, f: Polynomial) -> Polynomial:
        r"""Return the polynomial of the cover ring that has the terms of ``f``."""
        if self.diagrams and self._layout:
            return self.diagrams.lifted(f, self.cover, self._layout)
        count, one = self.cover.ngens(), self.cover.base_ring().one()
        return self.cover({ETuple(dict.fromkeys(m.iterindex(), 1), count): one for m in f})

    def lowered(self, f: Polynomial) -> Polynomial:
        r"""Return the image in the Boolean ring of a polynomial of the cover ring."""
        if self._layout:
            supports = self._layout.supports(f)
        else:
            supports = [tuple(exponents.nonzero_positions()) for exponents in f.exponents()]
        # In ascending order, a new term mostly joins the decision diagram near its root.
        return sum(map(self._monomial, reversed(supports)), self._zero)
