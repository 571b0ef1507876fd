r"""The rational, real and complex points of an ideal of dimension zero over the rationals."""

from collections.abc import Callable, Iterator
from functools import cache, cmp_to_key, partial
from itertools import compress, groupby, islice
from typing import Any, NamedTuple

from sage.rings import abc
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from sage_ssg import lines
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import univariate
from sage_ssg.operations.factors import proper_factors
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.parametrization import parametrize
from sage_ssg.operations.points import sieve, splitting
from sage_ssg.operations.points.complex_roots import ComplexRoots
from sage_ssg.operations.points.coordinates import Coordinate, Family, compare, parts
from sage_ssg.operations.points.fractions import Fractions
from sage_ssg.operations.points.rational_roots import rational_roots
from sage_ssg.operations.points.real_roots import RealRoots
from sage_ssg.operations.points.samples import finite_sets
from sage_ssg.operations.points.signs import signs_at
from sage_ssg.operations.points.splitting import Point, Solver
from sage_ssg.operations.points.wishes import Wish
from sage_ssg.routes.presolve.line import Line
from sage_ssg.sage_types import Field, Polynomial, Univariate

_FLOATS = (abc.RealField, abc.RealDoubleField, abc.ComplexField, abc.ComplexDoubleField)
_REAL = (abc.RealField, abc.RealDoubleField, abc.RealIntervalField, abc.RealBallField)
_COMPLEX = (abc.ComplexIntervalField, abc.ComplexBallField)

# A ball is this much more accurate than the float made of it, so only the rounding counts.
_EXTRA_BITS = 24
# Below this degree, one parametrization costs less than one for each factor of a generator.
_DEGREE_WORTH_FACTORING = 48


class _Piece(NamedTuple):
    r"""Some points of an ``ideal``: the values of ``fractions`` at the roots of their ``f``."""

    ideal: Ideal
    fractions: Fractions


class _Number(NamedTuple):
    r"""The ``key`` that a coordinate sorts by, and what makes its ``value`` after the sorting."""

    key: Any
    value: Callable[[], Any]
    coordinate: Any = None


def is_target(field: Field) -> bool:
    r"""Return whether :func:`points` finds the points in ``field``."""
    return field is QQ or isinstance(
        field, (*_FLOATS, *_REAL, *_COMPLEX, abc.AlgebraicField_common)
    )


def is_real(field: Field) -> bool:
    r"""Return whether a target holds only real numbers."""
    return isinstance(field, (*_REAL, abc.AlgebraicRealField))


def points(ideal: Ideal, field: Field, wish: Wish) -> list[Point]:
    r"""Return the points in ``field``, sorted. Conditions need a real field, or the rationals."""
    if field is not QQ and not isinstance(field, _REAL):
        require_main_thread(f"solving in {field}")
    parts = finite_sets(ideal, wish.conditions) if wish.samples else [ideal]
    found = [point for part in parts for point in _fitting(part, field, wish)]
    found.sort(key=_keys)
    if wish.samples:
        found = [p for _, alike in groupby(found, _keys) for p in _different([*alike])]
    return [tuple(number.value() for number in point) for point in found[: wish.limit]]


def _keys(point: Point) -> list[Any]:
    return [number.key for number in point]


def _different(points: list[Point]) -> list[Point]:
    def differ(p: Point, q: Point) -> bool:
        return any(compare(a.coordinate, b.coordinate) for a, b in zip(p, q, strict=True))

    return [p for i, p in enumerate(points) if all(differ(p, q) for q in points[:i])]


def _fitting(ideal: Ideal, field: Field, wish: Wish) -> list[Point]:
    limit = None if wish.conditions or wish.first_fits else wish.limit

    def of_ideal(part: Ideal) -> list[Point]:
        if field is QQ and (short := sieve.rational_points(part)) is not None:
            return [(*map(_rational, point),) for point in short]
        return [
            *islice((p for piece in _pieces(part, []) for p in _points_of(piece, field)), limit)
        ]

    def of_line(part: Ideal, line: Line) -> list[Point]:
        return [*islice(_points_of(_Piece(part, Fractions.of_line(*line)), field), limit)]

    def count_zeros(g: Polynomial) -> int:
        return len(_fitting(ideal.plus([g]), RDF, Wish(first_fits=wish.first_fits)))

    solver = Solver(of_ideal, of_line, _roots if field is QQ else None, limit)
    found = splitting.points(ideal, solver)
    if wish.first_fits:
        found = [point for point in found if wish.first_fits(point[0].coordinate)]
    fits = [True] * len(found)
    for g, allowed in wish.conditions:
        if not any(fits):
            break
        if field is QQ:
            signs = [g(_keys(point)).sign() for point in found]
        else:
            coordinates = [[number.coordinate for number in point] for point in found]
            signs = signs_at(coordinates, g, partial(count_zeros, g))
        fits = [so_far and sign in allowed for so_far, sign in zip(fits, signs, strict=True)]
    return [*compress(found, fits)]


