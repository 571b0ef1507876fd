r"""Two ways to one result, run in turns, since either may be hopeless."""

from collections.abc import Callable
from time import thread_time
from typing import Generic, TypeVar

Result = TypeVar("Result")
Watch = Callable[[], None]
Way = Callable[[Watch], Result]
"""A computation that calls its argument often."""

FIRST_TRY = 0.1
"""Seconds of processor time for the first try."""

STEADY_SHARE = 3
"""The steady way's time between two tries, as a multiple of the earlier try's."""


class _OutOfTime(Exception):
    r"""Ends a try."""


class _Overtaken(Exception):
    r"""Ends the steady way, since a try has finished."""


def first_to_finish(gamble: Way[Result], steady: Way[Result]) -> Result:
    r"""
    Return the result of ``gamble`` or of ``steady``, whichever comes first.

    ``gamble`` is tried first, and then afresh for twice as long each time, in pauses of
    ``steady``. A way that overflows an exponent leaves the work to the other.
    """
    turns = _Turns(gamble)
    try:
        turns.watch()
        return steady(turns.watch)
    except _Overtaken:
        return turns.result
    except OverflowError:
        pass
    return gamble(lambda: None)


class _Turns(Generic[Result]):
    result: Result

    def __init__(self, gamble: Way[Result]) -> None:
        self._overflowed = False
        self._gamble = gamble
        self._allowance = FIRST_TRY
        self._next_try = self._deadline = 0.0

    def watch(self) -> None:
        if self._overflowed or thread_time() < self._next_try:
            return
        self._deadline = thread_time() + self._allowance
        try:
            self.result = self._gamble(self._watch_try)
        except _OutOfTime:
            self._next_try = thread_time() + STEADY_SHARE * self._allowance
            self._allowance *= 2
        except OverflowError:
            self._overflowed = True
        else:
            raise _Overtaken

    def _watch_try(self) -> None:
        if thread_time() > self._deadline:
            raise _OutOfTime
