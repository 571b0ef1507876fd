"""Boolean rings: the presolve, the two ways for the core, and the points."""

import random
import re
from itertools import product

import pytest
from ideals import dense_boolean, mixed_boolean
from oracle import basis_of, in_the_cover_ring
from sage.all import GF, BooleanPolynomialRing

import sage_ssg
from sage_ssg.routes.boolean import system

ORDERS = ["lex", "deglex", "degneglex", "deglex(3),deglex(5)", "degneglex(4),degneglex(4)"]


@pytest.fixture(params=["points", "matrices"])
def way(request, monkeypatch):
    choice = int(request.param == "matrices")
    monkeypatch.setattr(system._System, "_race", lambda _, *ways: ways[choice]())


@pytest.mark.usefixtures("way")
@pytest.mark.parametrize("order", ORDERS)
def test_bases_equal_those_in_the_cover_ring(order):
    ring, rng = BooleanPolynomialRing(8, "x", order=order), random.Random(1)
    for _ in range(150 if order == "lex" else 40):
        gens = mixed_boolean(ring, rng)
        expected = in_the_cover_ring(ring, gens)
        assert list(sage_ssg.groebner_basis(gens)) == (expected or [0])


@pytest.mark.usefixtures("way")
@pytest.mark.parametrize("order", ORDERS[:3])
def test_points_are_all_there_and_in_sages_order(order):
    ring, rng = BooleanPolynomialRing(6, "x", order=order), random.Random(2)
    for _ in range(20):
        gens = mixed_boolean(ring, rng)
        zeros = [p for p in product(GF(2), repeat=6) if not any(f(*p) for f in gens)]
        assert [tuple(p[x] for x in ring.gens()) for p in sage_ssg.solve(gens)] == zeros
        if any(gens):
            assert ring.ideal(gens).variety(algorithm="ssg") == ring.ideal(gens).variety()


def adder(bits):
    ring = BooleanPolynomialRing(3 * bits, "x")
    c, a, b = (ring.gens()[i::3][::-1] for i in range(3))
    sums = [a[i] + b[i] + c[i] + i % 2 for i in range(bits)]
    carries = [c[i + 1] + a[i] * b[i] + c[i] * (a[i] + b[i]) for i in range(bits - 1)]
    return ring.ideal([c[0], *sums, *carries])


def test_a_basis_with_more_terms_than_fit_any_memory():
    run = sage_ssg.compute(ideal := adder(100))
    route = run.statistics.route
    assert "no equation left" in route
    terms = run.basis[0].set().size_double()
    assert terms > 2**40
    x, carry, expected = ideal.ring().gens(), 0, []
    for i in range(100):
        c, a, b = x[297 - 3 * i :][:3]
        expected += [a + b + carry + i % 2, c + carry]
        carry = b * carry if i % 2 else b + carry + b * carry
    is_equal = not any(f + g for f, g in zip(run.basis, expected[::-1], strict=True))
    assert is_equal  # a failure must not print the polynomials


def test_too_many_points_are_refused_at_once():
    with pytest.raises(MemoryError, match=r"2\^100 solutions.*fix the values"):
        sage_ssg.solve(adder(100))


def test_a_chain_in_thousands_of_variables():
    x = BooleanPolynomialRing(3000, "x").gens()
    chain = [x[i] * x[i + 1] + x[i + 1] for i in range(2999)]
    assert list(sage_ssg.groebner_basis([*chain, x[-1] + 1])) == [y + 1 for y in x]
    assert len(sage_ssg.solve([*chain, x[2] * x[3] + x[2] + x[3] * x[4], x[9]])) == 4


def planted(ring, equations, rng):
    key = [rng.randrange(2) for _ in ring.gens()]
    return [f + f(*key) for f in equations], key


def test_dense_systems_go_to_matrices_and_sparse_ones_to_points():
    ring, rng = BooleanPolynomialRing(18, "x"), random.Random(3)
    terms = [x * y for x in ring.gens() for y in ring.gens()]
    dense, key = planted(ring, [sum(rng.sample(terms, 160)) for _ in range(60)], rng)
    run = sage_ssg.compute(dense)
    assert "squarefree" in run.statistics.route
    assert list(run.basis) == [x + c for x, c in zip(ring.gens(), key, strict=True)]
    sparse, _ = planted(ring, [sum(rng.sample(terms, 2)) for _ in range(12)], rng)
    assert "interpolation" in sage_ssg.compute(sparse).statistics.route


def with_field_equations(gens):
    """Our basis in the cover ring, where matrices have squares, without the field equations."""
    return in_the_cover_ring(gens[0].parent(), gens, lambda _, lifts: basis_of(lifts))


@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize("order", ["deglex", "degneglex", "deglex(5),deglex(7)"])
def test_squarefree_matrices_of_many_rows(order, proof):
    ring, rng = BooleanPolynomialRing(12, "x", order=order), random.Random(4)
    for equations, degree in (7, 2), (12, 2), (30, 2), (10, 3):
        gens = dense_boolean(ring, equations, degree, rng)
        assert list(sage_ssg.groebner_basis(gens, proof=proof)) == with_field_equations(gens)


def test_no_column_has_a_square(capsys):
    gens = dense_boolean(BooleanPolynomialRing(10, "x", order="deglex"), 20, 2, random.Random(5))
    sage_ssg.groebner_basis(gens, prot=True)
    assert re.search(r"^ +2 +20 x 56 ", capsys.readouterr().out, re.M)  # 1 + 10 + 45 monomials


def test_independent_cores_change_their_order_apart():
    ring, rng = BooleanPolynomialRing(24, "x", order="deglex(6),deglex(18)"), random.Random(6)
    x = ring.gens()
    gens = [f for half in (x[::2], x[1::2]) for f in dense_boolean(ring, 7, 2, rng, half)]
    run = sage_ssg.compute(gens)
    assert "presolved" in run.statistics.route
    assert list(run.basis) == with_field_equations(gens)


def test_diagrams_count_against_the_memory_limit():
    x = BooleanPolynomialRing(200, "x").gens()
    swelling = [x[i] + x[i + 1] * x[i + 2] + x[i + 9] * x[i + 20] for i in range(150)]
    with pytest.raises(MemoryError, match="memory_limit"):
        sage_ssg.groebner_basis(swelling, memory_limit=2**22)
