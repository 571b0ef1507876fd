r"""Reading the user's ideal, or iterable of polynomials, into a ring and a list."""

from typing import Any

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence_generic
from sage.structure.element import RingElement, coercion_model, parent

from sage_ssg.api.rings import check_ring


def read_system(system: Any) -> tuple[Any, list[Any]]:
    r"""
    Return the checked ring of ``system``, and its generators in that ring.

    EXAMPLES::

        sage: from sage_ssg.api.inputs import read_system
        sage: R.<x,y> = ZZ[]
        sage: read_system(f for f in [x*y, 1/2])
        (Multivariate Polynomial Ring in x, y over Rational Field, [x*y, 1/2])
    """
    gens = list_of(system)
    if states_its_ring(system):
        ring = system.ring()
        check_ring(ring)
        return ring, gens
    ring = _common_ring(gens)
    check_ring(ring)
    return ring, [ring(f) for f in gens]


def states_its_ring(system: Any) -> bool:
    r"""Return whether ``system`` is an ideal or a polynomial sequence."""
    return isinstance(system, Ideal_generic | PolynomialSequence_generic)


def list_of(system: Any) -> list[Any]:
    r"""Return the generators of an ideal, the items of an iterable, or a lone element."""
    if isinstance(system, Ideal_generic):
        return list(Ideal_generic.gens(system))  # without the sequence that subclasses build
    if isinstance(system, RingElement | int):  # iterating a polynomial would give its terms
        return [system]
    if isinstance(system, str) or not _is_iterable(system):
        kind = type(system).__name__
        raise TypeError(f"expected an ideal or an iterable of polynomials, not {kind}")
    return list(system)


def element_of(ring: Any, f: Any) -> Any:
    r"""Return ``f`` as an element of ``ring``, if Sage has a canonical map for it."""
    if not ring.has_coerce_map_from(parent(f)):
        raise TypeError(f"the polynomial must lie in {ring}, not in {parent(f)}")
    return ring(f)


def _is_iterable(thing: Any) -> bool:
    return hasattr(thing, "__iter__") or hasattr(thing, "__getitem__")  # vectors have only this


def _common_ring(gens: list[Any]) -> Any:
    parents = list({id(p): p for p in map(parent, gens)}.values())
    if not parents:
        raise ValueError("there are no generators, so the ring is unknown; pass R.ideal(0)")
    if len(parents) == 1:
        return parents[0]
    try:
        ring = coercion_model.common_parent(*gens)
    except TypeError:
        listed = "; ".join(map(str, parents))
        raise TypeError(f"the generators have no common ring: they lie in {listed}") from None
    orders = [
        p.term_order()
        for p in parents
        if isinstance(p, MPolynomialRing_base) and p.ngens() == ring.ngens()
    ]
    if any(order != orders[0] for order in orders):  # Sage would pick one of them in silence
        raise TypeError("the generators have no common ring: their term orders differ")
    return ring
