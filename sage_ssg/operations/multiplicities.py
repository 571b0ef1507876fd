r"""Multiplicities at a point. docs/rings.md has the arguments."""

from collections.abc import Sequence
from typing import Any

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import colon
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import auxiliary_ring, degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Polynomial, Scalar


def multiplicity(ideal: Ideal, point: Sequence[Scalar]) -> Any:
    r"""Return the degree of the tangent cone, which for an isolated point is its length."""
    count = ideal.ring.ngens()
    local = auxiliary_ring(ideal.ring.base_ring(), TermOrder("negdegrevlex", count))
    gens = _around(moved(ideal.gens, local), point)
    return Basis.find(local, gens, ideal.settings).leads.multiplicity()


def intersection_multiplicity(first: Ideal, second: Ideal, point: Sequence[Scalar]) -> Any:
    r"""Return Serre's multiplicity. The dimensions must add up, and the point be isolated."""
    count = first.ring.ngens()
    if len(first.gens) + len(second.gens) == count:  # complete intersections have no higher Tor
        return multiplicity(first.with_gens(first.gens + second.gens), point)
    ring = degrevlex_ring(first.ring.base_ring(), 2 * count)
    x, gaps = ring.gens()[:count], ring.gens()[count:]
    shifted = [a + b for a, b in zip(x, gaps, strict=True)]
    gens = moved(first.gens, ring) + [f(*shifted, *gaps) for f in moved(second.gens, ring)]
    product = Ideal(ring, gens, first.settings)
    for gap in gaps:
        product = colon.saturation(product, [gap]).plus([gap])
    return multiplicity(product, [*point, *[0] * count])


def _around(gens: list[Polynomial], point: Sequence[Scalar]) -> list[Polynomial]:
    if not (gens and any(point)):
        return gens
    values = [x + a for x, a in zip(gens[0].parent().gens(), point, strict=True)]
    return [f(values) for f in gens]
