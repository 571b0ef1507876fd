"""Galkin's theorem by brute force: the result is a signature basis, and a minimal one."""

from itertools import product

import pytest
from ideals import make_ring, random_ideal
from oracle import singular_basis
from sage.all import GF, QQ

from sage_ssg.orders import degree_weights
from sage_ssg.records import LabelledPolynomial, Signature
from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Progress, Settings
from sage_ssg.textbook.module_orders import MODULE_ORDERS
from sage_ssg.textbook.monomials import Monomials
from sage_ssg.textbook.reduction import Division
from sage_ssg.textbook.simple import simple_signature_groebner
from sage_ssg.textbook.tally import Tally


def monomials_up_to(ring, degree):
    weights = degree_weights(ring)
    return [
        ring.monomial(*exponents)
        for exponents in product(*(range(degree // w + 1) for w in weights))
        if sum(w * e for w, e in zip(weights, exponents, strict=True)) <= degree
    ]


def weight(monomial):
    pairs = zip(degree_weights(monomial.parent()), monomial.degrees(), strict=True)
    return sum(w * e for w, e in pairs)


def least_leads(rows):
    """Map each signature to the least leading monomial it allows, or 0, by Gauss's elimination."""
    pivots, leads = {}, {}
    for signature, p in rows:
        while p and p.lm() in pivots:
            p -= p.lc() * pivots[p.lm()]
        if p:
            pivots[p.lm()] = p / p.lc()
        leads[signature] = p.lm()
    return leads


def indispensable(leads):
    """Return the (signature, lead) pairs that are no multiple of another."""
    return {
        ((t, i), m)
        for (t, i), m in leads.items()
        if not any(x.divides(t) and leads[t // x, i] * x == m for x in t.variables())
    }


@pytest.mark.parametrize("order", ["degrevlex", "deglex", "wdegrevlex"])
@pytest.mark.parametrize("seed", range(8))
def test_one_step_of_the_paper(order, seed):
    ring, (*others, f) = random_ideal(GF(7), order, seed)
    basis = singular_basis(ring, others)
    R = simple_signature_groebner(Division(ring), basis, f, Tally(Progress()), None)
    added = R.by_index[0][len(basis) :]
    found = [((ring.monomial(*r.signature), 0), r.poly.lm()) for r in added]
    bound = max(weight(t) for (t, _), _ in found) + 3
    rows = [((t, 0), (t * f).reduce(basis)) for t in sorted(monomials_up_to(ring, bound))]
    known = {((g.lm(), 0), ring.zero()) for g in basis}
    assert len(set(found)) == len(found)
    assert set(found) - known == indispensable(least_leads(rows)) - known


def signature_key(module_order, gens):
    return {
        "schreyer": lambda t, i: (t * gens[i].lm(), i),
        "pot": lambda t, i: (i, t),
        "top": lambda t, i: (t, i),
        "degree-pot": lambda t, i: (weight(t * gens[i].lm()), i, t),
    }[module_order]


def check_signature_basis(ring, gens, module_order):
    """Compare with linear algebra, for homogeneous gens or a module order that is by degree."""
    key = signature_key(module_order, gens)
    result = generic.signature_basis(ring, gens, Settings(module_order=module_order))
    nonzero = [((e.signature.monomial, e.signature.index), e.polynomial) for e in result.elements]
    zero = [((s.monomial, s.index), ring.zero()) for s in result.syzygy_signatures]
    for part in (nonzero, zero):
        keys = [key(*signature) for signature, _ in part]
        assert keys == sorted(set(keys))
    assert all(p.lc() == 1 for _, p in nonzero)

    by_term_alone = module_order == "top" and not Monomials(ring).are_homogeneous(gens)
    shifts = [0 if by_term_alone else weight(f.lm()) for f in gens]
    bound = max(weight(t) + shifts[i] for (t, i), _ in nonzero + zero) + 2
    signatures = [(t, i) for i, d in enumerate(shifts) for t in monomials_up_to(ring, bound - d)]
    rows = [((t, i), t * gens[i]) for t, i in sorted(signatures, key=lambda s: key(*s))]
    assert {(s, p.lm()) for s, p in nonzero + zero} == indispensable(least_leads(rows))


@pytest.mark.parametrize("module_order", MODULE_ORDERS)
@pytest.mark.parametrize("order", ["degrevlex", "lex", "wdeglex", "block", "matrix"])
def test_homogeneous_generators_in_each_module_order(order, module_order):
    for seed in range(5):
        ring, gens = random_ideal(GF(7), order, seed, count=4, homogeneous=True)
        check_signature_basis(ring, gens, module_order)


@pytest.mark.parametrize("module_order", ["schreyer", "top", "degree-pot"])
def test_inhomogeneous_generators(module_order):
    for seed in range(8):
        check_signature_basis(*random_ideal(GF(5), "degrevlex", seed, degree=2), module_order)


def test_eders_example():
    ring = make_ring(QQ, 3)
    x, y, z = ring.gens()
    gens = [x * y - z**2, y**2 - z**2]
    result = generic.signature_basis(ring, gens, Settings(module_order="pot"))
    assert result.elements[2:] == (LabelledPolynomial(Signature(x, 1), x * z**2 - y * z**2),)
    assert result.syzygy_signatures == (Signature(x * y, 1),)
    assert result.statistics.zero_reductions == 0


@pytest.mark.parametrize("module_order", MODULE_ORDERS)
def test_zero_and_repeated_generators_are_syzygies(module_order):
    ring = make_ring(QQ, 2)
    x, one = ring.gen(0), ring.one()
    result = generic.signature_basis(ring, [0 * x, 2 * x, x], Settings(module_order=module_order))
    assert result.elements == (LabelledPolynomial(Signature(one, 1), x),)
    assert result.syzygy_signatures == (Signature(one, 0), Signature(one, 2))
