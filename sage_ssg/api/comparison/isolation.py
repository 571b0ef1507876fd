r"""Running code in a forked child, so that a crash or a hang cannot reach Sage."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from sage.interfaces.quit import invalidate_all

Stages = Callable[[], Iterator[Any]]

_GRACE_SECONDS = 10


def run_isolated(stages: Stages, limits: list[float]) -> tuple[list[Any], str]:
    r"""
    Run the generator ``stages()`` in a child, and wait ``limits[i]`` seconds for value ``i``.

    Return the values that arrived, and how the child ended: ``'ok'``, ``'timeout'``, ``'crash'``,
    or ``'error: '`` and the exception. No process of the child's group outlives the call.
    """
    receiver, sender = Pipe(duplex=False)
    child = os.fork()
    if child == 0:
        _serve(stages, sender, sum(limits) + _GRACE_SECONDS)
    try:
        sender.close()
        return _collect(receiver, limits)
    finally:
        os.kill(child, signal.SIGKILL)  # it may not have made its group yet
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child, signal.SIGKILL)
        with suppress(ChildProcessError):
            os.waitpid(child, 0)
        receiver.close()


def _collect(receiver: Connection, limits: list[float]) -> tuple[list[Any], str]:
    values: list[Any] = []
    for seconds in limits:
        if not receiver.poll(seconds):
            return values, "timeout"
        try:
            error, value = receiver.recv()
        except (EOFError, OSError):
            return values, "crash"
        if error:
            return values, error
        values.append(value)
    return values, "ok"


def _serve(stages: Stages, sender: Connection, lifetime: float) -> NoReturn:
    try:
        _detach()
        signal.setitimer(signal.ITIMER_REAL, lifetime)  # in case the parent is killed
        for value in stages():
            sender.send((None, value))
    except BaseException as error:
        sender.send((f"error: {type(error).__name__}: {error}", None))
    finally:
        os._exit(0)


def _detach() -> None:
    r"""Give up the parent's process group, output, crash reporter and interface processes."""
    os.setpgid(0, 0)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    for fatal in (signal.SIGALRM, signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS, signal.SIGILL):
        signal.signal(fatal, signal.SIG_DFL)
    invalidate_all()
