r"""
The one computation over an infinite field: the rationals, a number field or one with parameters.

It learns a run at a random modulus, replays it in batches, and reconstructs the result. If a proof
is wanted, it then lifts what the proof needs, and checks its claims. Whatever goes wrong starts a
new try, at a new modulus and with primes that have not been used.

It can be broken off at any moment, by the meter or by the user, and later goes on from its images.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import repeat
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.binding.job import Mode
from sage_ssg.binding.steps import Modulus, Replay, Stage, Verdict
from sage_ssg.routes import meter
from sage_ssg.routes.modular import moduli, variants
from sage_ssg.routes.modular.batches import Batches, Trace
from sage_ssg.routes.modular.workers import Workers
from sage_ssg.routes.request import session
from sage_ssg.settings import INNER_STEP, Progress, Settings

# The user is told of a proof that takes so many seconds, and so many times as long as the search.
LONG_PROOF_SECONDS, LONG_PROOF_RATIO = 10, 10
# A batch costs about as much as so many runs at one prime, and a few batches are typical.
_RUNS_PER_POINT = 8
_ENDLESS_WORK = 2**100
# Beyond this work, a detour is sought whenever the batches have grown by this factor.
_CHEAP_PROOF, _GROWTH = 5_000_000, 1.7
# The numbers of the rounds swell if they need so many times the primes of the result.
_SWELLING = 2.8
# A run from the lifted rows is tried whenever these have grown by a factor. It may take a share of
# the work of the replays, and is followed if its own replays are so many times cheaper.
_MORE_ROWS, _SHARE_OF_REPLAYS, _SHORTER = 1.25, 1 / 10, 3
_MOST_UNFINISHED = 12

Value = TypeVar("Value")


class Dear(NamedTuple):
    r"""
    What is known of a proof that has become dear.

    That is its ``result``, the ``work`` of the run at one prime, and whether the numbers of the
    rounds ``swell``.
    """

    result: _kernel.Result
    work: int
    swells: bool


Detour = Callable[[Dear], Callable[[], Value] | None]
"""Gives a cheaper way to the proved answer, if it finds one."""

_interrupted: list["_Computation"] = []
"""What the last interrupted call has left unfinished. The next call that lifts takes it over."""


class _Hopeless(Exception):
    r"""Interpolation would need too many points."""


class _Turn(Exception):
    r"""Leaves a try for its argument: a cheaper try, or another way to the answer."""


def was_begun(problem: _kernel.Problem, settings: Settings) -> bool:
    r"""Return whether a lifting of this problem waits to go on."""
    return any(begun.serves(problem) for begun in (*settings.unfinished, *_interrupted))


def lift(
    problem: _kernel.Problem,
    settings: Settings,
    certified: Callable[[_kernel.Result], Value | None],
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
    computation = next((begun for begun in unfinished if begun.serves(problem)), None)
    if computation:
        unfinished.remove(computation)
    computation = computation or _Computation(problem, settings.seed)
    try:
        with session(settings):
            return computation.finish(settings, problem.job.mode, certified, detour)
    except _Hopeless:
        return None
    except BaseException as error:
        if not isinstance(error, MemoryError):
            unfinished[:] = [*unfinished[1 - _MOST_UNFINISHED :], computation]
        if isinstance(error, KeyboardInterrupt):
            _interrupted[:] = unfinished
        raise
    finally:
        computation.leave_the_call()


class _Try:
    r"""The trace of one run with its images, and how far its proof has come."""

    def __init__(self, problem: _kernel.Problem, modulus: Modulus, seed: int) -> None:
        self.problem, self.lifting = problem, _kernel.Lifting(problem, simd_variant())
        self.trace = lambda: Trace(problem.plain(), modulus, seed)
        self.test: _kernel.ZeroTest | None = None
        self.found_at = 0  # batches
        self.rows_used = 0  # so many were lifted when a run from them was last tried
        self.unchecked: set[int] | None = None


class _Computation:
    r"""The tries for one problem."""

    def __init__(self, problem: _kernel.Problem, seed: int | None) -> None:
        self._problem, self._random = problem, moduli.random_source(seed)
        self._try: _Try | None = None
        self._failures, self._last_prime, self._work = 0, 2**31, 0

    def serves(self, problem: _kernel.Problem) -> bool:
        is_enough = self._problem.job.mode == Mode.PROVABLE or problem.job.mode != Mode.PROVABLE
        return is_enough and self._problem.asks_as(problem)

    def finish(
        self,
        settings: Settings,
        mode: Mode,
        certified: Callable[[_kernel.Result], Value | None],
        detour: Detour[Value] | None,
    ) -> Value | None:
        self._settings, self._workers, start = settings, Workers(settings), monotonic()
        self._first_moduli = self._moduli(moduli.random_primes(self._random), 1)
        if self._problem.is_finite:  # there are no primes to share out
            self._workers.executor = None
        self._certified, self._detour, self._warn_at = certified, detour, 0.0
        while True:
            try:
                if current := self._try or self._learn(self._problem, settings.progress):
                    self._try = current
                    if (value := self._follow(current, mode, start)) is not None:
                        return value
                self._try, self._failures = None, self._failures + 1
            except _Turn as turn:
                (way,) = turn.args
                if not isinstance(way, _Try):
                    break
                self._try = way
        self._try = current = None  # its images are of no more use
        return way()

    def leave_the_call(self) -> None:
        r"""Its settings hold it in turn, and a circle would keep the images until a collection."""
        for name in ("_settings", "_workers", "_certified", "_detour"):
            vars(self).pop(name, None)

    def _follow(self, current: _Try, mode: Mode, start: float) -> Any:
        r"""Return what the try gives, unless something goes wrong."""
        self._settings.progress.phase("Lifting the result")
        if not self._gather(current, Stage.FOUND):
            return None
        current.found_at = current.found_at or current.lifting.batches
        wait = max(LONG_PROOF_SECONDS, LONG_PROOF_RATIO * (monotonic() - start))
        self._warn_at = self._warn_at or monotonic() + wait
        holds = mode != Mode.PROVABLE or self._prove(current)
        return self._certified(current.lifting.result()) if holds else None

    def _learn(self, problem: _kernel.Problem, progress: Progress) -> _Try | None:
        modulus = next(self._first_moduli)
        where = [f"modulo the prime {p}" for p in modulus.primes]
        where += ["at a random point"] * bool(problem.parameters and not modulus.roots)
        progress.phase(f"Searching {', '.join(where)}")
        new = _Try(problem, modulus, seed := self._random.getrandbits(64))
        if not new.lifting.learn(modulus, seed):
            self._foresee(2**self._failures)
            return None
        self._work += new.lifting.work
        if problem.parameters and not modulus.roots:
            # Finding the degrees takes a few points for each parameter.
            work = new.lifting.work * 2**self._failures
            self._foresee(work * 4 * problem.parameters)
            runs = 1 if problem.is_finite else _RUNS_PER_POINT
            self._foresee(work * new.lifting.count_points() * runs)
        if (reference := new.lifting.take_reference()) == Replay.HOPELESS:
            raise _Hopeless
        return new if reference == Replay.DONE else None

    def _gather(self, current: _Try, goal: Stage) -> bool:
        r"""Replay until the goal is reached. Return whether all replays fitted the trace."""
        lifting, task = current.lifting, "result" if goal == Stage.FOUND else "rounds"
        asked_at = lifting.batches
        with closing(self._batches(current).replays()) as replays:
            while True:
                stage, before = lifting.reconstruct(goal), lifting.batches
                self._settings.progress.advance(task, *lifting.progress(goal), "polynomials")
                if stage >= goal:
                    return True
                if goal == Stage.FOUND:
                    self._seek_shorter_run(current)
                else:
                    self._warn_if_long()
                    if before >= _GROWTH * asked_at and self._work > _CHEAP_PROOF:
                        asked_at = before
                        self._seek_detour(current, swells=before >= _SWELLING * current.found_at)
                if not next(replays):
                    return False
                each = min(lifting.batch_work, 2 * lifting.work) + 50_000 * lifting.batches
                work = (lifting.batches - before) * each
                self._work += work
                meter.spend(work)

    def _prove(self, current: _Try) -> bool:
        self._settings.progress.phase("Proving it")
        if current.test is None:
            if not (self._gather(current, Stage.LIFTED) and (test := current.lifting.proof())):
                return False
            if test.work > self._work + _CHEAP_PROOF:
                self._seek_detour(current, False, foreseen=test.work)
            self._foresee(test.work if self._problem.parameters else 0)
            current.test = test
        if current.unchecked is None:
            current.test.shorten()
            current.unchecked = set(range(current.test.batches))
        total, work = current.test.batches, 0 if self._problem.parameters else current.test.work
        with closing(self._batches(current).checks(current.test, current.unchecked)) as verdicts:
            for number, verdict in verdicts:
                if verdict == Verdict.HOLDS:
                    current.unchecked.remove(number)
                elif verdict == Verdict.FAILS or self._problem.is_finite:
                    return False
                done = total - len(current.unchecked)
                self._settings.progress.advance("checks", done, total, "batches")
                meter.spend(int(work / total))
                self._warn_if_long()
        return True

    def _seek_shorter_run(self, current: _Try) -> None:
        lifting, rows = current.lifting, current.lifting.progress(Stage.FOUND)[0]
        if rows <= _MORE_ROWS * current.rows_used:
            return
        allowance = min(lifting.work, lifting.batches * lifting.batch_work * _SHARE_OF_REPLAYS)
        if other := variants.with_lifted_rows(self._problem, lifting, allowance):
            current.rows_used = rows
            new = meter.attempt(partial(self._learn_quietly, other), allowance)
            if new and _SHORTER * new.lifting.batch_work < lifting.batch_work:
                new.rows_used = rows
                raise _Turn(new)

    def _seek_detour(self, current: _Try, swells: bool, foreseen: float = 0) -> None:
        r"""The search may take as much work as has been done, and a part of what is foreseen."""
        dear = Dear(current.lifting.result(), current.lifting.work, swells)

        def search() -> Any:
            if (way := self._detour and self._detour(dear)) or not swells:
                return way
            other = variants.without_falls(current.problem, dear.result.direct)
            return other and self._learn_quietly(other)

        if way := meter.attempt(search, self._work + _CHEAP_PROOF + foreseen / 4):
            raise _Turn(way)

    def _learn_quietly(self, problem: _kernel.Problem) -> _Try | None:
        r"""Its own session makes the kernel report to the meter of the attempt."""
        with session(replace(self._settings, progress=INNER_STEP)):
            return self._learn(problem, INNER_STEP)

    def _batches(self, current: _Try) -> Batches:
        def unused_primes() -> Iterator[int]:
            for p in moduli.working_primes(self._last_prime):
                self._last_prime = p
                yield p

        unused, threads = self._moduli(unused_primes(), _kernel.BATCH_SIZE), self._settings.threads
        return Batches(current.lifting, current.trace, unused, threads, self._workers)

    def _moduli(self, primes: Iterator[int], size: int) -> Iterator[Modulus]:
        if self._problem.is_finite:
            return repeat(Modulus())
        return moduli.of_primes(primes, self._problem.minimal_polynomial, size)

    def _foresee(self, work: float) -> None:
        r"""Report the work of a phase that parameters can make long, before it begins."""
        if work > _ENDLESS_WORK:
            raise _Hopeless
        meter.spend(int(work))

    def _warn_if_long(self) -> None:
        if monotonic() >= self._warn_at and self._settings.progress is not INNER_STEP:
            self._warn_at = float("inf")
            warnings.warn(
                "ssg knows the basis and is still proving it; interrupt the call and repeat it "
                "with proof=False to get the basis at once",
                RuntimeWarning,
                stacklevel=2,
            )
