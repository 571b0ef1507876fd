r"""
The degree of a square system over the rationals, without its basis. See docs/solving.md.

Bézout's number counts the points together with those at infinity. If there are as many at infinity
over the rationals as modulo a prime, no point escapes there, and the image has the true degree.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from math import lcm, prod
from typing import Any

from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import degree_in, order_of, reverse_lexicographic
from sage_ssg.routes import images, jobs, meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.homogenising import homogenised
from sage_ssg.routes.presolve.weights import raised_weights
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Polynomial
from sage_ssg.settings import Settings

# Below this degree, or within this work, a proved basis costs less than the count.
_MANY_POINTS, _CHEAP_BASIS = 32, 5_000_000
# A chart at infinity is tried with up to so many variables, and so many times the system's degree.
_CHART_VARIABLES, _LARGEST_CHART = 6, 4


def faithful_images(
    request: Request, settings: Settings, basis: meter.Way[Basis]
) -> Iterator[Basis] | None:
    r"""Return images that have the true degree, unless the count fails or a ``basis`` is cheap."""
    gens = [*request.rows]
    if len(gens) != request.ring.ngens() or _bezout(gens, (1,) * len(gens)) < _MANY_POINTS:
        return None
    found = images.of(request, settings)
    if (first := next(found)).dimension() != 0 or (degree := int(first.degree())) < _MANY_POINTS:
        return None
    alike = (image for image in found if image.degree() == degree)
    if _bezout(gens, (1,) * len(gens)) == degree:
        return chain([first], alike)
    if meter.attempt(basis, _CHEAP_BASIS):
        return None
    for weights in dict.fromkeys([raised_weights(gens), (1,) * len(gens)]):
        with suppress(jobs.UnluckyPrime, OverflowError):
            infinity = _Infinity(gens, weights, jobs.silent(settings))
            if infinity.is_finite(first.prime) and infinity.holds_all_but(degree, first.prime):
                return chain([first], (image for image in alike if infinity.is_finite(image.prime)))
    return None


def _bezout(gens: list[Polynomial], weights: tuple[int, ...]) -> Fraction:
    order = reverse_lexicographic(weights)
    return Fraction(prod(degree_in(order, f) for f in gens), prod(weights))


class _Infinity:
    r"""The zeros of the homogenised generators at which the new variable `h` vanishes."""

    def __init__(
        self, gens: list[Polynomial], weights: tuple[int, ...], settings: Settings
    ) -> None:
        self._gens, self._weights, self._settings = homogenised(gens, weights), weights, settings
        self._ring, self._all = self._gens[0].parent(), _bezout(gens, weights)
        self._h = self._ring.gens()[-1]
        self._tops: dict[int | None, Basis] = {}

    def is_finite(self, prime: int | None) -> bool:
        r"""Return whether they are finitely many modulo the prime."""
        order = reverse_lexicographic((*self._weights, 1))
        request = Request(self._ring, order, [self._h, *self._gens], prime=prime)
        self._tops[prime] = Basis.answering(request, self._settings)
        return self._tops[prime].dimension() <= 1

    def holds_all_but(self, degree: int, prime: int | None) -> bool:
        r"""Return whether, over the rationals, they make up Bézout's number but for ``degree``."""
        if self._all == degree:
            return True
        if not (chart := self._chart(self._tops[prime])):
            return False
        form, cover = chart
        if (wanted := cover * (self._all - degree)) > _LARGEST_CHART * degree:
            return False
        power, reached = 1, 0
        while True:
            rows = [form - 1, self._h**power, *self._gens]
            request = Request(self._ring, order_of(self._ring), rows, FindBasis(may_be_larger=True))
            size = int(Basis.answering(request._replace(prime=prime), self._settings).degree())
            if size in (wanted, reached):
                return size == wanted and Basis.answering(request, self._settings).degree() == size
            power, reached = 2 * power, size

    def _chart(self, tops: Basis) -> tuple[Any, int] | None:
        r"""Return a form in few variables that vanishes at none of the zeros, and its degree."""
        chosen, rest = list[int](), tops
        while rest.dimension() > 0 and len(chosen) < _CHART_VARIABLES:
            chosen += rest.leads.independent_set
            cover = lcm(*(self._weights[v] for v in chosen))
            powers = (self._ring.gen(v) ** (cover // self._weights[v]) for v in chosen)
            form = sum(3**i * x for i, x in enumerate(powers))
            if (rest := tops.extended([form], self._settings)).dimension() == 0:
                return form, cover
        return None
