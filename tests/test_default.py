"""default=True: Sage's calls that name no algorithm use ours where it applies."""

import pytest
from ideals import random_ideal
from sage.all import (
    GF,
    QQ,
    RR,
    ZZ,
    BooleanPolynomialRing,
    CyclotomicField,
    PolynomialRing,
    ProjectiveSpace,
    QQbar,
    Zmod,
)
from sage.structure.proof.proof import WithProof
from spies import Spy, eders_ideal, fresh

from sage_ssg import options


@pytest.fixture
def spy(monkeypatch):
    with options(default=True):
        yield Spy(monkeypatch)


def ideal_in(ring):
    x, y = ring.gens()
    return ring.ideal(x**2 + 3 * y, x * y + x)


def test_it_is_off_until_asked_for(monkeypatch):
    spy = Spy(monkeypatch)
    eders_ideal().groebner_basis()
    assert not spy.calls


@pytest.mark.parametrize(
    "ring",
    [QQ["x,y"], QQbar["x,y"], GF(4, "a")["x,y"], BooleanPolynomialRing(2, "x")],
    ids=["QQ", "QQbar", "GF(4)", "boolean"],
)
def test_it_applies_over_fields(spy, ring):
    ideal = ideal_in(ring)
    with options(default=False):
        expected = fresh(ideal).groebner_basis()
    assert ideal.groebner_basis() == ideal.groebner_basis() == expected
    assert len(spy.calls) == 1


@pytest.mark.parametrize(
    "ring",
    [
        CyclotomicField(61)["x,y"],
        RR["x,y"],
        PolynomialRing(ZZ, "x,y", order="negdegrevlex"),
    ],
    ids=["a number field of high degree", "RR", "local over ZZ"],
)
def test_sage_chooses_elsewhere(spy, ring):
    assert ideal_in(ring).groebner_basis()
    assert not spy.calls


def test_a_pivot_that_is_no_unit_leads_to_the_strong_basis(spy):
    ideal = ideal_in(Zmod(6)["x,y"])
    assert ideal.groebner_basis() == fresh(ideal).groebner_basis("libsingular:groebner")
    assert len(spy.calls) == 1


def test_names_and_singulars_options_go_to_singular(spy):
    eders_ideal().groebner_basis("libsingular:std")
    eders_ideal().groebner_basis(mult_bound=100)
    eders_ideal().groebner_basis(redTail=False)
    assert not spy.calls


def test_the_way_to_the_solutions_goes_through_us(spy):
    ring = QQ["x,y"]
    x, y = ring.gens()
    points = ring.ideal(x**2 + y**2 - 5, x * y - 2).variety()
    assert sorted((p[x], p[y]) for p in points) == [(-2, -1), (-1, -2), (1, 2), (2, 1)]
    assert spy.calls


def test_standing_options_cannot_weaken_what_sage_relies_on(spy):
    ideal = eders_ideal()
    x, y, z = ideal.ring().gens()
    with options(deg_bound=2, proof=False, threads=3):
        assert (x - y) * z**2 in ideal
    assert [(s.deg_bound, s.proof, s.threads) for s in spy.calls] == [(None, True, 3)]


def test_keywords_and_sages_flag_can(spy):
    ideal = eders_ideal()
    assert len(ideal.groebner_basis(deg_bound=2)) == 2
    with WithProof("polynomial", False):
        assert ideal.groebner_basis() is ideal.groebner_basis()
    assert len(ideal.groebner_basis()) == 3
    assert [(s.deg_bound, s.proof) for s in spy.calls] == [(2, True), (None, False), (None, True)]


def test_false_is_no_bound_as_in_sage(spy):
    assert len(eders_ideal().groebner_basis(deg_bound=False)) == 3


OPERATIONS = {
    "quotient": lambda I, J: I.quotient(J),
    "intersection": lambda I, J: I.intersection(J),
    "saturation": lambda I, J: I.saturation(J)[0],
    "elimination": lambda I, J: I.elimination_ideal(I.ring().gen(0)),
}


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdegrevlex"])
@pytest.mark.parametrize("field", [QQ, GF(7), GF(9)], ids=str)
def test_generators_have_singulars_form(operation, order, field):
    for seed in range(4):
        ring, (f, g, *others) = random_ideal(field, order, seed, count=4, degree=2, terms=2)
        given = [f * others[0], g], others[: 1 + seed % 2]
        with options(default=True):
            found = list(OPERATIONS[operation](*map(ring.ideal, given)).gens())
        basis = OPERATIONS[operation](*map(ring.ideal, given)).groebner_basis()
        assert found == [h * h.denominator() if field is QQ else h for h in reversed(basis)]


def test_heights_of_schemes_are_unchanged():
    plane = ProjectiveSpace(QQ, 2, "x,y,z")
    x, y, z = plane.gens()

    def answers():
        point = plane.subscheme([2 * x - 3 * y, 7 * y - z])
        return point.local_height(3), plane.subscheme(
            3 * x**2 - 5 * y * z
        ).dual().defining_ideal().gens()

    expected = answers()
    with options(default=True):
        assert answers() == expected
