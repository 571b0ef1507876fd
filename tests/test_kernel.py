"""The kernel's bases against Singular's and the paper's, in every field and order."""

import random

import pytest
from ideals import (
    FAMILIES,
    ORDER_NAMES,
    benchmark,
    finite_fields,
    make_ring,
    quadrics,
    random_gens,
    random_ideal,
)
from oracle import basis_of, expected_basis, singular_basis
from sage.all import GF, QQ, PolynomialRing, TermOrder, matrix, prod

import sage_ssg
from sage_ssg.binding import _kernel

pytestmark = pytest.mark.usefixtures("lifted")

FIELDS = finite_fields() | {"QQ": QQ}


@pytest.mark.parametrize("order", ORDER_NAMES)
@pytest.mark.parametrize("field", [GF(2), GF(7), GF(32003), GF(2**31 - 1), QQ], ids=str)
def test_kernel_paper_and_singular_agree(field, order):
    for seed in range(12):
        shape = {"count": 2 + seed % 3, "degree": 2 + seed % 2, "homogeneous": seed % 4 == 3}
        ring, gens = random_ideal(field, order, seed, **shape)
        run = sage_ssg.compute(gens)
        assert run.statistics.route.startswith("kernel")
        assert list(run.basis) == singular_basis(ring, gens) == basis_of(gens, "ssg:simple")


