r"""Elimination of variables. docs/solving.md explains the orders and the weights."""

from collections.abc import Collection
from functools import partial
from math import lcm
from typing import Any

from sage.rings.rational_field import QQ

from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import eliminating, reverse_lexicographic
from sage_ssg.operations import toric
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes import meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.substitution import substitute
from sage_ssg.routes.request import Exponents, Request

# Weights bear on the speed alone, so a few terms of each generator are enough to guess them.
_SAMPLED_TERMS = 16
# Greater weights would leave few rows to each round, and Singular keeps a weight in a C int.
_GREATEST_WEIGHT = 1000
# The way by a lattice takes a basis for many variables. This is its work for each pair of them.
_LATTICE_WORK = 20_000


def eliminate(ideal: Ideal, positions: Collection[int]) -> Ideal:
    r"""Return the part of ``ideal`` without the variables at ``positions``."""
    ring, count, known = ideal.ring, ideal.ring.ngens(), ideal.known
    if not positions or ideal.is_zero():
        return ideal
    is_exact = has_arithmetic(field := ring.base_ring()) and field.is_field()
    values = toric.monomial_map(ideal, positions) if is_exact else None
    if known is None and not values:
        step = substitute(ring, ideal.gens, ideal.settings, among=positions)
        if step.values and (ideal := ideal.with_gens(step.gens)).is_zero():
            return ideal
    if len(positions) == count:
        return ideal.with_gens([ring.one()] * ideal.is_unit_ideal())
    gone, kept = tuple(sorted(positions)), tuple(v for v in range(count) if v not in positions)
    supports = [f.exponents(as_ETuples=False) for f in ideal.gens]
    weights = _homogenising_weights(supports, kept + gone) or _graph_weights(supports, kept)
    within = reverse_lexicographic(weights, last=kept)
    order, task = eliminating(within, gone), FindBasis(eliminates=True)
    if known is not None and known.order.graded and known.order.degrees == weights:
        request = known.request(task, (), order)
    else:
        known, start = None, within if max(weights) == 1 else reverse_lexicographic(weights, gone)
        request = Request(ring, order, ideal.gens, task, start=start)
    is_even = len({weights[v] for v in kept}) == 1
    request = request._replace(outcome=reverse_lexicographic((1,) * count if is_even else weights))
    way = partial(Basis.answering, request, ideal.settings)
    if values:
        found = meter.attempt(way, _LATTICE_WORK * len(values) ** 2)
        return ideal.with_basis(found) if found else toric.relations(ideal, values)
    return ideal.with_basis(way())


def _homogenising_weights(
    supports: list[list[Exponents]], variables: Exponents
) -> Exponents | None:
    r"""
    Guess positive weights that make the generators homogeneous, equal where there is a choice.

    The equations determine the first of the ``variables`` by the last.
    """
    differences = set()
    for first, *others in supports:
        for other in others[:: -(1 + len(others) // _SAMPLED_TERMS)]:
            differences.add(d := tuple([a - b for a, b in zip(first, other, strict=True)]))
            if min(d) >= 0 or max(d) <= 0:
                return None
    if not any(map(sum, differences)):
        return (1,) * len(variables)
    echelon: dict[int, dict[int, Any]] = {}  # by their first place, the rest of each monic equation
    for difference in differences:
        row = {i: QQ(difference[v]) for i, v in enumerate(variables) if difference[v]}
        while row:
            c = row.pop(first_place := min(row))
            if first_place not in echelon:
                echelon[first_place] = {i: a / c for i, a in row.items()}
                break
            for i, a in echelon[first_place].items():
                row[i] = row.get(i, 0) - c * a
            row = {i: a for i, a in row.items() if a}
    weights = [QQ.one()] * len(variables)
    for place in sorted(echelon, reverse=True):
        weights[place] = -sum((a * weights[i] for i, a in echelon[place].items()), QQ.zero())
    scale = lcm(*(w.denominator() for w in weights))
    whole = tuple(int(w * scale) for _, w in sorted(zip(variables, weights, strict=True)))
    return whole if min(whole) > 0 and max(whole) <= _GREATEST_WEIGHT else None


def _graph_weights(supports: list[list[Exponents]], kept: Exponents) -> Exponents:
    r"""Give `y` the degree of `g` for each generator `y - g` whose only kept variable is `y`."""
    weights = [1] * len(supports[0][0])
    for support in supports:
        with_kept = [e for e in support if any(e[v] for v in kept)]
        if len(with_kept) == 1 and sum(with_kept[0]) == 1:
            weights[with_kept[0].index(1)] = min(max(map(sum, support)), _GREATEST_WEIGHT)
    return tuple(weights)
