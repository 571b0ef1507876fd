r"""Guards against Sage's failures: PARI in a thread, and a wrapped exponent."""

import threading
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from sage_ssg.sage_types import Polynomial, Ring

EXPONENT_BOUND = 2**31
"""Sage keeps the exponents of a term in C's ``int``."""


def in_main_thread() -> bool:
    r"""Return whether PARI may be called, and whether interrupts arrive here."""
    return threading.get_ident() == threading.main_thread().ident


def require_main_thread(work: str) -> None:
    r"""Refuse ``work`` that reaches PARI, which ends the process in any other thread."""
    if not in_main_thread():
        raise RuntimeError(
            f"{work} needs Sage's library PARI, which works only in the main thread; "
            "call it there, or use processes instead of threads"
        )


def checked(p: Any) -> Polynomial:
    r"""
    Return ``p``, or raise ``OverflowError`` if it has an exponent that an ``ETuple`` cannot hold.

    Singular's rings in one or two variables have such exponents, and Sage wraps them on reading.
    """
    return all_checked(p.parent(), [p])[0]


def all_checked(ring: Ring, polynomials: list[Polynomial]) -> list[Polynomial]:
    r"""Do the same for a list of elements of ``ring``."""
    if isinstance(ring, MPolynomialRing_libsingular) and ring.ngens() <= 2:
        degrees = [p.degree(x) for x in ring.gens() for p in polynomials]
        if (exponent := max(degrees, default=0)) >= EXPONENT_BOUND:
            raise OverflowError(f"exponent overflow ({exponent})")
    return polynomials
