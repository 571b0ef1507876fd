"""Lifting to QQ, on inputs made of the very primes that it picks."""

import random
from itertools import islice

import pytest
from conftest import learn_first_at
from ideals import ORDER_NAMES, benchmark, make_ring, random_ideal, traps
from oracle import basis_of, singular_basis
from sage.all import QQ, prod, proof

import sage_ssg
from sage_ssg.api.progress import PrintedProgress
from sage_ssg.routes.modular import lifting, moduli

pytestmark = pytest.mark.usefixtures("lifted")

PRIMES = list(islice(moduli.working_primes(), 200))
UNLUCKY = {
    "the prime that is learned from": PRIMES[0],
    "the first three": prod(PRIMES[:3]),
    "one of the first batch": PRIMES[4],
    "the first batch": prod(PRIMES[1:9]),
    "one of each batch": prod(PRIMES[2:60:8]),
    "the first forty": prod(PRIMES[:40]),
}


@pytest.mark.parametrize("proved", [True, False])
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("which", UNLUCKY)
def test_unlucky_primes(monkeypatch, which, order, proved):
    if proved:  # without a proof, only the random prime guards against luck
        learn_first_at(monkeypatch, PRIMES[:4])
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
        return list(islice(moduli.random_primes(moduli.random_source(seed)), 3))

    assert drawn(1) == drawn(1) != drawn(2)
    assert drawn(None) != drawn(None)


@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
def test_deg_bound_and_extend(order):
    ring, gens = random_ideal(QQ, order, 2, n=4, count=4, degree=2, terms=4, homogeneous=True)
    full = singular_basis(ring, gens)
    assert basis_of(gens, deg_bound=3) == [g for g in full if g.degree() <= 3]
    assert list(sage_ssg.extend(basis_of(gens[:2]), gens[2:])) == full


@pytest.mark.parametrize("bits", [(20, 3000), (9000, 9000), (70000, 40), (60000, 60000)])
def test_long_fractions_of_any_proportion(bits):
    ring, rng = make_ring(QQ, 3), random.Random(bits[0])
    x, y, z = ring.gens()
    a, b = (QQ((rng.getrandbits(bits[0]) | 1, rng.getrandbits(bits[1]) | 1)) for _ in range(2))
    gens = [x - a * y + b, y**2 - z / a - 1]
    assert basis_of(gens) == basis_of(gens, proof=False) == gens[::-1]


def test_the_unproved_route_makes_one_run(capsys):
    basis_of(benchmark("katsura-6", QQ)[1], proof=False, prot=True)
    assert capsys.readouterr().out.count("degree") == 1


def test_a_long_proof_warns_once(monkeypatch):
    monkeypatch.setattr(lifting, "LONG_PROOF_SECONDS", 0)
    monkeypatch.setattr(lifting, "LONG_PROOF_RATIO", 0)
    _, gens = benchmark("cyclic-5", QQ)
    with pytest.warns(RuntimeWarning, match="proof=False") as caught:
        basis_of(gens)
        basis_of(gens, proof=False)
    assert len(caught) == 1


def test_an_interrupted_proof_leaves_its_basis_for_an_unproved_call(monkeypatch, capsys):
    ring, gens = benchmark("katsura-6", QQ)

    def interrupt(progress, name):
        print(name)
        if name.startswith("Proving"):
            raise KeyboardInterrupt

    monkeypatch.setattr(PrintedProgress, "phase", interrupt)
    for later, searches in [(gens, False), (gens[1:], True)]:
        with pytest.raises(KeyboardInterrupt):
            basis_of(gens, prot=True)
        capsys.readouterr()
        run = sage_ssg.compute(later, proof=False, prot=True)
        assert ("Searching" in capsys.readouterr().out) == searches
        assert list(run.basis) == singular_basis(ring, later) and not run.statistics.proved


@pytest.mark.parametrize("top", [1, 3, 41, 64, 300, 3000])
def test_long_rows_come_in_lowest_terms(top, lifted):
    ring, rng = make_ring(QQ, 70), random.Random(top)

    def number():
        primes = rng.sample([2, 2, 3, 5, 7, 113, 127, 131, 2**61 - 1], 4)
        powers = (QQ(p) ** rng.randint(-top, top // 2) for p in primes if p < 2**20 or top < 64)
        return rng.choice([0, 1, -1, 1 - 2**64]) * prod(powers)

    f = ring.gen(0) + ring.sum(number() * x for x in ring.gens()[1:])
    assert str(basis_of([7 * f], proof=False)) == str([f])
