r"""The rational, real and complex points of an ideal of dimension zero over the rationals."""

from itertools import combinations
from typing import Any

from sage.libs.pari import pari
from sage.rings import abc
from sage.rings.rational_field import QQ

from sage_ssg.operations import roots
from sage_ssg.operations.parametrization import over_the_integers
from sage_ssg.records import Parametrization

Point = tuple[Any, ...]

_REAL_FLOATS = (abc.RealField, abc.RealDoubleField)
_COMPLEX_FLOATS = (abc.ComplexField, abc.ComplexDoubleField)
_REAL = (*_REAL_FLOATS, abc.RealIntervalField, abc.RealBallField)
_COMPLEX = (*_COMPLEX_FLOATS, abc.ComplexIntervalField, abc.ComplexBallField)

# A ball is this much more accurate than the float made of it, so only the rounding counts.
_EXTRA_BITS = 16
# Algebraic numbers refine their own intervals, and need only a start.
_STARTING_BITS = 64


def is_target(field: Any) -> bool:
    r"""Return whether :func:`points` finds the points in ``field``."""
    return field is QQ or isinstance(field, (*_REAL, *_COMPLEX, abc.AlgebraicField_common))


def points(found: Parametrization, field: Any) -> list[Point]:
    r"""Return the points in ``field``, sorted by their coordinates."""
    f, denominator, numerators = over_the_integers(found)
    if not f.degree():
        return []
    if field is QQ:
        values = map(QQ, pari.nfroots(None, f))
        return sorted(tuple(g(t) / denominator(t) for g in numerators) for t in values)
    if isinstance(field, abc.AlgebraicField_common):
        exact = [p for g, _ in f.factor() for p in _algebraic(g, denominator, numerators, field)]
        return sorted(
            exact, key=lambda point: _key(x.interval_fast(_boxes()).center() for x in point)
        )
    isolate = roots.RealRoots if isinstance(field, _REAL) else roots.ComplexRoots
    bits = field.precision() + _EXTRA_BITS
    balls = [
        point
        for factor, tops in _split_by_zeros(f, numerators)
        for point in _enclosed(isolate(factor), denominator, tops, bits)
    ]
    balls.sort(key=lambda point: _key(map(_centre, point)))
    is_float = isinstance(field, (*_REAL_FLOATS, *_COMPLEX_FLOATS))
    return [tuple(field(_centre(x) if is_float else x) for x in point) for point in balls]


def _split_by_zeros(f: Any, numerators: list[Any]) -> list[tuple[Any, list[Any]]]:
    r"""
    Return factors of ``f``, each with numerators that are zero or have no root in common with it.

    No ball around zero has any relative accuracy, so zeros must be found exactly.
    """
    parts = [(f, numerators)]
    for i, g in enumerate(numerators):
        pieces = []
        for factor, tops in parts:
            common = factor.gcd(g)
            pieces += [(factor // common, tops), (common, [*tops[:i], 0 * g, *tops[i + 1 :]])]
        parts = [piece for piece in pieces if piece[0].degree()]
    return parts


def _enclosed(values: Any, denominator: Any, numerators: list[Any], bits: int) -> list[Point]:
    r"""Return balls of so many accurate ``bits`` around the points at these ``values`` of `t`."""
    precision = 2 * bits
    while True:
        found = []
        for t in values.balls(precision):
            below = denominator(t)
            point = tuple(g(t) / below if g else t.parent().zero() for g in numerators)
            if any(x.accuracy() < bits for x in point):
                break
            found.append(point)
        else:
            return found
        precision *= 2


def _centre(ball: Any) -> Any:
    r"""Return the midpoint, without a real or imaginary part that is mere noise."""
    if isinstance(ball.parent(), abc.ComplexBallField):
        real, imaginary = (0 if x.contains_zero() else x for x in (ball.real(), ball.imag()))
        ball = ball.parent()(real, imaginary)
    return ball.mid()


def _key(numbers: Any) -> list[Any]:
    r"""Round to fewer bits than a coordinate has, so that equal ones tie."""
    return [(z.real(), z.imag()) for z in map(_boxes().middle_field().to_prec(40), numbers)]


def _boxes() -> Any:
    from sage.rings.complex_interval_field import ComplexIntervalField

    return ComplexIntervalField(_STARTING_BITS)


def _algebraic(f: Any, denominator: Any, numerators: list[Any], field: Any) -> list[Point]:
    r"""Return the points at the roots of an irreducible ``f``, with plain rational coordinates."""
    f = f.change_ring(QQ)
    below, *tops = (g.change_ring(QQ) % f for g in (denominator, *numerators))
    ratios = [g.leading_coefficient() / below.leading_coefficient() for g in tops]
    ratios = [r if g == r * below else None for g, r in zip(tops, ratios, strict=True)]
    is_real, common, found = (
        isinstance(field, abc.AlgebraicRealField),
        field.common_polynomial(f),
        [],
    )
    for ball in _isolating(f.numerator(), is_real):
        t = field.polynomial_root(common, _interval(ball))
        inverse = ~_value(below.list(), t)
        pairs = zip(tops, ratios, strict=True)
        found.append(
            tuple(_value(g.list(), t) * inverse if r is None else field(r) for g, r in pairs)
        )
    return found


def _isolating(f: Any, is_real: bool) -> list[Any]:
    r"""Return balls that lie well apart, so that rounding cannot let one hold two roots."""
    values, bits = (roots.RealRoots if is_real else roots.ComplexRoots)(f), _STARTING_BITS
    while True:
        balls = values.balls(bits)
        wider = [z.add_error(z.rad() * 4) for z in balls]
        if not any(a.overlaps(b) for a, b in combinations(wider, 2)):
            return balls
        bits *= 2


def _interval(ball: Any) -> Any:
    boxes = _boxes().to_prec(ball.parent().precision())
    return boxes(ball).real() if ball.imag().is_zero() else boxes(ball)


def _value(coefficients: list[Any], t: Any) -> Any:
    r"""Evaluate by Estrin's scheme. Sage keeps the expression, and recurses through its depth."""
    while len(coefficients) > 1:
        pairs = zip(coefficients[::2], [*coefficients[1::2], 0], strict=False)
        coefficients, t = [a + b * t for a, b in pairs], t * t
    return t.parent()(coefficients[0])
