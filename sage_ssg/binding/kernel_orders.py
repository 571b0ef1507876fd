r"""The kernel's term orders: that of a ring, and those that are derived from one."""

from functools import lru_cache

from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding._kernel import BY_BLOCK, BY_POSITION, Order
from sage_ssg.orders import Row, degree_weights, weight_rows
from sage_ssg.sage_types import Polynomial, Ring

Positions = tuple[tuple[int, int], ...]
"""For each vector of a free module's basis, the shift of its degree and its block."""

_of_rings = MonoDict()


def order_of(ring: Ring) -> Order:
    r"""Return the ring's own order. It is the same object for as long as the ring lives."""
    try:
        return _of_rings[ring]
    except KeyError:
        rows = weight_rows(ring.term_order(), ring.ngens())
        _of_rings[ring] = order = Order(rows, tuple(degree_weights(ring)))
        return order


@lru_cache(maxsize=256)
def is_same(a: Order, b: Order) -> bool:
    r"""Return whether two orders have the same rows."""
    return a is b or (a.rows == b.rows and a.positions == b.positions)


@lru_cache(maxsize=256)
def is_global(order: Order) -> bool:
    r"""Return whether every variable is greater than 1."""
    first_weights = {v: weight for row in reversed(order.rows) for v, weight in row.items()}
    return min(first_weights.values()) > 0


def sort_key(order: Order, term: tuple[int, tuple[int, ...]]) -> list[int]:
    r"""Return what a term, which is a position and exponents, is compared by. It has no block."""
    values = dict(enumerate(term[1])) | {BY_POSITION: term[0]}
    return [sum(w * values[v] for v, w in row.items()) for row in order.rows]


def degree_in(order: Order, f: Polynomial) -> int:
    r"""Return the greatest degree of a term of ``f``, by the order's degrees."""
    if max(degrees := order.degrees) == 1:
        return int(f.degree(std_grading=True))
    return max(sum(degrees[v] * e for v, e in m.sparse_iter()) for m in f.exponents())


def is_homogeneous(degrees: tuple[int, ...], f: Polynomial) -> bool:
    r"""Return whether all terms of ``f`` have one degree, when the variables have ``degrees``."""
    if max(degrees) == 1 and f.parent().term_order().name() in ("degrevlex", "lex"):
        return bool(f.is_homogeneous())
    return len({sum(degrees[v] * e for v, e in m.sparse_iter()) for m in f.exponents()}) <= 1


@lru_cache(maxsize=256)
def reverse_lexicographic(degrees: tuple[int, ...], last: tuple[int, ...] = ()) -> Order:
    r"""Return the order by these ``degrees``, and then by revlex with some variables ``last``."""
    variables = [*sorted(set(range(len(degrees))).difference(last)), *last]
    return Order([dict(enumerate(degrees)), *({v: -1} for v in reversed(variables))], degrees)


def graded(order: Order) -> Order:
    r"""Return the order of a ring if it is graded, and otherwise degrevlex."""
    return order if order.graded else reverse_lexicographic((1,) * len(order.degrees))


@lru_cache(maxsize=256)
def eliminating(order: Order, variables: tuple[int, ...]) -> Order:
    r"""Return the order that compares the degree in some ``variables`` first."""
    return Order([{v: order.degrees[v] for v in variables}, *order.rows], order.degrees)


@lru_cache(maxsize=256)
def in_two_blocks(order: Order, first: tuple[int, ...]) -> Order:
    r"""Return the order that compares the ``first`` variables by revlex, and then as ``order``."""
    rows = [{v: order.degrees[v] for v in first}, *({v: -1} for v in reversed(first[1:]))]
    return Order([*rows, *order.rows], order.degrees)


@lru_cache(maxsize=256)
def on_module(
    order: Order, positions: Positions, place: int | None = None, cofactors: bool = False
) -> Order:
    r"""
    Return the order on a free module. Blocks, if they differ, are compared before all else.

    Positions are compared before the row of ``order`` with the number ``place``, or else last.
    """
    rows: list[Row] = list(order.rows)
    rows.insert(len(rows) if place is None else place, {BY_POSITION: 1})
    if cofactors or len({block for _, block in positions}) > 1:
        rows.insert(0, {BY_BLOCK: 1})
    return Order(rows, order.degrees, positions, cofactors)


@lru_cache(maxsize=256)
def with_names(order: Order, count: int, cofactors: bool) -> Order:
    r"""Return the order with so many more positions, in a block above all others."""
    positions = tuple((shift, block + 1) for shift, block in order.positions or [(0, 0)])
    names = ((0, 1 + max(block for _, block in positions)),) * count
    rows = [{BY_BLOCK: 1}, *(row for row in order.rows if BY_BLOCK not in row)]
    return Order(rows, order.degrees, positions + names, cofactors)


@lru_cache(maxsize=256)
def sorts_as(order: Order, of_ring: Order) -> bool:
    r"""Return whether ``order`` is that of a ring, within each position."""
    rows = [row for row in order.rows if BY_BLOCK not in row and BY_POSITION not in row]
    return rows == of_ring.rows or order.corner > 0


@lru_cache(maxsize=256)
def with_parameters(order: Order, count: int) -> Order:
    r"""Return the order with so many more variables, which break ties by lex."""
    first = len(order.degrees)
    rows = [*order.rows, *({first + i: 1} for i in range(count))]
    return Order(rows, (*order.degrees, *[1] * count), order.positions)
