r"""The values that each option may take."""

from collections.abc import Callable, Collection
from concurrent.futures import Executor
from functools import partial
from typing import Any

from sage_ssg.textbook.classic.sba import REWRITE_ORDERS
from sage_ssg.textbook.module_orders import MODULE_ORDERS


def checked(options: dict[str, Any]) -> dict[str, Any]:
    r"""
    Return ``options`` with plain Python values. ``None`` stays, and means the built-in default.

    EXAMPLES::

        sage: from sage_ssg.api.option_values import checked
        sage: checked({'memory_limit': 2e9, 'prot': 'sage'})
        {'memory_limit': 2000000000, 'prot': True}
        sage: checked({'threads': 0})
        Traceback (most recent call last):
        ...
        ValueError: the option 'threads' must be at least 1, not 0
    """
    for name in options:
        if name not in _CHECKS:
            raise TypeError(f"unknown option {name!r}; the options are {', '.join(_CHECKS)}")
    return {
        name: None if value is None else _CHECKS[name](name, value)
        for name, value in options.items()
    }


def _integer(least: int, bits: int, name: str, value: Any) -> int:
    try:
        whole = not isinstance(value, bool) and bool(int(value) == value)
    except (TypeError, ValueError, OverflowError):
        whole = False
    if not whole:
        raise TypeError(f"the option {name!r} must be an integer, not {value!r}")
    if value < least:
        raise ValueError(f"the option {name!r} must be at least {least}, not {value}")
    if int(value) >> bits:
        raise ValueError(f"the option {name!r} must be below 2^{bits}, not {value}")
    return int(value)


def _bound(name: str, value: Any) -> int:
    return 0 if value is False else _integer(0, 31, name, value)  # Sage takes False for no bound


def _flag(name: str, value: Any) -> bool:
    if value not in (True, False):
        raise TypeError(f"the option {name!r} must be True or False, not {value!r}")
    return bool(value)


def _protocol(name: str, value: Any) -> bool:
    return value == "sage" or _flag(name, value)  # Sage documents prot='sage'


def _executor(name: str, value: Any) -> Executor:
    if not isinstance(value, Executor):
        raise TypeError(f"the option {name!r} must be a concurrent.futures.Executor, not {value!r}")
    return value


def _one_of(choices: Collection[str], name: str, value: Any) -> str:
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"the option {name!r} must be one of {listed}, not {value!r}")
    return value


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "deg_bound": _bound,
    "prot": _protocol,
    "proof": _flag,
    "threads": partial(_integer, 1, 31),
    "seed": partial(_integer, 0, 64),
    "memory_limit": partial(_integer, 1, 63),
    "executor": _executor,
    "default": _flag,
    "strong": _flag,
    "module_order": partial(_one_of, MODULE_ORDERS),
    "rewrite_order": partial(_one_of, REWRITE_ORDERS),
}
NAMES = tuple(_CHECKS)
