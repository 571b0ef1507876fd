"""The presolve keeps the ideal, and each operation that uses it keeps its answer."""

from collections import Counter
from itertools import pairwise

import pytest
from calls import as_set, coordinates
from ideals import ORDER_NAMES, in_two_parts, make_ring, quadrics, random_gens
from oracle import basis_of, singular_basis
from sage.all import GF, QQ, RR, ZZ, PolynomialRing, Zmod, cartesian_product

import sage_ssg
from sage_ssg.routes import in_parts
from sage_ssg.routes.presolve import substitution
from sage_ssg.routes.presolve.parts import split, support
from sage_ssg.routes.presolve.substitution import BOLD, GENTLE, substitute
from sage_ssg.settings import Settings

FIELDS = [QQ, GF(2), GF(7), GF(9, "a"), GF(2**61 - 1)]


@pytest.mark.parametrize("limits", [GENTLE, BOLD])
@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_substituting_keeps_the_ideal(field, limits):
    taken = 0
    for seed in range(20):
        ring = make_ring(field, 5)
        gens = (
            in_two_parts(field, seed)
            if seed % 2
            else [*filter(None, random_gens(ring, seed, 4, 2, 3))]
        )
        step = substitute(ring, gens, Settings(), limits)
        assert basis_of([*step.definitions(), *step.gens]) == basis_of(gens)
        assert not step.values.keys() & {
            v for f in [*step.gens, *step.values.values()] for v in support(f)
        }
        taken += len(step.values)
    assert taken > 5


def test_a_coefficient_that_is_no_unit_defines_nothing():
    x, y = (ring := Zmod(6)["x,y"]).gens()
    assert substitute(ring, [2 * x + y**2], Settings()).values == {}


def test_a_chain_of_squares_is_not_multiplied_out():
    x = (ring := make_ring(QQ, 40)).gens()
    step = substitute(ring, [a - b**2 - 1 for a, b in pairwise(x)], Settings(), BOLD)
    assert step.gens and max(f.degree() for f in [*step.gens, *step.values.values()]) <= 16


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_the_parts_give_the_generators_back(field):
    for seed in range(10):
        gens = [f for f in in_two_parts(field, seed) if not f.is_constant()]
        ring = gens[0].parent()
        parts = [part.without_powers() for part in split(ring, gens)]
        assert Counter(g for part in parts for g in part.back(part.gens, ring)) == Counter(gens)


@pytest.mark.parametrize("order", ORDER_NAMES)
@pytest.mark.parametrize("field", [QQ, GF(7)], ids=str)
def test_a_basis_from_those_of_the_parts(field, order, monkeypatch):
    monkeypatch.setattr(in_parts, "_CHEAP_RUN", 0)
    routes = []
    for seed in range(8):
        run = sage_ssg.compute(gens := in_two_parts(field, seed, order))
        assert list(run.basis) == singular_basis(gens[0].parent(), gens)
        routes.append(run.statistics.route)
    assert order != "lex" or any("presolved" in route for route in routes)


def test_two_systems_in_lex_cost_no_more_than_each():
    x = make_ring(GF(32003), 14, "lex").gens()
    halves = [[f(half) for f in quadrics(make_ring(GF(32003), 7))] for half in (x[::2], x[1::2])]
    run = sage_ssg.compute(halves[0] + halves[1])
    assert "presolved" in run.statistics.route and run.basis[-1].degree() == 2**7
    assert not any(sage_ssg.normal_forms(halves[0] + halves[1], run.basis))


@pytest.mark.parametrize("field", [GF(2), GF(3), GF(4, "a")], ids=str)
def test_the_points_are_all_the_zeros(field):
    solved = 0
    for seed in range(25):
        ring = (gens := in_two_parts(field, seed))[0].parent()
        if ring.ideal(gens).dimension() > 0:
            with pytest.raises(ValueError, match="dimension"):
                sage_ssg.solve(gens)
            continue
        zeros = {(*p,) for p in cartesian_product([field] * 5) if not any(f(*p) for f in gens)}
        found = coordinates(sage_ssg.solve(gens), ring.gens())
        assert len(found) == len(zeros) and set(found) == zeros
        solved += bool(zeros)
    assert solved > 2


def test_rational_roots_of_coordinates():
    x, y = make_ring(QQ, 2).gens()
    for a, b, count in [(4, -8, 2), (0, 27, 1), (-4, 1, 0), (2, 1, 0), (QQ(9) / 4, 0, 2)]:
        u, v = x**2 - a, y**3 - b
        gens = [u * (v**2 + 1), v * (u**2 + 1)]
        found = coordinates(sage_ssg.solve(gens), (x, y))
        assert len(set(found)) == len(found) == count and not any(f(p) for f in gens for p in found)


def test_a_long_chain_of_linear_equations():
    x = make_ring(QQ, 120).gens()
    (point,) = sage_ssg.solve([x[i] - x[i + 1] - 1 for i in range(119)] + [x[0]], RR)
    assert [point[a] for a in x] == [-i for i in range(120)]


@pytest.mark.parametrize("field", [QQ, GF(7)], ids=str)
def test_components_and_elimination(field, monkeypatch):
    def answers(gens):
        primary = sage_ssg.primary_decomposition(gens)
        ideals = [sage_ssg.radical(gens), *sage_ssg.minimal_primes(gens), *(P for _, P in primary)]
        assert not any(any(sage_ssg.normal_forms(gens, Q)) for Q, _ in primary)
        return [
            as_set([J]) for J in [*ideals, sage_ssg.eliminate(gens, gens[0].parent().gens()[:2])]
        ]

    systems = [in_two_parts(field, seed)[1:] for seed in range(6)]
    found = [*map(answers, systems)]
    monkeypatch.setattr(substitution, "defined_by", lambda f: [])
    assert found == [*map(answers, systems)]


def test_a_parametrised_curve_is_prime_at_sight():
    *x, t = make_ring(QQ, 5).gens()
    gens = [a - (t + i) ** 25 - t**i for i, a in enumerate(x)]
    assert t.parent().ideal(gens).is_prime("ssg")


@pytest.mark.parametrize("field", [QQ, GF(2), GF(32003)], ids=str)
def test_betti_numbers_are_those_of_the_whole(field):
    x = (ring := make_ring(field, 7)).gens()
    for gens in [
        [x[0] * x[1], x[1] * x[2], x[3] ** 2, x[4] + x[0]],
        [x[0] ** 4 - x[1] ** 2 * x[2] ** 2, x[0] ** 2 * x[1] ** 4, x[2] ** 6, x[5] ** 3],
        [x[0] ** 3 * x[1] ** 2, x[0] ** 6 + x[1] ** 6, x[2] - x[3], x[3] - x[2]],
    ]:
        whole = ring.ideal(gens).graded_free_resolution()
        assert sage_ssg.betti(gens) == Counter(
            (i, j) for i in range(len(whole) + 1) for j in whole.shifts(i)
        )
    assert sage_ssg.betti([a**1000 for a in x[:2]]) == {(0, 0): 1, (1, 1000): 2, (2, 2000): 1}


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_high_powers_over_the_integers_are_squared(order):
    a, b = PolynomialRing(ZZ, "a,b", order=order).gens()
    assert basis_of([a**10000 - 1, 2 * a - 2, b - a]) == sorted(
        [b**10000 - 1, a + b - 2, 2 * b - 2], reverse=True
    )
    for gens in [[a**2 - a - 1, 4 * b - a, a**300 * b**131 + b], [a**2 + b, 3 * b, a**257 - 2]]:
        assert a.parent().ideal(basis_of(gens)) == a.parent().ideal(gens)
