r"""What the kernel is asked to do. ``kernel/tasks/job.hpp`` explains each value."""

from enum import IntEnum
from typing import NamedTuple

Task = IntEnum(
    "Task", "BASIS SIGNATURES SYZYGIES LIFT NORMAL_FORMS ANY_BASIS SHAPE PARAMETRIZATION", start=0
)
Route = IntEnum("Route", "AUTOMATIC GRADED_ONLY HOMOGENISED", start=0)
Mode = IntEnum("Mode", "SIGNATURES PLAIN PROVABLE", start=0)


class Job(NamedTuple):
    task: Task = Task.BASIS
    route: Route = Route.AUTOMATIC
    mode: Mode = Mode.SIGNATURES
    claimed: bool = False
    targets: int = 0
    eliminated: int = 0
    degree_bound: int | None = None
    module_order: str = "schreyer"
    cofactors: bool = False
    variable: int = 0
    seed: int | None = None
