r"""Finite sets that meet each connected component of a real set. docs/real.md has the argument."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, count, product

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_ssg.operations import colon
from sage_ssg.operations.components.primes import PrimeSearch, minimal_primes
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points.wishes import Condition
from sage_ssg.orders import total_degree
from sage_ssg.sage_types import Polynomial

Minors = dict[frozenset[int], Polynomial]
Entry = Callable[[frozenset[int], int], Polynomial]
"""Gives the entry of a row in a column, for the minor on a set of columns."""

_LONGEST_PRODUCT = 2000  # in terms


def finite_sets(ideal: Ideal, conditions: Sequence[Condition]) -> Iterator[Ideal]:
    r"""Yield ideals of dimension zero. Their real points need not all meet the ``conditions``."""
    if all(g for g, signs in conditions if 0 not in signs):
        yield from _Sampler(ideal, conditions).sets(ideal, 0)


class _Sampler:
    r"""
    The set avoids the zeros of the *walls*, and may reach those of the *borders*.

    The *bounds* are nowhere negative on it.
    """

    def __init__(self, ideal: Ideal, conditions: Sequence[Condition]) -> None:
        self._search, self._random = PrimeSearch(ideal), random.Random(0)
        self._walls = self._search.irreducible(g for g, signs in conditions if 0 not in signs)
        self._borders = self._search.irreducible(g for g, signs in conditions if g and 0 in signs)
        self._bounds = [g for g, signs in conditions if -1 not in signs]
        self._sampled: set[tuple[Polynomial, ...]] = set()

    def sets(self, ideal: Ideal, first: int) -> Iterator[Ideal]:
        r"""Sample its zeros off the walls, and their meets with borders from the ``first`` on."""
        if (ideal := self._off_the_walls(ideal)).image.dimension() <= 0:
            yield ideal
            return
        for prime in minimal_primes(ideal, self._search):
            prime.settings = ideal.settings
            basis = self._search.basis(prime)
            if (key := (*basis.polynomials(prime.settings),)) not in self._sampled:
                self._sampled.add(key)
                critical = self._critical(prime, ideal.gens) if basis.dimension() else prime
                yield from self.sets(critical, len(self._borders))
            for i, h in enumerate(self._borders[first:] if basis.dimension() else (), first):
                if prime.outside([h]):
                    yield from self.sets(prime.plus([h]), i + 1)

    def _off_the_walls(self, ideal: Ideal) -> Ideal:
        r"""Finitely many points on the walls do no harm."""
        for g in _short_products(self._walls):
            if ideal.image.dimension() > 0:
                ideal = colon.saturation(ideal, [g])
        return ideal

    def _critical(self, prime: Ideal, given: list[Polynomial]) -> Ideal:
        r"""Return the singular points, and the critical ones of the walls over a distance."""
        ring, settings, basis = prime.ring, prime.settings, self._search.basis(prime)
        settings.progress.phase(f"Critical points on a component of dimension {basis.dimension()}")
        # A linear element gives its leading variable, which no other element has.
        free = [x for v, x in enumerate(ring.gens()) if v not in basis.leads.linear]
        gens = [f for f in self._few_generators(prime, given) if total_degree(f) > 1]
        slopes = [[f.derivative(x) for x in free] for f in gens]
        choices = combinations(slopes, len(free) - basis.dimension())
        minors = [*map(_minors, choices)]
        walls = basis.normal_forms(self._walls, settings)
        bounds = [g for g in basis.normal_forms(self._bounds, settings) if total_degree(g) == 1]
        held = matrix(QQ, [[g.monomial_coefficient(x) for x in free] for g in bounds]).pivots()
        loose = [x for j, x in enumerate(free) if j not in held]
        for size in count(2):
            draw = partial(self._random.randint, 1, size)
            u = ring.sum((x - draw() + draw()) ** 2 for x in loose)
            u += ring.sum(draw() * g for g in bounds) + draw()
            last = _gradient(free, walls, u)
            gens = [g for own in minors for g in _with_a_row(own, len(free), last).values()]
            critical = self._off_the_walls(prime.plus(gens))
            if critical.image.dimension() < basis.dimension():
                return critical
        raise AssertionError("the choices never end")

    def _few_generators(self, prime: Ideal, given: list[Polynomial]) -> list[Polynomial]:
        r"""Return the linear elements of its basis, and some of low degree in the rest."""
        elements = self._search.basis(prime).polynomials(prime.settings)[::-1]
        linear = prime.quietly().with_gens(f for f in elements if total_degree(f) == 1)
        others = linear.basis_in(self._search.order).normal_forms(given, prime.settings)
        kept, waiting = linear, sorted(filter(None, others + elements), key=total_degree)
        while waiting := kept.outside(waiting):
            kept = kept.plus(waiting[:1])
        return kept.gens


def _short_products(factors: list[Polynomial]) -> Iterator[Polynomial]:
    r"""One saturation by a product costs less than one by each factor, until that is long."""
    so_far = None
    for g in factors:
        if so_far and so_far.number_of_terms() * g.number_of_terms() > _LONGEST_PRODUCT:
            yield so_far
            so_far = None
        so_far = so_far * g if so_far else g
    yield from [so_far] if so_far else []


def _minors(rows: Sequence[list[Polynomial]]) -> Minors:
    r"""Return the maximal minors that are not zero, by expanding along one row after the other."""
    minors: Minors = {frozenset(): 1}
    for row in rows:
        minors = _with_a_row(minors, len(row), partial(_entry_of, row))
    return minors


def _entry_of(row: list[Polynomial], _: frozenset[int], j: int) -> Polynomial:
    return row[j]


def _with_a_row(smaller: Minors, width: int, entry: Entry) -> Minors:
    r"""Return the minors with one more row."""
    minors: Minors = defaultdict(int)
    for (columns, minor), j in product(smaller.items(), range(width)):
        if j not in columns and (factor := entry(columns | {j}, j)):
            minors[columns | {j}] += (-1) ** sum(i > j for i in columns) * minor * factor
    return {columns: minor for columns, minor in minors.items() if minor}


def _gradient(free: list[Polynomial], walls: list[Polynomial], u: Polynomial) -> Entry:
    r"""Return the entries of the gradient of `\log(w / u^k)`, without their denominators."""
    k, uses = sum(map(total_degree, walls)) + 1, [(g, {*g.variables()}) for g in walls]

    @cache
    def of_walls(near: tuple[Polynomial, ...], x: Polynomial) -> Polynomial:
        w = u.parent().prod(near)
        return u * w.derivative(x) - k * w * u.derivative(x)

    def entry(columns: frozenset[int], j: int) -> Polynomial:
        near = (g for g, own in uses if any(free[i] in own for i in columns))
        return of_walls((*near,), free[j])

    return entry
