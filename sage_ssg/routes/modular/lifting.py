r"""
The host of the kernel's lifting, which ``kernel/rational/lifting.hpp`` describes.

It keeps a lifting that was broken off, lends it workers, and looks for cheaper ways to its result.
"""

import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from time import monotonic
from typing import Any, Generic, NamedTuple, TypeVar

from sage_ssg.binding._kernel import Lifting, Problem, Result
from sage_ssg.binding.job import FindBasis, Mode, Restriction
from sage_ssg.routes import meter
from sage_ssg.routes.modular import moduli
from sage_ssg.routes.modular.workers import Tasks, Workers
from sage_ssg.routes.request import session
from sage_ssg.settings import INNER_STEP, Settings

# The user is told of a proof that takes so many seconds, and so many times as long as the search.
LONG_PROOF_SECONDS, LONG_PROOF_RATIO = 10, 10
# A run from the lifted rows is tried whenever these have grown by a factor, and is followed if its
# own replays are so many times cheaper. It takes some work to hand it each of their terms.
_MORE_ROWS, _SHORTER, _TERM_WORK = 1.25, 3, 200
_MOST_UNFINISHED = 12

Value = TypeVar("Value")


class Dear(NamedTuple):
    r"""A dear proof's ``result``, the ``work`` at one prime, and whether its numbers ``swell``."""

    result: Result
    work: int
    swells: bool


Detour = Callable[[Dear], Callable[[], Value] | None]
"""Gives a cheaper way to the proved answer, if it finds one."""


@dataclass(eq=False)
class Begun:
    r"""The ``lifting`` of a ``problem``, or of another that has the same result."""

    problem: Problem
    lifting: Lifting
    rows_used: int = 0  # so many were lifted when a run from them was last tried

    def serves(self, problem: Problem) -> bool:
        is_enough = self.problem.job.mode == Mode.PROVABLE or problem.job.mode != Mode.PROVABLE
        return is_enough and self.problem.asks_as(problem)


_interrupted: list[Begun] = []
"""What the last interrupted call has left unfinished. The next call that lifts takes it over."""


class _Turn(Exception):
    r"""Leaves a lifting for its argument: a cheaper one, or another way to the answer."""


def was_begun(problem: Problem, settings: Settings) -> bool:
    r"""Return whether a lifting of this problem waits to go on."""
    return any(begun.serves(problem) for begun in (*settings.unfinished, *_interrupted))


def lift(
    problem: Problem,
    settings: Settings,
    certified: Callable[[Result], Value | None],
    detour: Detour[Value] | None = None,
) -> Value | None:
    r"""
    Return what ``certified`` makes of the result, or ``None`` if interpolation is hopeless.

    The result of a provable job is proved. If ``certified`` refuses one, it is found anew.
    """
    unfinished = settings.unfinished
    with suppress(IndexError):  # another thread may take some
        while _interrupted:
            unfinished.append(_interrupted.pop())
    if begun := next((begun for begun in unfinished if begun.serves(problem)), None):
        unfinished.remove(begun)
    with session(settings):
        host = Host(problem, settings, certified, detour, begun)
        try:
            way = host.finish()
        except BaseException as error:
            if not isinstance(error, MemoryError):
                unfinished[:] = [*unfinished[1 - _MOST_UNFINISHED :], host.begun]
            if isinstance(error, KeyboardInterrupt):
                _interrupted[:] = unfinished
            raise
    value = host.value
    del host, begun  # another way needs the memory of the images
    return way() if way else value


class Host(Generic[Value]):
    r"""What a lifting asks of one call. The kernel's class of this name explains the methods."""

    value: Value | None = None

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        certified: Callable[[Result], Value | None],
        detour: Detour[Value] | None = None,
        begun: Begun | None = None,
    ) -> None:
        self._problem, self._settings = problem, settings
        self._certified, self._detour = certified, detour
        self._random = moduli.random_source(settings.seed)
        self.random_prime = moduli.random_primes(self._random).__next__
        self.roots = partial(moduli.roots, problem.minimal_polynomial)
        self.begun = begun or Begun(problem, Lifting(problem, self._random.getrandbits(64)))
        self.has_workers = bool(settings.executor) and not problem.is_finite  # or else no primes
        self._workers, self._series = Workers(settings), ExitStack()
        self._start, self._warn_at = monotonic(), 0.0

    def finish(self) -> Callable[[], Value] | None:
        r"""Find the ``value``, or else return another way to it."""
        while True:
            try:
                with self._series:
                    self.begun.lifting.finish(self, self._problem.job.mode == Mode.PROVABLE)
                return None
            except _Turn as turn:
                if callable(way := turn.args[0]):
                    return way
                self.begun.lifting = way

    def accepts(self) -> bool:
        self._series.close()
        self.value = self._certified(self.begun.lifting.result())
        return self.value is not None

    def seek_shorter_run(self, rows: int, allowance: float) -> None:
        begun = self.begun
        if rows <= _MORE_ROWS * begun.rows_used:
            return
        if _TERM_WORK * (lifted := begun.lifting.result()).terms() > allowance:
            return
        begun.rows_used = rows
        other = begun.problem.changed(begun.problem.job._replace(mode=Mode.PLAIN))
        other.add_result(lifted, (0,), 0, -1)
        new = meter.attempt(partial(self._learned, other), allowance)
        if new and _SHORTER * new.batch_work < begun.lifting.batch_work:
            raise _Turn(new)

    def seek_detour(self, swells: bool, allowance: float) -> None:
        r"""
        Numbers may double from round to round: in a direct run, and after a degree has fallen.

        They do not by way of degrevlex, or among homogenised generators.
        """
        lifting = self.begun.lifting
        dear, job = Dear(lifting.result(), lifting.work, swells), lifting.problem.job

        def search() -> Any:
            if (way := self._detour and self._detour(dear)) or not swells:
                return way
            only = Restriction.GRADED_ONLY if dear.result.direct else Restriction.HOMOGENISED
            if not isinstance(job.task, FindBasis) or job.task.restriction == only:
                return None
            task = job.task._replace(restriction=only)
            return self._learned(lifting.problem.changed(job._replace(task=task)))

        if way := meter.attempt(search, allowance):
            raise _Turn(way)

    def proving(self) -> None:
        now = monotonic()
        wait = max(LONG_PROOF_SECONDS, LONG_PROOF_RATIO * (now - self._start))
        self._warn_at = self._warn_at or now + wait
        if now >= self._warn_at and self._settings.progress is not INNER_STEP:
            self._warn_at = inf
            warnings.warn(
                "ssg knows the basis and is still proving it; interrupt the call and repeat it "
                "with proof=False to get the basis at once",
                RuntimeWarning,
                stacklevel=2,
            )

    def begin(self, origin: object) -> None:
        self._series.close()
        source = partial(_worker, self.begun.lifting.problem, origin)
        self._tasks = self._series.enter_context(Tasks(self._workers, source))

    def share(self, batches: list[Any]) -> tuple[list[Any], list[Any]]:
        return self._tasks.step(batches)

    def _learned(self, problem: Problem) -> Lifting | None:
        r"""Its own session makes the kernel report to the meter of the attempt."""
        with session(replace(self._settings, progress=INNER_STEP)):
            lifting = Lifting(problem, self._random.getrandbits(64))
            return lifting if lifting.learn(self) else None


def _worker(problem: Problem, origin: object) -> Callable[[Any], Any]:
    lifting = Lifting(problem, 0)
    lifting.repeat(origin)
    return lifting.work_on
