r"""The presentation of each kind of ring that the engines do not take as it is."""

from typing import Any

from sage.rings.abc import AlgebraicField_common
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import (
    BooleanPolynomialRing_base,
    MPolynomialRing_base,
)
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding.coefficients import extension_of
from sage_ssg.routes.rings import algebraic, boolean
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.sage_types import Polynomial, Ring

_plain = MonoDict()  # the rings that need no restating


def present(ring: Ring, polynomials: list[Polynomial]) -> Presentation:
    r"""
    Restate ``polynomials`` of a checked ``ring`` for the engines.

    EXAMPLES::

        sage: from sage_ssg.routes.rings.restate import present
        sage: B.<a,b> = BooleanPolynomialRing()
        sage: present(B, [a*b + 1]).gens
        [a^2 + a, b^2 + b, a*b + 1]
    """
    if ring in _plain:
        return Presentation(ring, polynomials, [])
    presentation = _restated(ring, polynomials)
    if presentation.ring is ring:
        _plain[ring] = True
    return presentation


def _restated(ring: Ring, polynomials: list[Polynomial]) -> Presentation:
    if isinstance(ring, BooleanPolynomialRing_base):
        return boolean.present(ring, polynomials)
    if isinstance(ring, QuotientRing_nc):
        presentation = _of_quotient(ring, polynomials)
    elif not isinstance(ring, MPolynomialRing_base):
        presentation = _of_univariate(ring, polynomials)
    elif ring.ngens() == 0:
        presentation = _of_constants(ring, polynomials)
    else:
        presentation = Presentation(ring, polynomials)
    if isinstance(ring.base_ring(), AlgebraicField_common):
        presentation = algebraic.over_number_field(presentation)
    field = presentation.ring.base_ring()
    if isinstance(field, NumberField) and field is not QQ and not extension_of(field):
        return algebraic.over_integral_generator(presentation)
    return presentation


def _of_quotient(ring: Ring, elements: list[Polynomial]) -> Presentation:
    # The ring's own arithmetic rests on this basis, so Sage has it cached.
    relations = [r for r in ring.defining_ideal().groebner_basis() if r]
    lifts = [f.lift() for f in elements]
    return Presentation(ring.cover_ring(), lifts, relations, (ring,), ("in the cover ring",))


def _of_univariate(ring: Ring, polynomials: list[Polynomial]) -> Presentation:
    twin = PolynomialRing(ring.base_ring(), 1, ring.variable_names())

    def back(f: Polynomial) -> Polynomial:
        return ring({exponents[0]: c for exponents, c in f.dict().items()})

    images = [twin({(e,): c for e, c in f.dict().items()}) for f in polynomials]
    return Presentation(twin, images, maps=(back,))


def _of_constants(ring: Ring, constants: list[Any]) -> Presentation:
    line = PolynomialRing(ring.base_ring(), 1, "t")

    def back(f: Polynomial) -> Polynomial:
        return ring(f.constant_coefficient())

    return Presentation(line, [line(f.constant_coefficient()) for f in constants], maps=(back,))
