r"""The elements of a finite field as the integers, or codes, that the kernel reads and writes."""

import os
from functools import lru_cache
from typing import Any

from sage.rings.abc import IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel

_VARIANTS = _kernel.simd_variants()


def has_arithmetic(field: Any) -> bool:
    r"""Return whether the kernel computes over ``field``."""
    return field is QQ or isinstance(field, FiniteField | IntegerModRing)


def simd_variant() -> str:
    r"""Return the inner loops to use: those that ``SAGE_SSG_SIMD`` names, or else the best."""
    name = os.environ.get("SAGE_SSG_SIMD") or _VARIANTS[0]
    if name not in _VARIANTS:
        raise ValueError(f"SAGE_SSG_SIMD is {name!r}; this processor runs {', '.join(_VARIANTS)}")
    return name


@lru_cache(maxsize=16)
def _arithmetic(p: int, modulus: tuple[int, ...], simd: str) -> _kernel.Field:
    return _kernel.Field(p, modulus, simd)


class Codes:
    r"""
    Translates between a finite field and codes.

    A code has the element's coefficients as its digits, each in as many 64-bit words as the
    characteristic; in `GF(2^k)` up to `k = 128`, each in one bit.

    EXAMPLES::

        sage: from sage_ssg.binding.coefficients import Codes
        sage: K.<a> = GF(25)
        sage: Codes(K).encode(3*a + 2) == 3 * 2^64 + 2
        True
        sage: Codes(K).decode(3 * 2^64 + 2)
        3*a + 2
    """

    def __init__(self, field: Any) -> None:
        self._field = field
        self._p = int(field.characteristic())
        self.is_prime = isinstance(field, IntegerModRing) or field.degree() == 1
        self._modulus = () if self.is_prime else tuple(map(int, field.modulus().list()[:-1]))
        self._in_bits = self._p == 2 and len(self._modulus) <= 128
        self._digit_bits = -(-self._p.bit_length() // 64) * 64

    def arithmetic(self) -> _kernel.Field:
        return _arithmetic(self._p, self._modulus, simd_variant())

    def encode(self, element: Any) -> int:
        if self.is_prime:
            return int(element)
        if self._in_bits:
            return int(element.to_integer())
        digits = element.polynomial().list()
        return sum(int(digit) << (i * self._digit_bits) for i, digit in enumerate(digits))

    def decode(self, code: int) -> Any:
        if self.is_prime:
            return self._field(code)
        if self._in_bits:
            return self._field.from_integer(code)
        number, mask = 0, (1 << self._digit_bits) - 1
        for i in reversed(range(len(self._modulus))):
            number = number * self._p + (code >> (i * self._digit_bits) & mask)
        return self._field.from_integer(number)
