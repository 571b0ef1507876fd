"""What every Python engine owes its caller."""

import pytest
from ideals import ORDER_NAMES, benchmark, infinite_fields, make_ring, random_gens, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ, PolynomialRing

from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Progress, Settings
from sage_ssg.textbook import simple
from sage_ssg.textbook.classic import buchberger, f4, f5, gm, sba
from sage_ssg.textbook.monomials import Monomials, lead

pytestmark = pytest.mark.parametrize(
    "engine",
    [simple, buchberger, gm, f4, f5, sba, generic],
    ids=lambda e: e.__name__.split(".")[-1],
)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_random_ideals_in_every_order(engine, order):
    for field, degree in [(GF(2), 3), (GF(32003), 3), (GF(2**31 - 1), 2), (GF(49), 2), (QQ, 2)]:
        for seed in range(4):
            ring, gens = random_ideal(field, order, seed, count=2 + seed % 2, degree=degree)
            assert engine.groebner_basis(ring, gens, Settings()).basis == singular_basis(ring, gens)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_rings_on_sages_own_arithmetic(engine, order):
    ring, gens = random_ideal(GF(101), order, 1, degree=2)
    plain = PolynomialRing(GF(101), 3, "x", order=ring.term_order(), implementation="generic")
    basis = engine.groebner_basis(plain, [plain(f.dict()) for f in gens], Settings()).basis
    assert [ring(g.dict()) for g in basis] == singular_basis(ring, gens)


@pytest.mark.parametrize("name", ["cubic", "QQ(a)", "GF(7)(a,b)"])
def test_infinite_fields(engine, name):
    for seed, order in enumerate(["degrevlex", "lex"]):
        ring, gens = random_ideal(infinite_fields()[name], order, seed, n=2, count=2, degree=2)
        assert engine.groebner_basis(ring, gens, Settings()).basis == singular_basis(ring, gens)


@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdegrevlex", "block", "matrix"])
def test_degree_bound_cuts_the_reduced_basis(engine, order):
    ring, cut = make_ring(GF(101), 4, order), 0
    degree = Monomials(ring).degree
    for seed in range(4):
        gens = random_gens(ring, seed, homogeneous=True)
        full = singular_basis(ring, gens)
        bound = max(degree(lead(f)) for f in gens) + 1
        expected = [g for g in full if degree(lead(g)) <= bound]
        assert engine.groebner_basis(ring, gens, Settings(deg_bound=bound)).basis == expected
        cut += expected != full
    assert cut


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("n", [1, 2])
def test_degenerate_generators(engine, n, order):
    ring = make_ring(QQ, n, order)
    x, zero, one = ring.gen(0), ring.zero(), ring.one()
    for gens, expected in [
        ([], []),
        ([zero, zero], []),
        ([3 * one, x, 5 * one], [one]),
        ([x, x + 1, x**2], [one]),
        ([2 * x - 2, zero, 2 * x - 2], [x - 1]),
        ([x**3 - x, x**2 + x - 2], [x - 1]),
    ]:
        assert engine.groebner_basis(ring, gens, Settings()).basis == expected


@pytest.mark.parametrize("implementation", ["singular", "generic"])
def test_an_exponent_beyond_the_ring_is_refused(engine, implementation):
    ring = PolynomialRing(GF(7), 4, "x", order="lex", implementation=implementation)
    x, y = ring.gens()[:2]
    large = 2**15 if implementation == "singular" else 2**30
    with pytest.raises(OverflowError):
        engine.groebner_basis(ring, [x - y**large, x**5], Settings())


def test_exponents_that_sage_would_wrap_are_refused(engine):
    ring = make_ring(GF(7), 2, "lex")
    x, y = ring.gens()
    for gens in ([x - y ** (2**30 + 1), x**2], [x - y ** (2**31 + 1), y**2]):
        with pytest.raises(OverflowError):
            engine.groebner_basis(ring, gens, Settings())


def test_large_exponents_on_different_variables_fit(engine):
    ring = make_ring(GF(7), 4, "lex")
    x, y, z, _ = ring.gens()
    gens = [x**40000 * y - y, y * z**40000]
    assert engine.groebner_basis(ring, gens, Settings()).basis == gens


def test_rounds_add_up_to_the_statistics(engine):
    rounds = []

    class Recorder(Progress):
        def round(self, degree, rows, columns, new, zero, seconds):
            rounds.append((new, zero))

    ring, gens = benchmark("cyclic-4", GF(101))
    statistics = engine.groebner_basis(ring, gens, Settings(progress=Recorder())).statistics
    assert statistics.route.startswith("Python")
    assert len(rounds) > 2
    assert sum(new for new, _ in rounds) == statistics.elements_added >= 7
    assert sum(zero for _, zero in rounds) == statistics.zero_reductions > 0
