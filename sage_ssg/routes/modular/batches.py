r"""Batches of primes for a lifting and for its proof, on the kernel's threads or on an executor."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.binding.steps import Modulus, Replay, Verdict
from sage_ssg.routes.modular.workers import Tasks, Workers

Check = tuple[int, Modulus]
"""The number of one of a proof's batches, and the primes to check it at."""

# So many checks are under way on an executor, which cannot be asked how many workers it has.
_CHECKS_UNDER_WAY = 256


@dataclass(frozen=True)
class Trace:
    r"""How a worker comes by its own copy of a trace: learning depends on these alone."""

    problem: tuple[Any, ...]
    modulus: Modulus
    seed: int

    def lifting(self) -> _kernel.Lifting:
        simd = simd_variant()
        lifting = _kernel.Lifting(_kernel.Problem.from_plain(simd, *self.problem), simd)
        if not lifting.learn(self.modulus, self.seed) or lifting.take_reference() != Replay.DONE:
            raise RuntimeError("it could not repeat the run: is its sage_ssg the same?")
        return lifting

    def build(self) -> Callable[[Modulus], tuple[Replay, bytes]]:
        return self.lifting().replay_to_bytes


@dataclass(frozen=True)
class Claims:
    r"""How a worker comes by its own copy of a proof, from the lifted ``rows``."""

    trace: Trace
    rows: bytes

    def build(self) -> Callable[[Check], Verdict]:
        lifting = self.trace.lifting()
        lifting.set_rows(self.rows)
        if (test := lifting.proof()) is None:
            raise RuntimeError("it could not repeat the proof: is its sage_ssg the same?")
        return lambda check: test.check([check])[0]


class Batches:
    r"""Takes batches from ``moduli`` for one ``lifting``. ``trace`` is called for an executor."""

    def __init__(
        self,
        lifting: _kernel.Lifting,
        trace: Callable[[], Trace],
        moduli: Iterator[Modulus],
        threads: int,
        workers: Workers,
    ) -> None:
        self._lifting, self._trace, self._moduli = lifting, trace, moduli
        self._threads, self._workers = threads, workers

    def replays(self) -> Generator[bool, None, None]:
        r"""Add images to the lifting, and yield after each step whether they fitted the trace."""
        lifting, threads = self._lifting, self._threads
        while self._workers.executor is None:
            # The first batch often suffices. Later steps grow, since each ends in a reconstruction.
            size = threads * (1 + lifting.batches // (12 * threads)) if lifting.batches else 1
            yield lifting.replay(list(islice(self._moduli, size)))
        with Tasks(self._workers, self._trace()) as tasks:
            while True:
                # How many are needed is unknown, so the number under way grows with those done.
                done, undone = tasks.step(self._moduli, 4 + lifting.batches // 2)
                for modulus, (outcome, images) in done:
                    if outcome == Replay.DONE:
                        lifting.add_bytes(modulus, images)
                fits = all(outcome != Replay.MISFIT for _, (outcome, _) in done)
                yield fits and lifting.replay(undone)

    def checks(
        self, test: _kernel.ZeroTest, numbers: set[int]
    ) -> Generator[tuple[int, Verdict], None, None]:
        r"""Yield ``numbers`` of batches with verdicts, until each has one that is usable."""
        waiting, open_count = deque(sorted(numbers)), len(numbers)

        def next_check() -> Check | None:
            return (waiting.popleft(), next(self._moduli)) if waiting else None

        def steps() -> Generator[list[tuple[Check, Verdict]], None, None]:
            while self._workers.executor is None:
                here = list(islice(iter(next_check, None), 4 * self._threads))
                yield list(zip(here, test.check(here), strict=True))
            claims = Claims(self._trace(), self._lifting.rows_to_bytes())
            with Tasks(self._workers, claims) as tasks:
                while True:
                    done, here = tasks.step(iter(next_check, None), _CHECKS_UNDER_WAY)
                    yield done + list(zip(here, test.check(here), strict=True))

        with closing(steps()) as judged:
            while open_count:
                for (number, _), verdict in next(judged):
                    if verdict == Verdict.UNUSABLE:
                        waiting.append(number)
                    else:
                        open_count -= 1
                    yield number, verdict
