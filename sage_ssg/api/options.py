r"""Standing options: those of the process, and those of the enclosing ``with`` blocks."""

from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any

from sage_ssg.api.option_values import NAMES, checked
from sage_ssg.binding._kernel import Overlay

ORDER_OPTIONS = ("module_order", "rewrite_order")

_of_process: dict[str, Any] = {}
_of_blocks: ContextVar[dict[str, Any]] = ContextVar("sage_ssg.options")


def set_options(**values: Any) -> None:
    r"""
    Set options for all later calls, in every thread.

    A call's own keywords come first, then :func:`options`, then these. A standing option that a
    call cannot honour does not apply to that call.

    INPUT:

    - ``deg_bound`` -- stop above this degree; 0 is no bound
    - ``prot`` -- whether to show progress
    - ``proof`` -- ``False`` allows steps that are right with high probability
    - ``threads`` -- the most threads that the kernel may use
    - ``seed`` -- the seed of the random steps
    - ``memory_limit`` -- the bytes beyond which the kernel raises ``MemoryError``
    - ``executor`` -- a ``concurrent.futures.Executor`` for the primes over ``QQ``
    - ``default`` -- whether Sage's calls that name no algorithm use ``'ssg'``

    The value ``None`` restores an option's built-in default.

    OUTPUT: none

    EXAMPLES::

        sage: import sage_ssg
        sage: R.<x,y,z> = QQ[]
        sage: sage_ssg.set_options(deg_bound=2)
        sage: sage_ssg.groebner_basis([x*y - z^2, y^2 - z^2])
        [x*y - z^2, y^2 - z^2]
        sage: sage_ssg.set_options(deg_bound=None)

    A call with a bad option changes nothing::

        sage: sage_ssg.set_options(deg_bound=2, threads='all')
        Traceback (most recent call last):
        ...
        TypeError: the option 'threads' must be an integer, not 'all'
        sage: sage_ssg.groebner_basis([x*y - z^2, y^2 - z^2])
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
    """
    _of_process.update(_checked_as_standing(values))


def options(**values: Any) -> AbstractContextManager[None]:
    r"""
    Set options for the length of a ``with`` block, in this thread alone.

    INPUT: the keywords of :func:`set_options`

    OUTPUT: a context manager

    EXAMPLES::

        sage: import sage_ssg
        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x*y - z^2, y^2 - z^2)
        sage: with sage_ssg.options(deg_bound=2):
        ....:     I.groebner_basis('ssg')
        [x*y - z^2, y^2 - z^2]
        sage: I.groebner_basis('ssg')
        [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]

        sage: with sage_ssg.options(colour='red'):
        ....:     pass
        Traceback (most recent call last):
        ...
        TypeError: unknown option 'colour'; the options are deg_bound, ...
    """
    return Overlay(_of_blocks, _checked_as_standing(values))


def as_they_stand() -> AbstractContextManager[None]:
    r"""Return a block in which exactly the options hold that hold now. It can be used often."""
    return Overlay(_of_blocks, dict.fromkeys(NAMES) | standing())


def standing() -> dict[str, Any]:
    r"""Return the options that hold in this thread for a call with no keywords. Only read them."""
    blocks = _of_blocks.get(None)
    return _of_process if blocks is None else _of_process | blocks


def _checked_as_standing(values: dict[str, Any]) -> dict[str, Any]:
    for name in (*ORDER_OPTIONS, "strong"):
        if name in values:
            raise TypeError(f"the option {name!r} can only be given as a keyword of a call")
    return checked(values)
