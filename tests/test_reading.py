"""Input that Sage would misread is read rightly, or is refused with a way out that works."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from calls import coordinates
from sage.all import (
    CC,
    GF,
    QQ,
    RDF,
    RLF,
    RR,
    SR,
    ZZ,
    BooleanPolynomialRing,
    Frac,
    FunctionField,
    I,
    MatrixSpace,
    PolynomialRing,
    Qp,
    QuadraticField,
    RealField,
    Sequence,
    Set,
    UniversalCyclotomicField,
    Zmod,
    Zp,
    assume,
    forget,
    matrix,
    pi,
    sqrt,
    vector,
)
from sage.homology.free_resolution import FreeResolution

import sage_ssg
from sage_ssg import groebner_bases, groebner_basis, options, solve, solve_each, syzygies
from sage_ssg.api.reading.decimals import Decimals

R = QQ["x,y,z"]
x, y, z = R.gens()
u, v = SR.var("u,v")
OF_ONE_SYSTEM = [
    getattr(sage_ssg, name)
    for name in """groebner_basis compute solve parametrize radical minimal_primes syzygies betti
    primary_decomposition change_matrix signature_basis""".split()
]


@pytest.mark.parametrize("truth", [x == y, x > 0, np.True_])
def test_a_bool_is_refused_wherever_a_polynomial_may_stand(truth):
    calls = [lambda f=f: f([x, y, truth]) for f in OF_ONE_SYSTEM]
    calls += [
        lambda: solve([u == 1, truth]),
        lambda: solve([x / y, truth]),
        lambda: solve([0.5 * x, truth]),
        lambda: solve(truth),
        lambda: sage_ssg.extend(groebner_basis([x]), truth),
        lambda: sage_ssg.normal_forms([truth], [x]),
        lambda: sage_ssg.saturate([x], truth),
        lambda: sage_ssg.lift(truth, [x]),
        lambda: groebner_basis([[x, truth]]),
        lambda: next(groebner_bases([[x, truth]])),
        lambda: next(solve_each([[x, truth]])),
    ]
    for call in calls:
        with pytest.raises(TypeError, match=r"bool.*already decided.*f - g.*SR\(f\) > 0"):
            call()


@pytest.mark.parametrize("function", OF_ONE_SYSTEM)
def test_what_may_have_no_end_is_refused(function):
    for given in (R.ideal(x * y, y * z).graded_free_resolution(), QQ, R, GF(2**61 - 1), {x: 1}):
        with pytest.raises(TypeError, match="expected an ideal or an iterable"):
            function(given)
    assert groebner_basis(Set([x, y])) == [x, y]


def test_no_exponent_wraps():
    a, b = QQ["x,y"].gens()
    narrow, wide = QQ["x,y,z,w"], (a**2**30) ** 2 * a
    for call in (
        lambda: solve([u ** (2**32 + 1) == 2], QQ),
        lambda: solve([1 / u ** (2**32 + 1) == 2], QQ),
        lambda: solve([(1 / (u + 1) + 1) ** (2**32 + 1) == 2], QQ),
        lambda: solve([u ** (2**31 - 1) * (u**2 + 1) == 2], QQ),
        lambda: solve([wide - 2, b]),
        lambda: solve([wide - 2, b, u]),
        lambda: solve([wide - 2, b], a, b),
        lambda: groebner_basis([wide, z]),
        lambda: groebner_basis([a ** (2**16 + 3), narrow.gen(3)]),
        lambda: sage_ssg.normal_forms([a ** (2**20 + 3)], narrow.ideal(narrow.gen(3))),
    ):
        with pytest.raises(OverflowError):
            call()


def test_vectors_of_a_quotient_module_are_refused_with_a_way_out():
    quotient = R**2 / (R**2).submodule([vector([x, y])])
    for given in (quotient, quotient.gens(), quotient.submodule([quotient.gen(0)])):
        with pytest.raises(TypeError, match=r"quotient module.*free_relations"):
            syzygies(given)
    with pytest.raises(TypeError, match="quotient module"):
        sage_ssg.normal_forms(quotient.gens(), [[x, y]])
    rows = [vector(g.list()) for g in quotient.gens()] + [*quotient.free_relations().gens()]
    assert groebner_basis(syzygies(rows)) == groebner_basis([[x, y, -1]])


def test_the_default_leaves_to_sage_what_we_refuse():
    with options(default=True):
        assert len(FreeResolution(matrix(R, 2, 0))) == 0


@pytest.mark.parametrize("field", [RR, RDF, RealField(100)], ids=str)
def test_a_float_is_the_short_number_that_rounds_to_it(field):
    rng = random.Random(0)
    for _ in range(300):
        scale = QQ(10) ** rng.choice([0, 0, -1, 3, -20, 20])
        long, short = (QQ(rng.randrange(1, 10**k)) * rng.choice([1, -1]) for k in (8, 3))
        for number in (long * scale, scale / long, short / rng.randrange(1, 1000) * scale):
            assert Decimals().real(field(number)) == number
        assert Decimals().real(1 / field(long * scale)) == 1 / (long * scale)


def test_any_other_float_is_its_shortest_decimal():
    rng, decimals = random.Random(1), Decimals()
    for number in [2**0.5, float(pi), *(rng.random() for _ in range(20))]:
        assert decimals.real(number) == QQ(Fraction(repr(number)))
    assert decimals.rounded


def test_dividing_by_a_decimal():
    assert coordinates(solve([u**2 / RR("2.25") + v**2 == 1, u == RR("1.5")], RR), "uv") == [
        (1.5, 0)
    ]
    for d in map(RR, ["0.3", "1.2345678", "7e-9"]):
        assert solve([u / d + v == 1, u + d * v == 1], RR) == []


def test_an_exact_equation_among_floats_stays_exact():
    long = QQ((123456789, 987654323))
    assert len(solve([x - long, 987654323 * x - 123456789, 0.5 * y - 1, z])) == 1
    assert coordinates(solve([x - long, 0.5 * y - 1, z], QQ), "xy") == [(long, 2)]


def test_the_default_loses_no_point_of_floats():
    ring = RR["x,y"]
    a, b = ring.gens()
    with options(default=True):
        assert len(ring.ideal(a**2 + b**2 - 1, a - b / 3, 3 * a - b).variety()) == 2
        assert coordinates(ring.ideal((a - RR(1) / 3) ** 2, b - a).variety(), "xy") == [
            (1 / 3, 1 / 3)
        ]
    for c in (RR(pi), RR(2).sqrt(), RR(3).log(), RR(7).sqrt()):
        for gens in ([(a - c) ** 2, b - a], [a - c, b - 1, a * a - c * c]):
            sages = ring.ideal(gens).variety()
            with options(default=True):
                assert len(ring.ideal(gens).variety()) >= len(sages)


def test_no_pole_is_a_solution_in_any_ring():
    assert coordinates(solve([1 / u + I / v == 1 + I], ring=RR), "uv") == [(1, 1)]
    assert coordinates(solve([(u**2 - 8) / (u - 1)], GF(7)), "u") == [(6,)]
    assert coordinates(solve([(u**2 - 1) / (u + 2)], Zmod(15)), "u") == [(11,), (14,)]
    assert solve([1 / (1 / u + 1) == 0]) == []


def test_an_assumption_is_honoured_or_refused():
    real, whole = SR.var("real", domain="real"), SR.var("whole", domain="integer")
    try:
        assume(u > 0)
        for symbol in (u, SR.var("positive", domain="positive")):
            assert coordinates(solve([symbol**4 == 16]), [symbol]) == [(2,)]
        assert coordinates(solve([real**4 == 1]), [real]) == [(-1,), (1,)]
        assert coordinates(solve([v == u], v), [v]) == [(u,)]
        with pytest.raises(ValueError, match=r"real symbols.*ring=AA.*forget"):
            solve([real**4 == 1], CC)
        assume(u < v)
        assert coordinates(solve([u**2 == 1, v**2 == 4]), [u, v]) == [(1, 2)]
        for symbol in (whole, u):
            with pytest.raises(ValueError, match=r"cannot honour the assumption.*forget"):
                solve([symbol**2 == 4])
    finally:
        forget()
    assert len(solve([u**2 == 4, real**4 == 1])) == 8


def test_a_solution_can_be_substituted_and_still_has_names_as_keys():
    point = solve([u**2 == 2, v == 1])[1]
    assert (u * u + v).subs(point) == 3 and point["u"] == point[u] == sqrt(2)


def test_sides_that_vanish_and_deep_expressions():
    assert coordinates(solve([(u**2).diff(v) == 0, u == 2], QQ), "u") == [(2,)]
    deep = SR(1)
    for _ in range(1500):
        deep = deep * u + 1
    assert coordinates(solve([deep == 1501, u**2 == 1], QQ), "u") == [(1,)]


def test_unknowns_of_boolean_and_quotient_rings():
    a, b, _ = BooleanPolynomialRing(3, "a,b,c").gens()
    assert coordinates(solve([a * b], b, a), [a, b]) == [(0, 0), (1, 0), (0, 1)]
    s, t, _ = R.quotient(x**2 - 4, "s,t,r").gens()
    assert coordinates(solve([t - s], s, t), "xy") == [(-2, -2), (2, 2)]


@pytest.mark.parametrize("ring", [Zmod(15), Zmod(8), GF(7), GF(3), GF(9, "a")], ids=str)
@pytest.mark.parametrize("scalars", [QQ, ZZ])
def test_points_in_a_finite_ring(scalars, ring):
    a, b = scalars["x,y"].gens()
    gens = [a**2 - 1, 3 * a * b + b**2 - 4]
    expected = {p for p in product(ring, repeat=2) if not any(f.change_ring(ring)(p) for f in gens)}
    found = coordinates(solve(gens, ring), "xy")
    assert len(found) == len(expected) and set(found) == expected


def test_points_in_other_rings():
    gens = [(x**2 - 2) * (2 * x - 1) * (x - 3), y - x**2, z]
    root_2 = QuadraticField(2)
    for ring, count in [(ZZ, 1), (root_2, 4), (root_2.maximal_order(), 3), (Qp(7), 4), (Zp(2), 1)]:
        found = coordinates(solve(gens, ring), "xyz")
        assert len(set(found)) == count and not any(f(p) for f in gens for p in found)
    assert len(solve(gens, UniversalCyclotomicField())) == 4
    assert len(solve([(u**2 - 2) * (u**2 - 3), v - sqrt(2)], root_2)) == 2
    assert len(solve(GF(7)["a,b"].ideal("a^2 - 2", "b"), Zmod(7))) == 2
    a, b = GF(9, "c")["a,b"].gens()
    assert coordinates(solve([a**4 - 1, b - a], GF(3)), "ab") == [(1, 1), (2, 2)]


def test_a_ring_that_cannot_be_served_is_refused():
    gens = [x**2 - 2, y**2 - 4, z]
    for ring in (SR, RLF, MatrixSpace(QQ, 2)):
        with pytest.raises(ValueError, match="cannot look for solutions"):
            solve(gens, ring)
    with pytest.raises(TypeError, match="one of Sage's rings"):
        solve(gens, ring="RR")
    with pytest.raises(ValueError, match="multiply the equation"):
        solve([x / 7 - 1, y, z], GF(7))
    with pytest.raises(ValueError, match="more precision"):
        solve([(x - 1) * (x - 1 - 7**30), y, z], Qp(7))
    with pytest.raises(ValueError, match="cannot look for solutions"):
        solve(GF(7)["a,b"].gens(), CC)


@pytest.mark.parametrize(
    "field",
    [Frac(QQ["t"]), Frac(QQ["t,x"]), Frac(GF(7)["a,t"]), FunctionField(QQ, "t"), Frac(ZZ["a"])],
    ids=str,
)
def test_points_with_parameters_are_our_own(field):
    a, (s, t) = field.gen(), PolynomialRing(field, "r,s", order="lex").gens()
    assert coordinates(solve([s + a * t, s + t]), "rs") == [(0, 0)]  # Singular's std is wrong on it
    ideal = s.parent().ideal((a * s - 1) * (s - 2) * (s**2 - a), t - s**2)
    assert set(coordinates(ideal.variety(algorithm="ssg"), "rs")) == {(1 / a, 1 / a**2), (2, 4)}
    if field.characteristic() == 0:
        assert coordinates(solve(ideal, QQ), "rs") == [(2, 4)]


def test_each_system_of_a_sweep_is_copied_when_it_is_read():
    a, b = GF(101)["a,b"].gens()

    def systems(make):
        own = make([a * a - b, a * b - 1])
        for s in range(1, 20):
            own[0] = a * a - s * b
            yield own

    for make in (list, Sequence, vector):
        assert list(groebner_bases(systems(make))) == [*map(groebner_basis, systems(make))]
        assert list(solve_each(systems(make))) == [*map(solve, systems(make))]


@pytest.mark.parametrize("function", [groebner_bases, solve_each])
def test_an_error_in_reading_waits_for_its_turn(function):
    a, b = GF(101)["a,b"].gens()
    for bad, error in [((1 // 0 for _ in "a"), ZeroDivisionError), ("a", TypeError)]:
        results = function([[a - s, b] for s in range(10)] + [bad])
        assert len([next(results) for _ in range(10)]) == 10
        with pytest.raises(error):
            next(results)


def test_a_sweep_keeps_the_options_under_which_it_began():
    gens = [x**2 * y + 1, x * y**2 + 1]
    results = groebner_bases([gens] * 2)
    with options(deg_bound=3):
        assert list(results) == [[y**3 + 1, x - y]] * 2


@pytest.mark.parametrize("function", OF_ONE_SYSTEM[2:])
def test_the_advice_for_a_ring_works(function):
    local = PolynomialRing(QQ, "x,y", order="negdegrevlex")
    for R in (local, ZZ["x,y"]):
        I = R.ideal("x^2", "y^2")
        if function is sage_ssg.parametrize and R is not local:
            assert function(I).minimal_polynomial.degree() == 1
            continue
        with pytest.raises(ValueError) as error:
            function(I)
        if function is solve and R is not local:
            assert "ring=QQ" in str(error.value) and len(solve(I, ring=QQ)) == 1
            continue
        advice = str(error.value).partition("use ")[2].partition(", or")[0]
        assert function(eval(advice, {"I": I, "R": R, "QQ": QQ})) is not None


def test_the_advice_for_a_local_order_over_the_integers_works():
    I = PolynomialRing(ZZ, "x,y", order="negdegrevlex").ideal("2*x + x^2", "y")
    with pytest.raises(ValueError, match="Sage's") as error:
        groebner_basis(I)
    assert len(eval(str(error.value).partition("Sage's ")[2].partition(" ")[0], {"I": I})) == 2
