r"""Standard bases in local and mixed orders. docs/rings.md has the arguments."""

from dataclasses import replace
from functools import lru_cache, partial
from operator import le
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.rational_field import QQ

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.binding.singular_rings import moved
from sage_ssg.guards import in_main_thread
from sage_ssg.orders import auxiliary_ring
from sage_ssg.routes import dispatch, jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Request
from sage_ssg.settings import Settings

# The two ways take turns, with this much work at first and four times as much each time.
_FIRST_ALLOWANCE = 2_000_000
_GUIDING_PRIME = 32003


def standard_basis(ring: Any, gens: list[Any], settings: Settings, algorithm: str = "ssg") -> Basis:
    r"""Return a minimal standard basis. Below a highest corner it is the reduced one."""
    gens, field, order = [f for f in gens if f], ring.base_ring(), order_of(ring)
    is_by_degree = len(order.rows[0]) == ring.ngens() and max(order.rows[0].values()) < 0
    found = None
    if is_by_degree and len(gens) >= ring.ngens() and has_arithmetic(field) and algorithm == "ssg":
        if field is not QQ:
            found = _first_to_finish(ring, gens, settings)[0]
        elif bound := _bound_modulo_a_prime(ring, gens, jobs.silent(settings)):
            while found is None:
                found, bound = _below(ring, gens, bound, settings, None)
    if found is None:
        found = _homogenised(ring, gens, settings, algorithm, None)
    assert found is not None
    return found


def _first_to_finish(ring: Any, gens: list[Any], settings: Settings) -> tuple[Basis, int]:
    r"""Return the basis, and the least bound on the degree below which it lies, or else 0."""
    weights = _weights(order_of(ring))
    orders = sorted(_degree(f.lm().exponents()[0], weights) for f in gens)
    # That is the bound for a complete intersection of the lowest forms.
    bound = max(sum(orders[: len(weights)]) - sum(weights), orders[0]) + max(weights) + 1
    allowance = _FIRST_ALLOWANCE
    while True:
        last = None
        while bound != last:
            last, (found, bound) = bound, _below(ring, gens, bound, settings, allowance)
            if found is not None:
                return found, bound
            if bound > allowance**0.5:  # cheap runs must not go on for ever
                break
        if (found := _homogenised(ring, gens, settings, "ssg", allowance // 4)) is not None:
            return found, 0
        allowance *= 4


def _bound_modulo_a_prime(ring: Any, gens: list[Any], settings: Settings) -> int:
    r"""A singularity that is isolated modulo a prime is so over the rationals."""
    if not in_main_thread():
        return 0
    small = _guiding_ring(order_of(ring), ring.term_order())
    images = [
        g for f in gens if (g := small({m: ZZ(c) for m, c in (f * f.denominator()).dict().items()}))
    ]
    if len(images) < ring.ngens():
        return 0
    return _first_to_finish(small, images, settings)[1]


def _below(
    ring: Any, gens: list[Any], bound: int, settings: Settings, allowance: int | None
) -> tuple[Basis | None, int]:
    r"""Drop all terms from the degree ``bound`` on. Return a better bound too."""
    order, weights = order_of(ring), _weights(order_of(ring))
    rows = [f for f in gens if _degree(f.lm().exponents()[0], weights) < bound]
    cut = Order([dict(enumerate(weights)), *order.rows[1:]], weights, corner=bound)
    request = Request(ring, cut, rows, allowance=allowance)
    if not rows:
        return None, 2 * bound
    if (answer := dispatch.answer(request, settings)) is None:
        return None, bound
    basis = Basis.of_answer(answer)
    if basis.dimension() > 0:
        return None, bound + 1 + bound // 3
    if (least := _least_bound(basis, weights)) > bound:
        return None, min(least, bound + 1 + bound // 2)
    route = f"{basis.statistics.route}; below the degree {bound}"
    elements = sorted(basis.polynomials(settings), reverse=True)
    return Basis.of_polynomials(ring, elements, replace(basis.statistics, route=route)), least


def _least_bound(basis: Basis, weights: tuple[int, ...]) -> int:
    r"""Each monomial from this degree on is a multiple of a leading monomial below it."""
    if basis.leads.is_unit_ideal():
        return 1
    top = max(degree for degree, c in basis.hilbert_numerator().items() if c) - sum(weights)
    return top + max(weights) + 1


def _homogenised(
    ring: Any, gens: list[Any], settings: Settings, algorithm: str, allowance: int | None
) -> Basis | None:
    r"""Lazard's way: compare degrees first, and then as the ring does."""
    find = partial(_with_one_more_variable, ring, gens, settings, algorithm, allowance)
    try:
        return find(generic=False)
    except OverflowError:  # the new variable can have exponents that Singular's ring cannot hold
        return find(generic=True)


def _with_one_more_variable(
    ring: Any,
    gens: list[Any],
    settings: Settings,
    algorithm: str,
    allowance: int | None,
    generic: bool,
) -> Basis | None:
    order, count = order_of(ring), ring.ngens()
    larger, total = _homogenising(ring.base_ring(), order, generic)
    rows = moved(gens, larger, weights=total.degrees[:-1])
    request = Request(larger, total, rows, allowance=allowance)
    answer = (
        dispatch.answer(request, settings, algorithm) if rows else Basis.find(larger, [], settings)
    )
    if answer is None:
        return None
    minimal: dict[tuple[int, ...], Any] = {}
    elements = zip(answer.lead_terms(), answer.polynomials(settings), strict=True)
    for (_, lead), g in sorted(elements, key=lambda pair: (sum(pair[0][1][:-1]), pair[0][1][-1])):
        if not any(all(map(le, m, lead)) for m in minimal):
            minimal[lead[:-1]] = g
    basis = sorted(moved([*minimal.values()], ring, [*range(count), None]), reverse=True)
    statistics = replace(answer.statistics, route=f"{answer.statistics.route}; homogenised")
    return Basis.of_polynomials(
        ring, [ring.one()] if (0,) * count in minimal else basis, statistics
    )


@lru_cache(maxsize=16)
def _homogenising(field: Any, order: Order, generic: bool) -> tuple[Any, Order]:
    degrees = (*_weights(order), 1)
    total = Order([dict(enumerate(degrees)), *order.rows], degrees)
    return auxiliary_ring(field, TermOrder("degrevlex", len(degrees)), generic=generic), total


@lru_cache(maxsize=16)
def _guiding_ring(order: Order, term_order: Any) -> Any:
    return auxiliary_ring(GF(_GUIDING_PRIME), term_order)


def _weights(order: Order) -> tuple[int, ...]:
    first = [-order.rows[0].get(v, 0) for v in range(len(order.degrees))]
    return tuple(first) if min(first) > 0 else order.degrees


def _degree(exponents: Any, weights: tuple[int, ...]) -> int:
    return sum(weights[v] * e for v, e in exponents.sparse_iter())
