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
from sage_ssg.binding.coefficients import Codes
from sage_ssg.binding.singular_rings import layout_of
from sage_ssg.orders import degree_weights, weight_rows
from sage_ssg.textbook.monomials import checked

Powers = list[tuple[int, int]]
Terms = list[tuple[Powers, int]]
"""A polynomial as plain data: for each term, its (variable, exponent) pairs and its code."""

_converters = MonoDict()


def converter_for(ring: Any) -> "Converter":
    r"""Return the converter of ``ring``, which is kept for as long as the ring lives."""
    try:
        return _converters[ring]
    except KeyError:
        _converters[ring] = converter = Converter(ring)
        return converter


class Converter:
    r"""What the kernel needs to know of one ring. It holds no reference to the ring."""

    def __init__(self, ring: Any) -> None:
        field = ring.base_ring()
        self.codes = None if field is QQ else Codes(field)
        self.rows = weight_rows(ring.term_order(), ring.ngens())
        self.degrees = degree_weights(ring)
        self.order = _kernel.Order(self.rows, self.degrees)
        self.layout = layout_of(ring)

    def terms(self, f: Any) -> tuple[Terms, int]:
        r"""Return the terms of a multiple of ``f`` whose coefficients are codes, and the factor."""
        powers = [list(e.sparse_iter()) for e in checked(f).exponents()]
        coefficients = f.coefficients()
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
