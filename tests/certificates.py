"""Checks of a basis that do not need Singular to compute it in the same ring."""

from functools import reduce

from oracle import expected_basis
from sage.all import GF, QQ, ZZ, Hom, PolynomialRing, next_prime
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative

import sage_ssg


def is_basis_of(gens, basis, rng):
    """
    Return whether `basis` is the reduced basis of `gens`, by Singular's work in degrevlex.

    Over an infinite field, their images in a large finite field are checked. A wrong basis passes,
    or a right one fails, only if the random image is unlucky.
    """
    ring = gens[0].parent()
    if not ring.base_ring().is_finite():
        ring, images = specialised(gens + basis, rng)
        gens, basis = images[: len(gens)], images[len(gens) :]
    graded = ring.change_ring(order="degrevlex")
    known = expected_basis(graded, [graded(f) for f in gens])
    # In its own order, a reduced basis that holds the generators is its own basis, and quickly so.
    return (
        not any(graded(g).reduce(known) for g in basis)
        and not any(f.reduce(basis) for f in gens)
        and expected_basis(ring, basis) == basis
    )


def specialised(polynomials, rng):
    """Return a ring over a finite field of about 2^28 elements, and random images in it."""
    ring = polynomials[0].parent()
    p = ring.characteristic()
    while True:
        if p:  # an even degree, so that it holds the fields of p^2 elements
            target = GF((p, 2 * ZZ(2**14).ndigits(p)), "z")
        else:
            target = GF(next_prime(rng.randrange(2**28, 2**29 - 999)))
        small = ring.change_ring(target)
        try:
            image = _map(ring.base_ring(), target, rng)
            return small, [small({e: image(c) for e, c in f.dict().items()}) for f in polynomials]
        except (IndexError, ZeroDivisionError):  # there is no root, or a denominator vanishes
            continue


def _map(source, target, rng):
    if source is QQ or source is ZZ:
        return target
    if isinstance(source, MPolynomialRing_base | PolynomialRing_commutative):
        below = _map(source.base_ring(), target, rng)
        point = [target.from_integer(rng.randrange(target.order())) for _ in source.gens()]
        return lambda f: target(f.map_coefficients(below, target)(*point))
    if source.is_finite():
        return Hom(source, target)[0]
    if isinstance(source, NumberField):
        below, line = _map(source.base_ring(), target, rng), PolynomialRing(target, "t")
        root = line([below(c) for c in source.defining_polynomial()]).roots()[0][0]
        return lambda c: line([below(a) for a in c.list()])(root)
    below = _map(source.one().numerator().parent(), target, rng)
    return lambda c: below(c.numerator()) / below(c.denominator())


def check_components(ideal):
    """The three functions agree with each other, and with Singular where it is reliable."""

    def meet(ideals):
        with sage_ssg.options(default=True):
            found = reduce(lambda a, b: a.intersection(b), ideals, ideal.ring().ideal(1))
        return sage_ssg.groebner_basis(found)

    def key(ideal):
        return tuple(sage_ssg.groebner_basis(ideal))

    gens, field = list(ideal.gens()), ideal.base_ring()
    primes, pairs = sage_ssg.minimal_primes(gens), sage_ssg.primary_decomposition(gens)
    assert sage_ssg.groebner_basis(sage_ssg.radical(gens)) == meet(primes)
    assert meet(Q for Q, _ in pairs) == sage_ssg.groebner_basis(gens)
    assert all(key(sage_ssg.radical(list(Q.gens()))) == key(P) for Q, P in pairs)
    if primes and (field is QQ or field.characteristic() == 32003):
        assert {*map(key, primes)} == {*map(key, ideal.minimal_associated_primes())}
        assert {key(P) for _, P in pairs} == {*map(key, ideal.associated_primes())}
        assert all(Q.is_primary() for Q, _ in pairs)
