r"""The basis modulo a prime of an ideal over the rationals, which never leaves the kernel."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import prime_arithmetic
from sage_ssg.binding.job import FindBasis, Job, Task
from sage_ssg.binding.kernel_orders import graded, order_of
from sage_ssg.routes import jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.modular import sites
from sage_ssg.routes.request import Request, session
from sage_ssg.routes.staircase import Staircase
from sage_ssg.settings import Settings


@dataclass(frozen=True)
class Image:
    r"""
    The ``result`` modulo a ``prime``, which is a basis in this ``order``.

    The ``ring`` stays over the rationals, since Sage would keep one over each prime for ever.
    """

    ring: Any
    order: _kernel.Order
    prime: int
    result: _kernel.Result

    @classmethod
    def of_basis(cls, basis: Basis, settings: Settings) -> Self:
        r"""Return the image of a basis, which has the same leading monomials."""
        return cls(basis.ring, basis.order, *_run(basis.request(FindBasis()), settings))

    @classmethod
    def find(cls, ring: Any, gens: list[Any], settings: Settings) -> Self:
        r"""Return the basis in the order of ``ring`` or in degrevlex, whichever comes first."""
        order = order_of(ring)
        prime, result = _run(Request(ring, order, gens, FindBasis(any_order=True)), settings)
        return cls(ring, order if result.direct else graded(order), prime, result)

    @cached_property
    def leads(self) -> Staircase:
        r"""The ideal of the leading monomials."""
        return Staircase(self.ring, self.result.leads())

    @property
    def terms(self) -> int:
        r"""About how many terms it has."""
        return self.result.terms()

    def run(self, task: Task, settings: Settings) -> _kernel.Result:
        r"""Carry out ``task`` from this basis."""
        problem = _kernel.Problem(prime_arithmetic(self.prime), self.order, Job(task))
        with session(settings):
            problem.mark_known(self.order, self.result)
            result = problem.solve()
        assert result is not None
        return result


def _run(request: Request, settings: Settings) -> tuple[int, _kernel.Result]:
    r"""
    Return a prime that divides no coefficient, and the result modulo it.

    Nothing in a proof rests on the choice of the prime, so only a run without one draws it.
    """
    problem = _kernel.Problem(None, request.order, Job(request.task))
    if settings.proof:
        primes = sites.working_primes()
    else:
        primes = sites.random_primes(sites.random_source(settings.seed))
    with session(settings):
        jobs.fill(problem, request)
        results = ((p, problem.solve_modulo(prime_arithmetic(p), p)) for p in primes)
        return next((p, result) for p, result in results if result is not None)
