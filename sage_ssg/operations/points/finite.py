r"""The points of an ideal of dimension zero in a finite field."""

from collections.abc import Sequence
from functools import partial

from sage.rings.polynomial.polynomial_zmod_flint import Polynomial_zmod_flint

from sage_ssg import lines
from sage_ssg.binding.coefficients import Codes
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import univariate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points import splitting
from sage_ssg.operations.points.splitting import Point, Solver
from sage_ssg.routes.basis import Basis
from sage_ssg.sage_types import Field, Scalar, Univariate


def points(ideal: Ideal, field: Field) -> list[Point]:
    r"""Return the points with coordinates in ``field``, which extends the ideal's, in order."""
    t = field["t"].gen()
    solver = Solver(
        partial(_points_of_part, field),
        lambda _, line: _on_line(*line, field),
        lambda value, power: roots_in(t ** ((power - 1) % (field.order() - 1) + 1) - value, field),
    )
    return _in_order(splitting.points(ideal, solver), field)


def points_of_shape(shape: univariate.Shape, field: Field) -> list[Point]:
    r"""Return the same for an ideal whose shape gives every variable."""
    return _in_order(_on_line(*shape, field), field)


def _in_order(found: list[Point], field: Field) -> list[Point]:
    encode = Codes(field).encode
    return sorted(found, key=lambda point: [*map(encode, point)])


def _points_of_part(field: Field, ideal: Ideal) -> list[Point]:
    r"""
    The roots of the last variable's minimal polynomial are its values.

    Mostly the other variables are polynomials in the last. If not, each value is added to the
    ideal, and the next variable has its turn. That needs no separating form, so it works over
    `GF(2)` too.
    """
    settings, found = ideal.settings, []
    # Each entry has a basis, a variable, and the values of the variables after that.
    waiting: list[tuple[Basis, int, Point]] = [(ideal.some_basis(), ideal.ring.ngens() - 1, ())]
    while waiting:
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
    gens = [
        ring({e: field(c) for e, c in g.dict().items()}) for g in basis.polynomials(ideal.settings)
    ]
    return Basis(ring, basis.order, gens, basis.statistics, basis.lead_terms())
