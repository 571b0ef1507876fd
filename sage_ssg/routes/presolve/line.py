r"""Substitutions that leave one variable, where the ideal is principal and arithmetic is fast."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from sage_ssg import lines
from sage_ssg.orders import total_degree
from sage_ssg.routes.presolve.parts import support
from sage_ssg.routes.presolve.substitution import defined_by
from sage_ssg.sage_types import Polynomial, Ring, Univariate

# Substitutions may raise the degree so far, or to that of a generator, before a basis is the safer
# way. Over the rationals the numbers grow with it.
_HIGHEST_DEGREE, _HIGHEST_RATIONAL_DEGREE = 2**18, 2**10


class Line(NamedTuple):
    r"""The values of the ``variables``, which are polynomials in `t`, where ``f`` vanishes."""

    f: Univariate
    variables: list[Univariate]


def line_of(ring: Ring, gens: list[Polynomial]) -> Line | None:
    r"""Return the line of an ideal, if its generators define every variable in terms of one."""
    supports = [*map(support, gens)]
    if not (starts := {v for variables in supports if len(variables) <= 2 for v in variables}):
        return None
    solved = [*map(defined_by, gens)]
    if len(unsolved := set(range(ring.ngens())).difference(*solved)) > 1:
        return None
    for start in sorted(starts & unsolved if unsolved else starts, reverse=True):
        steps = _steps(start, supports, solved)
        if sum(v is not None for _, v in steps) == ring.ngens() - 1:
            return _substituted(ring, start, ((gens[i], v) for i, v in steps))
    return None


def _steps(
    start: int, supports: list[list[int]], solved: list[list[int]]
) -> list[tuple[int, int | None]]:
    r"""Return generators in turn, each with the variable that it gives, or ``None`` for a test."""
    users, missing = defaultdict(list), [*map(set, supports)]
    for i, variables in enumerate(supports):
        for v in variables:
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


def _substituted(ring: Ring, start: int, steps: Iterable[tuple[Any, int | None]]) -> Line | None:
    line, field = lines.line_over(ring), ring.base_ring()
    limit = _HIGHEST_DEGREE if field.is_finite() else _HIGHEST_RATIONAL_DEGREE
    f, values = line.zero(), [line.zero()] * ring.ngens()
    values[start] = line.gen()
    for g, v in steps:
        terms, degrees = g.dict(), [max(0, value.degree()) for value in values]
        top = max(sum(degrees[i] * e for i, e in m.sparse_iter()) for m in terms)
        if (f.degree() if f else top) > max(limit, min(total_degree(g), _HIGHEST_DEGREE)):
            return None
        value = lines.evaluate(terms, values, f or None)
        if v is None:
            f = lines.gcd(f, value)
        else:
            values[v] = -value / g.monomial_coefficient(ring.gen(v))
    return Line(f, values)
