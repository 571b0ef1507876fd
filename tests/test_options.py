"""Options reach the engine with plain values, by precedence, and bad ones are refused by name."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from sage.all import GF, QQ, ZZ, QuadraticField, Zmod, current_randstate, set_random_seed
from sage.parallel.ncpus import ncpus
from sage.structure.proof.proof import WithProof
from spies import Spy, eders_ideal

import sage_ssg
from sage_ssg import compute, groebner_basis, options, set_options


@pytest.fixture
def settings_of(monkeypatch):
    spy, ideal = Spy(monkeypatch), eders_ideal()

    def run(*args, **keywords):
        compute(ideal, *args, **keywords)
        return spy.calls[-1]

    yield run
    set_options(seed=None, threads=None)


def test_built_in_defaults(settings_of):
    s = settings_of()
    assert (s.deg_bound, s.proof, s.seed, s.memory_limit, s.executor) == (
        None,
        True,
        None,
        None,
        None,
    )
    assert s.threads == ncpus()


def test_keyword_beats_block_beats_process(settings_of):
    set_options(seed=1, threads=5)
    with options(seed=2):
        with options(deg_bound=4):
            s = settings_of()
            assert (s.seed, s.threads, s.deg_bound) == (2, 5, 4)
            assert settings_of(seed=3).seed == 3
            assert settings_of(deg_bound=0).deg_bound is None
            assert settings_of(deg_bound=None).deg_bound is None
        assert settings_of().deg_bound is None
    assert settings_of().seed == 1


def test_a_block_is_left_on_an_error(settings_of):
    with pytest.raises(ZeroDivisionError), options(seed=2):
        raise ZeroDivisionError
    assert settings_of().seed is None


def test_proof_follows_sage_unless_given(settings_of):
    with WithProof("polynomial", False):
        assert settings_of().proof is False
        assert settings_of(proof=True).proof is True


def test_values_are_passed_on_as_python_objects(settings_of):
    with ThreadPoolExecutor(1) as pool, options(executor=pool):
        s = settings_of("ssg:sba", threads=ZZ(2), seed=ZZ(7), module_order="top")
    assert (s.executor, s.threads, s.seed, s.module_order) == (pool, 2, 7, "top")
    assert type(s.threads) is type(s.seed) is int


@pytest.mark.parametrize("field", [QQ, GF(32003), Zmod(32009)], ids=str)
def test_blocks_in_two_threads_do_not_meet(field):
    both_inside = Barrier(2, timeout=30)
    ideals = [eders_ideal(field), eders_ideal(field)]  # GF() needs PARI, so the main thread

    def size_under(bound, ideal):
        with options(deg_bound=bound):
            both_inside.wait()
            size = len(ideal.groebner_basis("ssg"))
            both_inside.wait()
        return size

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(size_under, [2, 3], ideals)) == [2, 3]


def test_set_options_reaches_other_threads(settings_of):
    set_options(seed=9)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(settings_of).result().seed == 9


def test_sages_random_state_is_left_alone():
    def draws():
        return ZZ.random_element(2**60), current_randstate().python_random().random()

    ideal = eders_ideal(QQ)
    set_random_seed(1)
    expected = draws()
    set_random_seed(1)
    groebner_basis(ideal, proof=False, seed=5)
    assert draws() == expected


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("colour", 1, TypeError),
        ("deg_bound", -1, ValueError),
        ("deg_bound", 2.5, TypeError),
        ("deg_bound", True, TypeError),
        ("deg_bound", float("inf"), TypeError),
        ("threads", 0, ValueError),
        ("threads", "2", TypeError),
        ("seed", 2**64, ValueError),
        ("memory_limit", 0, ValueError),
        ("proof", "no", TypeError),
        ("prot", "loud", TypeError),
        ("executor", 4, TypeError),
        ("default", "ssg", TypeError),
    ],
)
def test_bad_values_are_named(name, value, error):
    with pytest.raises(error, match=name):
        eders_ideal().groebner_basis("ssg", **{name: value})
    with pytest.raises(error, match=name):
        set_options(**{name: value})


def test_each_option_has_its_place():
    with pytest.raises(TypeError, match="'default' is not a keyword"):
        groebner_basis(eders_ideal(), default=True)
    with pytest.raises(TypeError, match="'module_order' can only be given as a keyword"):
        set_options(module_order="pot")
    with pytest.raises(ValueError, match="'rewrite_order' must be one of"):
        groebner_basis(eders_ideal(), "ssg:sba", rewrite_order="random")


@pytest.mark.parametrize(
    ("function", "arguments", "name", "value"),
    [
        ("groebner_basis", ["ssg:simple"], "memory_limit", 10**9),
        ("groebner_basis", ["ssg"], "module_order", "pot"),
        ("groebner_basis", ["ssg:f5"], "rewrite_order", "ratio"),
        ("signature_basis", [], "deg_bound", 3),
        ("syzygies", [], "deg_bound", 3),
        ("eliminate", [[]], "deg_bound", 3),
    ],
)
def test_a_keyword_that_cannot_be_honoured_is_named(function, arguments, name, value):
    with pytest.raises(ValueError, match=f"cannot honour the option '{name}'"):
        getattr(sage_ssg, function)(eders_ideal(), *arguments, **{name: value})


def test_memory_limit_is_refused_over_a_field_that_runs_in_python():
    with pytest.raises(ValueError, match="'memory_limit': it runs in Python"):
        groebner_basis(eders_ideal(QuadraticField(2)["t"].fraction_field()), memory_limit=10**9)


def test_a_standing_option_passes_over_calls_that_cannot_honour_it(settings_of):
    with options(memory_limit=10**9, deg_bound=2):
        assert settings_of("ssg:simple").memory_limit is None
        assert len(sage_ssg.change_matrix(eders_ideal())[0]) == 3
