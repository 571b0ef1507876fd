"""Inequalities, roots of expressions, and points on real sets of any dimension."""

import pytest
from calls import coordinates
from ideals import benchmark
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RIF,
    RR,
    SR,
    ZZ,
    I,
    Zmod,
    real_nth_root,
    sqrt,
)

from sage_ssg import real_points, solve

x, y, z = SR.var("x,y,z")
THIRD = QQ(1) / 3


def values(points, *keys):
    return [tuple(round(float(c), 6) for c in p) for p in coordinates(points, keys or [x])]


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ([x**3 == x, x > 0], [1]),
        ([x**3 == x, x <= 0], [-1, 0]),
        ([x**3 == x, 1 / x >= 0], [1]),
        ([x**3 == x, 1 / (x - THIRD) ** 2 > 1], [0, 1]),
        ([x**3 == x, x / (2 * x - 1) < 1], [-1, 0]),
        ([x**3 == x, x != 1, x > -sqrt(2) / 2], [0]),
        ([x**4 == 4, x >= sqrt(2)], [1.414214]),
        ([x**4 == 4, x > sqrt(2)], []),
        ([(x**2 - 1) * (x - I) == 0, x > 0], [1]),
        ([sqrt(x + 2) == -x], [-1]),
        ([sqrt(x) == 0], [0]),
        ([1 / sqrt(x) + x ** (3 * THIRD / 2) == 2], [1]),
        ([sqrt(1 / x) == 2], [0.25]),
        ([sqrt(sqrt(x) + 7) == 3], [4]),
        ([x**0.5 == 3], [9]),
        ([x**THIRD == -2], []),
        ([x ** (2 * THIRD) == 4], [8]),
        ([real_nth_root(x, 3) == -2], [-8]),
        ([real_nth_root(x, 4) == -2], []),
        ([abs(x - 1) + abs(1 / x) == 1], [1]),
        ([x**2 == 1, sqrt(x) > -1], [1]),
    ],
    ids=str,
)
def test_one_unknown(system, expected):
    for ring in (AA, RR):
        assert values(solve(system, ring)) == [(c,) for c in expected]
    rational = [(c,) for c in expected if c != 1.414214]
    assert values(solve(system, QQ)) == rational
    assert values(solve(system, ZZ, limit=9)) == [p for p in rational if p[0] in ZZ]


def test_a_strict_inequality_removes_curves():
    assert values(solve([x * y == 0, x * (x - 1) == 0, x > 0]), x, y) == [(1, 0)]
    with pytest.raises(ValueError, match=r"dimension.*real_points"):
        solve([x * y == 0, x * (x - 1) == 0, x >= 0])


def test_rational_unknowns_may_have_irrational_roots():
    assert values(solve([sqrt(x) * sqrt(y) == 2, x == y], ZZ), x, y) == [(2, 2)]


def test_the_ring_must_be_real():
    assert solve([x == 0.5, x > 0])[0][x].parent() is AA
    for system, ring in [([x == 1, x > 0], CC), ([x == 1, x > 0], GF(7)), ([sqrt(x) == 1], None)]:
        with pytest.raises(ValueError, match="ring=AA"):
            solve(system, ring)
    with pytest.raises(ValueError, match="inequality must be real"):
        solve([x == 1, I * x > 0])


def test_multiplicities_beside_conditions():
    found = solve([(x**2 + I * y) * x == 0, y**2 == y, x >= 0], multiplicities=True)
    assert [(p[x], p[y], m) for p, m in found] == [(0, 0, 3), (0, 1, 1)]
    found = solve([x**2 * (x - sqrt(2)) ** 3 * (x + 1), x > -1], RIF, multiplicities=True)
    assert [m for _, m in found] == [2, 3]
    assert [m for _, m in solve(QQ["x"]("(x - 1)*(x - 8)"), GF(7), multiplicities=True)] == [2]
    assert solve([x == 1, x == 2], multiplicities=True) == []
    with pytest.raises(ValueError, match="form a field"):
        solve(Zmod(15)["x,y"].gens(), multiplicities=True)


@pytest.mark.parametrize(
    "system",
    [
        [x**2 + y**2 + 1 == 0],
        [x**2 + y**2 < 0],
        [x * y > 1, x + y > -2, x + y < 2],
        [x**2 + y**2 + z**2 <= 1, x * y * z > QQ(1) / 5],
        [sqrt(x) + sqrt(y) < 0],
        [x**2 + y**2 <= 0, x != 0],
        [SR(0) > 0, x == x],
        [x**2 + y**2 == 1 - sqrt(2)],
    ],
    ids=str,
)
def test_an_empty_set(system):
    assert real_points(system) == []


def test_a_set_that_touches():
    assert values(real_points([x * y >= 1, x + y <= 2, x > 0]), x, y) == [(1, 1)]
    assert values(real_points([x**2 + I * y == 1]), x, y) == [(-1, 0), (1, 0)]
    found = real_points([(x - y) ** 2 + (z**2 - 2) ** 2 + (x * y - 1) ** 2 <= 0], RR)
    assert values(found, x, z) == [(s, r) for s in (-1, 1) for r in (-1.414214, 1.414214)]


def test_poles_and_roots_cut_a_set():
    assert {p[x] > 0 for p in real_points([y == 0, y / x == 0])} == {True, False}
    found = real_points([y == sqrt(x**2 - 1)])
    assert {p[x] > 0 for p in found} == {True, False} and all(p[y] >= 0 for p in found)


def test_a_curve_that_is_no_complete_intersection():
    w = SR.var("w")
    cone = [x * z == y**2, y * w == z**2, x * w == y * z]
    found = real_points([*cone, x**2 + w**2 == 1, x != 0, w != 0])
    assert len({(p[x] > 0, p[w] > 0) for p in found}) == 4


def test_the_whole_space_and_polynomials():
    assert len(real_points(QQ["x,y"].ideal(0))) == 1
    assert {p["x"] > 0 for p in real_points(ZZ["x,y"]("x*y - 1"), RR)} == {True, False}
    assert {p["x"] > 0 for p in real_points(RR["x,y"]("x*y - 0.5"))} == {True, False}


def test_what_real_points_refuses():
    for args, words in [
        (([x == y], QQ), "AA or a real field"),
        (([x == y], x), "no parameters"),
        ((GF(7)["x,y"].gens(),), "numbers as coefficients"),
    ]:
        with pytest.raises(ValueError, match=words):
            real_points(*args)


def test_progress_and_the_memory_limit(capsys):
    real_points([x**2 + y**4 == 1], prot=True)
    assert "Critical points on a component of dimension 1" in capsys.readouterr().out
    with pytest.raises(MemoryError, match="memory_limit"):
        real_points(benchmark("katsura-8", QQ)[1][1:], memory_limit=10**4)
