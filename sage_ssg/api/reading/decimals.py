r"""Floats as the decimals and fractions that were typed."""

from typing import Any

from sage.rings import abc
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField
from sage.structure.element import parent

REAL_FLOATS = (abc.RealField, abc.RealDoubleField)
FLOATS = (*REAL_FLOATS, abc.ComplexField, abc.ComplexDoubleField)
# Sage may have added, multiplied or divided what was typed. So a number that leaves so many bits
# unused is taken even if it is off by so many units of the last place.
_SPARE_BITS, _ROUNDINGS = 12, 4
# A fraction must also leave a third of the bits unused, or it could stand for a long decimal.
_SHARE_OF_A_FRACTION = 2 / 3


class Decimals:
    r"""
    Reads floats. It notes the most ``bits`` of any, and whether one looked ``rounded``.

    EXAMPLES::

        sage: from sage_ssg.api.reading.decimals import Decimals
        sage: decimals = Decimals()
        sage: [*map(decimals.real, [0.1, 0.1 + 0.2, 1/0.3, -2.5e20])], decimals.rounded
        ([1/10, 3/10, 10/3, -250000000000000000000], False)
        sage: decimals.real(sqrt(2.0)), decimals.rounded
        (14142135623730951/10000000000000000, True)
    """

    bits, rounded = 0, False

    def parts(self, x: Any) -> list[Any]:
        r"""Return the real and the imaginary part of a float, as fractions."""
        if isinstance(parent(x), REAL_FLOATS):
            return [self.real(x), QQ.zero()]
        return [self.real(x.real()), self.real(x.imag())]

    def real(self, x: Any) -> Any:
        r"""Return the short number that a real float stands for, or else its shortest decimal."""
        x = RealField(53 if isinstance(x, float) else x.prec())(x)
        self.bits = max(self.bits, x.prec())
        if x.is_NaN() or x.is_infinity():
            raise ValueError(f"the coefficients must be finite numbers, but one is {x}")
        if not x:
            return QQ.zero()
        exact, unit = x.exact_rational(), x.ulp().exact_rational()
        if (short := _short(exact, _ROUNDINGS * unit, x.prec())) is not None:
            return short
        self.rounded = True
        return _decimal(exact, unit / 2)[1]


def _short(x: Any, error: Any, bits: int) -> Any:
    r"""Return the number near ``x`` that takes the fewest bits to write, if those are few."""
    room, found = bits - _SPARE_BITS, [_decimal(x, error)]
    if found[0][0] > _SPARE_BITS:  # no fraction comes so near to a shorter decimal
        cost, divisor = _decimal(1 / x, error / x**2)
        scales = {QQ.one(), _leading_power(x)}
        fractions = [(cost, 1 / divisor), *(_fraction(x, error, scale) for scale in scales)]
        found += [pair for pair in fractions if pair[0] <= _SHARE_OF_A_FRACTION * bits]
    cost, number = min(found)
    return number if cost <= room else None


def _decimal(x: Any, error: Any) -> tuple[int, Any]:
    r"""Return the bits of the digits of the shortest decimal near ``x``, and that decimal."""
    step = _leading_power(x)
    while abs((digits := (x / step).round()) * step - x) > error:
        step /= 10
    return digits.nbits(), digits * step


def _fraction(x: Any, error: Any, scale: Any) -> tuple[int, Any]:
    r"""The same for the simplest fraction, times a ``scale``."""
    intervals = RealIntervalField(64 + (abs(x) / error).ceil().nbits())
    found = intervals((x - error) / scale, (x + error) / scale).simplest_rational()
    return found.numerator().nbits() + found.denominator().nbits(), found * scale


def _leading_power(x: Any) -> Any:
    return QQ(10) ** ZZ(abs(x).n().log10().floor())
