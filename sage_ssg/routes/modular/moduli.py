r"""The primes at which a problem over an infinite field is solved, and the roots modulo them."""

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from sage.libs.pari import pari

from sage_ssg.binding import _kernel

# The share of primes that split is one over the order of the Galois group. Below a twentieth of the
# best share possible, finding the primes would cost more than using them.
_TRIALS_PER_DEGREE, _LEAST_SPLIT = 60, 3


def working_primes() -> Iterator[int]:
    r"""Yield the primes that the kernel replays at, from the top."""
    p = 2**31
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


def has_split_primes(polynomial: tuple[int, ...]) -> bool:
    r"""
    Return whether the polynomial splits into different linear factors modulo enough primes.

    EXAMPLES::

        sage: from sage_ssg.routes.modular.moduli import has_split_primes
        sage: has_split_primes((1,) * 7), has_split_primes((-1, -1, 0, 0, 0, 0, 0, 0, 1))
        (True, False)
    """
    primes = islice(working_primes(), _TRIALS_PER_DEGREE * (len(polynomial) - 1))
    split = (p for p in primes if roots(polynomial, p))
    return len(list(islice(split, _LEAST_SPLIT))) == _LEAST_SPLIT


@lru_cache(maxsize=2**12)  # about a megabyte, which random primes soon fill
def roots(polynomial: tuple[int, ...], p: int) -> tuple[int, ...]:
    r"""Return the roots of a polynomial whose coefficients ascend, or none unless it splits."""
    found = _in_pari(polynomial).polrootsmod(p)
    return tuple(map(int, found.lift())) if len(found) == len(polynomial) - 1 else ()


@lru_cache(maxsize=16)
def _in_pari(polynomial: tuple[int, ...]) -> Any:
    return pari(list(polynomial)).Polrev()
