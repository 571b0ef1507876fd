r"""The public functions that find the solutions of a system of equations."""

import sys
import warnings
from collections.abc import Iterable
from functools import partial
from numbers import Integral
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.structure.parent import Parent

from sage_ssg.api import targets
from sage_ssg.api.call import Call, guarded
from sage_ssg.api.question import Question
from sage_ssg.api.reading.equations import read_equations
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.api.rings import brief, check_field, is_symbolic_ring
from sage_ssg.api.typed import check_complex
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import parametrization, primitive
from sage_ssg.operations.points.splitting import Point
from sage_ssg.operations.points.wishes import Wish
from sage_ssg.records import Parametrization, Solution
from sage_ssg.routes.boolean import system as boolean
from sage_ssg.sage_types import Field, Ring, SageIdeal, Unchecked


@guarded
def solve(
    I: Unchecked,
    *unknowns: Unchecked,
    ring: Ring = None,
    multiplicities: bool = False,
    limit: int | None = None,
    solution_dict: bool = True,
    **options: Unchecked,
) -> list[Any]:
    r"""
    Return the solutions of a system that has finitely many, each once.

    INPUT:

    - ``I`` -- an ideal, or an iterable of polynomials, their fractions, or symbolic equations and
      inequalities. A float is read as the decimal or fraction that was typed.
    - ``unknowns`` -- variables, or a list of them; by default all. The others are parameters.
    - ``ring`` -- where the coordinates lie, also as the last argument. By default that is the
      field of the coefficients. For symbolic input it is ``QQbar`` or complex floats, with
      inequalities ``AA``, and with parameters ``SR``. It may be an extension, a finite ring,
      ``AA``, ``QQbar``, or a real or complex field of floats, intervals or balls.
    - ``multiplicities`` -- whether to return pairs of a solution and its multiplicity
    - ``limit`` -- if given, at most so many solutions are found
    - ``solution_dict`` -- has no effect; it is there for code written for Sage's ``solve``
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
        sage: solve([x^2 + y^2 == 25, sqrt(x + 1) == y - 2, y > 0])
        [{y: 4, x: 3}]
        sage: solve([x^2 + y^2 == z, x == 2*y], x, y)
        [{y: -1/5*sqrt(5)*sqrt(z), x: -2/5*sqrt(5)*sqrt(z)},
         {y: 1/5*sqrt(5)*sqrt(z), x: 2/5*sqrt(5)*sqrt(z)}]
        sage: solve([x^2 == y, y*(y - 1) == 0], multiplicities=True)
        [({y: 1, x: -1}, 1), ({y: 0, x: 0}, 2), ({y: 1, x: 1}, 1)]

        sage: R.<x,y> = GF(7)[]
        sage: solve([x^2 - 2, x*y - 1])
        [{y: 5, x: 3}, {y: 2, x: 4}]
        sage: solve([x*y - 1], limit=1)
        [{y: 1, x: 1}]
        sage: solve([x*y - 1])
        Traceback (most recent call last):
        ...
        ValueError: The dimension of the ideal is 1, but it should be 0; fix the value of ...
    """
    given, ring = _read(I, unknowns, ring)
    target, limit = targets.target_for(given, ring), _checked_limit(limit)
    if multiplicities not in (True, False):
        raise TypeError(f"multiplicities must be True or False, not {brief(multiplicities)}")
    if limit != 0 and is_boolean(given, target):
        found = boolean_solutions(given, options, limit)
        return [(point, ZZ.one()) for point in found] if multiplicities else found
    with Question("solve", given, options, Wish(limit=limit), multiplicities) as work:
        return [] if limit == 0 else solutions(given, work, target)


