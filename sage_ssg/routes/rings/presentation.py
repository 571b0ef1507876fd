r"""A system from any accepted ring, restated in a ring that the engines take."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from sage_ssg.sage_types import Polynomial, Ring


@dataclass(slots=True)
class Presentation:
    r"""
    The user's ring as ``ring`` modulo ``relations``.

    - ``ring`` -- a multivariate polynomial ring with at least one variable
    - ``polynomials`` -- the user's polynomials in ``ring``, in their order
    - ``relations`` -- a Gröbner basis of the elements of ``ring`` that are zero to the user
    - ``maps`` -- the maps that, one after the other, lead from ``ring`` to the user's ring
    - ``steps`` -- in words, how the system was restated
    """

    ring: Ring
    polynomials: list[Polynomial]
    relations: list[Polynomial] = field(default_factory=list)
    maps: tuple[Callable[[Any], Any], ...] = ()
    steps: tuple[str, ...] = ()

    @property
    def gens(self) -> list[Polynomial]:
        r"""The generators in ``ring``. The relations lead: they keep incremental runs small."""
        return self.relations + self.polynomials

    def back(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        r"""Return the images of ``polynomials`` in the user's ring."""
        for image in self.maps:
            polynomials = map(image, polynomials)
        return list(polynomials)

    def is_needed(self, element: Polynomial) -> bool:
        r"""Return whether a basis ``element`` has a leading monomial that no relation has."""
        if not self.relations:
            return True
        head = element.lm()
        return not any(self.ring.monomial_divides(r.lm(), head) for r in self.relations)

    def basis_back(self, basis: list[Polynomial]) -> list[Polynomial]:
        r"""Return the reduced basis in the user's ring, given the one in ``ring``."""
        return self.back(filter(self.is_needed, basis))
