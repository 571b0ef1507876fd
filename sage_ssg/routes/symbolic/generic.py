r"""
The Python route of ``ssg``: any exact field, any global order.

In every function, ``gens`` is a list of elements of ``ring``, and may hold zeros and repeats.
"""

from collections.abc import Callable

from sage.rings.polynomial.term_order import TermOrder

from sage_ssg.orders import weight_rows
from sage_ssg.records import Computation, LabelledPolynomial, Signature, SignatureBasis
from sage_ssg.routes.meter import Result, first_to_finish
from sage_ssg.routes.symbolic.working_ring import WorkingRing, working_ring
from sage_ssg.sage_types import Polynomial, Ring
from sage_ssg.settings import Settings
from sage_ssg.textbook.basis_run import BasisRun
from sage_ssg.textbook.classic.buchberger import complete
from sage_ssg.textbook.cofactors import CofactorLog, Row
from sage_ssg.textbook.critical_pairs import GebauerMoellerBasis
from sage_ssg.textbook.monomials import as_polynomial
from sage_ssg.textbook.nonincremental import minimal_signature_basis
from sage_ssg.textbook.order_change import fglm, hilbert_driven, is_zero_dimensional
from sage_ssg.textbook.reduction import Division, Steps, first_divisor
from sage_ssg.textbook.tally import Tally


def groebner_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> Computation:
    r"""
    Return the reduced basis of ``gens``.

    EXAMPLES::

        sage: from sage_ssg.routes.symbolic.generic import groebner_basis
        sage: from sage_ssg.settings import Settings
        sage: K.<a> = FractionField(QQ['a'])
        sage: R.<x,y> = K[]
        sage: run = groebner_basis(R, [a*x^2 - y, x*y - 1], Settings())
        sage: run.basis == [x^2 - y/a, x*y - 1, y^2 - a*x]
        True
        sage: run.statistics.route
        'Python: Gebauer-Möller pairs, fraction-free'
    """
    working = working_ring(ring, up_to_scalars=True)
    polys = [working.enter(f) for f in gens]

    def solve(target: Division, division: Division) -> Computation:
        tally = Tally(settings.progress)
        method = _by_pairs if working.numerators else _by_signatures
        basis, words = method(division, _moved(polys, division.ring), tally, settings)
        route = f"Python: {words}{'' if division is target else ' in degrevlex'}{working.words}"
        if division is not target:
            if is_zero_dimensional(division.ring, basis):
                basis, change = fglm(basis, target), "FGLM"
            else:
                basis, change = hilbert_driven(basis, target, tally), "a Hilbert-driven run"
            route += f"; then a change of order by {change}"
        return Computation(basis, tally.statistics(route))

    result = _in_the_better_order(working, polys, settings, solve)
    return Computation([working.leave(g) for g in result.basis], result.statistics)


def _by_signatures(
    division: Division, polys: list[Polynomial], tally: Tally, settings: Settings
) -> tuple[list[Polynomial], str]:
    run, words = BasisRun(division, polys, tally, settings.deg_bound), "Galkin's algorithm"
    if run.handed_over_at is not None:
        words += f", finished by Gebauer-Möller pairs after {run.handed_over_at} elements"
    return division.reduced_basis(run.basis), words


def _by_pairs(
    division: Division, polys: list[Polynomial], tally: Tally, settings: Settings
) -> tuple[list[Polynomial], str]:
    r"""With parameters, the reductions that signatures forbid are those that keep scalars small."""
    basis = GebauerMoellerBasis(division, settings.deg_bound)
    return complete(basis, division.interreduce(polys), tally, "").basis, "Gebauer-Möller pairs"


