r"""The public functions that find the solutions of a system of equations."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sage.misc.converting_dict import KeyConvertingDict
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base
from sage.rings.quotient_ring import QuotientRing_nc
from sage.structure.element import parent
from sage.structure.parent import Parent

from sage_ssg.api import targets
from sage_ssg.api.call import Call, guarded
from sage_ssg.api.held import Work
from sage_ssg.api.reading.equations import read_equations
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.api.rings import brief, check_field
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.operations import parametrization
from sage_ssg.operations.points.splitting import Point
from sage_ssg.records import Parametrization
from sage_ssg.routes.boolean import system as boolean
from sage_ssg.sage_types import Field, Ring, SageIdeal, Unchecked


@guarded
def solve(I: Unchecked, *unknowns: Unchecked, ring: Ring = None, **options: Unchecked) -> list[Any]:
    r"""
    Return the solutions of a system that has finitely many, each once.

    INPUT:

    - ``I`` -- an ideal, or an iterable of polynomials, their fractions or symbolic equations. A
      float among the coefficients is read as the decimal or fraction that was typed.
    - ``unknowns`` -- variables, or a list of them; by default all
    - ``ring`` -- where the coordinates lie, also as the second argument. By default that is the
      field of the coefficients, but ``QQbar`` or complex floats for symbolic equations. It may be
      an extension, a finite ring, ``AA``, ``QQbar``, or a real or complex field of floats,
      intervals or balls.
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a list of dictionaries, as from ``I.variety(ring)``. Intervals and balls hold the exact
    coordinates, and floats are right to their last bits.

    EXAMPLES::

        sage: from sage_ssg import solve
        sage: R.<x,y> = QQ[]
        sage: equations = [x^2 + y^2 - 3, (x - 1)*y]
        sage: solve(equations)
        []
        sage: [(point[x], point[y]) for point in solve(equations, RR)]
        [(-1.73205080756888, 0.000000000000000), (1.00000000000000, -1.41421356237310),
         (1.00000000000000, 1.41421356237310), (1.73205080756888, 0.000000000000000)]
        sage: solve(equations, AA)[1]
        {y: -1.414213562373095?, x: 1}

        sage: x, y, z = SR.var('x,y,z')
        sage: solve([x^2 + y^2 == 1, x*y == 0.25, z == sqrt(2)/x], ring=RR)[-1]
        {z: 1.46410161513775, y: 0.258819045102521, x: 0.965925826289068}

        sage: R.<x,y> = GF(7)[]
        sage: solve([x^2 - 2, x*y - 1])
        [{y: 5, x: 3}, {y: 2, x: 4}]
        sage: solve([x*y - 1])
        Traceback (most recent call last):
        ...
        ValueError: The dimension of the ideal is 1, but it should be 0; fix the value of ...
    """
    if unknowns and ring is None and (unknowns[-1] is None or isinstance(unknowns[-1], Parent)):
        unknowns, ring = unknowns[:-1], unknowns[-1]
    if len(unknowns) == 1 and isinstance(unknowns[0], list | tuple):
        unknowns = tuple(unknowns[0])
    given = read_equations(I, unknowns)
    target = targets.target_for(given, ring)
    if is_boolean(given, target):
        return boolean_solutions(given, options)
    with Work("solve", given.system, options, given.denominators) as work:
        return solutions(given, work, target)


def is_boolean(given: Equations, target: Field) -> bool:
    r"""Return whether the points of a Boolean system are sought in its own field."""
    ring = given.system.ring
    return isinstance(ring, BooleanPolynomialRing_base) and target is ring.base_ring()


def boolean_solutions(given: Equations, options: dict[str, Any]) -> list[Any]:
    r"""Return what :func:`solve` does for such a system."""
    ring, gens = given.system.ring, given.system.gens + [f + 1 for f in given.denominators]
    bits = tuple(field := ring.base_ring())
    with Call("solve", ring, gens, options, restates=False) as call:
        found = [(*map(bits.__getitem__, p),) for p in boolean.points(ring, gens, call.settings)]
        return as_dictionaries(given, field, found)


def solutions(given: Equations, work: Work, target: Field) -> list[Any]:
    r"""Return what :func:`solve` does, for equations whose ``work`` has begun."""
    points = targets.points(work, target)
    if not points and given.decimals and given.is_overdetermined and work.ideal.is_unit_ideal():
        warnings.warn(
            "these equations have no exact solution, perhaps because their decimals are "
            "rounded; solve as many of them as there are unknowns, and test the others",
            stacklevel=4,
        )
    return as_dictionaries(given, target, points)


def points_on(ideals: Iterable[SageIdeal], options: dict[str, Any]) -> list[Point] | None:
    r"""Return the points of all the ideals in their own field, unless they are infinitely many."""
    found = []
    for ideal in ideals:
        with Work("solve", read_ideal(ideal), options) as work:
            try:
                found += targets.points(work, work.field)
            except ValueError as error:
                if not is_about_dimension(error):
                    raise
                return None
    return found


def is_about_dimension(error: ValueError) -> bool:
    r"""Return whether this is the error for infinitely many points."""
    return str(error).startswith("The dimension")


def as_dictionaries(given: Equations, target: Field, points: list[Point]) -> list[Any]:
    r"""Return the points as ``variety`` does."""
    keys = given.system.ring
    if given.symbols:
        keys = parent(given.symbols[0])
    else:
        keys = keys.cover_ring() if isinstance(keys, QuotientRing_nc) else keys
        if not isinstance(keys, BooleanPolynomialRing_base) and target is not keys.base_ring():
            keys = keys.change_ring(target)
    variables = (given.symbols or keys.gens())[::-1]  # as Sage's own dictionaries list them
    return [KeyConvertingDict(keys, zip(variables, p[::-1], strict=True)) for p in points]


@guarded
def parametrize(I: Unchecked, **options: Unchecked) -> Parametrization:
    r"""
    Return all the solutions of a system that has finitely many, in terms of one number `t`.

    This is a rational univariate representation. A multiple solution counts once.

    INPUT:

    - ``I`` -- an ideal or an iterable of polynomials, over ``QQ`` or a finite field
    - ``options`` -- as for :func:`groebner_basis`, but for ``deg_bound``

    OUTPUT: a record. Its linear ``form`` takes a different value at each solution, and these
    values are the roots of its squarefree ``minimal_polynomial``. At the root `t`, coordinate
    ``i`` of the solution is ``numerators[i](t) / denominator(t)``.

    EXAMPLES::

        sage: from sage_ssg import parametrize
        sage: R.<x,y> = QQ[]
        sage: found = parametrize([x^2 - y, x*y - 2])
        sage: found.form, found.minimal_polynomial
        (y, t^3 - 4)
        sage: found.numerators, found.denominator
        ((6*t, 12), 3*t^2)

    A small field may have too few values to tell the solutions apart::

        sage: R.<x,y> = GF(2)[]
        sage: parametrize([x^2 + x, y^2 + y])
        Traceback (most recent call last):
        ...
        ValueError: found no linear form over Finite Field of size 2 that separates the points; ...
    """
    with Work("parametrize", read_ideal(I), options) as work:
        check_field(work.ring)
        if not has_arithmetic(field := work.ring.base_ring()):
            raise ValueError(
                f"parametrize works over QQ and finite fields, not over {brief(field)}"
            )
        found = parametrization.parametrize(work.ideal)
        return replace(found, form=work.system.back([found.form])[0])
