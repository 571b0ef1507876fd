r"""Points in a small field, by trying all or by guessing variables. See docs/search.md."""

import random
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import product
from math import inf, log2
from typing import Any, Generic

from sage.rings.integer_ring import ZZ

from sage_ssg.binding import _kernel
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.orders import degrevlex_ring, total_degree
from sage_ssg.routes import jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.meter import Result
from sage_ssg.routes.request import Request, session
from sage_ssg.sage_types import Field, Polynomial
from sage_ssg.settings import Settings

Point = tuple[Any, ...]

LARGEST_FIELD = 256
_LARGEST_PRIME, _MOST_POINTS = 127, 2**22
# The work before the first bid, of handing a term over, and of the least run for a guess.
_HEAD_START, _TERM_WORK, _LEAST_RUN = 1_000_000, 2_000, 200_000
# The work for a point and for each degree, modulo 2. Other primes take bytes in place of bits.
_POINT_WORK = 0.05
# The meter counts a matrix alike in all fields. This is its work in a nanosecond, beside GF(2).
_PACE_IN_BYTES, _PACE_IN_EXTENSIONS = 4, 1 / 4
# A bid may cost a multiple of the work so far, and a sample for it a share of that.
_BOLDNESS, _SAMPLES_SHARE = 4, 1 / 24


class Search(ABC, Generic[Result]):
    r"""
    Bids against another way to the points in ``field`` of a system, or to a ``limit`` of them.

    The work of that way so far is the budget of a bid.
    """

    task = FindBasis()

    def __init__(self, field: Field, limit: int | None, settings: Settings) -> None:
        self.field, self.limit, self.settings = field, limit, settings
        self._caution = 1  # rises when a bid was too low

    @abstractmethod
    def terms(self) -> int:
        r"""Return the size of the system, before it is made."""

    @abstractmethod
    def system(self) -> list[Polynomial]:
        r"""Return its polynomials over the field in degrevlex, or none if there is to be no bid."""

    @abstractmethod
    def points_of(self, basis: Basis) -> list[Point]:
        r"""Return the points of the basis that the system has after a guess."""

    @abstractmethod
    def result(self, points: list[Point]) -> Result:
        r"""Return what the other way would, for these points of the system."""

    def against(self, steady: meter.Way[Result]) -> Result:
        r"""Return the result of the ``steady`` way, unless it is underbid."""
        return meter.unless_underbid(steady, self._bid, _HEAD_START)

    @cached_property
    def _terms(self) -> int:
        return self.terms()

    @cached_property
    def _gens(self) -> list[Polynomial]:
        return self.system()

    def _bid(self, work: float) -> Result | None:
        budget = _BOLDNESS * work / self._caution
        if self._terms > budget / _TERM_WORK or not self._gens:
            return None
        count, cost = self._best_guess(min(budget, self._exhaustion.work))
        if count:
            found = meter.attempt(partial(self._by_guesses, count), 2 * max(cost, work))
        elif self._exhaustion.work <= budget:
            found = self._exhaustion.points(self.settings)
        else:
            return None
        self._caution *= _BOLDNESS
        return None if found is None else self.result(found)

    @cached_property
    def _exhaustion(self) -> "_Exhaustion":
        return _Exhaustion(self._gens, self.limit)

    def _basis_after(self, guess: Point) -> Basis:
        ring = self._gens[0].parent()
        fixed = [x - value for x, value in zip(reversed(ring.gens()), guess, strict=False)]
        request = Request(ring, order_of(ring), fixed + self._gens, self.task)
        return Basis.answering(request, jobs.silent(self.settings))

    def _best_guess(self, budget: float) -> tuple[int, float]:
        r"""Return how many variables to guess, if any, and the work. A random guess tells it."""
        q, source, best, last = int(self.field.order()), random.Random(0), 0, 0
        values, most = list(self.field), budget / _BOLDNESS * _SAMPLES_SHARE
        for count in range(1, self._gens[0].parent().ngens()):
            if (guesses := q**count) * _LEAST_RUN > budget:
                break
            if guesses >= 4 * last and guesses * q * most > budget:
                run, last = partial(self._basis_after, (*source.choices(values, k=count),)), guesses
                basis, spent = meter.measured(run, min(most, budget / guesses))
                if basis is not None:
                    best, budget = count, spent * guesses
        return best, budget

    def _by_guesses(self, count: int) -> list[Point]:
        settings, total = self.settings, int(self.field.order()) ** count
        settings.progress.phase(f"Guessing {count} of the variables")
        found: list[Point] = []
        for done, guess in enumerate(product(self.field, repeat=count), 1):
            basis = self._basis_after(guess)
            settings.progress.advance("guesses", done, total, "done")
            found += [] if basis.leads.is_unit_ideal() else self.points_of(basis)
            if len(found) >= (self.limit or inf):
                break
        return found[: self.limit]


class _Exhaustion:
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
        pace = _PACE_IN_EXTENSIONS if self._k > 1 else 1 if self._p == 2 else _PACE_IN_BYTES
        self._rate = _POINT_WORK * degree * (1 if self._p == 2 else 8 / log2(self._p)) * pace

    @property
    def work(self) -> float:
        if self._p > _LARGEST_PRIME or self._tries > 2**62:
            return inf
        return float(self._terms * _TERM_WORK + self._tries * self._rate)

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
