r"""
What an ideal remembers of a run.

Sage caches the result of ``groebner_basis`` under the call's arguments, and its other methods read
the entry for no arguments. Standing options and ``proof.polynomial()`` are not among the arguments,
so a result that they have truncated or left unproved must stay out of that cache.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, SupportsIndex

from sage.structure.proof.proof import get_flag

from sage_ssg.records import Computation
from sage_ssg.sage_types import Polynomial

_SAGE_CACHE = "_cache__groebner_basis"
_BOOLEAN_STRATEGY = "_BooleanPolynomialIdeal__gb"
_UNPROVED = "_ssg_unproved_basis"  # pickled with the ideal, so the name is a stored format


def note_result(ideal: Any, run: Computation, given: dict[str, Any], truncated: bool) -> None:
    r"""Decide where the result of a call with the arguments ``given`` may be served again."""
    proved = run.statistics.proved
    cut_unasked = truncated and not given.get("deg_bound")
    unproved_unasked = not proved and given.get("proof") is None
    if cut_unasked or unproved_unasked:
        skip_this_result(ideal)
    if truncated:
        return
    if proved:
        vars(ideal).pop(_UNPROVED, None)
        if not ideal.groebner_basis.is_in_cache():
            ideal.groebner_basis.set_cache(run.basis)
    elif unproved_unasked or not get_flag(None, "polynomial"):
        vars(ideal)[_UNPROVED] = run.basis


def unproved_basis(ideal: Any) -> Any:
    r"""Return a complete basis that may be served while no proof is wanted, or ``None``."""
    return vars(ideal).get(_UNPROVED)


def skip_this_result(ideal: Any) -> None:
    r"""
    Keep the result of the running call out of the ideal's cache.

    Sage will store it in the dictionary that it looked at when the call began. So the ideal goes
    on with a copy of that dictionary.
    """
    method = ideal.groebner_basis
    method.cache = vars(ideal)[_SAGE_CACHE] = method.cache.copy()


def has_boolean_basis(ideal: Any) -> bool:
    r"""Return whether a Boolean ideal knows its basis."""
    return hasattr(ideal, _BOOLEAN_STRATEGY)


def store_boolean_basis(ideal: Any, basis: Any) -> None:
    r"""Give a Boolean ideal its ``basis``."""
    if not has_boolean_basis(ideal):
        setattr(ideal, _BOOLEAN_STRATEGY, _Strategy(ideal.ring(), [*filter(None, basis)]))


class _Strategy:
    r"""Stands for the object with which PolyBoRi reduces, and makes it when it is first used."""

    def __init__(self, ring: Any, basis: list[Polynomial]) -> None:
        self._ring, self._basis = ring, basis

    @cached_property
    def _made(self) -> Any:
        from sage.rings.polynomial.pbori.pbori import GroebnerStrategy  # optional in Sage

        strategy = GroebnerStrategy(self._ring)
        for g in self._basis:
            strategy.add_as_you_wish(g)
        strategy.reduction_strategy.opt_red_tail = True
        return strategy

    def __iter__(self) -> Iterator[Polynomial]:
        return iter(self._basis)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._made, name)

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        return self._made.__reduce_ex__(protocol)
