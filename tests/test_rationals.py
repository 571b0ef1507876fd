"""Lifting to QQ, on inputs made of the very primes that it picks."""

from itertools import islice

import pytest
from ideals import ORDER_NAMES, benchmark, make_ring, random_ideal
from oracle import basis_of, singular_basis
from sage.all import QQ, prod, proof

import sage_ssg
from sage_ssg.routes import rational

pytestmark = pytest.mark.usefixtures("lifted")

PRIMES = list(islice(rational.working_primes(), 200))
UNLUCKY = {
    "the prime that is learned from": PRIMES[0],
    "the first three": prod(PRIMES[:3]),
    "one of the first batch": PRIMES[4],
    "the first batch": prod(PRIMES[1:9]),
    "one of each batch": prod(PRIMES[2:60:8]),
    "the first forty": prod(PRIMES[:40]),
}


def traps(ring, n):
    """Systems whose basis looks otherwise modulo the divisors of n."""
    x, y, z = ring.gens()
    yield [n * x**2 + y, y**2 - z, x * z - 1]  # a leading coefficient
    yield [x**2 + y / n, y**2 - z]  # a denominator
    yield [x + y + z, x + (n + 1) * y + 2 * z]  # a pivot, so the leading monomials change
    yield [x * y + 1, x * y + n + 1]  # the unit ideal, but not modulo n
    yield [x * y - z, x * y + (n + 1) * z**2 - z - z**2 - 1]  # the unit ideal only modulo n
    yield [x + y + z, x + 2 * y + (n + 1) * z]  # a term of the result vanishes
    yield [x**2 - y, x * y - z, y**2 - (n + 1) * x * z]  # a pair reduces to zero modulo n
    yield [x - (n + 2) * y, y**2 - QQ((n + 1, 3)) * z]  # looks like 2 and 1/3 too early
    yield [x**2 + y + z, y**2 + x + (n + 1) * z, z**2 + x + y - 1]


@pytest.mark.parametrize("proved", [True, False])
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("which", UNLUCKY)
def test_unlucky_primes(which, order, proved):
    ring = make_ring(QQ, 3, order)
    for gens in traps(ring, UNLUCKY[which]):
        assert basis_of(gens, proof=proved) == singular_basis(ring, gens)


@pytest.mark.parametrize("proved", [True, False])
@pytest.mark.parametrize("which", ["the prime that is learned from", "the first batch"])
def test_unlucky_primes_in_a_change_of_order(which, proved):
    ring, gens = benchmark("cyclic-5", QQ, "lex")
    gens[0] += UNLUCKY[which] * ring.gen(4)
    graded = ring.change_ring(order="degrevlex")
    known = graded.ideal(singular_basis(graded, [graded(f) for f in gens]))
    expected = sorted((g / g.lc() for g in known.transformed_basis("fglm", ring)), reverse=True)
    assert basis_of(gens, proof=proved) == expected


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_without_proof(order):
    for seed in range(6):
        ring, gens = random_ideal(QQ, order, seed)
        run = sage_ssg.compute(gens, proof=False, seed=seed)
        assert list(run.basis) == singular_basis(ring, gens)
        assert not run.statistics.proved and "fresh prime" in run.statistics.route


def test_proof_follows_sages_flag():
    _, gens = benchmark("katsura-4", QQ)
    assert sage_ssg.compute(gens).statistics.proved
    with proof.WithProof("polynomial", False):
        assert not sage_ssg.compute(gens).statistics.proved


def test_the_seed_fixes_the_fresh_primes():
    def drawn(seed):
        return list(islice(rational.fresh_primes(seed), 3))

    assert drawn(1) == drawn(1) != drawn(2)
    assert drawn(None) != drawn(None)


@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
def test_deg_bound_and_extend(order):
    ring, gens = random_ideal(QQ, order, 2, n=4, count=4, degree=2, terms=4, homogeneous=True)
    full = singular_basis(ring, gens)
    assert basis_of(gens, deg_bound=3) == [g for g in full if g.degree() <= 3]
    assert list(sage_ssg.extend(basis_of(gens[:2]), gens[2:])) == full
