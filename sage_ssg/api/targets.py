r"""The ring in which ``solve`` looks for coordinates, its *target*, and the way to each kind."""

from collections.abc import Callable
from typing import Any

from sage.categories.fields import Fields
from sage.categories.integral_domains import IntegralDomains
from sage.categories.rings import Rings
from sage.rings import abc
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.rings.real_lazy import LazyField

from sage_ssg.api.question import Question
from sage_ssg.api.reading.system import read_ideal
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.api.rings import brief, check_field, is_symbolic_ring
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.guards import require_main_thread
from sage_ssg.operations.points import any_field, finite, residues
from sage_ssg.operations.points.splitting import Point
from sage_ssg.operations.points.wishes import NONZERO, Condition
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
    if given.is_real and not (target in (ZZ, QQ) or is_real(target)):
        raise ValueError(
            "inequalities, roots and real symbols need real solutions, but those are sought in "
            f"{brief(target)}; give ring=AA or ring=RR. forget() drops assumptions"
        )
    if given.parameters and not (
        is_symbolic_ring(target) or isinstance(target, FractionField_generic)
    ):
        raise ValueError(
            f"the solutions depend on {brief(', '.join(given.parameters))}, so they do not lie in "
            f"{brief(target)}; leave out ring, give each a value, or list it among the unknowns"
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


def points(work: Question, target: Field) -> list[Point]:
    r"""Return the points in ``target`` that are wished for. There may be more than the limit."""
    field, own = work.field, work.ring.base_ring()
    if target is not field and not _over_qq().is_target(target):
        require_main_thread(f"solving in {brief(target)}")
    if solves_in(field, target):
        if not field.is_field():
            return _residues(work)
        ideal, wish = work.prepared()
        if field is QQ:
            return _over_qq().points(ideal, target, wish)
        return finite.points(ideal, target, wish.limit)
    require_main_thread(f"solving over {brief(own)}")
    if isinstance(field, NumberField) and target is not QQ and _over_qq().is_target(target):
        return _embedded_points(work, target)
    if is_symbolic_ring(target) and _has_formulas(field):
        from sage_ssg.operations.points import formulas  # which takes long

        return formulas.points(work.prepared()[0])
    if field is QQ and _holds_the_rationals(target):
        return any_field.points_over_qq(work.prepared()[0], target)
    if target is own or (target is QQ and field.characteristic() == 0):
        found = any_field.points(work.prepared()[0])
        return (
            _within(QQ, found)
            if target is QQ
            else [tuple(own_number(work, x) for x in p) for p in found]
        )
    if _takes_the_coefficients(target, QQ if field is QQ else own):
        return _with_coefficients(work, target, target, [lambda c: c])
    if (larger := _around(target, field)) is not None:
        return _within(target, points(work.without_limit(), larger))
    raise ValueError(
        f"solve cannot look for solutions in {brief(target)} when the coefficients lie in "
        f"{brief(own)}; leave out ring, or give an exact field that holds the coefficients"
    )


def _residues(work: Question) -> list[Point]:
    if work.multiplicities:
        check_field(work.ring)
    return [p for p in residues.points(work.ideal) if all(f(p).is_unit() for f in work.others)]


def _has_formulas(field: Field) -> bool:
    r"""Return whether parameters generate ``field`` over numbers."""
    numbers = field.ring().base_ring() if isinstance(field, FractionField_generic) else None
    return numbers is ZZ or isinstance(numbers, NumberField)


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


def _embedded_points(work: Question, target: Field) -> list[Point]:
    r"""Return the real or complex points of a system over a number field."""
    from sage.rings.qqbar import AA, QQbar  # which takes long, like the next

    from sage_ssg.operations.points import number_fields

    try:
        generator = QQbar(own_number(work, work.field.gen()))
    except (TypeError, ValueError):
        raise ValueError(
            f"{brief(work.ring.base_ring())} does not lie in the complex numbers; "
            "make it with the keyword embedding"
        ) from None
    if is_real(target) and generator not in AA:
        return _with_coefficients(work, QQbar, target, [lambda c: c.real(), lambda c: c.imag()])
    ideal, wish = work.prepared()
    return number_fields.embedded_points(ideal, generator, target, wish)


def _with_coefficients(
    work: Question, field: Field, target: Field, parts: list[Callable[[Any], Any]]
) -> list[Point]:
    r"""
    Solve over another ``field``, where an equation holds if each of its ``parts`` does.

    The denominators go along, since the new equations can have points at their zeros that no
    saturation of the old ones removes. A real point is a pole if the squares of its parts sum to 0.
    """
    is_counted = work.multiplicities and len(parts) > 1  # the parts have other multiplicities
    ideal = work.prepared()[0] if is_counted else work.ideal
    ring = PolynomialRing(field, ideal.ring.ngens(), ideal.ring.variable_names())

    def images(f: Polynomial) -> list[Polynomial]:
        try:
            terms = {
                m: field(c if work.field is QQ else own_number(work, c))
                for m, c in f.dict().items()
            }
        except ZeroDivisionError:
            raise ValueError(
                f"a coefficient of {brief(f)} has a denominator that is no unit of {brief(field)}; "
                "multiply the equation by it"
            ) from None
        return [ring({m: part(c) for m, c in terms.items()}) for part in parts]

    def condition(g: Polynomial, signs: tuple[int, ...]) -> Condition:
        if signs == NONZERO:
            return Condition(ring.sum(h ** len(parts) for h in images(g)), signs)
        real, imaginary = images(g)
        if imaginary:
            raise ValueError("the coefficients of an inequality must be real")
        return Condition(real, signs)

    system = read_ideal(ring.ideal([g for f in ideal.gens for g in images(f)]))
    given = Equations(system, target, [condition(*c) for c in work.conditions_in(ideal)])
    with Question("solve", given, {}, work.wish, work.multiplicities and not is_counted) as inner:
        inner.ideal.settings = work.settings
        return points(inner, target)


def own_number(work: Question, c: Scalar) -> Scalar:
    r"""Return a number of the restated field in the user's."""
    if work.field is work.ring.base_ring():
        return c
    f = work.system.back([work.ideal.ring(c)])[0]
    return (f.lift() if isinstance(work.ring, QuotientRing_nc) else f).constant_coefficient()


def _over_qq() -> Any:
    r"""Arb takes time to import, so that waits until it is needed."""
    from sage_ssg.operations.points import rational

    return rational
