r"""The basis modulo a prime of an ideal over the rationals, which never leaves the kernel."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import prime_arithmetic
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, Task
from sage_ssg.routes import jobs, sites
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.staircase import Staircase
from sage_ssg.settings import Settings


@dataclass(frozen=True)
class Image:
    r"""
    The ``result`` modulo a ``prime``, which is a basis in the order of ``ring``.

    That ring stays over the rationals, since Sage would keep one over each prime for ever.
    """

    ring: Any
    prime: int
    result: _kernel.Result

    @classmethod
    def of_basis(cls, basis: Basis, settings: Settings) -> Self:
        r"""Return the image of a basis, which has the same leading monomials."""
        return cls(basis.ring, *_run(basis.ring, Job(), basis.filler([]), settings))

    @classmethod
    def find(cls, ring: Any, gens: list[Any], settings: Settings) -> Self:
        r"""Return the basis in the order of ``ring`` or in degrevlex, whichever comes first."""
        prime, result = _run(ring, Job(Task.ANY_BASIS), jobs.adding(ring, gens), settings)
        return cls(jobs.ring_of_any_basis(ring, result), prime, result)

    @cached_property
    def leads(self) -> Staircase:
        r"""The ideal of the leading monomials."""
        return Staircase(self.ring, self.result.leads())

    @property
    def terms(self) -> int:
        r"""About how many terms it has."""
        return self.result.terms()

    def run(self, job: Job, settings: Settings) -> _kernel.Result:
        r"""Carry out ``job`` from this basis."""
        order = converter_for(self.ring).order
        problem = _kernel.Problem(prime_arithmetic(self.prime), order, job)
        with jobs.session(settings):
            problem.mark_known(order, self.result)
            return problem.solve()


def _run(ring: Any, job: Job, fill: jobs.Filler, settings: Settings) -> tuple[int, _kernel.Result]:
    r"""
    Return a prime that divides no coefficient, and the result modulo it.

    Nothing in a proof rests on the choice of the prime, so only a run without one draws it.
    """
    problem = _kernel.Problem(None, converter_for(ring).order, job)
    source = sites.random_source(settings.seed)
    primes = sites.working_primes() if settings.proof else sites.random_primes(source)
    with jobs.session(settings):
        fill(problem)
        results = ((p, problem.solve_modulo(prime_arithmetic(p), p)) for p in primes)
        return next((p, result) for p, result in results if result is not None)
