r"""
Cofactors, syzygies and signature bases over the rationals and over finite fields, by the kernel.

Cofactors ride along as further terms. With a mark `T` and a counter `z`, the generator `f_i` is
given as `f_i T + z^i`; in any polynomial that arises, the terms with `z^i` are its `i`-th cofactor.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, Task
from sage_ssg.records import LabelledPolynomial, Signature, SignatureBasis, Statistics
from sage_ssg.routes import jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.settings import Settings
from sage_ssg.textbook.module_orders import ModuleOrder
from sage_ssg.textbook.monomials import Monomials


def signature_basis(ring: Any, gens: list[Any], settings: Settings) -> SignatureBasis:
    r"""Return the minimal signature basis in ``settings.module_order``."""
    monomials = Monomials(ring)
    order = ModuleOrder(monomials, settings.module_order)
    places = [i for i, f in enumerate(gens) if f]
    for i in places:
        order.check(gens[i])
    found = _signature_run(ring, [gens[i] for i in places], settings)

    def signatures(terms: list[tuple[tuple[int, ...], int]]) -> list[Signature]:
        return [Signature(ring.monomial(*exponents), places[i]) for exponents, i in terms]

    def rank(signature: Signature) -> int:
        lead = (gens[signature.index] or ring.one()).lm().exponents()[0]
        return order.weight(signature.monomial.exponents()[0]) + order.offset(signature.index, lead)

    own, of_syzygies = map(signatures, found.signatures)
    if zeros := [Signature(ring.one(), i) for i, f in enumerate(gens) if not f]:
        of_syzygies = sorted(of_syzygies + zeros, key=rank)
    elements = map(LabelledPolynomial, own, (parts[0] for parts in found.polynomials))
    return SignatureBasis(tuple(elements), tuple(of_syzygies), found.statistics)


def change_matrix(ring: Any, gens: list[Any], settings: Settings) -> tuple[list[Any], list[Any]]:
    r"""Return the reduced basis, and the cofactors of each of its elements."""
    basis = Basis.find(ring, gens, settings).polynomials(settings)
    rows = _cofactors(ring, basis, gens, settings) if basis else []
    while rows is None:  # the basis or the cofactors came from an unlucky prime
        settings = replace(_with_next_seed(settings), proof=True)
        basis = Basis.find(ring, gens, settings).polynomials(settings)
        rows = _cofactors(ring, basis, gens, settings)
    return basis, rows


def lift(ring: Any, f: Any, gens: list[Any], settings: Settings) -> list[Any] | None:
    r"""Return cofactors of ``f``, or ``None`` if it is not in the ideal."""
    if not f or not any(gens):
        return None if f else [ring.zero()] * len(gens)
    while (rows := _cofactors(ring, [f], gens, settings)) is None:
        if not jobs.needs_proof(ring, settings):
            return None
        # A remainder modulo some primes is no proof.
        ring_graded = _graded(ring)
        basis = Basis.find(ring_graded, _moved(gens, ring_graded), settings)
        if any(basis.normal_forms(_moved([f], ring_graded), settings)):
            return None
        settings = _with_next_seed(settings)
    return rows[0]


def syzygies(ring: Any, gens: list[Any], settings: Settings) -> list[list[Any]]:
    r"""Return rows that generate the syzygies: those that a run meets, and Koszul's."""
    places = [i for i, f in enumerate(gens) if f]
    graded = _graded(ring)
    given = _moved([gens[i] for i in places], graded)
    if not given or jobs.needs_proof(ring, settings):
        found = _signature_run(graded, given, replace(settings, module_order="schreyer"))
    else:
        found = _run(graded, given, settings, Job(Task.SYZYGIES, cofactors=True))

    def row(entries: dict[int, Any]) -> list[Any]:
        return [entries.get(i, ring.zero()) for i in range(len(gens))]

    met = [_moved(cofactors, ring) for own, *cofactors in found.polynomials if not own]
    return (
        [row({i: ring.one()}) for i, f in enumerate(gens) if not f]
        + [row(dict(zip(places, cofactors, strict=True))) for cofactors in met]
        + [row({i: gens[j], j: -gens[i]}) for i, j in combinations(places, 2)]
    )


