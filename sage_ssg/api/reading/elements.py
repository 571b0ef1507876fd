r"""Lists of polynomials, their common ring, and one polynomial as an element of a ring."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from sage.categories.rings import Rings
from sage.categories.sets_cat import Sets
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_ring_base import (
    BooleanPolynomialRing_base,
    MPolynomialRing_base,
)
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence_generic
from sage.rings.quotient_ring import QuotientRing_nc
from sage.structure.element import Expression, RingElement, coercion_model, parent
from sage.structure.parent import Parent

from sage_ssg.api.rings import PARAMETERS_ADVICE, brief
from sage_ssg.binding.singular_rings import moved
from sage_ssg.sage_types import Polynomial, Ring, Unchecked


def states_its_ring(given: Unchecked) -> bool:
    r"""Return whether ``given`` is an ideal or a polynomial sequence."""
    return isinstance(given, Ideal_generic | PolynomialSequence_generic)


def list_of(given: Unchecked) -> list[Any]:
    r"""Return a new list: the generators of an ideal, the items of an iterable, or one element."""
    if isinstance(given, Ideal_generic):
        return list(Ideal_generic.gens(given))  # without the sequence that subclasses build
    if isinstance(given, list | tuple | FreeModuleElement):
        return list(given)
    if _is_sympys(given):
        return list(given) if given.is_Matrix else [given]
    if isinstance(given, RingElement | int) or _is_truth_value(given):
        return [given]  # iterating a polynomial would give its terms
    # What can merely be indexed, as a resolution can, may have no end. Nor may a ring.
    is_set = isinstance(given, Parent) and (given in Rings() or given not in Sets().Finite())
    if is_set or isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        kind = brief(given) if is_set else type(given).__name__.removesuffix("_with_category")
        raise TypeError(f"expected an ideal or an iterable of polynomials, not {kind}")
    return list(given)


def element_of(ring: Ring, f: Polynomial) -> Polynomial:
    r"""Return ``f`` as an element of ``ring``, if Sage has a canonical map for it."""
    if (source := parent(f)) is ring:
        return f
    _refuse_what_is_no_polynomial(f)
    if not ring.has_coerce_map_from(source):
        raise TypeError(
            f"the polynomial must lie in {brief(ring)}, but {brief(f)} lies in {brief(source)}"
        )
    cover = ring.cover_ring() if isinstance(ring, QuotientRing_nc) else ring
    if _is_plain(source) and _is_plain(cover):
        # Sage's own map lets exponents wrap, and in some rings goes by position and not by name.
        places = {name: i for i, name in enumerate(cover.variable_names())}
        if places.keys() >= set(names := source.variable_names()):
            f = moved([f], cover, [places[name] for name in names])[0]
    return ring.coerce(f)


def common_ring(items: list[Unchecked]) -> Ring:
    r"""Return the parent into which all ``items`` go, unless that would lose a term order."""
    samples = list({id(parent(f)): f for f in items}.values())
    if not samples:
        raise ValueError("there are no generators, so the ring is unknown; pass R.ideal(0)")
    for f in samples:
        _refuse_what_is_no_polynomial(f)
    if len(parents := [*map(parent, samples)]) == 1:
        return parents[0]
    try:
        ring = coercion_model.common_parent(*samples)
    except TypeError:
        listed = "; ".join(map(brief, parents[:3])) + "; ..." * (len(parents) > 3)
        raise TypeError(f"the generators have no common ring: they lie in {listed}") from None
    count = ring.ngens() if isinstance(ring, MPolynomialRing_base) else 0
    orders = [
        p.term_order()
        for p in parents
        if isinstance(p, MPolynomialRing_base) and p.ngens() == count
    ]
    if any(order != orders[0] for order in orders):  # Sage would pick one of them in silence
        raise TypeError("the generators have no common ring: their term orders differ")
    return ring


def refuse_truth_value(f: Polynomial) -> None:
    r"""Refuse the ``bool`` that comparing polynomials gives, which any ring reads as 0 or 1."""
    if _is_truth_value(f):
        raise TypeError(
            f"got the bool {f} in place of a polynomial, because Sage has already decided a "
            "comparison; write f - g for the equation f == g. An inequality between polynomials "
            "is written SR(f) > 0"
        )


def _is_truth_value(f: Polynomial) -> bool:
    return type(f).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse")  # NumPy, SymPy


def is_symbolic(f: Unchecked) -> bool:
    r"""Return whether ``f`` is an expression or a relation, of Sage or of SymPy."""
    return isinstance(f, Expression) or _is_sympys(f)


def _is_sympys(f: Unchecked) -> bool:
    r"""SymPy takes long to import, and whoever has one of its objects has done that."""
    sympy: Any = sys.modules.get("sympy")
    return (
        bool(sympy)
        and isinstance(f, sympy.Basic | sympy.MatrixBase)
        and not isinstance(f, Iterable)
    )


def _refuse_what_is_no_polynomial(f: Polynomial) -> None:
    refuse_truth_value(f)
    if isinstance(f, Expression):
        raise TypeError(
            f"the generators must lie in a polynomial ring, but {brief(f)} is symbolic; "
            f"{PARAMETERS_ADVICE}"
        )


def _is_plain(ring: Ring) -> bool:
    is_boolean = isinstance(ring, BooleanPolynomialRing_base)
    return isinstance(ring, MPolynomialRing_base) and not is_boolean and ring.ngens() > 0
