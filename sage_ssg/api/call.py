r"""What every public computation does around its engine: guard, settings, clock, progress."""

from collections.abc import Callable, Collection
from functools import cache, wraps
from os import environ
from time import perf_counter
from typing import Any, ParamSpec, Self, TypeVar

from sage.parallel.ncpus import ncpus
from sage.structure.proof.proof import get_flag

from sage_ssg.api.option_values import checked
from sage_ssg.api.options import ORDER_OPTIONS, standing
from sage_ssg.api.progress import PrintedProgress
from sage_ssg.binding._kernel import Guard, raise_if_interrupted
from sage_ssg.records import Statistics
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.routes.rings.restate import present
from sage_ssg.routes.table import ALGORITHMS, runs_in_python
from sage_ssg.sage_types import Polynomial, Ring, Unchecked
from sage_ssg.settings import Progress, Settings

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_SILENT = Progress()
_NEVER_KEYWORDS = ("executor", "default")
_NOT_FOR_EVERY_CALL = ("deg_bound", "memory_limit", "strong", *ORDER_OPTIONS)


def is_ours(algorithm: Unchecked) -> bool:
    r"""Return whether ``algorithm`` is a name, known or not, that this package must answer."""
    return isinstance(algorithm, str) and algorithm.lower().partition(":")[0] == "ssg"


def check_algorithm(algorithm: Unchecked) -> str:
    r"""Return the name ``algorithm`` in lower case, or raise ``NameError`` as Sage does."""
    if not isinstance(algorithm, str) or algorithm.lower() not in ALGORITHMS:
        raise NameError(f"unknown algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}")
    return algorithm.lower()


def guarded(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    r"""Make a way into the package safe to interrupt, from before its input is read to its end."""

    @wraps(function)
    def call(*args: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        with Guard():
            return function(*args, **keywords)

    return call


class Call:
    r"""
    One computation on ``polynomials`` of a checked ``ring``; use it in a ``with`` statement.

    - ``name`` -- the algorithm, or the function that runs ``'ssg'``
    - ``keywords`` -- the options that the user gave with the call
    - ``honours`` -- those of ``deg_bound``, ``strong`` and the orders that apply
    - ``restates`` -- whether the ``system`` is to lie in a plain polynomial ring
    """

    def __init__(
        self,
        name: str,
        ring: Ring,
        polynomials: list[Polynomial],
        keywords: dict[str, Any],
        honours: Collection[str] = (),
        restates: bool = True,
    ) -> None:
        self._start = perf_counter()
        values = standing() | checked_as_keywords(keywords) if keywords else standing()
        self.system = present(ring, polynomials) if restates else Presentation(ring, polynomials)
        self.field = self.system.ring.base_ring()
        if not values.keys().isdisjoint(_NOT_FOR_EVERY_CALL):
            values = self._honoured(name, values, keywords, honours)
        self.settings = settings_of(values)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.settings.progress.close()
        raise_if_interrupted()

    def _honoured(
        self, name: str, values: dict[str, Any], keywords: dict[str, Any], honours: Collection[str]
    ) -> dict[str, Any]:
        r"""Return the options that apply. A keyword that does not is an error."""
        if not runs_in_python(name if is_ours(name) else "ssg", self.field):
            honours = (*honours, "memory_limit")
        for option in _NOT_FOR_EVERY_CALL:
            if option not in honours and keywords.get(option):
                cause = f": it runs in Python over {self.field}" * (option == "memory_limit")
                raise ValueError(f"{name} cannot honour the option {option!r}{cause}")
        return {k: v for k, v in values.items() if k in honours or k not in _NOT_FOR_EVERY_CALL}

    def finished(self, statistics: Statistics) -> Statistics:
        r"""Return an engine's ``statistics`` with the steps and the time of the whole call."""
        route = "; ".join((statistics.route, *self.system.steps))
        statistics = Statistics(
            route,
            statistics.elements_added,
            statistics.zero_reductions,
            statistics.proved,
            perf_counter() - self._start,
        )
        self.settings.progress.summary(statistics)
        return statistics


def checked_as_keywords(keywords: dict[str, Any]) -> dict[str, Any]:
    r"""Return the options of one call, or raise the error that names a bad one."""
    for name in _NEVER_KEYWORDS:
        if name in keywords:
            raise TypeError(f"the option {name!r} is not a keyword; use options({name}=...)")
    return checked(keywords)


def settings_of(values: dict[str, Any]) -> Settings:
    r"""Return the settings for checked options."""
    get = values.get
    return Settings(
        get("deg_bound") or None,
        bool(get_flag(get("proof"), "polynomial")),
        get("threads") or _processors(environ.get("SAGE_NUM_THREADS")),
        get("seed"),
        get("memory_limit"),
        get("executor"),
        get("module_order") or "schreyer",
        get("rewrite_order") or "ratio",
        PrintedProgress() if get("prot") else _SILENT,
        bool(get("strong")),
    )


@cache
def _processors(variable: str | None) -> int:
    r"""Sage's count asks the system, which costs as much as a small basis."""
    return int(ncpus())
