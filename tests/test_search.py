"""Small fields: when the search takes over, and limits on the number of solutions."""

import random

import pytest
from asked import force
from calls import coordinates
from sage.all import GF, QQ, BooleanPolynomialRing, PolynomialRing

from sage_ssg import solve
from sage_ssg.binding import _kernel
from sage_ssg.operations.points import finite
from sage_ssg.routes import exhaustion


def planted(ring, count):
    rng, elements = random.Random(1), list(ring.base_ring())
    key, x = rng.choices(elements, k=ring.ngens()), (*ring.gens(), ring.one())
    gens = [sum(rng.choice(elements) * a * b for a in x for b in x) for _ in range(count)]
    return [f - f(*key) for f in gens], tuple(key)


@pytest.mark.parametrize(
    ("ring", "count", "words"),
    [
        (BooleanPolynomialRing(26, "x"), 26, "Trying the points"),
        (PolynomialRing(GF(3), 15, "x"), 15, "Trying the points"),
        (PolynomialRing(GF(4, "a"), 12, "x"), 12, "Trying the points"),
        (PolynomialRing(GF(7), 13, "x"), 13, "Guessing"),
    ],
    ids=range(4),
)
def test_the_counts_choose_the_search(capsys, ring, count, words):
    gens, key = planted(ring, count)
    found = solve(gens, prot=True)
    assert words in capsys.readouterr().out
    assert key in coordinates(found, ring.gens())
    assert not any(f(*point) for point in coordinates(found, ring.gens()) for f in gens)


def test_a_small_system_is_left_to_its_basis(capsys):
    solve(planted(PolynomialRing(GF(3), 3, "x"), 3)[0], prot=True)
    assert "Trying" not in capsys.readouterr().out


def test_a_small_curve_is_refused_although_its_points_are_quicker_to_try():
    ring = PolynomialRing(GF(3), 8, "x")
    gens = planted(ring, 7)[0]
    for call in (solve, lambda given: ring.ideal(given).variety(algorithm="ssg")):
        with pytest.raises(ValueError, match="dimension of the ideal is 1"):
            call([*gens, gens[0] + gens[1]])


@pytest.mark.parametrize("ring", [BooleanPolynomialRing(70, "x"), PolynomialRing(GF(3), 25, "x")])
def test_a_few_of_very_many_points_do_not_depend_on_threads(ring):
    gens, _ = planted(ring, 9)
    found = solve(gens, limit=3, threads=1)
    assert found == solve(gens, limit=3, threads=3)
    points = coordinates(found, ring.gens())
    assert len(set(points)) == 3 and not any(f(*point) for point in points for f in gens)


@pytest.mark.parametrize("way", ["points", "guesses"])
def test_definitions_and_larger_fields(monkeypatch, way):
    x, y, z, w = GF(2)["x,y,z,w"].gens()
    gens = [x**2 + y * z + x + 1, y**2 + x * z + y, z**3 + x * y + 1, w + x + y + z]
    expected = solve(gens, GF(16, "a"))
    runs = force(monkeypatch, way)
    assert solve(gens, GF(16, "a")) == expected and expected and runs


def test_a_guess_may_leave_a_curve(monkeypatch):
    x, y, z, w = GF(3)["x,y,z,w"].gens()
    f = x**2 + y**2 + z**2 * w**2 - 1
    gens = [f * x, f * y, f * z, f * (w**2 + x * y + 1)]
    expected = solve(gens + [v**3 - v for v in (x, y, z, w)])
    runs = force(monkeypatch, "guesses")
    assert solve(gens) == expected and runs


def test_a_search_that_finds_too_many_or_too_few_gives_way(monkeypatch):
    ring = BooleanPolynomialRing(24, "x")
    x = ring.gens()
    few = [ring.prod(x[i : i + 6]) + ring.prod(x[i + 6 : i + 12]) * (x[i] + 1) + 1 for i in (0, 12)]
    many = planted(BooleanPolynomialRing(10, "x"), 4)[0]
    expected = solve(many)
    runs = force(monkeypatch, "points")
    assert len(solve(few, limit=1)) == 1 and runs
    monkeypatch.setattr(exhaustion, "_MOST_POINTS", 2)
    assert solve(many) == expected and len(expected) > 2


def test_a_curve_without_points_ends_the_search(monkeypatch):
    x, y = GF(2**61 - 1)["x,y"].gens()
    monkeypatch.setattr(finite, "_MOST_EMPTY_FIBRES", 20)
    with pytest.raises(ValueError, match="dimension"):
        solve([x**2 + (y**2 + 1) ** 2], limit=1)
    assert solve(GF(7)["x,y"]("x^2 + 1"), limit=1) == []


def test_a_limit_spares_the_other_points():
    for field in (GF(101), QQ):
        ring = PolynomialRing(field, 30, "x")
        assert len(solve([x**4 - x**2 for x in ring.gens()], limit=4)) == 4
    x = PolynomialRing(GF(101), 5, "x").gens()
    assert len(solve([x[0] ** 25 - x[1], *(v**20 - 1 for v in x[1:])], limit=2)) == 2
    assert len(solve(BooleanPolynomialRing(200, "x").ideal(0), limit=2)) == 2


@pytest.mark.parametrize(
    ("keywords", "error"),
    [
        ({"limit": -1}, ValueError),
        ({"limit": 1.5}, TypeError),
        ({"limit": True}, TypeError),
        ({"multiplicities": "no"}, TypeError),
    ],
)
def test_bad_keywords(keywords, error):
    with pytest.raises(error, match=next(iter(keywords))):
        solve(QQ["x,y"].gens(), **keywords)


def test_other_keywords():
    gens = BooleanPolynomialRing(2, "x").gens()
    assert solve(gens, solution_dict=True, limit=10**30) == solve(gens)
    assert solve(gens, multiplicities=True) == [(solve(gens)[0], 1)]


@pytest.mark.parametrize("args", [(131, 1, []), (2, 0, []), (3, 2, [[[3]]]), (3, 2, [[[1, 1, 0]]])])
def test_the_kernel_refuses_what_is_no_system(args):
    with pytest.raises(ValueError, match="no polynomials"), _kernel.Session():
        _kernel.try_points(*args, 1, 1)
