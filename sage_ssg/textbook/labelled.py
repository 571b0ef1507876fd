r"""Labelled polynomials, their multiples, and the set in which a signature algorithm keeps them."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from sage_ssg.sage_types import Polynomial
from sage_ssg.textbook.module_orders import ModuleOrder
from sage_ssg.textbook.monomials import Monomial, lead, shift
from sage_ssg.textbook.reduction import Division, Element, Steps


@dataclass(eq=False, slots=True)
class Labelled(Element):
    r"""
    A polynomial with the signature ``signature * e[index]``, whose key is ``key``.

    ``ratio`` is the key of the quotient of leading monomial by signature, so that Galkin's order
    `a < b \iff lm(a) \, sig(b) < lm(b) \, sig(a)` is ``a.ratio < b.ratio``. It is `-\infty` for
    the zero polynomial, and `+\infty` for the zero signature, which is written ``None``.
    """

    signature: Monomial
    index: int
    key: int
    ratio: float


class Multiple(NamedTuple):
    r"""
    The product ``multiplier * element``, not yet formed.

    ``key`` is that of its signature and ``degree`` that of its leading monomial. ``partner`` is
    the higher element of the pair from which it came, and ``None`` for a generator.
    """

    multiplier: Monomial
    element: Labelled
    partner: Labelled | None
    key: int
    degree: int

    @property
    def signature(self) -> Monomial:
        r"""The monomial of the product's signature."""
        return self.multiplier.eadd(self.element.signature)

    def sides(self) -> list[tuple[Monomial, Labelled]]:
        r"""Return each element of the pair, after the signature's monomial of its multiple."""
        if self.partner is None:
            return [(self.signature, self.element)]
        cofactor = self.multiplier.eadd(self.element.lead).esub(self.partner.lead)
        return [
            (self.signature, self.element),
            (cofactor.eadd(self.partner.signature), self.partner),
        ]


class LabelledSet:
    r"""
    The labelled polynomials found so far: Galkin's set `R`.

    - ``nonzero`` -- those with a nonzero polynomial, highest ratio first
    - ``by_index`` -- for each index, those whose signature has it, oldest first
    """

    def __init__(self, division: Division, module_order: str) -> None:
        self.division = division
        self.nonzero: list[Labelled] = []
        self.by_index: dict[int, list[Labelled]] = defaultdict(list)
        self._monomials = division.monomials
        self._order = ModuleOrder(division.monomials, module_order)

    def generator(self, index: int, f: Polynomial) -> Multiple:
        r"""Return the candidate `(e_i, f)`. For the order, a zero `f` counts as a constant."""
        self._order.check(f)
        one = self._monomials.one
        head = lead(f) if f else one
        key = self._order.offset(index, head)
        element = self._label(f, one, index, key)
        return Multiple(one, element, None, key, self._monomials.degree(head))

    def add_known(self, g: Polynomial, index: int) -> None:
        r"""Add `(0, g)` and `(lm(g) e_i, 0)`, for a run modulo an ideal that contains `g`."""
        known = self.division.element(g)
        self.nonzero.insert(0, Labelled(known.poly, known.lead, None, index, 0, inf))
        zero = self.division.ring.zero()
        self.by_index[index].append(Labelled(zero, None, known.lead, index, 0, -inf))

    def add(self, candidate: Multiple, p: Polynomial) -> Labelled:
        r"""Add and return ``p``, zero or not, with the signature of ``candidate``."""
        new = self._label(p, candidate.signature, candidate.element.index, candidate.key)
        self.by_index[new.index].append(new)
        if p:
            insort(self.nonzero, new, key=lambda r: -r.ratio)
        return new

    def reduce(
        self, candidate: Multiple, *, tail: bool = True, steps: Steps | None = None
    ) -> Polynomial:
        r"""Reduce ``candidate`` below its signature, each term by its highest divisor."""

        def highest_divisor(monomial: Monomial) -> Labelled | None:
            for r in self.nonzero:
                if r.lead.divides(monomial):
                    is_above = r.ratio > self._order.weight(monomial) - candidate.key
                    return r if is_above else None
            return None

        p = shift(candidate.element.poly, candidate.multiplier)
        return self.division.reduce(p, highest_divisor, tail=tail, steps=steps)

    def pairs_with(self, new: Labelled) -> Iterator[Multiple]:
        r"""Yield the lower of ``new`` and each nonzero element, multiplied up to their lcm."""
        for r in self.nonzero if new.poly else ():
            if r.ratio != new.ratio:
                low, high = (r, new) if r.ratio < new.ratio else (new, r)
                lcm = low.lead.emax(high.lead)
                multiplier = lcm.esub(low.lead)
                key = low.key + self._order.weight(multiplier)
                yield Multiple(multiplier, low, high, key, self._monomials.degree(lcm))

    def covers(self, b: Multiple) -> bool:
        r"""Return whether some element is below ``b`` and has a signature that divides its own."""
        signature, ratio = b.signature, b.element.ratio
        return any(
            r.signature.divides(signature) and r.ratio < ratio
            for r in self.by_index[b.element.index]
        )

    def is_koszul(self, signature: Monomial, index: int) -> bool:
        r"""
        Return whether the signature is a multiple of that of a syzygy `a b - b a` of two elements.

        If `a` is the lower of the two, that syzygy's signature is `lm(b) \, sig(a)`.
        """
        for a in self.by_index[index]:
            if a.lead is not None and a.signature.divides(signature):
                rest = signature.esub(a.signature)
                for b in self.nonzero:
                    if b.ratio <= a.ratio:
                        break
                    if b.lead.divides(rest):
                        return True
        return False

    def _label(self, p: Polynomial, signature: Monomial, index: int, key: int) -> Labelled:
        if not p:
            return Labelled(p, None, signature, index, key, -inf)
        new = self.division.element(p)
        ratio = self._order.weight(new.lead) - key
        return Labelled(new.poly, new.lead, signature, index, key, ratio)
