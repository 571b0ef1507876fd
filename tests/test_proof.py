"""The proof over QQ: what it refuses, and that it needs few more primes than the result does."""

import random
from itertools import islice

import pytest
from conftest import learn_first_at, restrict
from ideals import ORDER_NAMES, benchmark, dense_form, make_ring, quadrics, random_ideal
from oracle import basis_of, singular_basis
from sage.all import QQ, CyclotomicField, QuadraticField, matrix, prod

import sage_ssg
from sage_ssg.binding import _kernel
from sage_ssg.binding.conversion import converter_for
from sage_ssg.binding.job import FindBasis, Job, Mode, Restriction
from sage_ssg.binding.kernel_orders import order_of
from sage_ssg.routes.modular import moduli
from sage_ssg.routes.modular.lifting import Host
from sage_ssg.settings import Settings

pytestmark = pytest.mark.usefixtures("lifted")

PRIMES = list(islice(moduli.working_primes(), 200))


def problem(polynomials, restriction=Restriction.ANY_ROUTE, mode=Mode.SIGNATURES, **task):
    ring = polynomials[0].parent()
    made = _kernel.Problem(None, order_of(ring), Job(FindBasis(restriction, **task), mode))
    converter_for(ring).add(made, polynomials)
    return made


def lift(gens, **job):
    """Return the host of a lifting that has learned at the first working prime."""
    given = gens if isinstance(gens, _kernel.Problem) else problem(gens, **job)
    host = Host(given, Settings(), lambda result: result)
    host.random_prime = moduli.working_primes().__next__
    assert host.begun.lifting.learn(host)
    return host


def finished(gens, **job):
    host = lift(gens, **job)
    assert host.finish() is None and host.value
    return host.begun.lifting


def checker(gens, **job):
    """Return the function by which the proof judges a candidate for the basis of gens."""
    host = lift(gens, **job | {"mode": Mode.PROVABLE})
    host.seek_detour = lambda swells, allowance: None
    return lambda candidate: host.begun.lifting.proves(host, problem(candidate))


def rows_beyond_the_result(gens):
    lifting = finished(gens, mode=Mode.PROVABLE)
    return lifting.rows - len(lifting.result())


def minors():
    ring, rng = make_ring(QQ, 4), random.Random(1)
    return ring, matrix(ring, 3, 4, lambda i, j: dense_form(ring, 1, rng)).minors(3)


def systems():
    yield benchmark("katsura-5", QQ)  # a complete intersection
    yield benchmark("cyclic-5", QQ)  # degrees fall
    yield minors()  # none does
    yield benchmark("katsura-5", QQ, "lex")
    yield benchmark("cyclic-5", QQ, "block")
    ring = make_ring(QQ, 4, "lex")
    yield ring, quadrics(ring, 3)


