r"""An ideal during one call: its generators, and the basis that is known so far."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import compress

from sage.rings.rational_field import QQ

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.job import FindBasis
from sage_ssg.binding.kernel_orders import is_same, order_of, reverse_lexicographic
from sage_ssg.routes import images, jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.presolve.substitution import BOLD, substitute
from sage_ssg.routes.proofs import count
from sage_ssg.routes.request import Request
from sage_ssg.sage_types import Polynomial, Ring, Univariate
from sage_ssg.settings import Settings


class Ideal:
    r"""
    The ideal of ``gens`` in ``ring``, which finds its basis when it is first asked for one.

    The ``known`` basis may have any order. Without ``gens``, it generates the ideal.
    """

    def __init__(
        self,
        ring: Ring,
        gens: Iterable[Polynomial] | None,
        settings: Settings,
        known: Basis | None = None,
    ) -> None:
        self.ring, self.settings, self.known = ring, settings, known
        self.minimal_polynomials: dict[int, Univariate] = {}  # of variables, in the image
        if gens is not None:
            self.gens = [f for f in gens if f]

    @cached_property
    def gens(self) -> list[Polynomial]:
        r"""Generators, none of which is zero."""
        assert self.known is not None
        return self.known.polynomials(self.settings)

    def with_basis(self, basis: Basis) -> "Ideal":
        r"""Return the ideal of another basis in the same call."""
        return Ideal(basis.ring, None, self.settings, basis)

    def with_gens(self, gens: Iterable[Polynomial]) -> "Ideal":
        r"""Return the ideal of other generators in the same ring and call."""
        return Ideal(self.ring, gens, self.settings)

    def basis(self) -> Basis:
        r"""Return the reduced basis in the ring's own order."""
        return self.basis_in(order_of(self.ring))

    def basis_in(self, order: Order) -> Basis:
        r"""Return the reduced basis in an ``order``. It is then the known one."""
        known = self.known
        if known is None or (order.graded and not known.order.graded and "gens" in vars(self)):
            known = Basis.find(self.ring, self.gens, self.settings, order=order)
        self.known = known.in_order(order, self.settings)
        return self.known

    def some_basis(self) -> Basis:
        r"""Return the basis in the ring's order or in degrevlex, whichever comes first."""
        if self.known is None:
            self.known = Basis.answering(self._request_in_any_order(), self.settings)
        return self.known

    def _request_in_any_order(self) -> Request:
        return Request(self.ring, order_of(self.ring), self.gens, FindBasis(any_order=True))

    @cached_property
    def image(self) -> Basis:
        r"""
        A basis that is cheap to compute with: over the rationals one modulo a prime, else its own.

        If a proof is wanted, its dimension and degree are proved to be the ideal's, and the ideal
        is radical if it is. That takes a proved basis, unless a count gives the degree.
        """
        if self.ring.base_ring() is not QQ or self.is_zero():
            return self.some_basis()
        return next(self.images)

    @cached_property
    def images(self) -> Iterator[Basis]:
        r"""Over the rationals, an iterator over such images at different primes."""
        if self.known is None:
            request = self._request_in_any_order()
            if not self.settings.proof:
                return images.of(request, self.settings)
            if found := count.faithful_images(request, self.settings, self.some_basis):
                return found
        return images.of(self.some_basis().request(FindBasis()), self.settings)

    def plus(self, gens: list[Polynomial]) -> "Ideal":
        r"""Return the sum with the ideal of ``gens``. Its basis starts from the known one."""
        if self.known is None:
            return self.with_gens(self.gens + gens)
        own = self.gens + gens if "gens" in vars(self) else None
        return Ideal(self.ring, own, self.settings, self.known.extended(gens, self.settings))

    def presolved(self) -> "tuple[Ideal, Callable[[Ideal], Ideal]]":
        r"""
        Return the ideal without its defined and unused variables, and the map back.

        That map keeps sums, intersections, radicals, and prime and primary ideals.
        """
        step = substitute(self.ring, self.gens, self.settings, BOLD)
        if len(step.variables()) == self.ring.ngens():
            return self, lambda ideal: ideal

        ring, settings = self.ring, self.settings
        rest, definitions = step.rest(), step.definitions()
        variables = [ring.gen(v) for v in step.values]
        is_degrevlex = is_same(order_of(ring), reverse_lexicographic((1,) * ring.ngens()))
        keeps_bases = is_degrevlex and [f.lm() for f in definitions] == variables

        def back(ideal: Ideal) -> Ideal:
            if not keeps_bases or ideal.is_unit_ideal():
                return self.with_gens(definitions + rest.back(ideal.gens, ring))
            own = ideal.basis()
            elements = rest.back(own.polynomials(settings), ring)
            divisors = Basis.of_polynomials(ring, elements, own.statistics)
            values = divisors.normal_forms([*step.values.values()], settings)
            elements = elements + [x - f for x, f in zip(variables, values, strict=True)]
            elements.sort(key=lambda f: f.lm(), reverse=True)
            return self.with_basis(Basis.of_polynomials(ring, elements, own.statistics))

        return Ideal(rest.ring, rest.gens, self.settings), back

    def quietly(self) -> "Ideal":
        r"""Return the same ideal, for the many small steps that are to show no progress."""
        return Ideal(self.ring, vars(self).get("gens"), jobs.silent(self.settings), self.known)

    def outside(self, polynomials: list[Polynomial]) -> list[Polynomial]:
        r"""Return those of the ``polynomials`` that it does not hold."""
        return [*compress(polynomials, self.some_basis().normal_forms(polynomials, self.settings))]

    def holds(self, other: "Ideal") -> bool:
        r"""Return whether it holds another ideal, whose known basis has the order of its own."""
        return self.some_basis().holds(other.some_basis(), self.settings)

    def is_zero(self) -> bool:
        r"""Return whether it holds nothing but 0."""
        return not (self.gens if self.known is None else len(self.known))

    def is_unit_ideal(self) -> bool:
        r"""Return whether it holds 1."""
        return self.some_basis().leads.is_unit_ideal()
