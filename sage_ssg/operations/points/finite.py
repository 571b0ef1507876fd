r"""The points of an ideal of dimension zero in a finite field."""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from math import inf

from sage.rings.polynomial.polynomial_zmod_flint import Polynomial_zmod_flint

from sage_ssg import lines
from sage_ssg.binding.coefficients import Codes
from sage_ssg.binding.singular_rings import moved
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points import splitting
from sage_ssg.operations.points.splitting import Point, Solver
from sage_ssg.orders import degrevlex_ring
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.jobs import silent
from sage_ssg.routes.presolve.parts import Part
from sage_ssg.routes.presolve.substitution import substitute
from sage_ssg.routes.search import LARGEST_FIELD, Search
from sage_ssg.sage_types import Field, Polynomial, Ring, Scalar, Univariate

# Where the dimension is positive, the search for a few points gives up after so many empty fibres.
_MOST_EMPTY_FIBRES = 4096


def points(ideal: Ideal, field: Field, limit: int | None = None) -> list[Point]:
    r"""
    Return the points with coordinates in ``field``, which extends the ideal's, in order.

    If any ``limit`` of them will do, the dimension may be positive.
    """
    t, is_small = field["t"].gen(), field.order() <= LARGEST_FIELD
    solver = Solver(
        partial(_points_of_part, field, limit),
        lambda _, line: _on_line(*line, field),
        lambda value, power: roots_in(t ** ((power - 1) % (field.order() - 1) + 1) - value, field),
        limit,
        partial(_searched, field, limit) if is_small else None,
    )
    if limit is None:
        return _in_order(splitting.points(ideal, solver), field)
    if (found := splitting.if_finite(ideal, solver)) is None:
        way = partial(_by_fibres, ideal, field, solver)
        found = solver.search(ideal, way) if solver.search else way()
    return _in_order(found, field)[:limit]


def _searched(
    field: Field, limit: int | None, ideal: Ideal, way: Callable[[], list[Point]]
) -> list[Point]:
    r"""If each variable has a power that leads a generator, the dimension is not positive."""
    bounded = (own for f in ideal.gens if len(own := f.lm().variables()) == 1)
    may_be_refused = limit is None and len({*bounded}) < ideal.ring.ngens()
    return _Search(ideal, field, limit).against(way, may_be_refused)


def _by_fibres(ideal: Ideal, field: Field, solver: Solver) -> list[Point]:
    r"""A free variable takes each value in turn, until there are enough points."""

    def fibres(basis: Basis) -> Iterator[Basis]:
        x = basis.ring.gen(basis.leads.independent_set[0])
        return (basis.extended([x - value], ideal.settings) for value in field)

    found, empty = list[Point](), 0
    waiting = [iter([_over(field, ideal.some_basis(), ideal)])]
    while waiting and len(found) < (solver.limit or 0):
        if (basis := next(waiting[-1], None)) is None:
            waiting.pop()
        elif basis.dimension() > 0:
            waiting.append(fibres(basis))
        elif own := splitting.points(ideal.with_basis(basis), solver):
            found, empty = found + own, 0
        elif (empty := empty + 1) > _MOST_EMPTY_FIBRES:
            univariate.check_dimension(ideal.some_basis().leads)
    return found


class _Search(Search[list[Point]]):
    r"""It looks at what the presolve leaves of an ``ideal``."""

    def __init__(self, ideal: Ideal, field: Field, limit: int | None) -> None:
        super().__init__(field, limit, ideal.settings)
        self._ideal = ideal

    @cached_property
    def _core(self) -> tuple[Part, dict[int, Polynomial]]:
        ring = degrevlex_ring(self.field, count := self._ideal.ring.ngens())
        step = substitute(ring, _mapped(self._ideal.gens, ring), silent(self.settings))
        variables = [v for v in range(count) if v not in step.values] or [0]
        return Part.on(variables, ring, step.gens), step.values

    def terms(self) -> int:
        return sum(f.number_of_terms() for f in self._ideal.gens)

    def system(self) -> list[Polynomial]:
        r"""Too few equations have a positive dimension, which is an error without a limit."""
        part = self._core[0]
        return part.gens if self.limit or len(part.gens) >= len(part.variables) else []

    def points_of(self, basis: Basis) -> list[Point]:
        limit = self.limit or (sys.maxsize if basis.dimension() > 0 else None)
        return points(self._ideal.quietly().with_basis(basis), self.field, limit)

    def result(self, points: list[Point]) -> list[Point]:
        (part, values), found = self._core, []
        for own in points:
            known = dict(zip(part.variables, own, strict=True))
            point = [known.get(v, self.field.zero()) for v in range(self._ideal.ring.ngens())]
            found.append(tuple(values[v](point) if v in values else x for v, x in enumerate(point)))
        return found


