"""Systems as people type them: symbolic, with denominators, decimals or algebraic numbers."""

from fractions import Fraction

import pytest
import sympy
from sage.all import (
    AA,
    CC,
    CDF,
    GF,
    QQ,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    BooleanPolynomialRing,
    CyclotomicField,
    NumberField,
    PolynomialRing,
    QQbar,
    QuadraticField,
    RealField,
    exp,
    pi,
    polygen,
    sin,
    sqrt,
)

import sage_ssg
from sage_ssg import options, solve
from sage_ssg.api.reading.decimals import Decimals
from sage_ssg.api.typed import exact

x, y, z, a = SR.var("x,y,z,a")
i = SR(-1).sqrt()


def values(points, *names):
    return [tuple(p[name] for name in names) for p in points]


def test_decimals_roots_and_a_denominator():
    points = solve([x**2 + y**2 == 1, x * y == 0.25, z == sqrt(2) / x], ring=RR)
    large, small = ((AA(6).sqrt() + sign * AA(2).sqrt()) / 4 for sign in (1, -1))
    exact = [(-large, -small), (-small, -large), (small, large), (large, small)]
    precise = [map(RealField(200), (u, v, AA(2).sqrt() / u)) for u, v in exact]
    assert values(points, x, y, z) == [(*map(RR, point),) for point in precise]
    assert points[0]["x"] == points[0][x]


def test_unknowns_go_where_sage_takes_them():
    equations = [x + y == 3, x * y == 2]
    for arguments in [(), (x, y), ([x, y],), ((x, y), QQ), (QQ,), (None,)]:
        assert values(solve(equations, *arguments), x, y) == [(1, 2), (2, 1)]
    assert values(solve(equations, [y, x], ring=AA), x, y) == [(2, 1), (1, 2)]
    assert values(solve(x**2 == -1, x), x) == [(-QQbar.gen(),), (QQbar.gen(),)]
    u, _, w = QQ["u,v,w"].gens()
    assert values(solve([u - 1, w - u], [u, w]), "u", "w") == [(1, 1)]


def test_a_zero_of_a_denominator_is_no_solution():
    assert values(solve([(x**2 - 1) / (x - 1) == 0]), x) == [(-1,)]
    assert solve([x + 1 / (x - 2) == 2 + 1 / (x - 2)]) == []
    assert solve([1 / (1 + 1 / x) == 0]) == []
    assert values(solve([x / y == 1, x * y == x]), x, y) == [(1, 1)]
    for field in (QQ, ZZ, GF(7), RR):
        u, v = field["u,v"].gens()
        assert values(solve([u / v - 1, u * v - u]), "u", "v") == [(1, 1)]


@pytest.mark.parametrize(
    "text", ["0.1", "1e-300", "-7.25e200", "0.123456789012345", "999.999", "0"]
)
@pytest.mark.parametrize("field", [RR, RDF, RealField(200)], ids=str)
def test_a_float_is_the_decimal_that_was_typed(text, field):
    assert Decimals().real(field(text)) == QQ(Fraction(text))


def test_decimals_are_exact_so_a_tangent_touches():
    assert values(solve([x**2 + y**2 == 0.01, y == 0.1], QQ), x, y) == [(0, QQ((1, 10)))]
    assert values(solve([x**2 == 0.3 * i * 0.3 * i * 1.0]), x) == [(CC(0, -0.3),), (CC(0, 0.3),)]


@pytest.mark.parametrize("field", [RR, RDF, RealField(100), CC, CDF], ids=str)
def test_variety_over_floats(field):
    u, v = field["u,v"].gens()
    with options(default=True):
        points = u.parent().ideal(u**2 + v**2 - 1, v - field("0.6")).variety()
    assert values(points, u, v) == [(field(s), field("0.6")) for s in ("-0.8", "0.8")]


@pytest.mark.parametrize("field", [RR, CC], ids=str)
def test_variables_of_two_rings_are_matched_by_name(field):
    u, (v, w) = field["u,v"].gen(0), field["v,u"].gens()
    assert values(solve([u - 1, v - 2]), "u", "v") == [(1, 2)]
    assert values(solve([1 / u - 1, v - 2 * w]), "u", "v") == [(1, 2)]


def test_rounded_equations_that_are_too_many_warn():
    with pytest.warns(UserWarning, match="no exact solution"):
        assert solve([x == 0.707, y == 0.707, x**2 + y**2 == 1], RR) == []


