r"""
Multi-modular lifting: learn at one prime, replay at many, reconstruct, and then check or prove.

Nothing is trusted until that last step. Whatever goes wrong before it, or in it, starts a new
attempt with primes that have not been used.
"""

import hashlib
import pickle
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import chain, count, islice

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.routes import workers
from sage_ssg.routes.recipe import Recipe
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


def fresh_primes(recipe: Recipe, seed: int) -> Iterator[int]:
    r"""Yield random primes of 31 bits. They depend on the input, so it cannot be made of them."""
    digest = hashlib.sha256(pickle.dumps((seed, recipe.polynomials))).digest()
    for draw in count():
        bits = hashlib.sha256(digest + str(draw).encode()).digest()[:4]
        # Working primes reach this range only after twelve million of them.
        yield _kernel.previous_prime(2**30 + int.from_bytes(bits) % (3 * 2**28))


def solve(recipe: Recipe, order: _kernel.Order, settings: Settings) -> tuple[_kernel.Result, str]:
    r"""Return the result, and the words that the lifting adds to its route."""
    problem, primes = recipe.problem(order), working_primes()
    witnesses: Iterator[_kernel.Witness] = map(
        partial(_kernel.Witness, problem, simd_variant()), fresh_primes(recipe, settings.seed)
    )
    provable, least = recipe.job.get("provable"), 0
    if not provable:
        first = next(witnesses)
        witnesses = chain([first], witnesses)
        # A replay skips the reductions to zero, so there redundant signatures are a pure loss.
        if first.handed_over:
            recipe = recipe._replace(job=recipe.job | {"plain": True})
            problem = recipe.problem(order)
    while True:
        lifting, prime = _kernel.Lifting(problem, simd_variant()), next(primes)
        if not lifting.learn(prime):
            continue
        batches = (tuple(islice(primes, _kernel.BATCH_SIZE)) for _ in count())
        if settings.executor is None:
            replays = _replay_here(lifting, batches, settings.threads)
        else:
            replays = workers.replay_on(settings.executor, recipe, prime, lifting, batches)
        with closing(replays):
            ending = _reconstruct(lifting, replays, least, settings)
        if ending == "misfit":
            continue
        if ending != "lifted":
            return solve(recipe._replace(job=recipe.job | {ending: True}), order, settings)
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
    lifting: _kernel.Lifting, replays: workers.Replays, least: int, settings: Settings
) -> str:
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
        if option := lifting.better_way():
            return option
    return "misfit"
