"""The try in exact arithmetic over QQ: right where it ends, and given up where numbers grow."""

import pytest
from conftest import only_by_primes
from ideals import ORDER_NAMES, benchmark, make_ring, random_ideal
from oracle import basis_of, generate_the_syzygies, singular_basis
from sage.all import QQ, matrix, vector

import sage_ssg
from sage_ssg.routes.modular import lifting


def is_exact(run):
    return run.statistics.route.endswith("in exact arithmetic")


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_random_ideals(order):
    exact = 0
    for seed in range(20):
        shape = {"count": 2 + seed % 3, "degree": 2 + seed % 2, "homogeneous": seed % 4 == 3}
        ring, gens = random_ideal(QQ, order, seed, **shape)
        run = sage_ssg.compute(gens, proof=seed % 2 == 0)
        assert list(run.basis) == singular_basis(ring, gens)
        assert run.statistics.proved == (seed % 2 == 0)
        exact += is_exact(run)
    assert exact >= 10


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_cofactors_syzygies_and_signatures(order, monkeypatch):
    ideals = [random_ideal(QQ, order, seed, degree=2) for seed in range(6)]
    for ring, gens in ideals:
        basis, change = sage_ssg.change_matrix(gens)
        assert change * vector(gens) == vector(basis) == vector(singular_basis(ring, gens))
        assert generate_the_syzygies(ring, gens, sage_ssg.syzygies(gens).rows())
    found = [sage_ssg.signature_basis(gens) for _, gens in ideals]
    assert any("in exact arithmetic" in basis.statistics.route for basis in found)
    only_by_primes(monkeypatch)
    for (_, gens), basis in zip(ideals, found, strict=True):
        assert sage_ssg.signature_basis(gens).elements == basis.elements


@pytest.mark.parametrize("n", [2**31, 3037000499, 3037000500, 2**62, 2**63 - 1, 2**63, 2**64 + 1])
@pytest.mark.parametrize("sign", [1, -1])
def test_numbers_at_the_edge_of_a_word(n, sign):
    ring = make_ring(QQ, 3)
    x, y, z = ring.gens()
    c = sign * n
    for gens in [
        [x - c * y],
        [c * x - y],
        [x - c * y, y - n * z],  # a product
        [c * x - y, n * y - z],  # of denominators
        [x - c * y - c * z, y - z],  # a sum
        [x - c * y - sign * z, y - z],
        [x - y - z, c * y - 1, (n - 1) * z - 1],  # of fractions
        [x - c * y, n * y - z],  # which cancels
    ]:
        run = sage_ssg.compute(gens)
        assert is_exact(run) and list(run.basis) == singular_basis(ring, gens)


def test_fractions_that_singular_has_not_cancelled():
    ring = make_ring(QQ, 2)
    x, y = ring.gens()
    gens = [(x / 6 - 2**70 * y / 9 + QQ((3, 4))) * (6 * x + 3 * y / 2**69), (y / 2 + 1) * (2 * y)]
    assert basis_of(gens) == singular_basis(ring, gens)


def test_large_ideals_with_small_numbers():
    ring = make_ring(QQ, 24)
    gens = matrix(4, ring.gens()).minors(3)
    run = sage_ssg.compute(gens)
    assert is_exact(run) and list(run.basis) == singular_basis(ring, gens)


def test_high_powers_with_long_numbers():
    ring = make_ring(QQ, 3)
    x, y, z = ring.gens()
    for gens in [
        [x**2 - x - 1, x**4000 + y + 1],
        [3 * x**2 - y - 1, y**2 - 2 * x, x**90 * y - z],
        [12 * x**2 + 15 * x * y + 18 * y**2 + 5, 4 * x**2 + 11 * x * y + 19 * x + 9 * y, x**60 - x],
    ]:
        run = sage_ssg.compute(gens)
        assert is_exact(run) and list(run.basis) == singular_basis(ring, gens)


def test_growing_numbers_are_left_to_the_primes():
    ring, gens = benchmark("katsura-7", QQ)
    run = sage_ssg.compute(gens)
    assert run.statistics.route.endswith("lifted to QQ and proved")
    assert list(run.basis) == singular_basis(ring, gens)


def test_a_small_ideal_with_long_numbers_needs_no_primes(monkeypatch):
    (x, y), big = QQ["x,y"].gens(), 3**700
    ideal, divisors = x.parent().ideal((x - big) * (x * big - 1), y - x**2), [x, y - 1]
    monkeypatch.setattr(lifting, "lift", lambda *arguments: pytest.fail("it lifts"))
    assert sage_ssg.saturate(ideal, x.parent().ideal(divisors)) == ideal
