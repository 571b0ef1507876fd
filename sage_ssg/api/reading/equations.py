r"""Systems as people type them: symbolic, with denominators, or with decimals."""

from collections.abc import Sequence
from typing import Any

from sage.rings.abc import AlgebraicField_common
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import (
    BooleanPolynomialRing_base,
    MPolynomialRing_base,
)
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import (
    BooleanPolynomialRing_constructor,
    PolynomialRing,
)
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from sage_ssg.api.reading.decimals import FLOATS, REAL_FLOATS, Decimals
from sage_ssg.api.reading.elements import (
    common_ring,
    element_of,
    is_symbolic,
    list_of,
    refuse_truth_value,
    states_its_ring,
)
from sage_ssg.api.reading.system import System, read_ideal
from sage_ssg.api.reading.unknowns import Equations, check_unknowns
from sage_ssg.api.rings import brief, check_ring, check_thread
from sage_ssg.binding.singular_rings import moved
from sage_ssg.guards import all_checked, checked, require_main_thread
from sage_ssg.operations.points.wishes import NONZERO, Condition
from sage_ssg.sage_types import Field, Polynomial, Ring, Scalar, Unchecked

_POLYNOMIALS = (MPolynomialRing_base, PolynomialRing_commutative)


def read_equations(given: Unchecked, unknowns: Sequence[Unchecked] = ()) -> Equations:
    r"""Return the exact form of a system in these ``unknowns``, or else in all its variables."""
    items = list_of(given)
    for x in unknowns:
        refuse_truth_value(x)
    if any(map(is_symbolic, unknowns if states_its_ring(given) else (*items, *unknowns))):
        return _as_symbols(items, unknowns)
    ring = given.ring() if states_its_ring(given) else common_ring(items)
    if unknowns and _has_parameters(ring, items, unknowns):
        return _as_symbols(items, unknowns)
    is_typed = has_floats(ring) or (isinstance(ring, _POLYNOMIALS) and ring.base_ring() is ZZ)
    if unknowns and isinstance(ring, BooleanPolynomialRing_base):
        return _in_a_boolean_ring(ring, items, unknowns)
    if unknowns or is_typed or isinstance(ring, FractionField_generic):
        return _in_a_new_ring(ring, items, unknowns)
    system = read_ideal(given if states_its_ring(given) else items)
    return Equations(system, ring.base_ring())


def has_floats(ring: Ring) -> bool:
    r"""Return whether these are polynomials whose coefficients are floats."""
    return isinstance(ring, _POLYNOMIALS) and isinstance(ring.base_ring(), FLOATS)


def _as_symbols(items: list[Unchecked], unknowns: Sequence[Unchecked]) -> Equations:
    from sage_ssg.api.reading import symbolic  # which takes long to import

    return symbolic.read(items, unknowns)


def _has_parameters(ring: Ring, items: list[Unchecked], unknowns: Sequence[Unchecked]) -> bool:
    r"""Return whether other variables occur, in polynomials whose coefficients are numbers."""
    cover = ring.ring() if isinstance(ring, FractionField_generic) else ring
    if not isinstance(cover, _POLYNOMIALS):
        return False
    field = cover.base_ring()
    if not (field is ZZ or isinstance(field, (*FLOATS, NumberField, AlgebraicField_common))):
        return False
    _, gens, denominators = _without_fractions(ring, items)
    occurring = {str(x) for f in gens + denominators for x in element_of(cover, f).variables()}
    return not occurring <= {*map(str, unknowns)}


def _in_a_boolean_ring(
    ring: Ring, items: list[Unchecked], unknowns: Sequence[Unchecked]
) -> Equations:
    gens, names = [element_of(ring, f) for f in items], [*map(str, unknowns)]
    check_unknowns(names, {str(x) for f in gens for x in f.variables()})
    smaller = BooleanPolynomialRing_constructor(names=names)
    return Equations(System(smaller, [*map(smaller, gens)]), ring.base_ring())


def _in_a_new_ring(ring: Ring, items: list[Unchecked], unknowns: Sequence[Unchecked]) -> Equations:
    ring, gens, denominators = _without_fractions(ring, items)
    field, names = ring.base_ring(), ring.variable_names()
    check_thread(ring)
    decimals = Decimals() if isinstance(field, FLOATS) else None
    exact = PolynomialRing(_exact_field(field), len(names), names)

    def exactly(f: Polynomial) -> Any:
        if decimals and exact.has_coerce_map_from(parent(f)):  # the floats would round it
            return element_of(exact, f)
        terms = checked(element_of(ring, f)).dict().items()
        return exact({_as_tuple(m): _exact(c, exact, decimals) for m, c in terms})

    both = all_checked(exact, [*map(exactly, gens + denominators)])
    if unknowns:
        own = [str(x.lift() if isinstance(parent(x), QuotientRing_nc) else x) for x in unknowns]
        check_unknowns(own, {str(x) for f in both for x in f.variables()})
        exact = PolynomialRing(exact.base_ring(), len(own), own)
        both = moved(both, exact, [own.index(x) if x in own else None for x in names])
    check_ring(exact)
    gens, denominators = both[: len(gens)], both[len(gens) :]
    # The solutions over ZZ may be meant to be integers or fractions, so a plain ideal must say.
    target = field if field is not ZZ else QQ if unknowns or denominators else None
    conditions = [Condition(g, NONZERO) for g in denominators]
    return Equations(System(exact, gens), target, conditions, decimals)


def _without_fractions(ring: Ring, items: list[Unchecked]) -> tuple[Any, list[Any], list[Any]]:
    r"""Return a polynomial ring, the equations and their denominators."""
    denominators = []
    if isinstance(ring, FractionField_generic):
        are_fractions = [isinstance(parent(f), FractionField_generic) for f in items]
        pairs = [*zip(items, are_fractions, strict=True)]
        ring, items = ring.ring(), [f.numerator() if is_one else f for f, is_one in pairs]
        denominators = [f.denominator() for f, is_one in pairs if is_one]
    elif isinstance(ring, QuotientRing_nc) and isinstance(ring.cover_ring(), _POLYNOMIALS):
        items = [element_of(ring, f).lift() for f in items] + list_of(ring.defining_ideal())
        ring = ring.cover_ring()
    if not isinstance(ring, _POLYNOMIALS):
        raise TypeError(f"the equations must lie in a polynomial ring, not in {brief(ring)}")
    return ring, items, denominators


def _as_tuple(exponents: Any) -> Any:
    return exponents if isinstance(exponents, ETuple) else (exponents,)


def _exact_field(field: Field) -> Field:
    if field is ZZ or isinstance(field, REAL_FLOATS):
        return QQ
    if not isinstance(field, FLOATS):
        return field
    require_main_thread("reading complex floats")
    from sage.rings.number_field.number_field import GaussianField

    return GaussianField()


def _exact(c: Scalar, ring: Ring, decimals: Decimals | None) -> Any:
    if decimals is None:
        return c
    return decimals.real(c) if ring.base_ring() is QQ else ring.base_ring()(decimals.parts(c))
