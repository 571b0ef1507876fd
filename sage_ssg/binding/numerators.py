r"""
Polynomials over a field of fractions or a number field, taken apart into polynomials of parameters.

The generator of a number field counts as a parameter here. Sage can take milliseconds to move one
such coefficient into or out of Singular, so where their layout is known they are copied directly.
"""

from collections import defaultdict
from math import lcm
from typing import Any

from sage.arith.misc import gcd
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import Codes, extension_of
from sage_ssg.binding.singular_rings import layout_of
from sage_ssg.guards import checked
from sage_ssg.sage_types import Field, Polynomial, Ring, Scalar

Exponents = tuple[int, ...]
Terms = list[tuple[Exponents, Any]]
"""The terms of a polynomial, descending, with coefficients in a ring of numerators."""
Parts = list[tuple[int, Any]]
"""An element of a free module, as pairs of a position and a polynomial."""

_known = MonoDict()


def numerators_for(ring: Ring) -> "Numerators":
    r"""Return the quickest way to take polynomials of ``ring`` apart. It does not hold the ring."""
    if ring not in _known:
        numerators = _nested(ring) or Numerators(ring.base_ring())
        _kernel.raise_if_interrupted()
        _known[ring] = numerators
    return _known[ring]


class Numerators:
    r"""
    The ``ring`` of numerators of a ``field``, and the way to it by Sage's own conversions.

    EXAMPLES::

        sage: from sage_ssg.binding.numerators import numerators_for
        sage: K.<a> = Frac(ZZ['a'])
        sage: R.<x,y> = K[]
        sage: terms = numerators_for(R).cleared(x/a + y/(a + 1)); terms
        [((1, 0), a + 1), ((0, 1), a)]
        sage: numerators_for(R).monic(R, terms)
        x + (a/(a + 1))*y
    """

    nesting: _kernel.Nesting | None = None

    def __init__(self, field: Field) -> None:
        self._field, self._algebraic = field, isinstance(field, NumberField)
        self.ring = QQ["x"] if self._algebraic else field.one().numerator().parent()

    def cleared(self, f: Polynomial) -> Terms:
        r"""Return the terms of ``f`` times the least common multiple of its denominators."""
        return self.cleared_together([f])[0]

    def cleared_together(self, polynomials: list[Polynomial]) -> list[Terms]:
        r"""Return the terms of each, times the least common multiple of all denominators."""
        parts, common = [self._fractions(checked(f)) for f in polynomials], self.ring.one()
        denominators = [d for part in parts for _, _, d in part if not (d is None or d.is_one())]
        if not denominators:
            return [[(m, n) for m, n, _ in part] for part in parts]
        for d in denominators:
            common *= d // common.gcd(d)
        return [
            [(m, n * (common if d is None else common // d)) for m, n, d in part] for part in parts
        ]

    def monic(self, ring: Ring, terms: Terms) -> Polynomial:
        r"""Return the monic multiple in ``ring``. An algebraic number is never divided by."""
        if self._algebraic or terms[0][1].is_one():
            return self._joined(ring, terms, None)
        return self._joined(ring, terms[1:], terms[0][1]) + ring.monomial(*terms[0][0])

    def whole(self, ring: Ring, terms: dict[Exponents, dict[Exponents, Any]]) -> Polynomial:
        r"""Return the polynomial whose coefficients have these terms in the parameters."""
        own = [(m, _polynomial(self.ring, c)) for m, c in terms.items()]
        return self._joined(ring, own, None)

    def divided(self, ring: Ring, parts: Parts, position: int, lead: Exponents) -> Parts:
        r"""Return ``parts`` divided by the coefficient of ``lead`` in the one at ``position``."""
        together = zip(parts, self.cleared_together([f for _, f in parts]), strict=True)
        cleared = {i: dict(terms) for (i, _), terms in together}
        divisor = cleared[position].pop(lead)
        made = {i: self._joined(ring, [*terms.items()], divisor) for i, terms in cleared.items()}
        made[position] += self._joined(ring, [(lead, self.ring.one())], None)
        return [*made.items()]

    def primitive(self, f: Polynomial) -> Polynomial:
        r"""Return the multiple of a monic ``f`` that has no fractions, and no common factor."""
        terms = self.cleared(f)
        if not self.ring.characteristic():
            numbers = [QQ(c) for _, n in terms for c in n.coefficients()]
            scale = terms[0][1].lc().sign() / gcd(numbers)
            terms = [(m, self.ring(n * scale)) for m, n in terms]
        return self._joined(f.parent(), terms, None)

    def made(self, ring: Ring, flat: list[Any], codes: Codes | None) -> Parts:
        r"""Return the parts of a result's terms, whose last variables may be parameters."""
        n, count = ring.ngens(), self.ring.ngens()
        if (top := max((max(m) for _, m, _, _ in flat), default=0)) >= 2**31:
            raise OverflowError(f"exponent overflow ({top})")
        factor = lcm(*(d for *_, d in flat))
        parts: dict[int, Terms] = {}
        by_monomial = defaultdict(list)
        for term in flat:
            by_monomial[term[0], term[1][:n]].append(term)
        for (position, monomial), terms in by_monomial.items():
            values = {
                m[n:] or (0,) * count: codes.decode(c) if codes else ZZ(c * factor // d)
                for _, m, c, d in terms
            }
            parts.setdefault(position, []).append((monomial, _polynomial(self.ring, values)))
        below = self.ring(factor) if factor > 1 else None
        return [(j, self._joined(ring, parts[j], below)) for j in sorted(parts)]

    def _fractions(self, f: Polynomial) -> list[tuple[Exponents, Any, Any]]:
        terms = zip(map(tuple, f.exponents()), f.coefficients(), strict=True)
        if self._algebraic:
            return [(m, self.ring(c.list()), None) for m, c in terms]
        return [(m, c.numerator(), c.denominator()) for m, c in terms]

    def _joined(self, ring: Ring, terms: Terms, denominator: Any) -> Polynomial:
        field = self._field
        if denominator is None:
            return ring({m: field(c) for m, c in terms})
        return ring({m: field(c) / field(denominator) for m, c in terms})


class _Nested(Numerators):
    r"""The same by a ``nesting``. The ring of numerators is then a twin of Singular's own."""

    nesting: _kernel.Nesting

    def __init__(self, field: Field, inner: Ring, nesting: _kernel.Nesting) -> None:
        super().__init__(field)
        self.ring, self.nesting = inner, nesting

    def _fractions(self, f: Polynomial) -> list[tuple[Exponents, Any, Any]]:
        return self.nesting.fractions(f)

    def _joined(self, ring: Ring, terms: Terms, denominator: Any) -> Polynomial:
        if denominator is not None and (denominator.is_constant() or self.ring.characteristic()):
            # Singular expects monic denominators modulo p, and constant ones need no gcd.
            scale = ~denominator.lc()
            terms = [(m, c * scale) for m, c in terms]
            denominator = None if denominator.is_constant() else denominator * scale
        return self.nesting.joined(ring, [(m, c, denominator) for m, c in terms])


def terms_in_parameters(c: Scalar) -> list[tuple[Exponents, Any]]:
    r"""Return the terms of a numerator, descending in the order lex."""
    if isinstance(c.parent(), MPolynomialRing_base):
        terms = [(tuple(e), value) for e, value in checked(c).dict().items()]
    else:
        terms = [((e,), value) for e, value in c.dict().items()]
    return sorted(terms, reverse=True)


def _polynomial(ring: Ring, values: dict[Exponents, Any]) -> Polynomial:
    if isinstance(ring, MPolynomialRing_base):
        return ring(values)
    return ring({e: c for (e,), c in values.items()})


def _nested(ring: Ring) -> Numerators | None:
    r"""Measure how ``ring`` stores its coefficients, and test that on a value that Sage made."""
    field = ring.base_ring()
    extension = extension_of(field)
    if not extension or not (outer := layout_of(ring)):
        return None
    inner = PolynomialRing(extension.base, extension.parameters, "ssg_parameter", order="lex")
    if not (layout := layout_of(inner)):
        return None
    # The sample is in lowest terms over every field, and shows each kind of rational number.
    t, large = inner.gen(0), 2**70 if extension.base is QQ else 0
    if extension.minimal_polynomial:
        numerator, denominator = (t if field.degree() > 1 else 0) * large - inner(2) / 3, None
    else:
        powers = inner.monomial(*(1 + i % 3 for i in range(inner.ngens())))
        numerator, denominator = (large - 1) * powers, t**2 + inner.gens()[-1] + 1
    plain, one = Numerators(field), (0,) * ring.ngens()

    def own(c: Scalar) -> Any:
        return c and _polynomial(plain.ring, dict(terms_in_parameters(c)))

    constant = plain._joined(ring, [(one, own(numerator))], own(denominator))
    try:
        nested = _Nested(
            field, inner, _kernel.Nesting(outer, layout, constant, numerator, denominator, 0)
        )
    except RuntimeError:
        return None
    copy = nested._joined(ring, [(one, numerator)], denominator)
    return nested if copy == constant and not copy - constant else None
