"""Proofs where they are cheap, also if a prime misleads, and a lifting that goes on."""

import random
from itertools import islice
from math import inf

import pytest
from conftest import learn_first_at
from ideals import benchmark, dense_form, identifiability, make_ring
from oracle import basis_of, expected_basis, singular_basis
from sage.all import CC, GF, QQ, prod
from spies import stop_at
from test_proof import checker, finished
from test_structure import watched

import sage_ssg
from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import Job, MinimalPolynomial
from sage_ssg.binding.kernel_orders import order_of, reverse_lexicographic
from sage_ssg.routes import jobs
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.extensions import flat, parameters
from sage_ssg.routes.modular import lifting, moduli
from sage_ssg.routes.proofs import count, detours
from sage_ssg.routes.request import Request
from sage_ssg.settings import Settings

pytestmark = pytest.mark.usefixtures("lifted")

PRIMES = list(islice(moduli.working_primes(), 200))


def test_quotients_accept_no_wrong_basis():
    _, gens = benchmark("katsura-8", QQ)
    accepts, basis = checker(gens), basis_of(gens)
    assert accepts(basis)
    for change in (1, prod(PRIMES[:8]), prod(PRIMES[:24]), QQ((1, PRIMES[3])), prod(PRIMES)):
        assert not accepts([basis[0] + change, *basis[1:]])


def test_a_lattice_lifts_from_fewer_primes_than_one_fraction_needs():
    ring, gens = benchmark("katsura-10", QQ)
    made = _kernel.Problem(None, order_of(ring), Job(MinimalPolynomial(9, rational=True)))
    converter_for(ring).add(made, gens)
    lifted = finished(made)
    numerators, denominator = lifted.result().tail(0)
    both = denominator.bit_length() + max(c.bit_length() for c in numerators)
    assert lifted.batches * 8 * 31 < 0.8 * both


def seek_detours_at_once(monkeypatch):
    monkeypatch.setattr(lifting.Host, "proving", lambda host: host.seek_detour(False, inf))


def curve(scale=1):
    rng, (*x, t) = random.Random(3), make_ring(QQ, 5).gens()
    gens = [a - sum(rng.randint(-99, 99) * t**e for e in range(14)) for a in x]
    return [gens[0], gens[0] + scale * gens[1], *gens[2:]]


@pytest.mark.parametrize("order", ["degrevlex", "deglex"])
def test_a_proof_in_other_weights(order, monkeypatch):
    seek_detours_at_once(monkeypatch)
    gens = [*map(make_ring(QQ, 5, order), curve())]
    run = sage_ssg.compute(gens)
    assert "in other weights" in run.statistics.route and run.statistics.proved
    assert list(run.basis) == basis_of(gens, proof=False)


@pytest.mark.parametrize("is_finite", [True, False])
def test_a_detour_to_lex_needs_only_a_finite_degree(is_finite, monkeypatch):
    seek_detours_at_once(monkeypatch)
    monkeypatch.setattr(detours, "_CHEAPER", 1e-9)
    t, x, y = (ring := make_ring(QQ, 3, "lex")).gens()
    gens = [x - t**5 - 3 * t, y - t**4 - t**2, *[t**7 - 2 * t - 5] * is_finite]
    run = sage_ssg.compute(gens)
    assert "in other weights" in run.statistics.route and run.statistics.proved
    assert ("by the degree" in run.statistics.route) == is_finite
    assert list(run.basis) == singular_basis(ring, gens)


def test_the_degree_accepts_no_other_ideal():
    x, y = (ring := make_ring(QQ, 2, "lex")).gens()
    gens = [x**2 - 1, x * y - 2]
    known = Basis.find(ring, gens, Settings(), order=reverse_lexicographic((1, 1)))

    def accepts(others):
        dear = lifting.Dear(Basis.find(ring, others, Settings()).result, 0, False)
        return detours._by_degree(known, Request(ring, order_of(ring), gens), Settings(), dear)

    assert accepts(gens).polynomials() == singular_basis(ring, gens)
    for others in ([x - 1, y - 2], [x**2 - 1, x * y - 3], [x**2 - 1], [x, x + 1]):
        assert accepts(others) is None


@pytest.mark.parametrize("unlucky", [PRIMES[0], prod(PRIMES[:20])])
def test_a_prime_that_is_unlucky_only_for_the_new_grading(unlucky, monkeypatch):
    learn_first_at(monkeypatch, PRIMES[:3])
    x, y, z, t = (ring := make_ring(QQ, 4)).gens()
    weighted = reverse_lexicographic((3, 3, 3, 1))
    for last in ([], [t**5 - 2]):
        gens = [x - t**3 - t, y - t**3 - (unlucky + 1) * t - 1, z - t**2 - t**3, *last]
        known = Basis.find(ring, gens, Settings(), order=weighted)
        found = known.in_order(order_of(ring), Settings())
        assert "another grading" in found.statistics.route
        assert found.polynomials() == singular_basis(ring, gens)


