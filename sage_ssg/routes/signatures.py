r"""Minimal signature bases, with the signatures of their syzygies."""

from typing import Any

from sage_ssg.binding.coefficients import has_arithmetic
from sage_ssg.binding.job import FindSignatures
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.records import LabelledPolynomial, Signature, SignatureBasis, Statistics
from sage_ssg.routes import dispatch
from sage_ssg.routes.cofactors import combinations_of, with_cofactors
from sage_ssg.routes.request import Answer, Request
from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Settings
from sage_ssg.textbook.module_orders import ModuleOrder
from sage_ssg.textbook.monomials import Monomials


def signature_basis(ring: Any, gens: list[Any], settings: Settings) -> SignatureBasis:
    r"""Return the minimal signature basis in ``settings.module_order``."""
    if not has_arithmetic(ring.base_ring()):
        return generic.signature_basis(ring, gens, settings)
    order = ModuleOrder(Monomials(ring), settings.module_order)
    places = [i for i, f in enumerate(gens) if f]
    for i in places:
        order.check(gens[i])
    polynomials, found, statistics = _signature_run(ring, [gens[i] for i in places], settings)

    def signatures(terms: list[tuple[tuple[int, ...], int]]) -> list[Signature]:
        return [Signature(ring.monomial(*exponents), places[i]) for exponents, i in terms]

    def rank(signature: Signature) -> int:
        lead = (gens[signature.index] or ring.one()).lm().exponents()[0]
        return order.weight(signature.monomial.exponents()[0]) + order.offset(signature.index, lead)

    own, of_syzygies = map(signatures, found)
    if zeros := [Signature(ring.one(), i) for i, f in enumerate(gens) if not f]:
        of_syzygies = sorted(of_syzygies + zeros, key=rank)
    elements = map(LabelledPolynomial, own, polynomials)
    return SignatureBasis(tuple(elements), tuple(of_syzygies), statistics)


def _signature_run(
    ring: Any, gens: list[Any], settings: Settings
) -> tuple[list[Any], Any, Statistics]:
    r"""
    Return the polynomials, the signatures and the statistics of signature rounds, run to the end.

    That labelled polynomials are a signature basis depends only on their signatures and leading
    monomials. So over the rationals the proof is that the lifted cofactors give the lifted
    polynomials exactly.
    """
    if not gens:
        return [], ([], []), Statistics("kernel: the zero ideal", 0, 0)
    task, order = FindSignatures(settings.module_order), order_of(ring)
    request, rows = Request(ring, order, gens, task), [[(0, f)] for f in gens]

    def is_right(answer: Answer) -> bool:
        found = answer.written(settings, primitive=False)
        return not any(combinations_of(ring, 1, [[(0, -ring.one())], *rows], found, settings))

    if needs_proof := settings.proof and not ring.base_ring().is_finite():
        request = with_cofactors(ring, order, 1, rows, task)._replace(certifier=is_right)
    answer = dispatch.answer(request, settings)
    assert answer is not None and answer.result is not None
    signatures, found = answer.result.signatures, answer.polynomials(settings)
    return [row[0][1] for row in found] if needs_proof else found, signatures, answer.statistics
