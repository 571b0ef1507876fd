r"""Guards against Sage's failures: PARI in a thread, a lost interrupt, a wrapped exponent."""

import sys
import threading
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular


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


class InterruptWatch:
    r"""
    From its beginning to its exit, it notes the interrupts that Python only reports as ignored.

    That happens in destructors, and in those of Sage's conversions that cannot raise an error and
    leave a zero instead. What was made after such an interrupt must not be kept.
    """

    swallowed: BaseException | None = None

    def _begin(self) -> bool:
        r"""Start to watch, and return ``True``, if this is the main thread."""
        if is_main := in_main_thread():
            self._outer, sys.unraisablehook = sys.unraisablehook, self
        return is_main

    def __exit__(self, *error: object) -> None:
        if sys.unraisablehook is self:
            sys.unraisablehook = self._outer
        if self.swallowed:
            raise self.swallowed from None

    def __call__(self, report: Any) -> None:
        if isinstance(report.exc_value, KeyboardInterrupt):
            self.swallowed = report.exc_value
        else:
            self._outer(report)


def raise_if_interrupted() -> None:
    r"""Raise the interrupt that this call has swallowed, if any. Call it before caching a value."""
    if (interrupt := getattr(sys.unraisablehook, "swallowed", None)) and in_main_thread():
        raise interrupt from None


def checked(p: Any) -> Any:
    r"""
    Return ``p``, or raise ``OverflowError`` if it has an exponent that an ``ETuple`` cannot hold.

    Singular's rings in one or two variables have such exponents, and Sage wraps them on reading.
    """
    ring = p.parent()
    is_wide = ring.ngens() <= 2 and isinstance(ring, MPolynomialRing_libsingular)
    if is_wide and (exponent := max((p.degree(x) for x in ring.gens()), default=0)) >= 2**31:
        raise OverflowError(f"exponent overflow ({exponent})")
    return p
