r"""The public functions that find the solutions of a system of equations."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sage.misc.converting_dict import KeyConvertingDict
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.structure.parent import Parent

from sage_ssg.api import equations
from sage_ssg.api.held import Work
from sage_ssg.api.modules import listed
from sage_ssg.api.rings import brief, check_field
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import colon, parametrization
from sage_ssg.operations.points import finite, residues
from sage_ssg.operations.points.splitting import Point
from sage_ssg.records import Parametrization


def solve(I: Any, *unknowns: Any, ring: Any = None, **options: Any) -> list[Any]:
    r"""
    Return the solutions of a system that has finitely many, each once.

    INPUT:

    - ``I`` -- an ideal, or an iterable of polynomials, their fractions or symbolic equations. A
      float among the coefficients is read as the decimal that was typed.
    - ``unknowns`` -- variables, or a list of them; by default all
    - ``ring`` -- where the coordinates lie, also as the second argument. By default that is the
      field of the coefficients, but ``QQbar`` or complex floats for symbolic equations. It may be
      an extension, ``AA``, ``QQbar``, or a real or complex field of floats, intervals or balls.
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
    if equations.needs_reading(I := listed(I)) or unknowns:
        return _solve_exact_form(equations.read(I, unknowns), ring, options)
    with Work("solve", I, options) as work:
        return solutions(work, ring)


def solutions(work: Work, ring: Any) -> list[Any]:
    r"""Return what :func:`solve` does, for a system of exact polynomials."""
    target = work.ring.base_ring() if ring is None else ring
    points = _points(work, target)
    return _by_sage(work, ring) if points is None else as_dictionaries(work, target, points)


def points_on(ideals: Iterable[Any], options: dict[str, Any]) -> list[Point] | None:
    r"""Return the points of all the ideals in their own field, unless they are infinitely many."""
    found = []
    for ideal in ideals:
        with Work("solve", ideal, options) as work:
            try:
                found += _points(work, work.field) or []
            except ValueError as error:
                if not is_about_dimension(error):
                    raise
                return None
    return found


def is_about_dimension(error: ValueError) -> bool:
    r"""Return whether this is the error for infinitely many points."""
    return str(error).startswith("The dimension")


def as_dictionaries(work: Work, target: Any, points: list[Point]) -> list[Any]:
    r"""Return the points as ``variety`` does."""
    keys = work.ring.cover_ring() if isinstance(work.ring, QuotientRing_nc) else work.ring
    if not isinstance(keys, BooleanPolynomialRing_base) and target is not keys.base_ring():
        keys = keys.change_ring(target)
    variables = keys.gens()[::-1]  # as Sage's own dictionaries list them
    return [KeyConvertingDict(keys, zip(variables, p[::-1], strict=True)) for p in points]


def _solve_exact_form(given: equations.Equations, ring: Any, options: dict[str, Any]) -> list[Any]:
    with Work("solve", given.ring.ideal(given.gens), options, given.denominators) as work:
        for f in dict.fromkeys(f for f in work.others if not f.is_constant()):
            work.ideal = colon.saturation(work.ideal, [f])[0]
        found = solutions(work, given.target if ring is None else ring)
        is_overdetermined = given.has_decimals and len(given.gens) > given.ring.ngens()
        if is_overdetermined and not found and work.ideal.is_unit_ideal():
            warnings.warn(
                "these equations have no exact solution, perhaps because their decimals are "
                "rounded; solve as many of them as there are unknowns, and test the others",
                stacklevel=3,
            )
    if not given.symbols:
        return found
    pairs = [(x, str(x)) for x in reversed(given.symbols)]
    keys = parent(given.symbols[0])
    return [KeyConvertingDict(keys, ((x, point[name]) for x, name in pairs)) for point in found]


def _points(work: Work, target: Any) -> list[Point] | None:
    r"""Return ``None`` for a field or a target that is left to Sage."""
    field = work.field
    if solves_in(field, target):
        if not field.is_field():
            return residues.points(work.ideal)
        return (_over_qq() if field is QQ else finite).points(work.ideal, target)
    if not isinstance(field, NumberField):
        return None
    from sage.rings.qqbar import AA, QQbar  # which takes long, like the next

    from sage_ssg.operations.points import number_fields

    def own(c: Any) -> Any:
        f = work.system.back([work.ideal.ring(c)])[0]
        return (f.lift() if isinstance(work.ring, QuotientRing_nc) else f).constant_coefficient()

    def with_coefficients(other: Any, *parts: Any) -> list[Point] | None:
        ring = work.ideal.ring.change_ring(other)
        terms = [{m: other(own(c)) for m, c in f.dict().items()} for f in work.ideal.gens]
        gens = [ring({m: part(c) for m, c in f.items()}) for f in terms for part in parts]
        with Work("solve", ring.ideal(gens), {}) as inner:
            inner.ideal.settings = work.settings
            return _points(inner, target)

    require_main_thread("solving in a number field")
    if target is QQ:
        return [(*map(QQ, p),) for p in number_fields.points(work.ideal) if all(x in QQ for x in p)]
    if isinstance(target, NumberField):
        if target is work.ring.base_ring():
            return [(*map(own, point),) for point in number_fields.points(work.ideal)]
        is_larger = target.has_coerce_map_from(work.ring.base_ring())
        return with_coefficients(target, lambda c: c) if is_larger else None
    if not _over_qq().is_target(target):
        return None
    try:
        generator = QQbar(own(field.gen()))
    except (TypeError, ValueError):
        raise ValueError(
            f"{brief(work.ring.base_ring())} does not lie in the complex numbers; "
            "make it with the keyword embedding"
        ) from None
    if _over_qq().is_real(target) and generator not in AA:
        return with_coefficients(QQbar, lambda c: c.real(), lambda c: c.imag())
    return number_fields.embedded_points(work.ideal, generator, target)


def parametrize(I: Any, **options: Any) -> Parametrization:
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
    with Work("parametrize", I, options) as work:
        check_field(work.ring)
        if not has_arithmetic(field := work.ring.base_ring()):
            raise ValueError(
                f"parametrize works over QQ and finite fields, not over {brief(field)}"
            )
        found = parametrization.parametrize(work.ideal)
        return replace(found, form=work.system.back([found.form])[0])


def solves_in(field: Any, target: Any) -> bool:
    r"""Return whether this package finds the points in ``target`` of an ideal over ``field``."""
    if field is QQ:
        return bool(_over_qq().is_target(target))
    extends = isinstance(target, FiniteField) and target.has_coerce_map_from(field)
    return has_arithmetic(field) and (target is field or (extends and field.is_field()))


def _by_sage(work: Work, target: Any) -> list[Any]:
    check_field(work.ring)
    require_main_thread("Sage's own variety")
    ring = work.ideal.ring
    gens: Any = work.ideal.gens
    if ring.base_ring() is not work.ring.base_ring():  # restated over a number field
        ring, gens = ring.change_ring(work.ring.base_ring()), map(work.system.maps[0], gens)
    return list(ring.ideal(list(gens)).variety(target, algorithm="triangular_decomposition"))


def _over_qq() -> Any:
    r"""Arb takes time to import, so that waits until it is needed."""
    from sage_ssg.operations.points import rational

    return rational
