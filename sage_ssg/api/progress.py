r"""What ``prot=True`` prints."""

import sys
from time import monotonic

from sage_ssg.records import Statistics
from sage_ssg.settings import Progress

_BAR_WIDTH = 30
_REDRAW_SECONDS = 0.1
_KERNEL_UNITS = {
    "interpolation": "points",
    "points": "parts",
    "result": "polynomials",
    "rounds": "polynomials",
    "checks": "batches",
}


class PrintedProgress(Progress):
    r"""
    Print the name of each phase, a line for each round, a bar for each long task, and a summary.

    A terminal or a notebook has its bar redrawn in place. A file gets only each bar's last state.

    EXAMPLES::

        sage: from sage_ssg.api.progress import PrintedProgress
        sage: progress = PrintedProgress()
        sage: progress.phase('Searching modulo the prime 7')
        Searching modulo the prime 7
        sage: progress.round(3, 120, 455, 17, 2, 0.25)
        degree               matrix      new     zero   seconds
             3            120 x 455       17        2     0.250
        sage: progress.advance('checks', 1, 2, 'batches'); progress.close()
        checks [###############...............] 1/2 batches
    """

    def __init__(self) -> None:
        self._out = sys.stdout
        self._live = self._out.isatty() or type(self._out).__module__.startswith("ipykernel")
        self._has_heading = False
        self._task: str | None = None  # whose bar is on the current line
        self._task_start = (0.0, 0)  # the time at which it came, and how much was done
        self._bar = ""
        self._drawn_width = 0
        self._drawn_at = 0.0

    def phase(self, name: str) -> None:
        self._end_bar()
        self._has_heading = False
        print(name, file=self._out, flush=True)

    def round(
        self, degree: int, rows: int, columns: int, new: int, zero: int, seconds: float
    ) -> None:
        self._end_bar()
        if not self._has_heading:
            self._print_columns("degree", "matrix", "new", "zero", "seconds")
            self._has_heading = True
        self._print_columns(degree, f"{rows} x {columns}", new, zero, f"{float(seconds):.3f}")

    def advance(self, task: str, done: int, total: int | None, unit: str = "") -> None:
        is_new = task != self._task
        if is_new:
            self._end_bar()
            self._task, self._task_start = task, (monotonic(), done)
        unit = unit or _KERNEL_UNITS.get(task, "steps")
        self._bar = f"{task} {_bar(done, total)} {unit}{self._time_left(done, total)}"
        if self._live and (is_new or done == total or self._is_stale()):
            self._draw(end="")

    def summary(self, statistics: Statistics) -> None:
        self.phase(
            f"Done in {statistics.seconds:.2f} s, {'' if statistics.proved else 'not '}proved: "
            f"{statistics.elements_added} elements added, "
            f"{statistics.zero_reductions} reductions to zero ({statistics.route})"
        )

    def close(self) -> None:
        self._end_bar()

    def _time_left(self, done: int, total: int | None) -> str:
        start, first = self._task_start
        if total is None or not first < done < total:
            return ""
        seconds = (monotonic() - start) * (total - done) / (done - first)
        amount = f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
        return f", about {amount} left"

    def _is_stale(self) -> bool:
        return monotonic() - self._drawn_at >= _REDRAW_SECONDS

    def _print_columns(self, *cells: object) -> None:
        line = "{!s:>6} {!s:>20} {!s:>8} {!s:>8} {!s:>9}".format(*cells)
        print(line, file=self._out, flush=True)

    def _draw(self, end: str) -> None:
        text = "\r" + self._bar.ljust(self._drawn_width) if self._live else self._bar
        print(text, end=end, file=self._out, flush=True)
        self._drawn_width, self._drawn_at = len(self._bar), monotonic()

    def _end_bar(self) -> None:
        if self._task is not None:
            self._draw(end="\n")
            self._task, self._drawn_width = None, 0


def _bar(done: int, total: int | None) -> str:
    if total is None:  # a mark that travels, since the end is unknown
        return f"[{('.' * (done % _BAR_WIDTH) + '#').ljust(_BAR_WIDTH, '.')}] {done}"
    filled = _BAR_WIDTH if done >= total else _BAR_WIDTH * done // total
    return f"[{('#' * filled).ljust(_BAR_WIDTH, '.')}] {done}/{total}"
