"""The rest of Sage uses our basis, but never a truncated, unproved or unfinished one."""

import pytest
from sage.all import GF, QQ, BooleanPolynomialRing, PolynomialRing, QQbar, dumps, loads
from sage.rings.ideal import Cyclic
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.proof.proof import WithProof
from spies import Spy, eders_ideal, stop_at

from sage_ssg import groebner_basis, options

both_fields = pytest.mark.parametrize("field", [QQ, QQbar], ids=str)


@pytest.fixture
def spy(monkeypatch):
    return Spy(monkeypatch)


def test_other_methods_do_not_compute_again(spy, monkeypatch):
    ideal = eders_ideal()
    ring = ideal.ring()
    x, y, z = ring.gens()
    basis = ideal.groebner_basis("ssg")
    monkeypatch.setattr(
        MPolynomialIdeal, "_groebner_basis_libsingular", lambda *a, **k: pytest.fail("computed")
    )
    assert ideal.groebner_basis() is basis is ideal.groebner_basis("ssg")
    assert ideal.dimension() == 1
    assert (x - y) * z**2 in ideal
    assert ideal.reduce(x * y + 1) == z**2 + 1
    assert ring.quotient(ideal)(y**2).lift() == z**2
    assert ideal.hilbert_polynomial() == 4
    assert len(spy.calls) == 1


def test_the_plain_function_leaves_the_cache_alone():
    ideal = eders_ideal()
    groebner_basis(ideal)
    assert not ideal.groebner_basis.cache


@both_fields
def test_a_bound_by_keyword_is_cached_under_that_keyword_alone(spy, field):
    ideal = eders_ideal(field)
    assert ideal.groebner_basis("ssg", deg_bound=2) is ideal.groebner_basis("ssg", deg_bound=2)
    assert not ideal.groebner_basis.is_in_cache()
    assert len(ideal.groebner_basis("ssg")) == 3


@both_fields
@pytest.mark.parametrize("keywords", [{}, {"proof": False}, {"threads": 1}], ids=str)
def test_a_standing_bound_leaves_nothing_behind(field, keywords):
    ideal = eders_ideal(field)
    earlier = ideal.groebner_basis("libsingular:std")
    with options(deg_bound=2):
        assert len(ideal.groebner_basis("ssg", **keywords)) == 2
    assert ideal.groebner_basis.cached("libsingular:std") is earlier
    for later in (loads(dumps(ideal)), ideal):
        assert not later.groebner_basis.is_in_cache()
        assert len(later.groebner_basis("ssg", **keywords)) == 3


@both_fields
def test_an_unproved_basis_by_keyword_is_not_the_default(spy, field):
    ideal = eders_ideal(field)
    unproved = ideal.groebner_basis("ssg", proof=False)
    assert ideal.groebner_basis("ssg", proof=False) is unproved
    assert ideal.groebner_basis() is not unproved
    assert ideal.groebner_basis("ssg") is not unproved


@both_fields
def test_an_unproved_basis_by_option_is_served_only_under_that_option(spy, field):
    ideal = eders_ideal(field)
    with options(proof=False):
        unproved = ideal.groebner_basis("ssg")
        assert ideal.groebner_basis("ssg") is unproved
        assert ideal.groebner_basis() is not unproved
    assert ideal.groebner_basis("ssg") is not unproved
    assert [settings.proof for settings in spy.calls] == [False, True]


@both_fields
@pytest.mark.parametrize("keywords", [{}, {"proof": False}], ids=str)
def test_an_unproved_basis_is_the_default_while_sages_flag_is_off(spy, field, keywords):
    ideal = eders_ideal(field)
    with WithProof("polynomial", False):
        unproved = ideal.groebner_basis("ssg", **keywords)
        assert ideal.groebner_basis() is unproved
    assert ideal.groebner_basis() is not unproved
    assert ideal.groebner_basis("ssg") is not unproved
    assert [settings.proof for settings in spy.calls] == [False, True]


def test_a_truncated_unproved_basis_is_never_served_as_a_full_one(spy):
    ideal = eders_ideal()
    with WithProof("polynomial", False):
        assert len(ideal.groebner_basis("ssg", deg_bound=2)) == 2
        assert len(ideal.groebner_basis()) == 3
    ideal.groebner_basis("ssg", deg_bound=2)
    assert [settings.proof for settings in spy.calls] == [False, True]


@pytest.mark.parametrize("algorithm", ["ssg", "ssg:simple"])
def test_an_interrupted_run_leaves_nothing(monkeypatch, algorithm):
    ideal = Cyclic(PolynomialRing(GF(32003), 10, "x"))
    stop_at(monkeypatch, "round", 3)
    with pytest.raises(KeyboardInterrupt):
        ideal.groebner_basis(algorithm, prot=True)
    assert not ideal.groebner_basis.cache
    assert len(eders_ideal().groebner_basis(algorithm)) == 3


def test_a_boolean_ideal_keeps_only_a_whole_basis(monkeypatch):
    ring = BooleanPolynomialRing(4, "x", order="deglex")
    a, b, c, d = ring.gens()
    ideal = ring.ideal(a * b + c, b * c + d)
    expected = ring.ideal(ideal.gens()).groebner_basis()
    assert ideal.groebner_basis("ssg", deg_bound=2) != expected
    assert ideal.groebner_basis("ssg") == expected
    monkeypatch.setattr(type(ideal), "_groebner_basis", lambda *a, **k: pytest.fail("computed"))
    assert ideal.groebner_basis() == expected
    assert c + d in ideal
    assert a not in ideal
