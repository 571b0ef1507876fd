r"""What the steps of a lifting take and give. The headers in ``kernel/rational`` explain each."""

from enum import IntEnum
from typing import NamedTuple

Replay = IntEnum("Replay", "DONE UNLUCKY MISFIT HOPELESS", start=0)
Stage = IntEnum("Stage", "SEARCHING FOUND LIFTED", start=0)
Verdict = IntEnum("Verdict", "HOLDS FAILS UNUSABLE", start=0)


class Modulus(NamedTuple):
    primes: tuple[int, ...] = ()
    roots: tuple[int, ...] = ()
