"""Two ways that take turns: either may be endless, or overflow."""

from time import thread_time

import pytest

from sage_ssg.routes.dovetail import FIRST_TRY, first_to_finish


def endless(watch):
    while True:
        watch()


def overflowing(watch):
    raise OverflowError


def longer_than_the_first_try(watch):
    end = thread_time() + 1.2 * FIRST_TRY
    while thread_time() < end:
        watch()
    return "done"


@pytest.mark.parametrize("hopeless", [endless, overflowing])
def test_the_way_that_can_finish_does(hopeless):
    assert first_to_finish(hopeless, longer_than_the_first_try) == "done"
    assert first_to_finish(longer_than_the_first_try, hopeless) == "done"


def test_an_overflow_in_both_is_raised():
    with pytest.raises(OverflowError):
        first_to_finish(overflowing, overflowing)
