r"""The coefficients that the kernel takes, and the integer codes of those of finite fields."""

import random
from functools import lru_cache
from typing import NamedTuple

from sage.rings.abc import IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.guards import require_main_thread
from sage_ssg.sage_types import Field, Polynomial, Ring, Scalar


def has_arithmetic(field: Field) -> bool:
    r"""Return whether the kernel computes over ``field``."""
    return field is QQ or isinstance(field, FiniteField | IntegerModRing)


class Extension(NamedTuple):
    r"""
    A field that ``parameters`` elements generate over ``base``, in which the kernel computes.

    They are independent parameters, or else one algebraic integer with this ``minimal_polynomial``,
    whose coefficients ascend.
    """

    base: Field
    parameters: int
    minimal_polynomial: tuple[int, ...] | None = None


def extension_of(field: Field) -> Extension | None:
    r"""
    Return ``field`` as an extension of the rationals or a finite field, if it is given as one.

    EXAMPLES::

        sage: from sage_ssg.binding.coefficients import extension_of
        sage: extension_of(QuadraticField(2))
        Extension(base=Rational Field, parameters=1, minimal_polynomial=(-2, 0, 1))
        sage: extension_of(Frac(ZZ['a,b'])), extension_of(QuadraticField(1/2))
        (Extension(base=Rational Field, parameters=2, minimal_polynomial=None), None)
    """
    if isinstance(field, NumberField) and field is not QQ and field.is_absolute():
        coefficients = field.polynomial().monic().list()
        integral = all(c in ZZ for c in coefficients)
        return Extension(QQ, 1, tuple(map(int, coefficients))) if integral else None
    if isinstance(field, FractionField_generic | RationalFunctionField):
        numerators = field.one().numerator().parent()
        if isinstance(numerators, MPolynomialRing_base | PolynomialRing_commutative):
            base = QQ if numerators.base_ring() is ZZ else numerators.base_ring()
            if has_arithmetic(base) and numerators.ngens():
                return Extension(base, numerators.ngens())
    return None


def random_element(field: Field, source: random.Random) -> Scalar:
    r"""Return any element of a finite field, or else a short integer."""
    if not field.is_finite():
        return field(source.randint(-30, 30))
    number = source.randrange(int(field.order()))
    return field(number) if field.is_prime_field() else field.from_integer(number)


@lru_cache(maxsize=16)
def _arithmetic(p: int, modulus: tuple[int, ...], simd: str, composite: bool) -> _kernel.Field:
    return _kernel.Field(p, modulus, composite)


def prime_arithmetic(p: int) -> _kernel.Field:
    r"""Return the arithmetic modulo a prime, without making Sage's field."""
    return _arithmetic(p, (), _kernel.simd_variant(), False)


@lru_cache(maxsize=4)
def line_modulo(p: int) -> Ring:
    r"""Return the polynomials in `t` modulo a prime. Sage frees ``Zmod(p)``, but not ``GF(p)``."""
    return Zmod(p)["t"]


class Codes:
    r"""
    Translates between a finite field and codes.

    A code has the element's coefficients as its digits, each in as many 64-bit words as the
    characteristic; in `GF(2^k)` up to `k = 128`, each in one bit. For a prime field with fewer than
    ``least_size`` elements, the arithmetic is that of an extension which has so many.

    EXAMPLES::

        sage: from sage_ssg.binding.coefficients import Codes
        sage: K.<a> = GF(25)
        sage: Codes(K).encode(3*a + 2) == 3 * 2^64 + 2
        True
        sage: Codes(K).decode(3 * 2^64 + 2)
        3*a + 2
    """

    def __init__(self, field: Field, least_size: int = 0) -> None:
        self._field = field
        self._p = int(field.characteristic())
        self.is_prime = isinstance(field, IntegerModRing) or field.degree() == 1
        self._modulus = () if self.is_prime else tuple(map(int, field.modulus().list()[:-1]))
        self._composite = not field.is_field()
        if self.is_prime and self._p < least_size:
            require_main_thread("a field with parameters over a small prime field")
            degree = int(ZZ(least_size - 1).ndigits(self._p))
            self._modulus = tuple(map(int, GF(self._p)["z"].irreducible_element(degree)))[:-1]
        self._in_bits = self._p == 2 and len(self._modulus) <= 128
        self.digit_bits = 1 if self._in_bits else -(-self._p.bit_length() // 64) * 64

    def arithmetic(self) -> _kernel.Field:
        return _arithmetic(self._p, self._modulus, _kernel.simd_variant(), self._composite)

    def encode(self, element: Polynomial) -> int:
        if self.is_prime:
            return int(element)
        if self._in_bits:
            return int(element.to_integer())
        digits = element.polynomial().list()
        return sum(int(digit) << (i * self.digit_bits) for i, digit in enumerate(digits))

    def decode(self, code: int) -> Scalar:
        if self.is_prime:
            return self._field(code)
        if self._in_bits:
            return self._field.from_integer(code)
        number, mask = 0, (1 << self.digit_bits) - 1
        for i in reversed(range(len(self._modulus))):
            number = number * self._p + (code >> (i * self.digit_bits) & mask)
        return self._field.from_integer(number)
