r"""Points in a small field, by trying all or by guessing variables. See docs/search.md."""

import random
from abc import ABC, abstractmethod
from functools import cached_property, partial
from itertools import product
from math import inf
from typing import Generic

from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.routes import jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.exhaustion import TERM_WORK, Exhaustion, Point, pace_in
from sage_ssg.routes.meter import Result
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Field, Polynomial
from sage_ssg.settings import Settings

LARGEST_FIELD = 256
# The work before the first bid, and that of the least run for a guess.
_HEAD_START, _LEAST_RUN = 1_000_000, 200_000
# Only a basis tells that the dimension is positive, so it gets longer where that is an error.
_PATIENCE = 50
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

    def against(self, steady: meter.Way[Result], may_be_refused: bool = False) -> Result:
        r"""Return the result of the ``steady`` way, unless it is underbid."""
        head_start = _HEAD_START * (_PATIENCE * pace_in(self.field) if may_be_refused else 1)
        return meter.unless_underbid(steady, self._bid, head_start)

    @cached_property
    def _terms(self) -> int:
        return self.terms()

    @cached_property
    def _gens(self) -> list[Polynomial]:
        return self.system()

    def _bid(self, work: float) -> Result | None:
        budget = _BOLDNESS * work / self._caution
        if self._terms > budget / TERM_WORK or not self._gens:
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
    def _exhaustion(self) -> Exhaustion:
        return Exhaustion(self._gens, self.limit)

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
