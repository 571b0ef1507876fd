"""The basis that stays in the kernel, against Singular."""

import pickle
import random
from operator import le

import pytest
from ideals import ORDER_NAMES, benchmark, dense_form, make_ring, random_gens, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ, Infinity

from sage_ssg.routes.basis import Basis
from sage_ssg.routes.staircase import minimal_among
from sage_ssg.settings import Settings

FIELDS = [GF(2), GF(32003), GF(2**8), QQ]
EXACT = Settings()


@pytest.fixture(params=["exact arithmetic first", "primes alone"])
def either_way(request):
    if request.param == "primes alone":
        request.getfixturevalue("lifted")


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("order", ORDER_NAMES)
def test_what_the_leading_monomials_tell(field, order):
    for seed in range(3):
        ring, gens = random_ideal(field, order, seed, count=1 + seed, degree=2)
        basis, ideal = Basis.find(ring, gens, EXACT), ring.ideal(gens)
        assert basis.leading_monomials() == [g.lm() for g in singular_basis(ring, gens)]
        assert basis.dimension() == ideal.dimension()
        assert basis.degree() == ideal.vector_space_dimension()
        if basis.degree() < Infinity:
            assert basis.leads.monomials() == ideal.normal_basis()
        assert basis.in_kernel


def test_a_staircase_too_large_to_list():
    ring = make_ring(GF(7), 4)
    w, x, y, z = ring.gens()
    basis = Basis.find(ring, [w**3000, x**3000, y**3000, z**3000, w * x * y * z], EXACT)
    assert basis.degree() == 3000**4 - 2999**4


def test_the_monomials_that_no_earlier_one_divides():
    rng = random.Random(0)
    for count in range(40):
        found = [tuple(rng.choices([0, 1, 2, 2**70], k=4)) for _ in range(count)]
        expected = [not any(all(map(le, d, m)) for d in found[:i]) for i, m in enumerate(found)]
        assert [*minimal_among(found)] == expected


def test_the_multiplicity_is_that_of_the_hilbert_series():
    ring = make_ring(GF(7), 5)
    for seed in range(60):
        basis = Basis.find(ring, random_gens(ring, seed, 1 + seed % 7, 5, 1), EXACT)
        assert basis.leads.multiplicity == basis.leads.hilbert_series().numerator()(1).abs()


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
def test_normal_forms_before_and_after_conversion(field, order):
    for seed in range(4):
        ring, gens = random_ideal(field, order, seed, count=1 + seed, degree=2)
        expected = singular_basis(ring, gens)
        targets = [*random_gens(ring, 9, 20, 4), ring.zero(), ring.one(), gens[0] * ring.gen(1)]
        basis = Basis.find(ring, gens, Settings(proof=seed % 2 == 0))
        for _ in range(2):
            found = basis.normal_forms(targets, Settings(proof=seed % 2 == 0))
            assert found == [f.reduce(expected) for f in targets]
            assert basis.polynomials() == expected and not basis.in_kernel


def test_normal_forms_at_the_limit_of_exponents():
    ring = make_ring(GF(7), 5)
    x, z = ring.gen(0), ring.gen(4)
    basis = Basis.find(ring, [x - 2], EXACT)
    assert basis.normal_forms([x * z**65535, x**300], EXACT) == [2 * z**65535, 2**300]


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("source", ["degrevlex", "deglex", "lex"])
def test_another_order(field, source):
    for seed, order in enumerate(["lex", "block", "degrevlex", "deglex"] * 2):
        ring, gens = random_ideal(field, source, seed, count=2 + seed // 4, degree=2)
        other, basis = make_ring(field, 3, order), Basis.find(ring, gens, EXACT)
        if seed % 3 == 0:
            basis.polynomials()
        expected = singular_basis(other, [other(f) for f in gens])
        assert basis.in_ring(other, EXACT).polynomials() == expected


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
def test_extension_of_a_basis_and_of_what_is_none(field, order):
    for seed in range(5):
        ring, gens = random_ideal(field, order, seed, n=4, count=3 + seed % 2, degree=2, terms=3)
        expected, start = singular_basis(ring, gens), Basis.find(ring, gens[:2], EXACT)
        assert start.extended(gens[2:], EXACT).polynomials() == expected
        known = start.polynomials()
        for claimed in known, gens[:2], [*known, known[0] * ring.gen(0), known[0]]:
            assert Basis.find_from(ring, claimed, gens[2:], EXACT).polynomials() == expected


def test_extension_repeats_no_pair_of_the_basis():
    ring = make_ring(GF(32003), 6)
    gens = [dense_form(ring, 2, random.Random(seed)) for seed in range(6)]
    start = Basis.find(ring, gens[:5], EXACT)
    extended = start.extended(gens[5:], EXACT).statistics
    afresh = Basis.find(ring, start.polynomials() + gens[5:], EXACT).statistics
    assert "from the given basis" in extended.route
    assert extended.zero_reductions == 0 < afresh.zero_reductions


def test_an_interrupted_conversion_loses_nothing():
    ring = make_ring(GF(7), 5, "lex")
    x, y, z = ring.gens()[:3]
    basis = Basis.find(ring, [x - y**30000, y - z**30000], EXACT)
    for _ in range(2):
        with pytest.raises(OverflowError):
            basis.polynomials()
    assert basis.dimension() == 3 and basis.normal_forms([y], EXACT) == [z**30000]


def test_it_is_never_pickled():
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(Basis.find(*benchmark("katsura-3", GF(7)), EXACT))
