r"""The exact signs of a polynomial at real algebraic points."""

from collections.abc import Callable, Sequence
from functools import cache
from math import prod

from sage.rings.real_arb import RealBallField

from sage_ssg.operations.points.coordinates import BITS_BEFORE_ALGEBRA, Coordinate
from sage_ssg.operations.points.real_roots import GUARD_BITS
from sage_ssg.sage_types import Ball, Polynomial


def signs_at(
    points: Sequence[Sequence[Coordinate]], g: Polynomial, count_zeros: Callable[[], int]
) -> list[int]:
    r"""
    Return the sign of ``g`` at each point. If it must, it asks at how many of them ``g`` vanishes.

    Balls exclude zero at all others in the end. So when that many are left, those are the zeros.
    """
    signs, bits, count_zeros = [0] * len(points), GUARD_BITS, cache(count_zeros)
    while True:
        values = {k: _value(g, point, bits) for k, point in enumerate(points) if not signs[k]}
        for k, value in values.items():
            signs[k] = (value > 0) - (value < 0)
        if all(signs[k] or value.is_zero() for k, value in values.items()):
            return signs
        if bits >= BITS_BEFORE_ALGEBRA and signs.count(0) == count_zeros():
            return signs
        bits *= 2


def _value(g: Polynomial, point: Sequence[Coordinate], bits: int) -> Ball:
    balls = RealBallField(bits + GUARD_BITS)
    x = {v: balls(point[v].ball(bits)) for v, e in enumerate(g.degrees()) if e > 0}
    terms = (
        prod((x[v] ** e for v, e in m.sparse_iter()), start=balls(c)) for m, c in g.dict().items()
    )
    return sum(terms, balls.zero())
