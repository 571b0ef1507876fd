"""eliminate equals Sage's elimination_ideal."""

from itertools import combinations

import pytest
from ideals import random_ideal
from oracle import singular_basis
from sage.all import GF, QQ, QQbar, QuadraticField

from sage_ssg import eliminate


@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdegrevlex", "block"])
@pytest.mark.parametrize("field", [QQ, GF(32003), GF(8, "a")], ids=str)
def test_every_set_of_variables(field, order):
    for seed in range(2):
        ring, gens = random_ideal(field, order, seed, count=2 + seed, degree=2)
        for count in (1, 2, 3):
            for variables in combinations(ring.gens()[::-1], count):
                found = eliminate(gens, variables)
                expected = ring.ideal(gens).elimination_ideal(variables)
                assert found.ring() is ring
                assert singular_basis(ring, found.gens()) == singular_basis(ring, expected.gens())
        assert eliminate(gens, []) == ring.ideal(gens)


def test_algebraic_coefficients_and_a_repeated_variable():
    x, t, y = QQbar["x,t,y"].gens()
    assert eliminate([x - QQbar(2).sqrt() * t, y - t**2], [t, t]).gens() == [x**2 - 2 * y]


def test_the_unit_ideal_survives():
    x, y = QQ["x,y"].gens()
    assert eliminate([x, x + 1], [x, y]).gens() == [1]


@pytest.mark.parametrize(
    "field", [QuadraticField(2), QQ["a"].fraction_field(), GF(2**127 - 1)], ids=["root", "a", "127"]
)
def test_the_graph_of_a_map_over_other_fields(field):
    (t, x, y), a = field["t,x,y"].gens(), field.gen() + 1
    assert eliminate([x - a * t**2, y - t**3 - t], t).gens() == [x * (x + a) ** 2 - a**3 * y**2]
