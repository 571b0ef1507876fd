r"""Balls around all the roots of a squarefree polynomial over the integers."""

import cmath
from collections.abc import Sequence
from itertools import combinations, pairwise
from math import log2, nan, tau
from typing import Any

from sage.rings.complex_arb import ComplexBallField

from sage_ssg.operations.points.real_roots import GUARD_BITS, rounded_bits
from sage_ssg.sage_types import Ball, Univariate

# Two floats that agree in more bits say too little about the difference of what they stand for.
_FLOAT_NOISE = 2.0**-30
# Beyond this a float could overflow in a square or a sum.
_FLOAT_RANGE = 2.0**400
# Aberth's iteration gets so many sweeps more than the degree, and a few after each of PARI's tries.
_SWEEPS, _LATER_SWEEPS = 150, 8


class ComplexRoots:
    r"""
    The roots of ``f``, by their numbers. A real one has an imaginary part of exactly zero.

    A root lies within `n |f(z) / f'(z)|` of any `z`, for the degree `n`. So `n` such discs that do
    not meet hold one root each, wherever their centres came from.

    EXAMPLES::

        sage: from sage_ssg.operations.points.complex_roots import ComplexRoots
        sage: roots = ComplexRoots(ZZ['t']([-1, 0, 0, 1]))
        sage: [CC(roots.ball(k, 60)) for k in range(len(roots))]
        [1.00000000000000, -0.500000000000000 + 0.866025403784439*I,
         -0.500000000000000 - 0.866025403784439*I]
    """

    def __init__(self, f: Univariate) -> None:
        self._f, self._derivative = f, f.derivative()
        # In a box this much wider than its disc, Newton's method converges from the centre.
        self._margin = 8 * int(f.degree())
        search, demand = _Aberth(f), 4 * self._margin * int(f.degree())
        while True:
            discs = [self._step(z)[0] for z in search.approximations(demand)]
            if not any(a.overlaps(b) for a, b in combinations(map(self._box, discs), 2)):
                break
            demand *= demand
        # The conjugate of a root whose disc meets the real axis lies in its box, so it is real.
        real = [z.parent()(z.real()) for z in discs if z.imag().contains_zero()]
        upper = [z for z in discs if z.imag() > 0]
        self._real_count, self._balls = len(real), real + upper
        self._boxes = [self._box(z) for z in self._balls]

    def __len__(self) -> int:
        return int(self._f.degree())

    def conjugate(self, k: int) -> int:
        r"""Return the number of the conjugate root."""
        pairs = len(self._balls) - self._real_count
        return k if k < self._real_count else k + pairs if k < len(self._balls) else k - pairs

    def ball(self, k: int, bits: int) -> Ball:
        r"""Return a ball that holds root ``k`` and no other, with so many accurate ``bits``."""
        if k >= len(self._balls):
            return self.ball(self.conjugate(k), bits).conjugate()
        ball = self._balls[k]
        z, precision = ball.squash(), ball.parent().precision()
        while ball.accuracy() < bits:
            disc, z, is_noise = self._step(ComplexBallField(precision)(z).squash())
            if k < self._real_count:
                disc = disc.parent()(disc.real())
            if disc.accuracy() > ball.accuracy() and self._boxes[k].contains_exact(disc):
                ball = self._balls[k] = disc
            if is_noise or precision < bits + GUARD_BITS:
                precision = rounded_bits(min(2 * precision, precision + bits))
        return ComplexBallField(max(ball.parent().precision(), rounded_bits(bits)))(ball)

    def _step(self, z: Any) -> tuple[Any, Any, bool]:
        r"""Return the disc around ``z``, Newton's next point, and whether that is mere noise."""
        step = self._f(z) / self._derivative(z)
        disc, is_noise = z.add_error(step.above_abs() * len(self)), step.accuracy() < 4
        return disc, z if is_noise else (z - step).squash(), is_noise

    def _box(self, disc: Ball) -> Ball:
        return disc.add_error(disc.rad() * self._margin)


