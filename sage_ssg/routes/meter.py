r"""
The one meter of work, by which a way that may be hopeless gets a share of another's work.

Work is estimated from counts of terms and digits, in units of about a nanosecond. The kernel, the
lifting and the engines in Python all report theirs to the meter of the running context, so any
computation can be a *way*. No clock is read, so the same input always takes the same way.
"""

from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar, copy_context
from functools import partial
from math import inf
from typing import TypeVar

Result = TypeVar("Result")
Way = Callable[[], Result | None]
"""A computation that gives ``None`` if it sees that it is hopeless."""

Meter = Callable[[int], None]

FIRST_TRY = 50_000_000
"""The work for a first try: enough for input that is nearly a basis, and too little to notice."""

RIVALS_SHARE = 1 / 6
"""The allowance of a rival's try, as a part of the steady way's work so far."""

_meter = ContextVar[Meter | None]("meter", default=None)
current = _meter.get


class _Ended(Exception):
    r"""Unwinds a way whose allowance is spent, or that was overtaken."""


def spend(work: int) -> None:
    r"""Report ``work``, which may end the way that is being followed."""
    if meter := current():
        meter(work)


def attempt(way: Way[Result], allowance: float) -> Result | None:
    r"""Follow ``way`` until ``allowance`` is spent."""
    return measured(way, allowance)[0]


def first_to_finish(
    steady: Way[Result],
    rival: Way[Result],
    first: float = FIRST_TRY,
    share: float = RIVALS_SHARE,
    head_start: float = 0,
) -> Result:
    r"""
    Return the result of ``steady`` or of its ``rival``, whichever comes first.

    The rival's allowance is ``first`` plus its ``share`` of the steady work. It is tried once that
    work has passed the ``head_start``, and afresh whenever the allowance has doubled. A way that is
    hopeless or overflows leaves the work to the other.
    """
    found: Result | None = None
    outside = copy_context()
    done, too_little = 0, 0.0

    def is_overtaken(work: int) -> bool:
        nonlocal found, done, too_little
        done += work
        if not ((earned := first + share * done) > 2 * too_little and done >= head_start):
            return False
        spent = 0.0
        with suppress(OverflowError, MemoryError):  # more work would not help
            found, spent = outside.run(partial(measured, rival, earned))
        too_little = earned if spent > earned else inf
        return found is not None

    if not is_overtaken(0):
        try:
            if (result := _until(steady, is_overtaken)) is not None:
                return result
        except OverflowError:
            if (found := rival()) is None:
                raise
    found = rival() if found is None else found
    assert found is not None
    return found


def unless_underbid(
    steady: Way[Result], bid: Callable[[float], Result | None], head_start: float
) -> Result:
    r"""Follow ``steady``. Whenever its work has doubled, ``bid`` is told it, and may answer."""
    found: Result | None = None
    outside, done, due = copy_context(), 0, head_start

    def is_underbid(work: int) -> bool:
        nonlocal found, done, due
        if (done := done + work) >= due:
            due = 2 * done
            with suppress(OverflowError, MemoryError):
                found = outside.run(bid, done)
        return found is not None

    result = _until(steady, is_underbid)
    result = found if result is None else result
    assert result is not None
    return result


def measured(way: Way[Result], allowance: float = inf) -> tuple[Result | None, float]:
    r"""Return what :func:`attempt` does, and the work that was spent."""
    spent = 0

    def is_spent(work: int) -> bool:
        nonlocal spent
        spent += work
        return spent > allowance

    return _until(way, is_spent), spent


def _until(way: Way[Result], must_end: Callable[[int], bool]) -> Result | None:
    ended, outer = _Ended(), current()  # an error of its own, since attempts may be nested

    def meter(work: int) -> None:
        if must_end(work):
            raise ended
        if outer:
            outer(work)

    context = copy_context()
    context.run(_meter.set, meter)
    try:
        return context.run(way)
    except _Ended as error:
        if error is not ended:
            raise
        error.__traceback__ = None  # which would keep the way's memory until a collection
        return None
