r"""Finite sets that meet each connected component of a real set. docs/real.md has the argument."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, count

from sage_ssg.operations import colon
from sage_ssg.operations.components.primes import PrimeSearch, minimal_primes
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points.wishes import Condition
from sage_ssg.orders import total_degree
from sage_ssg.sage_types import Polynomial


def finite_sets(ideal: Ideal, conditions: Sequence[Condition]) -> Iterator[Ideal]:
    r"""Yield ideals of dimension zero. Their real points need not all meet the ``conditions``."""
    if all(g for g, signs in conditions if 0 not in signs):
        yield from _Sampler(ideal, conditions).sets(ideal, 0)


class _Sampler:
    r"""The set avoids the zeros of the *walls*, and may reach those of the *borders*."""

    def __init__(self, ideal: Ideal, conditions: Sequence[Condition]) -> None:
        self._search, self._random = PrimeSearch(ideal), random.Random(0)
        self._walls = self._search.irreducible(g for g, signs in conditions if 0 not in signs)
        self._borders = self._search.irreducible(g for g, signs in conditions if g and 0 in signs)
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
        for g in self._walls:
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
        wall = ring.prod(basis.normal_forms(self._walls, settings))
        power = total_degree(wall) // 2 + 1
        for size in count(2):
            centre = [self._random.randint(-size, size) for _ in free]
            gaps = [x - a for x, a in zip(free, centre, strict=True)]
            distance = ring.sum(gap**2 for gap in gaps) + self._random.randint(1, size)
            slope = [
                distance * wall.derivative(x) - 2 * power * wall * gap
                for x, gap in zip(free, gaps, strict=True)
            ]
            choices = combinations(slopes, len(free) - basis.dimension())
            minors = [m for rows in choices for m in _minors([*rows, slope])]
            critical = self._off_the_walls(prime.plus(minors))
            if critical.image.dimension() < basis.dimension():
                return critical
        raise AssertionError("the centres never end")

    def _few_generators(self, prime: Ideal, given: list[Polynomial]) -> list[Polynomial]:
        r"""Return the linear elements of its basis, and some of low degree in the rest."""
        elements = self._search.basis(prime).polynomials(prime.settings)[::-1]
        linear = prime.quietly().with_gens(f for f in elements if total_degree(f) == 1)
        others = linear.basis_in(self._search.order).normal_forms(given, prime.settings)
        kept, waiting = linear, sorted(filter(None, others + elements), key=total_degree)
        while waiting := kept.outside(waiting):
            kept = kept.plus(waiting[:1])
        return kept.gens


def _minors(rows: list[list[Polynomial]]) -> list[Polynomial]:
    r"""Return the maximal minors that are not zero, by expanding along one row after the other."""
    minors: dict[frozenset[int], Polynomial] = {frozenset(): 1}
    for row in rows:
        smaller, minors = minors, defaultdict(int)
        for columns, minor in smaller.items():
            for j, entry in enumerate(row):
                if minor and entry and j not in columns:
                    minors[columns | {j}] += (-1) ** sum(i > j for i in columns) * minor * entry
    return [*filter(None, minors.values())]
