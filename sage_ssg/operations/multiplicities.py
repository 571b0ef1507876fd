r"""Multiplicities of points. docs/rings.md and docs/solving.md have the arguments."""

from collections.abc import Sequence
from typing import Any

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.binding.singular_rings import moved
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import colon, primitive, univariate
from sage_ssg.operations.components.primes import minimal_primes
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import auxiliary_ring, degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Polynomial, Scalar


def multiplicity(ideal: Ideal, point: Sequence[Scalar]) -> Any:
    r"""Return the degree of the tangent cone, which for an isolated point is its length."""
    count = ideal.ring.ngens()
    local = auxiliary_ring(ideal.ring.base_ring(), TermOrder("negdegrevlex", count))
    gens = _around(moved(ideal.gens, local), point)
    return Basis.find(local, gens, ideal.settings).leads.multiplicity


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


def with_multiplicities(ideal: Ideal) -> Ideal:
    r"""
    Return the ideal of the same finitely many points, with more coordinates.

    Those are the binary digits of one less than the multiplicity, which every field can hold.
    """
    if not univariate.check_dimension(ideal.image.leads):
        return ideal
    is_plain = has_arithmetic(field := ideal.ring.base_ring())
    if is_plain and univariate.is_seen_to_be_radical(ideal):
        return ideal
    require_main_thread("finding multiplicities")
    primes = minimal_primes(ideal) if is_plain else primitive.separated(ideal).primes()
    basis, sizes = ideal.some_basis(), [prime.some_basis().degree() for prime in primes]
    missing, codes = basis.degree() - sum(sizes), []
    for prime, size in zip(primes, sizes, strict=True):
        powers, degree = prime.gens, size
        while size <= missing:  # by Nakayama's lemma, a degree that stays the same is the last
            powers = basis.normal_forms([g * g for g in powers], ideal.settings)
            if not (gain := ideal.plus(powers).some_basis().degree() - degree):
                break
            degree, missing = degree + gain, missing - gain
        codes.append(int(degree // size) - 1)
    count, marked = ideal.ring.ngens(), []
    ring = degrevlex_ring(field, count + max(codes).bit_length())
    for prime, code in zip(primes, codes, strict=True):
        digits = [x - (code >> i & 1) for i, x in enumerate(ring.gens()[count:])]
        marked.append(Ideal(ring, moved(prime.gens, ring) + digits, ideal.settings))
    return colon.intersection_of_all(marked, order_of(ring))


def _around(gens: list[Polynomial], point: Sequence[Scalar]) -> list[Polynomial]:
    if not (gens and any(point)):
        return gens
    values = [x + a for x, a in zip(gens[0].parent().gens(), point, strict=True)]
    return [f(values) for f in gens]