def signature_basis(ring: Ring, gens: list[Polynomial], settings: Settings) -> SignatureBasis:
    r"""
    Return the minimal signature basis of ``gens``, in the order ``settings.module_order``.

    EXAMPLES::

        sage: from sage_ssg.routes.symbolic.generic import signature_basis
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y,z> = QQ[]
        sage: S = signature_basis(R, [x*y - z^2, y^2 - z^2], Settings(module_order='pot'))
        sage: S.elements[-1]
        LabelledPolynomial(signature=Signature(monomial=x, index=1), polynomial=x*z^2 - y*z^2)
        sage: S.syzygy_signatures
        (Signature(monomial=x*y, index=1),)
    """
    working = working_ring(ring, up_to_scalars=True)
    polys, tally = [working.enter(f) for f in gens], Tally(settings.progress)
    order = settings.module_order
    elements, syzygy_signatures = [], []
    for r in minimal_signature_basis(working.division(), polys, order, tally, settings.deg_bound):
        signature = Signature(as_polynomial(ring, r.signature), r.index)
        if r.poly:
            elements.append(LabelledPolynomial(signature, working.leave(r.poly)))
        else:
            syzygy_signatures.append(signature)
    route = f"Python: Galkin's algorithm{working.words}, in the module order {order}"
    return SignatureBasis(tuple(elements), tuple(syzygy_signatures), tally.statistics(route))


def cofactors(
    ring: Ring, gens: list[Polynomial], settings: Settings, members: list[Polynomial]
) -> list[Row] | None:
    r"""
    Return a row for each of ``members``, or ``None`` if one is outside the ideal.

    EXAMPLES::

        sage: from sage_ssg.routes.symbolic.generic import cofactors
        sage: from sage_ssg.settings import Settings
        sage: R.<x,y> = QQ[]
        sage: cofactors(R, [x*y - 1, y^2 - 1], Settings(), [x - y])
        [[y, -x]]
    """

    def divide(run: BasisRun, polys: list[Polynomial]) -> list[Steps] | None:
        find = first_divisor(run.basis)
        quotients: list[Steps] = [[] for _ in polys]
        for p, steps in zip(polys, quotients, strict=True):
            if run.division.reduce(p, find, tail=False, steps=steps):
                return None
        return quotients

    return _from_recorded_run(ring, gens, settings, members, divide)


def _from_recorded_run(
    ring: Ring,
    gens: list[Polynomial],
    settings: Settings,
    others: list[Polynomial],
    choose: Callable[[BasisRun, list[Polynomial]], list[Steps] | None],
) -> list[Row] | None:
    r"""Return the cofactors of the combinations that ``choose`` makes from a run and ``others``."""
    working = working_ring(ring, up_to_scalars=False)
    polys, others = [working.enter(f) for f in gens], [working.enter(f) for f in others]

    def solve(target: Division, division: Division) -> list[Row] | None:
        moved, tally = _moved(polys, division.ring), Tally(settings.progress)
        log = CofactorLog(division, moved)
        run = BasisRun(division, moved, tally, settings.deg_bound, log)
        tally.end_round()
        chosen = choose(run, _moved(others, division.ring))
        return None if chosen is None else [_moved(log.row(c), target.ring) for c in chosen]

    rows = _in_the_better_order(working, polys, settings, solve)
    return None if rows is None else [[working.leave(q) for q in row] for row in rows]


def _in_the_better_order(
    working: WorkingRing,
    polys: list[Polynomial],
    settings: Settings,
    solve: Callable[[Division, Division], Result],
) -> Result:
    r"""
    Return ``solve(target, division)``, where ``target`` divides in the ring's own order.

    ``division`` is ``target`` if that order compares total degrees first, or if there is a
    degree bound. Otherwise ``target`` and degrevlex take turns.
    """
    ngens = working.ring.ngens()

    def directly() -> Result:
        target = working.division()
        return solve(target, target)

    def by_degrevlex() -> Result:
        target = working.division()
        return solve(target, target.over(TermOrder("degrevlex", ngens)))

    if settings.deg_bound is not None or not any(polys) or _is_by_total_degree(working.ring):
        return directly()
    return first_to_finish(by_degrevlex, directly)


def _is_by_total_degree(ring: Ring) -> bool:
    if ring.ngens() < 2:
        return True
    first = weight_rows(ring.term_order(), ring.ngens())[0]
    return len(first) == ring.ngens() and len(set(first.values())) == 1


def _moved(polys: list[Polynomial], ring: Ring) -> list[Polynomial]:
    r"""Return ``polys`` in ``ring``, which has the same scalars and number of variables."""
    return [p if p.parent() is ring else ring(p.monomial_coefficients()) for p in polys]
