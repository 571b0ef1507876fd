r"""Who answers a call of an ideal's method: this package, or Sage's ``original`` method."""

from collections.abc import Callable
from functools import cache as remembered
from inspect import signature
from typing import Any

from sage.rings.abc import AlgebraicField_common
from sage.rings.polynomial.multi_polynomial_ring_base import (
    BooleanPolynomialRing_base,
    MPolynomialRing_base,
)
from sage.structure.proof.proof import get_flag

from sage_ssg.api.bases import compute, compute_for
from sage_ssg.api.call import is_ours
from sage_ssg.api.held import has_usual_basis
from sage_ssg.api.options import standing
from sage_ssg.api.rings import is_accepted
from sage_ssg.registration import cache, ideal_methods
from sage_ssg.routes.dispatch import beats_sage

_SAGE_PARAMETERS = ("algorithm", "deg_bound", "mult_bound", "prot")
_OUR_KEYWORDS = {"deg_bound", "prot", "proof", "threads", "seed", "memory_limit"}


def multivariate(original: Any, ideal: Any, /, *args: Any, **keywords: Any) -> Any:
    r"""Answer for an ideal of a multivariate ring or of its quotient, behind Sage's cache."""
    algorithm, given = _read_arguments(_SAGE_PARAMETERS, args, keywords)
    if algorithm in ("", "ssg") and not given and not _needs_proof(algorithm):
        unproved = cache.unproved_basis(ideal)
        if unproved is not None:
            cache.skip_this_result(ideal)
            return unproved
    if is_ours(algorithm):
        return _noted_basis(ideal, algorithm, _with_standing_bound(given), given)
    if algorithm == "" and _takes_over(ideal, given):
        try:
            return _noted_basis(ideal, "ssg", _for_nameless_call(given), given)
        except ZeroDivisionError as error:
            if not hasattr(error, "factor"):  # of a composite modulus, which Singular can handle
                raise
    return original(ideal, *args, **keywords)


def _noted_basis(ideal: Any, algorithm: str, options: dict[str, Any], given: dict[str, Any]) -> Any:
    run = compute_for(ideal, algorithm, options)
    cache.note_result(ideal, run, given, truncated=bool(options["deg_bound"]))
    return run.basis


def boolean(original: Any, ideal: Any, /, *args: Any, **keywords: Any) -> Any:
    r"""Answer for an ideal of a Boolean ring."""
    algorithm, given = _read_arguments(("algorithm",), args, keywords)
    if is_ours(algorithm):
        options = _with_standing_bound(given)
    elif algorithm == "" and not cache.has_boolean_basis(ideal) and _takes_over(ideal, given):
        # Sage's caller may rely on the basis being stored, and only a proved one is.
        algorithm, options = "ssg", _for_nameless_call(given) | {"proof": True}
    else:
        return original(ideal, *args, **keywords)
    run = compute(ideal, algorithm, **options)
    if run.statistics.proved and not options["deg_bound"]:
        cache.store_boolean_basis(ideal, run.basis)
    return run.basis


def univariate(original: Any, ideal: Any, /, *args: Any, **keywords: Any) -> Any:
    r"""Answer for an ideal of a univariate ring, where Sage would ignore the name."""
    algorithm, given = _read_arguments(("algorithm",), args, keywords)
    if is_ours(algorithm):
        return compute(ideal, algorithm, **given).basis
    return original(ideal, *args, **keywords)


def other_method(
    answer: Callable[..., Any], original: Any, ideal: Any, /, *args: Any, **keywords: Any
) -> Any:
    r"""Let ``answer``, one of ``ideal_methods``, take the call if it is named or is the default."""
    if standing().get("default") or any(map(is_ours, (*args, keywords.get("algorithm")))):
        result = _try_answer(answer, ideal, args, keywords)
        if result is not NotImplemented:
            return result
    return original.__get__(ideal, type(ideal))(*args, **keywords)


_signature = remembered(signature)


def _try_answer(
    answer: Callable[..., Any], ideal: Any, args: tuple[Any, ...], keywords: dict[str, Any]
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
        return answer(ideal, options, *args, **own)
    is_nameless = algorithm is None or algorithm in ideal_methods.CHANGES_OF_ORDER
    if options or not (is_nameless and _takes_over(ideal, {}) and _suits(answer, ideal)):
        return NotImplemented
    try:
        return answer(ideal, {"proof": _needs_proof("")}, *args, **own)
    except OverflowError:  # a ring with one more variable may hold smaller exponents
        return NotImplemented


def _suits(answer: Callable[..., Any], ideal: Any) -> bool:
    r"""In other rings Sage's methods restate the ideal themselves, and then ask for its basis."""
    if isinstance(ring := ideal.ring(), BooleanPolynomialRing_base):
        return answer is ideal_methods.variety
    field = ring.base_ring()
    is_plain = (
        isinstance(ring, MPolynomialRing_base) and ring.ngens() > 0 and has_usual_basis(ideal)
    )
    return is_plain and field.is_field() and not isinstance(field, AlgebraicField_common)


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


def _takes_over(ideal: Any, given: dict[str, Any]) -> bool:
    r"""Return whether ``'ssg'`` should answer a call that names no algorithm."""
    wanted = standing().get("default") and given.keys() <= _OUR_KEYWORDS
    return bool(wanted) and is_accepted(ideal.ring()) and beats_sage(ideal.ring())


def _needs_proof(algorithm: str) -> bool:
    r"""Return the standing value of ``proof``. Only Sage's own flag can relax a nameless call."""
    proof = standing().get("proof")
    return bool(get_flag(proof if algorithm else proof or None, "polynomial"))


def _with_standing_bound(given: dict[str, Any]) -> dict[str, Any]:
    return {"deg_bound": standing().get("deg_bound")} | given


def _for_nameless_call(given: dict[str, Any]) -> dict[str, Any]:
    r"""Sage's methods take the result for the whole basis, so no standing bound may cut it."""
    return {"deg_bound": None, "proof": _needs_proof("")} | given
