r"""What the leading monomials of a basis tell about its ideal."""

from functools import cached_property
from math import prod
from typing import Any

from sage.libs.singular.function_factory import ff
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.hilbert import first_hilbert_series, hilbert_poincare_series
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ideal_libsingular import kbase_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

Exponents = tuple[int, ...]

# Singular counts standard monomials in a C int.
_MOST_COUNTED = 2**31 - 1


class Staircase:
    r"""
    The monomial ideal of ``ring`` with these minimal ``exponents``.

    The monomials outside it are called standard. The combinatorics are Sage's and Singular's own,
    and are done over `GF(2)`, so that they work for every field.
    """

    def __init__(self, ring: Any, exponents: list[Exponents]) -> None:
        self.ring, self.exponents = ring, exponents

    def generators(self) -> list[Any]:
        r"""Return the minimal generators."""
        return [self.ring.monomial(*e) for e in self.exponents]

    def is_unit_ideal(self) -> bool:
        r"""Return whether it holds the monomial 1."""
        return not all(map(any, self.exponents))

    def dimension(self) -> int:
        r"""Return the Krull dimension of the quotient, which is -1 if that is zero."""
        return self._dimension

    @cached_property
    def _dimension(self) -> int:
        if self.is_unit_ideal():
            return -1
        if self._box is not None:
            return 0
        supports = self._over_gf2({tuple(min(1, e) for e in m) for m in self.exponents})
        return int(ff.dim(supports, attributes={supports: {"isSB": 1}}))

    def size(self) -> Any:
        r"""Return the number of standard monomials, which may be infinite."""
        if self.is_unit_ideal():
            return ZZ.zero()
        if self._box is None:
            return Infinity
        ideal = self._over_gf2(self.exponents)
        if self._box <= _MOST_COUNTED:
            return ZZ(ff.vdim(ideal, attributes={ideal: {"isSB": 1}}))
        numerator = first_hilbert_series(ideal)
        return ZZ((numerator // (1 - numerator.parent().gen()) ** self.ring.ngens())(1))

    def hilbert_series(self, grading: Any = None) -> Any:
        r"""Return the series, for the ring's own degrees unless a ``grading`` is given."""
        ideal = MPolynomialIdeal(self.ring, self.generators() or [self.ring.zero()])
        return hilbert_poincare_series(ideal, grading)

    def monomials(self, degree: int | None = None, weights: Any = None) -> list[Any]:
        r"""Return the standard monomials, or those of one ``degree``, in Singular's sequence."""
        ideal = self._over_gf2(self.exponents)
        if degree is None or weights is None:
            found = kbase_libsingular(ideal, degree)
        else:
            found = ff.weightKB(ideal, degree, tuple(weights), attributes={ideal: {"isSB": 1}})
        return [self.ring.monomial(*m.exponents()[0]) for m in found if m]

    @cached_property
    def _box(self) -> int | None:
        r"""The size of the box that the powers of single variables span, if each has a power."""
        powers = {m.index(max(m)): max(m) for m in self.exponents if m.count(0) == len(m) - 1}
        return prod(powers.values()) if len(powers) == self.ring.ngens() else None

    def _over_gf2(self, exponents: Any) -> Any:
        ring = PolynomialRing(GF(2), self.ring.ngens(), "x")
        return MPolynomialIdeal(ring, [ring.monomial(*e) for e in exponents] or [ring.zero()])
