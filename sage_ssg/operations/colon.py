r"""Intersections, colon ideals and saturations. Each function returns generators."""

from functools import reduce
from typing import Any

from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations.elimination import degrevlex_ring, eliminate
from sage_ssg.operations.ideal import Ideal, in_order_of


def intersection(ideal: Ideal, others: list[Any]) -> list[Any]:
    r"""
    Return the intersection of ``ideal`` `= I` with the ideal `J` of ``others``.

    It is the part of `t I + (1 - t) J` that is free of `t`. Adding `t^2 - t` leaves that part as it
    is, and keeps the powers of `t` low.
    """
    if not (ideal.gens and any(others)):
        return []
    (t,), first, second = _with_new_variables(1, ideal, others)
    return _free_part(ideal, [t * f for f in first] + [(1 - t) * g for g in second] + [t * t - t])


def colon(ideal: Ideal, divisors: list[Any]) -> list[Any]:
    r"""Return `I : J`, the intersection of the `(I \cap (f)) / f` for the generators `f` of `J`."""
    if not (divisors := [f for f in divisors if f]):
        return [ideal.ring.one()]
    if _is_unchanged(ideal, divisors):
        return ideal.gens
    colons = ([g // f for g in intersection(ideal, [f])] for f in divisors)
    return reduce(lambda a, b: intersection(Ideal(ideal.ring, a, ideal.settings), b), colons)


def saturation(ideal: Ideal, divisors: list[Any]) -> list[Any]:
    r"""Return `I : J^\infty`, the part of `I + (1 - \sum t_i f_i)` that is free of the `t_i`."""
    if not (divisors := [f for f in divisors if f]):
        return [ideal.ring.one()]
    if _is_unchanged(ideal, divisors):
        return ideal.gens
    new, gens, factors = _with_new_variables(len(divisors), ideal, divisors)
    return _free_part(ideal, [*gens, 1 - sum(t * f for t, f in zip(new, factors, strict=True))])


def saturation_exponent(ideal: Ideal, divisors: list[Any], saturated: list[Any]) -> int:
    r"""Return the least `k` for which `J^k` times the saturation lies in `I`."""
    if saturated is ideal.gens:
        return 0
    basis, exponent = ideal.some_basis(), 0
    divisors, products = in_order_of(basis.ring, divisors), in_order_of(basis.ring, saturated)
    while left := {r * ~r.lc() for r in basis.normal_forms(products, ideal.settings) if r}:
        products = [f * r for r in left for f in divisors]
        exponent += 1
    return exponent


def _is_unchanged(ideal: Ideal, divisors: list[Any]) -> bool:
    r"""Return whether `I = 0` or `I + J = (1)`. Either makes `I : J = I` for a nonzero `J`."""
    return not ideal.gens or ideal.plus(divisors).is_unit_ideal()


def _with_new_variables(count: int, ideal: Ideal, others: list[Any]) -> tuple[Any, Any, Any]:
    r"""Return the first variables of a larger ring, and in that ring both lists of generators."""
    ngens = ideal.ring.ngens()
    larger, places = (
        degrevlex_ring(ideal.ring.base_ring(), count + ngens),
        range(count, count + ngens),
    )
    return larger.gens()[:count], moved(ideal.gens, larger, places), moved(others, larger, places)


def _free_part(ideal: Ideal, gens: list[Any]) -> list[Any]:
    r"""Eliminate the new variables from ``gens``, and return to the ring of ``ideal``."""
    larger, ngens = gens[0].parent(), ideal.ring.ngens()
    count = larger.ngens() - ngens
    free = eliminate(Ideal(larger, gens, ideal.settings), range(count))
    return moved(free, ideal.ring, [*[None] * count, *range(ngens)])
