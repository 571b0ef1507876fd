r"""Systems that fall apart by their variables, or that substitutions leave with only one."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import compress, product
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal, degrevlex_ring
from sage_ssg.operations.substitution import evaluate
from sage_ssg.routes.basis import Basis

Point = tuple[Any, ...]

# A basis with more terms for each element is too dense to fall apart, and dear to look through.
_TERMS_OF_A_SHORT_ELEMENT = 32
# Substitutions may raise the degree so far, or to that of a generator, before a basis is the safer
# way. Over the rationals the numbers grow with it.
_HIGHEST_DEGREE, _HIGHEST_RATIONAL_DEGREE = 2**18, 2**10


class Line(NamedTuple):
    r"""The points at which the ``variables``, polynomials in `t`, have a root `t` of ``f``."""

    f: Any
    variables: list[Any]


Solver = Callable[[Ideal, Line | None], list[Point]]
"""Gives the points of an ideal of dimension zero, and is told its line if it has one."""


class _Unbounded(Exception):
    r"""Some part has infinitely many points."""


def points(ideal: Ideal, solver: Solver) -> list[Point]:
    r"""Return the points, with the parts left to ``solver``, or raise Sage's error."""
    try:
        return _points(ideal, solver)
    except _Unbounded:
        univariate.check_dimension(ideal.image.leads)
        return []  # another part has no point at all


def _points(ideal: Ideal, solver: Solver) -> list[Point]:
    if any(f.is_constant() for f in ideal.gens) or (ideal.known and ideal.is_unit_ideal()):
        return []
    supports = _supports(ideal.gens)
    if len(groups := _groups(supports, ideal.ring.ngens())) > 1:
        return _by_groups(ideal, ideal.gens, supports, groups, solver)
    if (line := _line(ideal, supports)) is not None:
        return solver(ideal, line)
    if (dimension := ideal.image.leads.dimension()) != 0:
        if dimension > 0:
            raise _Unbounded
        return []
    # A coordinate that the basis knows no longer ties the others together.
    if (basis := ideal.known) is not None and _may_fall_apart(basis):
        supports = _supports(elements := basis.polynomials(ideal.settings))
        if len(groups := _groups(supports, ideal.ring.ngens())) > 1:
            return _by_groups(ideal, elements, supports, groups, solver)
    return solver(ideal, None)


def _may_fall_apart(basis: Basis) -> bool:
    return basis.degree() > 1 and basis.terms <= _TERMS_OF_A_SHORT_ELEMENT * len(basis)


def _supports(polynomials: list[Any]) -> list[list[int]]:
    return [[*compress(range(f.parent().ngens()), f.degrees())] for f in polynomials]


def _groups(supports: list[list[int]], count: int) -> list[list[int]]:
    r"""Return the classes of the variables that are linked by occurring together."""
    groups = {v: [v] for v in range(count)}
    for first, *others in supports:
        for v in others:
            small, large = sorted((groups[first], groups[v]), key=len)
            if small is not large:
                large += small
                groups.update(dict.fromkeys(small, large))
    return [sorted(group) for v, group in groups.items() if group[0] == v]


def _by_groups(
    ideal: Ideal,
    gens: list[Any],
    supports: list[list[int]],
    groups: list[list[int]],
    solver: Solver,
) -> list[Point]:
    by_variable = defaultdict(list)
    for f, support in zip(gens, supports, strict=True):
        by_variable[support[0]].append(f)
    count, factors = ideal.ring.ngens(), []
    for group in groups:
        ring = degrevlex_ring(ideal.ring.base_ring(), len(group))
        positions: list[int | None] = [None] * count
        for new, old in enumerate(group):
            positions[old] = new
        own = moved([f for v in group for f in by_variable[v]], ring, positions)
        factors.append(_points(Ideal(ring, own, ideal.settings), solver))
    variables = [v for group in groups for v in group]
    order = sorted(range(count), key=variables.__getitem__)
    joined = ([x for part in choice for x in part] for choice in product(*factors))
    return [tuple(point[i] for i in order) for point in joined]


def _line(ideal: Ideal, supports: list[list[int]]) -> Line | None:
    r"""Return the line of the ideal, if substitutions give every variable in terms of one."""
    count, gens = ideal.ring.ngens(), ideal.gens
    if not gens:
        raise _Unbounded
    linear = [f for f in gens if f.degree(std_grading=True) == 1]
    if 1 < len(linear) < len(gens) and len(linear) >= count - 1:
        echelon = Ideal(ideal.ring, linear, ideal.settings).some_basis().polynomials(ideal.settings)
        gens = echelon + [f for f in gens if f.degree(std_grading=True) > 1]
        if gens[0].is_constant():
            return None
        supports = _supports(gens)
    starts = {v for support in supports if len(support) <= 2 for v in support}
    if not starts:
        return None
    solved = [
        [v for v in support if _is_solved_by(f, v)]
        for f, support in zip(gens, supports, strict=True)
    ]
    if len(unsolved := set(range(count)).difference(*solved)) > 1:
        return None
    for start in sorted(starts & unsolved if unsolved else starts, reverse=True):
        steps = _steps(start, supports, solved)
        if sum(v is not None for _, v in steps) == count - 1:
            return _substituted(ideal.ring, start, ((gens[i], v) for i, v in steps))
    return None


def _is_solved_by(f: Any, v: int) -> bool:
    r"""Return whether ``f`` is a constant times the variable, plus terms without it."""
    x = f.parent().gen(v)
    return bool(f.degree(x) == 1 and f.coefficient({x: 1}).is_constant())


def _steps(
    start: int, supports: list[list[int]], solved: list[list[int]]
) -> list[tuple[int, int | None]]:
    r"""Return generators in turn, each with the variable that it gives, or ``None`` for a test."""
    users, missing = defaultdict(list), [set(support) for support in supports]
    for i, support in enumerate(supports):
        for v in support:
            users[v].append(i)
    steps: list[tuple[int, int | None]] = []
    known, used, reached = [start], set(), {start}
    for v in known:
        for i in users[v]:
            missing[i].discard(v)
        for i in sorted(users[v], key=lambda i: len(missing[i])):
            new = missing[i] - reached
            if i in used or len(new) > 1 or not new <= set(solved[i]):
                continue
            used.add(i)
            steps.append((i, min(new, default=None)))
            known += new
            reached |= new
    return steps


def _substituted(ring: Any, start: int, steps: Iterable[tuple[Any, int | None]]) -> Line | None:
    line = PolynomialRing(field := ring.base_ring(), "t")
    limit = _HIGHEST_DEGREE if field.is_finite() else _HIGHEST_RATIONAL_DEGREE
    f, values = line.zero(), [line.zero()] * ring.ngens()
    values[start] = line.gen()
    for g, v in steps:
        terms, degrees = g.dict(), [max(0, value.degree()) for value in values]
        top = max(sum(degrees[i] * e for i, e in m.sparse_iter()) for m in terms)
        if (f.degree() if f else top) > max(
            limit, min(g.degree(std_grading=True), _HIGHEST_DEGREE)
        ):
            return None
        value = evaluate(terms, values, f or None)
        if v is None:
            f = univariate.gcd(f, value)
        else:
            values[v] = -value / g.monomial_coefficient(ring.gen(v))
    if not f:
        raise _Unbounded
    if not field.is_finite():  # in a finite field, finding the roots takes each once anyway
        f = univariate.squarefree_part(f)
    return Line(f, [value % f for value in values])