def critical_points(n=3, scale=1, seed=1):
    """Bézout's number is twice too large, and in the best weights still by one."""
    *x, multiplier = (ring := make_ring(QQ, n + 1)).gens()
    f = sum(dense_form(make_ring(QQ, n), d, random.Random(seed + d))(x) for d in range(1, 6))
    sphere = ring.sum(a * a for a in x) - 1
    return [f.derivative(a) - scale * multiplier * a for a in x] + [sphere]


def test_a_count_spares_the_basis(monkeypatch):
    counted, gens = watched(monkeypatch, count, "faithful_images"), critical_points()
    degree = gens[0].parent().change_ring(GF(32003)).ideal(gens).vector_space_dimension()
    assert len(sage_ssg.solve(gens, CC)) == degree and counted[0]


@pytest.mark.parametrize("unlucky", [PRIMES[0], prod(PRIMES[:3])])
def test_the_count_sees_points_that_join_those_at_infinity(unlucky):
    """Modulo the prime, infinity is still finite but holds more, and no coefficient vanishes."""
    x, y, *z = (ring := make_ring(QQ, 5)).gens()
    others = [a**3 - x - y - i for i, a in enumerate(z)]
    others[0] = z[0] ** 4 - x - y
    for n, is_counted in [(unlucky + 1, False), (3, True)]:
        gens = [x * y + x + y - 1, x * y + n * x + 2 * y - 3, *others]
        found = count.faithful_images(Request(ring, order_of(ring), gens), Settings(), lambda: None)
        assert bool(found) == is_counted
        assert len(sage_ssg.solve(gens, CC)) == 72


@pytest.mark.parametrize("base", [QQ, GF(32003)], ids=str)
def test_the_flat_ring_certifies_the_basis_and_nothing_else(base):
    field = base["a,b"].fraction_field()
    (a, b), (x, y) = field.gens(), (ring := make_ring(field, 2)).gens()

    def accepts(gens, others):
        candidate = jobs.lifted(Request(ring, order_of(ring), others), Settings(proof=False))
        return flat.certifies(Request(ring, order_of(ring), gens), candidate, Settings())

    for gens in [
        [x**2 - a * y, x * y - b],
        [a * x**2 - y, b * x * y - y + a * b * x, b * y**3 - y],
    ]:
        assert accepts(gens, gens)
        assert not accepts(gens, [ring.one() + x, a * x])
        assert not accepts(gens, [gens[0], gens[1] + PRIMES[0] * a])
        assert not accepts(gens, gens[:1])


def test_an_interpolated_basis_is_proved_in_the_flat_ring(monkeypatch):
    monkeypatch.setattr(parameters, "SYMBOLIC_SHARE", 0)
    seek_detours_at_once(monkeypatch)
    field = QQ["a,b"].fraction_field()
    (a, b), (x, y) = field.gens(), (ring := make_ring(field, 2)).gens()
    run = sage_ssg.compute(gens := [a * x**2 + b * y**2 - x, x * y - a + b * y])
    assert "flat ring" in run.statistics.route and run.statistics.proved
    assert list(run.basis) == expected_basis(ring, gens)


@pytest.mark.parametrize("phase", ["result", "checks"])
@pytest.mark.parametrize("field", [QQ, QQ[2 ** QQ((1, 2))]], ids=["QQ", "number field"])
def test_an_interrupted_call_goes_on_from_its_primes(field, phase, monkeypatch):
    ring, rng = make_ring(field, 3), random.Random(5)
    gens = [dense_form(ring, 2, rng) + field.gen() * rng.getrandbits(900) * x for x in ring.gens()]
    made, steps = watched(monkeypatch, lifting, "Lifting"), []
    monkeypatch.setattr(lifting.Host, "proving", lambda host: steps.append(host))
    expected = basis_of(gens, threads=1)
    batches, whole, made[:], steps[:] = made[0].batches, len(steps), [], []
    stop_at(monkeypatch, phase, 3)
    with pytest.raises(KeyboardInterrupt):
        basis_of(gens, threads=1, prot=True)
    assert made[0].batches >= 2 and basis_of(gens, threads=1) == expected
    assert len(made) == 1 and made[0].batches == batches and len(steps) <= whole + 1


@pytest.mark.parametrize("first", [[], PRIMES[:2]], ids=["random", "working"])
def test_short_elements_give_the_rest_by_a_cheaper_run(first, monkeypatch):
    learn_first_at(monkeypatch, first)
    gens = identifiability(2, 10)
    learned = watched(monkeypatch, lifting, "Lifting")
    found = basis_of(gens, proof=False)
    assert 3 * learned[-1].batch_work < learned[0].batch_work
    assert learned[0].batches < learned[-1].batches
    assert found == basis_of(gens)
