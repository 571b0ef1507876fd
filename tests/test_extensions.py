"""Number fields, parameters and Zmod(N): their conversion, and each of their routes."""

import pickle
import random

import pytest
from certificates import is_basis_of
from ideals import ORDER_NAMES, make_ring, random_gens, random_ideal
from oracle import basis_of, singular_basis
from sage.all import (
    GF,
    QQ,
    ZZ,
    CyclotomicField,
    FunctionField,
    NumberField,
    PolynomialRing,
    Zmod,
    polygen,
)

import sage_ssg
from sage_ssg.binding import numerators
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.binding.numerators import Numerators, numerators_for
from sage_ssg.routes import table
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.extensions import flat, parameters
from sage_ssg.routes.meter import attempt
from sage_ssg.routes.request import Request
from sage_ssg.routes.symbolic import generic
from sage_ssg.routes.symbolic.working_ring import working_ring
from sage_ssg.settings import Settings

T = polygen(QQ)
NUMBER_FIELDS = {
    "degree 1": NumberField(T - 2, "a"),
    "quadratic": NumberField(T**2 - 2, "a"),
    "not monic": NumberField(2 * T**2 - 6, "a"),
    "cubic": NumberField(T**3 - T - 1, "a"),
    "cyclotomic": CyclotomicField(7),
}
PARAMETERS = {
    "QQ(a)": QQ["a"].fraction_field(),
    "QQ(a,b)": QQ["a,b"].fraction_field(),
    "GF(2)(a)": GF(2)["a"].fraction_field(),
    "GF(7)(a,b)": GF(7)["a,b"].fraction_field(),
    "GF(32003)(a)": GF(32003)["a"].fraction_field(),
}
NESTED = NUMBER_FIELDS | PARAMETERS | {"eleven": QQ[tuple("abcdefghijk")].fraction_field()}
PLAIN = {
    "Frac(ZZ[a])": ZZ["a"].fraction_field(),
    "Frac(ZZ[a,b])": ZZ["a,b"].fraction_field(),
    "function field": FunctionField(QQ, "a"),
    "GF(9)(a)": GF(9, "c")["a"].fraction_field(),
    "GF(2^20)(a)": GF(2**20, "c")["a"].fraction_field(),
}
RESTATED = {
    "not integral": NumberField(2 * T**3 - T / 3 - 5, "a"),
    "relative": NumberField([T**2 - 2, 3 * T**2 + 1], "a,b"),
}
FIELDS = NESTED | PLAIN | RESTATED


def with_denominators(ring, seed):
    field = ring.base_ring()
    large = 1 if field.characteristic() else 2**70
    f, g = random_gens(ring, seed, 2, 2)
    f = f * ring(large / (field.gen() ** 2 + field.gen() + 1)) + g * ring(field.gens()[-1] / 5)
    return f + ring.gen(0) ** 9


@pytest.mark.parametrize("name", NESTED)
def test_singulars_numbers_are_copied_directly_and_equal_sages(name):
    ring = make_ring(NESTED[name], 3)
    way = numerators_for(ring)
    assert type(way) is not Numerators
    for seed in range(5):
        f = with_denominators(ring, seed)
        copy = way.monic(ring, way.cleared(f))
        assert copy == f
        assert (str(copy), copy.dict(), hash(copy)) == (str(f), f.dict(), hash(f))
        assert copy * copy - f * f == 0
        assert pickle.loads(pickle.dumps(copy)) == f


@pytest.mark.parametrize("name", ["cubic", "QQ(a,b)", "GF(32003)(a)"])
def test_the_plain_conversion_gives_the_same_bases(name, monkeypatch):
    monkeypatch.setattr(numerators, "_nested", lambda ring: None)
    ring = FIELDS[name]["plain0,plain1,plain2"]
    gens = random_gens(ring, 1, 3, 2)
    assert basis_of(gens) == singular_basis(ring, gens)
    assert type(numerators_for(ring)) is Numerators


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize("proof", [True, False])
def test_random_ideals(name, proof):
    for seed, order in enumerate(["degrevlex", "lex", "block"]):
        _, gens = random_ideal(FIELDS[name], order, seed, count=2 + seed % 2, degree=2)
        assert basis_of(gens, proof=proof, seed=seed) == basis_of(gens, "ssg:gm")


