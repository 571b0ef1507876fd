"""Every form of input is read, and bad input gets an error that names the cause."""

import gc
import weakref

import pytest
from sage.all import (
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    BooleanPolynomialRing,
    FreeAlgebra,
    LaurentPolynomialRing,
    PolynomialRing,
    Qp,
    QQbar,
    QuadraticField,
    Sequence,
    TermOrder,
    Zmod,
    matrix,
    vector,
)
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict_domain
from spies import eders_ideal

from sage_ssg import (
    change_matrix,
    compare,
    compute,
    eliminate,
    extend,
    groebner_basis,
    lift,
    syzygies,
)
from sage_ssg.api.rings import check_ring
from sage_ssg.routes.table import ALGORITHMS

R = QQ["x,y"]
x, y = R.gens()


@pytest.mark.parametrize("form", [list, tuple, set, iter, vector, Sequence, R.ideal])
def test_any_iterable_will_do(form):
    assert groebner_basis(form([x + y, x - y])) == [x, y]


def test_a_lone_polynomial_is_not_taken_apart():
    assert groebner_basis(2 * x + 4) == [x + 2]
    assert groebner_basis(QQ["t"]([2, 0, 2])) == [QQ["t"]([1, 0, 1])]


def test_generators_meet_in_their_common_ring():
    assert groebner_basis([ZZ["x"]([1, 2]), y, 0]) == [x + QQ(1) / 2, y]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_degenerate_ideals(algorithm):
    for gens, basis in [([], [0]), ([0, 0], [0]), ([x, 3], [1]), ([0, 2 * y, y, y], [y])]:
        assert R.ideal(gens).groebner_basis(algorithm) == basis


def test_statistics_are_filled_in():
    statistics = compute(eders_ideal()).statistics
    assert statistics.route.startswith(("kernel", "Python"))
    assert statistics.proved is True
    assert statistics.seconds > 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_extend_does_not_trust_its_basis(algorithm):
    gens = [x**2 * y - 1, x * y**2 - x]
    expected = R.ideal([*gens, y**3 - y]).groebner_basis("libsingular:std")
    assert extend(gens, y**3 - y, algorithm) == expected
    assert extend(groebner_basis(gens), [y**3 - y, 0], algorithm) == expected
    assert extend([], gens, algorithm) == extend(R.ideal(gens), [], algorithm) == expected


def test_extend_takes_a_bound():
    f, g = eders_ideal().gens()
    assert extend([f], g, "ssg:simple", deg_bound=2) == [f, g]


