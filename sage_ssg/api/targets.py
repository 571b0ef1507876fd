r"""The ring in which ``solve`` looks for coordinates, its *target*, and the way to each kind."""

from collections.abc import Callable
from typing import Any

from sage.categories.fields import Fields
from sage.categories.integral_domains import IntegralDomains
from sage.categories.rings import Rings
from sage.rings import abc
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.rings.real_lazy import LazyField

from sage_ssg.api.held import Work
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.api.rings import brief
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.guards import require_main_thread
from sage_ssg.operations import colon
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.points import any_field, finite, residues
from sage_ssg.operations.points.splitting import Point
from sage_ssg.sage_types import Field, Polynomial, Ring, Scalar


def target_for(given: Equations, ring: Ring) -> Field:
    r"""Return the user's ``ring``, or else the default."""
    if (target := given.target if ring is None else ring) is None:
        raise ValueError(
            f"the coefficients lie in {ZZ}, which is not a field; say where the solutions lie, "
            "as with ring=QQ or ring=ZZ"
        )
    if ring is not None and ring not in Rings():
        raise TypeError(f"ring must be one of Sage's rings, such as QQ or RR, not {brief(ring)}")
    if given.real_symbols and not (target in (ZZ, QQ) or is_real(target)):
        raise ValueError(
            f"{given.real_symbols[0]} is assumed to be real, but the solutions are sought in "
            f"{brief(target)}; give ring=AA or ring=RR, or call forget()"
        )
    return target


def solves_in(field: Field, target: Field) -> bool:
    r"""Return whether the kernel finds the points in ``target`` of an ideal over ``field``."""
    if field is QQ:
        return bool(_over_qq().is_target(target))
    extends = isinstance(target, FiniteField) and target.has_coerce_map_from(field)
    return has_arithmetic(field) and (target is field or (extends and field.is_field()))


def is_real(target: Field) -> bool:
    r"""Return whether ``target`` is ``AA``, or a field of real floats, intervals or balls."""
    return bool(_over_qq().is_real(target))


def points(work: Work, target: Field) -> list[Point]:
    r"""Return the points in ``target`` at which none of the work's ``others`` vanishes."""
    field, own = work.field, work.ring.base_ring()
    if target is not field and not _over_qq().is_target(target):
        require_main_thread(f"solving in {brief(target)}")
    if solves_in(field, target):
        if field.is_field():
            return (_over_qq() if field is QQ else finite).points(_off_the_poles(work), target)
        return [p for p in residues.points(work.ideal) if all(f(p).is_unit() for f in work.others)]
    require_main_thread(f"solving over {brief(own)}")
    if isinstance(field, NumberField) and target is not QQ and _over_qq().is_target(target):
        return _embedded_points(work, target)
    if field is QQ and _holds_the_rationals(target):
        return any_field.points_over_qq(_off_the_poles(work), target)
    if target is own or (target is QQ and field.characteristic() == 0):
        found = any_field.points(_off_the_poles(work))
        return (
            _within(QQ, found) if target is QQ else [tuple(_own(work, x) for x in p) for p in found]
        )
    if _takes_the_coefficients(target, QQ if field is QQ else own):
        return _with_coefficients(work, target, target, [lambda c: c])
    if (larger := _around(target, field)) is not None:
        return _within(target, points(work, larger))
    raise ValueError(
        f"solve cannot look for solutions in {brief(target)} when the coefficients lie in "
        f"{brief(own)}; leave out ring, or give an exact field that holds the coefficients"
    )


def _holds_the_rationals(target: Field) -> bool:
    is_served = _is_exact_field(target) or isinstance(target, abc.pAdicField)
    return bool(is_served and target.has_coerce_map_from(QQ))


def _is_exact_field(ring: Ring) -> bool:
    r"""Sage finds only some roots in its symbolic ring, and none in its lazy fields."""
    return bool(ring in Fields() and ring.is_exact() and not isinstance(ring, LazyField))


