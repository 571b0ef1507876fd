r"""
The one lifting loop, for the rationals, number fields and parameters.

It learns a run at a random site, replays it in batches, and reconstructs the result. If a proof is
wanted, it then lifts what the proof needs, and checks its claims. Whatever goes wrong starts
a new try, at a new site and with primes that have not been used.
"""

import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from enum import Enum, auto
from itertools import count, repeat
from time import monotonic
from typing import Any

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.binding.job import Mode, Restriction
from sage_ssg.binding.steps import Replay, Site, Stage, Verdict
from sage_ssg.routes.modular import sites
from sage_ssg.routes.modular.batches import Batches, Record
from sage_ssg.routes.modular.workers import Workers
from sage_ssg.settings import Settings
from sage_ssg.textbook.reduction import Watch

# The user is told of a proof that takes so many seconds, and so many times as long as the search.
LONG_PROOF_SECONDS, LONG_PROOF_RATIO = 10, 10
# A batch costs about as much as so many runs at one prime, and a few batches are typical.
_RUNS_PER_POINT = 8
_ENDLESS_WORK = 2**100
# The numbers of a proof swell if they need so many times the primes of the result.
_SWELLING = 3

GivesWay = Callable[[int], bool]
"""Is told the work of a run at one prime, and returns whether it knows a better way."""

_interrupted: list[tuple[tuple[Any, ...], _kernel.Result]] = []
"""The last problem whose proof was interrupted, if any, and the result that had been found."""


class Ending(Enum):
    DONE = auto()
    AGAIN = auto()
    HOPELESS = auto()


def was_found(problem: _kernel.Problem) -> bool:
    r"""Return whether this problem wants no proof, and was solved before a proof's interrupt."""
    if _interrupted and problem.job.mode != Mode.PROVABLE and not problem.is_finite:
        if _interrupted[0][0] == _key(problem):
            return True
        _interrupted.clear()
    return False


def lift(
    problem: _kernel.Problem,
    settings: Settings,
    watch: Watch | None = None,
    gives_way: GivesWay | None = None,
) -> _kernel.Result | None:
    r"""
    Return the result, proved if the job is provable, or ``None`` if interpolation is hopeless.

    ``watch`` is told the work of each phase that parameters can make long. If the numbers of a
    proof swell, ``gives_way`` is asked once, and may end the call with ``None`` too.
    """
    if was_found(problem):
        return _interrupted.pop()[1]
    loop = _Loop(problem, settings, watch, gives_way)
    try:
        ending = next(e for e in map(loop.attempt, count()) if e is not Ending.AGAIN)
    except KeyboardInterrupt:
        if loop.found is not None and not problem.is_finite:
            _interrupted[:] = [(_key(problem), loop.found)]
        raise
    return loop.found if ending is Ending.DONE else None


def _key(problem: _kernel.Problem) -> tuple[Any, ...]:
    _, job, *rest = problem.plain()
    return type(job.task), job.task, *rest


