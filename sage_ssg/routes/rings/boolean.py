r"""Boolean polynomial rings, as polynomial rings over GF(2) modulo the field equations."""

from sage_ssg.binding.boolean_rings import BooleanConverter, Cover
from sage_ssg.routes.rings.presentation import Presentation
from sage_ssg.sage_types import Polynomial, Ring


def present(ring: Ring, polynomials: list[Polynomial]) -> Presentation:
    r"""Restate ``polynomials`` of the Boolean ``ring``."""
    converter = BooleanConverter(ring, variables := range(ring.ngens()))
    cover = Cover(converter.forest, ring.cover_ring(), variables)

    def back(f: Polynomial) -> Polynomial:
        return converter.written([cover.lowered(f)])[0]

    equations = [x * x + x for x in cover.ring.gens()]
    images = [cover.lifted(converter.read(f)) for f in polynomials]
    return Presentation(cover.ring, images, equations, (back,), ("with the field equations",))
