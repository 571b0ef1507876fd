r"""The points of a system, from those of the parts that the presolve leaves."""

from collections.abc import Callable
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple

from sage_ssg import lines
from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.routes.presolve.line import Line, line_of
from sage_ssg.routes.presolve.parts import Part, split
from sage_ssg.routes.presolve.substitution import substitute

Point = tuple[Any, ...]

# A basis with more terms for each element is too dense to fall apart, and dear to look through.
_TERMS_OF_A_SHORT_ELEMENT = 32


class Solver(NamedTuple):
    r"""
    Gives the points in one field: ``of_ideal`` in dimension zero, or ``of_line``.

    If it can find the ``roots`` of a given degree of a coordinate, powers are undone too. Any
    ``limit`` of the points will do. A ``search`` may stand in for the way by a basis.
    """

    of_ideal: Callable[[Ideal], list[Point]]
    of_line: Callable[[Ideal, Line], list[Point]]
    roots: Callable[[Any, int], list[Any]] | None = None
    limit: int | None = None
    search: Callable[[Ideal, Callable[[], list[Point]]], list[Point]] | None = None


class _Unbounded(Exception):
    r"""Some part has infinitely many points."""


def points(ideal: Ideal, solver: Solver) -> list[Point]:
    r"""Return the points, or raise Sage's error if they are infinitely many."""
    if (found := if_finite(ideal, solver)) is None:
        univariate.check_dimension(ideal.image.leads)
    return found or []  # another part may have no point at all


def if_finite(ideal: Ideal, solver: Solver) -> list[Point] | None:
    r"""Return the points, or ``None`` if some part has infinitely many."""
    try:
        return _points(ideal, solver)
    except _Unbounded:
        return None


def _points(ideal: Ideal, solver: Solver) -> list[Point]:
    if ideal.known and ideal.is_unit_ideal():
        return []
    if (found := _presolved(ideal, solver)) is not None:
        return found
    if solver.search and not ideal.known:
        return solver.search(ideal, partial(_by_a_basis, ideal, solver._replace(search=None)))
    return _by_a_basis(ideal, solver)


def _by_a_basis(ideal: Ideal, solver: Solver) -> list[Point]:
    found = None
    if (dimension := ideal.image.leads.dimension()) > 0:
        raise _Unbounded
    basis = ideal.known
    if basis and basis.degree() > 1 and basis.terms <= _TERMS_OF_A_SHORT_ELEMENT * len(basis):
        found = _in_parts(ideal, split(ideal.ring, basis.polynomials(ideal.settings)), solver)
    return [] if dimension < 0 else solver.of_ideal(ideal) if found is None else found


def _presolved(ideal: Ideal, solver: Solver) -> list[Point] | None:
    r"""Return the points, unless the presolve finds nothing smaller."""
    ring, step = ideal.ring, substitute(ideal.ring, ideal.gens, ideal.settings)
    if any(f.is_constant() for f in step.gens):
        return []
    if len(step.values) == ring.ngens():  # one point
        t = lines.line_over(ring).gen()
        values = [step.values[v].constant_coefficient() for v in range(ring.ngens())]
        return solver.of_line(ideal, Line(t, [*map(t.parent(), values)]))
    gens = step.definitions() + step.gens
    parts = split(ring, gens)
    if sum(len(part.variables) for part in parts) < ring.ngens():
        raise _Unbounded
    if len(parts) > 1 or not (line := line_of(ring, gens)):
        return _in_parts(ideal, [p.without_powers() if solver.roots else p for p in parts], solver)
    if not (f := line.f):
        raise _Unbounded
    if not ring.base_ring().is_finite():  # there, finding the roots takes each once anyway
        f = lines.squarefree_part(f)
    return solver.of_line(ideal, Line(f, [value % f for value in line.variables]))


def _in_parts(ideal: Ideal, parts: list[Part], solver: Solver) -> list[Point] | None:
    if len(parts) == 1 and max(parts[0].powers) == 1:
        return None

    def points_of(part: Part) -> list[Point]:
        own = Ideal(part.ring, part.gens, ideal.settings)
        if not solver.roots or max(part.powers) == 1:
            return _points(own, solver)
        found = _points(own, solver._replace(limit=None))  # since not each has roots
        roots = (q for p in found for q in product(*map(solver.roots, p, part.powers)))
        return [*islice(roots, solver.limit)]

    variables = [v for part in parts for v in part.variables]
    order = sorted(range(len(variables)), key=variables.__getitem__)
    joined = ([x for point in choice for x in point] for choice in product(*map(points_of, parts)))
    return [tuple(point[i] for i in order) for point in islice(joined, solver.limit)]
