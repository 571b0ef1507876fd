"""deg_bound means the same for every algorithm, and on homogeneous input as for Singular."""

import pytest
from ideals import ORDER_NAMES, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ, PolynomialRing

from sage_ssg import groebner_basis
from sage_ssg.orders import degree_weights
from sage_ssg.routes.table import ALGORITHMS

pytestmark = pytest.mark.usefixtures("lifted")


def degree(f):
    weights = degree_weights(f.parent())
    return max(sum(w * e for w, e in zip(weights, m, strict=True)) for m in f.exponents())


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_homogeneous_input_gives_the_full_basis_up_to_the_bound(order):
    for seed in range(4):
        ring, gens = random_ideal(GF(101), order, seed, n=4, homogeneous=True)
        full = singular_basis(ring, gens)
        for bound in range(1, max(map(degree, full)) + 1):
            found = groebner_basis(gens, deg_bound=bound)
            assert [g for g in found if degree(g) <= bound] == [
                g for g in full if degree(g) <= bound
            ]
            assert singular_basis(ring, found) == full


@pytest.mark.parametrize("order", ["degrevlex", "deglex", "lex", "wdegrevlex", "block"])
def test_homogeneous_input_agrees_with_singular(order):
    for seed in range(6):
        ring, gens = random_ideal(QQ, order, seed, n=4, homogeneous=True)
        top = max(map(degree, gens))
        for bound in (top, top + 1, top + 2):
            expected = ring.ideal(gens).groebner_basis("libsingular:std", deg_bound=bound)
            assert groebner_basis(gens, deg_bound=bound) == expected


def test_generators_above_the_bound_are_kept_as_singular_keeps_them():
    ring = PolynomialRing(QQ, "x,y,z")
    ideal = ring.ideal(["x*y - z^2", "y^2 - z^2", "x^5 + y^5", "x^5 + z^5", "x^2*y^3 + z^5"])
    for bound in (1, 2, 3):
        expected = ideal.groebner_basis("libsingular:std", deg_bound=bound)
        assert ideal.groebner_basis("ssg", deg_bound=bound) == expected


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_other_input_gives_one_result_that_generates_the_ideal(order):
    for seed in range(3):
        ring, gens = random_ideal(GF(101), order, seed, degree=2)
        full = singular_basis(ring, gens)
        for bound in (1, 3, 5):
            first, *others = (groebner_basis(gens, name, deg_bound=bound) for name in ALGORITHMS)
            assert all(other == first for other in others)
            assert singular_basis(ring, first) == full
        assert groebner_basis(gens, deg_bound=200) == full


def test_a_degree_fall_counts_at_the_degree_where_it_arose():
    x, y = PolynomialRing(QQ, "x,y").gens()
    gens = [x**2 * y + 1, x * y**2 + 1]
    assert groebner_basis(gens, deg_bound=3) == gens
    assert groebner_basis(gens, deg_bound=4) == [y**3 + 1, x - y]


def test_an_exponent_that_only_the_smaller_ring_holds():
    x, y, z = PolynomialRing(GF(7), "x,y,z").gens()
    gens = [x ** (2**17) * y - z, y * z - 1]
    assert groebner_basis(gens, deg_bound=2**17 + 1) == gens
