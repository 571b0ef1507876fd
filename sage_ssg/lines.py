r"""Polynomials in one variable, by those of Sage's ways that survive an interrupt."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.polynomial_zmod_flint import Polynomial_zmod_flint
from sage.rings.rational_field import QQ

from sage_ssg.sage_types import Field, Ring, Univariate

Powers = tuple[tuple[int, int], ...]
"""The pairs of a variable and its positive exponent, by ascending variable."""

# Sage's numerators and Hilbert series lie here too, and it keeps a ring only while it is in use.
INTEGER_LINE = PolynomialRing(ZZ, "t")


def line_over(ring: Ring) -> Ring:
    r"""Return the polynomials in `t` with the coefficients of ``ring``."""
    return _line(ring.base_ring())


@lru_cache(maxsize=4)  # Sage keeps a ring only while it is in use
def _line(field: Field) -> Ring:
    return PolynomialRing(field, "t")


def gcd(f: Univariate, g: Univariate) -> Univariate:
    r"""Return the univariate gcd. Modulo a prime of one word, an interrupt crashes Sage's own."""
    return f.xgcd(g)[0] if isinstance(f, Polynomial_zmod_flint) and f and g else f.gcd(g)


def factors_of(f: Univariate) -> list[tuple[Univariate, int]]:
    r"""Factor a univariate polynomial. An interrupt can crash Sage's way through PARI over QQ."""
    if f.base_ring() is not QQ and f.base_ring() is not ZZ:
        return list(f.factor())
    whole = f.numerator() if f.base_ring() is QQ else f
    return [(f.parent()(g), e) for g, e in whole._factor_ntl() if g.degree() > 0]


def is_squarefree(f: Univariate) -> bool:
    r"""Return whether a univariate polynomial over a perfect field has no multiple root."""
    return bool(gcd(f, f.derivative()).degree() == 0)


def squarefree_part(f: Univariate) -> Univariate:
    r"""
    Return the monic product of the irreducible factors of ``f``, over a perfect field.

    Sage's ``squarefree_decomposition`` needs memory for every multiplicity up to the greatest.

    EXAMPLES::

        sage: from sage_ssg.lines import squarefree_part
        sage: t = polygen(GF(3))
        sage: squarefree_part(t^9 * (t + 1)^4) == t * (t + 1)
        True
    """
    common, field = gcd(f, f.derivative()), f.base_ring()
    part, p = (f // common).monic(), field.characteristic()
    if not 0 < p <= common.degree():
        return part
    # What the derivative misses are the factors whose multiplicities the characteristic divides.
    power = common // gcd(common, pow(part, common.degree(), common))
    root = f.parent()([c ** (field.order() // p) for c in power.list()[::p]])
    return part * squarefree_part(root) if root.degree() else part


def evaluate(
    terms: dict[Any, Any], values: Sequence[Univariate], modulus: Univariate = None
) -> Univariate:
    r"""Return the sum of ``terms``, which ``dict()`` gave, at univariate ``values``."""
    return horner([(tuple(e.sparse_iter()), c) for e, c in terms.items()], values, modulus)


def horner(
    terms: list[tuple[Powers, Any]], values: Sequence[Univariate], modulus: Univariate
) -> Univariate:
    r"""Terms that begin with the same variable share its powers."""
    line, scalars = values[0].parent(), values[0].base_ring()

    def reduced(f: Univariate) -> Univariate:
        return f if modulus is None else f % modulus

    @cache
    def power(v: int, e: int) -> Univariate:
        if e == 1 or modulus is None:
            return values[v] ** e
        return reduced(power(v, e // 2) * power(v, e - e // 2))

    def total(terms: list[tuple[Powers, Any]]) -> Univariate:
        if len(terms) == 1 and not terms[0][0]:
            return scalars(terms[0][1])
        by_first: dict[int, dict[int, list[tuple[Powers, Any]]]] = defaultdict(dict)
        result = line(sum(c for powers, c in terms if not powers))
        for powers, c in terms:
            if powers:
                by_first[powers[0][0]].setdefault(powers[0][1], []).append((powers[1:], c))
        for v, by_exponent in by_first.items():
            result += in_one(v, sorted((e, total(rest)) for e, rest in by_exponent.items()), 0)
        return result

    def in_one(v: int, parts: list[tuple[int, Any]], shift: int) -> Univariate:
        r"""Sum by halves, so that most products are short."""
        if len(parts) == 1:
            ((e, c),) = parts
            return c if e == shift else reduced(power(v, e - shift) * c)
        low, high = parts[: len(parts) // 2], parts[len(parts) // 2 :]
        step = high[0][0]
        return in_one(v, low, shift) + reduced(power(v, step - shift) * in_one(v, high, step))

    return reduced(line(total(terms)))
