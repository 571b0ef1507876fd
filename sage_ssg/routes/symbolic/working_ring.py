r"""The ring in which the Python route computes, and the maps between it and the user's ring."""

from dataclasses import dataclass
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField

from sage_ssg.binding.numerators import Numerators, numerators_for
from sage_ssg.guards import checked
from sage_ssg.orders import auxiliary_ring
from sage_ssg.routes import meter
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.textbook.fraction_free import FractionFreeDivision
from sage_ssg.textbook.reduction import Division


@dataclass(frozen=True)
class WorkingRing:
    r"""
    A ``ring`` with the same variables and order as the ``user``'s, and cheaper arithmetic.

    If there are ``numerators``, they are its scalars, and a polynomial is known up to a factor.
    """

    user: Ring
    ring: Ring
    numerators: Numerators | None = None

    @property
    def words(self) -> str:
        r"""What the route says of it."""
        return ", fraction-free" if self.numerators else ""

    def division(self) -> Division:
        r"""Return the division that suits the scalars."""
        return (FractionFreeDivision if self.numerators else Division)(self.ring, meter.current())

    def enter(self, p: Polynomial) -> Polynomial:
        r"""Return the user's polynomial ``p`` in the working ring."""
        if self.numerators:
            return self.ring(dict(self.numerators.cleared(p)))
        return checked(p) if self.ring is self.user else self.ring(checked(p).dict())

    def leave(self, p: Polynomial) -> Polynomial:
        r"""Return ``p`` in the user's ring; monic, if it was known only up to a factor."""
        if self.numerators:
            terms = zip(map(tuple, p.exponents()), p.coefficients(), strict=True)
            return self.numerators.monic(self.user, list(terms))
        return p if self.ring is self.user else self.user(p.dict())


def working_ring(ring: Ring, *, up_to_scalars: bool) -> WorkingRing:
    r"""
    Return the ring in which to compute with the polynomials of ``ring``.

    With ``up_to_scalars``, the caller needs each polynomial only up to a factor.
    """
    field, order = ring.base_ring(), ring.term_order()
    if not isinstance(field, FractionField_generic | RationalFunctionField):
        return WorkingRing(ring, ring)
    if up_to_scalars and _has_gcd(field.one().numerator().parent()):
        numerators = numerators_for(ring)
        return WorkingRing(ring, auxiliary_ring(numerators.ring, order, generic=True), numerators)
    return WorkingRing(ring, auxiliary_ring(field, order, generic=True))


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
