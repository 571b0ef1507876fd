r"""The basis modulo a prime of an ideal over the rationals, which never leaves the kernel."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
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
    request: Request

    @classmethod
    def of_basis(cls, basis: Basis, settings: Settings) -> Self:
        r"""Return the image of a basis, which has the same leading monomials."""
        request = basis.request(FindBasis())
        return cls(basis.ring, basis.order, *next(_runs(request, settings)), request)

    @classmethod
    def find(cls, ring: Any, gens: list[Any], settings: Settings) -> Self:
        r"""Return the basis in the order of ``ring`` or in degrevlex, whichever comes first."""
        request = Request(ring, order := order_of(ring), gens, FindBasis(any_order=True))
        prime, result = next(_runs(request, settings))
        return cls(ring, order if result.direct else graded(order), prime, result, request)

    def with_others(self, count: int, settings: Settings) -> Iterator["Image"]:
        r"""Yield it, and then those among so many images at other primes that have its leads."""
        yield self
        for prime, result in islice(_runs(self.request, settings, skipped=self.prime), count):
            if (result.direct, result.leads()) == (self.result.direct, self.leads.exponents):
                yield replace(self, prime=prime, result=result)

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


def _runs(
    request: Request, settings: Settings, skipped: int = 0
) -> Iterator[tuple[int, _kernel.Result]]:
    r"""
    Yield primes that divide no coefficient, each with the result modulo it.

    Nothing in a proof rests on the choice of the prime, so only a run without one draws it.
    """
    problem = _kernel.Problem(None, request.order, Job(request.task))
    if settings.proof:
        primes = sites.working_primes()
    else:
        primes = sites.random_primes(sites.random_source(settings.seed))
    with session(settings):
        jobs.fill(problem, request)
    for p in filter(skipped.__ne__, primes):
        with session(settings):
            result = problem.solve_modulo(prime_arithmetic(p), p)
        if result is not None:
            yield p, result
