r"""Estimates of the work of arithmetic, in units of about a nanosecond, from counts alone."""

from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.integer import Integer
from sage.rings.number_field.number_field_element_base import NumberFieldElement_base
from sage.rings.polynomial.commutative_polynomial import CommutativePolynomial
from sage.rings.rational import Rational
from sage.structure.element import parent

from sage_ssg.sage_types import Scalar

# Fitted to runs over function fields. They need only be right within a small factor.
_STEP, _TERM, _PRODUCT_OF_WORDS, _GCD_OF_WORDS = 15_000, 1_000, 15, 1_000


def size(c: Scalar) -> int:
    r"""Return about how many machine words the scalar ``c`` has."""
    if isinstance(c, Integer | Rational):
        return 1 + int(c.numerator().nbits() + c.denominator().nbits()) // 64
    if isinstance(c, CommutativePolynomial):
        return int(c.number_of_terms()) * size(c.lc()) if c else 1
    if isinstance(c, NumberFieldElement_base):
        return sum(map(size, c.list()))
    if isinstance(parent(c), FractionField_generic | RationalFunctionField):
        return size(c.numerator()) + size(c.denominator())
    return 1


def of_step(terms: int, first: Any, second: Any) -> int:
    r"""Return the work of a step that multiplies so many pairs of scalars like these two."""
    return _STEP + terms * (_TERM + _PRODUCT_OF_WORDS * size(first) * size(second))


def of_gcd(first: Any, second: Any) -> int:
    r"""Return the work of a greatest common divisor."""
    words = size(first) + size(second)
    return _STEP + _GCD_OF_WORDS * words * words.bit_length()
