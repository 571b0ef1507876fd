r"""Monomials as Sage's exponent tuples, and a ring's term order as an integer key."""

from collections.abc import Iterable
from typing import Any

from sage.rings.polynomial.polydict import ETuple

from sage_ssg.guards import checked
from sage_ssg.orders import degree_weights, weight_rows
from sage_ssg.sage_types import Polynomial, Ring

Monomial = Any
"""An ``ETuple``: ``eadd`` multiplies, ``esub`` divides and ``emax`` is the lcm."""


# An ETuple holds exponents below 2^31, and no comparison combines more than eight monomials.
_EXPONENT_ROOM = 2**36


class Monomials:
    r"""
    The monomials of ``ring``, with its order and its grading.

    A monomial's ``key`` acts as a logarithm: keys compare as monomials do, and the key of a
    product is the sum of the keys. So products and quotients compare without being formed.
    ``span`` exceeds every difference of keys. The order ``is_graded`` if it compares degrees first.

    EXAMPLES::

        sage: from sage_ssg.textbook.monomials import Monomials, lead
        sage: R.<x,y> = PolynomialRing(QQ, order='lex')
        sage: key = Monomials(R).key
        sage: key(lead(x)) > key(lead(y^9)) == 9 * key(lead(y))
        True
    """

    def __init__(self, ring: Ring) -> None:
        ngens = ring.ngens()
        self.one = ETuple({}, ngens)
        self.span = 1
        self._degrees = degree_weights(ring)
        self._keys = [0] * ngens
        rows = weight_rows(ring.term_order(), ngens) if ngens else []
        self.is_graded = not rows or rows[0] == dict(enumerate(self._degrees))
        for row in reversed(rows):
            for variable, weight in row.items():
                self._keys[variable] += weight * self.span
            self.span *= _EXPONENT_ROOM * max(1, sum(map(abs, row.values())))

    def key(self, monomial: Monomial) -> int:
        r"""Return the integer that stands for ``monomial`` in comparisons."""
        return sum([self._keys[i] * e for i, e in monomial.sparse_iter()])

    def degree(self, monomial: Monomial) -> int:
        r"""Return the degree of ``monomial`` by the ring's weights."""
        return sum([self._degrees[i] * e for i, e in monomial.sparse_iter()])

    def are_homogeneous(self, polys: Iterable[Polynomial]) -> bool:
        r"""Return whether each of ``polys`` has all its terms in one degree."""
        return all(len({self.degree(m) for m in p.exponents()}) <= 1 for p in polys)


def lead(p: Polynomial) -> Monomial:
    r"""Return the leading monomial of the nonzero polynomial ``p``."""
    return checked(p).lm().exponents()[0]


def as_polynomial(ring: Ring, monomial: Monomial) -> Polynomial:
    r"""Return ``monomial`` in ``ring``, or raise ``OverflowError`` if the ring cannot hold it."""
    return ring({monomial: ring.base_ring().one()})


def product(p: Polynomial, q: Polynomial) -> Polynomial:
    r"""Return ``p * q``, and raise ``OverflowError`` only if the ring cannot hold it."""
    try:
        return checked(p * q)
    except OverflowError:
        # Sage adds the largest exponents of the factors even if they are on different variables.
        ring, terms = p.parent(), q.monomial_coefficients().items()
        return ring.sum(
            ring({m.eadd(n): c * d for n, d in terms}) for m, c in p.monomial_coefficients().items()
        )


def shift(p: Polynomial, monomial: Monomial) -> Polynomial:
    r"""Return ``monomial * p``."""
    return product(as_polynomial(p.parent(), monomial), p)
