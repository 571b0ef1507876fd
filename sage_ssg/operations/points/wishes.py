r"""Which of the points of an ideal are wanted."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sage_ssg.sage_types import Polynomial

POSITIVE, NONNEGATIVE, NONZERO = (1,), (0, 1), (-1, 1)


class Condition(NamedTuple):
    r"""The ``signs`` that a ``polynomial`` may have. ``NONZERO`` has its meaning in any field."""

    polynomial: Polynomial
    signs: tuple[int, ...]


class Wish(NamedTuple):
    r"""
    The points that meet some ``conditions``, up to a ``limit``.

    - ``samples`` -- whether some of each connected component will do, in any dimension
    - ``first_fits`` -- if given, picks points by their first coordinate
    """

    conditions: Sequence[Condition] = ()
    limit: int | None = None
    samples: bool = False
    first_fits: Callable[[Any], bool] | None = None
