r"""Systems with algebraic coefficients, moved to a number field that the kernel takes."""

from collections.abc import Callable, Iterator
from math import lcm
from typing import Any

from sage.rings.rational_field import QQ

from sage_ssg.orders import with_sage_names
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.sage_types import Field, Polynomial, Scalar, Univariate


def over_number_field(system: Presentation) -> Presentation:
    r"""Move a ``system`` from ``QQbar`` or ``AA`` to the number field of its coefficients."""
    # Importing QQbar takes long, and whoever comes here has done it already.
    from sage.rings.qqbar import number_field_elements_from_algebraics

    algebraic = system.ring.base_ring()
    field, numbers, embedding = number_field_elements_from_algebraics(
        [algebraic.one(), *_coefficients(system)], same_field=True, minimal=True
    )
    step = f"over a number field of degree {field.degree()}"
    return _over(field, system, map(field, numbers[1:]), lambda c: algebraic(embedding(c)), step)


def over_integral_generator(system: Presentation) -> Presentation:
    r"""Move a ``system`` from any number field to one that an algebraic integer generates."""
    from sage.rings.number_field.number_field import NumberField

    absolute = system.ring.base_ring().absolute_field("ssg_generator")
    from_absolute, to_absolute = absolute.structure()
    # The generator times a common denominator of its monic polynomial is an algebraic integer.
    polynomial = absolute.polynomial().monic()
    scale, t = lcm(*(int(c.denominator()) for c in polynomial)), polynomial.parent().gen()
    field = NumberField(polynomial(t / scale).monic(), "ssg_integer", check=False)
    powers = [QQ(scale) ** i for i in range(field.degree())]

    def forth(c: Scalar) -> Polynomial:
        return field([a / s for a, s in zip(to_absolute(c).list(), powers, strict=True)])

    def back(c: Scalar) -> Polynomial:
        return from_absolute(absolute([a * s for a, s in zip(c.list(), powers, strict=True)]))

    step = "over an absolute number field with an integral generator"
    return _over(field, system, map(forth, _coefficients(system)), back, step)


def _coefficients(system: Presentation) -> list[Scalar]:
    return [c for f in system.gens for c in f.coefficients()]


def _over(
    field: Field, system: Presentation, images: Iterator[Any], back: Callable[[Any], Any], step: str
) -> Presentation:
    r"""Return ``system`` over ``field``, given the ``images`` of its coefficients, in turn."""
    ring = system.ring.change_ring(field, order=with_sage_names(system.ring.term_order()))
    gens = [ring({exponents: next(images) for exponents in f.exponents()}) for f in system.gens]

    def polynomial_back(f: Univariate) -> Polynomial:
        return system.ring({e: back(c) for e, c in f.dict().items()})

    count = len(system.relations)
    return Presentation(
        ring, gens[count:], gens[:count], (polynomial_back, *system.maps), (step, *system.steps)
    )
