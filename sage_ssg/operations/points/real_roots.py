r"""Balls around the real roots of a squarefree polynomial over the integers."""

from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from sage_ssg.binding import _kernel
from sage_ssg.lines import INTEGER_LINE
from sage_ssg.sage_types import Ball, Field, Univariate

GUARD_BITS = 64
"""How much more precise arithmetic is than its result, so that its own errors do not count."""

# Making a field costs more than the arithmetic in so many needless bits.
_STEP_BITS = 256

Interval = tuple[Any, Any]


def rounded_bits(bits: int) -> int:
    r"""Round a precision up to one of a few, since Sage keeps a field for each."""
    step = max(_STEP_BITS, 1 << int(bits).bit_length() >> 3)
    return -(-int(bits) // step) * step


@lru_cache(maxsize=256)
def _balls(bits: int) -> Field:
    return RealBallField(rounded_bits(bits))


class RealRoots:
    r"""
    The real roots of ``f``, numbered in ascending order.

    Descartes' rule of signs isolates them. Abbott's quadratic interval refinement narrows the
    intervals, with Arb's values of ``f``.

    EXAMPLES::

        sage: from sage_ssg.operations.points.real_roots import RealRoots
        sage: t = polygen(ZZ)
        sage: [RBF(RealRoots(t^3 - 2*t).ball(k, 53)) for k in range(3)]
        [[-1.414213562373095 +/- ...], 0, [1.414213562373095 +/- ...]]
    """

    def __init__(self, f: Univariate) -> None:
        isolation = _Isolation(f)
        self._f, self._intervals = isolation.rest, sorted(isolation.intervals)
        self._lost_bits = GUARD_BITS  # to cancellation, in the worst evaluation so far

    def __len__(self) -> int:
        return len(self._intervals)

    def conjugate(self, k: int) -> int:
        r"""Return the number of the conjugate root."""
        return k

    def ball(self, k: int, bits: int) -> Ball:
        r"""Return a ball around root ``k``, with a relative accuracy of at least ``bits``."""
        low, high = self._intervals[k] = self._narrowed(*self._in_scale(*self._intervals[k]), bits)
        field = _balls(bits + GUARD_BITS)
        return field(low).union(field(high))

    def _in_scale(self, low: Any, high: Any) -> Interval:
        r"""Halve the range of exponents until the ends are of one size."""
        while low != high and (bits := max(high / low, low / high).floor().nbits()) > 2:
            middle = low << bits // 2 if low > 0 else high << bits // 2
            side = self._value(middle, 0, 0) * self._value(low, 0, 0)
            low, high = (middle if side >= 0 else low), (middle if side <= 0 else high)
        return low, high

    def _narrowed(self, low: Any, high: Any, bits: int) -> Interval:
        r"""
        Narrow an interval. Its ends always have values of opposite signs, unless one is the root.

        A step cuts it into `2^k` parts, and tries the one in which the secant has its zero. If the
        root is there, `k` doubles. Otherwise `k` is halved, down to plain bisection.
        """
        if low == high or (known := _accuracy(low, high)) >= bits + 2:
            return low, high
        k = max(2, known // 2)
        left, right = self._value(low, known, k), self._value(high, known, k)
        while left and right and known < bits + 2:
            k = min(k, bits + 3 - known)
            width, parts = (high - low) >> k, ZZ.one() << k
            first = low + width * min(max((left / (left - right) * parts).round(), 1), parts - 1)
            for _ in range(2):  # the nearest cut, then its neighbour on the side of the root
                if low < first < high:
                    value = self._value(first, known, 3 * k)
                    if value.sign() == left.sign():
                        low, left, first = first, value, first + width
                    else:
                        high, right, first = first, value, first - width
            k, known = 2 * k if high - low <= width else max(1, k // 2), _accuracy(low, high)
        return (low if right else high), (high if left else low)

    def _value(self, x: Any, known: int, bits: int) -> Any:
        r"""Return ``f(x)`` with its sign and ``bits`` for a secant, ``known`` bits from a root."""
        while True:
            value = self._f(_balls(known + bits + self._lost_bits)(x))
            if value.accuracy() > bits // 2 + 8:
                return value.mid()
            if _is_root(self._f, x):
                return value.mid() * 0
            self._lost_bits += self._lost_bits // 4


class _Isolation:
    r"""
    Disjoint ``intervals`` with one root of ``f`` each, and none left out.

    An interval is a root itself, which is then divided out of ``f`` to leave the ``rest``, or else
    it is open and the rest has opposite signs at its ends.
    """

    def __init__(self, f: Univariate) -> None:
        self.rest, self.intervals = f, list[Interval]()
        self._take_if_root(QQ.zero())
        # By Cauchy's bound, every other root is between this and its inverse in absolute value.
        self._least = QQ.one() >> max(c.nbits() for c in f) + 1
        for sign in (1, -1):
            changes = _changes_of_sign(self._chart(sign, 1))
            if changes == 1:
                self._add(sign * self._least, sign / self._least)
            for power in (1, -1) if changes > 1 else ():
                self._search(sign, power)

    def _chart(self, sign: int, power: int) -> list[Any]:
        r"""Return the coefficients in `s`, where `t` is ``sign`` times `s` to this ``power``."""
        return [c * sign**i for i, c in enumerate(self.rest)][::power]

    def _search(self, sign: int, power: int) -> None:
        r"""Search the unit interval of `s`. A part that stays undecided is looked at anew."""

        def ends(depth: int, index: int) -> list[Any]:
            return [sign * (QQ(i) >> depth or self._least) ** power for i in (index, index + 1)]

        waiting = [(0, 0, GUARD_BITS)]
        while waiting:
            depth, index, precision = waiting.pop()
            for end in ends(depth, index):
                self._take_if_root(end)
            exact = _bernstein(self._chart(sign, power), depth, index, precision)
            if (changes := _changes_of_sign(exact)) == 1:
                self._add(*ends(depth, index))
            for halves, has_root in _kernel.subdivide(exact, precision) if changes > 1 else ():
                part = depth + len(halves), (index << len(halves)) + int(halves, 2)
                self._add(*ends(*part)) if has_root else waiting.append((*part, 2 * precision))

    def _take_if_root(self, r: Any) -> None:
        if _is_root(f := self.rest, r):
            self.rest = f // f.parent()([-r.numerator(), r.denominator()])
            self._add(r, r)

    def _add(self, a: Any, b: Any) -> None:
        self.intervals.append((min(a, b), max(a, b)))


def _bernstein(coefficients: list[Any], depth: int, index: int, precision: int) -> list[Any]:
    r"""Return the coefficients in Bernstein's basis on a dyadic interval, with their true signs."""
    n = len(coefficients) - 1
    scaled = _shifted([c << depth * (n - i) for i, c in enumerate(coefficients)], index)
    sums = _shifted(scaled[::-1], 1)[::-1]
    binomials = accumulate(range(n), lambda c, i: c * (n - i) // (i + 1), initial=ZZ.one())
    return [(c << n + precision) // b for c, b in zip(sums, binomials, strict=True)]


def _shifted(coefficients: list[Any], a: int) -> list[Any]:
    r"""Return those of `f(t + a)`, as the digits of a value. Sage composes without FLINT."""
    if not a:
        return coefficients
    count = len(coefficients)
    size = (max(c.nbits() for c in coefficients) + count * a.bit_length()) // 8 + 1
    half = ZZ.one() << 8 * size - 1  # which is added to each digit, so that none is negative
    halves = int.from_bytes(int(half).to_bytes(size) * count)
    digits = (int(INTEGER_LINE(coefficients)(2 * half + a)) + halves).to_bytes(size * count)
    return [int.from_bytes(digits[i * size : (i + 1) * size]) - half for i in range(count)][::-1]


def _is_root(f: Univariate, r: Any) -> bool:
    may_be = r.denominator().divides(f.leading_coefficient()) and r.numerator().divides(f[0])
    return bool(may_be and not f(r))


def _changes_of_sign(numbers: list[Any]) -> int:
    return sum(a != b for a, b in pairwise(c.sign() for c in numbers if c))


def _accuracy(low: Any, high: Any) -> int:
    r"""Return a lower bound for the leading bits that the numbers of an interval share."""
    if low * high <= 0:
        return 0
    return max(0, int((min(abs(low), abs(high)) / (high - low)).floor().nbits()) - 1)
