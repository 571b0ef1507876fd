r"""
Multi-modular lifting: learn at one prime, replay at many, reconstruct, and then check or prove.

Nothing is trusted until that last step. Whatever goes wrong before it, or in it, starts a new
attempt with primes that have not been used.
"""

import random
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, count, islice

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.binding.job import Mode, Route
from sage_ssg.routes import workers
from sage_ssg.settings import Settings


def tries_exact_arithmetic(settings: Settings) -> bool:
    r"""Return whether lifting waits for a try in exact arithmetic. An executor asks for primes."""
    return settings.executor is None


def working_primes() -> Iterator[int]:
    r"""Yield the primes to learn from and to replay at: those below `2^{31}`, from the top."""
    p = 2**31
    while True:
        p = _kernel.previous_prime(p)
        yield p


def fresh_primes(seed: int | None) -> Iterator[int]:
    r"""Yield random primes of 31 bits: from the system's entropy, unless there is a ``seed``."""
    source = random.SystemRandom() if seed is None else random.Random(seed)
    while True:
        # Working primes reach this range only after twelve million of them.
        yield _kernel.previous_prime(2**30 + source.randrange(3 * 2**28))


def run(
    problem: _kernel.Problem, settings: Settings, session: Callable[[Settings], _kernel.Session]
) -> tuple[_kernel.Result, str, bool]:
    r"""Return the result, the words to add to its route, and whether it is proved."""
    proved = problem.job.mode == Mode.PROVABLE
    if tries_exact_arithmetic(settings):
        with session(replace(settings, threads=1)):
            if (exact := problem.solve_exactly()) is not None:
                return exact, ", in exact arithmetic", proved
    with session(settings):
        return (*solve(problem, settings), proved)


def solve(problem: _kernel.Problem, settings: Settings) -> tuple[_kernel.Result, str]:
    r"""Return the result, and the words that the lifting adds to its route."""
    job, primes = problem.job, working_primes()
    witnesses: Iterator[_kernel.Witness] = map(
        partial(_kernel.Witness, problem, simd_variant()), fresh_primes(settings.seed)
    )
    provable, least = job.mode == Mode.PROVABLE, 0
    if not provable:
        first = next(witnesses)
        witnesses = chain([first], witnesses)
        # A replay skips the reductions to zero, so there redundant signatures are a pure loss.
        if first.handed_over:
            problem = problem.changed(job._replace(mode=Mode.PLAIN))
    while True:
        lifting, prime = _kernel.Lifting(problem, simd_variant()), next(primes)
        if not lifting.learn(prime):
            continue
        batches = (tuple(islice(primes, _kernel.BATCH_SIZE)) for _ in count())
        if settings.executor is None:
            replays = _replay_here(lifting, batches, settings.threads)
        else:
            replays = workers.replay_on(settings.executor, problem, prime, lifting, batches)
        with closing(replays):
            ending = _reconstruct(lifting, replays, least, job.route, settings)
        if ending == "misfit":
            continue
        if isinstance(ending, Route):
            return solve(problem.changed(job._replace(route=ending)), settings)
        if provable:
            if lifting.prove():
                return lifting.result(), ", lifted to QQ and proved"
        else:
            agreement = next(a for a in map(lifting.check, witnesses) if a != "unusable")
            if agreement == "agrees":
                return lifting.result(), ", lifted to QQ and checked at a fresh prime"
            if agreement == "other monomials":
                continue
        # Some coefficient may have looked small too early.
        least = 2 * lifting.batches


def _replay_here(
    lifting: _kernel.Lifting, batches: Iterator[tuple[int, ...]], threads: int
) -> workers.Replays:
    while True:
        # The first batch often suffices. Later steps grow, since each ends in a reconstruction.
        size = threads * (1 + lifting.batches // (16 * threads)) if lifting.batches else 1
        yield lifting.replay(list(islice(batches, size)))


def _reconstruct(
    lifting: _kernel.Lifting, replays: workers.Replays, least: int, route: Route, settings: Settings
) -> str | Route:
    r"""
    Gather the batches that the result needs, ``least`` or more.

    Return ``"lifted"``, ``"misfit"``, or the job's option with which to start again.
    """
    while next(replays):
        done = lifting.batches * _kernel.BATCH_SIZE
        settings.progress.advance("primes", done, None)
        if lifting.batches >= least and lifting.reconstruct():
            settings.progress.advance("primes", done, done)
            return "lifted"
        if (option := lifting.better_way()) != route:
            return option
    return "misfit"
