r"""Who answers a call of an ideal's method: this package, or Sage's ``original`` method."""

from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from functools import cache as remembered
from inspect import signature
from sys import maxsize
from typing import Any

from sage.rings.abc import AlgebraicField_common, IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ring_base import (
    BooleanPolynomialRing_base,
    MPolynomialRing_base,
)
from sage.structure.coerce_dict import MonoDict
from sage.structure.element import parent
from sage.structure.proof.proof import get_flag

from sage_ssg.api import cofactors
from sage_ssg.api.bases import compute, compute_for
from sage_ssg.api.call import guarded, is_ours
from sage_ssg.api.held import has_usual_basis
from sage_ssg.api.options import standing
from sage_ssg.api.reading.decimals import FLOATS
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.results import sequence
from sage_ssg.api.rings import Kind, check_thread, is_accepted, kind_of
from sage_ssg.binding._kernel import Guard
from sage_ssg.guards import in_main_thread
from sage_ssg.registration import cache, ideal_methods
from sage_ssg.registration.variety import variety
from sage_ssg.routes.cofactors import by_short_division
from sage_ssg.routes.strong import least_remainder
from sage_ssg.routes.table import beats_sage
from sage_ssg.sage_types import Field, Polynomial, Ring, SageIdeal, Unchecked

_SAGE_PARAMETERS = ("algorithm", "deg_bound", "mult_bound", "prot")
_OUR_KEYWORDS = {"deg_bound", "prot", "proof", "threads", "seed", "memory_limit"}


def multivariate(
    original: Any, ideal: SageIdeal, /, *args: Unchecked, **keywords: Unchecked
) -> Any:
    r"""Answer for an ideal of a multivariate ring or of its quotient, behind Sage's cache."""
    algorithm, given = _read_arguments(_SAGE_PARAMETERS, args, keywords)
    if algorithm in ("", "ssg") and not given and not _needs_proof(algorithm):
        unproved = cache.unproved_basis(ideal)
        if unproved is not None:
            cache.skip_this_result(ideal)
            return unproved
    if is_ours(algorithm):
        return _noted_basis(ideal, algorithm, given, given)
    if algorithm == "" and _takes_over(ideal, given):
        options = _for_nameless_call(given)
        if share_of(ideal.ring()) is Share.POINTS:
            options["strong"] = True
        return _noted_basis(ideal, "ssg", options, given)
    return original(ideal, *args, **keywords)


@guarded
def _noted_basis(
    ideal: SageIdeal, algorithm: str, options: dict[str, Any], given: dict[str, Any]
) -> Any:
    run = compute_for(ideal, algorithm, options)
    cache.note_result(ideal, run, given, truncated=_is_cut(ideal, options))
    return run.basis


def boolean(original: Any, ideal: SageIdeal, /, *args: Unchecked, **keywords: Unchecked) -> Any:
    r"""Answer for an ideal of a Boolean ring."""
    algorithm, given = _read_arguments(("algorithm",), args, keywords)
    if is_ours(algorithm):
        options = given
    elif algorithm == "" and not cache.has_boolean_basis(ideal) and _takes_over(ideal, given):
        # Sage's caller may rely on the basis being stored, and only a proved one is.
        algorithm, options = "ssg", _for_nameless_call(given) | {"proof": True}
    else:
        return original(ideal, *args, **keywords)
    run = compute(ideal, algorithm, **options)
    if run.statistics.proved and not _is_cut(ideal, options):
        cache.store_boolean_basis(ideal, run.basis)
    return run.basis


def univariate(original: Any, ideal: SageIdeal, /, *args: Unchecked, **keywords: Unchecked) -> Any:
    r"""Answer for an ideal of a univariate ring, where Sage would ignore the name."""
    algorithm, given = _read_arguments(("algorithm",), args, keywords)
    if is_ours(algorithm):
        return compute(ideal, algorithm, **given).basis
    return original(ideal, *args, **keywords)


def other_method(
    answer: Callable[..., Any],
    original: Any,
    ideal: SageIdeal,
    /,
    *args: Unchecked,
    **keywords: Unchecked,
) -> Any:
    r"""Let ``answer``, one of ``ideal_methods``, take the call if it is named or is the default."""
    result = NotImplemented
    if keywords or str in map(type, args):
        result = _try_with_names(answer, ideal, args, keywords)
    elif standing().get("default") and len(args) in _counts(answer):
        result = _try_as_default(answer, ideal, args, keywords)
    if result is NotImplemented:
        return original.__get__(ideal, type(ideal))(*args, **keywords)
    return result


