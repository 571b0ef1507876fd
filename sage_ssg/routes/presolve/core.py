r"""The core of a system: what is left without the generators that merely define a coordinate."""

from collections import defaultdict
from typing import Any

from sage.rings.rational_field import QQ

from sage_ssg.sage_types import Polynomial, Scalar

Sparse = dict[Any, Any]
"""A vector over the rationals, without its zeros."""


def core(gens: list[Polynomial]) -> list[Polynomial]:
    r"""
    Return combinations of ``gens``, without those that merely define a coordinate.

    Along its direction every generator has a constant slope, so all but one can be made level.
    """
    while any(slopes := _constant_slopes(gens)):
        combinations = (sum(c * gens[j] for j, c in row.items()) for row in _relations(slopes))
        gens = [g for g in combinations if g]
    return gens


def _constant_slopes(gens: list[Polynomial]) -> list[Sparse]:
    r"""Return for each generator its slopes along a basis of those directions."""
    varying: dict[int, Sparse] = defaultdict(dict)  # by variable: its derivatives, but constants
    for j, f in enumerate(gens):
        for m, c in f.dict().items():
            for v, e in m.sparse_iter():
                varying[v] |= {} if (rest := m.eadd_p(-1, v)).is_constant() else {(j, rest): e * c}
    x = [gens[0].parent().gen(v) for v in varying]
    directions = _relations([*varying.values()])
    slopes = (
        [sum(c * f.monomial_coefficient(x[i]) for i, c in d.items()) for d in directions]
        for f in gens
    )
    return [{k: c for k, c in enumerate(row) if c} for row in slopes]


def _relations(rows: list[Sparse]) -> list[Sparse]:
    r"""Return a basis of the relations among rows. Sage's is slow on few and long numbers."""
    pivots: list[tuple[Any, Sparse, Sparse]] = []
    found = []
    for i, row in enumerate(rows):
        origin = {i: QQ.one()}
        for column, pivot, its_origin in pivots:
            if column in row:
                c = -row[column] / pivot[column]
                row, origin = _plus(row, c, pivot), _plus(origin, c, its_origin)
        if row:
            pivots.append((min(row, key=lambda k: row[k].height()), row, origin))
        else:
            found.append(origin)
    return found


def _plus(row: Sparse, c: Scalar, other: Sparse) -> Sparse:
    total = row | {k: row.get(k, 0) + c * a for k, a in other.items()}
    return {k: a for k, a in total.items() if a}
