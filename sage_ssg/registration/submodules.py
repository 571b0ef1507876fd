r"""
Membership and equality for submodules over a polynomial ring, and for their quotients.

Sage's own answers are wrong there: every vector of the right length is in a submodule, and no
relation is zero in the quotient. The functions are asked as those of ``others.py`` are.
"""

from collections.abc import Callable, Iterable
from typing import Any

from sage.modules.free_module import FreeModule_ambient, Module_free_ambient
from sage.modules.free_module_element import FreeModuleElement, FreeModuleElement_generic_dense
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.modules.submodule import Submodule_free_ambient
from sage.structure.coerce_dict import MonoDict
from sage.structure.element import parent

from sage_ssg.api.call import guarded
from sage_ssg.api.modules import ModuleWork
from sage_ssg.api.options import standing
from sage_ssg.api.reading.system import System
from sage_ssg.api.rings import check_thread
from sage_ssg.registration.methods import Share, share_of
from sage_ssg.sage_types import Unchecked

_bases = MonoDict()  # by submodule


def __contains__(module: Any, v: Unchecked) -> Any:
    if not (_is_ours(module) and isinstance(v, FreeModuleElement)):
        return NotImplemented
    fits = len(v) == module.degree() and all(f in module.base_ring() for f in v)
    return fits and _holds(module, [v])


def is_submodule(module: Any, other: Unchecked) -> Any:
    if not _are_comparable(module, other):
        return NotImplemented
    return other is other.ambient_module() or _holds(other, module.gens())


def _eq(module: Any, other: Unchecked) -> Any:
    if not _are_comparable(module, other):
        return NotImplemented
    return is_submodule(module, other) and is_submodule(other, module)


COMPARISONS: list[Callable[..., Any]] = [is_submodule, _eq]


def element(original: Any, quotient: Any, /, *args: Unchecked, **keywords: Unchecked) -> Any:
    r"""Make a vector of a quotient. It keeps its entries, and is compared by its remainder."""
    v = original(quotient, *args, **keywords)
    is_ours = standing().get("default") and _is_ours(quotient) and not quotient.is_sparse()
    return _Coset(quotient, v.list(), False, False) if is_ours else v


class _Coset(FreeModuleElement_generic_dense):  # type: ignore[misc]
    r"""Sage pickles it as a plain vector."""

    def _remainder(self) -> tuple[Any, ...]:
        return (*_remainders(self.parent().free_relations(), [self])[0],)

    def __bool__(self) -> bool:
        return any(self._remainder())

    def __eq__(self, other: Unchecked) -> Any:
        try:
            return not self - (other if other else self.parent().zero())
        except TypeError:
            return False

    def __ne__(self, other: Unchecked) -> Any:
        return not self == other

    def __hash__(self) -> int:
        super().__hash__()  # which refuses a mutable vector
        return hash(self._remainder())


def _staying_a_coset(name: str) -> Callable[..., Any]:
    r"""Sage's arithmetic makes plain vectors."""
    operation = getattr(FreeModuleElement_generic_dense, name)

    def method(self: Any, *others: Any) -> Any:
        v = operation(self, *others)
        return _Coset(self.parent(), v.list(), False, False) if parent(v) is self.parent() else v

    return method


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "neg", "copy"):
    setattr(_Coset, f"__{_name}__", _staying_a_coset(f"__{_name}__"))


def _is_ours(module: Any) -> bool:
    return bool(module.degree() and share_of(module.base_ring()) is Share.ALL)


def _are_comparable(module: Any, other: Unchecked) -> bool:
    if not (
        isinstance(module, Submodule_free_ambient) or isinstance(other, Submodule_free_ambient)
    ):
        return False
    kinds = Submodule_free_ambient | FreeModule_ambient | QuotientModule_free_ambient
    is_module = isinstance(module, kinds) and isinstance(other, kinds)
    return is_module and module.ambient_module() is other.ambient_module() and _is_ours(module)


def _holds(module: Any, vectors: Iterable[Any]) -> bool:
    return not any(map(any, _remainders(module, vectors)))


@guarded
def _remainders(module: Module_free_ambient, vectors: Iterable[Any]) -> list[list[Any]]:
    r"""A submodule of a quotient holds the relations too. It keeps its basis, which is proved."""
    check_thread(module.base_ring())
    gens, ambient = [], module.ambient_module()
    if module not in _bases:
        is_quotient = isinstance(ambient, QuotientModule_free_ambient)
        gens = [*module.gens(), *(ambient.free_relations().gens() if is_quotient else ())]
    given = System(module.base_ring(), [v.list() for v in gens], module.degree())
    rows = given.vectors(v.list() for v in vectors)
    with ModuleWork("normal_forms", given, {"proof": True}, rows) as work:
        if module not in _bases:
            _bases[module] = work.module.basis(work.settings)
        found = _bases[module].normal_forms(work.others, work.settings)
        return [work.entries(row, module.degree()) for row in found]
