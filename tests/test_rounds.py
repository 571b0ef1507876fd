"""How the kernel chooses its rounds. Each test bounds a count that its mechanism keeps small."""

import random
from itertools import combinations

import pytest
from ideals import benchmark, make_ring, random_gens
from oracle import basis_of, singular_basis
from sage.all import GF, QQ, PolynomialRing, TermOrder, prod

import sage_ssg

FIELD = GF(32003)


def colouring(field, n, order="degrevlex"):
    """The three-colourings of a random graph that has one."""
    ring = make_ring(field, n, order)
    x = ring.gens()
    allowed = [(i, j) for i, j in combinations(range(n), 2) if (i - j) % 3]
    edges = random.Random(n).sample(allowed, 5 * n // 2)
    return ring, [a**3 - 1 for a in x] + [x[i] ** 2 + x[i] * x[j] + x[j] ** 2 for i, j in edges]


def planted(ring, count, seed, terms=3):
    """Sparse quadrics with a common root. If they are many, degrees fall until they are linear."""
    rng = random.Random(seed)
    factors = [*ring.gens(), ring.one()]
    root = [rng.randrange(1, 5) for _ in ring.gens()]
    gens = [
        sum(rng.randrange(1, 9) * prod(rng.choices(factors, k=2)) for _ in range(terms))
        for _ in range(count)
    ]
    return [f - f(*root) for f in gens]


def cipher(rounds):
    """A preimage of a small permutation. Two cubics of each round differ by a quadric."""
    ring, rng = make_ring(FIELD, 2 * rounds + 1), random.Random(rounds)
    x, y, gens = ring.zero(), ring.gen(0), []
    for u, v in zip(ring.gens()[1::2], ring.gens()[2::2], strict=True):
        x, y = 2 * x + y + rng.randrange(99), x + y + rng.randrange(99)
        gens += [(y - v) ** 3 + 7 * y**2 + 5 - x, (y - v) ** 3 + 7 * v**2 - u]
        x, y = u, v
    return ring, [*gens, 2 * x + y]


def binomials(n, count, seed):
    ring, rng = make_ring(FIELD, n), random.Random(seed)
    monomials = [prod(rng.sample(ring.gens(), 2)) for _ in range(2 * count)]
    return ring, [a - b for a, b in zip(monomials[::2], monomials[1::2], strict=True)]


def logged(gens, capsys, **options):
    """The computation, and the degree, columns, new elements and zero rows of each round."""
    capsys.readouterr()
    run = sage_ssg.compute(gens, prot=True, **options)
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    return run, [tuple(int(w[i]) for i in (0, 3, 4, 5)) for w in lines if w[2:3] == ["x"]]


def test_many_short_elements_end_the_signature_rounds_before_a_fall():
    ring, gens = colouring(FIELD, 40)
    run = sage_ssg.compute(gens)
    assert run.statistics.route.endswith("plain F4 rounds from degree 4")
    assert run.statistics.elements_added < 1200
    assert list(run.basis) == singular_basis(ring, [*run.basis, *gens])
    assert ring.ideal(run.basis).vector_space_dimension() % 6 == 0 < len(run.basis) - 1


def test_rounds_are_capped_while_degrees_fall(capsys):
    _, gens = colouring(FIELD, 40)
    _, rounds = logged(gens, capsys)
    assert max(new + zero for _, _, new, zero in rounds[2:]) < 500


def test_a_cap_grows_while_nothing_falls(capsys):
    """The equation in a further variable makes the ideal inhomogeneous, and changes no round."""
    ring, gens = binomials(20, 22, 1)
    wider = make_ring(FIELD, 21)
    run, rounds = logged([*map(wider, gens), wider.gen(20) - 1], capsys)
    degrees = [degree for degree, *_ in rounds]
    assert len(set(degrees)) < len(degrees) < len(set(degrees)) + 4
    assert list(run.basis)[:-1] == basis_of(gens) == singular_basis(ring, gens)


def test_binomials_go_to_plain_rounds_one_degree_at_a_time():
    run = sage_ssg.compute(binomials(24, 24, 1)[1])
    assert "then plain F4 rounds" in run.statistics.route
    assert run.statistics.elements_added < 1.05 * len(run.basis)


def test_signature_rounds_start_again_from_generators_that_fell(capsys):
    ring, gens = cipher(3)
    run, rounds = logged(gens, capsys)
    assert [degree for degree, *_ in rounds[:5]] == [1, 3, 1, 2, 3]
    assert list(run.basis) == singular_basis(ring, gens)


@pytest.mark.parametrize(("name", "most_zeros"), [("cipher", 10), ("noon-7", 150), ("eco-10", 300)])
def test_signatures_stay_while_they_pay(name, most_zeros):
    _, gens = cipher(5) if name == "cipher" else benchmark(name, FIELD)
    statistics = sage_ssg.compute(gens).statistics
    assert statistics.route == "kernel: signature rounds"
    assert statistics.zero_reductions < most_zeros


def test_one_signature_round_finishes_its_degree(capsys):
    """The hand-over relies on this when it skips the pairs of the last round's degree."""
    for seed in range(30):
        ring = make_ring(GF(7), 4 + seed % 3)
        gens = random_gens(ring, seed, count=4) if seed % 2 else planted(ring, 6, seed)
        sage_ssg.signature_basis(gens, prot=True)
        lines = [line.split() for line in capsys.readouterr().out.splitlines()]
        degrees = [int(words[0]) for words in lines if words[2:3] == ["x"]]
        assert degrees and degrees == sorted(set(degrees))


@pytest.mark.usefixtures("lifted")
@pytest.mark.parametrize("field", [GF(2), GF(7), FIELD, QQ], ids=str)
@pytest.mark.parametrize("weighted", [False, True])
def test_systems_that_fall_to_linear_elements(field, weighted):
    order = TermOrder("wdegrevlex", [1, 2, 1] * 3) if weighted else "degrevlex"
    ring = PolynomialRing(field, 9, "x", order=order)
    for seed in range(8):
        gens = planted(ring, 11 + seed % 3 + 3 * (field is QQ), seed)
        assert basis_of(gens, proof=seed % 2 == 0) == singular_basis(ring, gens)


@pytest.mark.parametrize("order", ["degrevlex", "deglex", "lex"])
@pytest.mark.parametrize("field", [GF(2), FIELD, QQ], ids=str)
def test_a_known_basis_is_extended(field, order):
    ring = make_ring(field, 4, order)
    for seed in range(12):
        gens = random_gens(ring, seed, count=4, degree=2, homogeneous=seed % 3 == 0)
        gens = planted(ring, 5, seed) if seed % 3 == 1 else gens
        known = singular_basis(ring, gens[:2])
        assert list(sage_ssg.extend(known, gens[2:])) == singular_basis(ring, gens)


def test_a_known_basis_lasts_through_the_hand_over_and_new_starts():
    ring, gens = colouring(FIELD, 24)
    known = basis_of(gens[:44])
    assert list(sage_ssg.extend(known, gens[44:])) == singular_basis(ring, gens)


def test_the_pairs_of_a_known_basis_add_nothing(capsys):
    ring, gens = benchmark("katsura-6", FIELD)
    known = basis_of(gens)
    capsys.readouterr()
    assert list(sage_ssg.extend(known, ring.gen(1) * gens[2], prot=True)) == known
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert {words[4] for words in lines if words[2:3] == ["x"]} == {"0"}


@pytest.mark.usefixtures("lifted")
def test_a_recorded_run_starts_its_plain_rounds_from_the_generators():
    ring, gens = benchmark("reimer-4", QQ)
    run = sage_ssg.compute(gens, proof=False)
    assert "then plain F4 rounds from the generators" in run.statistics.route
    assert list(run.basis) == singular_basis(ring, gens)
