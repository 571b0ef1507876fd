"""The methods that Sage passes to Singular directly, beside Sage's own answers."""

import random
import subprocess
import sys
from itertools import pairwise

import pytest
from ideals import benchmark, dense_form, make_ring, random_gens
from oracle import basis_of, singular_basis
from rare import both_ways
from sage.all import (
    GF,
    QQ,
    AffineSpace,
    Curve,
    HyperplaneArrangements,
    ProjectiveSpace,
    QuadraticField,
    Sequence,
    dumps,
    graphs,
    hyperplane_arrangements,
    loads,
    matrix,
    sandpiles,
    vector,
)
from sage.libs.singular.function import singular_function
from spies import Spy

import sage_ssg
from sage_ssg import options
from sage_ssg.registration import others
from sage_ssg.routes.modular import moduli

FIELDS = [QQ, GF(2), GF(32003), GF(9, "a")]


def assert_ours(call, monkeypatch):
    spy = Spy(monkeypatch)
    sages, ours = both_ways(call)
    assert spy.calls and ours == sages and type(ours) is type(sages)
    return ours


@pytest.mark.parametrize("order", ["degrevlex", "lex", "block"])
@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_whether_generators_are_a_basis(field, order):
    ring, answers = make_ring(field, 3, order), set()
    for seed in range(12):
        basis = singular_basis(ring, gens := random_gens(ring, seed, degree=2))
        more = [3 * g + ring.gen() * basis[0] for g in basis]
        for own in (gens, basis, basis[1:], basis[:-1], [*more, *basis, 0], [0], [*gens, 1]):
            sages, ours = both_ways(lambda own=own: ring.ideal(own).basis_is_groebner())
            assert ours is sages
            answers.add(ours)
    assert answers == {False, True}


def test_a_basis_modulo_the_first_prime_alone_is_none():
    (x, y, z), p = make_ring(QQ, 3).gens(), next(moduli.working_primes())
    with options(default=True):
        assert not Sequence([x * y - x, x * z - x, y - (p + 1)]).is_groebner()


def test_no_basis_is_computed_for_generators_that_are_none():
    ring, gens = benchmark("cyclic-12", QQ)
    with options(default=True, memory_limit=2**26):
        assert not ring.ideal(gens).basis_is_groebner()


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_interreduction(field, monkeypatch):
    monkeypatch.setattr(others, "_MANY_TERMS", 0)
    ring = make_ring(field, 3)
    for seed in range(12):
        basis = singular_basis(ring, gens := random_gens(ring, seed, count=3, degree=2, terms=6))
        padded = [*basis, *(f * ring.gen(1) + g for f, g in pairwise(basis)), 0]
        sages, ours = both_ways(lambda padded=padded: ring.ideal(padded).interreduced_basis())
        assert ours == sages == basis and type(ours) is type(sages) and ours.is_immutable()
        with options(default=True):
            found = Sequence([*gens, gens[0] + gens[1] * ring.gen()]).reduced()
        assert singular_basis(ring, found) == basis and all(g.lc() == 1 for g in found)
        divisible = (
            ring.monomial_divides(f.lm(), m) for f in found for g in found for m in g.monomials()
        )
        assert sum(divisible) == len(found)


@pytest.mark.parametrize("field", [*FIELDS, QuadraticField(2, "a")], ids=str)
def test_members_of_a_subalgebra(field):
    ring = make_ring(field, 3)
    for seed in range(6):
        a, b = values = random_gens(ring, seed, count=2, degree=2)
        for f in (a * b**2 + a, a * b + ring.gen(), ring.one(), ring.zero()):
            sages, ours = both_ways(
                lambda f=f, values=values: f.in_subalgebra([*values, ring.one()])
            )
            assert ours is sages


@pytest.mark.parametrize("field", [QQ, GF(2), GF(7)], ids=str)
def test_dual_hypersurfaces(field, monkeypatch):
    x, y, z = (plane := ProjectiveSpace(field, 2, "x")).gens()
    for f in (x * y - z**2, y**2 * z - x**3, y**2 * z - x**3 - x * z**2 - z**3, x + y):
        assert_ours(lambda f=f: plane.subscheme(f).dual().defining_polynomials(), monkeypatch)
    with options(default=True), pytest.raises(NotImplementedError):
        plane.subscheme(x * y).dual()


def test_multiplicities(monkeypatch):
    x, y, z = (space := AffineSpace(QQ, 3, "x")).gens()
    for gens in (
        [x**3 - y**2],
        [x * y, y * z, x * z],
        [x**2, y**3, z],
        [x**5 - z**3, y**2 - x * z],
        [],
    ):
        scheme = space.subscheme([f(x - 1, y, z + 2) for f in gens])
        assert_ours(lambda scheme=scheme: scheme.multiplicity(space(1, 0, -2)), monkeypatch)
    with options(default=True), pytest.raises(TypeError, match="not a point"):
        space.subscheme(x).multiplicity(space(1, 0, 0))


