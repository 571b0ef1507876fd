"""Under `make coverage`, a child saves the lines that it has reached, since it will be killed."""

import ctypes
import sys

from sage_ssg.binding import _kernel


def save():
    if "coverage" in sys.modules and (measurement := sys.modules["coverage"].Coverage.current()):
        measurement.save()
        kernel = ctypes.CDLL(_kernel.__file__)
        kernel["__gcov_dump"]()
        kernel["__gcov_reset"]()
