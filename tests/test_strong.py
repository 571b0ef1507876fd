"""Strong bases over the integers and modulo any number, and the solutions there."""

import random
from itertools import product

import pytest
from sage.all import ZZ, PolynomialRing, TermOrder, Zmod, next_prime
from spies import fresh

from sage_ssg import groebner_basis, options, solve

RINGS = [ZZ, *map(Zmod, [4, 12, 27, 720, 2**32, 2**63, 2**64, 2**65, 6**30])]
ORDERS = ["degrevlex", "lex", TermOrder("wdeglex", (1, 2, 3)), "degrevlex(1),degrevlex(2)"]


def random_ideal(ring, rng, terms=3):
    def term():
        return rng.choice([1, -1, 2, 3, 4, -6, 10]) * ring.prod(
            rng.choices(ring.gens(), k=rng.randint(0, 2))
        )

    gens = [sum(term() for _ in range(terms)) for _ in range(rng.randint(1, 3))]
    return ring.ideal(gens + [ring(rng.choice([8, 30]))] * (rng.random() < 0.2))


def over_zz(polynomials, ring):
    """Singular is an oracle over ZZ alone. The modulus joins the ideal."""
    cover = ring.change_ring(ZZ)
    lifts = [cover({m: ZZ(c) for m, c in f.dict().items()}) for f in polynomials]
    return [f for f in [*lifts, cover(ring.characteristic())] if f]


def divides(g, f):
    return g.parent().monomial_divides(g.lm(), f.lm()) and f.lc() % g.lc() == 0


def assert_is_the_strong_basis(basis, ideal):
    ring = ideal.ring()
    ours, cover = over_zz(basis, ring), ring.change_ring(ZZ)
    graded, given = cover.change_ring(order="degrevlex"), over_zz(ideal.gens(), ring)
    # In other orders Singular may never finish, unless it starts from a basis.
    assert graded.ideal(given) == graded.ideal(ours), ideal
    theirs = [g for g in cover.ideal(ours).groebner_basis() if g]
    assert all(any(divides(g, f) for g in ours) for f in theirs), ideal
    own = ours[: len([g for g in basis if g])]
    for f in own:
        assert f.lc() > 0 and not any(divides(g, f) for g in ours if g is not f)
        for c, m in [*f][1:]:
            assert all(0 <= c < g.lc() for g in ours if cover.monomial_divides(g.lm(), m))


@pytest.mark.parametrize("base", RINGS, ids=str)
@pytest.mark.parametrize("order", ORDERS, ids=range(len(ORDERS)))
def test_bases_are_strong_reduced_and_unique(base, order):
    ring, rng = PolynomialRing(base, "x,y,z", order=order), random.Random(1)
    for _ in range(10):
        ideal = random_ideal(ring, rng)
        basis = groebner_basis(ideal, strong=True)
        assert_is_the_strong_basis(basis, ideal)
        others = [-f for f in reversed(ideal.gens())] + [sum(ideal.gens()) * ring.gen()]
        assert groebner_basis(others, strong=True) == basis


def test_the_way_over_the_rationals_gives_the_same_bases():
    ring, rng = PolynomialRing(ZZ, "x,y"), random.Random(2)
    x, y = ring.gens()
    for _ in range(20):
        f, g = (
            lead + sum(rng.randint(-3, 3) * x**i * y**j for i in range(3) for j in range(3 - i))
            for lead in (x**3, y**3)
        )
        for gens in ([f + x * g, g, y * f], [f + x * g, 2 * g, y * g], [f, g, f * g + x - 1]):
            assert_is_the_strong_basis(groebner_basis(gens), ring.ideal(gens))


@pytest.mark.parametrize("base", RINGS[:5], ids=str)
def test_sages_methods_agree_with_the_basis(base):
    ring, rng = PolynomialRing(base, "x,y,z"), random.Random(3)
    for _ in range(25):
        ideal, other = random_ideal(ring, rng), random_ideal(ring, rng)
        basis = groebner_basis(ideal, strong=True)
        inside = sum(f * g for f, g in zip(ideal.gens(), other.gens(), strict=False))
        with options(default=True):
            assert ideal.groebner_basis() == basis
            assert inside in ideal and ideal == ring.ideal(basis)
            for f in other.gens():
                is_member = groebner_basis([f, *basis], strong=True) == basis
                assert (f in ideal) == is_member == (ideal == ideal + ring.ideal(f))
                remainder = ideal.reduce(f + inside)
                assert (not remainder) == is_member
                assert groebner_basis([f - remainder, *basis], strong=True) == basis


def test_the_released_error_stays_and_names_the_keyword():
    x, y = Zmod(15)["x,y"].gens()
    with pytest.raises(ZeroDivisionError, match="strong=True") as caught:
        groebner_basis([3 * x + y])
    assert caught.value.factor == 3
    assert groebner_basis([3 * x + y], strong=True) == [x * y + 2 * y**2, 3 * x + y, 5 * y]


def test_extremes():
    ring = ZZ["x,y"]
    x, y = ring.gens()
    assert groebner_basis(ring.ideal(0)) == [0]
    assert groebner_basis([ring(-6), ring(10)]) == [2]
    assert groebner_basis([-(2**200) * x, 3**100 * x]) == [x]
    assert groebner_basis([2 * x - 1, 2 * y, y * x]) == [2 * x - 1, y]
    t = ZZ["t"].gen()
    assert groebner_basis([t**2 + 1, t + 3]) == [t + 3, 10]


@pytest.mark.parametrize("modulus", [4, 6, 8, 9, 12, 25, 32, 36])
def test_solutions_are_those_of_a_search(modulus):
    ring, rng = Zmod(modulus)["x,y"], random.Random(modulus)
    for _ in range(10):
        ideal = random_ideal(ring, rng)
        grid = product(ring.base_ring(), repeat=2)
        expected = [p for p in grid if not any(f(*p) for f in ideal.gens())]
        assert [(p["x"], p["y"]) for p in solve(ideal)] == expected
        with options(default=True):
            assert sorted((p["x"], p["y"]) for p in fresh(ideal).variety()) == expected


def test_a_modulus_that_cannot_be_factored_needs_a_linear_basis():
    x, y = Zmod(next_prime(2**300) * next_prime(2**310))["x,y"].gens()
    assert solve([x**3 - 125, (x + 1) ** 3 - 216, y - x]) == [{x: 5, y: 5}]
    with pytest.raises(ValueError, match="too long to factor"):
        solve([x**2 - 4, y])
