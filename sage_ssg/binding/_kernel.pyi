from collections.abc import Iterable, Sequence
from typing import Any

# Each part that the module includes has its types beside it.
from sage_ssg.binding.lifting import *  # noqa: F403
from sage_ssg.binding.singular_terms import *  # noqa: F403

def simd_variants() -> list[str]: ...

class Session:
    def __init__(self, threads: int, memory_limit: int, progress: Any) -> None: ...
    def __enter__(self) -> Session: ...
    def __exit__(self, *exception: object) -> None: ...

class Field:
    def __init__(self, p: int, modulus: Sequence[int], simd: str) -> None: ...

class Order:
    graded: bool
    def __init__(self, rows: Sequence[dict[int, int]], degrees: Sequence[int]) -> None: ...

class Problem:
    def __init__(
        self,
        field: Field | None,
        order: Order,
        task: str = ...,
        degree_bound: int | None = ...,
        module_order: str = ...,
        cofactors: bool = ...,
        targets: int = ...,
        indirect: bool = ...,
        homogenised: bool = ...,
        plain: bool = ...,
        provable: bool = ...,
    ) -> None: ...
    def add(self, terms: Iterable[tuple[Iterable[tuple[int, int]], int]]) -> None: ...
    def solve(self) -> Result: ...
    def solve_exactly(self) -> Result | None: ...

_Signatures = list[tuple[tuple[int, ...], int]]

class Result:
    route: str
    counts: tuple[int, int]
    elimination: tuple[int, float]
    signatures: tuple[_Signatures, _Signatures]
    def __len__(self) -> int: ...
    def take(self, i: int) -> list[tuple[int, tuple[int, ...], int, int]]: ...
