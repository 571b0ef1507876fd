r"""Division over a fraction field that computes with numerators only."""

from typing import Any

from sage_ssg.textbook import work
from sage_ssg.textbook.monomials import Polynomial, lead
from sage_ssg.textbook.reduction import Division, Element


class FractionFreeDivision(Division):
    r"""
    Division in ``ring``, whose coefficients are polynomials in parameters.

    A polynomial stands for all its multiples by nonzero elements of the fraction field, so a
    remainder is right up to such a factor. A step takes one gcd, where fractions would take
    several for each term.
    """

    def normalise(self, p: Polynomial) -> Polynomial:
        r"""Return the primitive multiple of ``p``, with a monic leading coefficient if possible."""
        terms = p.monomial_coefficients()
        content = self.ring.base_ring().zero()
        for c in sorted(terms.values(), key=lambda c: c.degree()):
            if self.watch:
                self.watch(work.of_gcd(content, c))
            content = content.gcd(c)
            if content.is_unit():
                break
        if content.base_ring().is_field():
            content *= p.lc().lc() / content.lc()
        return self.ring({m: c // content for m, c in terms.items()})

    def work_of_step(self, p: Polynomial, head: Any, divisor: Polynomial) -> int:
        r"""Return the work of a gcd, and of multiplying both polynomials."""
        terms, other = p.number_of_terms() + divisor.number_of_terms(), divisor.lc()
        return work.of_gcd(head, other) + work.of_step(terms, head, other)

    def quotient(self, head: Polynomial, divisor: Element) -> tuple[Any, Polynomial]:
        r"""Return the least scalar and term that make the heads equal."""
        ours, theirs = head.lc(), divisor.poly.lc()
        common = theirs if theirs.is_unit() else ours.gcd(theirs)
        scalar = theirs // common
        term = self.ring({lead(head).esub(divisor.lead): ours // common})
        return (None if scalar.is_one() else scalar), term
