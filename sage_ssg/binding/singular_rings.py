r"""Which rings have a known layout of terms, and moving polynomials between rings."""

from collections.abc import Sequence
from typing import Any

from sage.rings.abc import IntegerModRing
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polydict import ETuple
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.coerce_dict import MonoDict

from sage_ssg.binding import _kernel
from sage_ssg.guards import checked
from sage_ssg.sage_types import Field, Polynomial, Ring

_layouts = MonoDict()


def layout_of(ring: Ring) -> _kernel.Layout | None:
    r"""Return the tested layout of ``ring``, or ``None`` if only the plain way is safe."""
    try:
        return _layouts[ring]
    except KeyError:
        is_singulars = isinstance(ring, MPolynomialRing_libsingular)
        layout = _measured(ring) if is_singulars else None
        _kernel.raise_if_interrupted()
        _layouts[ring] = layout
        return layout


def nesting_of_digits(ring: Ring, digit_bits: int) -> _kernel.Nesting | None:
    r"""Measure how a ring over `GF(p^k)` stores its coefficients, as polynomials over `GF(p)`."""
    field = ring.base_ring()
    inner = PolynomialRing(field.prime_subfield(), 1, "ssg_parameter", order="lex")
    if not ((outer := layout_of(ring)) and (layout := layout_of(inner))):
        return None
    top = field.degree() - 1
    constant, value = ring(field.gen() ** top - 1), inner.gen() ** top - 1
    try:
        return _kernel.Nesting(outer, layout, constant, value, None, digit_bits)
    except RuntimeError:
        return None


def moved(
    polynomials: Sequence[Polynomial],
    ring: Ring,
    positions: Sequence[int | None] | None = None,
    weights: Sequence[int] = (),
    scales: Sequence[tuple[int, int]] = (),
) -> list[Polynomial]:
    r"""
    Return copies in ``ring`` of ``polynomials``, which all lie in one other multivariate ring.

    INPUT:

    - ``positions`` -- for each old variable, the position of its own new one, or ``None`` to
      replace it by 1. By default, each variable keeps its position.
    - ``weights`` -- if given, the degrees of the old variables. The last variable of ``ring``,
      which must be no other's image, then makes each copy homogeneous.
    - ``scales`` -- if given, for each old variable a factor and a divisor of its exponents

    EXAMPLES::

        sage: from sage_ssg.binding.singular_rings import moved
        sage: R.<x,y> = QQ[]
        sage: moved([x^3 + y/2 + 1], QQ['u,v,h'], [1, 0], weights=[1, 2])
        [v^3 + h^3 + 1/2*u*h]
        sage: moved([x*y + x + y], QQ['t,u'], [1, None])
        [2*u + 1]
    """
    if not polynomials:
        return []
    source, count = polynomials[0].parent(), ring.ngens()
    positions = range(source.ngens()) if positions is None else positions
    kept = [i for i in positions if i is not None]
    free = range(count - bool(weights))
    if len(positions) != source.ngens() or len({i for i in kept if i in free}) < len(kept):
        raise ValueError("each variable needs a position of its own in the new ring")
    if any(given and len(given) != len(positions) for given in (weights, scales)):
        raise ValueError("each variable needs a weight or a scale")
    if source.base_ring() is ring.base_ring():
        old, new = layout_of(source), layout_of(ring)
        if old and new:
            return new.moved(
                ring, [checked(f) for f in polynomials], old, positions, weights, scales
            )
    return [_moved_plainly(checked(f), ring, positions, weights, scales) for f in polynomials]


def _moved_plainly(
    f: Polynomial,
    ring: Ring,
    positions: Sequence[int | None],
    weights: Sequence[int],
    scales: Sequence[tuple[int, int]],
) -> Polynomial:
    powers = [list(exponents.sparse_iter()) for exponents in f.exponents()]
    degrees = [sum(weights[v] * e for v, e in term) if weights else 0 for term in powers]
    top, count = max(degrees, default=0), ring.ngens()
    terms: dict[Any, Any] = {}
    for term, degree, c in zip(powers, degrees, f.coefficients(), strict=True):
        scaled = [(v, e // scales[v][1] * scales[v][0]) for v, e in term] if scales else term
        exponents = {positions[v]: e for v, e in scaled if positions[v] is not None}
        if degree < top:
            exponents[count - 1] = top - degree
        key = ETuple(exponents, count)
        terms[key] = terms[key] + c if key in terms else c
    return ring(terms)


def _measured(ring: Ring) -> _kernel.Layout | None:
    r"""Measure the layout, and return it if a polynomial that is made by it equals Sage's."""
    field, constants = ring.base_ring(), _constants(ring.base_ring())
    try:
        layout = _kernel.Layout(ring, constants)
    except RuntimeError:
        return None
    count = ring.ngens()
    x, y = ring.gen(0), ring.gen(count - 1)
    f = ring.monomial(*(9 + i % 5 for i in range(count)))
    f += ring.monomial(*(i % 2 * layout.limit for i in range(1, count + 1)))
    for n, d in constants if layout.knows_numbers else ():
        f += x * ring(field(n) / field(d))
        x *= y
    copy = layout.rebuilt(f)
    return layout if copy == f and not copy - f else None


def _constants(field: Field) -> list[tuple[int, int]]:
    r"""Return a fraction of each kind that Singular may tell apart."""
    if field is QQ:
        return [(1, 1), (-3, 1), (2**60, 1), (-(2**62), 1), (2**70, 1), (-2, 3), (2**65, 3)]
    if isinstance(field, IntegerModRing):
        return [(1, 1), (int(field.order()) - 1, 1)]
    return []
