r"""The counters of a run, and its reports of progress."""

from time import perf_counter

from sage_ssg.records import Statistics
from sage_ssg.settings import Progress


class Tally:
    r"""Counts reductions, and reports each stretch of them in one degree as a round."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._added = self._zeros = 0
        self._degree = self._round_added = self._round_zeros = 0
        self._started = self._last_count = perf_counter()

    def count(self, degree: int, nonzero: bool) -> None:
        r"""Note that a candidate of this degree gave a new element, or zero."""
        if degree != self._degree:
            self.end_round()
            self._degree = degree
        self._round_added += nonzero
        self._round_zeros += not nonzero
        self._last_count = perf_counter()

    def end_round(self, rows: int = 0, columns: int = 0) -> None:
        r"""Report what was counted since the last round, and the size of its matrix."""
        added, zeros = self._round_added, self._round_zeros
        if added or zeros:
            seconds = self._last_count - self._started
            self._progress.round(self._degree, rows, columns, added, zeros, seconds)
        self._added += added
        self._zeros += zeros
        self._round_added = self._round_zeros = 0
        self._started = self._last_count

    def statistics(self, route: str) -> Statistics:
        r"""End the last round, and return the totals."""
        self.end_round()
        return Statistics(route, self._added, self._zeros)