@dataclass(frozen=True)
class _Found:
    polynomials: list[list[Any]]  # each with its cofactors after it, if they rode along
    signatures: tuple[Any, Any]
    statistics: Statistics


def _run(ring: Any, gens: list[Any], settings: Settings, job: Job, targets: Any = ()) -> _Found:
    def add_marked(problem: _kernel.Problem) -> None:
        r"""Add `f_i T + z^i` for the generators, and `T^2 - f T` for the targets."""
        converter, mark = converter_for(ring), ring.ngens()
        for i, f in enumerate([*gens, *(-f for f in targets)]):
            terms, factor = converter.terms(f)
            label = [(mark, 2)] if i >= len(gens) else [(mark + 1, i)]
            problem.add([([*powers, (mark, 1)], c) for powers, c in terms] + [(label, factor)])

    answer = jobs.run(ring, job, add_marked if job.cofactors else jobs.adding(ring, gens), settings)
    polynomials = answer.polynomials(settings, 1 + len(gens) if job.cofactors else 1)
    return _Found(polynomials, answer.result.signatures, answer.statistics)


def _with_next_seed(settings: Settings) -> Settings:
    r"""Return settings under which a new try draws other primes."""
    return settings if settings.seed is None else replace(settings, seed=settings.seed + 1)


def _holds(polynomial: Any, cofactors: list[Any], gens: list[Any]) -> bool:
    return sum(c * f for c, f in zip(cofactors, gens, strict=True)) == polynomial


def _signature_run(ring: Any, gens: list[Any], settings: Settings) -> _Found:
    r"""
    Run signature rounds to the end.

    That labelled polynomials are a signature basis depends only on their signatures and leading
    monomials. So over the rationals the proof is that the lifted cofactors give the lifted
    polynomials exactly.
    """
    if not gens:
        return _Found([], ([], []), Statistics("kernel: the zero ideal", 0, 0))
    job = Job(Task.SIGNATURES, module_order=settings.module_order)
    if not jobs.needs_proof(ring, settings):
        return _run(ring, gens, settings, job)
    while True:
        found = _run(ring, gens, settings, job._replace(cofactors=True))
        if all(_holds(own, cofactors, gens) for own, *cofactors in found.polynomials):
            route = f"{found.statistics.route}, proved by the cofactors"
            return replace(found, statistics=replace(found.statistics, route=route, proved=True))
        settings = _with_next_seed(settings)


def _cofactors(
    ring: Any, targets: list[Any], gens: list[Any], settings: Settings
) -> list[list[Any]] | None:
    r"""Return cofactors of each of the nonzero targets, or ``None`` if one leaves a remainder."""
    places = [i for i, f in enumerate(gens) if f]
    graded = _graded(ring)
    given = _moved([gens[i] for i in places], graded)
    job = Job(Task.LIFT, cofactors=True, targets=len(targets))
    found = _run(graded, given, settings, job, _moved(targets, graded))
    rows = []
    for target, (remainder, *cofactors) in zip(targets, found.polynomials, strict=True):
        row = [ring.zero()] * len(gens)
        for i, cofactor in zip(places, _moved(cofactors, ring), strict=True):
            row[i] = cofactor
        if remainder:
            return None
        if jobs.needs_proof(ring, settings) and not _holds(target, row, gens):
            return None
        rows.append(row)
    return rows


def _graded(ring: Any) -> Any:
    r"""Return the ring, or its twin in degrevlex. Cofactors do not depend on the order."""
    return ring if converter_for(ring).order.graded else ring.change_ring(order="degrevlex")


def _moved(polynomials: list[Any], ring: Any) -> list[Any]:
    return [ring(f) for f in polynomials]