class _Loop:
    r"""The tries for one problem. ``found`` is the result of the last that came so far."""

    def __init__(
        self,
        problem: _kernel.Problem,
        settings: Settings,
        watch: Watch | None,
        gives_way: GivesWay | None,
    ) -> None:
        self.found: _kernel.Result | None = None
        self._gives_way = gives_way
        self._problem, self._settings, self._watch = problem, settings, watch
        self._progress, self._workers = settings.progress, Workers(settings)
        self._random = sites.random_source(settings.seed)
        self._first_sites = self._sites(sites.random_primes(self._random), 1)
        self._batches = self._sites(sites.working_primes(), _kernel.BATCH_SIZE)
        self._start = monotonic()
        self._warn_at: float | None = None
        if problem.is_finite:  # there are no primes to share out
            self._workers.executor = None

    def attempt(self, failures: int) -> Ending:
        problem, site, seed = self._problem, next(self._first_sites), self._random.getrandbits(64)
        where = [f"modulo the prime {p}" for p in site.primes]
        where += ["at a random point"] * bool(problem.parameters and not site.roots)
        self._progress.phase(f"Searching {', '.join(where)}")
        lifting = _kernel.Lifting(problem, simd_variant())
        if not lifting.learn(site, seed):
            return Ending.HOPELESS if self._is_too_dear(2**failures) else Ending.AGAIN
        if problem.parameters and not site.roots:
            # Finding the degrees takes a few points for each parameter.
            work = lifting.work * 2**failures
            if self._is_too_dear(work * 4 * problem.parameters) or self._is_too_dear(
                work * lifting.count_points() * (1 if problem.is_finite else _RUNS_PER_POINT)
            ):
                return Ending.HOPELESS
        if (reference := lifting.take_reference()) != Replay.DONE:
            return Ending.HOPELESS if reference == Replay.HOPELESS else Ending.AGAIN

        def record() -> Record:
            return Record(problem.plain(), site, seed)

        batches = Batches(lifting, record, self._batches, self._settings.threads, self._workers)
        with closing(batches.replays()) as replays:
            self._progress.phase("Lifting the result")
            if ending := self._gather(lifting, replays, Stage.FOUND):
                return ending
            self._note_found(lifting)
            if problem.job.mode != Mode.PROVABLE:
                return Ending.DONE
            self._progress.phase("Proving it")
            if ending := self._gather(lifting, replays, Stage.LIFTED):
                return ending
        if (last := self._prove(lifting, batches)) is Ending.AGAIN:
            self.found = None  # it may be wrong, and so must not outlive an interrupt
        return last

    def _sites(self, primes: Iterator[int], size: int) -> Iterator[Site]:
        if self._problem.is_finite:
            return repeat(Site())
        return sites.sites(primes, self._problem.minimal_polynomial, size)

    def _is_too_dear(self, work: float) -> bool:
        if work <= _ENDLESS_WORK and self._watch:
            self._watch(int(work))
        return work > _ENDLESS_WORK

    def _gather(
        self, lifting: _kernel.Lifting, replays: Iterator[bool], goal: Stage
    ) -> Ending | None:
        r"""Replay until the goal is reached, or else return how this try ends."""
        task, swollen = "result" if goal == Stage.FOUND else "rounds", _SWELLING * lifting.batches
        while True:
            stage = lifting.reconstruct(goal)
            self._progress.advance(task, *lifting.progress(goal), "polynomials")
            if stage >= goal:
                return None
            if goal == Stage.LIFTED:
                self._warn_if_long()
                if self._gives_way and lifting.batches >= swollen:
                    if self._gives_way(lifting.work):
                        return Ending.HOPELESS
                    self._gives_way = None
                if (other := lifting.better_way()) != Restriction.ANY_ROUTE:
                    self._problem = self._problem.changed(self._problem.job.restricted(other))
                    return Ending.AGAIN
            if not next(replays):
                self.found = None
                return Ending.AGAIN

    def _prove(self, lifting: _kernel.Lifting, batches: Batches) -> Ending:
        if (test := lifting.proof()) is None:
            return Ending.AGAIN
        if self._is_too_dear(test.work):
            return Ending.HOPELESS
        held = unusable = 0
        with closing(batches.checks(test)) as verdicts:
            for verdict in verdicts:
                held += verdict == Verdict.HOLDS
                unusable += verdict == Verdict.UNUSABLE
                if verdict == Verdict.FAILS or (unusable and self._problem.is_finite):
                    return Ending.AGAIN
                self._progress.advance("checks", held, test.batches, "batches")
                self._warn_if_long()
        return Ending.DONE

    def _note_found(self, lifting: _kernel.Lifting) -> None:
        if self.found is None:
            now = monotonic()
            self._warn_at = now + max(LONG_PROOF_SECONDS, LONG_PROOF_RATIO * (now - self._start))
        self.found = lifting.result()

    def _warn_if_long(self) -> None:
        if self._warn_at is not None and monotonic() >= self._warn_at:
            self._warn_at = None
            warnings.warn(
                "ssg knows the basis and is still proving it; interrupt the call and repeat it "
                "with proof=False to get the basis at once",
                RuntimeWarning,
                stacklevel=2,
            )
