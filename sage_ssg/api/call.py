r"""What every public computation does around its engine: checks, settings, clock, progress."""

from collections.abc import Collection
from dataclasses import replace
from time import perf_counter
from typing import Any, Self

from sage.parallel.ncpus import ncpus
from sage.structure.proof.proof import get_flag

from sage_ssg.api.option_values import checked
from sage_ssg.api.options import ORDER_OPTIONS, standing
from sage_ssg.api.progress import PrintedProgress
from sage_ssg.api.rings import brief, calls_pari
from sage_ssg.guards import InterruptWatch, in_main_thread, require_main_thread
from sage_ssg.records import Statistics
from sage_ssg.routes.dispatch import ALGORITHMS, runs_in_python
from sage_ssg.routes.rings.restate import present
from sage_ssg.settings import Progress, Settings

_NEVER_KEYWORDS = ("executor", "default")
_NOT_FOR_EVERY_CALL = ("deg_bound", "memory_limit", *ORDER_OPTIONS)


def is_ours(algorithm: Any) -> bool:
    r"""Return whether ``algorithm`` is a name, known or not, that this package must answer."""
    return isinstance(algorithm, str) and algorithm.lower().partition(":")[0] == "ssg"


def check_algorithm(algorithm: Any) -> str:
    r"""Return the name ``algorithm`` in lower case, or raise ``NameError`` as Sage does."""
    if not isinstance(algorithm, str) or algorithm.lower() not in ALGORITHMS:
        raise NameError(f"unknown algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}")
    return algorithm.lower()


class Call:
    r"""
    One computation on ``polynomials`` of a checked ``ring``; use it in a ``with`` statement.

    - ``name`` -- the algorithm, or the function that runs ``'ssg'``
    - ``keywords`` -- the options that the user gave with the call
    - ``honours`` -- those of ``deg_bound``, ``module_order`` and ``rewrite_order`` that apply
    """

    def __init__(
        self,
        name: str,
        ring: Any,
        polynomials: list[Any],
        keywords: dict[str, Any],
        honours: Collection[str] = (),
    ) -> None:
        self._start = perf_counter()
        keywords = _checked_as_keywords(keywords)
        if not in_main_thread() and calls_pari(ring.base_ring()):
            require_main_thread(f"computing over {brief(ring.base_ring())}")
        self._watch = InterruptWatch()
        with self._watch:
            self.system = present(ring, polynomials)
        self.field = self.system.ring.base_ring()
        if not runs_in_python(name if is_ours(name) else "ssg", self.field):
            honours = (*honours, "memory_limit")
        values = standing() | keywords
        for option in _NOT_FOR_EVERY_CALL:
            if option not in honours:
                if keywords.get(option):
                    raise ValueError(self._refusal(name, option))
                values.pop(option, None)
        self.settings = _settings(values)

    def __enter__(self) -> Self:
        self._watch.__enter__()
        return self

    def __exit__(self, *error: object) -> None:
        self._watch.__exit__()
        self.settings.progress.close()

    def finished(self, statistics: Statistics) -> Statistics:
        r"""Return an engine's ``statistics`` with the steps and the time of the whole call."""
        route = "; ".join((statistics.route, *self.system.steps))
        statistics = replace(statistics, route=route, seconds=perf_counter() - self._start)
        self.settings.progress.summary(statistics)
        return statistics

    def _refusal(self, name: str, option: str) -> str:
        cause = f": it runs in Python over {self.field}" if option == "memory_limit" else ""
        return f"{name} cannot honour the option {option!r}{cause}"


def _checked_as_keywords(keywords: dict[str, Any]) -> dict[str, Any]:
    for name in _NEVER_KEYWORDS:
        if name in keywords:
            raise TypeError(f"the option {name!r} is not a keyword; use options({name}=...)")
    return checked(keywords)


def _settings(values: dict[str, Any]) -> Settings:
    orders = {name: values[name] for name in ORDER_OPTIONS if values.get(name)}
    return Settings(
        deg_bound=values.get("deg_bound") or None,
        proof=bool(get_flag(values.get("proof"), "polynomial")),
        threads=values.get("threads") or int(ncpus()),
        seed=values.get("seed"),
        memory_limit=values.get("memory_limit"),
        executor=values.get("executor"),
        progress=PrintedProgress() if values.get("prot") else Progress(),
        **orders,
    )
