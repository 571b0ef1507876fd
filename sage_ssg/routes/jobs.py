r"""The routes that are one job of the kernel: in a finite field, in exact fractions, or lifted."""

from collections.abc import Sequence
from dataclasses import replace

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import prime_arithmetic
from sage_ssg.binding.conversion import FlatConverter, Row, converter_for
from sage_ssg.binding.job import FindBasis, Job, Mode, NormalForms
from sage_ssg.binding.kernel_orders import graded
from sage_ssg.records import Statistics
from sage_ssg.routes.modular import lifting, moduli
from sage_ssg.routes.request import Answer, Embedded, Request, session
from sage_ssg.settings import INNER_STEP, Settings


class UnluckyPrime(ArithmeticError):
    r"""The prime of a request divides one of its coefficients."""


def in_a_finite_field(request: Request, settings: Settings) -> Answer | None:
    r"""Run the job as it is."""
    with session(settings):
        result = problem_for(request, settings).solve()
        return answer_of(request, result, "", settings.proof)


def modulo_a_prime(request: Request, settings: Settings) -> Answer | None:
    r"""Run the job in the field of the request's prime, if it has one."""
    return in_a_finite_field(request, settings) if request.prime else None


def exactly(request: Request, settings: Settings) -> Answer | None:
    r"""Compute with fractions, for as long as they stay short."""
    if not tries_exact_arithmetic(settings):
        return None
    with session(settings, threads=1):
        problem = problem_for(request, settings)
        if lifting.was_begun(problem, settings):
            return None
        settings.progress.phase("Trying exact arithmetic")
        result = problem.solve_exactly()
        return answer_of(request, result, ", in exact arithmetic", settings.proof)


def lifted(
    request: Request, settings: Settings, detour: lifting.Detour[Answer] | None = None
) -> Answer | None:
    r"""Lift the result from finite fields. Only with parameters can that be hopeless."""
    with session(settings):
        problem = problem_for(request, settings, with_points=True)
    if problem.minimal_polynomial:
        steps = "lifted to the number field"
    else:
        steps = "interpolated" if problem.parameters else "lifted to QQ"
    proved = problem.job.mode == Mode.PROVABLE or bool(settings.proof and request.certifier)
    check = (
        "proved" if proved else f"checked at a fresh {'point' if problem.is_finite else 'prime'}"
    )

    def certified(result: _kernel.Result) -> Answer | None:
        found = answer_of(request, result, f", {steps} and {check}", proved)
        assert found is not None
        found.is_lifted = True
        return None if proved and request.certifier and not request.certifier(found) else found

    return lifting.lift(problem, settings, certified, detour)


def tries_exact_arithmetic(settings: Settings) -> bool:
    r"""Return whether lifting waits for a try in exact arithmetic. An executor asks for primes."""
    return settings.executor is None


def problem_for(request: Request, settings: Settings, with_points: bool = False) -> _kernel.Problem:
    r"""Read a request. The generators of a field count as its domain only ``with_points``."""
    converter, order = converter_for(request.ring), request.order
    if with_points and isinstance(converter, FlatConverter) and not request.over_base:
        codes, domain = (
            converter.codes_of_points,
            (converter.parameters, converter.minimal_polynomial),
        )
        job = job_for(request, settings, is_lifted=True)
        problem = _kernel.Problem(codes.arithmetic() if codes else None, order, job, *domain)
    else:
        codes = converter.codes
        job = job_for(request, settings, is_lifted=not (codes or request.prime))
        problem = _kernel.Problem(codes.arithmetic() if codes else None, order, job)
    fill(problem, request)
    return problem


def job_for(request: Request, settings: Settings, is_lifted: bool) -> Job:
    r"""Return the kernel's job. It proves bases and remainders; other tasks bring a certifier."""
    if not settings.proof:
        return Job(request.task, seed=moduli.random_source(settings.seed).getrandbits(64))
    provable = is_lifted and isinstance(request.task, FindBasis | NormalForms)
    return Job(request.task, Mode.PROVABLE if provable else Mode.SIGNATURES)


def fill(problem: _kernel.Problem, request: Request) -> None:
    r"""Give a problem the rows of a request."""
    converter, known, start = converter_for(request.ring), request.known, request.start

    def add(rows: Sequence[Row]) -> None:
        first = 0
        for i, row in enumerate(rows):
            if type(row) is Embedded:
                converter.add(problem, rows[first:i])
                problem.add_result(*row)
                first = i + 1
        converter.add(problem, rows[first:])

    if start and not isinstance(known, _kernel.Result):
        add(known)
        problem.mark_known(start)
    elif start and isinstance(known, _kernel.Result) and not known.is_finite:
        problem.mark_known(start, known)
    add(request.rows)
    if request.prime and not problem.reduce(prime_arithmetic(request.prime), request.prime):
        raise UnluckyPrime
    if start and isinstance(known, _kernel.Result) and known.is_finite:
        problem.mark_known(start, known)


def answer_of(
    request: Request, result: _kernel.Result | None, steps: str, proved: bool
) -> Answer | None:
    r"""Return the answer with this ``result``, if there is one, which these ``steps`` gave."""
    if result is None:
        return None
    order, task = request.outcome or request.order, request.task
    if request.order.positions and not order.positions:
        result.forget_positions()
    if isinstance(task, FindBasis) and task.any_order and not result.direct:
        order = graded(order)
    route = f"kernel: {result.route}{steps}{'; over the base field' * request.over_base}"
    found = Answer(request.ring, order, result, Statistics(route, *result.counts, proved))
    found.prime = request.prime
    return found


def silent(settings: Settings) -> Settings:
    r"""Return the settings for a step that shows no progress."""
    return replace(settings, progress=INNER_STEP)