def by_default(
    answer: Callable[..., Any],
    original: Any,
    owner: Any,
    /,
    *args: Unchecked,
    **keywords: Unchecked,
) -> Any:
    r"""Let ``answer`` take a call under the default, if it has all of the call's parameters."""
    if standing().get("default") and _takes(answer, len(args), *keywords):
        with suppress(OverflowError), Guard():  # Sage may have other limits
            if (result := answer(owner, *args, **keywords)) is not NotImplemented:
                return result
    return original.__get__(owner, type(owner))(*args, **keywords)


@remembered
def _takes(answer: Callable[..., Any], count: int, *names: str) -> bool:
    parameters = [*_signature(answer).parameters][1:]
    return count <= len(parameters) and {*names} == {*parameters[count:]}


def reduce_method(original: Any) -> Any:
    r"""
    Return the method ``reduce``, on which every product in a quotient ring rests.

    It takes microseconds, so an ideal whose basis is too short for a matrix costs one look-up.
    """
    left_to_sage = MonoDict()

    def reduce(self: Any, f: Polynomial) -> Polynomial:
        if self in left_to_sage:
            return original(self, f)
        remainder = other_method(ideal_methods.reduce, original, self, f)
        if _may_lack_a_field(self.base_ring()):
            return _unique_remainder(self, remainder) if standing().get("default") else remainder
        is_cached = has_usual_basis(self) and self.groebner_basis.is_in_cache()
        if is_cached and not ideal_methods.has_long_basis(self):
            left_to_sage[self] = True
        return remainder

    return reduce


def _may_lack_a_field(scalars: Field) -> bool:
    return scalars is ZZ or (
        isinstance(scalars, IntegerModRing) and not isinstance(scalars, FiniteField)
    )


@guarded
def _unique_remainder(ideal: SageIdeal, remainder: Polynomial) -> Polynomial:
    r"""Singular's remainders can differ for equal elements of a quotient, unless all is monic."""
    ring = ideal.ring()
    if parent(remainder) is ring and has_usual_basis(ideal) and share_of(ring) is not Share.NOTHING:
        basis = ideal.groebner_basis()
        if not all(g.lc().is_unit() for g in basis if g):
            return least_remainder(remainder, basis)
    return remainder


def lift_method(original: Any) -> Any:
    r"""Return the method ``lift`` of polynomials."""

    def lift(self: Any, I: Unchecked) -> Any:
        ring = self.parent()
        if standing().get("default") and share_of(ring) is Share.ALL:
            is_ideal = type(I) is MPolynomialIdeal and I.ring() is ring
            if is_ideal or (
                isinstance(I, list | tuple) and I and all(parent(f) is ring for f in I)
            ):
                with Guard():
                    if (quotients := by_short_division(self, read_ideal(I).gens)) is not None:
                        return sequence(ring, quotients, immutable=True)
                found = cofactors.lift(self, I, **nameless_options())
                found.set_immutable()
                return found
        return original(self, I)

    return lift


_signature = remembered(signature)


@remembered
def _counts(answer: Callable[..., Any]) -> range:
    r"""Return how many arguments ``answer`` takes by position, beside the ideal and the options."""
    given = [p for p in _signature(answer).parameters.values() if p.kind != p.KEYWORD_ONLY][2:]
    if any(p.kind == p.VAR_POSITIONAL for p in given):
        return range(maxsize)
    return range(sum(p.default is p.empty for p in given), len(given) + 1)


def _try_with_names(
    answer: Callable[..., Any], ideal: SageIdeal, args: tuple[Any, ...], keywords: dict[str, Any]
) -> Any:
    form = _signature(answer)
    own = {name: value for name, value in keywords.items() if name in form.parameters}
    options = {name: value for name, value in keywords.items() if name not in own}
    try:
        algorithm = form.bind(ideal, options, *args, **own).arguments.get("algorithm")
    except TypeError:
        return NotImplemented
    if is_ours(algorithm):
        if str(algorithm).lower() != "ssg":
            raise NameError(f"unknown algorithm {algorithm!r}; {answer.__name__} takes only 'ssg'")
        with Guard():
            return answer(ideal, options, *args, **own)
    is_nameless = algorithm is None or algorithm in ideal_methods.CHANGES_OF_ORDER
    if options or not (is_nameless and standing().get("default")):
        return NotImplemented
    return _try_as_default(answer, ideal, args, own)


