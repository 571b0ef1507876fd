r"""Points over the rationals, as fractions in the roots of one polynomial."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_ssg.lines import horner
from sage_ssg.records import Parametrization
from sage_ssg.sage_types import Univariate


@dataclass(frozen=True)
class Fractions:
    r"""
    The point with the coordinates ``tops[i](t) / denominator(t)``, for each root `t` of ``f``.

    All are polynomials over the integers, and ``f`` has no constant factor.
    """

    f: Univariate
    denominator: Univariate
    tops: list[Univariate]

    @classmethod
    def of_line(
        cls, f: Univariate, numerators: Sequence[Univariate], denominator: Univariate = 1
    ) -> Self:
        r"""Clear the fractions of polynomials over the rationals."""
        given = [f.parent()(denominator), *numerators]
        common = lcm([g.denominator() for g in given])
        below, *tops = (g.numerator() * (common // g.denominator()) for g in given)
        return cls(f.numerator() // f.numerator().content(), below, tops)

    @classmethod
    def of_parametrization(cls, found: Parametrization) -> Self:
        r"""Clear the fractions of a parametrization over the rationals."""
        return cls.of_line(found.minimal_polynomial, found.numerators, found.denominator)

    def at_roots_of(self, factor: Univariate) -> "Fractions":
        r"""Return the points of a ``factor`` of ``f``."""
        return Fractions(factor, self.denominator, self.tops)

    def where_zero(self, g: Any) -> Univariate:
        r"""Return the factor of ``f`` at whose points the multivariate ``g`` vanishes."""
        return self.f.gcd(self._numerator_of(g))

    def satisfy(self, g: Any) -> bool:
        r"""Return whether ``g`` vanishes at every point."""
        return self.divides(self._numerator_of(g))

    def divides(self, g: Any) -> bool:
        r"""Return whether ``f`` divides a univariate ``g``."""
        return bool(g // self.f * self.f == g)

    def _numerator_of(self, g: Any) -> Univariate:
        r"""Return ``g`` at the points, times a polynomial that vanishes at none."""
        terms = [(tuple(e.sparse_iter()), ZZ(c)) for e, c in (g * g.denominator()).dict().items()]
        degrees = [sum(e for v, e in powers if v != self._own) for powers, _ in terms]
        top, last = max(degrees), len(self.tops)
        # Fractions grow with the square of the degree. Remainders are longer, but grow no more.
        if top * top > 8 * self.f.degree():
            return horner(terms, self._remainders, self.f.change_ring(QQ)).numerator()
        values = [self.f.parent().gen() if v == self._own else x for v, x in enumerate(self.tops)]
        homogeneous = [
            (((last, top - degree),) * (degree < top) + powers, c)
            for (powers, c), degree in zip(terms, degrees, strict=True)
        ]
        return horner(homogeneous, [*values, self.denominator], None)

    @cached_property
    def _own(self) -> int | None:
        r"""The variable that equals `t`, if one does. It needs no denominator."""
        rest = self.f.parent().gen() * self.denominator
        gaps = reversed([*enumerate(top - rest for top in self.tops)])
        return next((v for v, gap in gaps if self.f * gap.lc() == gap * self.f.lc()), None)

    @cached_property
    def _remainders(self) -> list[Univariate]:
        f = self.f.change_ring(QQ)
        inverse = self.denominator.change_ring(QQ).xgcd(f)[1]  # inverse_mod asks Singular
        return [g * inverse % f for g in self.tops]
