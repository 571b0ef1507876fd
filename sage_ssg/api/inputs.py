r"""Reading the user's ideal, or iterable of polynomials, into a ring and a list."""

from collections.abc import Callable
from typing import Any

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence_generic
from sage.structure.element import Expression, RingElement, coercion_model, parent

from sage_ssg.api.rings import PARAMETERS_ADVICE, brief, check_ring
from sage_ssg.binding.singular_rings import moved
from sage_ssg.guards import InterruptWatch


def read_system(system: Any, check: Callable[[Any], object] = check_ring) -> tuple[Any, list[Any]]:
    r"""
    Return the checked ring of ``system``, and its generators in that ring.

    EXAMPLES::

        sage: from sage_ssg.api.inputs import read_system
        sage: R.<x,y> = ZZ[]
        sage: read_system(f for f in [x*y, 1/2])
        (Multivariate Polynomial Ring in x, y over Rational Field, [x*y, 1/2])
    """
    if type(system) is MPolynomialIdeal:
        ring, gens = system.ring(), Ideal_generic.gens(system)
    else:
        gens = list_of(system)
        ring = system.ring() if states_its_ring(system) else _common_ring(gens)
    check(ring)
    # Even an ideal or a sequence may hold elements of other rings: Sage does not always coerce.
    return ring, [f if parent(f) is ring else element_of(ring, f) for f in gens]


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
    if parent(f) is ring:
        return f
    _refuse_symbolic(f)
    if not ring.has_coerce_map_from(parent(f)):
        raise TypeError(
            f"the polynomial must lie in {brief(ring)}, but {brief(f)} lies in {brief(parent(f))}"
        )
    with InterruptWatch():
        return _coerced(ring, f)


def _coerced(ring: Any, f: Any) -> Any:
    source = parent(f)
    if isinstance(source, MPolynomialRing_base) and isinstance(ring, MPolynomialRing_polydict):
        # Sage's map between two such rings goes by position if they have equally many variables.
        names = ring.variable_names()
        if set(source.variable_names()) == set(names):
            return moved([f], ring, [names.index(name) for name in source.variable_names()])[0]
    return ring.coerce(f)


def _refuse_symbolic(f: Any) -> None:
    if isinstance(f, Expression):
        raise TypeError(
            f"the generators must lie in a polynomial ring, but {brief(f)} is symbolic; "
            f"{PARAMETERS_ADVICE}"
        )


def _is_iterable(thing: Any) -> bool:
    return hasattr(thing, "__iter__") or hasattr(thing, "__getitem__")  # vectors have only this


def _common_ring(gens: list[Any]) -> Any:
    parents = list({id(p): p for p in map(parent, gens)}.values())
    if not parents:
        raise ValueError("there are no generators, so the ring is unknown; pass R.ideal(0)")
    for f in gens:
        _refuse_symbolic(f)
    if len(parents) == 1:
        return parents[0]
    try:
        ring = coercion_model.common_parent(*gens)
    except TypeError:
        listed = "; ".join(map(brief, parents[:3])) + "; ..." * (len(parents) > 3)
        raise TypeError(f"the generators have no common ring: they lie in {listed}") from None
    orders = [
        p.term_order()
        for p in parents
        if isinstance(p, MPolynomialRing_base) and p.ngens() == ring.ngens()
    ]
    if any(order != orders[0] for order in orders):  # Sage would pick one of them in silence
        raise TypeError("the generators have no common ring: their term orders differ")
    return ring
