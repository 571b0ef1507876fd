r"""Which rings are accepted, and why another is not."""

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.quotient_ring import QuotientRing_nc
from sage.structure.coerce_dict import MonoDict

from sage_ssg.orders import weight_rows

_accepted = MonoDict()  # keyed by identity, and weakly


def check_ring(ring: Any) -> None:
    r"""
    Raise an error that names the cause if bases cannot be computed in ``ring``.

    EXAMPLES::

        sage: from sage_ssg.api.rings import check_ring
        sage: check_ring(QQ['x,y'])
        sage: check_ring(RR['x,y'])
        Traceback (most recent call last):
        ...
        ValueError: the coefficients must be exact, and Real Field with 53 bits of precision is not
    """
    if ring in _accepted:
        return
    if isinstance(ring, QuotientRing_nc) and _has_variables(ring.cover_ring()):
        check_ring(ring.cover_ring())
    elif isinstance(ring, MPolynomialRing_base):
        _check_coefficients(ring.base_ring())
        _check_order(ring.term_order(), ring.variable_names())
    elif isinstance(ring, PolynomialRing_commutative):
        _check_coefficients(ring.base_ring())
    else:
        raise TypeError(f"the generators must lie in a polynomial ring, not in {ring}")
    _accepted[ring] = True


def is_accepted(ring: Any) -> bool:
    r"""Return whether bases can be computed in ``ring``."""
    try:
        check_ring(ring)
    except (TypeError, ValueError):
        return False
    return True


def _has_variables(ring: Any) -> bool:
    return isinstance(ring, MPolynomialRing_base) and ring.ngens() > 0


def _check_coefficients(base: Any) -> None:
    try:
        is_field = base.is_field()
    except NotImplementedError:
        raise ValueError(f"Sage cannot tell whether {base} is a field") from None
    if not is_field:
        raise ValueError(f"the coefficients must form a field, and {base} is not one")
    if not base.is_exact():
        raise ValueError(f"the coefficients must be exact, and {base} is not")


def _check_order(order: Any, names: tuple[str, ...]) -> None:
    if not names:
        return
    for block in order.blocks():
        if block.name() == "matrix" and matrix(ZZ, block.matrix()).rank() < len(block):
            raise ValueError("the matrix of the term order is singular, so monomials can tie")
    try:
        rows = weight_rows(order, len(names))
    except KeyError as unknown:
        raise ValueError(f"the term order {unknown} is not supported") from None
    first_weights: dict[int, int] = {}
    for row in reversed(rows):
        first_weights.update(row)
    for position, name in enumerate(names):
        if first_weights[position] < 0:
            raise ValueError(f"the term order must be global, but it is local: {name} < 1")
