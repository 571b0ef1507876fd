r"""Running one job of the kernel on Sage's polynomials, over the rationals or a finite field."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, Mode
from sage_ssg.records import Statistics
from sage_ssg.routes import lifting, sites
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
    answer = interpolate(ring, job, fill, settings, lambda work: False)
    assert answer is not None  # only parameters can be too much
    return answer


def interpolate(
    ring: Any, job: Job, fill: Filler, settings: Settings, gives_way: lifting.GivesWay
) -> Answer | None:
    r"""Do as ``run`` does, over any field. With parameters, the result may be ``None``."""
    converter = converter_for(ring)
    if not settings.proof:
        job = job._replace(seed=sites.random_source(settings.seed).getrandbits(64))
    field = converter.codes.arithmetic() if converter.codes else None
    domain = converter.parameters, converter.minimal_polynomial
    problem = _kernel.Problem(field, converter.order, job, *domain)
    proved = job.mode == Mode.PROVABLE
    with session(settings):
        fill(problem)
        if field and not problem.parameters:
            return _answer(ring, problem.solve(), "", settings.proof)
    result = lifting.found_before(problem)
    if result is None and not problem.parameters and tries_exact_arithmetic(settings):
        settings.progress.phase("Trying exact arithmetic")
        with session(replace(settings, threads=1)):
            if (result := problem.solve_exactly()) is not None:
                return _answer(ring, result, ", in exact arithmetic", proved)
    if result is None:
        with session(settings):
            result = lifting.lift(problem, settings, gives_way)
    if result is None:
        return None
    if problem.minimal_polynomial:
        steps = "lifted to the number field"
    else:
        steps = "interpolated" if problem.parameters else "lifted to QQ"
    check = "proved" if proved else f"checked at a fresh {'point' if field else 'prime'}"
    return _answer(ring, result, f", {steps} and {check}", proved)


def tries_exact_arithmetic(settings: Settings) -> bool:
    r"""Return whether lifting waits for a try in exact arithmetic. An executor asks for primes."""
    return settings.executor is None


def _answer(ring: Any, result: _kernel.Result, steps: str, proved: bool) -> Answer:
    statistics = Statistics(f"kernel: {result.route}{steps}", *result.counts, proved=proved)
    return Answer(ring, result, statistics)


def ring_of_any_basis(ring: Any, result: _kernel.Result) -> Any:
    r"""Return ``ring``, or its twin in degrevlex if ``Task.ANY_BASIS`` found that basis first."""
    is_own = result.direct or converter_for(ring).order.graded
    return ring if is_own else ring.change_ring(order="degrevlex")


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
    return settings.proof and not ring.base_ring().is_finite()
