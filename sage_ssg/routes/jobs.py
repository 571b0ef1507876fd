r"""Running one job of the kernel on Sage's polynomials, over the rationals or a finite field."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job
from sage_ssg.records import Statistics
from sage_ssg.routes import rational
from sage_ssg.settings import Progress, Settings

Filler = Callable[[_kernel.Problem], None]
"""Gives a problem its polynomials."""


@dataclass(frozen=True)
class Answer:
    r"""The ``result`` of a job in ``ring``, still in the kernel, and what the run did."""

    ring: Any
    result: _kernel.Result
    statistics: Statistics

    def polynomials(self, settings: Settings, parts: int = 1) -> list[list[Any]]:
        r"""Return Sage's polynomials, each followed by its cofactors if there are more parts."""
        with session(settings) as current:
            return converter_for(self.ring).polynomials(self.ring, self.result, current, parts)


def run(ring: Any, job: Job, fill: Filler, settings: Settings) -> Answer:
    r"""Carry out ``job`` in the order of ``ring``, on the polynomials that ``fill`` gives."""
    converter = converter_for(ring)
    with session(settings):
        problem = _kernel.Problem(
            converter.codes.arithmetic() if converter.codes else None, converter.order, job
        )
        fill(problem)
        result = problem.solve() if converter.codes else None
    if result is not None:
        steps, proved = "", True
    else:
        result, steps, proved = rational.run(problem, settings, session)
    statistics = Statistics(f"kernel: {result.route}{steps}", *result.counts, proved=proved)
    return Answer(ring, result, statistics)


def adding(ring: Any, polynomials: list[Any]) -> Filler:
    r"""Return the filler that adds these nonzero ``polynomials`` of ``ring``."""

    def fill(problem: _kernel.Problem) -> None:
        converter = converter_for(ring)
        for f in polynomials:
            converter.add(problem, f)

    return fill


def session(settings: Settings) -> _kernel.Session:
    r"""Return the surroundings in which the kernel obeys ``settings``."""
    progress = None if type(settings.progress) is Progress else settings.progress
    return _kernel.Session(settings.threads, settings.memory_limit or 0, progress)


def needs_proof(ring: Any, settings: Settings) -> bool:
    r"""Return whether a result in ``ring`` is lifted from modular images, and must be proved."""
    return settings.proof and ring.base_ring() is QQ
