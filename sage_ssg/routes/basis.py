r"""A reduced Gröbner basis that outlives its computation, and what can be read from it."""

from collections.abc import Iterable, Sequence
from typing import Any

from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.binding._kernel import Order
from sage_ssg.binding.coefficients import extension_of, has_arithmetic
from sage_ssg.binding.conversion import Row, converter_for, parts_of
from sage_ssg.binding.job import FindBasis, NormalForms, Task
from sage_ssg.binding.kernel_orders import is_same, order_of, with_names
from sage_ssg.binding.numerators import numerators_for
from sage_ssg.binding.singular_rings import moved
from sage_ssg.records import Statistics
from sage_ssg.routes import dispatch
from sage_ssg.routes.request import Answer, Embedded, Request, session
from sage_ssg.routes.staircase import Staircase
from sage_ssg.sage_types import Polynomial, Ring, Scalar
from sage_ssg.settings import Settings
from sage_ssg.textbook.reduction import Division, first_divisor

# Up to so many terms, Singular's division is quick even where its fractions swell.
_SHORT_BASIS = 200


class Basis(Answer):
    r"""
    The reduced basis of an ideal of ``ring``: monic, descending, and empty for the zero ideal.

    If its order has positions it is that of a module, and its elements are lists of parts.

    EXAMPLES::

        sage: from sage_ssg.routes.basis import Basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y> = GF(7)[]
        sage: B = Basis.find(R, [x^2 - y, x*y - 1], Settings())
        sage: B.leading_monomials(), B.dimension(), B.degree()
        ([x^2, x*y, y^2], 0, 3)
        sage: B.normal_forms([x^5, R(0)], Settings())
        [y, 0]
        sage: B.in_ring(R.change_ring(order='lex'), Settings()).polynomials()
        [x - y^2, y^3 - 1]
    """

    _staircase: Staircase | None = None

    @classmethod
    def of_polynomials(
        cls, ring: Ring, elements: Iterable[Polynomial], statistics: Statistics
    ) -> "Basis":
        r"""Return the basis with these ``elements``, which must be one in the ring's order."""
        return cls(ring, order_of(ring), [g for g in elements if g], statistics)

    @classmethod
    def find(
        cls,
        ring: Ring,
        gens: Iterable[Polynomial],
        settings: Settings,
        algorithm: str = "ssg",
        order: Order | None = None,
    ) -> "Basis":
        r"""Return the basis of ``gens``, in the ring's order unless another is given."""
        task, rows = FindBasis(degree_bound=settings.deg_bound), [f for f in gens if f]
        request = Request(ring, order or order_of(ring), rows, task, algorithm=algorithm)
        return cls.answering(request, settings)

    @classmethod
    def find_from(
        cls,
        ring: Ring,
        start: list[Polynomial],
        gens: list[Polynomial],
        settings: Settings,
        order: Order | None = None,
    ) -> "Basis":
        r"""Return the basis of both lists. The kernel tests whether ``start`` is a basis."""
        if not (start := [f for f in start if f]):
            return cls.find(ring, gens, settings, order=order)
        order, gens = order or order_of(ring), [f for f in gens if f]
        return cls.answering(
            Request(ring, order, gens, FindBasis(claimed=True), start, order), settings
        )

    @classmethod
    def answering(cls, request: Request, settings: Settings) -> "Basis":
        r"""Return the basis that ``request`` asks for."""
        found = dispatch.answer(request, settings)
        assert found is not None
        return cls.of_answer(found)

    @classmethod
    def of_answer(cls, found: Answer) -> "Basis":
        r"""Return the answer to a request for a basis, as one."""
        basis = cls.__new__(cls)
        basis.__dict__ = found.__dict__
        return basis

    def generators(self, settings: Settings) -> list[Polynomial]:
        r"""Return the elements as Singular leaves them: ascending, and with no fractions."""
        field = self.ring.base_ring()
        if field.is_finite():
            return self.polynomials(settings)[::-1]
        if self.result is not None:
            return self.written(settings, primitive=True)[::-1]
        return [primitive(g) for g in reversed(self.polynomials(settings))]

    @property
    def leads(self) -> Staircase:
        r"""The ideal of the leading monomials."""
        if self._staircase is None:
            leads = (
                [m for _, m in self.lead_terms()] if self.result is None else self.result.leads()
            )
            self._staircase = Staircase(self.ring, leads)
        return self._staircase

    def leading_monomials(self) -> list[Polynomial]:
        r"""Return the leading monomials, descending."""
        return self.leads.generators()

    def dimension(self) -> int:
        r"""Return the Krull dimension, which is -1 for the unit ideal."""
        return self.leads.dimension()

    def degree(self) -> Any:
        r"""Return the dimension of the quotient as a vector space, which may be infinite."""
        return self.leads.size()

    def hilbert_numerator(self) -> dict[int, int]:
        r"""Return the kernel's numerator. It must hold the basis, unless that is empty."""
        assert self.result is not None or not len(self)
        with session(Settings()):
            return self.result.hilbert_numerator() if self.result else {0: 1}

    def normal_forms(self, polynomials: list[Polynomial], settings: Settings) -> list[Polynomial]:
        r"""Return the remainders of ``polynomials``. The kernel finds them all in one matrix."""
        targets = [f for f in polynomials if f]
        if not (targets and len(self)):
            return list(polynomials)
        # A target is the tail of a row whose lead, in a position of its own, merely names it.
        one, order = self.ring.one(), with_names(self.order, len(targets), True)
        rows = [[(i, one), *parts_of(f)] for i, f in enumerate(targets, self.rank)]
        request = self.request(NormalForms(len(rows)), rows, order)._replace(outcome=self.order)
        if (found := dispatch.answer(request, settings)) is not None:
            remainders = iter(found.polynomials(settings))
        elif not self.order.positions:
            return self._divided(polynomials, settings)
        else:  # in a reduced basis, the tails of those rows are reduced
            order = with_names(self.order, len(targets), False)
            named = Basis.answering(Request(self.ring, order, request.all_rows), settings)
            remainders = (row[:-1] for row in named.polynomials(settings)[len(rows) - 1 :: -1])
        return [next(remainders) if f else f for f in polynomials]

    def holds(self, other: "Basis", settings: Settings) -> bool:
        r"""Return whether its ideal holds that of an ``other`` basis in the same order."""
        if not self.leads.holds(other.leads):
            return False
        if not (len(other) and (held := other.held)):
            return not any(self.normal_forms(other.polynomials(settings), settings))
        order, rows = with_names(self.order, len(other), True), [Embedded(held, name=1)]
        request = self.request(NormalForms(len(other)), rows, order)._replace(outcome=self.order)
        found = dispatch.answer(request, settings)
        return found is not None and not any(found.polynomials(settings))

    def at(self, positions: tuple[int, ...], settings: Settings) -> list[Row]:
        r"""Return rows that have each element at all of these positions."""
        if held := self.held:
            return [Embedded(held, positions)]
        return [[(i, g) for i in positions] for g in self.polynomials(settings)]

    @property
    def held(self) -> _kernel.Result | None:
        r"""The kernel's copy, if there is one from which its jobs can start."""
        return self.result if has_arithmetic(self.ring.base_ring()) else None

    def _divided(self, polynomials: list[Polynomial], settings: Settings) -> list[Polynomial]:
        basis = self.in_ring(self.ring, settings).polynomials(settings)
        if isinstance(self.ring, MPolynomialRing_libsingular) and self.terms <= _SHORT_BASIS:
            return [f.reduce(basis) for f in polynomials]
        division = Division(self.ring)
        find = first_divisor([division.element(g) for g in basis])
        return [division.reduce(f, find) for f in polynomials]

    def extended(self, gens: Iterable[Polynomial], settings: Settings) -> "Basis":
        r"""Return the basis of this ideal and ``gens``."""
        if not (gens := [f for f in gens if f]):
            return self
        return Basis.answering(self.request(FindBasis(), gens), settings)

    def in_order(self, order: Order, settings: Settings) -> "Basis":
        r"""Return the basis of the same ideal in another order."""
        if is_same(order, self.order):
            return self
        return Basis.answering(self.request(FindBasis(), [], order), settings)

    def in_ring(self, ring: Ring, settings: Settings) -> "Basis":
        r"""Return the basis in the order of ``ring``, which differs from ours at most in that."""
        if ring is self.ring:
            return self.in_order(order_of(ring), settings)
        request = self.request(FindBasis(), [], order_of(ring))
        if not isinstance(request.known, _kernel.Result):
            request = request._replace(known=moved(request.known, ring))
        return Basis.answering(request._replace(ring=ring), settings)

    def value_of(self, variable: int) -> Scalar:
        r"""Over a finite field, return the constant that a variable equals, or else ``None``."""
        if (i := self.leads.linear.get(variable)) is None:
            return None
        if self.result is None:
            value = self.ring.gen(variable) - self.polynomials()[i]
            return value.constant_coefficient() if value.is_constant() else None
        _, *tail = self.result.take(i, False)
        if any(any(exponents) for _, exponents, _, _ in tail):
            return None
        codes = converter_for(self.ring).codes
        assert codes is not None
        return -codes.decode(tail[0][2] if tail else 0)

    def request(self, task: Task, rows: Sequence[Row] = (), order: Order | None = None) -> Request:
        r"""Return the request for a ``task`` that starts from this basis."""
        known = self.held or self.polynomials()
        return Request(
            self.ring, order or self.order, rows, task, known, self.order, prime=self.prime
        )


def primitive(f: Polynomial) -> Polynomial:
    r"""Return the multiple without fractions of a monic polynomial."""
    field = f.base_ring()
    if field is QQ:
        return f * f.denominator()
    return numerators_for(f.parent()).primitive(f) if extension_of(field) else f
