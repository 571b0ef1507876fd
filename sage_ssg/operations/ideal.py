r"""An ideal during one call: its generators, and the basis that is known so far."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.singular_rings import moved
from sage_ssg.routes import dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.images import Image
from sage_ssg.settings import Settings


@dataclass
class Ideal:
    r"""
    The ideal of ``gens`` in ``ring``, which finds its basis when it is first asked for one.

    The ``known`` basis lies in ``ring``, or in the same ring with the order degrevlex.
    """

    ring: Any
    gens: list[Any]
    settings: Settings
    known: Basis | None = None

    def __post_init__(self) -> None:
        self.gens = [f for f in self.gens if f]

    def basis(self) -> Basis:
        r"""Return the reduced basis in the ring's own order."""
        if self.known is None:
            self.known = dispatch.find_basis(self.ring, self.gens, self.settings)
        self.known = dispatch.in_ring(self.known, self.ring, self.settings)
        return self.known

    def some_basis(self) -> Basis:
        r"""Return a reduced basis, for a question whose answer does not depend on the order."""
        if self.known is not None:
            return self.known
        field = self.ring.base_ring()
        if not (self.gens and has_arithmetic(field)) or converter_for(self.ring).order.graded:
            return self.basis()
        if field.is_finite():
            self.known = Basis.find_in_any_order(self.ring, self.gens, self.settings)
        else:
            ring = Image.find(self.ring, self.gens, self.settings).ring
            self.known = dispatch.find_basis(ring, in_order_of(ring, self.gens), self.settings)
        return self.known

    @cached_property
    def image(self) -> Basis | Image:
        r"""
        A basis over a finite field: the ideal's own, or over the rationals one modulo a prime.

        If a proof is wanted, it has the leading monomials of a proved basis.
        """
        if self.ring.base_ring().is_finite() or not self.gens:
            return self.some_basis()
        if self.known is not None or self.settings.proof:
            return Image.of_basis(self.some_basis(), self.settings)
        return Image.find(self.ring, self.gens, self.settings)

    def plus(self, gens: list[Any]) -> "Ideal":
        r"""Return the sum with the ideal of ``gens``. Its basis starts from the known one."""
        total = Ideal(self.ring, self.gens + gens, self.settings)
        if self.known is not None:
            added = in_order_of(self.known.ring, gens)
            total.known = dispatch.extend(self.known, added, self.settings)
        return total

    def is_unit_ideal(self) -> bool:
        r"""Return whether it holds 1."""
        return self.some_basis().leads.is_unit_ideal()


def in_order_of(ring: Any, polynomials: list[Any]) -> list[Any]:
    r"""Return ``polynomials`` in ``ring``, which differs from theirs at most in its order."""
    if polynomials and polynomials[0].parent() is not ring:
        return moved(polynomials, ring)
    return polynomials
