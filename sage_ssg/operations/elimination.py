r"""Elimination of variables. docs/solving.md explains the orders and the weights."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes import dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.reach import continues_in_kernel
from sage_ssg.settings import Settings
from sage_ssg.textbook.monomials import auxiliary_ring

# Weights bear on the speed alone, so a few terms of each generator are enough to guess them.
_SAMPLED_TERMS = 16
# Greater weights would leave few rows to each round, and Singular keeps a weight in a C int.
_GREATEST_WEIGHT = 1000


@lru_cache(maxsize=64)
def degrevlex_ring(field: Any, count: int) -> Any:
    r"""Return a ring for internal use. It is kept, since making one takes long."""
    return auxiliary_ring(field, TermOrder("degrevlex", count))


def eliminate(ideal: Ideal, positions: Collection[int]) -> list[Any]:
    r"""Return generators of the part of ``ideal`` without the variables at ``positions``."""
    ring, ngens = ideal.ring, ideal.ring.ngens()
    if not (positions and ideal.gens):
        return ideal.gens
    if len(positions) == ngens:
        return [ring.one()] * ideal.is_unit_ideal()
    old_places = sorted(range(ngens), key=lambda i: i not in positions)
    new_places = sorted(range(ngens), key=old_places.__getitem__)
    gens = moved(ideal.gens, degrevlex_ring(ring.base_ring(), ngens), new_places)
    return moved(_without_first(len(positions), gens, ideal.settings), ring, old_places)


def in_degrevlex(ideal: Ideal) -> list[Any]:
    r"""Return the reduced basis for degrevlex, as elements of the ideal's own ring."""
    graded = degrevlex_ring(ideal.ring.base_ring(), ideal.ring.ngens())
    gens = moved(ideal.gens, graded)
    if len(gens) > 1:
        gens = dispatch.find_basis(graded, gens, ideal.settings).polynomials(ideal.settings)
    return moved([g * ~g.lc() for g in gens], ideal.ring)


def _without_first(count: int, gens: list[Any], settings: Settings) -> list[Any]:
    r"""Return a basis of the elements that are free of the first ``count`` variables."""
    field, ngens = gens[0].base_ring(), gens[0].parent().ngens()
    weights = _homogenising_weights(gens, count) or _graph_weights(gens, count)
    eliminated, kept = range(count), range(count, ngens)

    def ring_of(first_rows: list[list[int]], last_variables: list[int]) -> Any:
        rows = [[-int(i == v) for i in range(ngens)] for v in reversed(last_variables)]
        return auxiliary_ring(field, TermOrder(matrix(ZZ, first_rows + rows)))

    of_eliminated = weights[:count] + [0] * len(kept)
    target = ring_of([of_eliminated, weights], [*eliminated[1:], *kept[1:]])
    if not continues_in_kernel(field):
        found = dispatch.find_basis(target, moved(gens, target), settings).polynomials(settings)
        return [g for g in found if not any(tuple(g.lm().degrees())[:count])]
    if max(weights) == 1:
        return Basis.find(target, moved(gens, target), settings, count).polynomials(settings)
    start = ring_of([weights], [*kept[1:], *eliminated])
    basis = Basis.find(start, moved(gens, start), settings)
    return basis.in_ring(target, settings, count).polynomials(settings)


def _homogenising_weights(gens: list[Any], count: int) -> list[int] | None:
    r"""Guess positive weights that make ``gens`` homogeneous, equal where there is a choice."""
    differences = set()
    for f in gens:
        first, *others = f.exponents(as_ETuples=False)
        for other in others[:: -(1 + len(others) // _SAMPLED_TERMS)]:
            differences.add(tuple(a - b for a, b in zip(first, other, strict=True)))
    if not any(map(sum, differences)):
        return [1] * gens[0].parent().ngens()
    # The eliminated variables come last, so that the equations determine the others by them.
    equations = matrix(QQ, [d[count:] + d[:count] for d in differences]).echelon_form()
    free, weights = equations.nonpivots(), [QQ.one()] * equations.ncols()
    for row, pivot in enumerate(equations.pivots()):
        weights[pivot] = -sum((equations[row, j] for j in free), QQ.zero())
    scale = matrix(QQ, weights).denominator()
    whole = [int(w * scale) for w in weights[-count:] + weights[:-count]]
    return whole if min(whole) > 0 and max(whole) <= _GREATEST_WEIGHT else None


def _graph_weights(gens: list[Any], count: int) -> list[int]:
    r"""Give `y` the degree of `g` for each generator `y - g` whose only kept variable is `y`."""
    ring = gens[0].parent()
    weights = [1] * ring.ngens()
    for f in gens:
        with_kept = [e for e in f.exponents(as_ETuples=False) if any(e[count:])]
        if len(with_kept) == 1 and sum(with_kept[0]) == 1:
            weights[with_kept[0].index(1)] = min(int(f.degree()), _GREATEST_WEIGHT)
    return weights
