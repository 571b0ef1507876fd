r"""
The option ``deg_bound``, with one meaning for every engine.

A basis up to a degree is unique only for homogeneous generators. So other generators are
homogenised first, and the result does not depend on the algorithm.
"""

from dataclasses import replace
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding.singular_rings import moved
from sage_ssg.orders import degree_weights, order_name, weight_rows
from sage_ssg.records import Computation
from sage_ssg.routes.dispatch import Engine
from sage_ssg.settings import Settings
from sage_ssg.textbook.reduction import interreduce


def groebner_basis(engine: Engine, ring: Any, gens: list[Any], settings: Settings) -> Computation:
    r"""Run ``engine`` up to ``settings.deg_bound``, or to the end if there is no bound."""
    bound = settings.deg_bound
    if bound is None:
        return engine(ring, gens, settings)
    weights = degree_weights(ring)
    graded = [(f, {_degree(e, weights) for e in f.exponents()}) for f in gens if f]
    within = [f for f, degrees in graded if max(degrees) <= bound]
    above = [f for f, degrees in graded if max(degrees) > bound]
    homogeneous = all(len(degrees) == 1 for _, degrees in graded if max(degrees) <= bound)
    if homogeneous:
        run = engine(ring, within, settings)
        basis = interreduce(run.basis + above) if above else run.basis
    else:
        run = _run_homogenised(engine, ring, within, weights, settings)
        basis = interreduce(moved(run.basis, ring, [*range(ring.ngens()), None]) + above)
    route = f"{run.statistics.route}; {'' if homogeneous else 'homogenised, '}up to degree {bound}"
    return Computation(basis, replace(run.statistics, route=route))


def _degree(exponents: Any, weights: list[int]) -> int:
    return sum(weights[i] * e for i, e in exponents.sparse_iter())


def _run_homogenised(
    engine: Engine, ring: Any, gens: list[Any], weights: list[int], settings: Settings
) -> Computation:
    order = _homogenising_order(ring, weights)

    def run(implementation: str | None) -> Computation:
        larger = PolynomialRing(
            ring.base_ring(), len(order), "ssg_", order=order, implementation=implementation
        )
        return engine(larger, moved(gens, larger, weights=weights), settings)

    try:
        return run(None)
    except OverflowError:  # with one more variable, Singular may give an exponent fewer bits
        return run("generic")


def _homogenising_order(ring: Any, weights: list[int]) -> Any:
    r"""Return an order on one more variable that compares degrees, and then as ``ring`` does."""
    ngens, order = ring.ngens(), ring.term_order()
    if order_name(order) == "degrevlex":
        return TermOrder("degrevlex", ngens + 1)
    if order_name(order) == "wdegrevlex":
        return TermOrder("wdegrevlex", (*weights, 1))
    if order_name(order) == "lex":
        return TermOrder("deglex", ngens + 1)
    rows = [[row.get(i, 0) for i in range(ngens + 1)] for row in weight_rows(order, ngens)]
    deciding = [rows[i] for i in matrix(ZZ, rows).pivot_rows()]
    return TermOrder(matrix(ZZ, [[*weights, 1], *deciding]))
