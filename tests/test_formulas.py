"""Solutions with parameters, as formulas and as parametrizations."""

import pytest
from calls import coordinates
from sage.all import (
    CC,
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    Frac,
    I,
    QQbar,
    QuadraticField,
    dumps,
    latex,
    loads,
    sqrt,
)

from sage_ssg import parametrize, solve
from sage_ssg.operations.points import towers

x, y, z, a, b, c, t = SR.var("x,y,z,a,b,c,t")
VALUES = {a: CC(0.7, 0.2), b: CC(-1.3, 0.5), c: CC(0.4, -0.9), t: CC(2, 1)}


@pytest.mark.parametrize(
    ("system", "count"),
    [
        ([a * x**2 + b * x + c], 2),
        ([x**4 + a * x**3 + b * x**2 + a * x + 1], 4),
        ([x**8 - t], 8),
        ([x**5 - a**5], 5),
        ([(x**2 - a) ** 2 * (x - b)], 3),
        ([x**2 + y**2 - a, x * y - b], 4),
        ([x**2 - a, y**2 - a], 4),
        ([x**2 - a, y**2 - b, z - x - y], 4),
        ([x**2 - sqrt(2) * a, y - I * x - b], 2),
        ([x**2 - 10**40 * a / 3 - 0.25], 2),
        ([x * a, y**2 - 2 * b**2], 2),
    ],
    ids=str,
)
def test_formulas_give_every_solution_once(system, count):
    unknowns = [w for w in (x, y, z) if any(f.has(w) for f in system)]
    points = [{w: CC(p[w].subs(VALUES)) for w in unknowns} for p in solve(system, *unknowns)]
    assert len({str([v.n(20) + 0 for v in p.values()]) for p in points}) == len(points) == count
    for point, f in ((point, f) for point in points for f in system):
        assert abs(CC(f.subs(point | VALUES))) < 1e-9 * max(1, abs(point[x])) ** 8


def test_formulas_are_simple():
    assert str(solve([x + y == a, x - y == b], [x, y])) == "[{y: 1/2*a - 1/2*b, x: 1/2*a + 1/2*b}]"
    assert str(solve([b**2 * x**2 == 4 * a], x)) == "[{x: -2*sqrt(a)/b}, {x: 2*sqrt(a)/b}]"


@pytest.mark.parametrize("has_images", [True, False])
@pytest.mark.parametrize("f", [x**3 - a, x**4 + a * x + b, (x - a) * (x**5 - x - a)], ids=str)
def test_no_solution_is_left_out_for_want_of_a_formula(monkeypatch, f, has_images):
    monkeypatch.setattr(towers, "_IMAGES", 12 * has_images)
    with pytest.raises(ValueError, match="parametrize"):
        solve([f], x)


def test_no_pole_and_no_solution():
    assert coordinates(solve([(x**2 - a**2) == 0, y / (x - a) == 1], x, y), [x, y]) == [
        (-a, -2 * a)
    ]
    with pytest.warns(UserWarning, match="no solution for general values of a, b"):
        assert solve([x == a, x == b], x) == []


def test_what_parameters_rule_out():
    for call, words in [
        (lambda: solve([x**2 == a, x > 0], x), "depend on the parameters a"),
        (lambda: solve([x == sqrt(a)], x), "depend on the parameters a"),
        (lambda: solve([x**2 == a], x, RR), "leave out ring"),
        (lambda: solve([x + y == a], x, y), "dimension of the ideal is 1"),
        (lambda: solve([GF(7)["x,a"]("x - a")], GF(7)["x,a"].gen()), "make it a coefficient"),
        (lambda: parametrize([x**2 == 2, x > 0]), "inequality"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(TypeError, match="takes no ring"):
        parametrize([x**2 == 2], RR)


def test_polynomials_have_parameters_too():
    u, v, p = QQ["x,y,a"].gens()
    assert coordinates(solve([u**2 - p, v - 1], u, v), [u, v]) == [(-sqrt(a), 1), (sqrt(a), 1)]
    for base in (ZZ, QQ):
        ideal = Frac(base["a"])["x,y"].ideal("4*x^2 - a", "y - 1")
        assert solve(ideal) == []
        assert coordinates(solve(ideal, SR), "xy") == [(-sqrt(a) / 2, 1), (sqrt(a) / 2, 1)]


@pytest.mark.parametrize(
    "field", [QuadraticField(2), QQbar, Frac(QQ["t,b"]), Frac(ZZ["a"]), Frac(GF(2)["a"])], ids=str
)
def test_a_parametrization_over_other_fields(field):
    (u, v), p = field["x,y"].gens(), field.gen()
    gens = [(u**2 + u + p) ** 2, v**3 + v + p + 1]
    found = parametrize(gens)
    f, below = found.minimal_polynomial, found.denominator
    assert f.degree() == 6 and f.gcd(below) == 1

    def numerator(g):
        top = g.degree()
        first, second = found.numerators
        terms = g.dict().items()
        return sum(k * first**i * second**j * below ** (top - i - j) for (i, j), k in terms)

    assert not any(numerator(g) % f for g in (u**2 + u + p, gens[1]))
    assert not (numerator(found.form) - f.parent().gen() * below) % f
    assert parametrize([u, u - p]).minimal_polynomial == 1
    assert loads(dumps(found)) == found


def test_an_inseparable_solution_is_refused():
    with pytest.raises(ValueError, match="inseparable"):
        parametrize(Frac(GF(2)["a"])["x,y"].ideal("x^2 + a", "y"))


def test_latex():
    found = latex(parametrize([x**2 == a], x))
    assert found == r"\begin{aligned} x &= \frac{2 a}{2 t} \\ 0 &= t^{2} - a \end{aligned}"
    assert r"x &= 3 \\" in latex(parametrize(GF(7)["x"]("x - 3")))
    found = latex(solve([x**2 == a, y == 1], x, y, limit=1))
    assert found == r"\left[\left\{x = -\sqrt{a},\ y = 1\right\}\right]"