@pytest.mark.parametrize(
    ("equation", "message"),
    [
        (sin(x) == y, r"sin\(x\) is not.*s\^2 \+ c\^2"),
        (exp(x) == y, "exponential"),
        (sqrt(x) == y, "ring=AA"),
        (x == pi, r"\(pi\).n\(\)"),
        (x**x == 2, "new unknown"),
        (x == y + float("nan"), "finite|algebraic"),
        (y**2 == 1, "fix the value of x,"),
    ],
    ids=str,
)
def test_errors_name_the_cause(equation, message):
    with pytest.raises(ValueError, match=message):
        solve([equation, y == 1], x, y)


def test_each_root_keeps_its_branch():
    assert values(solve([x == sqrt(2) - sqrt(3), y**2 == x**2], AA), x, y) == [
        (d := AA(2).sqrt() - AA(3).sqrt(), d),
        (d, -d),
    ]
    assert values(solve([(x - 1) * (x - i)], RR), x) == [(1,)]
    assert values(solve([(x - 1) * (x - sqrt(2))], QQ), x) == [(1,)]
    close = 1 + sqrt(SR(2)) / 10**80
    assert values(solve([y == (x - 1) * 10**80, x == close], RR), y) == [(RR(2).sqrt(),)]


def tower():
    return QuadraticField(2, "r").extension(polygen(QQ) ** 2 - 3, "s")


@pytest.mark.parametrize(
    "field",
    [QuadraticField(2), CyclotomicField(5), NumberField(2 * polygen(QQ) ** 3 - 3, "b"), tower()],
    ids=str,
)
def test_points_in_a_number_field(field):
    (u, v), g = field["u,v"].gens(), field.gen()
    points = solve([(u**2 - g**2) * (u**2 - 7), (v - u - 1) ** 2 * (v - g)])
    assert set(values(points, u, v)) == {(g, g + 1), (-g, 1 - g), (g, g), (-g, g)}
    assert len(points) == 4 and solve([u, u - g, v]) == []


def test_points_beyond_a_number_field():
    field = QuadraticField(2, "r", embedding=RR(-1.4))
    u, v = field["u,v"].gens()
    gens = [u**2 + field.gen(), v - field.gen()]
    assert values(solve(gens, AA), "u") == [(-(AA(2) ** QQ((1, 4))),), (AA(2) ** QQ((1, 4)),)]
    assert all(p["v"] < 0 for p in solve(gens, RIF)) and len(solve(gens, CC)) == 2
    assert len(solve(gens, field.extension(polygen(field) ** 2 + field.gen(), "s"))) == 2
    u, v = NumberField(polygen(QQ) ** 2 - 2, "r")["u,v"].gens()
    with pytest.raises(ValueError, match="embedding"):
        solve([u - u.base_ring().gen(), v], RR)


def test_every_function_reads_equations():
    p, q = QQ["x,y"].gens()
    gens, typed = [p**2 - q / 2, p * q**2], [x**2 == 0.5 * y, sympy.sympify("x*y**2")]
    for name in "groebner_basis parametrize radical minimal_primes primary_decomposition".split():
        assert getattr(sage_ssg, name)(typed) == getattr(sage_ssg, name)(gens), name
    for name in ("syzygies", "change_matrix"):
        assert getattr(sage_ssg, name)(iter(typed)) == getattr(sage_ssg, name)(gens), name
    assert sage_ssg.signature_basis(typed).elements == sage_ssg.signature_basis(gens).elements
    assert sage_ssg.betti([x * y == 0, y**2]) == sage_ssg.betti([p * q, q**2])
    assert [*sage_ssg.groebner_bases([typed])] == [sage_ssg.compute(gens).basis]
    assert sage_ssg.compare(typed, ["ssg"]).rows[0].status == "ok"
    for ideal in (typed, gens, p.parent().ideal(gens)):
        assert sage_ssg.normal_forms([x**2, 3], ideal) == [q / 2, 3]
        assert sage_ssg.lift(2 * x**2 == y, ideal) == [2, 0]
        assert sage_ssg.extend(ideal, y == 0) == [p**2, q]
        assert sage_ssg.saturate(ideal, x).gens() == [1]
        assert sage_ssg.eliminate(ideal, x).gens() == [q**3]


def test_further_polynomials_may_bring_symbols_and_numbers():
    (found,) = sage_ssg.normal_forms([sqrt(2) * a * x**2], [x == sqrt(2)])
    assert found.parent().variable_names() == ("a", "x") and AA(found.lc()) ** 2 == 8


