"""solve finds every point once, and parametrize describes them."""

import random
from dataclasses import replace
from itertools import product

import pytest
from sage.all import (
    AA,
    CC,
    CDF,
    CIF,
    GF,
    QQ,
    RDF,
    RIF,
    RR,
    BooleanPolynomialRing,
    ComplexBallField,
    PolynomialRing,
    QQbar,
    QuadraticField,
    RealBallField,
    RealField,
    Zmod,
    dumps,
    loads,
    prod,
)
from sage.rings.ideal import Cyclic, Katsura
from spies import fresh, stop_at

from sage_ssg import options, parametrize, solve
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.parametrization import is_proved
from sage_ssg.operations.points import decisive
from sage_ssg.operations.points.fractions import Fractions
from sage_ssg.operations.univariate import Shape, shape
from sage_ssg.settings import Settings


def awkward_ideal(field, order, seed):
    """Dimension zero or no point, mostly with multiple points and with shared coordinates."""
    ring, source = PolynomialRing(field, "x,y,z", order=order), random.Random(seed)
    x = ring.gens()

    def factor(i):
        others = sum(source.randrange(-1, 2) * v for v in x[:i])
        return x[i] ** source.choice([1, 1, 2]) + others - source.randrange(3) * field.gen()

    gens = [prod(factor(i) for _ in range(source.randrange(1, 3))) for i in range(3)]
    if seed % 3 == 0:
        gens.append(factor(2) * factor(1))
    return ring.ideal(gens[0] + gens[1], *gens[1:])


def tuples(points, ring):
    return [tuple(point[name] for name in ring.variable_names()) for point in points]


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize(
    ("field", "target"),
    [
        (GF(2), GF(2)),
        (GF(2), GF(4)),
        (GF(5), GF(5)),
        (Zmod(3), Zmod(3)),
        (GF(4), GF(4)),
        (GF(3), GF(9)),
    ],
    ids=str,
)
def test_small_fields_by_trying_every_point(field, target, order):
    for seed in range(8):
        ideal = awkward_ideal(field, order, seed)
        gens = [f.change_ring(target) for f in ideal.gens()]
        expected = {p for p in product(target, repeat=3) if not any(f(p) for f in gens)}
        found = tuples(solve(ideal, target), ideal.ring())
        assert (set(found), len(found)) == (expected, len(expected))


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_variety_is_sages(field):
    for seed in range(8):
        ideal = awkward_ideal(field, "degrevlex", seed)
        with options(default=True):
            found = fresh(ideal).variety()
        expected = ideal.variety()
        assert found == ideal.variety(algorithm="ssg")
        assert sorted(tuples(found, ideal.ring())) == sorted(tuples(expected, ideal.ring()))
        assert {type(point) for point in found} == {type(point) for point in expected}


@pytest.mark.parametrize(
    "field", [GF(2**61 - 1), GF(2**255 - 19), GF(2**70, "a")], ids=["61", "255", "2^70"]
)
def test_large_fields(field):
    x, y = field["x,y"].gens()
    a, b = field.gen() + 5, 1 / (field.gen() + 6)
    found = solve([(x - a) * (x - b), (y - x) * (y - a)])
    assert {(p[x], p[y]) for p in found} == {(a, a), (b, a), (b, b)}


def test_a_sparse_ideal_of_huge_degree():
    x, y, z = GF(7)["x,y,z"].gens()
    assert solve([x**2401 - 1, y**2401 - 2, z**2401 - 3]) == [{x: 1, y: 2, z: 3}]


def test_variables_that_the_last_cannot_reach_are_left_out():
    """The whole quotient has 3^9 * 8 monomials, and dense rows for them would take gigabytes."""
    ring = PolynomialRing(GF(101), 12, "x")
    *others, x, y, z = ring.gens()
    inner = [x * x + y - z - 1, y * y + x * z - 2, z * z + x - 2 * y]
    ideal = ring.ideal([a**3 - (i + 1) * y for i, a in enumerate(others)] + inner)
    basis = Ideal(ring, list(ideal.gens()), Settings()).basis()
    f, variables = shape(basis, 11, Settings(memory_limit=10**7))
    assert (f.degree(), f(1), len(variables)) == (8, 0, 0)
    assert f(z) in ideal


