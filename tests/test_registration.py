"""Registering changes nothing but the answer to our names, and can be undone."""

import subprocess
import sys
from pathlib import Path

import pytest
from sage.all import GF, QQ, BooleanPolynomialRing, QQbar, Sequence, dumps, loads
from sage.misc.cachefunc import cached_method
from sage.misc.sageinspect import sage_getargspec, sage_getdoc, sage_getsource
from spies import Spy, eders_ideal, fresh

import sage_ssg
from sage_ssg.registration.patching import patch_cached_method
from sage_ssg.routes.table import ALGORITHMS

RELEASED = """change_matrix compare compute eliminate extend groebner_basis lift options register
set_options signature_basis syzygies unregister normal_forms parametrize saturate solve
betti radical real_points minimal_primes primary_decomposition groebner_bases solve_each"""


@pytest.fixture
def unregistered():
    sage_ssg.unregister()
    yield
    sage_ssg.register()


def python(script, stdin=b""):
    done = subprocess.run(
        [sys.executable, "-c", script],
        input=stdin,
        capture_output=True,
        cwd=Path(sage_ssg.__file__).parents[1],
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode()


def test_the_released_names_are_exported():
    assert sorted(sage_ssg.__all__) == sorted(RELEASED.split())
    assert all(callable(getattr(sage_ssg, name)) for name in sage_ssg.__all__)


def test_import_before_sage_is_silent_and_registers():
    script = """
import sage_ssg
from sage.all import QQ
R = QQ['x,y']
print(R.ideal(['x + y', 'x - y']).groebner_basis('ssg'))
"""
    assert python(script) == "[x, y]\n"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("field", [QQ, GF(2), GF(4, "a")], ids=str)
def test_the_result_has_the_form_of_singulars(algorithm, field):
    for ideal in (eders_ideal(field), eders_ideal(field).ring().ideal(0)):
        expected = fresh(ideal).groebner_basis("libsingular:std")
        found = ideal.groebner_basis(algorithm=algorithm)
        assert (type(found), found.ring(), found) == (type(expected), expected.ring(), expected)
        assert found.is_immutable()


def test_an_ideal_that_used_the_method_follows_both_ways(unregistered):
    ideal = eders_ideal()
    expected = ideal.groebner_basis("libsingular:std")
    sage_ssg.register()
    sage_ssg.register()
    assert ideal.groebner_basis("ssg") == expected
    sage_ssg.unregister()
    sage_ssg.unregister()
    with pytest.raises(NameError, match="ssg:simple"):
        ideal.groebner_basis("ssg:simple")


@pytest.mark.parametrize(
    "ring", [QQ["x,y"], QQ["x"], BooleanPolynomialRing(2, "x")], ids=["two", "one", "boolean"]
)
def test_help_is_unchanged(unregistered, ring):
    def help_texts():
        method = ring.ideal(ring.gen()).groebner_basis
        return sage_getdoc(method), sage_getargspec(method), sage_getsource(method)

    before = help_texts()
    sage_ssg.register()
    assert help_texts() == before


@pytest.mark.parametrize("field", [QQ, QQbar], ids=str)
def test_other_names_go_to_sage(monkeypatch, field):
    spy = Spy(monkeypatch)
    for algorithm in ("", "libsingular:slimgb", "toy:buchberger2"):
        assert len(eders_ideal(field).groebner_basis(algorithm)) == 3
    with pytest.raises(NameError, match="Algorithm 'ssgx' unknown"):
        eders_ideal(field).groebner_basis("ssgx")
    assert not spy.calls


def test_polynomial_sequences_and_capitals_are_understood(monkeypatch):
    spy = Spy(monkeypatch)
    assert len(Sequence(eders_ideal().gens()).groebner_basis("SSG")) == 3
    assert len(spy.calls) == 1


def test_arguments_by_position():
    assert len(eders_ideal().groebner_basis("ssg", 2, None, False)) == 2
    with pytest.raises(TypeError, match="mult_bound"):
        eders_ideal().groebner_basis("ssg", None, 5)
    with pytest.raises(TypeError, match="too many"):
        eders_ideal().groebner_basis("ssg", None, None, False, 1)


def test_a_pickle_keeps_the_cache_and_opens_without_the_plugin():
    ideal = eders_ideal()
    basis = ideal.groebner_basis("ssg", threads=1)
    assert loads(dumps(ideal)).groebner_basis.cached("ssg", threads=1) == basis
    script = """
import sys
from sage.all import loads
sys.modules['sage_ssg'] = None
print(loads(sys.stdin.buffer.read()).groebner_basis('ssg', threads=1))
"""
    assert python(script, dumps(ideal)) == f"{basis}\n"


def test_a_method_of_another_build_is_replaced_on_the_class():
    class Ideal:
        @cached_method(do_pickle=True)
        def groebner_basis(self, algorithm=""):
            return [algorithm]

    undo = patch_cached_method(Ideal, "groebner_basis", lambda real, *args: real(*args) * 2)
    ideal = Ideal()
    assert ideal.groebner_basis("a") == ["a", "a"]
    assert ideal.groebner_basis("a") is ideal.groebner_basis("a")
    undo()
    assert Ideal().groebner_basis("a") == ["a"]
