"""Monomial keys, normal forms and interreduction."""

from itertools import product

import pytest
from ideals import ORDER_NAMES, global_orders, random_gens, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ, PolynomialRing

from sage_ssg.textbook.monomials import Monomials, lead
from sage_ssg.textbook.reduction import Division, first_divisor, interreduce


@pytest.mark.parametrize("implementation", ["singular", "generic"])
@pytest.mark.parametrize("order", ORDER_NAMES)
def test_keys_compare_as_the_ring_does(order, implementation):
    ring = PolynomialRing(QQ, 3, "x", order=global_orders(3)[order], implementation=implementation)
    key = Monomials(ring).key
    monomials = [ring({e: 1}) for e in product([0, 1, 2, 60000], repeat=3)]
    assert sorted(monomials, key=lambda m: key(lead(m))) == sorted(monomials)
    assert key(lead(ring.sum(monomials))) == max(key(lead(m)) for m in monomials)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_interreduce_keeps_the_ideal_and_leaves_nothing_to_reduce(order):
    for seed in range(5):
        ring, gens = random_ideal(GF(101), order, seed, count=4, terms=2)
        result = interreduce([*gens, ring.zero(), gens[0]])
        assert singular_basis(ring, result) == singular_basis(ring, gens)
        assert [g.lt() for g in result] == sorted({g.lm() for g in result}, reverse=True)
        for f, g in product(result, repeat=2):
            assert f is g or not any(f.lm().divides(m) for m in g.monomials())


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_normal_form_is_singulars(order):
    ring, gens = random_ideal(QQ, order, 0, count=2, degree=2)
    basis = singular_basis(ring, gens)
    for f in random_gens(ring, 1, degree=4, terms=6):
        division = Division(ring)
        divisors = first_divisor([division.element(2 * g) for g in basis])
        assert division.reduce(f, divisors) == f.reduce(basis)
