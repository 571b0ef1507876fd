r"""
The basis that an ideal keeps for as long as it lives.

It is stored beside the ideal and not in it, so it is never pickled. A sequence that a call has
returned keeps its basis in the same way. Sage's own cache is never read: anyone may have filled it.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from inspect import getattr_static
from typing import Any, NamedTuple

from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.structure.coerce_dict import MonoDict

from sage_ssg.api.call import Call
from sage_ssg.api.inputs import element_of, read_system
from sage_ssg.guards import raise_if_interrupted
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presentation import Presentation

_held = MonoDict()  # keyed by identity, and weakly


@dataclass
class Held:
    r"""
    A ``basis``, whether ``groebner_basis`` has ``shown`` it, and the ``reductions`` it has served.

    It lies in its owner's ring, or in the same ring with the order degrevlex.
    """

    basis: Basis
    shown: bool = False
    reductions: int = 0


def look_up(owner: Any, proof: bool) -> Held | None:
    r"""Return what ``owner`` holds, unless that is unproved and a ``proof`` is wanted."""
    held: Held | None = _held[owner] if owner in _held else None  # noqa: SIM401 (it has no get)
    if held and (held.basis.statistics.proved or not proof) and _is_unchanged(owner, held.basis):
        return held
    return None


def keep(owner: Any, basis: Basis, shown: bool = False) -> None:
    r"""Let ``owner`` hold ``basis`` in place of any other."""
    raise_if_interrupted()
    _held[owner] = Held(basis, shown)


def known_basis(owner: Any, ring: Any, call: Call) -> Basis | None:
    r"""Return the basis that ``owner`` holds for ``call``, unless its ``ring`` is restated."""
    held = look_up(owner, call.settings.proof) if call.system.ring is ring else None
    return held.basis if held else None


class Work(NamedTuple):
    r"""The user's ``ring``, and an ``ideal`` and ``others`` as the ``system`` restates them."""

    ring: Any
    system: Presentation
    ideal: Ideal
    others: list[Any]

    def ideal_of(self, gens: list[Any]) -> Any:
        r"""Return Sage's ideal, in the user's ring, with these restated generators."""
        return self.ring.ideal([g for g in self.system.back(gens) if g] or [self.ring.zero()])


@contextmanager
def working_on(
    name: str, I: Any, options: dict[str, Any], others: Sequence[Any] = ()
) -> Iterator[Work]:
    r"""Begin an operation on ``I`` and other polynomials. An ideal keeps the basis it finds."""
    ring, gens = read_system(I)
    with Call(name, ring, gens + [element_of(ring, f) for f in others], options) as call:
        system, known = call.system, known_basis(I, ring, call)
        own, others = system.polynomials[: len(gens)], system.polynomials[len(gens) :]
        ideal = Ideal(system.ring, system.relations + own, call.settings, known)
        try:
            yield Work(ring, system, ideal, others)
        finally:
            is_new = ideal.known is not known and system.ring is ring
            if is_new and ideal.known is not None and isinstance(I, MPolynomialIdeal):
                keep(I, ideal.known)


def has_usual_basis(ideal: Any) -> bool:
    r"""Return whether ``groebner_basis`` is Sage's general method, and not that of a subclass."""
    own = getattr_static(type(ideal), "groebner_basis", None)
    return own is getattr_static(MPolynomialIdeal, "groebner_basis")


def _is_unchanged(owner: Any, basis: Basis) -> bool:
    r"""Even an immutable sequence is changed in place by ``+=``."""
    return not isinstance(owner, list) or [*map(id, owner)] == [*map(id, basis.polynomials())]
