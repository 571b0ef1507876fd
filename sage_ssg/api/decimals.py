r"""Floats as the decimal numbers that were typed."""

from typing import Any

from sage.rings import abc
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

REAL_FLOATS = (abc.RealField, abc.RealDoubleField)
FLOATS = (*REAL_FLOATS, abc.ComplexField, abc.ComplexDoubleField)

# Sage may have added or multiplied what was typed. So a decimal that leaves so many bits unused is
# taken even if it is off by so many units of the last place.
_SPARE_BITS, _ROUNDINGS = 12, 4


def as_typed(x: Any) -> Any:
    r"""
    Return the shortest decimal that a real float stands for, as a fraction.

    EXAMPLES::

        sage: from sage_ssg.api.decimals import as_typed
        sage: as_typed(0.1), as_typed(0.1 + 0.2), as_typed(-2.5e30)
        (1/10, 3/10, -2500000000000000000000000000000)
    """
    x = RealField(53 if isinstance(x, float) else x.prec())(x)
    if x.is_NaN() or x.is_infinity():
        raise ValueError(f"the coefficients must be finite numbers, but one is {x}")
    if not x:
        return QQ.zero()
    exact, unit = x.exact_rational(), x.ulp().exact_rational()
    step = ZZ(10) ** abs(x).log10().floor()
    while True:
        decimal = (exact / step).round() * step
        is_short = step >= unit * 2**_SPARE_BITS
        if abs(decimal - exact) <= (_ROUNDINGS * unit if is_short else unit / 2):
            return QQ(decimal)
        step /= 10