class _Aberth:
    r"""
    Aberth's iteration for all the roots, each in the precision that it needs.

    Arb's own search gives up on roots of many sizes, and PARI's can take minutes on them. But this
    iteration is slow to enter a tight cluster, so PARI takes over then. Nothing here needs to be
    right: the caller certifies the outcome.
    """

    def __init__(self, f: Univariate) -> None:
        self._f, self._derivative = f, f.derivative()
        self._set(_starting_points(f))

    def approximations(self, demand: int) -> list[Any]:
        r"""Return points whose Newton steps are ``demand`` times shorter than their distances."""
        sweeps, bits = _SWEEPS + len(self._points), GUARD_BITS
        while True:
            waiting: Sequence[int] = range(len(self._points))
            for _ in range(sweeps):
                if not (waiting := [k for k in waiting if not self._improve(k, demand)]):
                    return self._points
            sweeps, bits = _LATER_SWEEPS, 4 * bits
            self._set([*map(ComplexBallField(bits), self._f.__pari__().polroots(precision=bits))])

    def _set(self, points: list[Any]) -> None:
        self._points = [z.squash() for z in points]
        self._floats = [*map(_as_float, points)]

    def _improve(self, k: int, demand: int) -> bool:
        z = self._points[k]
        value, slope = self._f(z), self._derivative(z)
        pull, crowding = self._pull(k)
        if (value / slope).above_abs() * crowding * demand < 1:
            return True
        step = value / (slope - value * pull)
        if step.accuracy() > 4 and (moved := (z - step).squash()) != z:
            self._points[k], self._floats[k] = moved, _as_float(moved)
        else:  # a nudge also parts two points that have met
            field = ComplexBallField(2 * z.parent().precision())
            nudge = field(k + 1, 1) >> z.parent().precision()
            self._points[k] = (field(z) * (1 + nudge)).squash()
        return False

    def _pull(self, k: int) -> tuple[Any, Any]:
        r"""Return the sum of `1 / (z_k - z_j)`, and that of the terms' absolute values."""
        z, own = self._points[k], self._floats[k]
        gaps, noise = [own - w for w in self._floats], abs(own) * _FLOAT_NOISE
        far = [1 / gap for gap in gaps if abs(gap) > noise]
        total, near = sum(far, 0j), []
        if len(far) + 1 < len(gaps):
            near = [
                ~z.parent()(z - self._points[j])
                for j, gap in enumerate(gaps)
                if j != k and not abs(gap) > noise
            ]
        field = z.parent()
        crowding = sum((w.above_abs() for w in near), field.base()(float(sum(map(abs, far)))))
        return sum(near, field(total.real, total.imag)), crowding


def _as_float(z: Any) -> complex:
    r"""Return ``z`` as Python's number, or not a number if it is out of range."""
    number = complex(float(z.real()), float(z.imag()))
    return number if 1 / _FLOAT_RANGE < abs(number.real) + abs(number.imag) < _FLOAT_RANGE else nan


def _starting_points(f: Univariate) -> list[Any]:
    r"""Return points on circles, whose radii are the slopes of the Newton polygon of ``f``."""
    field = ComplexBallField(2 * GUARD_BITS)
    hull: list[tuple[int, float]] = []

    def slope(a: tuple[int, float], b: tuple[int, float]) -> float:
        return (b[1] - a[1]) / (b[0] - a[0])

    for corner in ((i, log2(abs(int(c)))) for i, c in enumerate(f) if c):
        while len(hull) > 1 and slope(hull[-2], hull[-1]) <= slope(hull[-1], corner):
            hull.pop()
        hull.append(corner)
    points = [field.zero()] * hull[0][0]
    for a, b in pairwise(hull):
        exponent, fraction = divmod(-slope(a, b), 1)
        for j in range(count := b[0] - a[0]):
            # The angles avoid every symmetry, which the iteration would keep.
            z = cmath.rect(2**fraction, tau * j / count + a[0] + 0.7 / count)
            points.append(field(z.real, z.imag) << int(exponent))
    return points