@pytest.mark.parametrize("name", FIELDS)
def test_every_field(name):
    for seed, order in enumerate(["degrevlex", "lex"] * 3):
        ring, gens = random_ideal(FIELDS[name], order, seed, count=2 + seed // 4, degree=2)
        assert basis_of(gens) == expected_basis(ring, gens)
    for n, order, count in [(4, "degrevlex", 4), (2, "lex", 2), (3, "block", 2)]:
        ring = make_ring(FIELDS[name], n, order)
        gens = quadrics(ring, count)
        run = sage_ssg.compute(gens)
        assert run.statistics.route.startswith("kernel")
        assert list(run.basis) == expected_basis(ring, gens)


@pytest.mark.parametrize("simd", _kernel.simd_variants())
@pytest.mark.parametrize("p", [2, 251, 32003, 65521, 2**31 - 1, 2**64 - 59, 0])
def test_every_family_on_every_instruction_set(monkeypatch, simd, p):
    monkeypatch.setenv("SAGE_SSG_SIMD", simd)
    for family in FAMILIES:
        size = 7 if family == "minrank" else 5 if family in ("reimer", "quadrics") else 6
        ring, gens = benchmark(f"{family}-{size - (p in (0, 2**64 - 59))}", GF(p) if p else QQ)
        if any(gens):
            assert basis_of(gens) == singular_basis(ring, gens)


def test_an_instruction_set_that_is_not_there(monkeypatch):
    monkeypatch.setenv("SAGE_SSG_SIMD", "mmx")
    with pytest.raises(ValueError, match="SAGE_SSG_SIMD is 'mmx'"):
        basis_of(GF(5)["x,y"].gens())


@pytest.mark.parametrize("p", [251, 32749, 65521, 2**31 - 1, 2**64 - 59, 2**128 - 159])
def test_coefficients_at_the_edge_of_the_range(p):
    ring, rng = make_ring(GF(p), 6), random.Random(p)
    edges = [p // 2, p // 2 + 1, p - 1]
    gens = [ring({m: rng.choice(edges) for m in f.exponents()}) for f in quadrics(ring)]
    assert basis_of(gens) == singular_basis(ring, gens)


def test_coprime_leading_monomials_need_no_reduction():
    ring = make_ring(GF(32003), 6)
    statistics = sage_ssg.compute([x**3 + sum(ring.gens()) ** 2 for x in ring.gens()]).statistics
    assert statistics.route == "kernel: signature rounds"
    assert (statistics.elements_added, statistics.zero_reductions) == (6, 0)


def test_the_route_tells_of_the_hand_over():
    ring, gens = benchmark("reimer-5", GF(32003))
    run = sage_ssg.compute(gens)
    assert "signature rounds, then plain F4 rounds from degree" in run.statistics.route
    assert list(run.basis) == singular_basis(ring, gens)


@pytest.mark.parametrize(("name", "solutions"), [("noon-7", 3**7 - 14), ("reimer-6", 576)])
def test_sparse_rounds_and_long_falls(name, solutions):
    """Singular needs too long from the generators alone. The count rules out a larger ideal."""
    ring, gens = benchmark(name, GF(32003))
    basis = basis_of(gens)
    assert singular_basis(ring, [*basis, *gens]) == basis
    assert ring.ideal([g.lm() for g in basis]).vector_space_dimension() == solutions


def test_the_last_idle_degrees_share_a_round(capsys):
    ring, gens = benchmark("reimer-7", GF(32003))
    basis = basis_of(gens, prot=True)
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    degrees = [int(words[0]) for words in lines if words[2:3] == ["x"]]
    assert degrees[-1] > degrees[-2] + 1
    assert ring.ideal([g.lm() for g in basis]).vector_space_dimension() == 2880
    assert not any(f.reduce(basis) for f in gens)


def test_long_chains_of_reducers_end_the_signature_rounds():
    ring = make_ring(GF(32003), 3)
    x, y, z = ring.gens()
    gens = [x**2 - y * z, x**5001 * y + z**5002, x**7000 * z + y**7001]
    run = sage_ssg.compute(gens)
    assert "then plain F4 rounds from degree" in run.statistics.route
    assert list(run.basis) == singular_basis(ring, gens)


def test_field_equations_over_gf2():
    ring, gens = benchmark("mq-11", GF(2))
    rng = random.Random(5)
    for count in (6, 11, 22):
        thinned = [ring({m: 1 for m in f.exponents() if rng.random() < 0.5}) for f in gens[:count]]
        system = [f - f(*[1] * 11) for f in thinned] + [x**2 + x for x in ring.gens()]
        assert basis_of(system) == singular_basis(ring, system)


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_hundreds_of_variables(order):
    ring = make_ring(GF(32003), 500, TermOrder(order, 500))
    x = ring.gens()
    gens = [x[i] * x[(7 * i + 1) % 500] - x[(i + 250) % 500] for i in range(0, 500, 25)]
    assert basis_of(gens) == basis_of(gens, "ssg:simple")
    chain = [x[i] - x[i + 1] - 1 for i in range(499)]
    assert basis_of(chain) == [x[i] - x[499] - (499 - i) for i in range(499)]


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("field", [GF(101), QQ], ids=str)
def test_many_trivial_pairs(field, order):
    ring, rng = make_ring(field, 45, order), random.Random(4)
    x = ring.gens()
    gens = [a**2 - a for a in x] + [prod(rng.sample(x, 3)) for _ in range(20)]
    gens += [prod(rng.sample(x, 2)) - rng.choice(x) for _ in range(3)]
    assert basis_of(gens) == basis_of(gens, "ssg:gm")


@pytest.mark.parametrize("order", ["degrevlex", "lex"])
def test_hundreds_of_monomials_and_a_few_binomials(order):
    ring, rng = make_ring(GF(101), 12, order), random.Random(2)
    monomials = [prod(rng.choices(ring.gens(), k=5)) for _ in range(612)]
    assert sage_ssg.compute(sorted(set(monomials))).statistics.zero_reductions == 0
    gens = monomials[12:] + [a - b for a, b in zip(monomials[:6], monomials[6:12], strict=True)]
    assert basis_of(gens) == singular_basis(ring, gens)


def test_thousands_of_generators():
    ring = make_ring(GF(32003), 5)
    gens = random_gens(ring, 0, count=3)
    rng = random.Random(0)
    multiples = [
        rng.choice(gens) * (rng.choice(ring.gens()) + rng.randrange(99)) for _ in range(3000)
    ]
    assert basis_of(multiples) == singular_basis(ring, gens)


@pytest.mark.parametrize("field", [GF(7), QQ], ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "lex"])
@pytest.mark.parametrize("e", [60, 127, 128, 5000, 2**15 + 1])
def test_exponents_that_outgrow_their_fields(field, order, e):
    ring = make_ring(field, 3, order)
    x, y, z = ring.gens()
    gens = [x**e - y * z, x**3 * y - z**e, x * z]
    assert basis_of(gens) == singular_basis(ring, gens)


def test_a_tower_of_powers():
    ring = make_ring(QQ, 3, "lex")
    x, y, z = ring.gens()
    assert basis_of([x - y**700, y - z**700]) == [x - z**490000, y - z**700]
    with pytest.raises(OverflowError, match="exponent overflow"):
        basis_of([x - y**2000, y - z**2000])


@pytest.mark.parametrize("weights", [(70000, 1, 3), (2**30, 2**30 + 1, 5)])
def test_large_weights(weights):
    ring = PolynomialRing(
        GF(101), "x,y,z", order=TermOrder("wdegrevlex", weights), implementation="generic"
    )
    gens = random_gens(ring, 3, degree=2)
    assert basis_of(gens) == basis_of(gens, "ssg:simple")


def test_weights_beyond_the_limit_are_refused_at_once():
    for entries in ([2**63, 1, 0, 1], [1, 2**62, 1, 0]):
        order = TermOrder(matrix(2, entries))
        x, y = PolynomialRing(GF(101), "x,y", order=order, implementation="generic").gens()
        with pytest.raises(OverflowError, match="63 bits"):
            basis_of([x**3 - y**2, x * y - 1])


def test_a_binomial_ideal():
    ring = make_ring(GF(32003), 9)
    gens = [*matrix(3, ring.gens()).minors(2)[::2], prod(ring.gens()[:4]) - ring.gen(8) ** 3]
    assert basis_of(gens) == singular_basis(ring, gens)
