r"""Boolean polynomial rings, as polynomial rings over GF(2) modulo the field equations."""

from functools import cache
from math import prod
from typing import Any

from sage.rings.polynomial.polydict import ETuple

from sage_ssg.routes.presentation import Presentation


def present(ring: Any, polynomials: list[Any]) -> Presentation:
    r"""Restate ``polynomials`` of the Boolean ``ring``. Each monomial is converted only once."""
    cover, variables = ring.cover_ring(), ring.gens()
    one = cover.base_ring().one()

    @cache
    def exponents_of(indices: tuple[int, ...]) -> Any:
        return ETuple(dict.fromkeys(indices, 1), len(variables))

    @cache
    def monomial_of(exponents: Any) -> Any:
        return prod((variables[i] for i in exponents.nonzero_positions()), start=ring.one())

    def forth(f: Any) -> Any:
        return cover({exponents_of(tuple(m.iterindex())): one for m in f})

    def back(f: Any) -> Any:
        # In ascending order, a new term mostly joins the decision diagram near its root.
        return sum(map(monomial_of, reversed(f.exponents())), ring.zero())

    equations = [x * x + x for x in cover.gens()]
    images = [forth(f) for f in polynomials]
    return Presentation(cover, images, equations, (back,), ("with the field equations",))
