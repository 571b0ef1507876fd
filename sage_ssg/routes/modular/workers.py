r"""
Independent tasks, done here or on a ``concurrent.futures.Executor``.

A task is plain data. The large object that it needs, such as the record of a run, never travels:
each worker builds it once for itself, from a ``Source``. A large source is sent only when a worker
says that it lacks it.
"""

import hashlib
import pickle
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, InvalidStateError, wait
from contextlib import suppress
from time import monotonic
from typing import Any, Self

from sage_ssg.binding import _kernel
from sage_ssg.settings import Settings

# An executor cannot be asked whether it has workers, so silence is all that shows that it has
# none. A worker needs some seconds to import Sage, and then repeats what the caller has done.
PATIENCE_SECONDS = 10.0
_PATIENCE_PER_SECOND_OF_WORK = 5
_SMALL_SOURCE = 2**16  # bytes that go with every task
_POLL_SECONDS = 0.05  # waiting in short turns lets signals through


Source = Callable[[], Callable[[Any], Any]]
"""Gives the function that does a task, in a session of the kernel. It can be pickled."""

_built: dict[bytes, Callable[[Any], Any]] = {}
_building = threading.Lock()


def do_task(key: bytes, source: bytes | None, memory_limit: int, task: Any) -> Any:
    r"""Do one task in a worker, which keeps what it built last. ``None`` asks for the source."""
    with _kernel.Session(1, memory_limit):
        with _building:
            if key not in _built:
                if source is None:
                    return None
                _built.clear()
                _built[key] = pickle.loads(source)()
            function = _built[key]
        return function(task)


class Workers:
    r"""The executor of one call, if it has one, and what the call has seen of it."""

    def __init__(self, settings: Settings) -> None:
        self.executor: Executor | None = settings.executor
        self.memory_limit = settings.memory_limit or 0
        self.is_silent = False
        self._start = monotonic()
        self._has_warned = False

    def patience(self) -> float:
        r"""Return for how many seconds from now an answer may be awaited."""
        return PATIENCE_SECONDS + _PATIENCE_PER_SECOND_OF_WORK * (monotonic() - self._start)

    def warn(self, cause: str) -> None:
        r"""Tell the user, once in a call, why work is done here."""
        if not self._has_warned:
            self._has_warned = True
            message = f"ssg is doing the executor's work on this machine, because {cause}"
            warnings.warn(message[:400], RuntimeWarning, stacklevel=2)


class Tasks:
    r"""
    A series of tasks on the executor. Use it in a ``with`` statement, which cancels the rest.

    A task that the executor fails to deliver comes back undone, so the call always finishes.
    """

    def __init__(self, workers: Workers, source: Source) -> None:
        self._workers = workers
        self._source = pickle.dumps(source)
        self._key = hashlib.sha256(self._source).digest()
        self._pending: dict[Future[Any], Any] = {}
        self._patience = workers.patience()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        while self._pending:
            _cancel(self._pending.popitem()[0])

    def step(self, tasks: list[Any]) -> tuple[list[tuple[Any, Any]], list[Any]]:
        r"""
        Add ``tasks`` to those under way, and wait for the first to end.

        Return the tasks that were done, each with its result, and those to be done here.
        """
        source = self._source if len(self._source) < _SMALL_SOURCE else None
        undone = [refused for task in tasks for refused in self._send(task, source)]
        deadline = monotonic() + (0 if undone or self._workers.is_silent else self._patience)
        while self._pending and not any(future.done() for future in self._pending):
            if monotonic() >= deadline:
                return [], undone or [self._take_back()]
            wait(self._pending, timeout=_POLL_SECONDS, return_when=FIRST_COMPLETED)
        done = []
        for future in [future for future in self._pending if future.done()]:
            task = self._pending.pop(future)
            if future.cancelled():
                self._workers.warn("a task was cancelled")
                undone.append(task)
            elif (error := future.exception()) is not None:
                self._workers.warn(f"a worker raised {type(error).__name__}: {error}")
                undone.append(task)
            elif future.result() is None:
                undone += self._send(task, self._source)
            else:
                self._workers.is_silent = False
                done.append((task, future.result()))
        return done, undone

    def _send(self, task: Any, source: bytes | None) -> list[Any]:
        r"""Return the task if the executor refuses it."""
        executor, limit = self._workers.executor, self._workers.memory_limit
        assert executor is not None
        try:
            self._pending[executor.submit(do_task, self._key, source, limit, task)] = task
        except Exception as error:
            self._workers.warn(f"it refused a task with {type(error).__name__}: {error}")
            return [task]
        return []

    def _take_back(self) -> Any:
        r"""Return the newest task. The older ones stay, for a worker that may yet come."""
        self._workers.is_silent = True
        self._workers.warn(f"no answer came in {self._patience:.0f} s; has it any worker?")
        future, task = self._pending.popitem()
        _cancel(future)
        return task


def _cancel(future: Future[Any]) -> None:
    r"""Cancel quietly. Dask may still deliver to the future, and would log that as an error."""

    def quiet(deliver: Callable[[Any], None]) -> Callable[[Any], None]:
        def deliver_quietly(outcome: Any) -> None:
            with suppress(InvalidStateError):
                deliver(outcome)

        return deliver_quietly

    for name in ("set_result", "set_exception"):
        setattr(future, name, quiet(getattr(future, name)))
    with suppress(Exception):  # the client may be closed already
        future.cancel()
