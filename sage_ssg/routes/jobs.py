r"""Running one job of the kernel on Sage's polynomials, over the rationals or a finite field."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import Codes
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, Mode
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
    if converter.codes and not settings.proof:
        job = job._replace(seed=secrets.randbits(64) if settings.seed is None else settings.seed)
    with session(settings):
        problem = _kernel.Problem(
            converter.codes.arithmetic() if converter.codes else None, converter.order, job
        )
        fill(problem)
        result = problem.solve() if converter.codes else None
    if result is not None:
        steps, proved = "", settings.proof
    else:
        result, steps, proved = rational.run(problem, settings, session)
    statistics = Statistics(f"kernel: {result.route}{steps}", *result.counts, proved=proved)
    return Answer(ring, result, statistics)


def run_modulo(ring: Any, job: Job, fill: Filler, settings: Settings) -> Answer:
    r"""
    Carry out a job over the rationals modulo a random prime that divides no coefficient.

    The answer lies in the ring over that prime's field. The polynomials that ``fill`` gives have no
    denominators, so a monic basis keeps its leading monomials.
    """
    problem = _kernel.Problem(None, converter_for(ring).order, job._replace(mode=Mode.SIGNATURES))
    with session(settings):
        fill(problem)
        primes = rational.fresh_primes(settings.seed)
        while True:
            field = GF(prime := next(primes))
            if (result := problem.solve_modulo(Codes(field).arithmetic(), prime)) is not None:
                statistics = Statistics(f"kernel: {result.route}", *result.counts)
                return Answer(ring.change_ring(field), result, statistics)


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
