"""Many systems at once give what each gives alone."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest
from ideals import cyclic, eco, katsura, make_ring, quadrics, random_gens, random_scalar
from sage.all import GF, QQ, RR, ZZ, BooleanPolynomialRing, matrix

from sage_ssg import groebner_bases, groebner_basis, options, solve, solve_each
from sage_ssg.routes.replays import Replayer

ORDERS = [2, 3, 31, 251, 257, 32003, 65537, 2**31 - 1, 2**31 + 11, 2**64 - 59, 2**127 - 1, 2**8, 49]
fields = pytest.mark.parametrize("field", [GF(q, "a") for q in ORDERS], ids=str)


@pytest.fixture
def replayed(monkeypatch):
    """For each system that a replayer saw, whether it had the answer."""
    seen, answers = [], Replayer.answers

    def spy(self, requests):
        found = answers(self, requests)
        seen.extend(answer is not None for answer in found)
        return found

    monkeypatch.setattr(Replayer, "answers", spy)
    return seen


def sweep(gens, size=40, seed=0):
    rng, field = random.Random(seed), gens[0].base_ring()
    return [[f + random_scalar(field, rng) for f in gens] for _ in range(size)]


def assert_as_alone(systems, **keywords):
    assert list(groebner_bases(systems, **keywords)) == [*map(groebner_basis, systems)]


@fields
@pytest.mark.parametrize("proof", [True, False])
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_sweeps(field, proof, order):
    ring = make_ring(field, 4, order)
    for family in (cyclic, eco, quadrics):
        systems = sweep(family(ring), 20)
        systems[3], systems[7] = [*systems[3][:-1], systems[3][0] + 1], systems[7] * 2
        assert_as_alone(systems, proof=proof)
        with options(default=True):
            finite = [s for s in systems if ring.ideal(s).dimension() <= 0]
        assert list(solve_each(finite, proof=proof)) == [*map(solve, finite)]


@pytest.mark.parametrize("p", [2, 3, 5, 7, 101, 1009])
@pytest.mark.parametrize("proof", [True, False])
def test_sparse_systems_in_which_pivots_often_vanish(p, proof):
    rng = random.Random(p)
    for seed in range(12):
        ring = make_ring(GF(p), 3, ["degrevlex", "lex", "deglex"][seed % 3])
        gens = random_gens(ring, seed, count=2 + seed % 3, terms=4)
        others = (
            [sum(rng.randrange(p) * m for m in f.monomials()) for f in gens] for _ in range(30)
        )
        assert_as_alone(list(others), proof=proof)


@pytest.mark.parametrize("p", [101, 32003, 2**31 - 1, 2**64 - 59])
@pytest.mark.parametrize("proof", [True, False])
def test_a_special_recording_misleads_no_general_system(p, proof):
    """The special ones have a common root, so a row becomes zero that is a constant for others."""
    ring, rng = make_ring(GF(p), 4), random.Random(1)

    def system(is_special):
        point = [rng.randrange(p) for _ in range(4)]
        gens = quadrics(ring, 5, rng.getrandbits(30))
        return [f - f(*point) for f in gens] if is_special else gens

    assert_as_alone([system(i < 12 or i % 5 == 0) for i in range(70)], proof=proof)


@pytest.mark.parametrize("p", [32003, 2**31 - 1, 2**64 - 59])
def test_most_systems_are_replayed(replayed, p):
    systems = sweep(katsura(make_ring(GF(p), 4)), 60)
    assert_as_alone(systems)
    assert list(solve_each(systems, GF(p**2, "b")))[-1] == solve(systems[-1], GF(p**2, "b"))
    assert sum(replayed) > 110


def test_two_shapes_get_two_recordings(replayed):
    ring = make_ring(GF(2**31 - 1), 4)
    pairs = zip(sweep(eco(ring), 80), sweep(katsura(ring), 80), strict=True)
    with options(threads=1):
        assert_as_alone([system for pair in pairs for system in pair])
    assert all(replayed[-60:])


def test_any_other_system_is_computed_alone():
    (x, y), (u, v), (a, b) = (
        R.gens() for R in (QQ["x,y"], ZZ["u,v"], BooleanPolynomialRing(2, "a"))
    )
    zero = GF(7)["x,y"].ideal(0)
    assert_as_alone([[x * y - 1], [2 * u, 3 * v], matrix([[x, y]]), [a * b + 1], zero] * 6)
    assert list(solve_each([[x**2 - 2, y]], RR)) == [solve([x**2 - 2, y], RR)]
    assert list(groebner_bases([])) == []


def test_it_is_lazy_and_keeps_the_options_of_its_call():
    (x, y), taken = GF(32003)["x,y"].gens(), count(1)
    with options(threads=1, deg_bound=2):
        endless = groebner_bases([x**2 - i * y, x * y - 1] for i in taken)
    assert [len(basis) for basis in islice(endless, 40)] == [2] * 40
    assert next(taken) < 80


def test_an_error_comes_in_its_place():
    systems = sweep(katsura(make_ring(GF(32003), 3)), 12)

    def failing():
        yield from systems
        raise KeyError

    for given, error in [([*systems, systems[0][:1]], ValueError), (failing(), KeyError)]:
        results = solve_each(given)
        assert list(islice(results, 12)) == [*map(solve, systems)]
        with pytest.raises(error):
            next(results)
    with pytest.raises(TypeError, match="iterable of systems"):
        groebner_bases(3)
    with pytest.raises(TypeError, match="thread"):
        groebner_bases(systems, thread=2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("q", [32003, 2**127 - 1, 2**16])
def test_threads_and_an_executor(replayed, q):
    systems = sweep(katsura(make_ring(GF(q, "a"), 5)), 50)
    assert_as_alone(systems, threads=2)
    with ThreadPoolExecutor(2) as pool, options(executor=pool):
        assert_as_alone(systems, proof=False)
    assert sum(replayed) > 90


def test_a_bar_counts_the_systems(capsys):
    list(groebner_bases(sweep(katsura(make_ring(GF(32003), 3)), 10), prot=True))
    assert capsys.readouterr().out.split()[::2] == ["systems", "10/10"]
