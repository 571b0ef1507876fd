r"""Answers a request by the first route that gets through. ``table.py`` lists the routes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from sage.structure.coerce_dict import MonoDict

from sage_ssg.routes.request import Answer, Request
from sage_ssg.sage_types import Field
from sage_ssg.settings import Settings

Attempt = Callable[[Request, Settings], Answer | None]


class Route(NamedTuple):
    r"""A way to an answer. It ``applies`` to some fields, and ``attempt`` may pass: ``None``."""

    applies: Callable[[Any], bool]
    attempt: Attempt


ROUTES: dict[str, tuple[Route, ...]] = {}
"""The routes of each algorithm. Many make requests of their own, so the table comes last."""

_plans = MonoDict()  # for each field and algorithm, the routes that apply


def answer(request: Request, settings: Settings) -> Answer | None:
    r"""Return the answer. There is one for every basis, but only the kernel does other tasks."""
    return _first(routes_for(request.algorithm, request.ring.base_ring()), request, settings)


def answer_after(attempt: Attempt, request: Request, settings: Settings) -> Answer | None:
    r"""Return the answer of the routes that follow the one with this ``attempt``."""
    routes = routes_for(request.algorithm, request.ring.base_ring())
    return _first(routes[routes.index(attempt) + 1 :], request, settings)


def _first(routes: list[Attempt], request: Request, settings: Settings) -> Answer | None:
    for attempt in routes:
        if (found := attempt(request, settings)) is not None:
            if request.start and not settings.proof:  # only a call with proof knows proved bases
                found.statistics = replace(found.statistics, proved=False)
            return found
    return None


def routes_for(algorithm: str, field: Field) -> list[Attempt]:
    r"""Return the routes that apply over ``field``, in the order of trying."""
    try:
        return _plans[field][algorithm]
    except KeyError:
        _plans[field] = {
            a: [r.attempt for r in routes if r.applies(field)] for a, routes in ROUTES.items()
        }
        return _plans[field][algorithm]
