r"""
Any request for a basis, as one for an ideal in its ring's own order, which Python can take.

Another order becomes that of another ring. The basis vectors of a free module become variables,
whose products are zero.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding._kernel import BY_BLOCK, BY_POSITION, Order
from sage_ssg.binding.conversion import parts_of
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import is_same, order_of
from sage_ssg.binding.singular_rings import moved
from sage_ssg.orders import auxiliary_ring
from sage_ssg.records import Computation
from sage_ssg.routes.request import Answer, Lead, Request
from sage_ssg.sage_types import Field, Ring

Engine = Callable[[Any, list[Any]], Computation | None]
"""Takes a ring and generators, and gives their reduced basis unless it gives up."""


def by_engine(request: Request, engine: Engine) -> Answer | None:
    r"""Let ``engine`` answer, if a basis is asked for."""
    ring, order, task = request.ring, request.order, request.task
    if not isinstance(task, FindBasis):
        return None
    if is_same(order, order_of(ring)) and not task.eliminates:
        run = engine(ring, request.all_rows)
        return Answer(ring, order, [g for g in run.basis if g], run.statistics) if run else None
    count, larger = ring.ngens(), _ring_for(ring.base_ring(), order)
    vectors = larger.gens()[count:]
    gens = [
        larger.sum(moved([f], larger)[0] * (vectors[i] if vectors else 1) for i, f in parts_of(row))
        for row in request.all_rows
    ]
    run = engine(larger, gens + [a * b for a, b in combinations_with_replacement(vectors, 2)])
    if run is None:
        return None
    outcome, polynomials = request.outcome or order, list[Any]()
    leads: list[Lead] = []
    back = [*range(count), *[None] * len(vectors)]
    for g in filter(None, run.basis):
        lead = tuple(g.lm().exponents()[0])
        position = lead[count:].index(max(lead[count:])) if vectors else 0
        if sum(lead[count:]) > 1 or (task.eliminates and _has_weight(order, position, lead)):
            continue
        leads.append((position if outcome.positions else 0, lead[:count]))
        if outcome.positions:
            parts = moved([g.coefficient({e: 1}) for e in vectors], ring, back)
            polynomials.append([(i, f) for i, f in enumerate(parts) if f])
        else:
            polynomials += moved([g], ring, back)
    return Answer(ring, outcome, polynomials, run.statistics, leads)


def _has_weight(order: Order, position: int, lead: tuple[int, ...]) -> bool:
    return any(order.positions[position][1] if v == BY_BLOCK else lead[v] for v in order.rows[0])


@lru_cache(maxsize=32)
def _ring_for(field: Field, order: Order) -> Ring:
    count, rank = len(order.degrees), len(order.positions)
    degree = dict(enumerate(order.degrees))

    def extended(row: dict[int, int]) -> list[int]:
        of_vectors = [
            row.get(BY_POSITION, 0) * i + row.get(BY_BLOCK, 0) * block + (row == degree) * shift
            for i, (shift, block) in enumerate(order.positions)
        ]
        return [row.get(v, 0) for v in range(count)] + of_vectors

    rows = [[0] * count + [1] * rank, *map(extended, order.rows)]
    rows += [[int(v == count + i) for v in range(count + rank)] for i in range(rank)]
    deciding = [rows[i] for i in matrix(ZZ, rows).pivot_rows()]
    return auxiliary_ring(field, TermOrder(matrix(ZZ, deciding)))