@pytest.mark.parametrize("name", NESTED | PLAIN)
def test_constant_coefficients_are_computed_over_the_base_field(name):
    field = FIELDS[name]
    small, gens = random_ideal(field.prime_subfield(), "lex", 2, degree=2)
    ring = small.change_ring(field)
    run = sage_ssg.compute([ring(f.dict()) for f in gens] + [ring.zero()])
    assert "over the base field" in run.statistics.route
    assert list(run.basis) == [ring(g.dict()) for g in singular_basis(small, gens)]
    assert list(sage_ssg.groebner_basis(ring.ideal(0))) == [0]


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_the_minimal_polynomial_as_a_generator(order):
    for seed in range(3):
        ring, gens = random_ideal(FIELDS["cubic"], order, seed, count=2 + seed, degree=2)
        found = flat.over_number_field(Request(ring, order_of(ring), gens), Settings())
        assert found.polynomials() == singular_basis(ring, gens)


@pytest.mark.parametrize("name", PARAMETERS | PLAIN)
@pytest.mark.parametrize("order", ["degrevlex", "lex", "matrix"])
def test_each_way_with_parameters(name, order, monkeypatch):
    monkeypatch.setattr(parameters, "SYMBOLIC_SHARE", 0)
    monkeypatch.setattr(flat, "BRIEF_WORK", 0)
    for seed in range(3):
        ring, gens = random_ideal(FIELDS[name], order, seed, count=2 + seed, degree=2)
        gens[0] += ring.gen(1) * ring(~ring.base_ring().gen())
        expected, working = basis_of(gens, "ssg:gm"), working_ring(ring, up_to_scalars=True)
        assert generic.groebner_basis(ring, gens, Settings()).basis == expected
        assert flat.with_free_parameters(working, gens, Settings()).basis == expected
        run = sage_ssg.compute(gens, seed=seed)
        assert list(run.basis) == expected
        assert run.statistics.proved
        assert ("interpolated" in run.statistics.route) == (name != "GF(9)(a)")


def test_the_kernel_stops_when_its_allowance_is_spent():
    ring, gens = random_ideal(FIELDS["QQ(a,b)"], "lex", 1, n=5, count=5, terms=6)
    working = working_ring(ring, up_to_scalars=True)
    assert not attempt(lambda: flat.with_free_parameters(working, gens, Settings()), 10**7)


def test_many_parameters_in_a_tiny_system_are_not_interpolated():
    field = FIELDS["eleven"]
    x, y = make_ring(field, 2).gens()
    a, b, c, d, e, f, g, h, i, j, k = field.gens()
    gens = [a * x**2 + b * x * y + c * y + d * e, f * x + g * h * y + i * j * k]
    run = sage_ssg.compute(gens)
    assert "interpolated" not in run.statistics.route
    assert list(run.basis) == singular_basis(x.parent(), gens)


@pytest.mark.parametrize("name", ["quadratic", "cubic", "cyclotomic"])
def test_a_basis_over_a_number_field_is_continued(name):
    ring, gens = random_ideal(FIELDS[name], "degrevlex", 4, degree=2)
    rational = [ring(f.dict()) for f in random_ideal(QQ, "degrevlex", 4, count=2, degree=2)[1]]
    lex, targets = ring.change_ring(order="lex"), [gens[0] * gens[2] + gens[1], gens[2] ** 2]
    for start in gens[:2], rational:
        basis, expected = Basis.find(ring, start, Settings()), singular_basis(ring, start)
        for _ in "held by the kernel", "as polynomials":
            assert basis.normal_forms(targets, Settings()) == [f.reduce(expected) for f in targets]
            extended = basis.extended(gens[2:], Settings())
            assert extended.polynomials() == singular_basis(ring, start + gens[2:])
            changed = basis.in_ring(lex, Settings())
            assert changed.polynomials() == singular_basis(lex, map(lex, start))
            assert basis.polynomials() == expected


@pytest.mark.parametrize("name", RESTATED)
def test_other_number_fields_reach_the_kernel(name):
    _, gens = random_ideal(FIELDS[name], "degrevlex", 0, degree=2)
    route = sage_ssg.compute(gens).statistics.route
    assert route.startswith("kernel")
    assert "integral generator" in route


