r"""The one reduction loop of the Python engines, and the normal forms built on it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from sage.rings.abc import IntegerModRing
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_ssg.errors import not_a_unit
from sage_ssg.guards import checked
from sage_ssg.orders import auxiliary_ring
from sage_ssg.sage_types import Polynomial, Ring, SageOrder
from sage_ssg.textbook import work
from sage_ssg.textbook.monomials import Monomial, Monomials, lead, product, shift


@dataclass(eq=False, slots=True)
class Element:
    r"""A normalised polynomial and its leading monomial, which is ``None`` for zero."""

    poly: Polynomial
    lead: Monomial


Finder = Callable[[Monomial], Element | None]
"""Chooses the element that reduces a monomial, if one may."""

Watch = Callable[[int], None]
"""Is told the estimated work of a step."""

Steps = list[tuple[Polynomial, Element]]
"""Multiples of elements, each as a multiplier and the element."""


def first_divisor(elements: Iterable[Element]) -> Finder:
    r"""Return the finder that takes the first of ``elements`` whose leading monomial divides."""

    def find(monomial: Monomial) -> Element | None:
        for element in elements:
            if element.lead.divides(monomial):
                return element
        return None

    return find


class Division:
    r"""
    Division with remainder in ``ring``, a polynomial ring over a field.

    ``watch`` is told the work of each step before it is taken, and may raise to abandon the run.
    """

    def __init__(self, ring: Ring, watch: Watch | None = None) -> None:
        self.ring = ring
        self.watch = watch
        self.monomials = Monomials(ring)

    def over(self, order: SageOrder) -> Self:
        r"""Return a division of the same kind, in a ring with the same scalars and ``order``."""
        generic = not isinstance(self.ring, MPolynomialRing_libsingular)
        return type(self)(auxiliary_ring(self.ring.base_ring(), order, generic=generic), self.watch)

    def normalise(self, p: Polynomial) -> Polynomial:
        r"""Return the monic multiple of the nonzero polynomial ``p``."""
        head = p.lc()
        if isinstance(head.parent(), IntegerModRing) and not head.is_unit():
            raise not_a_unit(head.lift().gcd(head.modulus()))
        return p * ~head

    def element(self, p: Polynomial) -> Element:
        r"""Return the nonzero polynomial ``p``, normalised, as an element."""
        return Element(self.normalise(p), lead(p))

    def finder(self, elements: list[Element]) -> Finder:
        r"""Return the finder that suits this kind of division."""
        return first_divisor(elements)

    def reduce(
        self, p: Polynomial, find: Finder, *, tail: bool = True, steps: Steps | None = None
    ) -> Polynomial:
        r"""
        Return the remainder of ``p`` by the elements that ``find`` chooses.

        With ``tail=False``, stop at the first term that stays. The multiples that were
        subtracted are appended to ``steps``.
        """
        done, p = self.ring.zero(), checked(p)
        while p:
            head = p.lt()
            divisor = find(head.exponents()[0])
            if divisor is None:
                if not tail:
                    return p
                done, p = done + head, p - head
                continue
            if self.watch:
                self.watch(work.of_step(divisor.poly.number_of_terms(), c := head.lc(), c))
            # Singular cannot divide in extensions of large prime fields, and the divisor is monic.
            term = self.ring.monomial_quotient(head, divisor.poly.lm()) * head.lc()
            p -= product(term, divisor.poly)
            if steps is not None:
                steps.append((term, divisor))
        return done

    def s_polynomial(self, f: Element, g: Element, steps: Steps | None = None) -> Polynomial:
        r"""Return the S-polynomial: ``f`` multiplied up to the lcm, and reduced once by ``g``."""
        lcm = f.lead.emax(g.lead)
        multiple = shift(f.poly, lcm.esub(f.lead))
        return self.reduce(multiple, lambda m: g if m == lcm else None, tail=False, steps=steps)

    def reduced_basis(self, basis: Iterable[Element]) -> list[Polynomial]:
        r"""Return the reduced basis, descending, of the ideal with the Gröbner basis ``basis``."""
        kept: list[Element] = []
        find = first_divisor(kept)
        for g in sorted(basis, key=lambda g: self.monomials.key(g.lead)):
            if find(g.lead) is None:
                kept.append(self.element(self.reduce(g.poly, find)))
        return [g.poly for g in reversed(kept)]

    def interreduce(self, polys: Iterable[Polynomial]) -> list[Polynomial]:
        r"""Return generators of the same ideal in which no leading monomial divides any term."""
        waiting = sorted(filter(None, polys), key=lambda p: -self.monomials.key(lead(p)))
        kept: list[Element] = []
        while waiting:
            if remainder := self.reduce(waiting.pop(), first_divisor(kept)):
                new = self.element(remainder)
                waiting += [g.poly for g in kept if new.lead.divides(g.lead)]
                kept = [g for g in kept if not new.lead.divides(g.lead)] + [new]
        return self.reduced_basis(kept)


def interreduce(polys: Sequence[Polynomial]) -> list[Polynomial]:
    r"""
    Return ``polys`` reduced by one another: monic, descending and without zeros.

    EXAMPLES::

        sage: from sage_ssg.textbook.reduction import interreduce
        sage: R.<x,y> = QQ[]
        sage: interreduce([2*x^2 + y, R(0), x^2 + x])
        [y^2 + 2*y, x - 1/2*y]
    """
    return Division(polys[0].parent()).interreduce(polys) if polys else []
