r"""
Putting a handler in front of one of Sage's methods, and taking it away.

A handler is called as ``handler(original, instance, *args, **keywords)``. Each function here
returns the function that undoes its work.
"""

import ctypes
import gc
import sys
from collections.abc import Callable
from functools import partial
from importlib.machinery import PathFinder
from inspect import getattr_static
from types import CellType, FunctionType, ModuleType, SimpleNamespace
from typing import Any

from sage.misc.cachefunc import CachedMethod
from sage.misc.decorators import sage_wraps
from sage.symbolic import expression

from sage_ssg.sage_types import Unchecked

Handler = Callable[..., Any]

_IMMUTABLE_TYPE = 1 << 8


def patch_method(cls: type, name: str, handler: Handler) -> Callable[[], None]:
    r"""Put ``handler`` in front of a method without a cache, which ``cls`` may have inherited."""
    return replace_method(cls, name, partial(_calling, handler))


def replace_method(cls: type, name: str, make: Callable[[Any], Any]) -> Callable[[], None]:
    r"""Do the same with the method that ``make`` makes of the original one."""
    original, is_inherited = getattr_static(cls, name), name not in vars(cls)
    method = sage_wraps(original)(make(original))
    if cls.__flags__ & _IMMUTABLE_TYPE:
        _set_in_extension_type(cls, name, method)
        return partial(_set_in_extension_type, cls, name, original)
    setattr(cls, name, method)
    return partial(delattr, cls, name) if is_inherited else partial(setattr, cls, name, original)


def _set_in_extension_type(cls: type, name: str, value: Any) -> None:
    r"""Python refuses ``setattr`` on a compiled class, but reads its methods from a dictionary."""
    (attributes,) = gc.get_referents(vars(cls))
    attributes[name] = value
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(cls))


def patch_cached_method(cls: type, name: str, handler: Handler) -> Callable[[], None]:
    r"""
    Put ``handler`` between a cached method's cache and its function.

    An instance that has used the method holds that function itself, so the function is changed in
    place. This needs it to be a closure over one variable, as Sage's wrapper for ``QQbar`` is.
    Otherwise the class gets a new method, which reaches only instances that have yet to use it.
    """
    function = getattr(cls, name).f
    if isinstance(function, FunctionType) and len(function.__closure__ or ()) == 1:
        return _redirect_closure(function, handler)
    original = cls.__dict__[name]
    setattr(
        cls,
        name,
        CachedMethod(sage_wraps(function)(_calling(handler, function)), name=name, do_pickle=True),
    )
    return partial(setattr, cls, name, original)


def _redirect_closure(function: FunctionType, handler: Handler) -> Callable[[], None]:
    r"""
    Make ``function`` call ``handler``.

    Its code is replaced along with its variable: from inside the wrapper for ``QQbar``, the handler
    would see only a stand-in for the ideal, and could not look after the real one's cache.
    """
    (cell,) = function.__closure__ or ()
    code, contents = function.__code__, cell.cell_contents
    original = FunctionType(code, function.__globals__, closure=(CellType(contents),))
    target = partial(handler, original)

    def forward(*args: Unchecked, **keywords: Unchecked) -> Any:
        return target(*args, **keywords)

    def undo() -> None:
        function.__code__, cell.cell_contents = code, contents

    # Sage's help reads the file's name from the code.
    new = forward.__code__.replace(co_filename=code.co_filename, co_firstlineno=code.co_firstlineno)
    function.__code__, cell.cell_contents = new, target
    return undo


def when_imported(name: str, act: Callable[[ModuleType], None]) -> Callable[[], None]:
    r"""Call ``act`` with a module of Sage's, as soon as someone imports it. That can take long."""

    def find_spec(wanted: str, path: Unchecked, target: Unchecked = None) -> Any:
        if wanted != name:
            return None
        spec: Any = PathFinder.find_spec(name, path)

        def load_and_act(module: ModuleType) -> None:
            type(spec.loader).exec_module(spec.loader, module)
            act(module)

        if spec:
            spec.loader.exec_module = load_and_act
        return spec

    def undo() -> None:
        sys.meta_path[:] = [other for other in sys.meta_path if other is not finder]

    finder: Any = SimpleNamespace(find_spec=find_spec)
    if name in sys.modules:
        act(sys.modules[name])
    else:
        sys.meta_path.insert(0, finder)
    return undo


def let_subs_take_any_dictionary() -> Callable[[], None]:
    r"""
    Make ``subs`` of expressions accept a solution, whose dictionary also has names as keys.

    Sage's helper passes any dictionary on to compiled code that takes only a plain one.
    """
    original = expression._subs_make_dict
    expression._subs_make_dict = sage_wraps(original)(lambda given: dict(original(given)))
    return partial(setattr, expression, "_subs_make_dict", original)


def _calling(handler: Handler, original: Any) -> Any:
    def method(*args: Unchecked, **keywords: Unchecked) -> Any:
        return handler(original, *args, **keywords)

    return method
