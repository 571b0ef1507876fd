r"""Intersections, colon ideals and saturations. Each function returns generators."""

from collections.abc import Callable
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
    t, first, second = _with_new_variable(ideal, others)
    return _free_part(ideal, [t * f for f in first] + [(1 - t) * g for g in second] + [t * t - t])


def colon(ideal: Ideal, divisors: list[Any]) -> list[Any]:
    r"""Return `I : J`. For one polynomial `f`, it is `(I \cap (f)) / f`."""

    def by_one(f: Any) -> list[Any]:
        # Sage cannot divide over every field. But g / f is the remainder of t g modulo t f - 1.
        multiples = Ideal(ideal.ring, intersection(ideal, [f]), ideal.settings)
        t, gens, (f,) = _with_new_variable(multiples, [f])
        inverting = Ideal(t.parent(), [t * f - 1], ideal.settings)
        return _returned(ideal, _remainders([t * g for g in gens], inverting))

    return _by_each(ideal, divisors, by_one)


def saturation(ideal: Ideal, divisors: list[Any]) -> list[Any]:
    r"""Return `I : J^\infty`. For one `f`, it is the part of `I + (1 - t f)` without `t`."""

    def by_one(f: Any) -> list[Any]:
        t, gens, (f,) = _with_new_variable(ideal, [f])
        return _free_part(ideal, [*gens, 1 - t * f])

    return _by_each(ideal, divisors, by_one)


def saturation_exponent(ideal: Ideal, divisors: list[Any], saturated: list[Any]) -> int:
    r"""Return the least `k` for which `J^k` times the saturation lies in `I`."""
    exponent = 0
    products = [] if saturated is ideal.gens else saturated
    while left := {r * ~r.lc() for r in _remainders(products, ideal)}:
        divisors = in_order_of(ideal.some_basis().ring, divisors)
        products = [f * r for r in left for f in divisors]
        exponent += 1
    return exponent


def _by_each(ideal: Ideal, divisors: list[Any], by_one: Callable[[Any], list[Any]]) -> list[Any]:
    r"""
    Return the intersection of the ideals ``by_one(f)``, each of which holds `I : f`.

    If `I = 0` or `I + J = (1)`, that is `I`. A divisor is skipped if the result so far lies in
    `I : f` already.
    """
    if not (divisors := [f for f in divisors if f]):
        return [ideal.ring.one()]
    if not ideal.gens or ideal.plus(divisors).is_unit_ideal():
        return ideal.gens
    found = by_one(divisors[0])
    for f in divisors[1:]:
        if _remainders([f * g for g in found], ideal):
            part = Ideal(ideal.ring, by_one(f), ideal.settings)
            found = intersection(part, found) if _remainders(found, part) else found
    return found


def _remainders(polynomials: list[Any], ideal: Ideal) -> list[Any]:
    r"""Return those that are not zero, in the ring of some basis."""
    if not polynomials:
        return []
    basis = ideal.some_basis()
    return [
        r for r in basis.normal_forms(in_order_of(basis.ring, polynomials), ideal.settings) if r
    ]


def _with_new_variable(ideal: Ideal, others: list[Any]) -> tuple[Any, list[Any], list[Any]]:
    r"""Return the first variable of a larger ring, and in that ring both lists of generators."""
    count = ideal.ring.ngens() + 1
    larger, places = degrevlex_ring(ideal.ring.base_ring(), count), range(1, count)
    return larger.gen(0), moved(ideal.gens, larger, places), moved(others, larger, places)


def _free_part(ideal: Ideal, gens: list[Any]) -> list[Any]:
    r"""Eliminate the new variable from ``gens``, and return to the ring of ``ideal``."""
    return _returned(ideal, eliminate(Ideal(gens[0].parent(), gens, ideal.settings), [0]))


def _returned(ideal: Ideal, free: list[Any]) -> list[Any]:
    r"""Return polynomials that are free of the new variable to the ring of ``ideal``."""
    return moved(free, ideal.ring, [None, *range(ideal.ring.ngens())])