def _takes_the_coefficients(target: Field, field: Field) -> bool:
    if has_arithmetic(target) and field is QQ:
        return True
    if (
        isinstance(target, abc.IntegerModRing)
        and field.cardinality() == target.order() == field.characteristic()
    ):
        return True  # Sage has no map from GF(p) to Zmod(p)
    is_served = has_arithmetic(target) or _is_exact_field(target)
    return bool(is_served and target.has_coerce_map_from(field))


def _around(target: Field, field: Field) -> Any:
    r"""Return a field that holds ``target``, if Sage can tell which of its elements lie there."""
    if target not in Fields():
        is_domain = target in IntegralDomains() and not isinstance(target, abc.IntegerModRing)
        return target.fraction_field() if is_domain else None
    if isinstance(target, FiniteField):
        return (
            field if isinstance(field, FiniteField) and field.has_coerce_map_from(target) else None
        )
    if isinstance(target, NumberField) and isinstance(field, NumberField):
        from sage.rings.qqbar import QQbar  # which takes long

        return QQbar if QQbar.has_coerce_map_from(target) else None
    return None


def _within(target: Field, found: list[Point]) -> list[Point]:
    return [(*map(target, point),) for point in found if all(x in target for x in point)]


def _off_the_poles(work: Work) -> Ideal:
    ideal = work.ideal
    for f in dict.fromkeys(f for f in work.others if not (f and f.is_constant())):
        ideal = colon.saturation(ideal, [f])
    return ideal


def _embedded_points(work: Work, target: Field) -> list[Point]:
    r"""Return the real or complex points of a system over a number field."""
    from sage.rings.qqbar import AA, QQbar  # which takes long, like the next

    from sage_ssg.operations.points import number_fields

    try:
        generator = QQbar(_own(work, work.field.gen()))
    except (TypeError, ValueError):
        raise ValueError(
            f"{brief(work.ring.base_ring())} does not lie in the complex numbers; "
            "make it with the keyword embedding"
        ) from None
    if is_real(target) and generator not in AA:
        return _with_coefficients(work, QQbar, target, [lambda c: c.real(), lambda c: c.imag()])
    return number_fields.embedded_points(_off_the_poles(work), generator, target)


def _with_coefficients(
    work: Work, field: Field, target: Field, parts: list[Callable[[Any], Any]]
) -> list[Point]:
    r"""
    Solve over another ``field``, where an equation holds if each of its ``parts`` does.

    The denominators go along, since the new equations can have points at their zeros that no
    saturation of the old ones removes. A real point is a pole if the squares of its parts sum to 0.
    """
    ring = PolynomialRing(field, work.ideal.ring.ngens(), work.ideal.ring.variable_names())

    def images(f: Polynomial) -> list[Polynomial]:
        try:
            terms = {
                m: field(c if work.field is QQ else _own(work, c)) for m, c in f.dict().items()
            }
        except ZeroDivisionError:
            raise ValueError(
                f"a coefficient of {brief(f)} has a denominator that is no unit of {brief(field)}; "
                "multiply the equation by it"
            ) from None
        return [ring({m: part(c) for m, c in terms.items()}) for part in parts]

    given = read_ideal(ring.ideal([g for f in work.ideal.gens for g in images(f)]))
    poles = [ring.sum(g ** len(parts) for g in images(f)) for f in work.others]
    with Work("solve", given, {}, poles) as inner:
        inner.ideal.settings = work.settings
        return points(inner, target)


def _own(work: Work, c: Scalar) -> Scalar:
    r"""Return a number of the restated field in the user's."""
    if work.field is work.ring.base_ring():
        return c
    f = work.system.back([work.ideal.ring(c)])[0]
    return (f.lift() if isinstance(work.ring, QuotientRing_nc) else f).constant_coefficient()


def _over_qq() -> Any:
    r"""Arb takes time to import, so that waits until it is needed."""
    from sage_ssg.operations.points import rational

    return rational
