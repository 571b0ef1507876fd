r"""Guards against Sage's failures: PARI in a thread, a lost interrupt, a wrapped exponent."""

import sys
import threading
from traceback import walk_stack
from types import FrameType
from typing import Any, Self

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

    An interrupt can keep a watch from its exit. So it holds only while its maker's frame runs.
    """

    swallowed: BaseException | None = None
    _maker: FrameType | None = None

    def __init__(self) -> None:
        self._is_main = in_main_thread()
        if self._is_main:
            frame = sys._getframe(1)
            while frame.f_code.co_name == "__init__" and frame.f_back:
                frame = frame.f_back
            self._maker, self._outer, sys.unraisablehook = frame, sys.unraisablehook, self

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._maker = None
        if sys.unraisablehook is self:
            sys.unraisablehook = self._outer
        if self.swallowed:
            raise self.swallowed from None

    def __call__(self, report: Any) -> None:
        if isinstance(report.exc_value, KeyboardInterrupt) and self.holds():
            self.swallowed = report.exc_value
        else:
            self._outer(report)

    def holds(self) -> bool:
        r"""Return whether the running code is being watched."""
        return any(frame is self._maker for frame, _ in walk_stack(sys._getframe()))


def raise_if_interrupted() -> None:
    r"""Raise the interrupt that this call has swallowed, if any. Call it before caching a value."""
    watch = sys.unraisablehook
    if isinstance(watch, InterruptWatch) and watch.swallowed and watch.holds():
        raise watch.swallowed from None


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
