r"""
Ways to a result that may be hopeless, tried within an allowance of work.

Work is estimated from counts of terms and digits, in units of about a nanosecond. No clock is read,
so the same input always takes the same way.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from sage_ssg.textbook.reduction import Watch

Result = TypeVar("Result")
Way = Callable[[Watch], Result]
"""A computation that tells its argument the work of each step before it takes the step."""

FIRST_TRY = 50_000_000
"""The work for a first try: enough for input that is nearly a basis, and too little to notice."""

STEADY_SHARE = 6
"""The steady way's work between two tries, as a multiple of the earlier try's."""


@dataclass(frozen=True)
class Finished(Generic[Result]):
    r"""The outcome of a way that got through. One that did not has the outcome ``None``."""

    result: Result


class _Abandoned(Exception):
    r"""Unwinds a way whose allowance is spent."""


def attempt(
    way: Way[Result], allowance: float, renew: Callable[[], float] = lambda: 0
) -> Finished[Result] | None:
    r"""Follow ``way`` until ``allowance`` is spent, and ``renew`` grants no more."""
    abandoned = _Abandoned()  # its own, since one attempt may run inside another

    def watch(work: int) -> None:
        nonlocal allowance
        allowance -= work
        while allowance < 0:
            if not (more := renew()):
                raise abandoned
            allowance += more

    try:
        return Finished(way(watch))
    except _Abandoned as error:
        if error is not abandoned:
            raise
        return None


class Gamble(Generic[Result]):
    r"""A ``way`` that is tried afresh with growing allowances, and its ``outcome`` so far."""

    def __init__(self, way: Way[Result]) -> None:
        self.outcome: Finished[Result] | None = None
        self._way, self._too_little = way, 0.0

    def wins(self, allowance: float) -> bool:
        r"""Return whether the way has got through. A new try needs twice the last allowance."""
        if self.outcome is None and allowance >= 2 * self._too_little:
            try:
                self.outcome, self._too_little = attempt(self._way, allowance), allowance
            except (OverflowError, MemoryError):  # more work would not help
                self._too_little = float("inf")
        return self.outcome is not None


def first_to_finish(risky: Way[Result], steady: Way[Result], watch: Watch | None = None) -> Result:
    r"""
    Return the result of ``risky`` or of ``steady``, whichever comes first.

    ``risky`` is tried first, and then afresh for twice as long each time, in pauses of ``steady``.
    A way that overflows an exponent leaves the work to the other. ``watch`` hears of both.
    """
    if watch:
        risky, steady = _watched(risky, watch), _watched(steady, watch)
    gamble, allowance = Gamble(risky), FIRST_TRY / 2

    def renew() -> float:
        nonlocal allowance
        allowance *= 2
        return 0 if gamble.wins(allowance) else STEADY_SHARE * allowance

    try:
        outcome = attempt(steady, first, renew) if (first := renew()) else None
    except OverflowError:
        outcome = None
    outcome = outcome or gamble.outcome
    return outcome.result if outcome else risky(lambda work: None)


def _watched(way: Way[Result], outer: Watch) -> Way[Result]:
    def watched(inner: Watch) -> Result:
        def both(work: int) -> None:
            inner(work)
            outer(work)

        return way(both)

    return watched