def points_of_shape(shape: univariate.Shape, field: Field) -> list[Point]:
    r"""Return the same for an ideal whose shape gives every variable."""
    return _in_order(_on_line(*shape, field), field)


def _in_order(found: list[Point], field: Field) -> list[Point]:
    encode = Codes(field).encode
    return sorted(found, key=lambda point: [*map(encode, point)])


def _points_of_part(field: Field, limit: int | None, ideal: Ideal) -> list[Point]:
    r"""
    The roots of the last variable's minimal polynomial are its values.

    Mostly the other variables are polynomials in the last. If not, each value is added to the
    ideal, and the next variable has its turn. That needs no separating form, so it works over
    `GF(2)` too.
    """
    settings, found = ideal.settings, list[Point]()
    # Each entry has a basis, a variable, and the values of the variables after that.
    waiting: list[tuple[Basis, int, Point]] = [(ideal.some_basis(), ideal.ring.ngens() - 1, ())]
    while waiting and len(found) < (limit or inf):
        basis, variable, values = waiting.pop()
        if variable < 0:
            found.append(values)
        elif (value := basis.value_of(variable)) is not None and basis.degree() > 1:
            waiting.append((basis, variable - 1, (field(value), *values)))
        elif (shape := univariate.cheap_shape(basis, variable, settings)).variables:
            found += _on_line(*shape, field)
        elif roots := roots_in(shape.minimal_polynomial, field):
            basis = _over(field, basis, ideal)
            x = basis.ring.gen(variable)
            for root in roots:
                part = basis.extended([x - root], settings) if variable else basis
                waiting.append((part, variable - 1, (root, *values)))
    return found


def _on_line(f: Univariate, variables: Sequence[Univariate], field: Field) -> list[Point]:
    if isinstance(variables, univariate.Formulas) and f.base_ring() is field:
        return [*map(variables.at, roots_in(f, field))]
    variables = [g.change_ring(field) for g in variables]
    return [tuple(g(root) for g in variables) for root in roots_in(f, field)]


def roots_in(f: Univariate, field: Field) -> list[Scalar]:
    r"""Return the roots in ``field``. They are those of `t^q - t`, which spares factoring ``f``."""
    t = f.parent().gen()
    split = lines.gcd(f, pow(t, field.order(), f) - t) if f.degree() > 1 else f
    if split.degree() < 2:
        return [field(-split[0] / split[1])] if split.degree() else []
    if isinstance(split := split.change_ring(field), Polynomial_zmod_flint):
        roots = [-g[0] for g, _ in lines.factors_of(split)]
    else:
        require_main_thread("finding roots in this field")
        if field.is_prime_field():  # Sage's roots() would prove each time that the order is a prime
            roots = [field(root.lift()) for root in split.__pari__().polrootsmod()]
        else:
            roots = split.roots(multiplicities=False)
    if len(set(roots)) != split.degree() or any(map(split, roots)):
        raise ArithmeticError(f"Sage gave wrong roots over {field}; please report this")
    return roots


def _over(field: Field, basis: Basis, ideal: Ideal) -> Basis:
    if basis.ring.base_ring() is field:
        return basis
    ring = basis.ring.change_ring(field)
    gens = _mapped(basis.polynomials(ideal.settings), ring)
    return Basis(ring, basis.order, gens, basis.statistics, basis.lead_terms())


def _mapped(polynomials: list[Polynomial], ring: Ring) -> list[Polynomial]:
    field = ring.base_ring()
    if polynomials and polynomials[0].base_ring() is field:
        return moved(polynomials, ring)
    return [ring({e: field(c) for e, c in g.dict().items()}) for g in polynomials]
