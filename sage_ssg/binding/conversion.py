r"""
Polynomials on their way to and from the kernel.

Making Sage's polynomials from dictionaries can cost more than computing them. In Singular's rings
the terms are therefore read and linked directly, as far as their layout is known. The plain way
serves all other rings.
"""

from collections.abc import Callable
from functools import lru_cache
from math import lcm
from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import Codes, extension_of, has_arithmetic
from sage_ssg.binding.numerators import numerators_for, terms_in_parameters
from sage_ssg.binding.singular_rings import layout_of
from sage_ssg.orders import degree_weights, weight_rows
from sage_ssg.textbook.monomials import checked

Powers = list[tuple[int, int]]
Terms = list[tuple[Powers, int]]
"""A polynomial as plain data: for each term, its (variable, exponent) pairs and its code."""

_converters = MonoDict()

# Interpolation needs many points, and a random one should seldom be a root of a denominator.
LEAST_FIELD_FOR_POINTS = 2**14


def converter_for(ring: Any) -> "Converter":
    r"""Return the converter of ``ring``, which is kept for as long as the ring lives."""
    try:
        return _converters[ring]
    except KeyError:
        kind = Converter if has_arithmetic(ring.base_ring()) else FlatConverter
        _converters[ring] = converter = kind(ring)
        return converter


class Converter:
    r"""What the kernel needs to know of one ring. It holds no reference to the ring."""

    parameters = 0
    minimal_polynomial: tuple[int, ...] | None = None

    def __init__(self, ring: Any) -> None:
        self.codes = self._codes(ring.base_ring())
        self.rows = weight_rows(ring.term_order(), ring.ngens())
        self.degrees = degree_weights(ring)
        self.order = _kernel.Order(self.rows, self.degrees)
        self.layout = layout_of(ring)

    def _codes(self, field: Any) -> Codes | None:
        return None if field is QQ else Codes(field)

    def terms(self, f: Any) -> tuple[Terms, int]:
        r"""Return the terms of a multiple of ``f`` whose coefficients are codes, and the factor."""
        powers = [list(e.sparse_iter()) for e in checked(f).exponents()]
        return self._encoded(powers, f.coefficients())

    def _encoded(self, powers: list[Powers], coefficients: list[Any]) -> tuple[Terms, int]:
        if self.codes:
            return list(zip(powers, map(self.codes.encode, coefficients), strict=True)), 1
        factor = lcm(*(int(c.denominator()) for c in coefficients))
        return [(m, int(c * factor)) for m, c in zip(powers, coefficients, strict=True)], factor

    def add(self, problem: _kernel.Problem, f: Any) -> None:
        r"""Add a nonzero polynomial to a problem; over the rationals, some multiple of it."""
        if self.layout and self.layout.knows_numbers:
            self.layout.read(checked(f), problem)
        else:
            problem.add(self.terms(f)[0])

    def polynomials(
        self, ring: Any, result: _kernel.Result, session: _kernel.Session, parts: int = 1
    ) -> list[list[Any]]:
        r"""Take the polynomials of a result, each split into its ``parts``."""
        if self.layout and self.layout.knows_numbers:
            return self.layout.write(ring, result, parts, None, session)
        if self.codes is None:
            return _by_dictionaries(ring, result, parts, None)
        decode = lru_cache(maxsize=2**16)(self.codes.decode)
        if self.layout:
            constant = lru_cache(maxsize=2**12)(lambda code: ring(decode(code)))
            return self.layout.write(ring, result, parts, constant, session)
        return _by_dictionaries(ring, result, parts, decode)


class FlatConverter(Converter):
    r"""
    The converter of a ring over a number field, or over a field with ``parameters``.

    The kernel sees polynomials of the *flat ring*, in which the field's generators are further
    variables. These come last: monomials compare as in the ring, and then by lex in the generators.
    ``order`` is the ring's own. A result may also lie in the ring over the base field.

    EXAMPLES::

        sage: from sage_ssg.binding.conversion import converter_for
        sage: K.<a> = Frac(QQ['a'])
        sage: R.<x,y> = K[]
        sage: converter_for(R).terms(x/a + y/2)[0]
        [([(0, 1)], 2), ([(1, 1), (2, 1)], 1)]
    """

    def __init__(self, ring: Any) -> None:
        extension = extension_of(ring.base_ring())
        if extension is None:
            raise ValueError(f"the kernel does not compute over {ring.base_ring()}")
        self.base, self.parameters, self.minimal_polynomial = extension
        super().__init__(ring)
        self._numerators = numerators_for(ring)

    def _codes(self, field: Any) -> Codes | None:
        return None if self.base is QQ else Codes(self.base, LEAST_FIELD_FOR_POINTS)

    def terms(self, f: Any) -> tuple[Terms, int]:
        r"""Return the terms of a multiple of ``f``; over a number field, its lead is rational."""
        terms = self._numerators.cleared(f)
        if self.minimal_polynomial and not terms[0][1].is_constant():
            terms = self._numerators.cleared(f * ~f.lc())
        flat = [(m + e, value) for m, c in terms for e, value in terms_in_parameters(c)]
        powers = [[(v, e) for v, e in enumerate(m) if e] for m, _ in flat]
        return self._encoded(powers, [value for _, value in flat])

    def add(self, problem: _kernel.Problem, f: Any) -> None:
        r"""Add a multiple of a nonzero polynomial to a problem, as one of the flat ring."""
        problem.add(self.terms(f)[0])

    def polynomials(
        self, ring: Any, result: _kernel.Result, session: _kernel.Session, parts: int = 1
    ) -> list[list[Any]]:
        r"""Take the polynomials of a result. They have no cofactors."""
        return [[self.polynomial(ring, result, i)] for i in range(len(result))]

    def polynomial(self, ring: Any, result: _kernel.Result, i: int) -> Any:
        r"""Take one polynomial. With parameters, it is divided by its leading coefficient."""
        return self._numerators.monic(ring, self._numerators.split(ring, result, i, self.codes))


def _by_dictionaries(
    ring: Any, result: _kernel.Result, parts: int, decode: Callable[[int], Any] | None
) -> list[list[Any]]:
    monomial = lru_cache(maxsize=None)(_monomial)
    polynomials = []
    for i in range(len(result)):
        dictionaries: list[dict[Any, Any]] = [{} for _ in range(parts)]
        for part, exponents, numerator, denominator in result.take(i):
            c = decode(numerator) if decode else Integer(numerator) / denominator
            dictionaries[part][monomial(exponents)] = c
        if isinstance(ring, MPolynomialRing_polydict):
            made = [MPolynomial_polydict(ring, PolyDict(d, check=False)) for d in dictionaries]
        else:
            made = [ring(d) for d in dictionaries]
        polynomials.append(made)
    return polynomials


def _monomial(exponents: tuple[int, ...]) -> Any:
    if max(exponents) >= 2**31:
        raise OverflowError(f"exponent overflow ({max(exponents)})")
    return ETuple(exponents)
