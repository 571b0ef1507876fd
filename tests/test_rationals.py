"""Lifting to QQ, on inputs made of the very primes that it picks; and the proof's refusals."""

from itertools import islice

import pytest
from ideals import ORDER_NAMES, benchmark, make_ring, quadrics, random_ideal
from oracle import basis_of, singular_basis
from sage.all import QQ, prod, proof

import sage_ssg
from sage_ssg.engines.native import _kernel
from sage_ssg.engines.native.coefficients import simd_variant
from sage_ssg.engines.native.conversion import converter_for
from sage_ssg.routes import rational
from sage_ssg.routes.recipe import Recipe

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
    def drawn(seed, coefficient):
        recipe = Recipe([{0: 1}], [1], {}, [[([(0, 1)], coefficient)]])
        return list(islice(rational.fresh_primes(recipe, seed), 3))

    assert drawn(1, 5) == drawn(1, 5)
    assert len({*drawn(1, 5), *drawn(2, 5), *drawn(1, 6)}) == 9


@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
def test_deg_bound_and_extend(order):
    ring, gens = random_ideal(QQ, order, 2, n=4, count=4, degree=2, terms=4, homogeneous=True)
    full = singular_basis(ring, gens)
    assert basis_of(gens, deg_bound=3) == [g for g in full if g.degree() <= 3]
    assert list(sage_ssg.extend(basis_of(gens[:2]), gens[2:])) == full


def checker(ring, gens):
    """Return the function by which the proof judges a candidate for the basis of gens."""
    converter = converter_for(ring)

    def problem(polynomials, **job):
        given = [converter.terms(f)[0] for f in polynomials]
        return Recipe(converter.rows, converter.degrees, job, given).problem()

    lifting = _kernel.Lifting(problem(gens, provable=True), simd_variant())
    primes = rational.working_primes()
    assert lifting.learn(next(primes))
    while not lifting.reconstruct():
        assert lifting.replay([tuple(islice(primes, _kernel.BATCH_SIZE))])
    return lambda candidate: lifting.prove(problem(candidate))


def systems():
    yield benchmark("katsura-5", QQ)  # a complete intersection
    yield benchmark("cyclic-5", QQ)  # degrees fall
    yield benchmark("katsura-5", QQ, "lex")
    yield benchmark("cyclic-5", QQ, "block")
    ring = make_ring(QQ, 4, "lex")
    yield ring, quadrics(ring, 3)


@pytest.mark.parametrize(("ring", "gens"), list(systems()))
def test_the_proof_refuses_wrong_bases(ring, gens):
    accepts, basis = checker(ring, gens), basis_of(gens)
    assert accepts(basis)
    assert not accepts([ring.one()])
    assert not accepts(basis_of([*gens, ring.gens()[-1] - 1]))
    assert not accepts([basis[0] + basis[-1], *basis[1:]])  # a basis, but not reduced
    for i in {0, len(basis) // 2, len(basis) - 1}:
        assert not accepts(basis[:i] + basis[i + 1 :])
        for change in (1, prod(PRIMES), QQ((1, PRIMES[1]))):
            changed = basis[i] + change * basis[i].monomials()[-1]
            assert not accepts([*basis[:i], changed, *basis[i + 1 :]])
    assert accepts(basis)


def test_the_proof_refuses_the_run_of_an_unlucky_prime():
    ring = make_ring(QQ, 3)
    x, y, z = ring.gens()
    gens = [x**2 - y, x * y - z, y**2 - (prod(PRIMES[:30]) + 1) * x * z]
    assert not checker(ring, gens)(basis_of(gens[:2]))
