r"""
Polynomials on their way to and from the kernel.

Making Sage's polynomials from dictionaries can cost more than computing them. In Singular's rings
the terms are therefore read and linked directly, as far as their layout is known. The plain way
serves all other rings.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from math import lcm
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding import _kernel
from sage_ssg.binding._kernel import Result
from sage_ssg.binding.coefficients import Codes, extension_of
from sage_ssg.binding.numerators import Parts, numerators_for, terms_in_parameters
from sage_ssg.binding.singular_rings import layout_of, nesting_of_digits
from sage_ssg.guards import checked
from sage_ssg.sage_types import Field, Polynomial, Ring

Row = Any
"""A polynomial that is not zero, or the ``Parts`` of a vector."""

Powers = list[tuple[int, int]]
Terms = list[tuple[Powers, int]]
"""A row as plain data: for each term, its (variable, exponent) pairs and its code."""

_converters = MonoDict()

# Interpolation needs many points, and a random one should seldom be a root of a denominator.
LEAST_FIELD_FOR_POINTS = 2**14


def converter_for(ring: Ring) -> "Converter":
    r"""Return the converter of ``ring``, which is kept for as long as the ring lives."""
    try:
        return _converters[ring]
    except KeyError:
        converter = (FlatConverter if extension_of(ring.base_ring()) else Converter)(ring)
        _kernel.raise_if_interrupted()
        _converters[ring] = converter
        return converter


def parts_of(row: Row) -> Parts:
    r"""Return the parts of a row. A polynomial has the first position."""
    return row if type(row) is list else [(0, row)]


class Converter:
    r"""How the polynomials of one ring are read and made. It holds no reference to the ring."""

    parameters = 0
    nesting: _kernel.Nesting | None = None
    minimal_polynomial: tuple[int, ...] | None = None

    def __init__(self, ring: Ring) -> None:
        self._set_up(ring, ring.base_ring())
        if self.layout and self.codes and not self.codes.is_prime:
            self.nesting = nesting_of_digits(ring, self.codes.digit_bits)

    def _set_up(self, ring: Ring, base: Field) -> None:
        self.codes = Codes(base) if base.is_finite() else None
        self.layout, self._is_wide = layout_of(ring), ring.ngens() <= 2

    def add(self, problem: _kernel.Problem, rows: Iterable[Row]) -> None:
        r"""Add the rows to a problem, or over an infinite field some multiples of them."""
        if not (self.layout and (self.nesting or self.layout.knows_numbers)):
            for row in rows:
                self._add_plainly(row, problem)
            return
        for row in rows if self._is_wide else ():
            for _, f in parts_of(row):
                checked(f)
        self.layout.read(rows, problem, self.nesting, self._add_plainly)

    def _add_plainly(self, row: Row, problem: _kernel.Problem) -> None:
        problem.add(self.terms(row))

    def terms(self, row: Row) -> Terms:
        r"""Return the terms of a multiple of ``row`` whose coefficients are codes."""
        found = self._plain_terms(parts_of(row))
        if self.codes:
            return [(m, self.codes.encode(c)) for m, c in found]
        factor = lcm(*(int(c.denominator()) for _, c in found))
        return [(m, int(c * factor)) for m, c in found]

    def _plain_terms(self, parts: Parts) -> list[tuple[Powers, Any]]:
        return [
            ([*_position(i), *e.sparse_iter()], c)
            for i, f in parts
            for e, c in zip(checked(f).exponents(), f.coefficients(), strict=True)
        ]

    def polynomials(
        self, ring: Ring, result: Result, is_sorted: bool = True, primitive: bool = False
    ) -> list[Polynomial]:
        r"""
        Make the elements of a result. Those of a module are ``Parts``.

        They are monic, or if ``primitive`` have no fractions. Unless ``is_sorted``, the result's
        order is not the ring's.
        """
        if self.layout and (self.nesting or self.layout.knows_numbers):
            return self.layout.write(ring, result, self.nesting, None, is_sorted, primitive)
        return self._made_plainly(ring, result, is_sorted, primitive)

    def _made_plainly(
        self, ring: Ring, result: Result, is_sorted: bool, primitive: bool
    ) -> list[Any]:
        decode: Any = lru_cache(maxsize=2**16)(self.codes.decode) if self.codes else None
        decode = Integer if ring.base_ring() is ZZ else decode
        if self.layout and decode:
            constant = lru_cache(maxsize=2**12)(lambda code: ring(decode(code)))
            return self.layout.write(ring, result, None, constant, is_sorted, primitive)
        monomial, polynomials = lru_cache(maxsize=None)(_monomial), []
        for i in range(len(result)):
            dictionaries: dict[int, dict[Any, Any]] = defaultdict(dict)
            for position, exponents, numerator, denominator in result.take(i, primitive):
                c = decode(numerator) if decode else Integer(numerator) / denominator
                dictionaries[position][monomial(exponents)] = c
            parts = [(j, _polynomial(ring, dictionaries[j])) for j in sorted(dictionaries)]
            polynomials.append(_element(ring, result, parts))
        return polynomials


class FlatConverter(Converter):
    r"""
    The converter of a ring over a number field, or over a field with ``parameters``.

    The kernel sees polynomials of the *flat ring*, in which the field's generators are further
    variables. These come last: monomials compare as in the ring, and then by lex in the generators.
    A result may also lie in the ring over the ``base`` field.

    EXAMPLES::

        sage: from sage_ssg.binding.conversion import converter_for
        sage: K.<a> = Frac(QQ['a'])
        sage: R.<x,y> = K[]
        sage: converter_for(R).terms(x/a + y/2)
        [([(0, 1)], 2), ([(1, 1), (2, 1)], 1)]
    """

    def __init__(self, ring: Ring) -> None:
        extension = extension_of(ring.base_ring())
        if extension is None:
            raise ValueError(f"the kernel does not compute over {ring.base_ring()}")
        self.base, self.parameters, self.minimal_polynomial = extension
        self._set_up(ring, self.base)
        self._numerators = numerators_for(ring)
        self.nesting = self._numerators.nesting

    @cached_property
    def codes_of_points(self) -> Codes | None:
        r"""Over a finite field, those of one that has enough values for the parameters."""
        return self.codes and Codes(self.base, LEAST_FIELD_FOR_POINTS)

    def _plain_terms(self, parts: Parts) -> list[tuple[Powers, Any]]:
        cleared = self._numerators.cleared_together([f for _, f in parts])
        return [
            ([*_position(i), *((v, e) for v, e in enumerate(m + inner) if e)], value)
            for (i, _), terms in zip(parts, cleared, strict=True)
            for m, c in terms
            for inner, value in terms_in_parameters(c)
        ]

    def polynomials(
        self, ring: Ring, result: Result, is_sorted: bool = True, primitive: bool = False
    ) -> list[Polynomial]:
        if primitive or self.minimal_polynomial or not result.has_parameters:
            return super().polynomials(ring, result, is_sorted, primitive)
        whole = super().polynomials(ring, result, is_sorted, True)
        return [
            _element(ring, result, self._numerators.divided(ring, parts_of(row), position, lead))
            for row, position, lead in zip(
                whole, result.lead_positions(), result.leads(), strict=True
            )
        ]

    def _made_plainly(
        self, ring: Ring, result: Result, is_sorted: bool, primitive: bool
    ) -> list[Any]:
        taken = (result.take(i, primitive) for i in range(len(result)))
        made = (self._numerators.made(ring, terms, self.codes) for terms in taken)
        return [_element(ring, result, parts) for parts in made]


def _element(ring: Ring, result: Result, parts: Parts) -> Any:
    return parts if result.is_module else parts[0][1] if parts else ring.zero()


def _position(i: int) -> Powers:
    return [(_kernel.BY_POSITION, i)] if i else []


def _polynomial(ring: Ring, terms: dict[Any, Any]) -> Polynomial:
    if isinstance(ring, MPolynomialRing_polydict):
        return MPolynomial_polydict(ring, PolyDict(terms, check=False))
    return ring(terms)


def _monomial(exponents: tuple[int, ...]) -> Polynomial:
    if max(exponents) >= 2**31:
        raise OverflowError(f"exponent overflow ({max(exponents)})")
    return ETuple(exponents)
