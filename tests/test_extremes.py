"""Numbers at the bounds of each arithmetic, hard roots, and systems that fall apart."""

import random
from itertools import pairwise

import pytest
from oracle import basis_of
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RIF,
    RR,
    PolynomialRing,
    QQbar,
    Zmod,
    matrix,
    next_prime,
    previous_prime,
    prod,
    vector,
)
from spies import Spy

from sage_ssg import groebner_basis, normal_forms, options, parametrize, solve
from sage_ssg.operations.points import rational

R = QQ["x,y"]
x, y = R.gens()
BITS = [7, 8, 15, 16, 29, 30, 31, 32, 50, 52, 62, 63, 64, 127, 128, 192, 256, 512, 576]


def moduli(bits):
    n = 2**bits
    return [GF(previous_prime(n)), GF(next_prime(n)), Zmod(n - 1), Zmod(n), Zmod(n + 1)]


@pytest.mark.parametrize("bits", BITS)
def test_moduli_on_both_sides_of_a_word_size(bits):
    for base in moduli(bits):
        u, v = PolynomialRing(base, "u,v", order="lex").gens()
        for c in (base(-1), base(2 ** (bits - 1)), base(2 ** (bits // 2) - 1)):
            f, g = u + c * v + 1, v**3 + c * v**2 - v + c
            assert basis_of([f + (c * v - u * v) * g, g]) == [f, g]
            assert normal_forms([u * v], [f, g]) == [-c * v**2 - v]


@pytest.mark.parametrize("degree", [7, 8, 15, 16, 17, 63, 64, 65, 127, 128, 129])
def test_binary_fields_on_both_sides_of_a_word_size(degree):
    field = GF(2**degree, "a")
    u, v = PolynomialRing(field, "u,v", order="lex").gens()
    c = field.from_integer(2**degree - 1)
    assert basis_of([c * u + v + 1, c * v**2 + c**2]) == [u + ~c * v + ~c, v**2 + c]


@pytest.mark.parametrize("bits", BITS)
@pytest.mark.parametrize("exactly", [True, False])
def test_rationals_on_both_sides_of_a_word_size(bits, exactly, request):
    if not exactly:
        request.getfixturevalue("lifted")
    for n in (2**bits - 1, 2**bits, 2**bits + 1, -(2**bits), -(2**bits) - 1):
        assert basis_of([n * x + y, x + y - n]) == [x + QQ(n) / (n - 1), y - QQ(n * n) / (n - 1)]
        assert solve([x * y - n, x + y - n - 1, x - n]) == [{x: n, y: 1}]
        assert solve([n * x - 1, y - 1]) == [{x: QQ(1) / n, y: 1}]


def test_a_dense_linear_system():
    rng, ring = random.Random(0), PolynomialRing(QQ, 20, "x")
    A = matrix(QQ, 20, 20, lambda i, j: rng.randrange(-99, 99))
    (point,) = solve(list(A * vector(ring.gens()) - vector([1] * 20)))
    assert A * vector(point[v] for v in ring.gens()) == vector([1] * 20)


@pytest.mark.parametrize(
    ("f", "real"),
    [
        (10**80 * (y**3 + 5 * y**2 + 6 * y) + 1, 3),
        (10**80 * (y**5 + y**3 + y) - 1, 1),
        ((y**2 + 7**700) * (7**700 * y**2 + 1), 0),
        (y**16 - 2 * (3**15 * y - 1) ** 2, 4),
        (prod(y - 1 - i * QQ(2) ** -500 for i in range(6)), 6),
        (y**30 + 10**300 * y + 1, 2),
    ],
    ids=["tiny", "only", "two sizes", "Mignotte", "cluster", "trinomial"],
)
def test_hard_roots(f, real):
    for target, count in [(RR, real), (RIF, real), (AA, real), (CC, f.degree())]:
        found = [point[y] for point in solve([x - y, f], target)]
        assert len(found) == count
        assert target is not AA or all(a < b for a, b in pairwise(found))


def test_each_part_of_a_complex_number_is_right():
    found = [p[x] for p in solve([y**2 + 1, x - 1 - y / 10**90], CC)]
    assert found == [CC(1, -(QQ(10) ** -90)), CC(1, QQ(10) ** -90)]


def test_exact_points_print_their_digits_and_sort_exactly():
    found = [p[x] for p in solve([x - 10**15 - y, y**2 - 2], QQbar)]
    assert found[0] < found[1]
    assert str(solve([x * y - 1, y**2 - 2 * 10**40], AA)[1][x]) == "7.071067811865476?e-21"


@pytest.fixture
def degrees(monkeypatch):
    """The degree of each parametrization that solve makes, by whatever way."""
    seen, pieces = [], rational._pieces

    def spy(ideal, avoided):
        for piece in pieces(ideal, avoided):
            seen.extend([piece.fractions.f.degree()] * (piece.ideal is ideal))
            yield piece

    monkeypatch.setattr(rational, "_pieces", spy)
    return seen


def test_a_system_is_solved_in_its_parts(degrees):
    z = PolynomialRing(QQ, 10, "z").gens()
    assert len(solve([v**2 - v for v in z])) == 1024
    assert len(solve([x**300 - y, y**2 - 1], RR)) == 2
    assert degrees == []
    pairs = zip(z[::2], z[1::2], strict=True)
    assert len(solve([f for u, v in pairs for f in (u**2 + v**2 - 5, u * v - 2)])) == 4**5
    assert degrees == [4] * 5


def test_a_system_is_solved_by_its_factors(degrees):
    f, g = prod(x**2 + y**2 - i for i in range(1, 8)), x**4 + x * y**3 + y**4 - 3
    assert len(solve([f, g], CC)) == 56
    assert degrees == [8] * 7


def test_a_high_multiplicity():
    with options(default=True):
        assert R.ideal(x**6000, y**6000).radical() == R.ideal(x, y)


def test_a_degree_beyond_a_word():
    ring = PolynomialRing(GF(7), 12, "z")
    pairs = list(zip(ring.gens()[::2], ring.gens()[1::2], strict=True))
    ideal = ring.ideal([f for u, v in pairs for f in (u**100, u**50 * v**50, v**100)])
    with options(default=True):
        assert ideal.vector_space_dimension() == 7500**6


def test_the_proof_of_a_parametrization_has_its_progress(capsys, lifted):
    parametrize([x**2 + y**2 - 5, x * y - 2], prot=True)
    assert "Proving the parametrization" in capsys.readouterr().out


def test_a_basis_that_someone_else_cached_is_not_trusted(monkeypatch):
    ideal = R.ideal(x**2 - 1, x * y - y**2 + 2)
    ideal.groebner_basis.set_cache(groebner_basis([x - 1, y - 2]))
    assert len(solve(ideal)) == 4
    assert normal_forms([x], ideal) == [x]
    spy = Spy(monkeypatch)
    with options(default=True):  # Sage's methods read that cache, so they stay Sage's
        other = R.ideal(x * y, x**2)
        other.groebner_basis.set_cache(other.groebner_basis("libsingular:std"))
        assert (other.dimension(), spy.calls) == (1, [])
