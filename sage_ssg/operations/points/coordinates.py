r"""The real and complex coordinates of points over the rationals, as precise as is asked."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

from sage.rings.complex_arb import ComplexBallField

from sage_ssg.lines import factors_of
from sage_ssg.operations.points.complex_roots import ComplexRoots
from sage_ssg.operations.points.real_roots import GUARD_BITS, RealRoots
from sage_ssg.sage_types import Ball, Univariate

# Balls settle most questions. Minimal polynomials are asked only about what these bits leave open.
BITS_BEFORE_ALGEBRA = 256


@dataclass(eq=False)
class Family:
    r"""
    The points at some ``roots`` `t`, with the coordinates ``numerators[i](t) / denominator(t)``.

    A numerator is zero, or vanishes at no root. ``eliminant(i)`` is a polynomial over the rationals
    that vanishes at coordinate ``i`` of every point.
    """

    roots: RealRoots | ComplexRoots
    denominator: Univariate
    numerators: list[Univariate]
    eliminant: Callable[[int], Any]
    lost_bits: int = GUARD_BITS  # to cancellation, in the worst evaluation so far
    asked: dict[int, int] = field(default_factory=dict)  # the most bits so far, by root
    _latest: tuple[int, int, Ball, Ball] = (-1, 0, None, None)

    def at(self, k: int, i: int, bits: int) -> Ball:
        r"""Return coordinate ``i`` from root ``k`` with so many ``bits``, which the next shares."""
        if self._latest[:2] != (k, bits):
            t = self.roots.ball(k, bits)
            self._latest = k, bits, t, self.denominator(t)
        return self.numerators[i](self._latest[2]) / self._latest[3]


class Coordinate:
    r"""Coordinate ``i`` of the point of a ``family`` at root number ``k``."""

    def __init__(self, family: Family, k: int, i: int) -> None:
        self.family, self.k, self.i = family, k, i
        self._zero_parts: set[int] = set()  # 0 for the real part, and 1 for the imaginary one
        self._ball: Ball = None

    def ball(self, bits: int) -> Ball:
        r"""Return a ball whose real and imaginary parts are each exact or have so many ``bits``."""
        wanted = bits
        self.family.asked[self.k] = max(bits, self.family.asked.get(self.k, 0))
        while self._ball is None or any(part.accuracy() < bits for part in parts(self._ball)):
            ball = self._around(wanted)
            if wanted > max(bits, BITS_BEFORE_ALGEBRA):
                self._zero_parts.update(p for p in (0, 1) if self._has_zero_part(ball, p))
            if self._zero_parts:
                kept = [0 if p in self._zero_parts else x for p, x in enumerate(parts(ball))]
                ball = ball.parent()(*kept)
            self._ball, wanted = ball, 2 * wanted
        return self._ball

    @cached_property
    def minimal_polynomial(self) -> Univariate:
        r"""The one irreducible factor of the eliminant that no ball around it excludes."""
        factors, precisions = (
            [g.monic() for g, _ in factors_of(self.family.eliminant(self.i))],
            _bits(),
        )
        while len(factors) > 1:
            ball = self._around(next(precisions))
            factors = [g for g in factors if g.numerator()(ball).contains_zero()]
        return factors[0]

    def _around(self, bits: int) -> Ball:
        r"""Return a ball with so many accurate ``bits`` beside its absolute value."""
        family = self.family
        while True:
            ball = family.at(self.k, self.i, bits + family.lost_bits)
            if ball.accuracy() >= bits:
                return ball
            family.lost_bits *= 2

    def _has_zero_part(self, ball: Ball, p: int) -> bool:
        r"""Return whether the ball shows that it equals its mirror image in an axis."""
        part = parts(ball)[p]
        if part.is_exact() or not part.contains_zero():
            return False
        f = self.minimal_polynomial
        if p == 1:
            return _coincide(f, ball, ball.conjugate())
        return f(-f.parent().gen()).monic() == f and _coincide(f, ball, -ball.conjugate())


def parts(ball: Ball) -> tuple[Ball, Ball]:
    r"""Return the real and the imaginary part."""
    return ball.real(), ball.imag()


def compare(a: Coordinate, b: Coordinate) -> int:
    r"""Return -1, 0 or 1, by the real parts and then by the imaginary ones. It is exact."""
    if a is b:
        return 0
    for p, are_equal in enumerate((_have_one_real_part, _are_equal)):
        for bits in _bits():
            x, y = a.ball(bits), b.ball(bits)
            u, v = parts(x)[p], parts(y)[p]
            if not u.overlaps(v):
                return -1 if u < v else 1
            are_conjugate = (a.family, a.family.roots.conjugate(a.k), a.i) == (b.family, b.k, b.i)
            if (u.is_exact() and v.is_exact()) or (p == 0 and are_conjugate):
                break
            if bits >= BITS_BEFORE_ALGEBRA and are_equal(a, b, x, y):
                break
    return 0


def _are_equal(a: Coordinate, b: Coordinate, x: Any, y: Any) -> bool:
    return a.minimal_polynomial == b.minimal_polynomial and _coincide(a.minimal_polynomial, x, y)


def _have_one_real_part(a: Coordinate, b: Coordinate, x: Any, y: Any) -> bool:
    r"""Twice a real part is the sum of two roots of the minimal polynomial."""
    mirrored = y if y.imag().is_zero() else y.conjugate()
    if x.overlaps(y) or x.overlaps(mirrored):
        return _are_equal(a, b, x, y if x.overlaps(y) else mirrored)
    f, g = (m.composed_op(m, operator.add) for m in (a.minimal_polynomial, b.minimal_polynomial))
    both = f * g
    return _coincide(both // both.gcd(both.derivative()), 2 * x.real(), 2 * y.real())


def _coincide(f: Univariate, x: Any, y: Any) -> bool:
    r"""Return whether two balls, each around a root of ``f``, lie where ``f`` is one to one."""
    balls = ComplexBallField(max(x.parent().precision(), y.parent().precision()))
    return not f.numerator().derivative()(balls(x).union(balls(y))).contains_zero()


def _bits() -> Iterator[int]:
    return (GUARD_BITS << i for i in count())