def _try_as_default(
    answer: Callable[..., Any], ideal: SageIdeal, args: tuple[Any, ...], keywords: dict[str, Any]
) -> Any:
    if answer is variety and not in_main_thread():
        keywords = keywords | {"algorithm": "ssg"}  # Sage's own would end the process
    elif not _is_ours_by_default(answer, ideal):
        return NotImplemented
    try:
        with Guard():
            return answer(ideal, nameless_options(), *args, **keywords)
    except OverflowError:  # Sage may have other limits
        if not in_main_thread():
            raise
        return NotImplemented


def _is_ours_by_default(answer: Callable[..., Any], ideal: SageIdeal) -> bool:
    share = Share.POINTS if isinstance(ideal.base_ring(), FLOATS) else share_of(ideal.ring())
    if share is Share.ALL:
        return has_usual_basis(ideal)
    if share is Share.LEADS:
        return answer in ideal_methods.FROM_LEADS
    return share is Share.POINTS and answer is variety


class Share(Enum):
    r"""
    Which calls in a ring come to us under the default.

    Where it is only bases, Sage's methods restate the ideal themselves, and then ask for its basis.
    """

    NOTHING = auto()
    BASES = auto()
    POINTS = auto()  # and bases
    LEADS = auto()  # standard bases, and what their leading monomials tell
    ALL = auto()


_shares = MonoDict()


def share_of(ring: Ring) -> Share:
    try:
        return _shares[ring]
    except KeyError:
        pass
    check_thread(ring)
    if not (is_accepted(ring) and beats_sage(ring)):
        share = Share.NOTHING
    elif kind_of(ring) is not Kind.GROEBNER_BASES:
        share = Share.LEADS if kind_of(ring) is Kind.STANDARD_BASES else Share.BASES
    elif isinstance(ring, BooleanPolynomialRing_base):
        share = Share.POINTS
    elif not ring.base_ring().is_field():
        share = Share.POINTS if isinstance(ring, MPolynomialRing_base) else Share.NOTHING
    else:
        field = ring.base_ring()
        is_plain = isinstance(ring, MPolynomialRing_base) and ring.ngens() and field.is_field()
        share = (
            Share.ALL if is_plain and not isinstance(field, AlgebraicField_common) else Share.BASES
        )
    _shares[ring] = share
    return share


def _read_arguments(
    parameters: tuple[str, ...], args: tuple[Any, ...], keywords: dict[str, Any]
) -> tuple[Any, dict[str, Any]]:
    r"""Return the algorithm, and the other arguments by name."""
    given = dict(zip(parameters, args, strict=False))
    algorithm = given.get("algorithm", keywords.get("algorithm", ""))
    if len(args) > len(parameters) or not given.keys().isdisjoint(keywords):
        if is_ours(algorithm):
            raise TypeError("groebner_basis() got too many arguments by position")
        return None, {}
    given |= keywords
    given.pop("algorithm", None)
    if given.get("mult_bound") is None:
        given.pop("mult_bound", None)
    return algorithm, given


def _takes_over(ideal: SageIdeal, given: dict[str, Any]) -> bool:
    r"""Return whether ``'ssg'`` should answer a call that names no algorithm."""
    wanted = standing().get("default") and given.keys() <= _OUR_KEYWORDS
    if not wanted or (share := share_of(ideal.ring())) is Share.NOTHING:
        return False
    is_plain = share is Share.ALL or (
        kind_of(ideal.ring()) is Kind.GROEBNER_BASES and ideal.base_ring().is_field()
    )
    return is_plain or not given.get("deg_bound")


def _needs_proof(algorithm: str) -> bool:
    r"""Return the standing value of ``proof``. Only Sage's own flag can relax a nameless call."""
    proof = standing().get("proof")
    return bool(get_flag(proof if algorithm else proof or None, "polynomial"))


def nameless_options() -> dict[str, Any]:
    return {"proof": True} if standing().get("proof") is False and _needs_proof("") else {}


def _is_cut(ideal: SageIdeal, options: dict[str, Any]) -> bool:
    r"""Return whether a bound on the degree applied. Standard and strong bases ignore one."""
    has_bound = options.get("deg_bound", standing().get("deg_bound"))
    return bool(has_bound) and kind_of(ideal.ring()) is Kind.GROEBNER_BASES


def _for_nameless_call(given: dict[str, Any]) -> dict[str, Any]:
    r"""Sage's methods take the result for the whole basis, so no standing bound may cut it."""
    return {"deg_bound": None} | nameless_options() | given
