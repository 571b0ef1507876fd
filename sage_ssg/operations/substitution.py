r"""Putting polynomials in one variable, or fractions of them, in for the variables."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Self

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_ssg.records import Parametrization

Powers = tuple[tuple[int, int], ...]
"""The pairs of a variable and its positive exponent, by ascending variable."""


def evaluate(terms: dict[Any, Any], values: Sequence[Any], modulus: Any = None) -> Any:
    r"""Return the sum of ``terms``, which ``dict()`` gave, at univariate ``values``."""
    return _horner([(tuple(e.sparse_iter()), c) for e, c in terms.items()], values, modulus)


def _horner(terms: list[tuple[Powers, Any]], values: Sequence[Any], modulus: Any) -> Any:
    r"""Terms that begin with the same variable share its powers."""
    line = values[0].parent()

    def reduced(f: Any) -> Any:
        return f if modulus is None else f % modulus

    @cache
    def power(v: int, e: int) -> Any:
        if e == 1 or modulus is None:
            return values[v] ** e
        return reduced(power(v, e // 2) * power(v, e - e // 2))

    def total(terms: list[tuple[Powers, Any]]) -> Any:
        by_first: dict[int, dict[int, list[tuple[Powers, Any]]]] = defaultdict(dict)
        result = line(sum(c for powers, c in terms if not powers))
        for powers, c in terms:
            if powers:
                by_first[powers[0][0]].setdefault(powers[0][1], []).append((powers[1:], c))
        for v, by_exponent in by_first.items():
            result += in_one(v, sorted((e, total(rest)) for e, rest in by_exponent.items()), 0)
        return result

    def in_one(v: int, parts: list[tuple[int, Any]], shift: int) -> Any:
        r"""Sum by halves, so that most products are short."""
        if len(parts) == 1:
            ((e, c),) = parts
            return c if e == shift else reduced(c * power(v, e - shift))
        low, high = parts[: len(parts) // 2], parts[len(parts) // 2 :]
        step = high[0][0]
        return in_one(v, low, shift) + reduced(in_one(v, high, step) * power(v, step - shift))

    return reduced(total(terms))


@dataclass(frozen=True)
class Fractions:
    r"""
    The point with the coordinates ``tops[i](t) / denominator(t)``, for each root `t` of ``f``.

    All are polynomials over the integers, and ``f`` has no constant factor.
    """

    f: Any
    denominator: Any
    tops: list[Any]

    @classmethod
    def of_line(cls, f: Any, numerators: Sequence[Any], denominator: Any = 1) -> Self:
        r"""Clear the fractions of polynomials over the rationals."""
        given = [f.parent()(denominator), *numerators]
        common = lcm([g.denominator() for g in given])
        below, *tops = (g.numerator() * (common // g.denominator()) for g in given)
        return cls(f.numerator() // f.numerator().content(), below, tops)

    @classmethod
    def of_parametrization(cls, found: Parametrization) -> Self:
        r"""Clear the fractions of a parametrization over the rationals."""
        return cls.of_line(found.minimal_polynomial, found.numerators, found.denominator)

    def at_roots_of(self, factor: Any) -> "Fractions":
        r"""Return the points of a ``factor`` of ``f``."""
        return Fractions(factor, self.denominator, self.tops)

    def where_zero(self, g: Any) -> Any:
        r"""Return the factor of ``f`` at whose points the multivariate ``g`` vanishes."""
        return self.f.gcd(self._numerator_of(g))

    def satisfy(self, g: Any) -> bool:
        r"""Return whether ``g`` vanishes at every point."""
        return self.divides(self._numerator_of(g))

    def divides(self, g: Any) -> bool:
        r"""Return whether ``f`` divides a univariate ``g``."""
        return bool(g // self.f * self.f == g)

    def _numerator_of(self, g: Any) -> Any:
        r"""Return ``g`` at the points, times a polynomial that vanishes at none."""
        terms = [(tuple(e.sparse_iter()), ZZ(c)) for e, c in (g * g.denominator()).dict().items()]
        degrees = [sum(e for v, e in powers if v != self._own) for powers, _ in terms]
        top, last = max(degrees), len(self.tops)
        # Fractions grow with the square of the degree. Remainders are longer, but grow no more.
        if top * top > 8 * self.f.degree():
            return _horner(terms, self._remainders, self.f.change_ring(QQ)).numerator()
        values = [self.f.parent().gen() if v == self._own else x for v, x in enumerate(self.tops)]
        homogeneous = [
            (((last, top - degree),) * (degree < top) + powers, c)
            for (powers, c), degree in zip(terms, degrees, strict=True)
        ]
        return _horner(homogeneous, [*values, self.denominator], None)

    @cached_property
    def _own(self) -> int | None:
        r"""The variable that equals `t`, if the last does. It needs no denominator."""
        is_t = self.divides(self.tops[-1] - self.f.parent().gen() * self.denominator)
        return len(self.tops) - 1 if is_t else None

    @cached_property
    def _remainders(self) -> list[Any]:
        f = self.f.change_ring(QQ)
        inverse = self.denominator.change_ring(QQ).inverse_mod(f)
        return [g * inverse % f for g in self.tops]
