r"""The queue of pending work that every Python engine uses."""

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from itertools import count
from typing import Generic, Protocol, TypeVar


class Queued(Protocol):
    r"""What the queue reads of a pair."""

    @property
    def degree(self) -> int:
        r"""The degree of the pair's lcm."""

    @property
    def key(self) -> int:
        r"""The key of the pair's lcm or of its signature."""


Pair = TypeVar("Pair", bound=Queued)


class PairQueue(Generic[Pair]):
    r"""
    Pairs by ascending key, or ``by_degree`` and then by key; equal ones in the order they came.

    A pair above ``deg_bound`` is dropped as it comes.
    """

    def __init__(self, deg_bound: int | None = None, *, by_degree: bool = False) -> None:
        self._deg_bound = deg_bound
        self._by_degree = by_degree
        self._arrivals = count()
        self._heap: list[tuple[int, int, int, Pair]] = []

    def __bool__(self) -> bool:
        return bool(self._heap)

    def push(self, pair: Pair) -> None:
        r"""Add ``pair``."""
        if self._deg_bound is None or pair.degree <= self._deg_bound:
            degree = pair.degree if self._by_degree else 0
            heappush(self._heap, (degree, pair.key, next(self._arrivals), pair))

    def least(self) -> Pair:
        r"""Return the least pair, and leave it in the queue."""
        return self._heap[0][-1]

    def pop(self) -> Pair:
        r"""Remove and return the least pair."""
        return heappop(self._heap)[-1]

    def pop_degree(self) -> list[Pair]:
        r"""Remove and return the least pair and those that follow it in the same degree."""
        pairs = [self.pop()]
        while self and self.least().degree == pairs[0].degree:
            pairs.append(self.pop())
        return pairs

    def discard(self, is_useless: Callable[[Pair], bool]) -> None:
        r"""Remove the pairs for which ``is_useless`` holds."""
        self._heap = [entry for entry in self._heap if not is_useless(entry[-1])]
        heapify(self._heap)
