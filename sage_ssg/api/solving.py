r"""The public functions that find the solutions of a system of equations."""

from dataclasses import replace
from typing import Any

from sage.misc.converting_dict import KeyConvertingDict
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

from sage_ssg.api.held import Work
from sage_ssg.api.rings import brief, check_field
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import parametrization
from sage_ssg.operations.points import finite, residues
from sage_ssg.records import Parametrization


def solve(I: Any, ring: Any = None, **options: Any) -> list[Any]:
    r"""
    Return the solutions of a system that has finitely many, each once.

    INPUT:

    - ``I`` -- an ideal or an iterable of polynomials, over ``QQ``, a finite field or ``Zmod(N)``.
      Over other fields, Sage's own ``variety`` answers.
    - ``ring`` -- where the coordinates lie; by default the field of the coefficients. For a finite
      field it may be an extension. For ``QQ`` it may be ``AA``, ``QQbar``, or a real or complex
      field of floats, intervals or balls.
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

        sage: R.<x,y> = GF(7)[]
        sage: solve([x^2 - 2, x*y - 1])
        [{y: 5, x: 3}, {y: 2, x: 4}]
        sage: solve([x*y - 1])
        Traceback (most recent call last):
        ...
        ValueError: The dimension of the ideal is 1, but it should be 0; sage_ssg.minimal_primes ...
    """
    with Work("solve", I, options) as work:
        field, keys = work.ring.base_ring(), _ring_of_variables(work)
        target = field if ring is None else ring
        if not solves_in(field, target):
            return _by_sage(work, ring)
        points = (
            (_over_qq() if field is QQ else finite).points(work.ideal, target)
            if field.is_field()
            else residues.points(work.ideal)
        )
        if not isinstance(keys, BooleanPolynomialRing_base) and target is not field:
            keys = keys.change_ring(target)
        variables = keys.gens()[::-1]  # as Sage's own dictionaries list them
        return [KeyConvertingDict(keys, zip(variables, p[::-1], strict=True)) for p in points]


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


def _ring_of_variables(work: Work) -> Any:
    return work.ring.cover_ring() if isinstance(work.ring, QuotientRing_nc) else work.ring


def _over_qq() -> Any:
    r"""Arb takes time to import, so that waits until it is needed."""
    from sage_ssg.operations.points import rational

    return rational
