r"""Systems over ``QQbar`` and ``AA``, moved to the number field of their coefficients."""

from typing import Any

from sage_ssg.routes.presentation import Presentation


def over_number_field(system: Presentation) -> Presentation:
    r"""Return ``system`` over a number field that holds all of its coefficients."""
    # Importing QQbar takes long, and whoever comes here has done it already.
    from sage.rings.qqbar import number_field_elements_from_algebraics

    algebraic = system.ring.base_ring()
    terms = [f.dict() for f in system.gens]
    coefficients = [algebraic.one()] + [c for f in terms for c in f.values()]
    field, numbers, embedding = number_field_elements_from_algebraics(
        coefficients, same_field=True, minimal=True
    )
    ring = system.ring.change_ring(field)
    in_turn = iter(numbers[1:])
    gens = [ring({exponents: field(next(in_turn)) for exponents in f}) for f in terms]

    def back(f: Any) -> Any:
        return system.ring({e: algebraic(embedding(c)) for e, c in f.dict().items()})

    count = len(system.relations)
    step = f"over a number field of degree {field.degree()}"
    return Presentation(
        ring, gens[count:], gens[:count], (back, *system.maps), (step, *system.steps)
    )
