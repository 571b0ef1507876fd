r"""What the leading monomials of a basis tell about its ideal."""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import accumulate
from operator import and_, getitem, le, or_
from typing import Any

from sage.libs.singular.function_factory import ff
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.hilbert import hilbert_poincare_series
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ideal_libsingular import kbase_libsingular
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_ssg.binding import _kernel
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal

Exponents = tuple[int, ...]


def _support(m: Exponents) -> int:
    r"""Return a number that has a byte of 1 for each variable of a monomial."""
    return int.from_bytes(bytes(map(bool, m)))


def _is_multiple(m: Exponents, divisors: list[tuple[int, Exponents]]) -> bool:
    lacking = ~_support(m)
    return any(not support & lacking and all(map(le, divisor, m)) for support, divisor in divisors)


def minimal_among(monomials: Sequence[Exponents]) -> Iterator[bool]:
    r"""Yield for each monomial whether no earlier one divides it. A set of them is one number."""
    at_most = [*map(_at_most, zip(*monomials, strict=True))]
    for i, m in enumerate(monomials):
        yield not reduce(and_, map(getitem, at_most, m), (1 << i) - 1)


def _at_most(exponents: Exponents) -> dict[int, int]:
    r"""Return for each of the ``exponents`` the bits of those that are no greater."""
    equal = dict.fromkeys(sorted({*exponents}), 0)
    for i, e in enumerate(exponents):
        equal[e] |= 1 << i
    return dict(zip(equal, accumulate(equal.values(), or_), strict=True))


class Staircase:
    r"""
    The monomial ideal of ``ring`` with these minimal ``exponents``.

    The monomials outside it are called standard.
    """

    def __init__(self, ring: Ring, exponents: list[Exponents]) -> None:
        self.ring, self.exponents = ring, exponents

    def generators(self) -> list[Polynomial]:
        r"""Return the minimal generators."""
        return [self.ring.monomial(*e) for e in self.exponents]

    def is_unit_ideal(self) -> bool:
        r"""Return whether it holds the monomial 1."""
        return not all(map(any, self.exponents))

    def holds(self, other: "Staircase") -> bool:
        r"""Return whether it holds another monomial ideal."""
        if not (other.linear.keys() <= self.linear.keys() or self.is_unit_ideal()):
            return False
        return all(_is_multiple(m, self._supports) for m in reversed(other.exponents))

    @cached_property
    def _supports(self) -> list[tuple[int, Exponents]]:
        return [(_support(m), m) for m in self.exponents]

    def dimension(self) -> int:
        r"""Return the Krull dimension of the quotient, which is -1 if that is zero."""
        return -1 if self.is_unit_ideal() else len(self.independent_set)

    @cached_property
    def independent_set(self) -> list[int]:
        r"""A largest set of variables in which no generator lies. The ideal must be proper."""
        if self._is_bounded:
            return []
        with _kernel.Session():
            return _kernel.independent_set(self.exponents, self.ring.ngens())

    def size(self) -> Any:
        r"""Return the number of standard monomials, which may be infinite."""
        return self.multiplicity if self._is_bounded or self.is_unit_ideal() else Infinity

    @cached_property
    def multiplicity(self) -> Any:
        r"""The sum of the degrees of its components of the highest dimension."""
        if self.is_unit_ideal() or not self.exponents:
            return ZZ(not self.exponents)
        with _kernel.Session():
            return ZZ(_kernel.multiplicity(self.exponents))

    @cached_property
    def linear(self) -> dict[int, int]:
        r"""For each variable that is a generator, its place among them."""
        return {m.index(1): i for i, m in enumerate(self.exponents) if sum(m) == 1}

    def hilbert_series(self, grading: Any = None) -> Any:
        r"""Return the series, for the ring's own degrees unless a ``grading`` is given."""
        return hilbert_poincare_series(self._ideal(), grading)

    def monomials(self, degree: int | None = None, weights: Any = None) -> list[Polynomial]:
        r"""Return the standard monomials, or those of one ``degree``, in Singular's sequence."""
        ring = self.ring
        if not isinstance(ring, MPolynomialRing_libsingular):  # Singular does the combinatorics
            twin = Staircase(PolynomialRing(GF(2), ring.ngens(), "x"), self.exponents)
            return [ring.monomial(*m.exponents()[0]) for m in twin.monomials(degree, weights)]
        ideal = self._ideal()
        if degree is None or weights is None:
            found = kbase_libsingular(ideal, degree)
        else:
            found = ff.weightKB(ideal, degree, tuple(weights), attributes={ideal: {"isSB": 1}})
        return [m for m in found if m]

    @cached_property
    def _is_bounded(self) -> bool:
        r"""Whether each variable has a power among the generators."""
        return sum(m.count(0) == len(m) - 1 for m in self.exponents) == self.ring.ngens()

    def _ideal(self) -> SageIdeal:
        return MPolynomialIdeal(self.ring, self.generators() or [self.ring.zero()], coerce=False)
