"""Each way in which the kernel reaches an order that is not graded."""

import random

import pytest
from ideals import benchmark, dense_form, make_ring, quadrics
from oracle import basis_of, singular_basis
from sage.all import GF, QQ
from spies import widest_matrix

import sage_ssg
from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Settings

pytestmark = pytest.mark.usefixtures("lifted")

FIELDS = [GF(2), GF(251), GF(32003), GF(2**31 - 1), GF(2**64 - 59), GF(2**127 - 1), GF(2**8), QQ]


def checked_route(ring, gens):
    """Singular's plain run may not end, so check against its FGLM, or else the Python route."""
    run = sage_ssg.compute(gens)
    basis, graded = list(run.basis), ring.change_ring(order="degrevlex")
    known = graded.ideal(singular_basis(graded, [graded(f) for f in gens]))
    if (
        ring.characteristic() < 2**29
        and ring.term_order().name() == "lex"
        and not known.dimension()
    ):
        expected = [g / g.lc() for g in known.transformed_basis("fglm", ring)]
    else:
        expected = generic.groebner_basis(ring, gens, Settings()).basis
    assert basis == sorted(expected, reverse=True)
    return run.statistics.route


def with_a_fat_point(ring):
    """Two generators are singular at the origin, so no variable generates the quotient."""
    gens = [q - q.constant_coefficient() for q in quadrics(ring)]
    return [q.homogeneous_components()[2] for q in gens[:2]] + gens[2:]


@pytest.mark.parametrize("field", FIELDS[2:6] + FIELDS[7:], ids=str)
def test_shape_position(field):
    assert "sparse FGLM in shape position" in checked_route(*benchmark("katsura-6", field, "lex"))


@pytest.mark.parametrize("field", FIELDS[1:], ids=str)
@pytest.mark.parametrize("order", ["lex", "invlex", "block", "matrix"])
def test_an_ideal_that_is_not_radical(field, order):
    ring = make_ring(field, 4, order)
    route = checked_route(ring, with_a_fat_point(ring))
    assert order != "lex" or "then FGLM" in route


def test_symmetric_solutions_are_not_in_shape_position():
    assert "then FGLM" in checked_route(*benchmark("cyclic-6", GF(32003), "lex"))


def test_a_quotient_over_gf2():
    ring, gens = benchmark("eco-7", GF(2), "lex")
    checked_route(ring, [f + ring.gen(i) ** 2 for i, f in enumerate(gens)])


@pytest.mark.parametrize("field", FIELDS[1:], ids=str)
def test_positive_dimension(field):
    ring = make_ring(field, 3, "lex")
    gens = [dense_form(ring, 3, random.Random(seed)) for seed in (1, 2)]
    assert "Hilbert series" in checked_route(ring, gens)


@pytest.mark.parametrize("field", [GF(32003), QQ], ids=str)
def test_input_that_is_nearly_a_basis_is_not_sent_through_degrevlex(field):
    ring = make_ring(field, 8, "lex")
    x = ring.gens()
    gens = [x[i] ** 3 - x[i + 1] ** 4 * x[7] - i for i in range(7)] + [x[7] ** 5 - 2]
    run = sage_ssg.compute(gens)
    assert "in the ring's own order" in run.statistics.route
    assert list(run.basis) == basis_of(gens, "ssg:gm")


@pytest.mark.parametrize("field", [GF(32003), QQ], ids=str)
def test_a_substitution_of_high_degree_is_made_first(field, capsys):
    ring = make_ring(field, 4, "lex")
    w, x, y, z = ring.gens()
    gens = [2 * w**3 * x + 3 * x * y * z + 5 * y**3 + z**4, w**2 + 7 * w * z + x * y**2 * z + y]
    gens.append(w - y**25 * z**31)
    expected = ring.ideal(gens).groebner_basis("libsingular:slimgb")  # std does not finish
    assert basis_of(gens, prot=True) == list(expected)
    assert widest_matrix(capsys) < 500


def test_a_proof_leaves_a_direct_run_whose_coefficients_swell():
    ring = make_ring(QQ, 4, "block")
    gens = with_a_fat_point(ring)
    assert "own order" in sage_ssg.compute(gens, proof=False).statistics.route
    run = sage_ssg.compute(gens)
    assert "FGLM" in run.statistics.route and list(run.basis) == singular_basis(ring, gens)


def test_a_large_prime_in_lex():
    ring = make_ring(GF(2**80 + 13), 3, "lex")
    x, y, z = ring.gens()
    gens = [(x + y + 3) ** 3 - z**2 * x, (x - 2 * z) ** 3 + y**2 + 5]
    checked_route(ring, gens)
    assert basis_of(gens + basis_of(gens)) == basis_of(gens)


@pytest.mark.parametrize("field", [GF(32003), QQ], ids=str)
def test_weights_that_do_not_suit_the_generators_are_not_used(field, capsys):
    ring = make_ring(field, 6, "mixed-block")
    a, b, c, d, e, f = ring.gens()
    gens = [
        b * c + 2 * b * e - 3 * d**2 + e * f + 5 * d * e,
        a * b + 3 * b * d - c * f - 2 * f**2 + d * e,
        b * f - 4 * c * e - d * f + 3 * e**2 + e,
        a * d + 2 * a - b - 3 * c - f**2,
    ]
    assert basis_of(gens, prot=True) == singular_basis(ring, gens)
    assert widest_matrix(capsys) < 3000
