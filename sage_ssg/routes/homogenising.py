r"""The basis of the homogenised generators, in an order that compares degrees and then as asked."""

from functools import lru_cache
from typing import Any

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.singular_rings import moved
from sage_ssg.orders import auxiliary_ring, degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings


def homogenised(gens: list[Polynomial], weights: tuple[int, ...]) -> list[Polynomial]:
    r"""Return one or more polynomials in a ring with a new last variable, of weight 1."""
    return moved(gens, degrevlex_ring(gens[0].base_ring(), len(weights) + 1), weights=weights)


def dehomogenised(polynomials: list[Polynomial], ring: Ring) -> list[Polynomial]:
    r"""Return them in the ``ring`` that they came from."""
    return moved(polynomials, ring, [*range(ring.ngens()), None])


def basis(request: Request, weights: tuple[int, ...], settings: Settings) -> Basis:
    r"""Return the basis, with its polynomials unless it is an image. There must be a row."""

    def find(rows: list[Any]) -> Basis:
        order = _degree_first(request.order, weights)
        found = Basis.answering(
            request._replace(ring=rows[0].parent(), order=order, rows=rows), settings
        )
        if not found.prime:
            found.polynomials(settings)
        return found

    try:
        return find(homogenised([*request.rows], weights))
    except OverflowError:  # the new variable can have exponents that Singular's ring cannot hold
        order = TermOrder("degrevlex", len(weights) + 1)
        larger = auxiliary_ring(request.ring.base_ring(), order, generic=True)
        return find(moved([*request.rows], larger, weights=weights))


@lru_cache(maxsize=16)
def _degree_first(order: Order, weights: tuple[int, ...]) -> Order:
    degrees = (*weights, 1)
    return Order([dict(enumerate(degrees)), *order.rows], degrees)