@pytest.mark.parametrize("way", [*Restriction][:3])
@pytest.mark.parametrize(("ring", "gens"), list(systems()))
def test_the_proof_refuses_wrong_bases(ring, gens, way):
    accepts, basis = checker(gens, restriction=way), basis_of(gens)
    assert accepts(basis)
    assert not accepts([ring.one()])
    assert not accepts(basis_of([*gens, ring.gens()[-1] - 1]))
    assert not accepts([basis[0] + basis[-1], *basis[1:]])  # a basis, but not reduced
    for i in {0, len(basis) // 2, len(basis) - 1}:
        assert not accepts(basis[:i] + basis[i + 1 :])
        for change in (1, prod(PRIMES), QQ((1, PRIMES[1]))):
            changed = basis[i] + change * basis[i].monomials()[-1]
            assert not accepts([*basis[:i], changed, *basis[i + 1 :]])
    assert accepts(basis)


def test_the_proof_refuses_the_run_of_an_unlucky_prime():
    ring = make_ring(QQ, 3)
    x, y, z = ring.gens()
    gens = [x**2 - y, x * y - z, y**2 - (prod(PRIMES[:30]) + 1) * x * z]
    assert not checker(gens)(basis_of(gens[:2]))


@pytest.mark.parametrize("count", [1, 9, 40])
@pytest.mark.parametrize("order", ["degrevlex", "deglex", "lex"])
def test_a_point_that_escapes_to_infinity_is_not_lost(monkeypatch, count, order):
    """Modulo the primes, each basis is that of a larger ideal, which passes Buchberger's test."""
    ring, n = make_ring(QQ, 3, order), prod(PRIMES[:count])
    x, y, z = ring.gens()
    learn_first_at(monkeypatch, PRIMES[:5])
    for gens in [
        [x**2 - z, x - n * z, y],
        [x**2 - z, x - (n + 1) * z + y, y - z],  # no coefficient of the input vanishes
        [x**2 + y, x**2 + (n + 1) * y**2 + z, y**2 + z, z**2 + y * z - z],
        [x * y - 1, (n + 1) * x * y + z**2 - 2 * x, x * y + z**2 - 2 * x],
        [x * y + z, (n + 1) * x * y + z + y, z**2 + x * y],  # a fall modulo the primes alone
        [(n + 1) * x * y - x - 1, x * y - x + y - 1, x * y - x - 1, z],
    ]:
        assert basis_of(gens) == singular_basis(ring, gens)


def test_a_term_that_the_first_prime_hides_gets_its_reducer():
    a, x, y, u, *rest = make_ring(QQ, 20).gens()
    first, second = x + PRIMES[0] * u + sum(rest), y + u + 2 * sum(rest)
    gens = [a * (first + second), a * (first + 2 * second)]
    host = lift(gens, mode=Mode.PROVABLE)
    host.random_prime = lambda: pytest.fail("the first run is refused")
    assert host.finish() is None and host.value.terms() == 2 * second.number_of_terms()


def test_a_fall_that_only_the_prime_sees_is_refused():
    ring, n = make_ring(QQ, 2), prod(PRIMES[:40])
    x, y = ring.gens()
    gens = [x**2 + (n + 1) * y**2 - y, x**2 + y**2]  # the points with y = 1 / n are lost
    assert not checker(gens)([x**2, y])


def test_no_round_is_lifted_if_no_degree_falls():
    assert rows_beyond_the_result(minors()[1]) == 0


def test_no_round_is_lifted_after_every_variable_is_bounded():
    ring = make_ring(QQ, 4)
    x = ring.gens()
    bounded = [v**2 - (i + 2) * x[i - 1] - 1 for i, v in enumerate(x)]
    gens = [*bounded, x[0] * x[1] * x[2] + x[1] * x[3] + 5]
    assert basis_of(gens) == [1] and rows_beyond_the_result(gens) == 0
    assert rows_beyond_the_result(benchmark("cyclic-5", QQ)[1]) > 0


def test_the_rounds_of_a_change_of_order_are_not_lifted():
    gens = quadrics(make_ring(QQ, 4, "lex"), 3)
    proved, unproved = (
        finished(gens, restriction=Restriction.GRADED_ONLY, mode=m)
        for m in (Mode.PROVABLE, Mode.SIGNATURES)
    )
    assert "Hilbert" in proved.result().route and proved.batches == unproved.batches > 1


@pytest.mark.parametrize("unlucky", [PRIMES[0], prod(PRIMES[:9]), prod(PRIMES[:40])])
def test_a_prime_that_is_unlucky_only_for_the_change_of_order(monkeypatch, unlucky):
    restrict(monkeypatch, Restriction.GRADED_ONLY)
    learn_first_at(monkeypatch, PRIMES[:3])
    ring = make_ring(QQ, 3, "lex")
    x, y, z = ring.gens()
    curve = [y**2 + x + z, z**3 + y**2 + (unlucky + 1) * x]
    points = [x**2 - 1, y**2 - x - y, z**2 - y**2 + (1 - unlucky) * x + y - 2]
    for gens in curve, points:
        run = sage_ssg.compute(gens)
        assert "in degrevlex" in run.statistics.route
        assert list(run.basis) == singular_basis(ring, gens)


def swelling(x, y, z):
    return [
        -15 * x**3 * y**3 - 30 * x**3 * z**3 + 2 * x**2 * y**3 + 12 * x * z**5,
        -8 * x**5 * z - 9 * x**2 * y * z - 15 * x * y * z**2 + 8 * y**3 * z**3,
        2 * x**3 * y * z + 8 * x**2 * y * z + x**2 * z - 4 * x * z**4,
        4 * x**5 * z + 24 * x**4 * y * z - 18 * x**3 * y + 15 * x**3,
    ]


@pytest.mark.parametrize("order", ["degrevlex", "deglex", "block"])
def test_a_proof_leaves_rounds_that_swell_after_a_fall(order):
    ring = make_ring(QQ, 3, order)
    gens = swelling(*ring.gens())
    run = sage_ssg.compute(gens, threads=1)
    assert "homogenised" in run.statistics.route and list(run.basis) == singular_basis(ring, gens)


@pytest.mark.parametrize("order", ORDER_NAMES)
def test_homogenised_generators_give_the_same_basis(monkeypatch, order):
    restrict(monkeypatch, Restriction.HOMOGENISED)
    for seed in range(8):
        ring, gens = random_ideal(QQ, order, seed, count=2 + seed % 3)
        run = sage_ssg.compute(gens)
        assert "homogenised" in run.statistics.route
        assert list(run.basis) == singular_basis(ring, gens)


def test_rounds_that_swell_are_left_over_the_base_of_a_number_field_too():
    x, y, z = make_ring(QuadraticField(2, "a"), 3).gens()
    run = sage_ssg.compute(swelling(x, y, z), threads=1)
    assert "homogenised" in run.statistics.route and "base field" in run.statistics.route


def test_homogenising_may_need_wider_exponents(monkeypatch):
    restrict(monkeypatch, Restriction.HOMOGENISED)
    ring = make_ring(QQ, 2)
    x, y = ring.gens()
    gens = [x**100 * y - 2, x * y**100 - 3, x**50 - y]
    assert basis_of(gens) == singular_basis(ring, gens)


@pytest.mark.parametrize("field", [QuadraticField(2, "a"), CyclotomicField(5)], ids=str)
def test_irrational_leads_in_the_order_of_the_rounds(monkeypatch, field):
    restrict(monkeypatch, Restriction.GRADED_ONLY)
    ring, a = make_ring(field, 3, "lex"), field.gen()
    x, y, z = ring.gens()
    gens = [x + a * y**2 - 1, y + (3 * a + 2) * z**2 + a, x * z + (a - 5) * z**3 + y]
    run = sage_ssg.compute(gens)
    assert "in degrevlex" in run.statistics.route and run.statistics.proved
    assert list(run.basis) == singular_basis(ring, gens)
