"""Rings that are restated for engines: Boolean, quotient, algebraic, with one variable or none."""

import random

import pytest
from ideals import make_ring, random_gens
from sage.all import (
    AA,
    GF,
    QQ,
    BooleanPolynomialRing,
    PolynomialRing,
    QQbar,
    TermOrder,
    prod,
    vector,
)
from spies import Spy, fresh

from sage_ssg import (
    change_matrix,
    eliminate,
    extend,
    groebner_basis,
    lift,
    signature_basis,
    syzygies,
)


def assert_as_in_sage(ideal):
    expected = fresh(ideal).groebner_basis()
    for algorithm in ("ssg", "ssg:simple"):
        found = fresh(ideal).groebner_basis(algorithm)
        assert isinstance(found, type(expected))
        assert found == expected
        assert all(g.parent() is ideal.ring() for g in found)


@pytest.mark.parametrize(
    "order",
    [
        "lex",
        "deglex",
        "degneglex",
        "degrevlex",
        TermOrder("deglex", 2) + TermOrder("deglex", 4),
        TermOrder("degneglex", 3) + TermOrder("degneglex", 3),
    ],
)
@pytest.mark.filterwarnings("ignore:using 'degrevlex' in Boolean")
def test_boolean_rings(order):
    ring, rng = BooleanPolynomialRing(6, "x", order=order), random.Random(1)
    for count in (1, 2, 3, 4, 5, 8):
        gens = [
            sum(prod(rng.sample(ring.gens(), rng.randrange(4))) for _ in range(5)) + ring.gen(i % 6)
            for i in range(count)
        ]
        assert_as_in_sage(ring.ideal(gens))
    assert ring.ideal(ring.zero()).groebner_basis("ssg") == [0]


@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdeglex"])
@pytest.mark.parametrize("field", [QQ, GF(7)], ids=str)
def test_quotient_rings(field, order):
    cover = make_ring(field, 3, order)
    for seed in range(3):
        ring = cover.quotient(random_gens(cover, seed, count=1, degree=2))
        assert_as_in_sage(ring.ideal([ring(f) for f in random_gens(cover, 9 + seed, 2, 2)]))
    assert_as_in_sage(ring.ideal(0))
    assert_as_in_sage(ring.ideal(1))


@pytest.mark.parametrize("field", [QQbar, AA], ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_algebraic_coefficients(field, order):
    ring = PolynomialRing(field, "x,y", order=order)
    x, y = ring.gens()
    root = field(3).sqrt() if field is AA else field(-3).sqrt()
    for gens in ([x**2 - field(2).sqrt() * y, x * y - root], [2 * x - y, y**2], [0]):
        assert_as_in_sage(ring.ideal(gens))


@pytest.mark.parametrize("field", [QQ, GF(2), GF(9, "a"), QQbar], ids=str)
def test_one_variable_or_none(field):
    for ring in (PolynomialRing(field, "t"), PolynomialRing(field, 1, "t")):
        t = ring.gen()
        assert_as_in_sage(ring.ideal([t**6 - 1, t**4 - 1]))
        assert_as_in_sage(ring.ideal(0))
    constants = PolynomialRing(field, 0, [])
    assert constants.ideal([0, 5]).groebner_basis("ssg") == [constants.one()]
    assert constants.ideal([0]).groebner_basis("ssg") == [constants.zero()]


def test_a_quotient_over_the_algebraic_numbers():
    ring, root = QQbar["x,y"], QQbar(2).sqrt()
    x, y = ring.gens()
    u, v = ring.quotient([x**2 - root * y]).gens()
    assert groebner_basis([u * v - 1]) == [u * v - 1, v**2 - u * (1 / root)]


def test_the_name_is_not_ignored(monkeypatch):
    spy = Spy(monkeypatch)
    for ring in (QQ["t"], BooleanPolynomialRing(2, "x")):
        ideal = ring.ideal(ring.gen())
        ideal.groebner_basis()
        assert ideal.groebner_basis(algorithm="ssg", seed=4) == [ring.gen()]
        with pytest.raises(NameError, match="ssg:typo"):
            ideal.groebner_basis("ssg:typo")
    assert [settings.seed for settings in spy.calls] == [4, 4]


def restated_systems():
    a, b, c = BooleanPolynomialRing(3, "x").gens()
    u, v = QQ["u,v"].quotient(["u^2 + v^2 - 1"]).gens()
    x, y = QQbar["x,y"].gens()
    t = GF(5)["t"].gen()
    constants = PolynomialRing(QQ, 0, [])
    return {
        "boolean": [a * b + c, b * c + a + 1],
        "quotient": [u * v - 1, u * v**2 - v],
        "algebraic": [x**2 - QQbar(-2).sqrt() * y, x * y - 1],
        "univariate": [t**6 - 1, t**4 - 1],
        "constants": [constants(0), constants(3)],
    }


@pytest.mark.parametrize("kind", restated_systems())
def test_cofactors_and_extend(kind):
    gens = restated_systems()[kind]
    expected = gens[0].parent().ideal(gens).groebner_basis()

    def combined(row):
        return sum(c * f for c, f in zip(row, gens, strict=True))

    basis, rows = change_matrix(gens)
    assert basis == expected == [combined(row) for row in rows]
    assert combined(lift(basis[0], gens)) == basis[0]
    relations = syzygies(gens)
    assert relations and not any(map(combined, relations))
    assert extend(gens[:1], gens[1], "ssg:simple") == expected


def test_cofactors_of_the_zero_ideal():
    ideal = QQ["x,y"].ideal(0, 0)
    basis, rows = change_matrix(ideal)
    assert rows * vector(ideal.gens()) == vector(basis) == vector([0])
    assert lift(0, ideal) == [0] * ideal.ngens()
    regular = QQ["x,y"].ideal("x")
    assert syzygies(regular) == regular.syzygy_module()


def test_signatures_come_back_in_the_users_ring():
    for kind in ("algebraic", "univariate"):
        gens = restated_systems()[kind]
        found = signature_basis(gens)
        parts = [part for e in found.elements for part in (e.polynomial, e.signature.monomial)]
        parts += [signature.monomial for signature in found.syzygy_signatures]
        assert {part.parent() for part in parts} == {gens[0].parent()}
    with pytest.raises(TypeError, match="signatures need a polynomial ring"):
        signature_basis(restated_systems()["boolean"])


def test_elimination_in_a_boolean_ring():
    ring = BooleanPolynomialRing(3, "x")
    a, b, c = ring.gens()
    assert eliminate([a * b + c], a).gens() == [b * c + c]
