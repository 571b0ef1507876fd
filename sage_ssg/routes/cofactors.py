r"""
Cofactors, syzygies and signature bases over the rationals and over finite fields, by the kernel.

Cofactors ride along in further positions of a free module: the generator `f_i` is given as the
vector `f_i e_0 + e_{i+1}`, so any vector that arises holds a polynomial and then its cofactors.
"""

import sys
from dataclasses import dataclass, replace
from itertools import combinations
from types import ModuleType
from typing import Any

from sage_ssg.binding._kernel import Order
from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.job import FindSignatures, FindSyzygies, Lift, Task
from sage_ssg.binding.kernel_orders import graded, on_module, order_of
from sage_ssg.records import LabelledPolynomial, Signature, SignatureBasis, Statistics
from sage_ssg.routes import dispatch, jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Request
from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Settings
from sage_ssg.textbook.module_orders import ModuleOrder
from sage_ssg.textbook.monomials import Monomials


def route_for(field: Any) -> ModuleType:
    r"""Return the module that finds cofactors, syzygies and signature bases over ``field``."""
    return sys.modules[__name__] if has_arithmetic(field) else generic


def signature_basis(ring: Any, gens: list[Any], settings: Settings) -> SignatureBasis:
    r"""Return the minimal signature basis in ``settings.module_order``."""
    monomials = Monomials(ring)
    order = ModuleOrder(monomials, settings.module_order)
    places = [i for i, f in enumerate(gens) if f]
    for i in places:
        order.check(gens[i])
    found = _signature_run(ring, order_of(ring), [gens[i] for i in places], settings)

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
        basis = Basis.find(ring, gens, settings, order=graded(order_of(ring)))
        if any(basis.normal_forms([f], settings)):
            return None
        settings = _with_next_seed(settings)
    return rows[0]


def syzygies(ring: Any, gens: list[Any], settings: Settings) -> list[list[Any]]:
    r"""Return rows that generate the syzygies: those that a run meets, and Koszul's."""
    places = [i for i, f in enumerate(gens) if f]
    order, given = graded(order_of(ring)), [gens[i] for i in places]
    if not given or jobs.needs_proof(ring, settings):
        found = _signature_run(ring, order, given, replace(settings, module_order="schreyer"))
    else:
        found = _with_cofactors(ring, order, given, FindSyzygies(), settings)

    def row(entries: dict[int, Any]) -> list[Any]:
        return [entries.get(i, ring.zero()) for i in range(len(gens))]

    met = [cofactors for own, *cofactors in found.polynomials if not own]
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


def _run(request: Request, settings: Settings) -> _Found:
    answer = dispatch.answer(request, settings)
    assert answer is not None and answer.result is not None
    signatures = answer.result.signatures
    return _Found(answer.vectors(settings), signatures, answer.statistics)


def _with_cofactors(
    ring: Any, order: Order, gens: list[Any], task: Task, settings: Settings, targets: Any = ()
) -> _Found:
    r"""A target `f` is the tail `-f e_0` of a row whose lead lies in a last position."""
    one, last = ring.one(), len(gens) + 1
    rows = [[(0, f), (i, one)] for i, f in enumerate(gens, 1)]
    rows += [[(last, one), (0, -f)] for f in targets]
    positions = ((0, 1), *[(0, 0)] * len(gens), *[(0, 2)] * bool(targets))
    return _run(Request(ring, on_module(order, positions, riders=True), rows, task), settings)


def _with_next_seed(settings: Settings) -> Settings:
    r"""Return settings under which a new try draws other primes."""
    return settings if settings.seed is None else replace(settings, seed=settings.seed + 1)


def _holds(polynomial: Any, cofactors: list[Any], gens: list[Any]) -> bool:
    return sum(c * f for c, f in zip(cofactors, gens, strict=True)) == polynomial


def _signature_run(ring: Any, order: Order, gens: list[Any], settings: Settings) -> _Found:
    r"""
    Run signature rounds to the end.

    That labelled polynomials are a signature basis depends only on their signatures and leading
    monomials. So over the rationals the proof is that the lifted cofactors give the lifted
    polynomials exactly.
    """
    if not gens:
        return _Found([], ([], []), Statistics("kernel: the zero ideal", 0, 0))
    task = FindSignatures(settings.module_order)
    if not jobs.needs_proof(ring, settings):
        return _run(Request(ring, order, gens, task), settings)
    while True:
        found = _with_cofactors(ring, order, gens, task, settings)
        if all(_holds(own, cofactors, gens) for own, *cofactors in found.polynomials):
            route = f"{found.statistics.route}, proved by the cofactors"
            return replace(found, statistics=replace(found.statistics, route=route, proved=True))
        settings = _with_next_seed(settings)


def _cofactors(
    ring: Any, targets: list[Any], gens: list[Any], settings: Settings
) -> list[list[Any]] | None:
    r"""Return cofactors of each of the nonzero targets, or ``None`` if one leaves a remainder."""
    places = [i for i, f in enumerate(gens) if f]
    order, given = graded(order_of(ring)), [gens[i] for i in places]
    found = _with_cofactors(ring, order, given, Lift(len(targets)), settings, targets)
    rows = []
    for target, (remainder, *cofactors, _) in zip(targets, found.polynomials, strict=True):
        row = [ring.zero()] * len(gens)
        for i, cofactor in zip(places, cofactors, strict=True):
            row[i] = cofactor
        if remainder:
            return None
        if jobs.needs_proof(ring, settings) and not _holds(target, row, gens):
            return None
        rows.append(row)
    return rows
