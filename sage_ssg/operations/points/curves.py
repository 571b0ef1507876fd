r"""The points at which two plane curves over the rationals meet, by subresultants."""

from collections import defaultdict
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_ssg.operations.substitution import Fractions

# Remainders are dense, so the curves must have a term for each few of their common points.
_POINTS_PER_PAIR_OF_TERMS = 4


def meeting(f: Any, g: Any) -> tuple[Fractions, Any] | None:
    r"""
    Return most common points of ``f`` and ``g``, and a polynomial in `y` that selects the others.

    There is no answer for sparse curves, or if the last variable is far from separating the points.

    EXAMPLES::

        sage: from sage_ssg.operations.points.curves import meeting
        sage: R.<x,y> = QQ[]
        sage: found, others = meeting(x^2 + y^2 - 5, x^2 + x*y - 3)
        sage: found.f, found.tops[0], found.denominator, others
        (2*t^4 - 9*t^2 + 4, -t^2 + 2, -t, 1)
    """
    points = f.degree(std_grading=True) * g.degree(std_grading=True)
    if points > _POINTS_PER_PAIR_OF_TERMS * f.number_of_terms() * g.number_of_terms():
        return None
    first, second = sorted(map(_in_x, (f, g)), key=lambda h: -h.degree())
    linear, resultant = _last_remainders(first, second)
    if linear.degree() != 1 or not resultant:
        return None
    values = resultant // resultant.gcd(resultant.derivative())
    at_infinity = first.leading_coefficient().gcd(second.leading_coefficient())
    doubtful = values.gcd(linear[1] * at_infinity)
    if 2 * doubtful.degree() > values.degree():
        return None
    values //= doubtful
    tops = [-linear[0], values.parent().gen() * linear[1]]
    return Fractions(values // values.content(), linear[1], tops), doubtful(f.parent().gen(1))


def _in_x(f: Any) -> Any:
    r"""Return a multiple of ``f`` whose coefficients are polynomials in `t = y` over ZZ."""
    line, rows = PolynomialRing(ZZ, "t"), defaultdict[int, dict[int, Any]](dict)
    for (i, j), c in (f * f.denominator()).dict().items():
        rows[i][j] = c
    return PolynomialRing(line, "x")({i: line(row) for i, row in rows.items()})


def _last_remainders(a: Any, b: Any) -> tuple[Any, Any]:
    r"""
    Return the last subresultant with an `x`, and the next. This is Collins and Brown's sequence.

    Sage's own ``subresultants`` divides by way of fractions, and ``resultant`` gives only the last.
    """
    lead = scale = a.base_ring().one()
    while b.degree() > 0:
        gap = a.degree() - b.degree()
        divisor = lead * scale**gap
        a, b = b, a.parent()([c // divisor for c in a.pseudo_quo_rem(b)[1]])
        lead = a.leading_coefficient()
        scale = lead**gap * scale // scale**gap
    return a, b[0]
