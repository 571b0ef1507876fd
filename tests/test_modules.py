"""Modules, syzygies, resolutions and Betti numbers, beside Singular's."""

import pickletools
import random
from collections import Counter
from itertools import combinations, pairwise

import pytest
from ideals import dense_form, make_ring, random_gens
from sage.all import (
    GF,
    QQ,
    ZZ,
    Frac,
    PolynomialRing,
    QuadraticField,
    Sequence,
    TermOrder,
    dumps,
    latex,
    loads,
    matrix,
    prod,
    vector,
)
from sage.homology.graded_resolution import GradedFiniteFreeResolution_singular
from sage.libs.singular.function import singular_function
from spies import stop_at

import sage_ssg
from sage_ssg import betti, groebner_basis, lift, normal_forms, options, syzygies
from sage_ssg.operations import betti as betti_numbers

FIELDS = [QQ, GF(2), GF(32003), GF(9), QuadraticField(2, "a"), Frac(GF(32003)["a"])]
OTHERS = [GF(2**127 - 1), GF(3**50), Frac(QuadraticField(2, "r")["a"])]
fields = pytest.mark.parametrize("field", FIELDS, ids=str)


@pytest.fixture(params=["exactly", "lifted"])
def either_way(request):
    if request.param == "lifted":
        request.getfixturevalue("lifted")


def random_matrix(ring, seed, rows=3, columns=2, degree=None):
    """Homogeneous, with columns of two degrees, if a degree is given."""
    rng, count = random.Random(seed), rows * columns
    if degree is None:
        entries = random_gens(ring, seed, count, 1 + ring.base_ring().is_finite(), 2)
    else:
        forms = (dense_form(ring, degree + i % columns % 2, rng, True) for i in range(count))
        entries = [sum(rng.sample([c * m for c, m in f], 2)) for f in forms]
    return matrix(ring, rows, columns, [f * (rng.random() < 0.85) for f in entries])


def singular_basis(rows):
    """Sage's rings compare terms first and positions last, as 'top' does."""
    ring, given = rows.base_ring(), Sequence(rows.rows())
    with sage_option_context():
        found = singular_function("std")(given, ring=ring)
    padded = [vector(ring, [*v, *[0] * (rows.ncols() - len(v))]) for v in found if v]
    return sorted((v / lead(v)[2] for v in padded), key=lambda v: lead(v)[:2], reverse=True)


def sage_option_context():
    from sage.libs.singular.option import opt_ctx

    return opt_ctx(red_sb=True, red_tail=True)


def lead(v):
    m, i = max((f.lm(), i) for i, f in enumerate(v) if f)
    return m, i, v[i].lc()


def singular_syzygies(rows):
    found = singular_function("syz")(Sequence(rows.rows()), ring=rows.base_ring())
    return matrix(rows.base_ring(), [[*v, *[0] * (rows.nrows() - len(v))] for v in found])


def numbers_of(resolution):
    return Counter((i, j) for i in range(len(resolution) + 1) for j in resolution.shifts(i))


def singular_betti(ideal):
    table = singular_function("betti")(singular_function("mres")(ideal, 0), ring=ideal.ring())
    return {(i, i + row): rank for (row, i), rank in table.dict().items()}


@fields
@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdegrevlex"])
def test_bases_remainders_and_cofactors(field, order):
    ring = make_ring(field, 3, order)
    for seed in range(3):
        rows = random_matrix(ring, seed)
        basis = groebner_basis(rows)
        assert list(basis) == singular_basis(rows)
        member = vector(random_gens(ring, seed, 3, 1)) * rows
        other = vector(random_gens(ring, seed, 2, 3))
        zero, remainder, same = normal_forms([member, other, other + member], rows)
        assert not zero and remainder == same
        leads = [lead(v) for v in basis]
        assert not any(m.divides(t) for m, i, _ in leads for t in remainder[i].monomials())
        assert vector(lift(other - remainder, rows)) * rows == other - remainder
        if remainder:
            with pytest.raises(ValueError, match="not in the module"):
                lift(other, rows)


@pytest.mark.parametrize("field", FIELDS + OTHERS, ids=str)
def test_positions_before_terms(field):
    ring = make_ring(field, 2)
    rows = random_matrix(ring, 1, 2)
    basis = groebner_basis(rows.rows(), module_order="pot")
    assert groebner_basis(basis) == groebner_basis(rows)
    assert basis == groebner_basis(rows, "ssg:gm", module_order="pot")
    last = [v[1] for v in basis if v[1]]
    assert last == [g for g in groebner_basis(list(rows.column(1))) if g]
    assert not any(normal_forms(rows.rows(), rows, module_order="pot"))
    assert vector(lift(basis[-1], rows)) * rows == basis[-1]


