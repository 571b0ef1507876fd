r"""Results in the forms in which Sage returns Singular's."""

from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.polynomial.multi_polynomial_sequence import (
    PolynomialSequence,
    PolynomialSequence_generic,
)
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.quotient_ring import QuotientRing_nc

from sage_ssg.sage_types import Polynomial, Ring


class UnivariateSequence(PolynomialSequence_generic):  # type: ignore[misc]
    r"""
    Sage's polynomial sequence, but with a pickle that opens over a univariate ring.

    The names of this class and of its module are therefore a stored format.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return UnivariateSequence, ([tuple(self)], self.ring(), self.is_immutable())


def sequence(ring: Ring, polynomials: list[Polynomial], immutable: bool) -> Any:
    r"""Return a polynomial sequence that holds these very ``polynomials``, and no copies."""
    if isinstance(ring, PolynomialRing_commutative):  # which the usual constructor refuses
        return UnivariateSequence([tuple(polynomials)], ring, immutable=immutable)
    field = ring.base_ring()
    # Sage has subclasses for characteristic two. Its constructor leaks memory over large primes.
    if not (isinstance(field, FiniteField) and field.characteristic() == 2):
        return PolynomialSequence_generic([tuple(polynomials)], ring, immutable=immutable)
    return PolynomialSequence(ring, polynomials, immutable=immutable)


def basis_sequence(ring: Ring, basis: list[Polynomial]) -> Any:
    r"""Return ``basis`` as Sage would: the zero ideal has ``[0]``, but ``[]`` in a quotient."""
    if not basis and not isinstance(ring, QuotientRing_nc):
        basis = [ring.zero()]
    return sequence(ring, basis, immutable=True)
