r"""
Batches of primes on a ``concurrent.futures.Executor``.

A task is plain data: the input, the prime that was learned from, and a batch. The learned rows,
which are far larger, never travel. Learning is deterministic, so each worker does it once itself.
"""

import pickle
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant

Batch = tuple[int, ...]
Replays = Generator[bool, None, None]
"""Adds batches to a lifting, and yields after each step whether they fitted what was learned."""

_learned: dict[tuple[bytes, int], _kernel.Lifting] = {}
_learning = threading.Lock()


def replay_batch(recipe: bytes, prime: int, batch: Batch) -> tuple[str, bytes]:
    r"""Do one task, in a worker. It keeps what it learned for the last input only."""
    with _learning:
        if (recipe, prime) not in _learned:
            _learned.clear()
            lifting = _kernel.Lifting(
                _kernel.Problem.from_plain(*pickle.loads(recipe)), simd_variant()
            )
            if not lifting.learn(prime):
                raise ValueError("the prime divides a coefficient of the input")
            _learned[recipe, prime] = lifting
        lifting = _learned[recipe, prime]
    return lifting.replay_to_bytes(batch)


def replay_on(
    executor: Executor,
    problem: _kernel.Problem,
    prime: int,
    lifting: _kernel.Lifting,
    batches: Iterator[Batch],
) -> Replays:
    r"""Replay on ``executor``. A batch that it fails to deliver, for any reason, is done here."""
    data = pickle.dumps(problem.plain())
    pending: dict[Future[tuple[str, bytes]], Batch] = {}
    try:
        while True:
            undone: list[Batch] = []
            # How many batches are needed is unknown, so the number under way grows with those done.
            while len(pending) < 4 + lifting.batches // 2 and not undone:
                batch = next(batches)
                try:
                    pending[executor.submit(replay_batch, data, prime, batch)] = batch
                except Exception:
                    undone.append(batch)
            fits = True
            # Waiting in short turns lets signals through.
            done = wait(pending, timeout=0 if undone else 0.05, return_when=FIRST_COMPLETED).done
            for future in done | {future for future in pending if future.cancelled()}:
                batch = pending.pop(future)
                if future.cancelled() or future.exception():
                    undone.append(batch)
                    continue
                outcome, images = future.result()
                fits &= outcome != "misfit"
                if outcome == "done":
                    lifting.add_bytes(batch, images)
            if done or undone:
                yield fits and lifting.replay(undone)
    finally:
        for future in pending:
            future.cancel()
