r"""Take from a Boolean system the equations that only give the value of a variable."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from sage_ssg.binding._kernel import Forest
from sage_ssg.binding.boolean_rings import Diagram


class Presolved(NamedTuple):
    r"""
    The ``values`` of some variables in terms of later ones, and a ``core`` that has none of them.

    The forest knows only the linear values. The core is ``[1]`` if these contradict each other.
    """

    values: dict[int, Diagram]
    core: list[Diagram]


def presolved(forest: Forest, gens: list[Diagram], count: int, in_lex: bool) -> Presolved:
    r"""Split a system in ``count`` variables. Only lex lets a variable lead a product of others."""
    values, core = _without_linear(forest, gens, count)
    if in_lex and core != [1]:
        tops, needed = Counter(forest.node(f)[0] for f in core), set[int]()
        equations, core = sorted(core, key=forest.node), []
        for f in equations:
            x, factor, rest = forest.node(f)
            if factor == 1 and tops[x] == 1 and x not in needed:
                values[x] = rest
            else:
                core.append(f)
                needed.update(forest.variables_of(f))
    return Presolved(values, core)


def _without_linear(forest: Forest, gens: list[Diagram], count: int) -> Presolved:
    r"""Solve the linear equations and substitute, for as long as that makes new ones."""
    values, gens = dict[int, Diagram](), list(gens)
    users = defaultdict[int, set[int]](set)  # the numbers of the equations that may have a variable
    changed = set(range(len(gens)))
    while changed:
        rows = []
        for i in changed:
            f = gens[i] = forest.reduced(gens[i])
            if forest.is_linear(f):
                rows.append(_as_row(forest, f, count))
                gens[i] = 0
            else:
                for x in forest.variables_of(f):
                    users[x].add(i)
        changed = set()
        for x, row in _echelon(rows).items():
            if x == count:
                return Presolved({}, [1])
            values[x] = forest.sum_of([[y] * (y < count) for y in _bits(row ^ 1 << x)])
            forest.define(x, values[x])
            changed |= users.pop(x, set())
    return Presolved(values, [f for f in dict.fromkeys(gens) if f])


def _as_row(forest: Forest, f: Diagram, count: int) -> int:
    r"""A row has a bit for each variable, and then one for the constant."""
    row = 0
    while f > 1:
        x, _, f = forest.node(f)
        row |= 1 << x
    return row | f << count


def _echelon(rows: list[int]) -> dict[int, int]:
    r"""Return the reduced rows by their lowest bits."""
    pivots, mask = dict[int, int](), 0
    for row in rows:
        while known := row & mask:
            row ^= pivots[_lowest(known)]
        if row:
            pivots[_lowest(row)] = row
            mask |= row & -row
    for x in sorted(pivots, reverse=True):
        for y in _bits(pivots[x] & mask ^ 1 << x):
            pivots[x] ^= pivots[y]
    return pivots


def _lowest(row: int) -> int:
    return (row & -row).bit_length() - 1


def _bits(row: int) -> Iterator[int]:
    while row:
        yield _lowest(row)
        row &= row - 1