def test_intersection_multiplicities(monkeypatch):
    x, y, z, w = (space := AffineSpace(QQ, 4, "x")).gens()
    planes, other = space.subscheme([x * z, x * w, y * z, y * w]), space.subscheme([x - z, y - w])
    # The length of the intersection is 3, and a higher Tor takes 1 away.
    assert (
        assert_ours(lambda: planes.intersection_multiplicity(other, space(0, 0, 0, 0)), monkeypatch)
        == 2
    )
    x, y, z = (plane := ProjectiveSpace(GF(7), 2, "x")).gens()
    cusp, line = plane.subscheme(y**2 * z - x**3), plane.subscheme(y)
    assert (
        assert_ours(lambda: cusp.intersection_multiplicity(line, plane(0, 0, 1)), monkeypatch) == 3
    )
    with options(default=True), pytest.raises(TypeError, match="proper"):
        cusp.intersection_multiplicity(cusp, plane(0, 0, 1))


def test_curves_arrangements_and_sandpiles(monkeypatch):
    x, y, z, w = (space := ProjectiveSpace(QQ, 3, "x")).gens()
    cubic = [x * z - y**2, y * w - z**2, x * w - y * z]
    for gens in (cubic, cubic[:2], [*cubic[:2], 2 * cubic[0]]):
        assert_ours(lambda gens=gens: Curve(gens, space).is_complete_intersection(), monkeypatch)
    a, b, c = (planes := HyperplaneArrangements(QQ, ("a", "b", "c"))).gens()
    assert not assert_ours(lambda: planes(a, b, c, a + b + c).is_free(), monkeypatch)
    assert assert_ours(lambda: planes(a, b, c, a - b, a - c, b - c).is_free(), monkeypatch)
    assert assert_ours(
        lambda: hyperplane_arrangements.graphical(graphs.PathGraph(3)).is_free(), monkeypatch
    )
    assert_ours(lambda: sandpiles.House().ideal(), monkeypatch)


def test_a_module_that_is_imported_later_is_served():
    code = """if True:
        import sys, sage_ssg
        name = "sage.sandpiles.sandpile"
        assert name not in sys.modules
        from sage.sandpiles.sandpile import Sandpile
        ours = vars(Sandpile)["_set_ideal"]
        sage_ssg.unregister()
        assert vars(Sandpile)["_set_ideal"] is not ours"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("field", [*FIELDS, QuadraticField(2, "a")], ids=str)
def test_submodules(field):
    x, y = (ring := make_ring(field, 2)).gens()
    free, a, b = ring**2, vector([x, y]), vector([y**2, x + 1])
    first, same, less = (free.submodule(g) for g in ([a, b], [a + x * b, b, y * a], [x * a, b]))
    with options(default=True):
        assert x * a - y * b in first and 0 * a in first and a not in less
        assert vector([x, y, 0]) not in first and vector([1 / x, 0]) not in first
        assert first == same and first != less and less <= first and less < first <= free
        assert not (first <= less or first < same or free <= first or free == first)
        whole = free.submodule([[1, x], [0, 1]])
        assert free == whole and whole == free and free.submodule([]) < less


def test_zero_in_a_quotient():
    x, y = (ring := make_ring(QQ, 2)).gens()
    with options(default=True):
        quotient = (ring**2).quotient((ring**2).submodule([[x, y], [0, x**2]]))
        e, f = quotient.gens()
        assert x * e + y * f == 0 == x**3 * e and (x * e + f * y).is_zero() and x * e != 0
        assert x * e == -(y * f) and quotient.zero() == quotient([x, y]) and e != f and e != "e"
        assert quotient.zero() + x * e - (-y) * f == 0 and list(x * e) == [x, 0]
        u, v = x * e, -y * f
        u.set_immutable(), v.set_immutable()
        assert len({u, v}) == 1
        assert y * f in quotient.submodule([e]) and f not in quotient.submodule([e])
        assert b"sage_ssg" not in dumps(u, compress=False) and list(loads(dumps(u))) == list(u)


@pytest.mark.parametrize("order", ["negdegrevlex", "neglex", "degrevlex(1),negdegrevlex(2)"])
@pytest.mark.parametrize("field", [QQ, GF(32003), QuadraticField(2, "a")], ids=str)
def test_modules_in_local_orders(field, order):
    ring = field["x,y,z"].change_ring(order=order)
    std, lead, reduce = map(singular_function, ("std", "lead", "reduce"))
    for seed in range(6):
        rng = random.Random(seed)
        entries = [
            rng.choice(ring.gens()) * f for f in random_gens(ring, seed, count=6, degree=1, terms=2)
        ]
        rows = matrix(ring, 3, 2, entries)
        found, expected = sage_ssg.groebner_basis(rows), std(Sequence(rows.rows()), ring=ring)
        leads = [
            sorted(str([f.lm() for f in v]) for v in lead(Sequence(list(b)), ring=ring))
            for b in (found, expected)
        ]
        assert leads[0] == leads[1]
        assert not any(reduce(Sequence(list(found)), expected, ring=ring))
    assert sage_ssg.groebner_basis(matrix(ring, 1, 2)) == []
    with pytest.raises(ValueError, match="global"):
        sage_ssg.normal_forms(rows.rows(), rows)


def test_small_calls_stay_with_singular(monkeypatch):
    ring = make_ring(QQ, 3)
    spy, gens = Spy(monkeypatch), [dense_form(ring, 2, random.Random(k)) for k in range(3)]
    sages, ours = both_ways(Sequence(gens).reduced)
    assert ours == sages and not spy.calls and basis_of(ours) == basis_of(gens)
