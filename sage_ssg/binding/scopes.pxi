# The part of _kernel.pyx that changes the state of the process for the length of a with block.
#
# Python raises an interrupt between any two steps of its own code, also inside __enter__ and
# __exit__, which then leave their work half done. It raises none inside compiled code.

from libc.signal cimport SIGINT

import sys
import threading

cdef extern from "pythread.h":
    unsigned long PyThread_get_thread_ident()

cdef Guard outermost = None  # of the main thread


cdef class Guard:
    r"""
    The block in which a call may be interrupted at any moment, and leaves no trace.

    An interrupt waits for short calls of Sage's libraries. Python only reports one as ignored if it
    comes in a destructor, or in those of Sage's conversions that cannot raise an error and leave a
    zero instead. The guard notes such a *swallowed* interrupt, and raises it at its end.
    """

    cdef object swallowed, outer_hook, outer_error
    cdef unsigned long thread

    def __enter__(self):
        global outermost
        self.thread = PyThread_get_thread_ident()
        if outermost is None and self.thread == threading.main_thread().ident:
            outermost, self.outer_hook, sys.unraisablehook = self, sys.unraisablehook, self
            self.outer_error = sys.exc_info()[1]
            set_patience(True)

    def __exit__(self, kind, error, traceback):
        global outermost
        if outermost is not self:
            return raise_if_interrupted()
        outermost = None
        if sys.unraisablehook is self:
            sys.unraisablehook = self.outer_hook
        is_interrupted = self.swallowed is not None or isinstance(error, KeyboardInterrupt)
        if is_interrupted:
            repeat(0)
        set_patience(False)
        if is_interrupted:
            try:
                PyErr_CheckSignals()
            except KeyboardInterrupt:  # one signal can come twice, if another thread received it
                pass
            while error is not None and error is not self.outer_error:
                empty_frames(error.__traceback__)
                error = error.__context__
        if self.swallowed is not None:
            raise self.swallowed from None

    def __call__(self, report):
        if outermost is self and isinstance(report.exc_value, KeyboardInterrupt):
            self.swallowed = report.exc_value.with_traceback(None)
            repeat(SIGINT)  # a loop over what it has damaged may never end
        else:
            self.outer_hook(report)


cdef empty_frames(traceback):
    r"""
    Free what the frames of an interrupted call hold.

    cysignals keeps its last exception, and with it all the memory of the call. It would free that
    while it raises the next one, where freeing an object of PARI is an error.
    """
    while traceback is not None:
        try:
            traceback.tb_frame.clear()
        except RuntimeError:  # it still runs
            pass
        traceback = traceback.tb_next


cpdef raise_if_interrupted():
    r"""Raise the interrupt that this call has swallowed, if any. Call it before caching a value."""
    if outermost is not None and outermost.swallowed is not None:
        if outermost.thread == PyThread_get_thread_ident():
            raise outermost.swallowed from None


cdef class NoCollection:
    r"""The block in which Python does not search its heap for cycles."""

    cdef bint collected

    def __enter__(self):
        self.collected = PyGC_Disable()

    def __exit__(self, *error):
        if self.collected:
            PyGC_Enable()


cdef class Overlay:
    r"""The block in which the dictionary in a context ``variable`` also has these ``values``."""

    cdef object variable
    cdef dict values
    cdef list tokens

    def __init__(self, variable, dict values not None):
        self.variable, self.values, self.tokens = variable, values, []

    def __enter__(self):
        self.tokens.append(self.variable.set(self.variable.get({}) | self.values))

    def __exit__(self, *error):
        self.variable.reset(self.tokens.pop())
