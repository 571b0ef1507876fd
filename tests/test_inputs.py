"""Every form of input is read, and bad input gets an error that names the cause."""

import gc
import weakref

import pytest
from sage.all import (
    CC,
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    FreeAlgebra,
    LaurentPolynomialRing,
    PolynomialRing,
    Qp,
    Sequence,
    TermOrder,
    Zmod,
    matrix,
    vector,
)
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict_domain
from spies import eders_ideal

from sage_ssg import compute, eliminate, extend, groebner_basis, lift
from sage_ssg.api.rings import check_ring
from sage_ssg.routes.dispatch import ALGORITHMS

R = QQ["x,y"]
x, y = R.gens()


@pytest.mark.parametrize("form", [list, tuple, set, iter, vector, Sequence, R.ideal])
def test_any_iterable_will_do(form):
    assert groebner_basis(form([x + y, x - y])) == [x, y]


def test_a_lone_polynomial_is_not_taken_apart():
    assert groebner_basis(2 * x + 4) == [x + 2]
    assert groebner_basis(QQ["t"]([2, 0, 2])) == [QQ["t"]([1, 0, 1])]


def test_generators_meet_in_their_common_ring():
    assert groebner_basis([ZZ["x"]([1, 2]), y, 0]) == [x + QQ(1) / 2, y]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_degenerate_ideals(algorithm):
    for gens, basis in [([], [0]), ([0, 0], [0]), ([x, 3], [1]), ([0, 2 * y, y, y], [y])]:
        assert R.ideal(gens).groebner_basis(algorithm) == basis


def test_statistics_are_filled_in():
    statistics = compute(eders_ideal()).statistics
    assert statistics.route.startswith(("kernel", "Python"))
    assert statistics.proved is True
    assert statistics.seconds > 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_extend_does_not_trust_its_basis(algorithm):
    gens = [x**2 * y - 1, x * y**2 - x]
    expected = R.ideal([*gens, y**3 - y]).groebner_basis("libsingular:std")
    assert extend(gens, y**3 - y, algorithm) == expected
    assert extend(groebner_basis(gens), [y**3 - y, 0], algorithm) == expected
    assert extend([], gens, algorithm) == extend(R.ideal(gens), [], algorithm) == expected


def test_extend_takes_a_bound():
    f, g = eders_ideal().gens()
    assert extend([f], g, "ssg:simple", deg_bound=2) == [f, g]


@pytest.mark.parametrize(
    ("base", "cause"),
    [(base, "form a field") for base in (ZZ, Zmod(6), QQ["t"])]
    + [(base, "be exact") for base in (RR, CC, SR, Qp(5), RR["t"].fraction_field())],
    ids=str,
)
def test_bad_coefficients(base, cause):
    ring = PolynomialRing(base, "x,y")
    with pytest.raises(ValueError, match=cause):
        ring.ideal(ring.gens()).groebner_basis("ssg")


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ("neglex", "local: x < 1"),
        (TermOrder("negwdegrevlex", (1, 2, 3)), "local: x < 1"),
        (TermOrder("lex", 2) + TermOrder("negdeglex", 1), "local: z < 1"),
        (TermOrder(matrix([[1, 0, 0], [0, -1, 1], [0, 1, 0]])), "local: y < 1"),
        (TermOrder(matrix([[1, 1, 1], [2, 2, 2], [0, 1, 0]])), "singular"),
        (TermOrder("lex", 1) + TermOrder(matrix([[1, 0], [1, 0]])), "singular"),
    ],
)
def test_bad_orders(order, cause):
    ring = PolynomialRing(QQ, "x,y,z", order=order)
    with pytest.raises(ValueError, match=cause):
        ring.ideal(ring.gens()).groebner_basis("ssg")


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ([x, GF(5)["x,y"].gen()], "no common ring"),
        ([x, QQ["u,v"].gen()], "no common ring"),
        ([x, "y"], "no common ring"),
        ([x, PolynomialRing(QQ, "x,y", order="lex").gen()], "term orders differ"),
        ([1, 2], "polynomial ring"),
        ([SR.var("u") + 1], "polynomial ring"),
        (ZZ.ideal(3), "polynomial ring"),
        (LaurentPolynomialRing(QQ, "u,v").gens(), "polynomial ring"),
        (FreeAlgebra(QQ, 2, "u").g_algebra({}).gens(), "polynomial ring"),
        ("x + y", "not str"),
        (None, "not NoneType"),
    ],
)
def test_bad_generators(system, cause):
    with pytest.raises(TypeError, match=cause):
        groebner_basis(system)


def test_foreign_polynomials_and_variables():
    with pytest.raises(TypeError, match="must lie in"):
        lift(GF(5)["x,y"].gen(), [x])
    for variables in (x + y, [QQ["u,v"].gen()], [0]):
        with pytest.raises(ValueError, match="not a variable"):
            eliminate([x], variables)


@pytest.mark.parametrize("algorithm", ["ssg", "ssg:simple"])
def test_an_exponent_that_the_ring_cannot_hold(algorithm):
    a, b, c, _ = PolynomialRing(GF(7), "a,b,c,d", order="lex").gens()
    with pytest.raises(OverflowError, match="exponent"):
        groebner_basis([a - b**300, b - c**300], algorithm)


def test_checking_a_ring_does_not_keep_it_alive():
    ring = MPolynomialRing_polydict_domain(QQ, 2, ("u", "v"), TermOrder("lex", 2))
    check_ring(ring)
    reference = weakref.ref(ring)
    del ring
    gc.collect()
    assert reference() is None


def test_a_field_that_does_not_know_its_characteristic():
    cover = QQ["s,t"]
    field = cover.quotient(cover.gen(0) ** 3 - cover.gen(1) ** 2).fraction_field()
    x, y = field["x,y"].gens()
    assert list(groebner_basis([x + field.gen() * y, x - y])) == [x, y]
