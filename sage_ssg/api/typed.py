r"""Equations as people type them, for the functions that take an ideal."""

from typing import Any

from sage.modules.free_module import Module_free_ambient
from sage.rings.fraction_field import FractionField_generic
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomial_libsingular
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, parent

from sage_ssg.api.question import Question
from sage_ssg.api.reading.elements import common_ring, is_symbolic, list_of, states_its_ring
from sage_ssg.api.reading.equations import has_floats, read_equations
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.api.rings import PARAMETERS_ADVICE, brief, check_field
from sage_ssg.binding.singular_rings import moved
from sage_ssg.sage_types import Ring, Scalar, Unchecked

_FOR_ANY_CALL = ("proof", "prot", "threads", "seed", "memory_limit")


def exact(I: Unchecked, options: dict[str, Any] | None) -> Unchecked:
    r"""
    Return an exact ideal for symbols, decimals or fractions, and anything else as it is.

    The zeros of denominators are removed under the ``options``. A call that speaks of the
    generators themselves gives ``None``, and then refuses denominators.
    """
    return exact_with(I, (), options)[0]


def exact_with(
    I: Unchecked, others: Unchecked, options: dict[str, Any] | None
) -> tuple[Unchecked, Unchecked]:
    r"""Do the same for an ideal and further polynomials, which may bring more symbols."""
    if isinstance(I, Matrix | Module_free_ambient):
        return I, others
    if states_its_ring(I):
        is_typed = has_floats(I.ring())
    else:
        I = list_of(I)
        is_typed = any(type(f) is not MPolynomial_libsingular and _is_typed(f) for f in I)
    listed = [] if isinstance(others, Ideal_generic | Matrix) and not is_typed else list_of(others)
    if not is_typed:
        if not any(map(is_symbolic, listed)):
            return I, listed or others
        ring = I.ring() if states_its_ring(I) else common_ring(I)
        return I, _in_the_ring(listed, ring)
    if any(map(_is_typed, listed)):
        _unconditional([*listed, *_some_unknown(listed)])
    given = read_equations([*listed, *list_of(I)] if listed else I)
    check_complex(given)
    ring, gens = given.system.ring, given.system.gens
    listed, gens = gens[: len(listed)], gens[len(listed) :]
    if given.conditions:
        if options is None:
            raise ValueError(
                "this call refers to the generators themselves, so they may have no denominator "
                "and no !=; multiply them out, or use sage_ssg.saturate first"
            )
        own = {name: options[name] for name in _FOR_ANY_CALL if name in options}
        with Question(
            "saturate", given._replace(system=given.system._replace(gens=gens)), own
        ) as work:
            check_field(ring)
            gens = work.system.back(work.prepared()[0].gens)
    if not given.symbols:
        ring = _in_the_order_of(I, ring)
        listed, gens = moved(listed, ring), moved(gens, ring)
    return ring.ideal(gens or [ring.zero()]), listed


def check_complex(given: Equations) -> None:
    r"""Refuse what has a meaning for real solutions alone."""
    if given.is_real:
        raise ValueError(
            "an ideal cannot express an inequality, a root of an unknown or a real symbol; "
            "sage_ssg.solve and sage_ssg.real_points take those. forget() drops assumptions"
        )


def _is_typed(f: Unchecked) -> bool:
    ring = parent(f)
    return is_symbolic(f) or isinstance(ring, FractionField_generic) or has_floats(ring)


def _some_unknown(items: list[Unchecked]) -> list[Any]:
    r"""Symbolic constants cannot be read without one."""
    if not any(map(is_symbolic, items)):
        return []
    from sage.symbolic.ring import SR  # which takes long

    return [SR.symbol("ssg_unknown")]


def _unconditional(items: list[Unchecked], unknowns: Any = ()) -> Equations:
    if (given := read_equations(items, unknowns)).conditions:
        raise ValueError("only the ideal may have denominators, roots, inequalities or assumptions")
    return given


def _in_the_ring(items: list[Unchecked], ring: Ring) -> list[Any]:
    r"""Symbols stand for the variables and the parameters that have their names."""
    from sage.rings.qqbar import QQbar  # which takes long, like the next
    from sage.symbolic.ring import SR

    ring = ring.cover_ring() if isinstance(ring, QuotientRing_nc) else ring
    if not isinstance(ring, MPolynomialRing_base | PolynomialRing_commutative):
        return items  # which the caller refuses with the ring
    field, named = ring.base_ring(), ring.base_ring().gens_dict_recursive()
    given = _unconditional([*filter(is_symbolic, items)], [*map(SR.symbol, ring.variable_names())])
    if others := [a for a in given.parameters if a not in named]:
        raise TypeError(f"{brief(ring)} has no {brief(', '.join(others))}; {PARAMETERS_ADVICE}")

    def number(c: Scalar) -> Scalar:
        if isinstance(parent(c), FractionField_generic):
            top, below = (
                f.map_coefficients(number, field) for f in (c.numerator(), c.denominator())
            )
            return field(top(*map(named.get, given.parameters))) / below.constant_coefficient()
        try:
            return field(QQ(c) if c in QQ else QQbar(c))
        except (TypeError, ValueError, ZeroDivisionError):
            raise TypeError(f"the coefficient {brief(QQbar(c))} is not in {brief(field)}") from None

    read = (ring(f.map_coefficients(number, field)) for f in given.system.gens)
    return [next(read) if is_symbolic(f) else f for f in items]


def _in_the_order_of(I: Unchecked, ring: Ring) -> Ring:
    source = I.ring() if states_its_ring(I) else common_ring(I)
    source = source.ring() if isinstance(source, FractionField_generic) else source
    is_ordered = isinstance(source, MPolynomialRing_base) and source.ngens() == ring.ngens()
    return ring.change_ring(order=source.term_order()) if is_ordered else ring
