r"""The basis and the points of a Boolean system."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import islice
from math import inf
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.binding._kernel import Forest
from sage_ssg.binding.boolean_rings import BooleanConverter, Cover, Diagram
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.orders import auxiliary_ring, degrevlex_ring, order_name
from sage_ssg.records import Statistics
from sage_ssg.routes import meter
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.boolean.presolve import presolved
from sage_ssg.routes.exhaustion import Point
from sage_ssg.routes.request import Request, session
from sage_ssg.routes.search import Search
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings

# The less promising way gets a share of the other's work. Points can be tried at once, since that
# costs little, but matrices need a ring of their own.
_SHARE, _FIRST_TRY, _HEAD_START = 1 / 32, 300_000, 50_000_000
# A forest is copied when it has so many more nodes than four times those that were last in use.
_SPARE_NODES = 2**14
_MOST_COORDINATES = 2**32


class _CoreBasis(NamedTuple):
    elements: list[tuple[Diagram, Diagram]]  # each after its leading monomial
    statistics: Statistics


class _Points(NamedTuple):
    r"""A set of points in a forest of its own."""

    forest: Forest
    root: Diagram


def basis(
    ring: Ring, gens: list[Polynomial], settings: Settings
) -> tuple[list[Polynomial], Statistics]:
    r"""
    Return the reduced basis of polynomials of a Boolean ``ring``, descending.

    EXAMPLES::

        sage: from sage_ssg.routes.boolean.system import basis
        sage: from sage_ssg.settings import Settings
        sage: B.<a,b,c,d> = BooleanPolynomialRing()
        sage: basis(B, [a + b*c, b + d, c*d + c], Settings())[0]
        [a + c, b + d, c*d + c]
    """
    order = ring.term_order()
    sizes = [len(block) for block in order.blocks()] or [ring.ngens()]
    system = _System(ring, gens, order_name(order[0]), sizes, settings)
    found, forest = system.core_basis(), system.forest
    elements = [f for _, f in found.elements]
    if system.values and elements != [1]:
        with session(settings):
            for lead, f in found.elements:
                forest.add_divisor(lead, f)
            for x in sorted(system.values, reverse=True):
                forest.define(x, value := forest.reduced(system.values[x]))
                elements.append(system.definition(x, value))
    polynomials = sorted(system.converter.written(elements), key=lambda f: f.lead(), reverse=True)
    route = f"{found.statistics.route}; Boolean presolve, which gave {len(system.values)} variables"
    added = found.statistics.elements_added + len(system.values)
    return polynomials, replace(found.statistics, route=route, elements_added=added)


def points(
    ring: Ring, gens: list[Polynomial], settings: Settings, limit: int | None = None
) -> Iterator[list[int]]:
    r"""Yield the solutions, or any ``limit`` of them, ascending. It is the same list each time."""
    system, count = _System(ring, gens, "lex", [ring.ngens()], settings), ring.ngens()
    found = system.core_points(limit)
    total = min(_size(found, count) >> len(system.values), limit or inf)
    if total * count > _MOST_COORDINATES:
        raise MemoryError(
            f"the system has at least 2^{int(total).bit_length() - 1} solutions, which are too "
            "many to list; fix the values of some variables, or give a limit"
        )
    with session(settings):
        definitions = [system.definition(x, value) for x, value in system.values.items()]
    yield from islice(_listed(system.zeros(definitions, found), range(count)), limit)


def _listed(found: _Points, variables: Sequence[int]) -> Iterator[list[int]]:
    r"""Yield the values of ascending ``variables``, among which are all that the set looks at."""
    forest, root = found
    point, waiting = [0] * len(variables), [(root, -1, 0)] if root else []
    while waiting:
        root, i, point[i] = waiting.pop()
        if i == len(variables) - 1:
            yield point
            continue
        top, high, low = forest.node(root)
        halves = (high, low) if top == variables[i + 1] else (root, root)
        waiting += [(half, i + 1, 1 - k) for k, half in enumerate(halves) if half]


def _size(found: _Points, count: int) -> int:
    sizes = {0: 0, 1: 2**count}
    for node in found.forest.nodes_of([found.root]):
        _, high, low = found.forest.node(node)
        sizes[node] = (sizes[high] + sizes[low]) // 2
    return sizes[found.root]


class _System:
    r"""
    A presolved system, in an order that has blocks of these ``sizes``, each with the same ``name``.

    The forest numbers the variables from the greatest to the least.
    """

    def __init__(
        self, ring: Ring, gens: list[Polynomial], name: str, sizes: list[int], settings: Settings
    ) -> None:
        self._name, self._settings = name, settings
        self._blocks = [block for block, size in enumerate(sizes) for _ in range(size)]
        sign = -1 if name == "degneglex" else 1
        self._in_ring = sorted(range(ring.ngens()), key=lambda i: (self._blocks[i], sign * i))
        self.converter = BooleanConverter(ring, self._in_ring)
        self.forest = forest = self.converter.forest
        with session(settings):
            given = [self.converter.read(f) for f in gens]
            self.values, self.core = presolved(forest, given, ring.ngens(), name == "lex")
            supports = [forest.variables_of(f) for f in self.core]
        self.variables = sorted(set().union(*supports), key=self._in_ring.__getitem__)
        self._is_sparse = 2 * sum(map(len, supports)) <= len(supports) * len(self.variables)

    def definition(self, x: int, value: Diagram) -> Diagram:
        return self.forest.sum(self.forest.sum_of([[x]]), value)

    def core_basis(self) -> _CoreBasis:
        if not self.variables:
            return _CoreBasis([(f, f) for f in self.core], Statistics("no equation left", 0, 0))
        if self._name != "lex":
            return self._by_matrices()
        return self._race(self._by_interpolation, self._by_matrices)

    def core_points(self, limit: int | None) -> _Points:
        if not self.variables:
            return self.zeros(self.core)
        by_algebra = partial(
            self._race,
            lambda: self.zeros(self.core),
            lambda: self.zeros([f for _, f in self._by_matrices().elements]),
        )
        return _Search(self, limit, self._settings).against(by_algebra)

    def zeros(self, equations: list[Diagram], among: _Points | None = None) -> _Points:
        r"""Add the equations one by one, beginning with those in the least variables."""
        (forest, root), in_use = among or (Forest(), 1), 0
        with session(self._settings):
            for done, f in enumerate(sorted(equations, key=self.forest.node, reverse=True)):
                self._settings.progress.advance("equations", done, len(equations))
                root = forest.zeros(forest.copy(self.forest, f), root)
                if len(forest) > 4 * in_use + _SPARE_NODES:
                    old, forest = forest, Forest()
                    root = forest.copy(old, root)
                    in_use = len(forest)
                    del old
        return _Points(forest, root)

    def _race(
        self, by_points: meter.Way[meter.Result], by_matrices: meter.Way[meter.Result]
    ) -> meter.Result:
        if self._is_sparse:
            return meter.first_to_finish(by_points, by_matrices, 0, _SHARE, _HEAD_START)
        return meter.first_to_finish(by_matrices, by_points, _FIRST_TRY, _SHARE)

    def _by_interpolation(self) -> _CoreBasis:
        forest, root = self.zeros(self.core)
        with session(self._settings):
            copy = self.forest.copy
            found = [(copy(forest, m), copy(forest, f)) for m, f in forest.vanishing(root)]
        return _CoreBasis(found, Statistics("interpolation on the set of zeros", len(found), 0))

    def _by_matrices(self) -> _CoreBasis:
        sizes = Counter(self._blocks[x] for x in self.variables).values()
        cover = Cover(self.forest, _cover_ring(self._name, *sizes), self.variables)
        with session(self._settings):
            gens = [*map(cover.lifted, self.core)]
        request = Request(cover.ring, order_of(cover.ring), gens, FindBasis(is_boolean=True))
        found = Basis.answering(request, self._settings)
        lowered = _lowered(cover, found, self._settings)
        route = f"{found.statistics.route}; on squarefree monomials"
        return _CoreBasis(lowered, replace(found.statistics, route=route))


class _Search(Search[_Points]):
    r"""It looks at the core of a system in lex."""

    task = FindBasis(is_boolean=True)

    def __init__(self, system: _System, limit: int | None, settings: Settings) -> None:
        super().__init__(GF(2), limit, settings)
        self._system, self._variables = system, system.variables

    @cached_property
    def _cover(self) -> Cover:
        ring = degrevlex_ring(self.field, len(self._variables))
        return Cover(self._system.forest, ring, self._variables)

    def terms(self) -> int:
        forest, sizes = self._system.forest, {0: 0, 1: 1}
        for node in forest.nodes_of(self._system.core):
            _, high, low = forest.node(node)
            sizes[node] = sizes[high] + sizes[low]
        return sum(sizes[f] for f in self._system.core)

    def system(self) -> list[Polynomial]:
        with session(self.settings):
            return [*map(self._cover.lifted, self._system.core)]

    def points_of(self, basis: Basis) -> list[Point]:
        zeros = self._system.zeros([f for _, f in _lowered(self._cover, basis, self.settings)])
        return [*map(tuple, islice(_listed(zeros, self._variables), self.limit))]

    def result(self, points: list[Point]) -> _Points:
        with session(self.settings):
            forest = Forest()
            return _Points(forest, forest.set_of(self._variables, ([*map(int, p)] for p in points)))


def _lowered(cover: Cover, basis: Basis, settings: Settings) -> list[tuple[Diagram, Diagram]]:
    elements = [f for f in basis.polynomials(settings) if max(f.lm().degrees()) < 2]
    with session(settings):
        return [(cover.lowered(f.lm()), cover.lowered(f)) for f in elements]


@lru_cache(maxsize=64)
def _cover_ring(name: str, first: int, *others: int) -> Ring:
    blocks = (TermOrder(name, size) for size in others)
    return auxiliary_ring(GF(2), sum(blocks, TermOrder(name, first)))