@pytest.mark.parametrize(
    ("base", "message"),
    [
        (QQ["t"], "form a field.*fraction_field"),
        (Zmod(2**2048 + 2)["t"], "form a field.*add its variables"),
        (PolynomialRing(QQ, 200, "t"), "form a field.*fraction_field"),
        (SR, "be exact.*fraction field"),
        *((base, "be exact.*use QQ") for base in (Qp(5), RR["t"].fraction_field())),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal_of_coefficients_is_short_and_names_the_way_out(base, message):
    ring = PolynomialRing(base, "x,y")
    with pytest.raises(ValueError, match=message) as refusal:
        groebner_basis(ring.gens())
    assert len(str(refusal.value)) < 400


def entry_points(system):
    """Every public way to hand over generators, each reduced to something comparable."""
    ring = system.ring()
    return {
        "basis": lambda: groebner_basis(system),
        "simple": lambda: groebner_basis(system, "ssg:simple"),
        "bound": lambda: groebner_basis(system, deg_bound=9),
        "extend": lambda: extend(system, ring.zero()),
        "extend by": lambda: extend(ring.ideal(0), system),
        "eliminate": lambda: eliminate(system, ring.gen(0)).gens(),
        "lift": lambda: lift(ring.zero(), system),
        "change": lambda: change_matrix(system),
        "syzygies": lambda: syzygies(system),
    }


def uncoerced(ring, strangers):
    sequence = Sequence([ring.gen(0) - ring.gen(1)])
    sequence += strangers
    return sequence


@pytest.mark.parametrize("kind", ["QQ(a)", "GF(7)", "QQbar", "quotient", "Boolean"])
def test_a_polynomial_of_another_ring_is_brought_into_the_ring(kind):
    if kind == "Boolean":
        ring, other = BooleanPolynomialRing(3, "x,y,z"), BooleanPolynomialRing(3, "z,y,x")
    else:
        field = {"QQ(a)": QuadraticField(2), "QQbar": QQbar}.get(kind, GF(7))
        ring, other = field["x,y,z"], field["z,y,x"]
    if kind == "quotient":
        ring = ring.quotient(ring.gen(2) ** 5 - 4)
    z, y, _ = other.gens()
    mixed = uncoerced(ring, [y**2 - z**3 + y * z, y * z - 2 + z])
    _, y, z = ring.gens()
    clean = uncoerced(ring, [y**2 - z**3 + y * z, y * z - 2 + z])
    for name, expected in entry_points(clean).items():
        assert entry_points(mixed)[name]() == expected(), name
    ideal = type(ring.ideal(0))(ring, list(mixed), coerce=False)
    assert ideal.groebner_basis("ssg") == groebner_basis(clean)


def test_the_ring_of_a_sequence_decides():
    field = QuadraticField(2)
    (z, y, _), ring = field["z,y,x"].gens(), field["x,y,z"]
    system = uncoerced(ring, [y**2 - z**3, y * z - 2])
    assert str(list(groebner_basis(system))) == "[y^3 - 2*z^2, z^3 - y^2, y*z - 2, x - y]"


@pytest.mark.parametrize(
    ("stranger", "message"),
    [
        (GF(5)["x,y"].gen() + 3, "x - 2 lies in"),
        (QQ["u,v"].gen() ** 2, r"u\^2 lies in"),
        (sum(PolynomialRing(Zmod(2**2048 + 2), 99, "u").gens()), r"u0 \+ u1 .* lies in"),
        (SR.var("a") * y, r"(a\*y is symbolic|has no a;).*fraction field"),
    ],
    ids=range(4),
)
def test_a_polynomial_that_has_no_place_in_the_ring_is_named(stranger, message):
    system = uncoerced(R, [stranger])
    for call in [*entry_points(system).values(), lambda: compare(system)]:
        with pytest.raises(TypeError, match=message) as refusal:
            call()
        assert len(str(refusal.value)) < 400


@pytest.mark.parametrize("field", [GF(32003), QQ, QuadraticField(2)], ids=str)
@pytest.mark.parametrize(
    ("order", "usual"),
    [
        ("dp", "degrevlex"),
        ("Dp", "degrevlex"),  # Sage reads every name in lower case
        ("lp", "lex"),
        (TermOrder("invlex").singular_str(), "invlex"),
        ("dp(2),lp(2)", "degrevlex(2),lex(2)"),
        ("lex(1),dp(3)", "lex(1),degrevlex(3)"),
        (TermOrder("wp", (1, 2, 3, 1)), TermOrder("wdegrevlex", (1, 2, 3, 1))),
    ],
    ids=str,
)
def test_orders_by_singulars_names(field, order, usual):
    def results(order):
        a, b, c, d = PolynomialRing(field, "a,b,c,d", order=order).gens()
        gens = [a * b - c + 1, b**2 - d * a, c * d - 2 * b]
        calls = entry_points(Sequence(gens))
        assert calls["basis"]() == Sequence(gens).ideal().groebner_basis("libsingular:std")
        return [str(calls[name]()) for name in ("basis", "simple", "bound", "eliminate")]

    assert results(order) == results(usual)


def test_singulars_names_in_a_ring_where_sage_cannot_use_them():
    with pytest.raises(ValueError, match="call it 'degrevlex'"):
        groebner_basis(PolynomialRing(QQbar, "x,y", order="dp").gens())


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        (TermOrder("lex", (1, 2, 3)), "takes no weights"),
        (TermOrder("unheard", 3, force=True), "not supported"),
        (TermOrder(matrix([[1, 1, 1], [2, 2, 2], [0, 1, 0]])), "singular"),
        (TermOrder("lex", 1) + TermOrder(matrix([[1, 0], [1, 0]])), "singular"),
    ],
)
def test_bad_orders(order, cause):
    ring = PolynomialRing(QQ, "x,y,z", order=order)
    with pytest.raises(ValueError, match=cause):
        ring.ideal(ring.gens()).groebner_basis("ssg")


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ([x, GF(5)["x,y"].gen()], "no common ring"),
        ([x, QQ["u,v"].gen()], "no common ring"),
        ([x, "y"], "no common ring"),
        ([x, PolynomialRing(QQ, "x,y", order="lex").gen()], "term orders differ"),
        ([1, 2], "polynomial ring"),
        ([[x, SR.var("u") * y]], "symbolic"),
        (ZZ.ideal(3), "polynomial ring"),
        (LaurentPolynomialRing(QQ, "u,v").gens(), "polynomial ring"),
        (FreeAlgebra(QQ, 2, "u").g_algebra({}).gens(), "polynomial ring"),
        ("x + y", "not str"),
        (None, "not NoneType"),
    ],
)
def test_bad_generators(system, cause):
    with pytest.raises(TypeError, match=cause):
        groebner_basis(system)


def test_foreign_polynomials_and_variables():
    with pytest.raises(TypeError, match="must lie in"):
        lift(GF(5)["x,y"].gen(), [x])
    for variables in (x + y, [QQ["u,v"].gen()], [0]):
        with pytest.raises(ValueError, match="not a variable"):
            eliminate([x], variables)


@pytest.mark.parametrize("algorithm", ["ssg", "ssg:simple"])
def test_an_exponent_that_the_ring_cannot_hold(algorithm):
    a, b, c, _ = PolynomialRing(GF(7), "a,b,c,d", order="lex").gens()
    with pytest.raises(OverflowError, match="exponent"):
        groebner_basis([a - b**300, b - c**300], algorithm)


def test_checking_a_ring_does_not_keep_it_alive():
    ring = MPolynomialRing_polydict_domain(QQ, 2, ("u", "v"), TermOrder("lex", 2))
    check_ring(ring)
    reference = weakref.ref(ring)
    del ring
    gc.collect()
    assert reference() is None


def test_a_field_that_does_not_know_its_characteristic():
    cover = QQ["s,t"]
    field = cover.quotient(cover.gen(0) ** 3 - cover.gen(1) ** 2).fraction_field()
    x, y = field["x,y"].gens()
    assert list(groebner_basis([x + field.gen() * y, x - y])) == [x, y]
