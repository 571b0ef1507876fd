r"""The points of an ideal of dimension zero in any field in which Sage finds roots."""

from typing import Any

from sage.rings.number_field.number_field_base import NumberField

from sage_ssg.operations import univariate
from sage_ssg.operations.factors import irreducible_factors, no_roots
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.parametrization import parametrize
from sage_ssg.operations.points.splitting import Point
from sage_ssg.sage_types import Field, Scalar, Univariate


def points(ideal: Ideal) -> list[Point]:
    r"""Return those in the field itself. Each root for one variable leaves a smaller system."""
    found: list[Point] = []
    has_some = univariate.check_dimension(ideal.some_basis().leads)
    waiting: list[tuple[Ideal, Point]] = [(ideal, ())] if has_some else []
    while waiting:
        part, values = waiting.pop()
        variable = ideal.ring.ngens() - 1 - len(values)
        for root in _roots(univariate.eliminant(part, variable), ideal):
            if variable:
                waiting.append((part.plus([ideal.ring.gen(variable) - root]), (root, *values)))
            else:
                found.append((root, *values))
    return _in_order(found)


def points_over_qq(ideal: Ideal, field: Field) -> list[Point]:
    r"""Return those in a ``field`` that holds the rationals, for an ideal over the rationals."""
    found = parametrize(ideal)
    f = found.minimal_polynomial
    roots = (
        _roots(f.change_ring(field), ideal)
        if isinstance(field, NumberField)
        else _roots_in(f, field)
    )
    return _in_order([tuple(g(t) / found.denominator(t) for g in found.numerators) for t in roots])


def _in_order(found: list[Point]) -> list[Point]:
    def key(x: Any) -> Any:
        field = x.parent()
        return x.list() if isinstance(field, NumberField) and field.is_absolute() else str(x)

    return sorted(found, key=lambda point: [*map(key, point)])


def _roots(f: Univariate, ideal: Ideal) -> list[Scalar]:
    return [-g[0] for g in irreducible_factors(f, ideal) if g.degree() == 1]


def _roots_in(f: Univariate, field: Field) -> list[Scalar]:
    r"""Return the roots of a squarefree polynomial over the rationals."""
    try:
        roots = f.roots(field) if f.degree() else []
    except NotImplementedError:
        raise no_roots(field) from None
    if any(multiplicity > 1 or not f.derivative()(t) for t, multiplicity in roots):
        raise ValueError(f"{field} cannot tell two solutions apart; give it more precision")
    return [t for t, _ in roots]
