r"""The ring in which the Python route computes, and the maps between it and the user's ring."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sage.rings.abc import AlgebraicField_common
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import number_field_elements_from_algebraics

from sage_ssg.textbook.fraction_free import FractionFreeDivision
from sage_ssg.textbook.monomials import Polynomial, auxiliary_ring, checked
from sage_ssg.textbook.reduction import Division


@dataclass(frozen=True)
class WorkingRing:
    r"""
    A ``ring`` with the same variables and order as the ``user``'s, and cheaper scalars.

    ``forth`` and ``back`` map scalars. If ``fraction_free``, the scalars are the numerators of
    the user's field, and a polynomial is known only up to a factor. ``words`` are for the route.
    """

    user: Any
    ring: Any
    forth: Callable[[Any], Any]
    back: Callable[[Any], Any]
    words: str = ""
    fraction_free: bool = False

    def division(self, watch: Callable[[], None] = lambda: None) -> Division:
        r"""Return the division that suits the scalars."""
        return (FractionFreeDivision if self.fraction_free else Division)(self.ring, watch)

    def enter(self, p: Polynomial) -> Polynomial:
        r"""Return the user's polynomial ``p`` in the working ring."""
        p = checked(p)
        if self.ring is self.user:
            return p
        terms = p.monomial_coefficients()
        if self.fraction_free:
            common = self.ring.base_ring().one()
            for c in terms.values():
                common *= c.denominator() // common.gcd(c.denominator())
            terms = {m: c.numerator() * (common // c.denominator()) for m, c in terms.items()}
        return self.ring({m: self.forth(c) for m, c in terms.items()})

    def leave(self, p: Polynomial) -> Polynomial:
        r"""Return ``p`` in the user's ring; monic, if it was known only up to a factor."""
        if self.ring is self.user:
            return p
        terms = {m: self.back(c) for m, c in p.monomial_coefficients().items()}
        if self.fraction_free:
            head = self.back(p.lc())
            terms = {m: c / head for m, c in terms.items()}
        return self.user(terms)


def working_ring(ring: Any, polys: list[Polynomial], *, up_to_scalars: bool) -> WorkingRing:
    r"""
    Return the ring in which to compute with ``polys``.

    With ``up_to_scalars``, the caller needs each polynomial only up to a factor.
    """
    field, order = ring.base_ring(), ring.term_order()
    if isinstance(field, AlgebraicField_common):
        return _over_coefficient_field(ring, polys)
    if isinstance(field, NumberField) and not field.is_absolute():
        absolute = field.absolute_field("ssg_generator")
        back, forth = absolute.structure()
        words = ", over an absolute number field"
        return WorkingRing(ring, auxiliary_ring(absolute, order), forth, back, words)
    if isinstance(field, FractionField_generic | RationalFunctionField):
        numerators = field.one().numerator().parent()
        if up_to_scalars and _has_gcd(numerators):
            inner = auxiliary_ring(numerators, order, generic=True)
            return WorkingRing(ring, inner, numerators, field, ", fraction-free", True)
        return WorkingRing(ring, auxiliary_ring(field, order, generic=True), field, field)
    return WorkingRing(ring, ring, field, field)


def _over_coefficient_field(ring: Any, polys: list[Polynomial]) -> WorkingRing:
    r"""Replace ``QQbar`` or ``AA``, where a test for zero is dear, by a number field."""
    field = ring.base_ring()
    scalars = [field.one(), *(c for p in polys for c in p.coefficients())]
    subfield, images, embedding = number_field_elements_from_algebraics(scalars, minimal=True)
    return WorkingRing(
        ring,
        auxiliary_ring(subfield, ring.term_order()),
        dict(zip(scalars, images, strict=True)).__getitem__,
        lambda c: field(embedding(c)),
        ", over the number field of the coefficients",
    )


def _has_gcd(numerators: Any) -> bool:
    r"""Return whether ``numerators`` is a polynomial ring with a gcd and an exact division."""
    try:
        t = numerators.gen(0)
        common = (t**2 - 1).gcd(t**2 + t)
        return ((t + 1) // common).is_unit() and common.lc().is_unit() and common.degree() == 1
    except (
        ArithmeticError,
        AttributeError,
        IndexError,
        NotImplementedError,
        TypeError,
        ValueError,
    ):
        return False
