from collections.abc import Callable, Sequence
from typing import Any

from sage_ssg.binding._kernel import Problem, Result, Session

class Layout:
    limit: int
    def __init__(self, ring: Any, numbers: str, probe: Any, exponents: Sequence[int]) -> None: ...
    def read(self, polynomial: Any, problem: Problem) -> None: ...
    def write(
        self,
        ring: Any,
        result: Result,
        parts: int,
        constant: Callable[[int], Any] | None,
        session: Session,
    ) -> list[list[Any]]: ...
