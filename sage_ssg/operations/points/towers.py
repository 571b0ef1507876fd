r"""
The points of an ideal with parameters as towers of quadratic equations. See docs/formulas.md.

A *tower* is a basis in lex with one element for each variable, which has degree 1 or 2 in it.
"""

import random
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.term_order import TermOrder

from sage_ssg import lines
from sage_ssg.binding.parameters import flattened
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import primitive, univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.orders import auxiliary_ring, degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Polynomial, Univariate

# So many images of a polynomial are factored, modulo the primes from a bound on.
_IMAGES, _LEAST_PRIME = 12, 1000


class Tower(NamedTuple):
    r"""The ``steps`` ascend. Step `i` gives the ideal's variable ``order[i]``, under a new name."""

    order: list[int]
    steps: list[Polynomial]

    def degree(self, i: int) -> int:
        r"""Return that of step ``i`` in its own variable."""
        return int(self.steps[i].lm().degree())


class NoFormula(Exception):
    r"""Some solution needs more than square roots."""


def towers(ideal: Ideal) -> Iterator[Tower]:
    r"""Yield a tower for each prime. It may have more variables, which follow the ideal's."""
    found = primitive.separated(ideal)
    if any(g.degree().popcount() > 1 or _has_an_odd_cycle(g) for g in found.factors):
        raise NoFormula
    yield from map(_of_prime, found.primes())


def _of_prime(prime: Ideal) -> Tower:
    r"""At a step of higher degree, put first the variable that brings the smallest new field."""
    tower, i = _in_order(prime, [*reversed(range(prime.ring.ngens()))]), 0

    def growth(other: Tower) -> float:
        return other.degree(i) if other.degree(i) > 1 else inf

    while i < len(tower.order):
        below, above = tower.order[:i], tower.order[i:]
        for v in above[1:]:
            if tower.degree(i) > 2:
                other = _in_order(prime, [*below, v, *(w for w in above if w != v)])
                tower = min(tower, other, key=growth)
        if tower.degree(i) <= 2:
            i += 1
        else:
            count, prime = prime.ring.ngens(), _with_a_pair(prime, tower, i)
            tower = _in_order(prime, [*below, count, count + 1, *tower.order[i:]])
    return tower


def _in_order(prime: Ideal, order: list[int]) -> Tower:
    lex = auxiliary_ring(prime.ring.base_ring(), TermOrder("lex", len(order)))
    places = [order[::-1].index(v) for v in range(len(order))]
    basis = Basis.find(lex, moved(prime.gens, lex, places), prime.settings)
    return Tower(order, basis.polynomials(prime.settings)[::-1])


def _with_a_pair(prime: Ideal, tower: Tower, i: int) -> Ideal:
    r"""
    Add the sum and the product of two roots of step ``i``, which generate a field of half its size.

    The quadratic factors of the step form an ideal. Such pairs are a prime of it with that degree.
    """
    count, v = prime.ring.ngens(), tower.order[i]
    ring = degrevlex_ring(prime.ring.base_ring(), count + 2)
    *lower, step = moved(tower.steps[: i + 1], ring, tower.order[::-1])
    x, (total, product) = ring.gen(v), ring.gens()[count:]
    slope = rest = ring.zero()  # of the remainder by the quadratic
    for e in range(tower.degree(i), -1, -1):
        slope, rest = slope * total + rest, step.coefficient({x: e}) - slope * product
    unused = [ring.gen(w) for w in tower.order[i:]]
    found = primitive.separated(Ideal(ring, [*lower, slope, rest, *unused], prime.settings))
    wanted = ZZ.prod(map(tower.degree, range(i + 1))) // 2
    if not (factors := [g for g in found.factors if g.degree() == wanted]):
        raise NoFormula
    pairs = found.radical.plus([primitive.value_at(min(factors, key=_length), found.form)])
    gens = [f for f in pairs.some_basis().polynomials(prime.settings) if f not in unused]
    quadratic = x**2 - total * x + product
    return Ideal(ring, [*moved(prime.gens, ring), *gens, quadratic], prime.settings)


def _length(g: Univariate) -> int:
    return len(str(g))


def _has_an_odd_cycle(g: Univariate) -> bool:
    r"""Modulo a prime, the degrees of the factors are the cycles of an element of Galois' group."""
    if g.degree() <= 2:
        return False
    flat, _ = flattened(univariate.in_ring(g, degrevlex_ring(g.base_ring(), 1), 0))
    numbers, source, p = flat.base_ring(), random.Random(0), ZZ(_LEAST_PRIME)
    terms, minimal = flat.dict(), numbers.defining_polynomial()
    for _ in range(_IMAGES):
        line = GF(p := p.next_prime())["t"]
        values = [line.gen(), *(line(source.randrange(p)) for _ in flat.parent().gens()[1:])]
        if any(c.denominator() % p == 0 for c in (minimal, *terms.values())):
            continue
        for root in line(minimal.list()).roots(multiplicities=False)[:1]:
            f = lines.evaluate({m: line(c.list())(root) for m, c in terms.items()}, values)
            is_faithful = f.degree() == g.degree() and lines.is_squarefree(f)
            if is_faithful and any(h.degree().popcount() > 1 for h, _ in lines.factors_of(f)):
                return True
    return False