@fields
@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("degree", [None, 1])
def test_syzygies_of_modules(field, degree):
    ring = make_ring(field, 3)
    for seed in range(3):
        rows = random_matrix(ring, seed, 4, degree=degree)
        found = syzygies(rows)
        assert not found * rows
        assert groebner_basis(found) == groebner_basis(singular_syzygies(rows))
        for i in range(found.nrows() if degree else 0):
            assert any(normal_forms([found[i]], found.delete_rows([i])))


@fields
@pytest.mark.usefixtures("either_way")
def test_resolutions_and_betti_numbers(field):
    ring, t = make_ring(field, 4), ZZ["t"].gen()
    for seed in range(6):
        gens = random_gens(ring, seed, 3 + seed % 3, 3, 2 + field.is_finite(), homogeneous=True)
        ideal = ring.ideal(gens)
        found = ideal.graded_free_resolution(algorithm="ssg")
        maps = [found.matrix(i) for i in range(1, len(found) + 1)]
        assert not any(a * b for a, b in pairwise(maps))
        assert all(all(m.columns()) and not any(f.is_unit() for f in m.list()) for m in maps)
        assert numbers_of(found) == singular_betti(ideal) == betti(ideal)
        assert syzygies(maps[0].list()).nrows() == max(1, len(found.shifts(2)))
        numerator = sum((-1) ** i * n * t**j for (i, j), n in betti(ideal).items())
        assert numerator == ideal.hilbert_numerator()(t)


@pytest.mark.parametrize("field", [GF(2), GF(32003), GF(2**61 - 1), QQ], ids=str)
def test_the_koszul_complex_agrees_with_the_resolution(field, monkeypatch):
    ring = make_ring(field, 4)
    given = [random_matrix(ring, seed, 2 + seed % 4, 1 + seed % 3, 1) for seed in range(12)]
    given += [matrix(ring, [[1, ring.gen(0)], [0, ring.gen(1) ** 2]]), matrix(ring, 2, 2)]
    found = [*map(betti, given)]
    monkeypatch.setattr(betti_numbers, "_MOST_CELLS", -1)
    assert found == [*map(betti, given)]


def test_betti_numbers_need_no_resolution(monkeypatch):
    monkeypatch.setattr(betti_numbers, "minimal_resolution", None)
    x = make_ring(QQ, 10).gens()
    assert betti(matrix([x[:-1], x[1:]]).minors(2))[4, 5] == 4 * 126
    a, b, c, d = make_ring(GF(101), 4).gens()  # two skew lines, which are not Cohen-Macaulay
    assert betti([a * c, a * d, b * c, b * d]) == {(0, 0): 1, (1, 2): 4, (2, 3): 4, (3, 4): 1}


def test_the_projective_plane_differs_in_characteristic_two():
    faces = "123 124 135 146 156 236 245 256 345 346".split()

    def table(field):
        x = dict(zip("123456", make_ring(field, 6).gens(), strict=True))
        return betti([prod(x[v] for v in s) for s in combinations(x, 3) if "".join(s) not in faces])

    usual = {(0, 0): 1, (1, 3): 10, (2, 4): 15, (3, 5): 6}
    assert table(QQ) == table(GF(3)) == usual
    assert table(GF(2)) == table(GF(2**16)) == usual | {(3, 6): 1, (4, 6): 1}


def test_a_prime_at_which_the_numbers_jump():
    x, y, z, w = make_ring(QQ, 4).gens()
    gens = [x * x, x * y + 32003 * z * w, y * y]
    assert betti(gens) == {(0, 0): 1, (1, 2): 3, (2, 4): 3, (3, 6): 1}


@pytest.mark.parametrize("field", [QQ, GF(7)], ids=str)
def test_a_resolution_of_input_that_is_not_homogeneous(field):
    ring = make_ring(field, 3)
    for seed in range(6):
        ideal = ring.ideal(random_gens(ring, seed, 2 + seed % 3, 2, 2))
        found = ideal.free_resolution(algorithm="ssg")
        maps = [found.matrix(i).T for i in range(1, len(found) + 1)]
        assert ring.ideal(maps[0].list()) == ideal and not syzygies(maps[-1])
        for a, b in pairwise(maps):
            assert groebner_basis(syzygies(a)) == groebner_basis(b)
    with pytest.raises(ValueError, match="not homogeneous"):
        ring.ideal(ring.gen() - 1).graded_free_resolution(algorithm="ssg")


