r"""Many requests of one shape over a finite field, by replaying one run. See docs/many.md."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress
from typing import Any

from sage_ssg.binding._kernel import Problem, Recording
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.binding.job import Mode
from sage_ssg.routes import jobs
from sage_ssg.routes.modular.workers import Tasks, Workers
from sage_ssg.routes.request import Answer, Request, session
from sage_ssg.settings import Settings

LANES = 8
_MOST_RECORDINGS = 3
# Fewer systems than this do not repay a recording.
_LEAST_REPLAYS = 4
# A replay with signatures fails if any pivot vanishes, and a plain one only if a round's minor
# does. So signatures need a field with so many elements for each pivot.
_ROOM_FOR_SIGNATURES = 4


@dataclass(frozen=True)
class _RecordingSource:
    r"""How a worker comes by its own copy of a recording."""

    problem: tuple[Any, ...]
    tails: bytes

    def build(self) -> Callable[[tuple[int, list[bytes]]], list[bytes]]:
        recording = Recording.learn(
            Problem.from_plain(simd_variant(), *self.problem), simd_variant()
        )
        if recording is None or recording.own_tails() != self.tails:
            raise RuntimeError("it could not repeat the run: is its sage_ssg the same?")
        return lambda task: recording.replay(task[1])


class Replayer:
    r"""Keeps the latest recordings for requests that differ in their rows alone."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._workers = jobs.silent(settings), Workers(settings)
        self._recordings: list[Recording] = []
        self._mode = Mode.SIGNATURES
        self._pause = self._idle = 0  # in calls, after a recording that served few

    def answers(self, requests: list[Request]) -> list[Answer | None]:
        r"""Return the answer to each request, or ``None`` where it needs a run of its own."""
        found: list[Answer | None] = [None] * len(requests)
        if self._idle and not self._recordings:
            self._idle -= 1
            return found
        with session(self._settings):
            left = {i: jobs.problem_for(r, self._settings) for i, r in enumerate(requests)}

            def note(recording: Recording, tails: dict[int, bytes]) -> int:
                for i, own in tails.items():
                    result = recording.result(own)
                    found[i] = jobs.answer_of(
                        requests[i], result, ", replayed", self._settings.proof
                    )
                    del left[i]
                return len(tails)

            served = [
                note(recording, self._replay(recording, left)) for recording in self._recordings
            ]
            self._recordings = [*compress(self._recordings, served)]
            if self._idle:
                self._idle -= 1
            elif len(left) >= max(_LEAST_REPLAYS, len(requests) // 3):
                first, waiting = next(iter(left)), len(left)
                if recording := self._learn(left, requests[0].ring.base_ring().order()):
                    note(recording, {first: recording.own_tails()})
                    note(recording, self._replay(recording, left))
                if recording and 3 * len(left) <= 2 * waiting:
                    self._recordings = [*self._recordings[1 - _MOST_RECORDINGS :], recording]
                    self._pause = 0
                else:
                    self._idle, self._pause = self._pause, 2 * self._pause + 1
        return found

    def _learn(self, problems: dict[int, Problem], field_size: int) -> Recording | None:
        first, *others = problems.values()
        wide = first.widened(others)
        recording = Recording.learn(
            wide.changed(wide.job._replace(mode=self._mode)), simd_variant()
        )
        if (
            recording
            and self._mode != Mode.PLAIN
            and _ROOM_FOR_SIGNATURES * recording.pivots > field_size
        ):
            self._mode = Mode.PLAIN
            return self._learn(problems, field_size)
        return recording

    def _replay(self, recording: Recording, problems: dict[int, Problem]) -> dict[int, bytes]:
        placed = {i: own for i, problem in problems.items() if (own := recording.place(problem))}
        systems = [*placed.values()]
        found = self._on_executor(recording, systems) if self._workers.executor else None
        return {
            i: own for i, own in zip(placed, found or recording.replay(systems), strict=True) if own
        }

    def _on_executor(self, recording: Recording, systems: list[bytes]) -> list[bytes]:
        starts = range(0, len(systems), LANES)
        groups, found = ((i, systems[i : i + LANES]) for i in starts), dict[int, list[bytes]]()
        with Tasks(
            self._workers, _RecordingSource(recording.problem.plain(), recording.own_tails())
        ) as tasks:
            while len(found) < len(starts):
                done, undone = tasks.step(groups, len(starts))
                found |= {i: tails for (i, _), tails in done}
                found |= {i: recording.replay(group) for i, group in undone}
        return [tails for i in starts for tails in found[i]]
