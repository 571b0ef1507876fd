r"""Many requests of one shape over a finite field, by replaying one run. See docs/many.md."""

from collections.abc import Callable
from functools import partial
from itertools import compress
from typing import Any

from sage_ssg.binding._kernel import Problem, Recording, record, widened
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


def _worker(problem: Problem, tails: bytes) -> Callable[[tuple[int, list[bytes]]], Any]:
    recording = record(problem)
    if recording is None or recording.own_tails() != tails:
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
        recording = record(widened(first.changed(first.job._replace(mode=self._mode)), others))
        is_crowded = recording and _ROOM_FOR_SIGNATURES * recording.pivots > field_size
        if is_crowded and self._mode != Mode.PLAIN:
            self._mode = Mode.PLAIN
            return self._learn(problems, field_size)
        return recording

    def _replay(self, recording: Recording, problems: dict[int, Problem]) -> dict[int, bytes]:
        each = ((i, recording.place(problem)) for i, problem in problems.items())
        placed = {i: own for i, own in each if own is not None}
        replay = (
            partial(self._on_executor, recording) if self._workers.executor else recording.replay
        )
        found = zip(placed, replay([*placed.values()]), strict=True)
        return {i: own for i, own in found if own is not None}

    def _on_executor(self, recording: Recording, systems: list[bytes]) -> list[bytes | None]:
        starts, found = range(0, len(systems), LANES), dict[int, list[bytes | None]]()
        groups = [(i, systems[i : i + LANES]) for i in starts]
        source = partial(_worker, recording.problem, recording.own_tails())
        with Tasks(self._workers, source) as tasks:
            while len(found) < len(starts):
                (done, undone), groups = tasks.step(groups), []
                found |= {i: tails for (i, _), tails in done}
                found |= {i: recording.replay(group) for i, group in undone}
        return [tails for i in starts for tails in found[i]]
