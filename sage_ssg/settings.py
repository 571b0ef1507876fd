r"""The checked options of one call, as routes and engines receive them."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

from sage_ssg.records import Statistics


class Progress:
    r"""Receives news of a run, on the thread that started it. This base class shows nothing."""

    def round(
        self, degree: int, rows: int, columns: int, new: int, zero: int, seconds: float
    ) -> None:
        r"""Note a finished round: the size of its matrix, and its new and zero rows."""

    def phase(self, name: str) -> None:
        r"""Note that a new part of the work begins."""

    def summary(self, statistics: Statistics) -> None:
        r"""Note what the whole call did."""

    def advance(self, task: str, done: int, total: int | None, unit: str = "") -> None:
        r"""Note the state of a long task. ``total`` is ``None`` while it is unknown."""

    def close(self) -> None:
        r"""Note that the call has ended, by a result or by an error."""


INNER_STEP = Progress()
"""The progress of a step that the user did not ask for. It neither shows nor warns."""


@dataclass(slots=True)
class Settings:
    r"""
    Options with every default filled in. They are shared, and never changed.

    The list ``unfinished`` has the liftings that the call has broken off, and may go on with.

    An engine receives a ``deg_bound`` only together with generators that are homogeneous for the
    ring's weights, and of degree at most the bound.
    """

    deg_bound: int | None = None
    proof: bool = True
    threads: int = 1
    seed: int | None = None
    memory_limit: int | None = None
    executor: Executor | None = None
    module_order: str = "schreyer"
    rewrite_order: str = "ratio"
    progress: Progress = field(default_factory=Progress)
    strong: bool = False
    unfinished: list[Any] = field(default_factory=list)
