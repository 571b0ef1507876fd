r"""
A proof over the rationals by way of smaller ideals, when that of the whole ideal swells.

Each stage lies in the ideal and starts from the basis of the last, so the choice of the stages
bears on the time alone. docs/rationals.md explains the rule.
"""

from collections.abc import Iterator
from math import lcm
from operator import mul
from typing import Any

from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import reverse_lexicographic
from sage_ssg.routes import images
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.core import core
from sage_ssg.routes.presolve.parts import Part, support
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings

# An ideal with fewer generators can have a far larger basis. A stage may cost so many
# times the whole, and this more.
_DEARER_STAGE, _CHEAP_STAGE = 2, 20_000_000
# A subsystem is grown from each of so many generators.
_SEEDS = 6


class Plan:
    r"""The stages for ``gens`` without their powers. The whole took ``work`` at one prime."""

    def __init__(self, ring: Ring, gens: list[Polynomial], settings: Settings, work: int) -> None:
        self._ring, self._settings, self._work = ring, settings, work
        self._part = Part.on([*range(ring.ngens())], ring, gens).without_powers()
        self._waiting, self._known = self._part.gens, Basis.find(self._part.ring, [], settings)
        self._next: list[Any] | None = None
        self.count = 0

    def has_stages(self) -> bool:
        r"""Find the next stage, and return whether there is one."""
        self._take_linear()
        self._next = next(filter(self._is_cheap, _subsystems(self._waiting)), None)
        return self._next is not None or (not self.count and max(self._part.powers) > 1)

    def basis(self) -> Basis:
        r"""Return the proved basis of the whole ideal, in some graded order."""
        while rows := self._next:
            is_core = any(f not in self._waiting for f in rows)  # then only definitions are new
            self._add(rows)
            self.count += 1
            if is_core or not self.has_stages():
                break
        self._add(self._waiting)
        self.count += 1
        part, scale = self._part, lcm(*self._part.powers)
        order = reverse_lexicographic(tuple(scale // w for w in part.powers))
        elements = part.back(self._known.polynomials(self._settings), self._ring)
        leads = [(0, (*map(mul, m, part.powers),)) for m in self._known.leads.exponents]
        return Basis(self._ring, order, elements, self._known.statistics, leads)

    def _request(self, rows: list[Any]) -> Request:
        return self._known.request(FindBasis(), rows)

    def _is_cheap(self, rows: list[Any]) -> bool:
        return 0 < len(rows) < len(self._waiting) and images.finishes(
            self._request(rows), self._settings, _DEARER_STAGE * self._work + _CHEAP_STAGE
        )

    def _add(self, rows: list[Any]) -> None:
        if rows:
            self._known = Basis.answering(self._request(rows), self._settings)
            self._waiting = [f for f in self._waiting if f not in rows]

    def _take_linear(self) -> None:
        r"""Put the known linear elements into the waiting generators, until none is linear."""
        while True:
            linear = [g for g in self._known.polynomials(self._settings) if g.degree() <= 1]
            self._waiting = [r for f in self._waiting if (r := f.reduce(linear) if linear else f)]
            if not (new := [f for f in self._waiting if f.degree() <= 1]):
                return
            self._add(new)


def _subsystems(gens: list[Polynomial]) -> Iterator[list[Polynomial]]:
    r"""Yield generators whose basis promises to have short numbers, the most promising first."""
    if len(gens) < 2:
        return
    yield _overdetermined(gens)
    essential = core(gens)
    least = min((f.degree() for f in essential), default=0)
    if 1 < len(low := [f for f in essential if f.degree() == least]) < len(essential):
        yield low
    yield essential


def _overdetermined(gens: list[Polynomial]) -> list[Polynomial]:
    r"""Return generators that outnumber their variables, of which there are few, or else none."""
    supports = [frozenset(support(f)) for f in gens]
    best = everything = frozenset().union(*supports)
    for variables in sorted(supports, key=len)[:_SEEDS]:
        while len(variables) < len(best):
            if sum(s <= variables for s in supports) > len(variables):
                best = variables
                break
            outside = (s for s in supports if not s <= variables)
            variables |= min(outside, key=lambda s: (len(s - variables), -len(s & variables)))
    return [f for f, s in zip(gens, supports, strict=True) if s <= best and best != everything]