@guarded
def real_points(
    I: Unchecked, *unknowns: Unchecked, ring: Ring = None, **options: Unchecked
) -> list[Any]:
    r"""
    Return real solutions, at least one on each connected component of the set of them all.

    That set may have any dimension. An empty list proves that it is empty.

    INPUT:

    - ``I``, ``unknowns``, ``options`` -- as for :func:`solve`, but without parameters
    - ``ring`` -- ``AA``, which is the default, or a field of real floats, intervals or balls

    OUTPUT: a list of dictionaries, as from :func:`solve`

    EXAMPLES::

        sage: from sage_ssg import real_points
        sage: x, y = SR.var('x,y')
        sage: {point[x].sign() for point in real_points([x*y == 1])} == {-1, 1}
        True
        sage: real_points([x^2 + y^2 <= 0])
        [{y: 0, x: 0}]
        sage: real_points([x^2 + y^2 < 2*x*y])
        []
    """
    require_main_thread("finding real points")
    from sage.rings.qqbar import AA  # which takes long

    given, ring = _read(I, unknowns, ring)
    if not targets.is_real(target := AA if ring is None else ring):
        raise ValueError(f"ring must be AA or a real field such as RR, not {brief(target)}")
    if given.parameters:
        raise ValueError(
            f"real_points takes no parameters; give {brief(', '.join(given.parameters))} a value, "
            "or list it among the unknowns"
        )
    with Question("real_points", given, options, Wish(samples=True)) as work:
        if not isinstance(work.field, NumberField):
            raise ValueError(
                f"real_points needs numbers as coefficients, not {brief(work.ring.base_ring())}"
            )
        return solutions(given, work, target)


def _read(I: Unchecked, unknowns: tuple[Any, ...], ring: Ring = None) -> tuple[Equations, Ring]:
    if unknowns and ring is None and (unknowns[-1] is None or isinstance(unknowns[-1], Parent)):
        unknowns, ring = unknowns[:-1], unknowns[-1]
    if len(unknowns) == 1 and isinstance(unknowns[0], list | tuple):
        unknowns = tuple(unknowns[0])
    return read_equations(I, unknowns), ring


def _checked_limit(limit: Unchecked) -> int | None:
    if limit is None:
        return None
    if isinstance(limit, bool) or not isinstance(limit, Integral):
        raise TypeError(f"limit must be an integer or None, not {brief(limit)}")
    if limit < 0:
        raise ValueError(f"limit must not be negative, but it is {brief(limit)}")
    return min(int(limit), sys.maxsize)


def is_boolean(given: Equations, target: Field) -> bool:
    r"""Return whether the points of a Boolean system are sought in its own field."""
    ring = given.system.ring
    return isinstance(ring, BooleanPolynomialRing_base) and target is ring.base_ring()


def boolean_solutions(
    given: Equations, options: dict[str, Any], limit: int | None = None, kind: type = Solution
) -> list[Any]:
    r"""Return what :func:`solve` does for such a system."""
    ring, gens = given.system.ring, given.system.gens + [g + 1 for g, _ in given.conditions]
    bits = tuple(field := ring.base_ring())
    with Call("solve", ring, gens, options, restates=False) as call:
        found = boolean.points(ring, gens, call.settings, limit)
        return as_dictionaries(given, field, [(*map(bits.__getitem__, p),) for p in found], kind)


def solutions(given: Equations, work: Question, target: Field, kind: type = Solution) -> list[Any]:
    r"""Return what :func:`solve` does, for equations whose ``work`` has begun."""
    try:
        points = _points(given, work, target)[: work.wish.limit]
    except ValueError as error:
        if is_about_dimension(error) and (given.is_real or targets.is_real(target)):
            error.args = (f"{error}. sage_ssg.real_points finds real points in any dimension",)
        raise
    if not points and (cause := _cause_of_none(given)) and work.ideal.is_unit_ideal():
        warnings.warn(cause, stacklevel=4)
    found = as_dictionaries(given, target, points, kind)
    if not work.multiplicities:
        return found
    digits = ([not x.is_zero() for x in point[work.ideal.ring.ngens() :]] for point in points)
    return [(point, ZZ(own, 2) + 1) for point, own in zip(found, digits, strict=True)]


