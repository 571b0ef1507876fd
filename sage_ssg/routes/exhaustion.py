r"""The try of all points of a small field, and its cost. docs/search.md explains it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import inf, log2
from typing import Any

from sage.rings.integer_ring import ZZ

from sage_ssg.binding import _kernel
from sage_ssg.orders import degrevlex_ring, total_degree
from sage_ssg.routes import meter
from sage_ssg.routes.request import session
from sage_ssg.sage_types import Field, Polynomial
from sage_ssg.settings import Settings

Point = tuple[Any, ...]

TERM_WORK = 2_000
"""The work of handing one term over."""

_LARGEST_PRIME, _MOST_POINTS = 127, 2**22
# The work for a point and for each degree, modulo 2. Other primes take bytes in place of bits.
_POINT_WORK = 0.05


def pace_in(field: Field) -> float:
    r"""Return the work that a basis does in a nanosecond. The meter counts alike in all fields."""
    return 1 / 4 if field.degree() > 1 else 1 if field.order() == 2 else 4


class Exhaustion:
    r"""The kernel's try of all points, and its ``work``. A variable of `GF(p^k)` has `k` digits."""

    def __init__(self, gens: list[Polynomial], limit: int | None) -> None:
        self._gens, self._ring, self._limit = gens, gens[0].parent(), limit
        self._field = field = self._ring.base_ring()
        self._p, self._k = int(field.characteristic()), int(field.degree())
        # An equation in one variable is mostly that of the field, which holds everywhere.
        binding = [f for f in gens if not f.is_univariate()]
        degree = max(map(total_degree, binding), default=1)
        self._all = field.order() ** self._ring.ngens()
        self._tries = min(self._all, 4 * limit * field.order() ** len(binding) if limit else inf)
        self._terms = sum(f.number_of_terms() for f in gens) * self._k ** min(degree + 1, 64)
        self._rate = (
            _POINT_WORK * degree * (1 if self._p == 2 else 8 / log2(self._p)) * pace_in(field)
        )

    @property
    def work(self) -> float:
        if self._p > _LARGEST_PRIME or self._tries > 2**62:
            return inf
        return float(self._terms * TERM_WORK + self._tries * self._rate)

    def points(self, settings: Settings) -> list[Point] | None:
        r"""Return the points, unless there are too many, or the expected tries gave too few."""
        p, k, count = self._p, self._k, self._k * self._ring.ngens()
        meter.spend(int(self.work))
        settings.progress.phase(f"Trying the points of {self._ring.ngens()} variables")
        equations = (own for f in self._gens for own in self._digits(f))
        tries, most = self._tries, min(self._limit or _MOST_POINTS, _MOST_POINTS)
        with session(settings):
            zeros = _kernel.try_points(p, count, equations, most, float(2 * tries))
        if (found := len(zeros) // count) != self._limit and (found == most or tries < self._all):
            self._tries = inf if found == most else self._all
            return None
        elements = {bytes(self._of(c)): c for c in self._field}
        values = [elements[zeros[i : i + k]] for i in range(0, len(zeros), k)]
        return [*zip(*[iter(values)] * self._ring.ngens(), strict=True)]

    def _of(self, c: Any) -> list[int]:
        return [int(c)] if self._k == 1 else [*map(int, c.polynomial().padded_list(self._k))]

    def _digits(self, f: Polynomial) -> list[list[list[int]]]:
        r"""Return the equations modulo p that ``f`` stands for, in the kernel's form."""
        terms = _as_a_function(f, self._field.order())
        if self._k > 1:
            ring = self._conjugates[0][0].parent()
            in_digits = ring.sum(c * ring.prod(self._factors(m)) for m, c in terms.items())
            terms = _as_a_function(in_digits, self._p)
        rows = [(self._of(c), m) for m, c in terms.items()]
        equations = ([[c[i], *m] for c, m in rows if c[i]] for i in range(self._k))
        return [*filter(None, equations)]

    def _factors(self, m: tuple[int, ...]) -> Iterator[Polynomial]:
        for v in set(m):
            digits = ZZ(m.count(v)).digits(self._p)
            yield from (x**e for x, e in zip(self._conjugates[v], digits, strict=False))

    @cached_property
    def _conjugates(self) -> list[list[Polynomial]]:
        r"""The powers of each variable to the `p^i`, which are linear in its digits."""
        k, a, ring = self._k, self._field.gen(), self._ring
        y = degrevlex_ring(self._field, k * ring.ngens()).gens()
        return [
            [sum(a ** (j * self._p**i) * y[k * v + j] for j in range(k)) for i in range(k)]
            for v in range(ring.ngens())
        ]


def _as_a_function(f: Polynomial, q: int) -> dict[tuple[int, ...], Any]:
    r"""Return the terms modulo `x^q = x`. A monomial lists each variable as often as it divides."""
    terms: dict[tuple[int, ...], Any] = defaultdict(f.base_ring().zero)
    period = int(q) - 1
    for m, c in f.dict().items():
        terms[(*(v for v, e in m.sparse_iter() for _ in range((e - 1) % period + 1)),)] += c
    return {m: c for m, c in terms.items() if c}
