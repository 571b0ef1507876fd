"""Two ways that take turns: either may be endless, or overflow."""

import pytest

from sage_ssg.routes.budget import FIRST_TRY, attempt, first_to_finish

STEP = FIRST_TRY // 100


def endless(watch):
    while True:
        watch(STEP)


def overflowing(watch):
    raise OverflowError


def taking(steps, log=None):
    def way(watch):
        for _ in range(steps):
            watch(STEP)
            if log is not None:
                log.append(1)
        return steps

    return way


@pytest.mark.parametrize("hopeless", [endless, overflowing])
def test_the_way_that_can_finish_does(hopeless):
    assert first_to_finish(hopeless, taking(120)) == 120
    assert first_to_finish(taking(120), hopeless) == 120


def test_an_overflow_in_both_is_raised():
    with pytest.raises(OverflowError):
        first_to_finish(overflowing, overflowing)


def test_a_hopeless_gamble_costs_at_most_half_as_much_again():
    lost, kept = [], []
    assert first_to_finish(taking(10**9, lost), taking(10_000, kept)) == 10_000
    assert len(kept) == 10_000
    assert len(lost) <= len(kept) / 2


def test_an_outer_allowance_ends_an_inner_attempt():
    def nested(outer):
        return attempt(lambda inner: endless(outer), 10**30)

    assert attempt(nested, FIRST_TRY) is None
    assert attempt(lambda watch: 0, 0) == 0


def test_a_try_is_not_repeated_for_little_more():
    log = []
    assert first_to_finish(taking(25, log), endless, first=20 * STEP, share=1) == 25
    assert len(log) == 20 + 25


def test_a_way_that_sees_no_hope_leaves_the_work_to_the_other():
    assert first_to_finish(taking(120), lambda watch: None) == 120
