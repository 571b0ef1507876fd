r"""
Answers over the rationals, modulo primes. Such an *image* never leaves the kernel.

Its ring stays over the rationals, since Sage would keep a ring over each prime for ever.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from sage_ssg.routes import jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.modular import moduli
from sage_ssg.routes.request import Request
from sage_ssg.settings import Settings

# A run is quickest modulo a prime of 15 bits, but one in thousands of those is unlucky.
_SHORT_PRIMES = (32003, 32009, 32027)


def of(request: Request, settings: Settings, may_be_unlucky: bool = False) -> Iterator[Basis]:
    r"""
    Yield the image at each prime that divides no coefficient.

    Nothing in a proof rests on the choice of the prime, so only a run without one draws it. If it
    ``may_be_unlucky`` at no cost but time, short primes come first.
    """
    if may_be_unlucky:
        primes: Iterator[int] = chain(_SHORT_PRIMES, moduli.working_primes())
    elif settings.proof:
        primes = moduli.working_primes()
    else:
        primes = moduli.random_primes(moduli.random_source(settings.seed))
    for p in primes:
        with suppress(jobs.UnluckyPrime):
            yield Basis.answering(request._replace(prime=p), settings)


def finishes(request: Request, settings: Settings, allowance: float) -> bool:
    r"""Return whether a run modulo a prime takes no more than this work."""
    quiet = jobs.silent(settings)
    return (
        meter.attempt(lambda: next(of(request, quiet, may_be_unlucky=True)), allowance) is not None
    )
