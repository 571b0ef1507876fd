r"""Systems as people type them: symbolic, with denominators, or with decimals."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, coercion_model, parent

from sage_ssg.api.decimals import FLOATS, REAL_FLOATS, as_typed
from sage_ssg.api.inputs import element_of, list_of, states_its_ring
from sage_ssg.api.rings import brief
from sage_ssg.binding.singular_rings import moved

_POLYNOMIALS = (MPolynomialRing_base, PolynomialRing_commutative)


class Equations(NamedTuple):
    r"""
    The zeros of ``gens`` in an exact ``ring`` at which none of the ``denominators`` vanishes.

    Their coordinates lie in ``target`` by default. The ``symbols`` are the user's, if any.
    """

    ring: Any
    gens: list[Any]
    denominators: list[Any]
    target: Any
    has_decimals: bool
    symbols: Sequence[Any] = ()


def needs_reading(system: Any) -> bool:
    r"""Return whether ``system``, which is no iterator, is not made of exact polynomials."""
    if states_its_ring(system):
        return isinstance(system.ring().base_ring(), FLOATS)
    items = list_of(system)
    if any(isinstance(f, Expression) for f in items):
        return True
    try:
        common = _common_parent(items)
    except TypeError:
        return False
    is_fraction = isinstance(common, FractionField_generic)
    return is_fraction or (isinstance(common, _POLYNOMIALS) and isinstance(common.base(), FLOATS))


def read(system: Any, unknowns: Sequence[Any]) -> Equations:
    r"""Return the exact form of a system in these ``unknowns``, or else in all its variables."""
    items = list_of(system)
    if any(isinstance(f, Expression) for f in (*items, *unknowns)):
        from sage_ssg.api import symbolic  # Sage's symbolic ring takes long to import

        return Equations(*symbolic.read(items, unknowns))
    ring, denominators = system.ring() if states_its_ring(system) else _common_parent(items), []
    if isinstance(ring, FractionField_generic):
        fractions = [f for f in items if isinstance(parent(f), FractionField_generic)]
        items = [
            f.numerator() if isinstance(parent(f), FractionField_generic) else f for f in items
        ]
        ring, denominators = ring.ring(), [f.denominator() for f in fractions]
    if not isinstance(ring, _POLYNOMIALS):
        raise TypeError(f"the equations must lie in a polynomial ring, not in {brief(ring)}")
    both = [
        element_of(ring, f) if isinstance(parent(f), MPolynomialRing_base) else ring(f)
        for f in items + denominators
    ]
    field, count = ring.base_ring(), len(items)
    names = ring.variable_names()
    exact = PolynomialRing(_exact_field(field), len(names), names)
    both = [exact({_as_tuple(m): _exact(c, exact) for m, c in f.dict().items()}) for f in both]
    if unknowns:
        own = [*map(str, unknowns)]
        check_unknowns(own, {str(x) for f in both for x in f.variables()})
        exact = PolynomialRing(exact.base_ring(), len(own), own)
        both = moved(both, exact, [own.index(x) if x in own else None for x in names])
    target = QQ if field is ZZ else field
    return Equations(exact, both[:count], both[count:], target, isinstance(field, FLOATS))


def check_unknowns(unknowns: list[str], occurring: set[str]) -> None:
    r"""Raise an error unless each name that occurs is an unknown, and none is so twice."""
    if len(set(unknowns)) < len(unknowns) or not all(x.isidentifier() for x in unknowns):
        raise ValueError(f"the unknowns must be different variables, not {', '.join(unknowns)}")
    if others := sorted(occurring - set(unknowns)):
        raise ValueError(
            f"the equations also hold {brief(', '.join(others))}; give each a value, "
            "or list it among the unknowns"
        )
    if not unknowns:
        raise ValueError("the equations have no unknown")


def _common_parent(items: list[Any]) -> Any:
    if len({id(parent(f)) for f in items}) == 1:
        return parent(items[0])
    if not items:
        raise TypeError("there are no equations")
    return coercion_model.common_parent(*items)


def _exact_field(field: Any) -> Any:
    if field is ZZ or isinstance(field, REAL_FLOATS):
        return QQ
    if isinstance(field, FLOATS):
        from sage.rings.number_field.number_field import GaussianField

        return GaussianField()
    return field


def _exact(c: Any, ring: Any) -> Any:
    if isinstance(parent(c), REAL_FLOATS):
        return as_typed(c)
    if isinstance(parent(c), FLOATS):
        return ring.base_ring()([as_typed(c.real()), as_typed(c.imag())])
    return c


def _as_tuple(exponents: Any) -> tuple[int, ...]:
    return (exponents,) if isinstance(exponents, int) or parent(exponents) is ZZ else (*exponents,)
