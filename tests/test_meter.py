"""Two ways that take turns: either may be endless, or overflow. The kernel's work counts too."""

from functools import partial

import pytest
from ideals import benchmark
from oracle import basis_of
from sage.all import GF, QQ

from sage_ssg.routes.meter import FIRST_TRY, attempt, first_to_finish, measured, spend

STEP = FIRST_TRY // 100


def endless():
    while True:
        spend(STEP)


def overflowing():
    raise OverflowError


def taking(steps, log=None):
    def way():
        for _ in range(steps):
            spend(STEP)
            if log is not None:
                log.append(1)
        return steps

    return way


@pytest.mark.parametrize("hopeless", [endless, overflowing])
def test_the_way_that_can_finish_does(hopeless):
    assert first_to_finish(hopeless, taking(120)) == 120
    assert first_to_finish(taking(120), hopeless) == 120


@pytest.mark.parametrize("rival", [overflowing, lambda: None])
def test_an_overflow_without_a_way_out_is_raised(rival):
    with pytest.raises(OverflowError):
        first_to_finish(overflowing, rival)


def test_a_hopeless_gamble_costs_at_most_half_as_much_again():
    lost, kept = [], []
    assert first_to_finish(taking(10_000, kept), taking(10**9, lost)) == 10_000
    assert len(kept) == 10_000
    assert len(lost) <= len(kept) / 2


def test_an_outer_allowance_ends_an_inner_attempt():
    assert attempt(partial(attempt, endless, 10**30), FIRST_TRY) is None
    assert attempt(partial(first_to_finish, endless, endless), 9 * FIRST_TRY) is None
    assert attempt(lambda: 0, 0) == 0


def test_a_try_is_not_repeated_for_little_more():
    log = []
    assert first_to_finish(endless, taking(25, log), first=20 * STEP, share=1) == 25
    assert len(log) == 20 + 25


def test_a_rival_waits_for_the_head_start():
    assert first_to_finish(taking(5), pytest.fail, head_start=6 * STEP) == 5
    assert first_to_finish(taking(7), taking(1), head_start=6 * STEP) == 1


def test_a_way_that_sees_no_hope_leaves_the_work_to_the_other():
    assert first_to_finish(lambda: None, taking(120)) == 120
    assert first_to_finish(taking(120), lambda: None) == 120


@pytest.mark.parametrize("field", [GF(32003), QQ, GF(7)["a"].fraction_field()], ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_any_computation_is_a_way(field, order):
    way = partial(basis_of, benchmark("katsura-6", field, order)[1], seed=1, threads=1)
    basis, work = measured(way)
    assert basis == way() == attempt(way, work)
    assert attempt(way, work // 2) is None