@pytest.mark.parametrize(
    "field", [QQ["a"].fraction_field(), QQ["b,a"].fraction_field(), QuadraticField(2)], ids=str
)
def test_further_polynomials_take_their_symbols_from_a_given_ring(field):
    ring = field["x,y"]
    assert sage_ssg.normal_forms([a * x], ring.ideal("x - a")) == [ring("a^2")]
    with pytest.raises(TypeError, match="has no z;"):
        sage_ssg.normal_forms([a * z], ring.ideal("x - a"))


@pytest.mark.parametrize(
    ("ring", "typed", "meant"),
    [
        (QuadraticField(2)["x,y"], -sqrt(2) * x, "-a*x"),
        (QuadraticField(2, "r")["a"].fraction_field()["x,y"], sqrt(2) * a * y / 3, "r*a*y/3"),
        (GF(49, "a")["x,y"], a * x / 3, "5*a*x"),
        (QQ["x"], x**3 / 2, "x^3/2"),
        (PolynomialRing(QQ, "y,x", order="lex"), x + 2 * y, "x + 2*y"),
        (BooleanPolynomialRing(2, "x,y"), x**3 * y + 3, "x*y + 1"),
    ],
    ids=range(6),
)
def test_further_polynomials_take_their_numbers_from_a_given_ring(ring, typed, meant):
    assert sage_ssg.normal_forms([typed, 1], ring.ideal(0)) == [ring(meant), 1]


def test_further_polynomials_that_have_no_place():
    for ideal, typed, words in [
        (QQ["x,y"].ideal(0), sqrt(2) * x, r"1.414.* is not in Rational"),
        (GF(7)["x,y"].ideal(0), x / 7, "1/7 is not in Finite"),
        (ZZ.ideal(2), x, "polynomial ring"),
        ([1, 2], x, "polynomial ring"),
    ]:
        with pytest.raises(TypeError, match=words):
            sage_ssg.normal_forms([typed], ideal)


def test_the_memory_limit_holds_while_denominators_are_removed():
    with pytest.raises(MemoryError, match="memory_limit"):
        exact([(x + y + z) ** 9 == 1, x**7 == y**5 * z + 1, x != y], {"memory_limit": 1000})


def test_a_limit_of_nothing_still_checks_the_options():
    for system in ([x == 1], BooleanPolynomialRing(2, "b").gens()):
        assert solve(system, limit=0) == []
        with pytest.raises(TypeError, match="unknown option"):
            solve(system, limit=0, colour=1)


def test_denominators_and_decimals_in_an_ideal():
    p, q = PolynomialRing(QQ, "x,y", order="lex").gens()
    assert sage_ssg.groebner_basis([(p * q - p) / (p - q**2), p * (p - 2)]) == [
        p**2 - 2 * p,
        p * q - p,
    ]
    assert str(sage_ssg.groebner_basis([x * y == 0, x != 0], deg_bound=5)) == "[y]"
    assert str(sage_ssg.eliminate([x == a / a**2, y == a], a).gens()) == "[x*y - 1]"
    floats = p.parent().change_ring(RR).ideal("x - 0.1*y^2")
    assert sage_ssg.groebner_basis(floats) == [p - q**2 / 10]
    with pytest.raises(ValueError, match="must be exact"):
        floats.groebner_basis("ssg")


def test_what_an_ideal_cannot_express():
    for call, words in [
        (lambda: sage_ssg.radical([x > 0]), "real_points"),
        (lambda: sage_ssg.radical([sqrt(x) == y]), "real_points"),
        (lambda: sage_ssg.syzygies([1 / x == y]), "generators themselves"),
        (lambda: sage_ssg.normal_forms([1 / x], [x == y]), "only the ideal"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(TypeError, match="symbols cannot join"):
        solve([GF(7)["x,y"]("x + y"), x != 0])


def test_sympy():
    s, positive = sympy.Symbol("s"), sympy.Symbol("p", positive=True)
    assert [p[s] for p in solve(sympy.Eq(s**2, 4), s)] == [-2, 2]
    assert [p[s] for p in solve([s**2 - 4, s < 0])] == [-2]
    assert [p[s] for p in solve(sympy.Matrix([s - sympy.Float(0.5)]), QQ)] == [0.5]
    assert [p["p"] for p in solve([positive**4 - 16])] == [2]
    with pytest.raises(ValueError, match="n is rational"):
        solve([sympy.Symbol("n", integer=True) - 1])
    with pytest.raises(TypeError, match="bool"):
        solve([s, sympy.Eq(1, 1)])
