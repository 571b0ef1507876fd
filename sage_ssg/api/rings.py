r"""Which rings are accepted, and why another is not."""

import re
from enum import Enum, auto

from sage.matrix.constructor import matrix
from sage.rings.abc import IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict
from sage.structure.element import Expression
from sage.structure.parent import Parent

from sage_ssg.binding.kernel_orders import is_global, order_of
from sage_ssg.guards import in_main_thread, require_main_thread
from sage_ssg.orders import order_name
from sage_ssg.sage_types import Field, Ring, SageOrder, Unchecked

PARAMETERS_ADVICE = (
    "make the parameters coefficients in a fraction field, as in QQ['a,b'].fraction_field()['x,y']"
)
_accepted = MonoDict()  # keyed by identity, and weakly


class Kind(Enum):
    r"""What an accepted ring has. Only a global order over a field, or as if over one, has all."""

    GROEBNER_BASES = auto()
    STANDARD_BASES = auto()
    STRONG_BASES = auto()


def kind_of(ring: Ring) -> Kind:
    r"""
    Return which bases ``ring`` has, or raise an error that names the cause if it has none.

    EXAMPLES::

        sage: from sage_ssg.api.rings import kind_of
        sage: kind_of(ZZ['x,y']).name
        'STRONG_BASES'
        sage: kind_of(RR['x,y'])
        Traceback (most recent call last):
        ...
        ValueError: the coefficients must be exact, and Real Field with 53 bits of precision is not;
        use QQ, a number field or a finite field
    """
    if ring in _accepted:
        return _accepted[ring]
    if isinstance(ring, QuotientRing_nc) and _has_variables(ring.cover_ring()):
        check_ring(ring.cover_ring())
    elif not isinstance(ring, MPolynomialRing_base | PolynomialRing_commutative):
        raise TypeError(f"the generators must lie in a polynomial ring, not in {brief(ring)}")
    elif ring.base_ring() is not ZZ:
        _check_coefficients(ring.base_ring())
    kind = Kind.STRONG_BASES if ring.base_ring() is ZZ else Kind.GROEBNER_BASES
    if _has_variables(ring):
        _check_matrices(ring.term_order())
        _check_order_names(ring)
        _check_fractions(ring)
        if not is_global(order_of(ring)):
            if not ring.base_ring().is_field():
                raise ValueError(
                    f"the term order must be global over {brief(ring.base_ring())}, "
                    "but it is local; Sage's I.groebner_basis('libsingular:std') takes this ring"
                )
            kind = Kind.STANDARD_BASES
    _accepted[ring] = kind
    return kind


def check_ring(ring: Ring) -> None:
    r"""Raise an error that names the cause, unless ``ring`` serves every function."""
    if (kind := kind_of(ring)) is Kind.STANDARD_BASES:
        raise ValueError(
            "the term order must be global for this call, but it is local; "
            "use I.change_ring(R.change_ring(order='degrevlex')), or for the local ring "
            "groebner_basis and the ideal's own methods"
        )
    if kind is Kind.STRONG_BASES:
        raise ValueError(
            f"the coefficients must form a field for this call, and {ZZ} is not one; "
            "use I.change_ring(R.change_ring(QQ)), or for the integers "
            "groebner_basis and the ideal's own methods"
        )


def check_field(ring: Ring) -> None:
    r"""
    Refuse a checked ``ring`` over ``Zmod(N)``, for a question that has an answer only over a field.

    EXAMPLES::

        sage: from sage_ssg.api.rings import check_field
        sage: check_field(Zmod(15)['x,y'])
        Traceback (most recent call last):
        ...
        ValueError: the coefficients must form a field, and Ring of integers modulo 15 is not one;
        work modulo each prime factor
    """
    if not ring.base_ring().is_field():
        raise ValueError(
            f"the coefficients must form a field, and {brief(ring.base_ring())} is not one; "
            "work modulo each prime factor"
        )


def check_thread(ring: Ring) -> None:
    r"""Refuse a thread other than the main one, if Sage could end the process over ``ring``."""
    if not in_main_thread() and isinstance(ring, Parent) and ring.base_ring() is not None:
        field = ring.base_ring()
        if field.is_exact() and calls_pari(field):
            require_main_thread(f"computing over {brief(field)}")


