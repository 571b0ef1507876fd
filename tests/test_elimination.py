"""eliminate equals Sage's elimination_ideal."""

from itertools import combinations

import pytest
from ideals import make_ring, random_gens, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ, QQbar, QuadraticField

from sage_ssg import eliminate, options
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import eliminating, order_of
from sage_ssg.binding.numerators import numerators_for
from sage_ssg.operations import colon
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes.extensions import flat
from sage_ssg.routes.request import Request
from sage_ssg.settings import Settings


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


@pytest.mark.parametrize("field", [QQ, GF(32003), GF(2**127 - 1), GF(2), GF(9, "a")], ids=str)
def test_operations_leave_their_bases_in_the_kernel(field):
    ring, settings = make_ring(field, 4), Settings()
    gens = [random_gens(ring, seed, terms=12, degree=2, homogeneous=True) for seed in (1, 2)]
    gens[0] = [ring.gen(1) ** e * f for e, f in enumerate(gens[0])]
    first, second = (Ideal(ring, own, settings) for own in gens)
    bases = first.some_basis(), second.some_basis()
    meet, off = colon.intersection(first, second), colon.saturation(first, [ring.gen(1)])
    quotient = colon.colon(first, gens[1][:2])
    assert first.holds(meet) and second.holds(meet) and off.holds(first) and quotient.holds(first)
    assert not (meet.holds(first) or first.holds(off))
    assert all(basis.in_kernel for basis in (*bases, meet.known, off.known, quotient.known))
    expected = ring.ideal(gens[0]).saturation(ring.ideal(ring.gen(1)))[0]
    assert off.basis().polynomials() == singular_basis(ring, expected.gens())


def test_equal_leading_monomials_do_not_make_an_ideal_hold_another():
    x, y = (ring := make_ring(QQ, 2)).gens()
    first, second = (Ideal(ring, [x**2 - c * y, y**2], Settings()) for c in (1, 2))
    assert not first.holds(second)


@pytest.mark.parametrize("power", [0, 1, 2, 3, 7, 40])
@pytest.mark.parametrize("constant", [0, 1], ids=["homogeneous", "affine"])
def test_the_exponent_of_a_saturation_is_the_least(power, constant):
    x, y, z = (ring := make_ring(GF(32003), 3)).gens()
    for term in (y, y * z):
        gens = [term**power * (x - z - constant), term ** (power // 2) * (x * z - y**2)]
        with options(default=True):
            found, exponent = ring.ideal(gens).saturation(ring.ideal(term))
        expected = ring.ideal(gens).saturation(ring.ideal(term))
        assert (found, exponent) == expected


@pytest.mark.parametrize("base", [QQ, GF(101)], ids=str)
def test_coefficients_are_sound_where_parameters_rank_with_the_variables(base):
    field = base["a,b"].fraction_field()
    (a, b), ring = field.gens(), field["t,x,y"]
    t, x, y = ring.gens()
    order = eliminating(order_of(ring), (0,))
    for f in ((a + b**2) * x**3 + y, (b**3 + a * b + a) * x + (a + b**2) * y + a - b**4):
        request = Request(ring, order, [t - x, f], FindBasis(eliminates=True))
        (g,) = flat.eliminated(request, Settings())
        assert not g - f
        assert str(numerators_for(ring).cleared(g)) == str(numerators_for(ring).cleared(f))
