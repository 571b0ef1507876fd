"""Ordinary input on which an operation once was wrong or died, each with its relatives."""

import random
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from invariance import some_gens
from oracle import singular_basis
from sage.all import GF, QQ, RR, ZZ, Frac, PolynomialRing, TermOrder, Zmod, matrix
from trials import finding

import sage_ssg
from sage_ssg import groebner_basis, options, solve, solve_each, syzygies

R = QQ["x,y,z"]
x, y, z = R.gens()


@pytest.mark.parametrize("coordinates", [2, 3, 4])
def test_a_proof_whose_stages_would_be_empty(coordinates):
    *w, t = PolynomialRing(QQ, coordinates + 1, "w").gens()
    gens = [a - (t + i + 1) ** 12 for i, a in enumerate(w)]
    assert groebner_basis(gens) == groebner_basis(gens, proof=False)


def test_a_pivot_that_vanishes_in_one_lane():
    a, b, c = GF(251)["a,b,c"].gens()
    sweep = [[a * a + b * c + k, b * b + a * c + a, c * c + a * b + b] for k in range(251)]
    assert sum(map(len, solve_each(sweep))) == 226
    gens = [x**2 - 3 * x * z + x + (2**31 - 1) * y + 3, y**2 - 2 * y * z, z**2 - 2 * z - 2]
    assert len(solve(gens, RR)) == 4


def test_nothing_is_left_by_an_elimination_with_parameters():
    s, t = Frac(QQ["a"])["s,t"].gens()
    with options(executor=ThreadPoolExecutor(1)):  # which rules the brief try out
        assert sage_ssg.eliminate([s.base_ring().gen() * s - t**2], s).gens() == [0]


@pytest.mark.parametrize("weights", [(6, 6, 6), (2, 2, 2), (3, 1, 2), (1, 6, 1)])
def test_weights_do_not_change_the_primes(weights):
    weighted = PolynomialRing(GF(2), "x,y,z", order=TermOrder("wdegrevlex", weights))
    plain = GF(2)["x,y,z"]
    for gens in [("y^2 + x", "x^3 + x*z^2 + 1"), ("x^2 + x*y + 1", "y^3 + y^2 + 1")]:
        found, expected = (
            sorted(str(singular_basis(plain, map(plain, P.gens()))) for P in primes)
            for primes in (
                sage_ssg.minimal_primes(weighted.ideal(gens)),
                plain.ideal(gens).minimal_associated_primes(),
            )
        )
        assert found == expected
        assert not weighted.ideal(gens).is_prime("ssg")


def test_what_needs_the_main_thread_is_refused_in_another():
    a, b = PolynomialRing(Zmod(2**64 + 1), "a,b").gens()
    gens = [2 * a * a + b, 3 * b * b + a]

    def in_a_thread(call):
        with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="main thread"):
            pool.submit(call).result()

    for call in (
        partial(groebner_basis, gens, strong=True),
        partial(syzygies, matrix([gens])),
        partial(solve, gens, a, b),
        partial(solve, [x - 1, y, z], a.base_ring()),
        partial(sage_ssg.radical, gens),
        partial(solve, GF(7)["a,b"].ideal("a^2 - 3", "b"), GF(7**20)),
        lambda: next(sage_ssg.groebner_bases([gens], strong=True)),
    ):
        assert finding(partial(in_a_thread, call)) is None


def test_no_relation_is_lost_modulo_a_composite_number():
    a, b = Zmod(6)["a,b"].gens()
    for call in (
        partial(syzygies, [2 * a]),
        partial(syzygies, [0, 3 * a + 3]),
        partial(syzygies, matrix([[2 * a, 4 * b]])),
        partial(sage_ssg.eliminate, [b - 2 * a**2], a),
    ):
        with pytest.raises(ZeroDivisionError) as error:
            call()
        assert error.value.factor in (2, 3)
    assert not syzygies([5 * a + 2])


def test_the_syzygies_of_a_unit_are_minimal():
    for gens in ([R(2), x, y], [x + y, R(3), z], [R(1), R(2), R(3)], [x, y, R(1)]):
        found = syzygies(gens)
        assert found.nrows() == 2 and groebner_basis(found.minors(2)) == [1]


@pytest.mark.parametrize("scalars", [Zmod(8), Zmod(12), Zmod(2**70), ZZ], ids=str)
def test_equal_elements_of_a_quotient_are_equal(scalars):
    ring, rng = scalars["a,b"], random.Random(0)
    a, b = ring.gens()
    ideals = [[3 * a * b + 1, 2 * b**2], *(some_gens(ring, seed, 2, 2, 2) for seed in range(30))]
    with options(default=True):
        for gens in ideals:
            ideal = ring.ideal(gens)
            for _ in range(4):
                f, *factors = some_gens(ring, rng.getrandbits(32), 3, 2, 3)
                other = f + sum(c * g for c, g in zip(factors, gens, strict=True))
                assert ideal.reduce(f) == ideal.reduce(other) and f - ideal.reduce(f) in ideal


def test_a_standing_bound_is_ignored_where_there_is_none():
    local = PolynomialRing(QQ, "a,b", order="negdegrevlex")
    for ideal, size in [(ZZ["a,b"].ideal("2*a", "3*b"), 3), (local.ideal("a^2 + b^3", "a*b"), 3)]:
        with options(deg_bound=1):
            assert len(ideal.groebner_basis("ssg")) == size
        assert ideal.groebner_basis.is_in_cache()


@pytest.mark.parametrize("field", [QQ, GF(32003)])
def test_large_local_weights(field):
    ring = PolynomialRing(field, "x,y", order=TermOrder("negwdegrevlex", (1, 10**6)))
    gens = ring("x^3 + y^2"), ring("x*y + y^3")
    expected = ring.ideal(gens).groebner_basis("libsingular:std")
    assert {g.lm() for g in groebner_basis(gens)} == {g.lm() for g in expected}
