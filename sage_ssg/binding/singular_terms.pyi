from collections.abc import Callable, Iterable, Sequence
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
        scales: Sequence[tuple[int, int]],
    ) -> list[Any]: ...
    def supports(self, polynomial: Any) -> list[tuple[int, ...]]: ...
    def read(
        self,
        rows: Iterable[Any],
        problem: Problem,
        nesting: Nesting | None,
        plainly: Callable[[Any, Problem], None],
    ) -> None: ...
    def write(
        self,
        ring: Any,
        result: Result,
        nesting: Nesting | None,
        constant: Callable[[int], Any] | None,
        is_sorted: bool,
        primitive: bool,
        session: Session,
    ) -> list[Any]: ...

class Nesting:
    def __init__(
        self,
        outer: Layout,
        inner: Layout,
        constant: Any,
        numerator: Any,
        denominator: Any,
        digit_bits: int,
    ) -> None: ...
    def fractions(self, polynomial: Any) -> list[tuple[tuple[int, ...], Any, Any]]: ...
    def joined(self, ring: Any, fractions: list[tuple[tuple[int, ...], Any, Any]]) -> Any: ...
