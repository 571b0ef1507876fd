r"""Division over a fraction field that computes with numerators only."""

from functools import cache
from typing import Any

from sage.arith.functions import LCM_list
from sage.rings.integer import GCD_list
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.rings.polynomial.polydict import PolyDict
from sage.rings.rational_field import QQ

from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.textbook import work
from sage_ssg.textbook.monomials import Monomial
from sage_ssg.textbook.reduction import Division, Element, Finder, Steps, Watch, first_divisor


class FractionFreeDivision(Division):
    r"""
    Division in ``ring``, a generic ring whose coefficients are polynomials in parameters.

    A polynomial stands for all its multiples by nonzero elements of the fraction field, so a
    remainder is right up to such a factor. A step takes one gcd, where fractions would take
    several for each term.
    """

    def __init__(self, ring: Ring, watch: Watch | None = None) -> None:
        super().__init__(ring, watch)
        self._size = cache(lambda g: sum(map(work.size, g.poly.coefficients())))
        self._known: dict[Element, list[tuple[int, Monomial, Any]]] = {}

    def normalise(self, p: Polynomial) -> Polynomial:
        r"""Return the primitive multiple of ``p``."""
        terms = p.monomial_coefficients()
        content = self.ring.base_ring().zero()
        for c in sorted(terms.values(), key=work.size):
            content = self._gcd(content, c)
            if content.is_unit():
                break
        if content.base_ring() is QQ:  # arithmetic on integers is several times cheaper
            terms = terms if content.is_one() else {m: c // content for m, c in terms.items()}
            numbers = [a for c in terms.values() for a in c.coefficients()]
            scale = LCM_list(a.denominator() for a in numbers) / GCD_list(
                [a.numerator() for a in numbers]
            )
            return self._polynomial({m: c * scale for m, c in terms.items()})
        if content.base_ring().is_field():
            content *= p.lc().lc() / content.lc()
        return (
            p if content.is_one() else self._polynomial({m: c // content for m, c in terms.items()})
        )

    def finder(self, elements: list[Element]) -> Finder:
        r"""Prefer the element with the shortest coefficients, which swells the others least."""
        return first_divisor(sorted(elements, key=self._size))

    def reduce(
        self, p: Polynomial, find: Finder, *, tail: bool = True, steps: Steps | None = None
    ) -> Polynomial:
        r"""
        Return a multiple of the remainder of ``p``. No ``steps`` are noted, as they would be wrong.

        The terms are kept by their keys, so that the heads, which cancel, are never multiplied.
        """
        key = self.monomials.key
        left = {key(m): (m, c) for m, c in p.monomial_coefficients().items()}
        done: dict[Monomial, Any] = {}
        while left:
            monomial, head = left.pop(top := max(left))
            if (divisor := find(monomial)) is None:
                done[monomial] = head
                if tail:
                    continue
                break
            (lead_key, _, theirs), *rest = self._terms(divisor)
            scalar = theirs
            if not theirs.is_one() and not (common := self._gcd(head, theirs)).is_one():
                scalar, head = theirs // common, head // common
            if self.watch:
                own = () if scalar.is_one() else (*(c for _, c in left.values()), *done.values())
                self.watch(
                    work.of_products(scalar, own) + work.of_products(head, (c for *_, c in rest))
                )
            if not scalar.is_one():
                left = {k: (m, c * scalar) for k, (m, c) in left.items()}
                done = {m: c * scalar for m, c in done.items()}
            shift, factor = monomial.esub(divisor.lead), -head
            for k, m, c in rest:
                k += top - lead_key
                if k not in left:
                    left[k] = m.eadd(shift), factor * c
                elif total := left[k][1] + factor * c:
                    left[k] = left[k][0], total
                else:
                    del left[k]
        return self._polynomial(done | dict(left.values()))

    def _gcd(self, a: Any, b: Any) -> Any:
        if self.watch:
            self.watch(work.of_gcd(a, b))
        return a.gcd(b)

    def _terms(self, g: Element) -> list[tuple[int, Monomial, Any]]:
        r"""Return the key, the monomial and the coefficient of each term of ``g``, descending."""
        if g not in self._known:
            terms = g.poly.monomial_coefficients().items()
            self._known[g] = sorted(((self.monomials.key(m), m, c) for m, c in terms), reverse=True)
        return self._known[g]

    def _polynomial(self, terms: dict[Monomial, Any]) -> Polynomial:
        return MPolynomial_polydict(self.ring, PolyDict(terms, check=False))