def test_weights_shifts_and_multidegrees():
    ring = QQ["x,y,z,w"]
    x, y, z, w = ring.gens()
    cubic, curve = (
        ring.ideal(y * w - z**2, -x * w + y * z, x * z - y**2),
        ring.ideal(y - x**2, z - x**3),
    )
    for ideal, keywords in [
        (cubic, {"shifts": [-3]}),
        (cubic, {"degrees": [(1, 0), (1, 1), (1, 2), (1, 3)]}),
        (curve, {"degrees": (1, 2, 3, 1)}),
    ]:
        ours, sages = (
            ideal.graded_free_resolution(**keywords, **a) for a in ({"algorithm": "ssg"}, {})
        )
        assert type(ours) is type(sages)
        for i in range(4):
            assert sorted(map(str, ours.shifts(i))) == sorted(map(str, sages.shifts(i)))
    weighted = PolynomialRing(QQ, "x,y", order=TermOrder("wdegrevlex", (2, 3)))
    assert betti([weighted("x^3 - y^2")]) == {(0, 0): 1, (1, 6): 1}
    rows = matrix([[x, y * y], [y, z * z], [z, w * w]])
    with options(default=True):
        found = GradedFiniteFreeResolution_singular(rows, shifts=[1, 0])
    assert numbers_of(found) == betti(rows) == {(0, 0): 1, (0, 1): 1, (1, 2): 3, (2, 5): 1}


def test_a_pickled_resolution_does_not_name_the_package():
    x, y = QQ["x,y"].gens()
    found = x.parent().ideal(x * x, x * y).graded_free_resolution(algorithm="ssg")
    assert not any("ssg" in str(value) for _, value, _ in pickletools.genops(dumps(found, False)))
    assert loads(dumps(found)).matrix(2) == found.matrix(2)


def test_cofactors_have_a_low_degree():
    ring = make_ring(GF(32003), 4)
    gens, rng = [dense_form(ring, 2, random.Random(i)) for i in range(5)], random.Random(9)
    member = sum(dense_form(ring, 1, rng) * f for f in gens)
    with options(default=True):
        found = member.lift(ring.ideal(gens))
    assert vector(found) * vector(gens) == member and max(f.degree() for f in found) == 1
    assert type(found) is type(member.lift(ring.ideal(gens))) and found.is_immutable()


def test_zero_ragged_and_other_input():
    ring = QQ["x,y"]
    x, y = ring.gens()
    zero = matrix(ring, 2, 3)
    assert (list(groebner_basis(zero)), syzygies(zero), betti(zero)) == ([], 1, {(0, 0): 3})
    assert (betti(ring.ideal(0)), betti(ring.ideal(1))) == ({(0, 0): 1}, {})
    assert len(ring.ideal(0).free_resolution(algorithm="ssg")) == 0
    assert groebner_basis(v for v in [(x, 0), (0, y)]) == groebner_basis(
        (ring**2).submodule([(x, 0), (0, y)])
    )
    for bad, complaint in [([(x, y), (x,)], "2 entries"), (matrix(ring, 2, 0), "no entries")]:
        with pytest.raises(ValueError, match=complaint):
            groebner_basis(bad)
    with pytest.raises(ValueError, match="'top' or 'pot'"):
        groebner_basis(zero, module_order="schreyer")
    a, b = ring.quotient(x * y).gens()
    assert syzygies(matrix([[a, a]])) == matrix([[-b]])
    with pytest.raises(TypeError, match="polynomial ring"):
        betti([a])


def test_the_table_prints():
    x, y = QQ["x,y"].gens()
    table = betti([x**2, y**3])
    assert str(table).splitlines()[1:] == [
        "total: 1 2 1",
        "    0: 1 . .",
        "    1: . 1 .",
        "    2: . 1 .",
        "    3: . . 1",
    ]
    assert latex(table).startswith(r"\begin{array}{r|rrr}") and loads(dumps(table)) == table


def test_options_interrupts_and_unregister(monkeypatch):
    x = make_ring(GF(32003), 9).gens()
    ideal = x[0].parent().ideal(matrix([x[:-1], x[1:]]).minors(2))
    for call in (betti, syzygies, lambda I, **o: I.free_resolution(algorithm="ssg", **o)):
        with pytest.raises(MemoryError):
            call(ideal, memory_limit=1000)
        stop_at(monkeypatch, None, 2)
        with pytest.raises(KeyboardInterrupt):
            call(ideal, prot=True)
    patched = type(x[0]).lift
    sage_ssg.unregister()
    try:
        assert type(x[0]).lift is not patched and x[0].lift([x[0]]) == [1]
    finally:
        sage_ssg.register()