def _points(given: Equations, work: Question, target: Field) -> list[Point]:
    r"""Signs at rational points are real ones, unless all else is rational too."""
    if given.is_real and not targets.is_real(target) and (given.has_roots or work.field is not QQ):
        from sage.rings.qqbar import AA  # which the reading has imported

        count, real = len(given.symbols), targets.points(work.without_limit(), AA)
        found = [p for p in real if all(x in target for x in p[:count])]
        return [(*map(target, p[:count]), *p[count:]) for p in found]
    return targets.points(work, target)


def _cause_of_none(given: Equations) -> str | None:
    if given.parameters:
        return (
            f"there is no solution for general values of {brief(', '.join(given.parameters))}; "
            "sage_ssg.eliminate, applied to the unknowns, gives the values that may have one"
        )
    if given.decimals and given.is_overdetermined:
        return (
            "these equations have no exact solution, perhaps because their decimals are "
            "rounded; solve as many of them as there are unknowns, and test the others"
        )
    return None


def points_on(ideals: Iterable[SageIdeal], options: dict[str, Any]) -> list[Point] | None:
    r"""Return the points of all the ideals in their own field, unless they are infinitely many."""
    found = []
    for ideal in ideals:
        with Question("solve", Equations(read_ideal(ideal), None), options) as work:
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


def as_dictionaries(
    given: Equations, target: Field, points: list[Point], kind: type = Solution
) -> list[Any]:
    r"""Return the points as ``variety`` does, in dictionaries of that ``kind``."""
    keys, variables = given.system.ring, given.symbols
    if variables:
        keys = parent(variables[0])
    elif is_symbolic_ring(target):
        keys, variables = target, [*map(target.symbol, keys.variable_names())]
    else:
        keys = keys.cover_ring() if isinstance(keys, QuotientRing_nc) else keys
        if not isinstance(keys, BooleanPolynomialRing_base) and target is not keys.base_ring():
            keys = keys.change_ring(target)
        variables = keys.gens()
    count, variables = len(variables), variables[::-1]  # as Sage's own dictionaries list them
    return [kind(keys, zip(variables, p[:count][::-1], strict=True)) for p in points]


@guarded
def parametrize(I: Unchecked, *unknowns: Unchecked, **options: Unchecked) -> Parametrization:
    r"""
    Return all the solutions of a system that has finitely many, in terms of one number `t`.

    This is a rational univariate representation. A multiple solution counts once.

    INPUT:

    - ``I``, ``unknowns``, ``options`` -- as for :func:`solve`, but without inequalities and roots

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

    Other symbols than the unknowns are parameters::

        sage: u, v, a = SR.var('u,v,a')
        sage: parametrize([u^5 + a*v == 1, v == 2*u], u, v).minimal_polynomial
        t^5 + 32*a*t - 32

    A small field may have too few values to tell the solutions apart::

        sage: R.<x,y> = GF(2)[]
        sage: parametrize([x^2 + x, y^2 + y])
        Traceback (most recent call last):
        ...
        ValueError: found no linear form over Finite Field of size 2 that separates the points; ...
    """
    given, ring = _read(I, unknowns)
    if ring is not None:
        raise TypeError("parametrize takes no ring; its result describes the solutions in all")
    check_complex(given)
    with Question("parametrize", given, options) as work:
        check_field(work.ring)
        if has_arithmetic(work.field):
            found = parametrization.parametrize(work.prepared()[0])
        else:
            require_main_thread(f"solving over {brief(work.ring.base_ring())}")
            found = primitive.parametrize(work.prepared()[0])
        polynomials = [found.minimal_polynomial, found.denominator, *found.numerators]
        if work.field is not (field := work.ring.base_ring()):
            own = partial(targets.own_number, work)
            polynomials = [field["t"]([*map(own, f.list())]) for f in polynomials]
        f, denominator, *numerators = polynomials
        return Parametrization(work.system.back([found.form])[0], f, denominator, (*numerators,))
