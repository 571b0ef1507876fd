r"""Which engine answers to an algorithm's name, over a given field."""

from collections.abc import Callable
from types import ModuleType
from typing import Any

from sage_ssg.records import Computation
from sage_ssg.routes import generic, native
from sage_ssg.settings import Settings
from sage_ssg.textbook import simple
from sage_ssg.textbook.classic import buchberger, f4, f5, gm, sba

Engine = Callable[[Any, list[Any], Settings], Computation]

_PYTHON_ENGINES: dict[str, Engine] = {
    "ssg:simple": simple.groebner_basis,
    "ssg:buchberger": buchberger.groebner_basis,
    "ssg:gm": gm.groebner_basis,
    "ssg:f4": f4.groebner_basis,
    "ssg:f5": f5.groebner_basis,
    "ssg:sba": sba.groebner_basis,
}
ALGORITHMS = ("ssg", *_PYTHON_ENGINES)


def route_for(field: Any) -> ModuleType:
    r"""Return the module that serves ``'ssg'`` and the cofactor functions over ``field``."""
    return native if native.has_arithmetic(field) else generic


def runs_in_python(algorithm: str, field: Any) -> bool:
    r"""Return whether ``algorithm`` does without the kernel over ``field``."""
    return algorithm != "ssg" or route_for(field) is generic


def engine_for(algorithm: str, field: Any) -> Engine:
    r"""Return the engine of one of the ``ALGORITHMS`` over ``field``."""
    return route_for(field).groebner_basis if algorithm == "ssg" else _PYTHON_ENGINES[algorithm]
