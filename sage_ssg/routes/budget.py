r"""
The one budget of the routes in Python: a way that may be hopeless gets a share of another's work.

Work is estimated from counts of terms and digits, in units of about a nanosecond, as it is by the
kernel's ``Attempt``. No clock is read, so the same input always takes the same way.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from sage_ssg.textbook.reduction import Watch

Result = TypeVar("Result")
Way = Callable[[Watch], Result | None]
"""A computation that tells its work, and gives ``None`` if it sees that it is hopeless."""

FIRST_TRY = 50_000_000
"""The work for a first try: enough for input that is nearly a basis, and too little to notice."""

RISKY_SHARE = 1 / 6
"""The allowance of a risky way's try, as a part of the steady way's work so far."""


class _Ended(Exception):
    r"""Unwinds a way whose allowance is spent, or that was overtaken."""


def attempt(way: Way[Result], allowance: float) -> Result | None:
    r"""Follow ``way`` until ``allowance`` is spent."""

    def is_spent(work: int) -> bool:
        nonlocal allowance
        allowance -= work
        return allowance < 0

    return _until(way, is_spent)


def first_to_finish(
    risky: Way[Result],
    steady: Way[Result],
    watch: Watch | None = None,
    first: float = FIRST_TRY,
    share: float = RISKY_SHARE,
) -> Result:
    r"""
    Return the result of ``risky`` or of ``steady``, whichever comes first.

    ``risky`` is tried with the allowance ``first``, and afresh whenever its ``share`` has doubled.
    A way that overflows leaves the work to the other. ``watch`` hears of both.
    """
    if watch:
        risky, steady = _watched(risky, watch), _watched(steady, watch)
    found: Result | None = None
    earned, too_little = first, 0.0

    def is_overtaken(work: int) -> bool:
        nonlocal found, earned, too_little
        earned += share * work
        if earned > 0 and earned >= 2 * too_little:
            try:
                found, too_little = attempt(risky, earned), earned
            except (OverflowError, MemoryError):  # more work would not help
                too_little = float("inf")
        return found is not None

    if not is_overtaken(0):
        with suppress(OverflowError):
            if (result := _until(steady, is_overtaken)) is not None:
                return result
    found = risky(lambda work: None) if found is None else found
    assert found is not None
    return found


def _until(way: Way[Result], must_end: Callable[[int], bool]) -> Result | None:
    ended = _Ended()  # its own, since one attempt may run inside another

    def watch(work: int) -> None:
        if must_end(work):
            raise ended

    try:
        return way(watch)
    except _Ended as error:
        if error is not ended:
            raise
        return None


def _watched(way: Way[Result], outer: Watch) -> Way[Result]:
    def watched(inner: Watch) -> Result | None:
        def both(work: int) -> None:
            inner(work)
            outer(work)

        return way(both)

    return watched