def calls_pari(field: Field) -> bool:
    r"""Return whether Sage's arithmetic in ``field`` may reach PARI, and needs the main thread."""
    if isinstance(field, FractionField_generic):
        return calls_pari(field.ring().base_ring())
    if isinstance(field, FiniteField) and not isinstance(field, IntegerModRing):
        return "pari" in type(field).__name__
    if isinstance(field, IntegerModRing):  # to prove a long modulus prime
        return not isinstance(field, FiniteField) and field.order() >= 2**64
    return field is not QQ and field is not ZZ


def is_accepted(ring: Ring) -> bool:
    r"""Return whether some kind of basis can be computed in ``ring``."""
    try:
        kind_of(ring)
    except (TypeError, ValueError):
        return False
    return True


def brief(thing: Unchecked) -> str:
    r"""
    Return the text of ``thing``, cut so that three such texts fit a message of a few lines.

    EXAMPLES::

        sage: from sage_ssg.api.rings import brief
        sage: brief(Zmod(2^2048 + 2)) == 'Ring of integers modulo 32317006...96230658'
        True
    """
    text = re.sub(r"(\d{8})\d{9,}(\d{8})", r"\1...\2", str(thing))
    return text if len(text) <= 100 else f"{text[:55]} ... {text[-40:]}"


def is_symbolic_ring(ring: Ring) -> bool:
    r"""Return whether this is ``SR``. Not every Sage names its class without importing it."""
    return isinstance(ring.zero(), Expression)


def _has_variables(ring: Ring) -> bool:
    return isinstance(ring, MPolynomialRing_base) and ring.ngens() > 0


def _check_coefficients(base: Field) -> None:
    if is_symbolic_ring(base):
        raise ValueError(f"the coefficients must be exact, and {base} is not; {PARAMETERS_ADVICE}")
    if not base.is_exact():
        raise ValueError(
            f"the coefficients must be exact, and {brief(base)} is not; "
            "use QQ, a number field or a finite field"
        )
    if isinstance(base, IntegerModRing) and base.order() > 1:
        return  # a pivot that is no unit raises an error of its own
    try:
        is_field = base.is_field()
    except NotImplementedError:
        raise ValueError(
            f"Sage cannot tell whether {brief(base)} is a field; "
            "add its variables and relations to the ideal instead"
        ) from None
    if not is_field:
        raise ValueError(
            f"the coefficients must form a field, and {brief(base)} is not one; {_way_out(base)}"
        )


def _check_fractions(ring: Ring) -> None:
    r"""Refuse a ring in which Singular ends the process when it cancels a fraction."""
    base = ring.base_ring()
    if (
        isinstance(ring, MPolynomialRing_libsingular)  # so the field knows its characteristic
        and isinstance(base, FractionField_generic)
        and base.characteristic() > 2**29
    ):
        raise ValueError(
            "Singular cannot cancel fractions in a characteristic above 2^29; "
            "make the ring with PolynomialRing(..., implementation='generic')"
        )


def _way_out(base: Field) -> str:
    r"""Return what to do about exact coefficients that form no field."""
    if isinstance(base, MPolynomialRing_base | PolynomialRing_commutative):
        return "use its fraction_field(), or add its variables to the polynomial ring"
    if isinstance(base, IntegerModRing):
        return "in it, 1 equals 0"
    return "use its fraction_field(), or add its generators and relations to the ideal"


def _check_matrices(order: SageOrder) -> None:
    for block in order.blocks():
        if block.name() == "matrix" and matrix(ZZ, block.matrix()).rank() < len(block):
            raise ValueError(
                "the matrix of the term order is singular, so monomials can tie; "
                "give it independent rows"
            )


def _check_order_names(ring: Ring) -> None:
    r"""Refuse Singular's name of an order where Sage cannot even print a polynomial under it."""
    if isinstance(ring, MPolynomialRing_polydict):
        for block in ring.term_order().blocks():
            if block.name() != order_name(block):
                raise ValueError(
                    f"Sage does not know the term order {block.name()!r} in this ring; "
                    f"call it {order_name(block)!r}"
                )
