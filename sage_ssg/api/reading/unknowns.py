r"""The record of a system of equations, and the check of its unknowns."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage_ssg.api.reading.decimals import Decimals
from sage_ssg.api.reading.system import System
from sage_ssg.api.rings import brief
from sage_ssg.sage_types import Field, Polynomial


class Equations(NamedTuple):
    r"""
    The zeros of an exact ``system`` at which none of the ``denominators`` vanishes.

    - ``target`` -- where their coordinates lie by default, if anywhere
    - ``decimals`` -- what read the floats, if there were any
    - ``symbols`` -- the user's symbolic unknowns, if any
    - ``real_symbols`` -- those of them that are declared real
    """

    system: System
    target: Field
    denominators: Sequence[Polynomial] = ()
    decimals: Decimals | None = None
    symbols: Sequence[Any] = ()
    real_symbols: Sequence[Any] = ()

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
            f"the equations also hold {brief(', '.join(others))}; give each a value, "
            "or list it among the unknowns"
        )
    if not unknowns:
        raise ValueError("the equations have no unknown")