def test_boolean_rings():
    ring = BooleanPolynomialRing(5, "x")
    a, b, c, d, e = ring.gens()
    ideal = ring.ideal(a * b + c, c * d + e + 1)
    found, expected = ideal.variety(algorithm="ssg"), fresh(ideal).variety()
    assert sorted(tuples(found, ring)) == sorted(tuples(expected, ring))
    assert found[0].keys() == expected[0].keys()


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize("field", [QQ, GF(32003), GF(2**8, "a")], ids=str)
def test_a_parametrization_gives_each_point_once(field, proof, order):
    for seed in range(8):
        ideal = awkward_ideal(field, order, seed)
        found = parametrize(ideal, proof=proof)
        f, graded = found.minimal_polynomial, ideal.ring().change_ring(order="degrevlex")
        assert f.degree() == graded.ideal(ideal.gens()).radical().vector_space_dimension()
        if f.degree():
            assert f.is_squarefree()
            point = [g * found.denominator.inverse_mod(f) % f for g in found.numerators]
            assert not any(g(point) % f for g in ideal.gens())
            assert not (found.form(point) - f.parent().gen()) % f
    assert loads(dumps(found)) == found


@pytest.mark.parametrize("proof", [True, False])
def test_lifted_from_many_primes(lifted, proof):
    assert len(solve(Katsura(PolynomialRing(QQ, 6, "x")), RR, proof=proof)) == 16
    assert len(solve(Cyclic(PolynomialRing(QQ, 5, "x")), CC, proof=proof)) == 70
    assert len(solve(awkward_ideal(QQ, "lex", 1), CC, proof=proof))


@pytest.mark.parametrize("field", [QQ, GF(32003)], ids=str)
def test_any_variable_that_separates_is_the_form(field):
    x, y, z = field["x,y,z"].gens()
    found = parametrize([(y**2 - 3) ** 2 * (y - 1), x - y**2, z**2 - z * x, z - x])
    assert found.form == y and found.minimal_polynomial.degree() == 3


def test_a_prime_that_joins_points_hides_no_multiple_one():
    """Modulo the first prime both variables have multiple values, but only y truly has."""
    (x, y), p = QQ["x,y"].gens(), 2**31 - 1
    gens = [(x - 1) * (x - 1 - p), (y - 2) ** 2 * (y - 3)]
    assert parametrize(gens).minimal_polynomial.degree() == 4


