r"""Questions about the generators themselves: whether they are a basis, and how they reduce."""

from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence
from sage.rings.rational_field import QQ

from sage_ssg.binding.job import FindBasis, Restriction
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.operations.ideal import Ideal
from sage_ssg.records import Statistics
from sage_ssg.routes import images
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Request
from sage_ssg.routes.staircase import Staircase
from sage_ssg.sage_types import Polynomial


def is_basis(ideal: Ideal) -> bool:
    r"""
    Return whether the generators are a Gröbner basis, over a finite field or the rationals.

    The image of a basis is one too, modulo a prime that divides no coefficient. So a pair that
    leaves a remainder there settles it, and no basis is computed.
    """
    ring, order, settings = ideal.ring, order_of(ideal.ring), ideal.settings
    if len(ideal.gens) < 2:
        return True
    if ideal.known is None:
        task = FindBasis(Restriction.GIVEN_ONLY, claimed=True)
        request = Request(ring, order, (), task, ideal.gens, order)
        is_rational = ring.base_ring() is QQ
        found = (
            next(images.of(request, settings))
            if is_rational
            else Basis.answering(request, settings)
        )
        if not len(found):
            return False
        ideal.known = Basis.find_from(ring, ideal.gens, [], settings) if is_rational else found
    own = Staircase(ring, [tuple(f.lm().exponents()[0]) for f in ideal.gens])
    return own.holds(ideal.basis().leads)


def interreduced(ideal: Ideal) -> list[Polynomial]:
    r"""Return monic generators, descending, with no term that another's lead divides."""
    ring, gens, settings = ideal.ring, ideal.gens, ideal.settings
    while True:
        kept, others = list[Polynomial](), list[Polynomial]()
        for f in sorted(gens, key=lambda f: (f.lm(), f.number_of_terms())):
            lead = f.lm()
            (others if any(ring.monomial_divides(g.lm(), lead) for g in kept) else kept).append(f)
        divisors = Basis.of_polynomials(ring, kept, Statistics("", 0, 0))
        if not (left := [r for r in divisors.normal_forms(others, settings) if r]):
            break
        coefficients, monomials = PolynomialSequence(left).coefficients_monomials()
        gens = kept + [f for f in coefficients.echelon_form() * monomials if f]
    monic = [f * ~f.lc() for f in reversed(kept)]
    tails = divisors.normal_forms([f - f.lm() for f in monic], settings)
    return [f.lm() + tail for f, tail in zip(monic, tails, strict=True)]
