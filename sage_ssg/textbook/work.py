r"""Estimates of the work of arithmetic, in units of about a nanosecond, from counts alone."""

from collections.abc import Iterable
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
_STEP, _TERM, _PRODUCT_OF_WORDS, _GCD_OF_A_WORD = 15_000, 1_000, 15, 400
_PRODUCT_OF_RESIDUES, _PRODUCT_OF_FRACTIONS = 5, 80  # as coefficients of polynomials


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


def of_products(factor: Scalar, others: Iterable[Scalar]) -> int:
    r"""Return the work of multiplying some scalars by one ``factor``."""
    own = size(factor) * (
        _PRODUCT_OF_RESIDUES if factor.parent().characteristic() else _PRODUCT_OF_FRACTIONS
    )
    return 2 * _STEP + sum(2 * _TERM + own * size(c) for c in others)


def of_gcd(first: Any, second: Any) -> int:
    r"""Return the work of a greatest common divisor."""
    return 2 * _TERM + _GCD_OF_A_WORD * (size(first) + size(second))
