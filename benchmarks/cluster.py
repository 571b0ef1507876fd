"""How much of a run over QQ an executor can take, measured on one machine."""

from collections import defaultdict
from concurrent.futures import Executor, Future
from statistics import median
from time import perf_counter

import sage_ssg


class TimingExecutor(Executor):
    """Does each task at once, in the caller's thread, and notes its time."""

    def __init__(self):
        self.series = defaultdict(list)

    def submit(self, function, /, key, *arguments):
        """Tasks with the same key form a series, for which a worker prepares only once."""
        future, start = Future(), perf_counter()
        future.set_result(function(key, *arguments))
        if future.result() is not None:  # None only asks for the data of the series
            self.series[key].append(perf_counter() - start)
        return future


def shares(ideal, workers, **options):
    """
    Return the seconds on one machine, the share that stays there, and a speed-up for each count.

    The first task of a series includes the preparation, which every worker repeats, and which one
    machine alone does not need. The series follow one another, and each takes at least as long as
    its longest task. Time on the network is not counted.
    """
    executor, start = TimingExecutor(), perf_counter()
    with sage_ssg.options(executor=executor):
        sage_ssg.groebner_basis(ideal, **options)
    local = perf_counter() - start - sum(map(sum, executor.series.values()))
    preparation, series = 0, []
    for first, *rest in executor.series.values():
        bare = min(first, median(rest or [first]))
        preparation += first - bare
        series.append([bare, *rest])
    alone = local + sum(map(sum, series))

    def seconds_on(count):
        return local + preparation + sum(max(sum(tasks) / count, *tasks) for tasks in series)

    return alone, local / alone, [alone / seconds_on(count) for count in workers]