def _pieces(ideal: Ideal, avoided: list[Polynomial]) -> Iterator[_Piece]:
    r"""Yield pieces that have each point once at which none of the ``avoided`` is zero."""
    if ideal.image.leads.size() > _DEGREE_WORTH_FACTORING:
        for i, f in enumerate(ideal.gens):
            if factors := proper_factors(f, ideal):
                for j, g in enumerate(factors):
                    branch = ideal.plus([g])
                    branch.gens = [*ideal.gens[:i], g, *ideal.gens[i + 1 :]]
                    yield from _pieces(branch, avoided + factors[:j])
                return
    fractions = Fractions.of_parametrization(parametrize(ideal))
    for g in avoided:
        fractions = fractions.at_roots_of(fractions.f // fractions.where_zero(g))
    yield _Piece(ideal, fractions)


def _points_of(piece: _Piece, field: Field) -> Iterator[Point]:
    f, denominator, numerators = (
        piece.fractions.f,
        piece.fractions.denominator,
        piece.fractions.tops,
    )
    if f.degree() < 1:
        return
    if field is QQ:
        for t in rational_roots(f):
            below = denominator(t)
            yield tuple(_rational(g(t) / below) for g in numerators)
        return
    is_exact = isinstance(field, abc.AlgebraicField_common)
    isolate = RealRoots if is_real(field) else ComplexRoots
    eliminant = cache(partial(univariate.eliminant, piece.ideal))
    for factor, tops in _split_by_zeros(
        [g for g, _ in lines.factors_of(f)] if is_exact else [f], numerators
    ):
        family = Family(isolate(factor), denominator, tops, eliminant)
        convert = _exactly(factor, family, field) if is_exact else partial(_rounded, field)
        for k in range(len(family.roots)):
            yield tuple(convert(Coordinate(family, k, i)) for i in range(len(tops)))


def _rational(x: Any) -> _Number:
    return _Number(x, partial(QQ, x))


def _roots(number: _Number, power: int) -> list[_Number]:
    if not number.key.is_nth_power(power):
        return []
    root = number.key.nth_root(power)
    return [*map(_rational, {root, root if power % 2 else -root})]


def _split_by_zeros(
    factors: list[Univariate], numerators: list[Univariate]
) -> list[tuple[Univariate, list[Univariate]]]:
    r"""
    Split ``factors`` further, each with numerators that are zero or have no root in common with it.

    No ball around zero has any relative accuracy, so zeros must be found exactly.
    """
    found = [(f, numerators) for f in factors]
    for i, g in enumerate(numerators):
        pieces = []
        for factor, tops in found:
            common = factor.gcd(g)
            pieces += [(factor // common, tops), (common, [*tops[:i], 0 * g, *tops[i + 1 :]])]
        found = [piece for piece in pieces if piece[0].degree()]
    return found


def _exactly(f: Univariate, family: Family, field: Field) -> Callable[[Coordinate], _Number]:
    # Importing QQbar takes long, and whoever comes here has done it already.
    from sage_ssg.operations.points.algebraic import AlgebraicPoints

    element, key = AlgebraicPoints(f, family, field), cmp_to_key(compare)
    return lambda coordinate: _Number(key(coordinate), partial(element, coordinate), coordinate)


def _rounded(field: Field, coordinate: Coordinate) -> _Number:
    r"""The key has the field's precision, so that coordinates which are equal tie."""
    bits = field.precision()
    ball = coordinate.ball(bits + _EXTRA_BITS)
    key = [part.mid().n(bits) for part in parts(ball)]
    value = partial(field, ball.mid() if isinstance(field, _FLOATS) else ball)
    return _Number(key, value, coordinate)
