r"""Strong bases over the integers and modulo any number. docs/rings.md has the arguments."""

from dataclasses import replace
from operator import itemgetter
from typing import Any

from sage.arith.functions import lcm
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_ssg.binding import _kernel
from sage_ssg.binding._kernel import Order
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job
from sage_ssg.binding.kernel_orders import graded
from sage_ssg.orders import auxiliary_ring
from sage_ssg.records import Statistics
from sage_ssg.routes import cofactors, dispatch
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Answer, Request, session
from sage_ssg.sage_types import Polynomial, Ring, Scalar
from sage_ssg.settings import Settings

# With so few terms, a run over the integers mostly ends before one over the rationals would begin.
_FEW_TERMS = 16


def strong_basis(request: Request, settings: Settings) -> Answer | None:
    r"""Return the reduced strong basis. It is not monic, so only its polynomials are of use."""
    ring, order, gens = request.ring, request.order, [*request.rows]
    if modulus := ring.base_ring().characteristic():
        if not settings.strong:
            return None
        try:
            return dispatch.answer_after(strong_basis, request, settings)
        except ZeroDivisionError as error:
            if not hasattr(error, "factor"):
                raise
    elif sum(f.number_of_terms() for f in gens) > _FEW_TERMS:
        found = _from_the_rationals(ring, gens, settings)
        if isinstance(found, Basis):
            return found
        modulus = found
    if not order.graded:  # other orders are far cheaper from a graded basis
        gens = _by_pairs(ring, graded(order), gens, modulus, settings).polynomials()
    return _by_pairs(ring, order, gens, modulus, settings)


def least_remainder(f: Polynomial, basis: list[Polynomial]) -> Polynomial:
    r"""
    Return the remainder modulo a strong basis that has the least coefficients.

    It is the same for any two polynomials whose difference lies in the ideal. Over the integers a
    coefficient is least in absolute value, and positive if there is a tie.

    EXAMPLES::

        sage: from sage_ssg.routes.strong import least_remainder
        sage: R.<x,y> = Zmod(8)[]
        sage: least_remainder(7*x + 7*y, [2*x + y, 4*y])
        x
        sage: R.<x,y> = ZZ[]
        sage: least_remainder(-3*x*y + 5*y, [6*y])
        3*x*y - y
    """
    ring, modulus = f.parent(), ZZ(f.base_ring().characteristic())
    divisors = sorted(((modulus.gcd(ZZ(g.lc())), g.lm(), g) for g in basis if g), key=itemgetter(0))

    def step(c: Scalar, m: Polynomial) -> Any:
        for divisor, lead, g in divisors:
            if ring.monomial_divides(lead, m):
                times = (ZZ(c) + (0 if modulus else (divisor - 1) // 2)) // divisor
                if not times:
                    break
                unit = ZZ(g.lc()) // divisor
                inverse = unit.inverse_mod(modulus // divisor) if modulus else unit
                return times * inverse * ring.monomial_quotient(m, lead) * g
        return None

    kept = ring.zero()
    while True:
        terms = []
        for c, m in f:
            if (multiple := step(c, m)) is not None:
                break
            terms.append((c, m))
        else:
            return kept + f
        done = ring.sum(c * m for c, m in terms)
        kept, f = kept + done, f - done - multiple


def _from_the_rationals(ring: Ring, gens: list[Polynomial], settings: Settings) -> Any:
    r"""Return the basis if no prime matters, or else an integer of the ideal, which may be zero."""
    over_qq, settings = auxiliary_ring(QQ, ring.term_order()), replace(settings, proof=True)
    given = [over_qq(f.dict()) for f in gens]
    basis = Basis.find(over_qq, given, settings)
    elements = basis.polynomials(settings)
    if any(g.denominator() > 1 for g in elements):
        return 0
    targets, rows = ([[(0, f)] for f in polynomials] for polynomials in (elements, given))
    # Other orders of the generators give other cofactors, whose denominators share few primes.
    common = ZZ.zero()
    for ordered in (rows, rows[::-1], rows[1:] + rows[:1]):
        found = cofactors.find(over_qq, 1, targets, ordered, settings) or []
        common = common.gcd(lcm([c.denominator() for row in found for _, c in row]))
        if common == 1:
            statistics = replace(
                basis.statistics, route=f"{basis.statistics.route}; no prime is bad"
            )
            return Basis.of_polynomials(ring, [ring(g.dict()) for g in elements], statistics)
    return common if basis.leads.is_unit_ideal() else 0


def _by_pairs(
    ring: Ring, order: Order, gens: list[Polynomial], modulus: Any, settings: Settings
) -> Basis:
    problem = _kernel.Problem(None, order, Job())
    with session(settings, threads=1):
        if modulus:
            problem.add([([], int(modulus))])
        converter_for(ring).add(problem, gens)
        result = problem.solve_over_integers(ring.base_ring() is not ZZ)
    found = Basis(ring, order, result, Statistics(f"kernel: {result.route}", *result.counts))
    return Basis(ring, order, found.polynomials(settings), found.statistics, found.lead_terms())
