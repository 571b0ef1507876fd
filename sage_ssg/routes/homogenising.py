r"""The basis of the homogenised generators, in an order that compares degrees and then as asked."""

from functools import lru_cache
from typing import Any

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.conversion import Row, parts_of
from sage_ssg.binding.kernel_orders import degree_in, reverse_lexicographic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.orders import auxiliary_ring, degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Ring
from sage_ssg.settings import Settings


def homogenised(rows: list[Row], weights: tuple[int, ...], ring: Ring = None) -> list[Row]:
    r"""Return polynomials or vectors in a ``ring`` with a new last variable, of weight 1."""
    polynomials = [f for row in rows for _, f in parts_of(row)]
    ring = ring or degrevlex_ring(polynomials[0].base_ring(), len(weights) + 1)
    made, order = moved(polynomials, ring, weights=weights), reverse_lexicographic(weights)
    if type(rows[0]) is not list:
        return made
    h, each, found = ring.gens()[-1], iter(made), []
    for row in rows:
        gaps = [degree_in(order, f) for _, f in row]
        found.append(
            [(i, next(each) * h ** (max(gaps) - d)) for (i, _), d in zip(row, gaps, strict=True)]
        )
    return found


def dehomogenised(rows: list[Row], ring: Ring) -> list[Row]:
    r"""Return them in the ``ring`` that they came from."""
    made = moved([f for row in rows for _, f in parts_of(row)], ring, [*range(ring.ngens()), None])
    each = iter(made)
    return [[(i, next(each)) for i, _ in row] if type(row) is list else next(each) for row in rows]


def basis(request: Request, weights: tuple[int, ...], settings: Settings) -> Basis:
    r"""Return the basis, with its polynomials unless it is an image. There must be a row."""

    def find(rows: list[Any]) -> Basis:
        order = _degree_first(request.order, weights)
        found = Basis.answering(
            request._replace(ring=parts_of(rows[0])[0][1].parent(), order=order, rows=rows),
            settings,
        )
        if not found.prime:
            found.polynomials(settings)
        return found

    try:
        return find(homogenised([*request.rows], weights))
    except OverflowError:  # the new variable can have exponents that Singular's ring cannot hold
        order = TermOrder("degrevlex", len(weights) + 1)
        larger = auxiliary_ring(request.ring.base_ring(), order, generic=True)
        return find(homogenised([*request.rows], weights, larger))


@lru_cache(maxsize=16)
def _degree_first(order: Order, weights: tuple[int, ...]) -> Order:
    degrees = (*weights, 1)
    return Order([dict(enumerate(degrees)), *order.rows], degrees, order.positions)
