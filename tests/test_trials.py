"""The seeded part of trials.py."""

from functools import partial

import asked
import invariance
import planted
import pytest
import rare
import sweeps
import trials
from calls import CALLS, FUNCTIONS, METHODS, NOT_COMPUTING, calls_over
from sage.all import QQ, QuadraticField, matrix

import sage_ssg
from sage_ssg.api import cofactors
from sage_ssg.registration.ideal_methods import ANSWERS


def test_no_function_or_method_is_left_out():
    assert {*FUNCTIONS, *NOT_COMPUTING} >= set(sage_ssg.__all__)
    assert {*invariance.QUESTIONS, *NOT_COMPUTING} >= set(sage_ssg.__all__)
    assert {answer.__name__ for answer in ANSWERS} | {"reduce"} <= set(METHODS)


@pytest.mark.parametrize("seed", range(48))
def test_planted_points(seed):
    planted.check(seed)


@pytest.mark.parametrize("seed", range(3))
def test_planted_working_primes(seed):
    assert trials.finding(partial(planted.check_primes, seed)) is None


@pytest.mark.parametrize("seed", range(12))
def test_a_sweep_over_a_small_field(seed):
    assert trials.finding(partial(sweeps.check, seed, 200)) is None


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("check", asked.CHECKS, ids=lambda check: check.__name__)
def test_planted_answers(check, seed):
    check(seed)


@pytest.mark.parametrize("seed", range(90))
def test_what_must_not_change(seed):
    invariance.check(seed)


@pytest.mark.parametrize("case", rare.CASES, ids=lambda case: case.__name__)
def test_a_rare_route(case):
    case(0)


@pytest.mark.parametrize("field", trials.IN_SINGULAR, ids=str)
@pytest.mark.parametrize("name", METHODS)
def test_a_method_agrees_with_sage(name, field):
    trials.agrees_on_extremes(name, field)
    for seed in range(3):
        trials.agrees_at_random(name, field, seed)


@pytest.mark.parametrize("field", trials.FIELDS, ids=str)
def test_no_call_dies_in_a_thread(field):
    def all_calls():
        for name in calls_over(field):
            trials.lives_in_a_thread(name, field)

    assert trials.finding(partial(all_calls)) is None


@pytest.mark.parametrize("name", ["solve", "parametrize", "I.radical", "I.saturation"])
def test_no_leak_over_the_rationals(name):
    assert trials.finding(partial(trials.leaks_nothing, name, QQ, 400)) is None


def test_random_primes_do_not_pile_up_over_a_number_field():
    trial = partial(trials.leaks_nothing, "minimal_primes", QuadraticField(2, "a"))
    assert trials.finding(trial) is None


def test_a_refusal_that_is_not_listed_is_a_finding(monkeypatch):
    monkeypatch.setitem(CALLS, "solve", lambda ideal: int("x"))
    assert "ValueError" in trials.finding(partial(trials.lives_in_a_thread, "solve", QQ))


def test_too_few_syzygies_are_a_finding(monkeypatch):
    ring, gens = trials.four_points(QQ)
    monkeypatch.setattr(cofactors, "syzygies", lambda ideal: matrix(ring, 1, 2))
    with pytest.raises(AssertionError):
        trials.as_sage("syzygy_module", ring, gens)


def test_a_crash_and_a_wrong_answer_are_findings():
    assert "crash" in trials.finding(partial(__import__("os").abort))
    assert "Error" in trials.finding(partial(int, "x"))
