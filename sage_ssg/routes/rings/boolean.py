r"""Boolean polynomial rings, as polynomial rings over GF(2) modulo the field equations."""

from sage_ssg.binding.boolean_rings import BooleanConverter
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.sage_types import Polynomial, Ring


def present(ring: Ring, polynomials: list[Polynomial]) -> Presentation:
    r"""Restate ``polynomials`` of the Boolean ``ring``."""
    converter = BooleanConverter(ring)
    equations = [x * x + x for x in converter.cover.gens()]
    images = [converter.lifted(f) for f in polynomials]
    steps = ("with the field equations",)
    return Presentation(converter.cover, images, equations, (converter.lowered,), steps)
