r"""Submodules of free modules, and their gradings."""

from collections.abc import Sequence
from typing import NamedTuple

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.kernel_orders import (
    degree_in,
    is_homogeneous,
    on_module,
    order_of,
    reverse_lexicographic,
)
from sage_ssg.binding.numerators import Parts
from sage_ssg.orders import degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.homogenising import dehomogenised, homogenised
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Ring
from sage_ssg.settings import Settings


class Module(NamedTuple):
    r"""The submodule that some ``rows`` generate in the free module of a ``rank`` over ``ring``."""

    ring: Ring
    rank: int
    rows: list[Parts]  # without zero parts, so a zero row has none

    def basis(self, settings: Settings, algorithm: str = "ssg") -> Basis:
        r"""Return the reduced basis, in the ring's order and ``settings.module_order``."""
        place = 0 if settings.module_order == "pot" else None
        order = on_module(order_of(self.ring), ((0, 0),) * self.rank, place)
        request = Request(self.ring, order, [row for row in self.rows if row], algorithm=algorithm)
        return Basis.answering(request, settings)

    def graded(
        self, degrees: tuple[int, ...] | None = None, shifts: Sequence[int] | None = None
    ) -> "Graded | None":
        r"""
        Return it with a grading in which the rows are homogeneous, if there is one.

        The variables have the given ``degrees``, or else the ring's or ones.
        """
        own = order_of(self.ring).degrees
        for tried in [degrees] if degrees else dict.fromkeys([own, (1,) * len(own)]):
            order = reverse_lexicographic(tried)
            if all(is_homogeneous(tried, f) for row in self.rows for _, f in row):
                entries = [[(i, degree_in(order, f)) for i, f in row] for row in self.rows]
                found = _shifts(entries, self.rank) if shifts is None else tuple(shifts)
                if all(len({found[i] + d for i, d in row}) <= 1 for row in entries):
                    return Graded(self.ring, order, found, self.rows)
        return None

    def homogenised(self) -> "Graded":
        r"""Return the module of the rows made homogeneous, by a new last variable."""
        count = self.ring.ngens()
        larger, ones = degrevlex_ring(self.ring.base_ring(), count + 1), (1,) * count
        rows = homogenised(self.rows, ones, larger) if self.rows else []
        return Graded(larger, reverse_lexicographic((*ones, 1)), (0,) * self.rank, rows)

    def dehomogenised(self, rows: list[Parts]) -> list[Parts]:
        r"""Return in our ring rows over that of a grading, which may be the homogenised one."""
        first = next((f for row in rows for _, f in row), None)
        return (
            rows if first is None or first.parent() is self.ring else dehomogenised(rows, self.ring)
        )


class Graded(NamedTuple):
    r"""``rows`` that are homogeneous for a graded ``order``, when the positions have ``shifts``."""

    ring: Ring
    order: Order
    shifts: tuple[int, ...]
    rows: list[Parts]

    def degrees(self) -> tuple[int, ...]:
        r"""Return the degree of each row. None may be zero."""
        return tuple(
            [self.shifts[row[0][0]] + degree_in(self.order, row[0][1]) for row in self.rows]
        )

    def basis(self, settings: Settings) -> Basis:
        r"""Return the reduced basis, comparing degrees first and positions last."""
        return Basis.answering(self.request(), settings)

    def request(self) -> Request:
        r"""Return the request for that basis."""
        order = self.order  # an ideal has Koszul's criterion
        if self.shifts != (0,):
            order = on_module(order, tuple((shift, 0) for shift in self.shifts))
        rows = [row if order.positions else row[0][1] for row in self.rows if row]
        return Request(self.ring, order, rows)


def _shifts(rows: list[list[tuple[int, int]]], rank: int) -> tuple[int, ...]:
    r"""Return the least shifts that can give the entries of each row one degree."""
    rows_at: list[list[tuple[int, list[tuple[int, int]]]]] = [[] for _ in range(rank)]
    for row in rows if rank > 1 else ():
        for i, degree in row:
            rows_at[i].append((degree, row))
    shifts: dict[int, int] = {}
    for first in (i for i in range(rank) if i not in shifts):
        linked, reached = {first: 0}, [first]
        for i in reached:
            for degree, row in rows_at[i]:
                reached += (new := {j: linked[i] + degree - d for j, d in row if j not in linked})
                linked |= new
        least = min(linked.values())
        shifts |= {i: shift - least for i, shift in linked.items()}
    return tuple(shifts[i] for i in range(rank))