def test_the_proof_refuses_wrong_and_missing_points():
    x, y = QQ["x,y"].gens()
    ideal = Ideal(x.parent(), [x**2 - y**2 - 3, x * y - 2], Settings())
    found = parametrize(ideal.gens)
    assert is_proved(found, lambda _: ideal.gens, ideal)
    first, second = found.numerators
    t = first.parent().gen()
    for wrong in (
        replace(found, numerators=(first + 1, second)),
        replace(found, minimal_polynomial=found.minimal_polynomial // (t - 1)),
        replace(found, denominator=t**0, numerators=(2 * t**0, t**0)),
        replace(found, denominator=0 * t, numerators=(0 * t, 0 * t)),
    ):
        assert not is_proved(wrong, lambda _: ideal.gens, ideal)


def test_few_equations_decide_only_for_points_that_have_the_image():
    (x, y), t, s = QQ["x,y"].gens(), QQ["t"].gen(), GF(101)["t"].gen()
    f, gens = (t - 1) * (t - 2), [(y - 1) * (y - 2), (x - y) * (y - 1), (x - y) * (y - 2)]
    points, image = Fractions.of_line(f, [t, t]), Shape((s - 1) * (s - 2), [s, s])
    assert decisive.equations(points, image, [*gens, x**9 - y**9]) == gens
    assert decisive.equations(points, image, [*gens, x - y, 2 * x - 2 * y]) == [x - y, gens[0]]
    assert decisive.equations(points, image, gens[:2]) is None
    for others, shape_of_them in [
        (Fractions.of_line(f, [t + 1, t]), image),
        (Fractions.of_line((t - 1) * (t - 3), [t, t]), image),
        (Fractions.of_line(f * (101 * t - 1), [t, t]), image),
        (Fractions.of_line(f, [t * (t - 102)] * 2, t - 102), image),
        (Fractions.of_line((t - 1) * (t - 102), [t, t]), Shape((s - 1) ** 2, [s, s])),
        (points, Shape(image.minimal_polynomial, [])),
    ]:
        assert decisive.equations(others, shape_of_them, [x - y, y - 1, *gens]) is None


def test_a_long_basis_is_not_checked_in_full(monkeypatch):
    ring, checked, satisfy = PolynomialRing(QQ, 6, "x"), [], Fractions.satisfy
    monkeypatch.setattr(Fractions, "satisfy", lambda own, g: checked.append(g) or satisfy(own, g))
    basis = ring.ideal([f + 10**9 for f in Katsura(ring).gens()]).groebner_basis()
    assert parametrize(list(basis)).minimal_polynomial.degree() == 32
    assert len(checked) == 6 < len(basis)


@pytest.mark.parametrize(
    "target",
    [RR, RDF, RealField(300), RIF, RealBallField(200), CC, CDF, CIF, ComplexBallField(100)],
    ids=str,
)
def test_close_tiny_and_zero_coordinates_have_all_their_bits(target):
    x, y, z = QQ["x,y,z"].gens()
    tiny = QQ(10) ** -60
    ideal = [(x**2 - 2) * (x**2 - 2 - tiny) * (x**2 + 3), y - x**2 + 2, z * (z - x)]
    squares = [2, 2 + tiny] + [-3] * ("Complex" in str(target))
    precise = ComplexBallField(1000)
    values = [(sign * precise(s).sqrt(), precise(s - 2)) for s in squares for sign in (1, -1)]
    expected = [(a, b, c) for a, b in values for c in (precise(0), a)]
    found = tuples(solve(ideal, target), x.parent())
    assert len(found) == len(expected)
    assert {c.parent() for point in found for c in point} == {target}

    def is_right(number, exact):
        ball = precise(number)
        if "Interval" in str(target) or "ball" in str(target):
            return ball.overlaps(exact) and ball.accuracy() >= target.precision() - 4
        return abs(ball - exact).mid() <= abs(exact).mid() / 2 ** (target.precision() - 1)

    for exact in expected:
        assert any(all(map(is_right, point, exact)) for point in found)


@pytest.mark.parametrize("target", [AA, QQbar], ids=["AA", "QQbar"])
def test_exact_points(target):
    ring = QQ["x,y,z"]
    x, y, z = ring.gens()
    ideal = ring.ideal((x**3 - 2) * x, y**2 - x * y, (z - 1) ** 2)
    found = tuples(solve(ideal, target), ring)
    assert sorted(found) == sorted(tuples(ideal.variety(target), ring))
    assert {c.parent() for point in found for c in point} == {target}


def test_other_fields_have_points():
    for field in (QuadraticField(2), QQbar):
        x, y = field["x,y"].gens()
        assert len(solve([x * x - 2, y - x])) == 2
    x, y = QQ["x,y"].gens()
    assert len(solve([x * x - 2, y - x], QuadraticField(2))) == 2


@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize("field", [QQ, GF(7)], ids=str)
def test_no_point_and_too_many(field, proof):
    x, y = field["x,y"].gens()
    assert solve([x * y - 1, x], proof=proof) == []
    assert solve([field["t"]("t - 2")], proof=proof) == [{field["t"].gen(): 2}]
    for gens, dimension in (([x * y], 1), ([0 * x], 2)):
        with pytest.raises(ValueError, match=f"dimension of the ideal is {dimension}"):
            solve(gens, proof=proof)


def test_the_memory_limit_holds():
    with pytest.raises(MemoryError):
        solve(Katsura(PolynomialRing(GF(32003), 10, "x")), memory_limit=10**5)


def test_an_interrupt_ends_the_call(monkeypatch):
    stop_at(monkeypatch, "result", 2)
    with pytest.raises(KeyboardInterrupt):
        solve(Katsura(PolynomialRing(QQ, 9, "x")), RR, proof=False, prot=True)
    assert len(solve(Katsura(PolynomialRing(QQ, 3, "x")), RR)) == 4
