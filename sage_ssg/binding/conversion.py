r"""
Polynomials on their way to and from the kernel.

Making Sage's polynomials from dictionaries can cost more than computing them. In Singular's rings
the terms are therefore read and linked directly. That rests on private layouts, so each ring must
first pass a test against the plain way, which serves all other rings.
"""

from collections.abc import Callable
from functools import lru_cache
from math import lcm
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.multi_polynomial_ring import MPolynomialRing_polydict
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import Codes, simd_variant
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
        self.layout: _kernel.Layout | None = None
        if isinstance(ring, MPolynomialRing_libsingular):
            try:
                self.layout = _measure_layout(ring, self.codes)
                if not self._round_trip_holds(ring):
                    self.layout = None
            except RuntimeError:
                self.layout = None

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
        if self.layout and (self.codes is None or self.codes.is_prime):
            self.layout.read(checked(f), problem)
        else:
            problem.add(self.terms(f)[0])

    def polynomials(
        self, ring: Any, result: _kernel.Result, session: _kernel.Session, parts: int = 1
    ) -> list[list[Any]]:
        r"""Take the polynomials of a result, each split into its ``parts``."""
        if self.layout and (self.codes is None or self.codes.is_prime):
            return self.layout.write(ring, result, parts, None, session)
        if self.codes is None:
            return _by_dictionaries(ring, result, parts, None)
        decode = lru_cache(maxsize=2**16)(self.codes.decode)
        if self.layout:
            constant = lru_cache(maxsize=2**12)(lambda code: ring(decode(code)))
            return self.layout.write(ring, result, parts, constant, session)
        return _by_dictionaries(ring, result, parts, decode)

    def _round_trip_holds(self, ring: Any) -> bool:
        r"""Send a monic polynomial through the kernel, whose basis is itself, and compare."""
        f = _sample(ring)
        problem = _kernel.Problem(
            self.codes.arithmetic() if self.codes else None, self.order, task="signatures"
        )
        with _kernel.Session(1, 0, None) as session:
            self.add(problem, f)
            result = problem.solve() if self.codes else _lift_small(problem)
            [[g]] = self.polynomials(ring, result, session)
        x = ring.gen(0)
        return g == f and g.dict() == f.dict() and (g + x) * g == (f + x) * f


def _measure_layout(ring: Any, codes: Codes | None) -> _kernel.Layout:
    field = ring.base_ring()
    if codes is None:
        numbers = "rational"
    elif not codes.is_prime:
        numbers = "opaque"
    elif isinstance(field, FiniteField) and field.characteristic() < 2**29:
        numbers = "immediate"
    else:
        numbers = "modular"
    exponents = [37 + 7 * i % 211 for i in range(ring.ngens())]
    return _kernel.Layout(ring, numbers, ring.monomial(*exponents), exponents)


def _sample(ring: Any) -> Any:
    r"""Return a monic polynomial with each kind of coefficient that Singular tells apart."""
    field, n = ring.base_ring(), ring.ngens()
    if field is QQ:
        values = [2, -3, 2**60, -(2**61), 2**70, QQ((-2, 3)), QQ((2**65, 3))]
    else:
        values = [-1, field.gen(), field.gen() + 2**100]
    terms = {tuple((j + 1) * (i + j) % 5 + j for i in range(n)): c for j, c in enumerate(values)}
    return ring(terms | {(20,) * n: 1})


def _lift_small(problem: _kernel.Problem) -> _kernel.Result:
    primes = [2**31]
    while len(primes) < _kernel.BATCH_SIZE + 2:
        primes.append(_kernel.previous_prime(primes[-1]))
    lifting = _kernel.Lifting(problem, simd_variant())
    if not (lifting.learn(primes[1]) and lifting.replay([primes[2:]]) and lifting.reconstruct()):
        raise RuntimeError("the sample was not lifted")
    return lifting.result()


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
