r"""The primes at which a problem over an infinite field is solved, and the roots modulo them."""

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from sage.libs.pari import pari

from sage_ssg.binding import _kernel
from sage_ssg.binding.steps import Modulus

MinimalPolynomial = tuple[int, ...] | None
"""The coefficients, ascending, for a number field's generator. It is ``None`` for other fields."""

# The share of primes that split is one over the order of the Galois group. Below a twentieth of the
# best share possible, finding the primes would cost more than using them.
_TRIALS_PER_DEGREE, _LEAST_SPLIT = 60, 3


def working_primes(p: int = 2**31) -> Iterator[int]:
    r"""Yield the primes to replay at: those below ``p``, from the top."""
    while True:
        p = _kernel.previous_prime(p)
        yield p


def random_source(seed: int | None) -> random.Random:
    r"""Return the system's entropy, unless there is a ``seed``."""
    return random.SystemRandom() if seed is None else random.Random(seed)


def random_primes(source: random.Random) -> Iterator[int]:
    r"""Yield primes of 31 bits, each of some 38 million with the same probability."""
    while True:
        # Working primes reach this range only after twelve million of them.
        n = 2**30 + 2**10 + 2 * source.randrange(3 * 2**27) + 1
        if _kernel.previous_prime(n + 1) == n:
            yield n


def of_primes(primes: Iterator[int], polynomial: MinimalPolynomial, size: int) -> Iterator[Modulus]:
    r"""Yield moduli with ``size`` of the ``primes`` each, leaving out those that do not split."""
    with_roots = ((p, _roots(polynomial, p)) for p in primes)
    split = ((p, roots) for p, roots in with_roots if roots is not None)
    while True:
        chosen, roots = zip(*islice(split, size), strict=True)
        yield Modulus(chosen, tuple(chain.from_iterable(zip(*roots, strict=True))))


def has_split_primes(polynomial: tuple[int, ...]) -> bool:
    r"""
    Return whether the polynomial splits into different linear factors modulo enough primes.

    EXAMPLES::

        sage: from sage_ssg.routes.modular.moduli import has_split_primes
        sage: has_split_primes((1,) * 7), has_split_primes((-1, -1, 0, 0, 0, 0, 0, 0, 1))
        (True, False)
    """
    primes = islice(working_primes(), _TRIALS_PER_DEGREE * (len(polynomial) - 1))
    split = (p for p in primes if _roots(polynomial, p) is not None)
    return len(list(islice(split, _LEAST_SPLIT))) == _LEAST_SPLIT


@lru_cache(maxsize=2**12)  # about a megabyte, which random primes soon fill
def _roots(polynomial: MinimalPolynomial, p: int) -> tuple[int, ...] | None:
    if polynomial is None:
        return ()
    roots = _in_pari(polynomial).polrootsmod(p)
    return tuple(map(int, roots.lift())) if len(roots) == len(polynomial) - 1 else None


@lru_cache(maxsize=16)
def _in_pari(polynomial: tuple[int, ...]) -> Any:
    return pari(list(polynomial)).Polrev()
