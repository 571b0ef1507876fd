r"""Coordinates as elements of ``AA`` and ``QQbar``."""

from functools import cache
from typing import Any

from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from sage_ssg.operations.points.coordinates import Coordinate, Family
from sage_ssg.operations.points.real_roots import GUARD_BITS, rounded_bits
from sage_ssg.sage_types import Field, Univariate

# Sage prints the digits that the interval of a number already has, up to those of a float.
_PRINTED_BITS = 60


class AlgebraicPoints:
    r"""The coordinates in ``field`` of the ``family`` at the roots of an irreducible ``f``."""

    def __init__(self, f: Univariate, family: Family, field: Field) -> None:
        self._family, self._field, self._f = family, field, f
        self._common = field.common_polynomial(f := f.change_ring(QQ))
        self._below, *self._tops = (g % f for g in (family.denominator, *family.numerators))
        self._root = cache(self._root_and_inverse)

    def __call__(self, coordinate: Coordinate) -> Any:
        r"""Return a rational number as such, and any other as an expression in the root."""
        top, below = self._tops[coordinate.i], self._below
        ratio = top.leading_coefficient() / below.leading_coefficient()
        if top == ratio * below:
            return self._field(ratio)
        t, inverse = self._root(coordinate.k)
        number, ball = _value(top.list(), t) * inverse, coordinate.ball(_PRINTED_BITS)
        if number.parent() is QQbar and ball.imag().is_zero():
            number = number.real()
        elif ball.real().is_zero():
            number = QQbar(_refined(number.imag())) * QQbar.gen()
        # With the bits that our sorting took, Sage can compare it without a number field.
        return _refined(self._field(number), self._family.asked[coordinate.k] + 4)

    def _root_and_inverse(self, k: int) -> tuple[Any, Any]:
        roots, bits = self._family.roots, GUARD_BITS
        while True:  # until rounding cannot let the interval hold a second root
            ball = roots.ball(k, bits)
            box = ComplexIntervalField(ball.parent().precision())(ball)
            if not self._f.derivative()(ball.add_error(4 * ball.rad())).contains_zero():
                break
            bits *= 2
        is_real = roots.conjugate(k) == k
        t = (AA if is_real else QQbar).polynomial_root(self._common, box.real() if is_real else box)
        # Sage would compute a number field to see that a number near zero may be inverted.
        return t, ~_refined(_value(self._below.list(), t))


def _refined(number: Any, goal: int = _PRINTED_BITS) -> Any:
    r"""Narrow the interval that Sage keeps for a number that is not zero."""
    bits = GUARD_BITS
    while True:
        box = number.interval_fast(ComplexIntervalField(rounded_bits(bits)))
        if not box.contains_zero() and abs(box).relative_diameter() << goal < 1:
            return number
        bits *= 2


def _value(coefficients: list[Any], t: Any) -> Any:
    r"""Evaluate by Estrin's scheme. Sage keeps the expression, and recurses through its depth."""
    while len(coefficients) > 1:
        pairs = zip(coefficients[::2], [*coefficients[1::2], 0], strict=False)
        coefficients, t = [a + b * t for a, b in pairs], t * t
    return t.parent()(coefficients[0])
