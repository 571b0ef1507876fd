r"""The record of a system of equations, and the check of its unknowns."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage_ssg.api.reading.decimals import Decimals
from sage_ssg.api.reading.system import System
from sage_ssg.api.rings import brief
from sage_ssg.operations.points.wishes import Condition
from sage_ssg.sage_types import Field


class Equations(NamedTuple):
    r"""
    The zeros of an exact ``system`` that meet some ``conditions``.

    - ``target`` -- where their coordinates lie by default, if anywhere
    - ``decimals`` -- what read the floats, if there were any
    - ``symbols`` -- the user's symbolic unknowns, if any. The ring's further variables are roots
    - ``is_real`` -- whether only real solutions count
    - ``parameters`` -- the names of the other symbols, which generate the field of coefficients
    """

    system: System
    target: Field
    conditions: Sequence[Condition] = ()
    decimals: Decimals | None = None
    symbols: Sequence[Any] = ()
    is_real: bool = False
    parameters: Sequence[str] = ()

    @property
    def has_roots(self) -> bool:
        r"""Whether some variables stand for roots of expressions."""
        return bool(0 < len(self.symbols) < self.system.ring.ngens())

    @property
    def is_overdetermined(self) -> bool:
        r"""Whether there are more equations than unknowns."""
        return bool(len(self.system.gens) > self.system.ring.ngens())


def check_unknowns(unknowns: list[str], occurring: set[str]) -> None:
    r"""Raise an error unless each name that occurs is an unknown, and none is so twice."""
    if len(set(unknowns)) < len(unknowns) or not all(x.isidentifier() for x in unknowns):
        raise ValueError(f"the unknowns must be different variables, not {', '.join(unknowns)}")
    if others := sorted(occurring - set(unknowns)):
        raise ValueError(
            f"the equations also hold {brief(', '.join(others))}; give each a value, list it "
            "among the unknowns, or make it a coefficient, as in Frac(GF(7)['a'])['x,y']"
        )
    if not unknowns:
        raise ValueError("the equations have no unknown")
