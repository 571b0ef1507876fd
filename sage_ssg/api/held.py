r"""
The basis that an ideal keeps for as long as it lives.

It is stored beside the ideal and not in it, so it is never pickled. A sequence that a call has
returned keeps its basis in the same way. Sage's own cache is never read: anyone may have filled it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from inspect import getattr_static
from typing import Any

from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.structure.coerce_dict import MonoDict
from sage.structure.proof.proof import get_flag

from sage_ssg.api.call import Call
from sage_ssg.api.options import standing
from sage_ssg.api.reading.system import System
from sage_ssg.binding._kernel import raise_if_interrupted
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Polynomial, Ring, SageIdeal

_held = MonoDict()  # keyed by identity, and weakly


@dataclass(slots=True)
class Held:
    r"""
    A ``basis``, whether ``groebner_basis`` has ``shown`` it, and the ``reductions`` it has served.

    It lies in its owner's ring, but may have another order.
    """

    basis: Basis
    shown: bool = False
    reductions: int = 0


def look_up(owner: Any, proof: bool | None = None) -> Held | None:
    r"""Return what ``owner`` holds, unless that is unproved and a ``proof`` is wanted."""
    if owner is None or owner not in _held:
        return None
    held: Held = _held[owner]
    if (held.basis.statistics.proved or not wants_proof(proof)) and _is_unchanged(
        owner, held.basis
    ):
        return held
    return None


def keep(owner: Any, basis: Basis, shown: bool = False) -> None:
    r"""Let ``owner`` hold ``basis`` in place of any other."""
    raise_if_interrupted()
    _held[owner] = Held(basis, shown)


def known_basis(owner: Any, ring: Ring, call: Call) -> Basis | None:
    r"""Return the basis that ``owner`` holds for ``call``, unless its ``ring`` is restated."""
    held = look_up(owner, call.settings.proof) if call.system.ring is ring else None
    return held.basis if held else None


class Work(Call):
    r"""
    An operation on a ``given`` ideal and other polynomials; use it in a ``with`` statement.

    It has the user's ``ring``, and the ``ideal`` and ``others`` as its ``system`` restates them.
    Sage's ideal keeps the basis that is found.
    """

    def __init__(
        self, name: str, given: System, options: dict[str, Any], others: Sequence[Polynomial] = ()
    ) -> None:
        self.ring, gens, self._owner = given.ring, given.gens, given.owner
        super().__init__(name, self.ring, [*gens, *others], options)
        system, self._known = self.system, known_basis(given.owner, self.ring, self)
        own, self.others = system.polynomials[: len(gens)], system.polynomials[len(gens) :]
        self.ideal = Ideal(system.ring, system.relations + own, self.settings, self._known)

    def __exit__(self, *error: object) -> None:
        super().__exit__()
        found = self.ideal.known
        if found is not self._known and found is not None and self._may_keep(self._owner):
            keep(self._owner, found)

    def ideal_of(self, gens: list[Polynomial], basis: Basis | None = None) -> SageIdeal:
        r"""Return Sage's ideal with these restated generators. It keeps their ``basis``."""
        ring, gens = self.ring, [g for g in self.system.back(gens) if g] or [self.ring.zero()]
        if type(ring) is MPolynomialRing_libsingular:  # whose own constructor is slow
            ideal = MPolynomialIdeal(ring, gens, coerce=False)
        else:
            ideal = ring.ideal(gens)
        if basis is not None and self._may_keep(ideal):
            keep(ideal, basis)
        return ideal

    def as_singular_gives(self, ideal: Ideal) -> SageIdeal:
        r"""Return Sage's ideal, with the generators that Sage's own methods would give it."""
        basis = ideal.basis()
        return self.ideal_of(basis.generators(self.settings), basis)

    def _may_keep(self, owner: Any) -> bool:
        return self.system.ring is self.ring and isinstance(owner, MPolynomialIdeal)


def has_usual_basis(ideal: SageIdeal) -> bool:
    r"""Return whether ``groebner_basis`` is Sage's general method, and not that of a subclass."""
    if type(ideal) is MPolynomialIdeal:
        return True
    own = getattr_static(type(ideal), "groebner_basis", None)
    return own is getattr_static(MPolynomialIdeal, "groebner_basis")


def wants_proof(proof: bool | None) -> bool:
    r"""Return whether a call with this keyword is to be proved."""
    return bool(get_flag(standing().get("proof") if proof is None else proof, "polynomial"))


def _is_unchanged(owner: Any, basis: Basis) -> bool:
    r"""Even an immutable sequence is changed in place by ``+=``."""
    return not isinstance(owner, list) or [*map(id, owner)] == [*map(id, basis.polynomials())]
