r"""Balls that isolate the roots of a squarefree polynomial over the integers."""

from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.real_roots import real_roots
from sage.rings.real_arb import RealBallField

# The bits by which arithmetic is more precise than the balls, so that its own errors do not count.
_GUARD = 64


class RealRoots:
    r"""
    The real roots of ``f``, ascending.

    Sage isolates them exactly, but is slow to narrow the intervals. Abbott's quadratic interval
    refinement does that, with Arb's values of ``f``.

    EXAMPLES::

        sage: from sage_ssg.operations.roots import RealRoots
        sage: t = polygen(ZZ)
        sage: [RBF(x) for x in RealRoots(t^3 - 2*t).balls(53)]
        [[-1.414213562373095 +/- ...], 0, [1.414213562373095 +/- ...]]
    """

    def __init__(self, f: Any) -> None:
        self._f = f
        self._lost_bits = _GUARD  # to cancellation, in the worst evaluation so far
        self._intervals = [ends for ends, _ in real_roots(f, skip_squarefree=True, wordsize=64)]

    def balls(self, bits: int) -> list[Any]:
        r"""Return a ball around each root, with a relative accuracy of at least ``bits``."""
        self._intervals = [self._narrowed(low, high, bits) for low, high in self._intervals]
        field = RealBallField(bits + _GUARD)
        return [field(low).union(field(high)) for low, high in self._intervals]

    def _narrowed(self, low: Any, high: Any, bits: int) -> tuple[Any, Any]:
        r"""
        Narrow an interval. Its ends always have values of opposite signs, unless one is the root.

        A step cuts it into `2^k` parts, and tries the one in which the secant has its zero. If the
        root is there, `k` doubles. Otherwise `k` is halved, down to plain bisection.
        """
        if low == high:
            return low, high
        if low <= 0 <= high and not self._f[0]:
            return 0 * low, 0 * low
        k = max(1, _accuracy(low, high) // 2)
        left, right = self._value(low, low, high, k), self._value(high, low, high, k)
        if left * right > 0:
            raise ArithmeticError("Sage's isolating interval holds no root")
        while left and right and (missing := bits + 2 - _accuracy(low, high)) > 0:
            k = min(k, missing + 1)
            width, parts = (high - low) >> k, ZZ.one() << k
            first = low + width * min(max((left / (left - right) * parts).round(), 1), parts - 1)
            for _ in range(2):  # the nearest cut, then its neighbour on the side of the root
                if low < first < high:
                    value = self._value(first, low, high, 3 * k)
                    if value * left > 0:
                        low, left, first = first, value, first + width
                    else:
                        high, right, first = first, value, first - width
            k = 2 * k if high - low <= width else max(1, k // 2)
        return (low if right else high), (high if left else low)

    def _value(self, x: Any, low: Any, high: Any, bits: int) -> Any:
        r"""Return ``f(x)`` as a float of the right sign, with enough ``bits`` for a secant."""
        while True:
            precision = _accuracy(low, high) + bits + self._lost_bits
            value = self._f(RealBallField(-(-precision // _GUARD) * _GUARD)(x))
            if value.accuracy() > bits // 2 + 8:
                return value.mid()
            if x.denominator().divides(self._f.leading_coefficient()) and not self._f(x):
                return value.mid() * 0
            self._lost_bits += self._lost_bits // 4


class ComplexRoots:
    r"""All the roots of ``f``, by Arb. The real ones have an imaginary part of exactly zero."""

    def __init__(self, f: Any) -> None:
        self._f, self._real = f, RealRoots(f)

    def balls(self, bits: int) -> list[Any]:
        r"""Return a ball around each root, with a relative accuracy of at least ``bits``."""
        f, real = self._f, self._real.balls(bits)
        precision = bits + _GUARD
        while True:
            field = ComplexBallField(precision)
            try:
                balls = f.roots(field, multiplicities=False) if len(real) < f.degree() else []
            except ValueError:  # this precision does not isolate them
                balls = []
            others = [z for z in balls if not z.imag().contains_zero() and z.accuracy() >= bits]
            if len(real) + len(others) == f.degree():
                return [*map(field, real), *others]
            precision *= 2


def _accuracy(low: Any, high: Any) -> int:
    r"""Return a lower bound for the leading bits that the numbers of an interval share."""
    if low * high <= 0:
        return 0
    return max(0, int((min(abs(low), abs(high)) / (high - low)).floor().nbits()) - 1)
