from collections.abc import Callable, Sequence
from typing import Any

from sage_ssg.binding._kernel import Problem, Result, Session

class Layout:
    limit: int
    knows_numbers: bool
    def __init__(self, ring: Any, constants: Sequence[tuple[int, int]]) -> None: ...
    def rebuilt(self, polynomial: Any) -> Any: ...
    def moved(
        self,
        ring: Any,
        polynomials: Sequence[Any],
        source: Layout,
        positions: Sequence[int | None],
        weights: Sequence[int],
    ) -> list[Any]: ...
    def supports(self, polynomial: Any) -> list[tuple[int, ...]]: ...
    def read(self, polynomial: Any, problem: Problem) -> None: ...
    def write(
        self,
        ring: Any,
        result: Result,
        parts: int,
        constant: Callable[[int], Any] | None,
        session: Session,
    ) -> list[list[Any]]: ...

class Diagrams:
    def __init__(self, ring: Any) -> None: ...
    def lifted(self, polynomial: Any, cover: Any, layout: Layout) -> Any: ...
    def read(self, polynomial: Any, problem: Problem) -> None: ...