@pytest.mark.parametrize("name", ["cubic", "relative", "QQ(a,b)", "GF(9)(a)", "function field"])
def test_the_campaigns_certificate_tells_right_from_wrong(name):
    _, gens = random_ideal(FIELDS[name], "lex", 3, degree=2)
    basis, rng = basis_of(gens), random.Random(0)
    assert is_basis_of(gens, basis, rng)
    for wrong in basis[1:], [basis[0] + 1, *basis[1:]], [basis[0] ** 0]:
        assert not is_basis_of(gens, wrong, rng)


@pytest.mark.parametrize("p", [2**31 - 1, 2**61 - 1])
def test_parameters_in_a_large_characteristic_need_a_generic_ring(p):
    field = GF(p)["a"].fraction_field()
    ring = PolynomialRing(field, "x,y,z", implementation="generic")
    gens = random_gens(ring, 1, 3, 2)
    assert basis_of(gens) == basis_of(gens, "ssg:gm")
    if p < 2**31:  # beyond that, Sage does not make Singular's ring at all
        with pytest.raises(ValueError, match="implementation='generic'"):
            basis_of(field["x,y"].gens())


def test_singular_keeps_its_rings_where_small_systems_cost_us_more():
    ring = NumberField(T**7 - T - 1, "a")["x,y"]
    assert not table.beats_sage(ring)
    assert not table.beats_sage(ring.quotient(ring.gen() ** 2))
    assert not table.beats_sage(CyclotomicField(61)["x,y"])
    assert table.beats_sage(CyclotomicField(7)["x,y"])
    assert table.beats_sage(QQ["a,b,c"].fraction_field()["x,y"])
    assert table.beats_sage(ZZ["a,b,c"].fraction_field()["x,y"])


MODULI = [
    (251, 257),
    (32003, 65521),
    (2**31 - 1, 2**32 + 15),
    (2**61 - 1, 2**89 - 1),
    (2**521 - 1, 2**607 - 1),
]


@pytest.mark.parametrize("primes", MODULI, ids=lambda primes: str(ZZ(primes[0]).nbits()))
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_a_basis_modulo_a_product_is_the_basis_modulo_each_factor(primes, order):
    ring = make_ring(Zmod(primes[0] * primes[1]), 3, order)
    x, y, z = ring.gens()
    gens = [x**2 + 3 * y * z - 1, y**2 - 5 * x + z, z**2 + 7 * x * y - 2]
    basis = basis_of(gens)
    for p in primes:
        small = ring.change_ring(GF(p))
        images = [small({e: int(c) for e, c in f.dict().items()}) for f in gens + basis]
        assert images[3:] == singular_basis(small, images[:3])


@pytest.mark.parametrize("algorithm", ["ssg", "ssg:simple", "ssg:gm"])
@pytest.mark.parametrize(
    ("p", "q"), [*MODULI, (2, 8), (3, 3), (2, 2**70), (2, 2**61 - 1)], ids=lambda n: n.bit_length()
)
def test_a_pivot_that_is_no_unit_gives_a_factor(p, q, algorithm):
    x, y = make_ring(Zmod(p * q), 2).gens()
    for gens in [x + y, x + (1 + p) * y + 1], [p * x + 1]:
        with pytest.raises(ZeroDivisionError, match="strong=True") as caught:
            sage_ssg.groebner_basis(gens, algorithm)
        assert pickle.loads(pickle.dumps(caught.value)).factor == p
        assert len(str(caught.value)) < 400


@pytest.mark.parametrize("field", [GF(2**31 - 1), GF(2**61 - 1), GF(2**31 - 1).extension(2, "a")])
def test_fields_in_which_singular_cannot_divide(field):
    x, y = field["x,y"].gens()
    c = 1 / (5 * field.gen() + 7)
    f, gens = c * x + y * y + 3, [x * x + c * y - 1, x * y - c]
    assert basis_of(gens, "ssg:simple") == basis_of(gens)
    with sage_ssg.options(default=True):
        colon = f.parent().ideal([f * g for g in gens]).quotient(f.parent().ideal(f))
    assert basis_of(colon.gens()) == basis_of(gens)
