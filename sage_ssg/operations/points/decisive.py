r"""The few equations that settle whether points solve a system. See docs/solving.md."""

import random
from collections.abc import Sequence

from sage_ssg import lines
from sage_ssg.operations.points.fractions import Fractions
from sage_ssg.operations.univariate import Shape
from sage_ssg.orders import total_degree
from sage_ssg.sage_types import Polynomial, Univariate

# A gradient modulo a prime costs, for each variable, what an exact value of so many bits does.
_BITS_OF_A_SLOPE = 128


def may_pay(points: Fractions, gens: list[Polynomial]) -> bool:
    r"""Return whether the spared checks would cost more than the gradients."""
    count, bits = len(points.tops), max(c.nbits() for c in points.f)
    share = min(1, points.f.degree() / 32)  # short polynomials cost only their calls
    return bool((len(gens) - count) * bits * share > _BITS_OF_A_SLOPE * count**2)


def equations(points: Fractions, image: Shape, gens: list[Polynomial]) -> list[Polynomial] | None:
    r"""Return some ``gens`` with the full rank at each point, if the points have this ``image``."""
    f, values = image.minimal_polynomial, [*image.variables][: len(points.tops)]
    own, below, *tops = map(f.parent(), (points.f, points.denominator, *points.tops))
    if not (values and own.degree() == points.f.degree() and own == own.lc() * f):
        return None
    if lines.gcd(f, below * f.derivative() % f).degree() or any(
        (below * x - top) % f for x, top in zip(values, tops, strict=True)
    ):
        return None
    span, chosen = _Span(f), []
    for g in sorted(gens, key=lambda g: (total_degree(g), g.number_of_terms())):
        slopes = (g * g.denominator()).gradient()
        if span.grows([lines.evaluate(slope.dict(), values, f) for slope in slopes]):
            chosen.append(g)
        if len(span.pivots) == len(values):
            return chosen
    return None


class _Span:
    r"""
    Rows modulo ``f``, which have at least the rank ``len(pivots)`` at each of its roots.

    A pivot is a random linear form, and a row on which it is 1 and all earlier forms are 0. A row
    that is new at only some of the roots waits for others that complete it.
    """

    def __init__(self, f: Univariate) -> None:
        self._f, self._random = f, random.Random(0)
        self._waiting: list[Univariate] = []
        self.pivots: list[tuple[list[int], list[Univariate]]] = []

    def grows(self, row: list[Univariate]) -> bool:
        r"""Add a row, and return whether it is of use."""
        for form, pivot in self.pivots:
            row = self._plus(row, -_value(form, row), pivot)
        if not any(row):
            return False
        scale, *form = (self._random.getrandbits(30) for _ in range(len(row) + 1))
        row = self._waiting = self._plus(row, scale, self._waiting) if self._waiting else row
        common, inverse, _ = _value(form, row).xgcd(self._f)
        if common.is_one():
            self.pivots.append((form, [x * inverse % self._f for x in row]))
            self._waiting = []
        return True

    def _plus(
        self, row: list[Univariate], c: Univariate, other: list[Univariate]
    ) -> list[Univariate]:
        return [(x + c * y) % self._f for x, y in zip(row, other, strict=True)]


def _value(form: Sequence[int], row: list[Univariate]) -> Univariate:
    return sum(c * x for c, x in zip(form, row, strict=True))
