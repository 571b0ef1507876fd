r"""
Balls that isolate the roots of a squarefree polynomial over the integers.

Each ball holds exactly one root, and has a relative accuracy of at least the given bits.
"""

from itertools import pairwise
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.real_arb import RealBallField
from sage.rings.real_mpfr import RealField

# The bits by which arithmetic is more precise than the balls, so that its own errors do not count.
_GUARD = 64


def real_roots(f: Any, bits: int) -> list[Any]:
    r"""
    Return the real roots, ascending.

    PARI counts them exactly. So if ``f`` changes its sign in as many disjoint balls, then each ball
    holds one root.
    """
    while True:
        floats, field = RealField(bits + _GUARD), RealBallField(bits + _GUARD)
        centres = [field(floats(x)) for x in f.__pari__().polrootsreal(precision=bits + _GUARD)]
        balls = [x.add_error(abs(x) >> (bits + 2)) for x in centres]
        if all(a < b for a, b in pairwise(balls)) and all(_holds_a_root(f, x) for x in balls):
            return balls
        bits *= 2


def complex_roots(f: Any, bits: int) -> list[Any]:
    r"""Return all the roots, by Arb. The real ones have an imaginary part of exactly zero."""
    real = real_roots(f, bits)
    while True:
        field = ComplexBallField(bits + _GUARD)
        try:
            balls = f.roots(field, multiplicities=False) if len(real) < f.degree() else []
        except ValueError:  # this precision does not isolate them
            balls = []
        others = [z for z in balls if not z.imag().contains_zero() and z.accuracy() >= bits]
        if len(real) + len(others) == f.degree():
            return [*map(field, real), *others]
        bits *= 2


def _holds_a_root(f: Any, ball: Any) -> bool:
    ends, precision = ball.endpoints(), ball.parent().precision()
    while True:  # with enough precision the values are exact
        field = RealBallField(precision := 2 * precision)
        value = f(field(ends[0])) * f(field(ends[1]))
        if value.is_zero() or not value.contains_zero():
            return bool(value <= 0)
