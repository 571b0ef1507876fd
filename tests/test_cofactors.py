"""Signatures, cofactors and syzygies from the kernel."""

from itertools import islice

import pytest
from conftest import learn_first_at
from ideals import ORDER_NAMES, benchmark, finite_fields, make_ring, random_gens, random_ideal
from oracle import expected_basis, generate_the_syzygies
from sage.all import GF, QQ, prod, vector

import sage_ssg
from sage_ssg.routes.modular import moduli
from sage_ssg.routes.symbolic import generic
from sage_ssg.settings import Settings
from sage_ssg.textbook.module_orders import MODULE_ORDERS

pytestmark = pytest.mark.usefixtures("lifted")

FIELDS = finite_fields() | {"QQ": QQ}


def check_identities(ring, gens, **options):
    basis, change = sage_ssg.change_matrix(gens, **options)
    assert [g for g in basis if g] == expected_basis(ring, gens)
    assert change * vector(gens) == vector(basis)
    member = sum(q * f for q, f in zip(random_gens(ring, 9, len(gens), 2), gens, strict=True))
    assert vector(sage_ssg.lift(member, gens, **options)) * vector(gens) == member
    if list(basis) != [1]:
        with pytest.raises(ValueError, match="not in the ideal"):
            sage_ssg.lift(member + 1, gens, **options)
    assert sage_ssg.syzygies(gens, **options) * vector(gens) == 0


@pytest.mark.parametrize("name", FIELDS)
def test_identities_in_every_field(name):
    for seed, order in enumerate(["degrevlex", "lex"]):
        check_identities(*random_ideal(FIELDS[name], order, seed, degree=2))


@pytest.mark.parametrize("order", ORDER_NAMES)
@pytest.mark.parametrize(("field", "proved"), [(GF(101), True), (QQ, True), (QQ, False)], ids=str)
def test_identities_and_the_module_in_every_order(field, proved, order):
    for seed in range(4):
        ring, gens = random_ideal(field, order, seed, count=3 + seed % 2, terms=2, degree=3)
        gens += [gens[0], ring.zero()] if seed == 0 else []
        check_identities(ring, gens, proof=proved)
        assert generate_the_syzygies(ring, gens, sage_ssg.syzygies(gens, proof=proved).rows())


@pytest.mark.parametrize("name", ["cyclic-5", "reimer-4", "eco-6", "mq-4"])
def test_runs_with_degree_falls(name):
    ring, gens = benchmark(name, GF(32003))
    check_identities(ring, gens)
    assert generate_the_syzygies(ring, gens, sage_ssg.syzygies(gens).rows())


def test_cofactors_at_unlucky_primes(monkeypatch):
    primes = list(islice(moduli.working_primes(), 12))
    learn_first_at(monkeypatch, iter(primes))  # each once, so that a new try fares better
    ring, n = make_ring(QQ, 3), prod(primes)
    x, y, z = ring.gens()
    check_identities(ring, [x**2 - y, x * y - z, y**2 - (n + 1) * x * z])
    check_identities(ring, [x + y + z, x + (n + 1) * y + 2 * z])
    with pytest.raises(ValueError, match="not in the ideal"):
        sage_ssg.lift(x + y + n * z, [x + y])


@pytest.mark.parametrize("module_order", MODULE_ORDERS)
@pytest.mark.parametrize("order", ["degrevlex", "wdeglex", "lex", "block"])
@pytest.mark.parametrize("field", [GF(2), GF(32003), QQ], ids=str)
def test_the_signature_basis_is_the_one_that_python_finds(field, order, module_order):
    def labels(found):
        return [(e.signature, e.polynomial.lm()) for e in found.elements], found.syzygy_signatures

    for seed in range(6):
        homogeneous = module_order == "degree-pot" and order in ("lex", "block")
        ring, gens = random_ideal(field, order, seed, degree=2, homogeneous=homogeneous)
        gens += [ring.zero(), gens[0]] if seed == 0 else []
        found = sage_ssg.signature_basis(gens, module_order)
        assert found.statistics.route.startswith("kernel")
        reference = generic.signature_basis(ring, gens, Settings(module_order=module_order))
        assert labels(found) == labels(reference)
        assert all(e.polynomial in ring.ideal(gens) for e in found.elements)
