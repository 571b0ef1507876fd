"""Seeded input for the routes and fallbacks that random ideals do not reach.

`make coverage` shows what is missing. Each case takes a seed, and has an oracle of its own.
"""

import io
import random
import warnings
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import redirect_stdout
from itertools import chain, islice, pairwise, product

import pytest
from calls import as_set, canonical, coordinates, points
from certificates import check_components, is_basis_of
from conftest import learn_first_at, only_by_primes
from ideals import (
    ORDER_NAMES,
    benchmark,
    dense_boolean,
    hidden_factors,
    identifiability,
    in_two_parts,
    infinite_fields,
    make_ring,
    mixed_boolean,
    random_gens,
    random_ideal,
    traps,
)
from invariance import some_gens
from oracle import (
    basis_of,
    expected_basis,
    generate_the_syzygies,
    in_the_cover_ring,
    singular_basis,
)
from pytest import MonkeyPatch
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    BooleanPolynomialRing,
    Frac,
    I,
    PolynomialRing,
    ProjectiveSpace,
    Qp,
    QQbar,
    QuadraticField,
    TermOrder,
    Zmod,
    matrix,
    prod,
    vector,
)

import sage_ssg
from sage_ssg import options, solve
from sage_ssg.routes import in_parts
from sage_ssg.routes.modular import moduli, workers
from sage_ssg.routes.table import ALGORITHMS

CASES = []
PRIMES = list(islice(moduli.working_primes(), 17))
SMALL = GF(32003)


def case(function):
    CASES.append(function)
    return function


def some(choices, seed):
    return choices[seed % len(choices)]


def both_ways(call):
    """Return the answer of Sage alone, and that under the default."""
    sages = call()
    with options(default=True):
        return sages, call()


@case
def multiple_and_conjugate_components(seed):
    for i, field in enumerate([QQ, GF(2), GF(3), GF(32003), GF(2**61 - 1)] * 2):
        check_components(hidden_factors(field, 100 + 15 * seed + i))


@case
def mixed_boolean_systems(seed):
    ring, rng = BooleanPolynomialRing(13, "b"), random.Random(seed)
    for _ in range(20):
        if not any(gens := mixed_boolean(ring, rng)):  # on which PolyBoRi fails
            continue
        ideal = ring.ideal(gens)
        assert list(sage_ssg.groebner_basis(ideal)) == list(ideal.groebner_basis())
        zeros = prod(x + 1 for x in ring.gens()).set()
        for f in ideal.gens():
            zeros = f.zeros_in(zeros)
        assert len(solve(ideal)) == len(zeros)


@case
def dense_boolean_systems(seed):
    order = some(["lex", "deglex", "degneglex", "deglex(4),deglex(7)"], seed)
    ring, rng = BooleanPolynomialRing(11, "b", order=order), random.Random(seed)
    gens = dense_boolean(ring, rng.randint(7, 25), 2, rng)
    expected = in_the_cover_ring(ring, gens)
    assert list(sage_ssg.groebner_basis(gens, proof=seed % 3 > 0)) == expected


@case
def boolean_rings(seed):
    ring, rng = (
        BooleanPolynomialRing(6, "b", order=some(["lex", "deglex"], seed)),
        random.Random(seed),
    )
    gens = [
        sum(prod(rng.sample(ring.gens(), k)) for k in (0, 1, 2, 2, 3)[i % 2 :]) for i in range(4)
    ]
    zeros = [p for p in product(GF(2), repeat=6) if not any(f(*p) for f in gens)]
    assert (
        coordinates(solve(gens), ring.gens())
        == coordinates(solve(gens, *ring.gens()), ring.gens())
        == zeros
    )
    sages, ours = both_ways(lambda: sorted(ring.ideal(gens).groebner_basis()))
    assert sages == ours == sorted(ring.ideal(gens).groebner_basis("ssg"))


@case
def restated_rings(seed):
    ring, gens = random_ideal(some([QQ, SMALL], seed), some(ORDER_NAMES, seed), seed, degree=2)
    relations = singular_basis(ring, gens[:1])
    quotient = ring.quotient(ring.ideal(relations))
    found = sage_ssg.groebner_basis(quotient.ideal(gens))
    assert singular_basis(ring, [g.lift() for g in found] + relations) == singular_basis(ring, gens)
    t = ring.base_ring()["t"].gen()
    f, g, h = (q(t, t + 1, t**2) for q in gens)
    assert t.parent().ideal(f * g, f * h).groebner_basis("ssg") == [(f * g.gcd(h)).monic()]
    assert sage_ssg.groebner_basis([PolynomialRing(QQ, 0, "c")(seed + 2)]) == [1]
    field = QuadraticField(2 + seed % 2)
    exact, gens = random_ideal(field, "degrevlex", seed, degree=2)
    closed = exact.change_ring(QQbar)
    assert basis_of(map(closed, gens)) == [*map(closed, singular_basis(exact, gens))]
    found = sage_ssg.signature_basis([*map(closed, gens), 0]).elements
    assert basis_of([e.polynomial for e in found]) == basis_of(map(closed, gens))


@case
def algorithms_in_python(seed):
    field = some([SMALL, QQ, GF(2)], seed)
    ring, gens = random_ideal(field, some(ORDER_NAMES, seed), seed, degree=2)
    expected, cut = singular_basis(ring, gens), basis_of(gens, deg_bound=4)
    assert singular_basis(ring, cut) == expected
    with redirect_stdout(io.StringIO()):
        for name in ALGORITHMS:
            assert basis_of(gens, name, prot=True) == expected
            assert basis_of(gens, name, deg_bound=4) == cut
            assert list(sage_ssg.extend(basis_of(gens[:2]), gens[2], name)) == expected
    assert sage_ssg.extend(sage_ssg.groebner_basis(gens[:2]), gens[2]) == (expected or [0])


@case
def fields_without_the_kernel(seed):
    field = infinite_fields()[some(["QQ(i)(a)", "Frac(QQ[a][b])"], seed)]
    _, gens = benchmark(some(["katsura-4", "eco-4", "noon-3"], seed), QQ, "lex")
    for system in (gens, gens[1:], benchmark("reimer-4", QQ)[1]):
        larger = system[0].parent().change_ring(field)
        assert basis_of(map(larger, system)) == [*map(larger, basis_of(system))]
    x, y, z = make_ring(field, 3).gens()
    rows = matrix([[x, field.gen() * y], [y, z], [z + seed, x]])
    target = vector([z, x + 1, y**2]) * rows
    assert vector(sage_ssg.lift(target, rows)) * rows == target
    assert sage_ssg.normal_forms([target + vector([1, 0])], rows) == [vector([1, 0 * x])]
    for member, whole in [(x * y + 1, [x, y * field.gen()]), (target + vector([1, 0]), rows)]:
        with pytest.raises(ValueError, match="is not in the"):
            sage_ssg.lift(member, whole)


@case
def typed_systems(seed):
    """The points (a, b) and (c, d) and two complex ones, but for a pole at the second."""
    rng, (u, v) = random.Random(seed), SR.var("u,v")
    a, c, b, d = (QQ(k) / 10 for k in rng.sample(range(1, 60), 4))
    slope, root = (d - b) / (c - a), QQbar(-2).sqrt()
    expected = [(x, b + slope * (x - a)) for x in (a, root, -root)]
    x, y = QQ["u,v"].gens()
    top = (x - a) * (x - c) * (x**2 + 2)
    symbolic = [SR(top) / (v - d) == 0, (v - b) / (u - a + 99) == slope * (u - a) / (u - a + 99)]
    line = (y - b) * (c - a) - (d - b) * (x - a)
    floats = [(u - RR(a)) / RR(d) * (u - RR(c)) * (u**2 + 2) / (v - RR(d)) == 0, SR(line)]
    turned = [(1 + I * SR(2).sqrt()) * f for f in symbolic]
    for system in (symbolic, turned, floats, [top / (y - d), line]):
        assert (
            coordinates(solve(system, AA), "uv") == coordinates(solve(system, QQ), "uv") == [(a, b)]
        )
        assert coordinates(solve(system, QQbar), "uv") == sorted(expected)
    for target, count in [(QuadraticField(-2), 3), (Qp(11), 3), (Qp(7), 1), (GF(32003), 3)]:
        assert len(solve([top / (y - d), line], target)) == count
    whole = [1000 * f(x / 10, y / 10) * 1000 for f in (top, line)]
    assert coordinates(solve([ZZ["u,v"](f) for f in whole], ZZ), "uv") == sorted(
        [(10 * a, 10 * b), (10 * c, 10 * d)]
    )
    for field, count in [(RR, 2), (CC, 4)]:
        rounded = field["u,v"].ideal((x - a) * (x - c) * (x**2 + RR(5).sqrt()), line)
        with options(default=True):
            assert len(rounded.variety()) == len(rounded.variety(algorithm="ssg")) == count


@case
def monomial_maps(seed):
    rng, field = random.Random(seed), some([SMALL, QQ], seed)
    ring = make_ring(field, 10)
    *image, s, t, r = ring.gens()
    top = some([8, 16], seed)
    powers = [
        s ** rng.randint(1, top) * t ** rng.randint(0, top) * r ** rng.randint(0, 3) for _ in image
    ]
    values = [rng.randint(1, 3) * m for m in powers]
    found = sage_ssg.eliminate([y - m for y, m in zip(image, values, strict=True)], [s, t, r])
    assert not any(g(*values, 0, 0, 0) for g in found.gens())
    with options(default=True):  # a prime of the right dimension is all of the kernel
        rank = matrix([m.exponents()[0] for m in powers]).rank()
        assert found.dimension() == 3 + rank
        assert sage_ssg.saturate(found, prod(image)) == found


@case
def many_points_of_products(seed):
    rng, (x, y, z) = random.Random(seed), make_ring(QQ, 3).gens()
    forms = [x + y + 2 * z, x - y + z, x + 3 * y - z]
    factors = [[form - k for k in rng.sample(range(-3, 4), 2)] + [form**2 - 2] for form in forms]
    factors[0].append(factors[1][0])  # so that some points lie on two branches
    factors[1][0] = forms[0] + forms[1] ** 2 + 1
    expected = {
        str(point)
        for choice in product(*factors)
        for point in coordinates(solve(choice, RR), "x0 x1 x2".split())
    }
    found = coordinates(solve([*map(prod, factors)], RR), "x0 x1 x2".split())
    assert sorted(map(str, found)) == sorted(expected)
    real_parts = coordinates(
        solve([x - 1, (y - 1) ** 2 + z**2, (z**2 - 2) * (z**2 - 3)], QQbar), [y]
    )
    assert len(real_parts) == 8 and real_parts == sorted(real_parts)


@case
def points_of_large_degree(seed):
    p = some([2, 3, 5], seed)
    x, y, z = make_ring(GF(p), 3).gens()
    gens = [x**17 - y * z, y**19 - x * z, z**16 - x * y ** (1 + seed % 2)]
    for field in (GF(p), GF(p**2)):
        zeros = {point for point in product(field, repeat=3) if not any(f(point) for f in gens)}
        assert set(coordinates(solve(gens, field), (x, y, z))) == zeros
        grid = [v ** (p**2) - v for v in (x, y)] + [z * (z - x * y)]
        assert len(solve(grid, field)) == 2 * field.order() ** 2 - 2 * field.order() + 1
    assert len(solve([f.change_ring(GF(p**2)) for f in grid], GF(p))) == 2 * p**2 - 2 * p + 1


@case
def resolutions(seed):
    field = some([QQ, SMALL, GF(2)], seed)
    ring, gens = random_ideal(field, "degrevlex", seed, count=4, degree=2, terms=2)
    found = ring.ideal(gens).free_resolution(algorithm="ssg")
    maps = [found.matrix(i).transpose() for i in range(1, len(found) + 1)]
    assert ring.ideal(maps[0].list()) == ring.ideal(gens) and not sage_ssg.syzygies(maps[-1])
    for first, second in pairwise(maps):
        assert sage_ssg.groebner_basis(sage_ssg.syzygies(first)) == sage_ssg.groebner_basis(second)
    x, y, z = ring.gens()
    forms = random_gens(ring, seed, 6, 1, 2, homogeneous=True)
    scale = 32003 if field is QQ else 1  # the prime that betti tries first
    for rows in (matrix(3, 2, forms), matrix([[scale * x**2 + y * z], [y**2], [x * z]])):
        graded = (
            (ring ** rows.ncols()).submodule(rows.rows()).graded_free_resolution(algorithm="ssg")
        )
        shifts = Counter((i, j) for i in range(len(graded) + 1) for j in graded.shifts(i))
        assert sage_ssg.betti(rows) == shifts
    degrees = [(1, 0), (1, 1), (1, 3 + seed)]
    toric = ring.ideal(x ** (2 + seed) * z - y ** (3 + seed), x * y)
    sages, ours = both_ways(lambda: toric.graded_free_resolution(degrees=degrees).shifts(2))
    assert sages == ours
    weighted = ring.ideal(x**2 - y, y * z - x**5).graded_free_resolution(
        degrees=[1, 2, 3], algorithm="ssg"
    )
    assert weighted.shifts(2) == [7]


class Unreliable(ThreadPoolExecutor):
    """It refuses some tasks, fails at others, and may keep silent."""

    def __init__(self, seed):
        super().__init__(2)
        self.rng = random.Random(seed)

    def submit(self, function, *args):
        if (fate := self.rng.randrange(8)) == 0:
            raise RuntimeError("no room")
        if fate == 1:
            return super().submit(int, "x")
        return super().submit(function, *args) if fate > 2 else Future()


@case
def executors(seed):
    ring, gens = benchmark(some(["katsura-5", "cyclic-5", "noon-4"], seed), QQ)
    sweep = [[f.change_ring(SMALL) + k for f in gens] for k in range(1, 40)]
    with MonkeyPatch.context() as patch, warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        patch.setattr(workers, "PATIENCE_SECONDS", 0.01)
        for executor in (ThreadPoolExecutor(2), Unreliable(seed)):
            with executor, options(executor=executor):
                assert basis_of(gens) == singular_basis(ring, gens)
                assert list(sage_ssg.groebner_bases(sweep)) == [
                    *map(sage_ssg.groebner_basis, sweep)
                ]


@case
def unlucky_first_primes(seed):
    """The prime that a run is learned from misleads it, and a proof must notice."""
    ring = make_ring(QQ, 3, some(ORDER_NAMES, seed))
    p = some(PRIMES, seed)
    with MonkeyPatch.context() as patch:
        only_by_primes(patch)
        learn_first_at(patch, [p])
        for gens in traps(ring, p):
            assert basis_of(gens) == singular_basis(ring, gens)
            cube = ring.gen() ** 3
            assert sage_ssg.normal_forms([cube], gens) == [cube.reduce(singular_basis(ring, gens))]


def misled(p, function, *args):
    """Only the first lifting of the call is learned at p."""
    draw, waiting = moduli.random_primes, iter([p])
    with MonkeyPatch.context() as patch:
        only_by_primes(patch)
        patch.setattr(moduli, "random_primes", lambda source: chain(waiting, draw(source)))
        return function(*args)


@case
def unlucky_cofactors(seed):
    ring, p = make_ring(QQ, 3), some(PRIMES, seed)
    for gens in traps(ring, p):
        basis = singular_basis(ring, gens)
        assert vector(misled(p, sage_ssg.lift, basis[0], gens)) * vector(gens) == basis[0]
        assert generate_the_syzygies(ring, gens, misled(p, sage_ssg.syzygies, gens))
        found = misled(p, sage_ssg.signature_basis, gens).elements
        assert singular_basis(ring, [e.polynomial for e in found]) == basis
        if basis != [1]:
            with pytest.raises(ValueError, match="not in the ideal"):
                misled(p, sage_ssg.lift, ring.one(), gens)
        if ring.ideal(basis).dimension() == 0:
            degree = ring.ideal(basis).radical().vector_space_dimension()
            assert misled(p, sage_ssg.parametrize, gens).minimal_polynomial.degree() == degree


@case
def proofs_in_stages(seed):
    staged = 0
    for k in range(12 * seed, 12 * seed + 12):
        gens = identifiability(k, 4)
        run = sage_ssg.compute(gens)
        assert run.statistics.proved and is_basis_of(gens, list(run.basis), random.Random(k))
        staged += "stages" in run.statistics.route
    assert staged or seed


@case
def presolved_systems(seed):
    for k in range(20 * seed, 20 * seed + 20):
        gens = in_two_parts(field := some([QQ, GF(3), SMALL], k), k, some(ORDER_NAMES, k))
        ring, basis = gens[0].parent(), singular_basis(gens[0].parent(), gens)
        with MonkeyPatch.context() as patch:
            patch.setattr(in_parts, "_CHEAP_RUN", 0)
            assert basis_of(gens) == basis
        if field is not SMALL and ring.ideal(basis).dimension() == 0:
            found = coordinates(solve(gens), ring.gens())
            assert not any(f(p) for f in gens for p in found)
            assert set(found) == set(coordinates(ring.ideal(basis).variety(), ring.gens()))


@case
def dear_proofs(seed):
    """A curve with long checks, and critical points that are counted."""
    rng, (*x, t) = random.Random(seed), make_ring(QQ, 5, some(["degrevlex", "deglex"], seed)).gens()
    gens = [a - sum(rng.randint(-999, 999) * t**e for e in range(21)) for a in x]
    run = sage_ssg.compute(gens)
    assert "in other weights" in run.statistics.route
    assert list(run.basis) == basis_of(gens, proof=False)
    *x, t = make_ring(QQ, 4).gens()
    f = sum(rng.randint(1, 9) * prod(rng.choices(x, k=rng.randint(2, 5))) for _ in range(40))
    gens = [f.derivative(a) - t * a for a in x] + [sum(a * a for a in x) - 1]
    assert len(solve(gens, CC)) == len(solve(sage_ssg.groebner_basis(gens), CC))


@case
def long_liftings(seed):
    """Lattices find the denominators, and short elements give the rest by another run."""
    name = some(["cyclic-7", "katsura-8", "reimer-6", "eco-9"], seed)
    ring, gens = benchmark(name, QQ)
    scales = [random.Random(seed).randint(2, 40) * x for x in ring.gens()[-2:]]
    for own in ([f(*ring.gens()[:-2], *scales) for f in gens], identifiability(seed, 10)):
        assert is_basis_of(own, basis_of(own, proof=False), random.Random(seed))


@case
def local_ideals_without_a_corner(seed):
    """Mora's algorithm overtakes the homogenised generators."""
    rng, order = random.Random(seed), some(["negdeglex", "negdegrevlex", "neglex"], seed)
    for field in (QQ, SMALL) * 20:
        x = PolynomialRing(field, 4, "x", order=order).gens()
        terms = [rng.randint(1, 9) * prod(rng.choices(x, k=k)) for k in (1, 2, 4, 2, 3, 5)]
        gens = [sum(terms[:3]), sum(terms[3:])]
        theirs = x[0].parent().ideal(gens).groebner_basis("libsingular:std")
        assert sorted(g.lm() for g in basis_of(gens)) == sorted(g.lm() for g in theirs)


@case
def many_parameters(seed):
    """The fraction-free run leads, and interpolation or the flat ring may overtake it."""
    rng, field = random.Random(seed), Frac(some([QQ, SMALL], seed)["a,b,c,d"])
    x, scalars = make_ring(field, 3, some(ORDER_NAMES, seed)).gens(), [*field.gens(), 1, 2, 3]
    for terms in (2, 2, 3, 3):
        gens = [
            sum(sum(rng.sample(scalars, 2)) * prod(rng.choices([*x, 1], k=2)) for _ in range(terms))
            + y
            for y in x[:2]
        ]
        assert basis_of(gens) == expected_basis(x[0].parent(), gens)


@case
def embedded_components(seed):
    """They lie over the factors of a polynomial in the free variables."""
    x, y, s, t = make_ring(some([SMALL, QQ, GF(3)], seed), 4).gens()
    ideal = x.parent().ideal(x ** (n := 5 + seed % 3), y**n, s * x**2 - (s + t) * x * y + t * y**2)
    found = sage_ssg.primary_decomposition(ideal)
    assert found[0][0].intersection(*(Q for Q, _ in found[1:])) == ideal
    assert all(Q.associated_primes() == [P] for Q, P in found)
    assert len(found) == len(ideal.associated_primes()) > 2


@case
def multiple_points(seed):
    """Some coordinates have multiple values, and some variable or none separates the points."""
    rng, (x, y, z) = random.Random(seed), make_ring(QQ, 3).gens()
    for _ in range(10):
        a, b, c = (prod(t - rng.randint(-2, 2) for _ in range(3)) for t in (x, y, z))
        gens = [f(x + rng.choice([0, 7]) * y, y, z) for f in (a, b, c)]
        gens = [f(x, y + (seed % 2) * 9 * z, z) for f in gens] + [a * z * (seed % 3 == 0)]
        expected = x.parent().ideal(gens).radical()
        assert sage_ssg.radical(gens) == expected
        found = sage_ssg.parametrize(gens)
        assert found.minimal_polynomial.degree() == expected.vector_space_dimension()


@case
def hard_components(seed):
    p, rng = some([2, 3], seed), random.Random(seed)
    ring = make_ring(GF(p), 4, some(ORDER_NAMES, seed))
    x, y, u, v = rng.sample(ring.gens(), 4)
    assert as_set(sage_ssg.minimal_primes([x**p - u, y**p - u])) == as_set(
        [ring.ideal(x - y, y**p - u)]
    )
    assert ring.ideal(x**p * v - u**2 - 1 - u, y**p * u - v**2 - v).is_prime("ssg")
    grid = [a ** (p**2) - a for a in (x, y, u)[: 5 - p]] + [u, v][3 - p :]
    assert len(sage_ssg.minimal_primes(grid)) == (p ** (5 - p) + p ** (2 * (5 - p))) // 2


@case
def primes_from_fibres(seed):
    """Curves of degree 6. In a small field the element that is tried often does not separate."""
    plain = make_ring(some([GF(2), GF(2), GF(3), QQ], seed), 3)
    weighted = plain.change_ring(order=TermOrder("wdegrevlex", [some([6, 3, 2], seed)] * 3))
    x, y, _ = plain.gens()
    for k in range(100 * seed, 100 * seed + 100):
        f, g = (random_gens(plain, 2 * k + i, 1, 2 + i, 2)[0] for i in (0, 1))
        gens = [y**2 + f, x**3 + g]
        found = sage_ssg.minimal_primes([*map(weighted, gens)])
        expected = {*as_set(plain.ideal(gens).minimal_associated_primes())} - {"[1]"}
        assert as_set(plain.ideal([*map(plain, P.gens())]) for P in found) == sorted(expected)


@case
def complete_intersections(seed):
    """Each planted surface is the graph of two fractions, in coordinates that hide it."""
    rng, field = random.Random(seed), some([QQ, SMALL, QQ, GF(3), QuadraticField(2, "a")], seed)
    ring = make_ring(field, 4)
    x, y, u, v = rng.sample(ring.gens(), 4)
    x, y = x + rng.randint(1, 2) * u, y + v + rng.randint(0, 2) * x
    common, first, second = u * x - y**3 - 1, v * y**2 - x**2 - 1, v * y - x**2 - x - 1
    primes = [ring.ideal(f, common) for f in (first, second)]
    for a, b in [(1, 0), (2, 0), (1, 1), (1, 2)]:
        gens = [first**a * second**b + rng.randint(0, 1) * x * common, common]
        assert as_set(sage_ssg.minimal_primes(gens)) == as_set(primes[: 1 + bool(b)])
        assert ring.ideal(gens).is_prime("ssg") == (a + b == 1)
        expected = basis_of([first * second ** bool(b), common])
        assert basis_of(sage_ssg.radical(gens).gens()) == expected


@case
def integers(seed):
    """Integer combinations of a basis over the rationals, and moduli of each kind."""
    ring, rng = make_ring(ZZ, 3, some(ORDER_NAMES, seed)), random.Random(seed)
    graded = make_ring(ZZ, 3)
    monic = [x**3 + f for x, f in zip(graded.gens(), some_gens(graded, seed, 3, 2, 6), strict=True)]
    mixed = [monic[0] + 2 * monic[1], monic[1] + graded.gen() * monic[2], monic[2]]
    assert basis_of(mixed) == basis_of(monic, strong=True) and len(basis_of(mixed)) == 3
    for scalars in (ZZ, Zmod(2**70), Zmod(6 * 2**64), Zmod(2**40), Zmod(12)):
        ring = ring.change_ring(scalars)
        gens = some_gens(ring, rng.getrandbits(32), 2, 2, 2)
        f, g = some_gens(ring, seed, 2, 2, 3)
        with options(default=True):
            ideal = ring.ideal(gens)
            assert ideal.reduce(f) == ideal.reduce(f + g * gens[0] + 3 * gens[1])
            assert all(h in ideal for h in gens)
    a, b = Zmod(2**200 * 3**100)["a,b"].gens()
    assert coordinates(solve([a + 5 * b - seed, b - 7]), "ab") == [(seed - 35, 7)]


@case
def local_orders(seed):
    """The Milnor number of a semihomogeneous singularity, also if a prime or weights mislead."""
    a, b = (random.Random(seed + i).randint(3, 9) for i in range(2))
    for order in ("negdegrevlex", TermOrder("negwdegrevlex", (1, 10**6)), "neglex"):
        x, y = PolynomialRing(QQ, "x,y", order=order).gens()
        for scale in (1, 32003):
            jacobian = (scale * x**a + y**b + x**a * y**b).jacobian_ideal()
            with options(default=True):
                assert jacobian.vector_space_dimension() == (a - 1) * (b - 1)
                assert jacobian.dimension() == 0 and len(jacobian.normal_basis()) == (a - 1) * (
                    b - 1
                )


@case
def methods_and_caches(seed):
    ring, gens = benchmark(some(["katsura-8", "noon-5"], seed), SMALL)
    basis, f = singular_basis(ring, gens), random_gens(ring, seed, 1, 6, 100)[0]
    ideal = ring.ideal(gens)
    assert ideal.groebner_basis("ssg", deg_bound=2) != basis
    with options(proof=False):
        assert ideal.groebner_basis("ssg") == ideal.groebner_basis("ssg") == basis
    with options(default=True):
        ideal = ring.ideal(gens)
        assert [ideal.reduce(g) for g in (f, ring.gen() ** 5)] == [
            g.reduce(basis) for g in (f, ring.gen() ** 5)
        ]
        assert ideal.groebner_basis() == basis
        assert ideal.quotient(ring.ideal(ring.gen() - seed - 2, ring.gen(1))) == ideal
        assert ideal.quotient(ring.ideal(gens[0])) == ring.ideal(1)
    ring, gens = benchmark("katsura-3", QQ)
    walked = ring.ideal(basis_of(gens)).transformed_basis("ssg")
    assert walked == singular_basis(walked.ring(), map(walked.ring(), gens))
    assert points(ring.ideal(gens).variety(RR, algorithm="ssg")) == points(solve(gens, RR))
    x, y, z = ring.gens()
    scheme = ProjectiveSpace(ring).subscheme([x * (x - seed * z) * y, y * (y - z) + x * z - x * x])
    sages, ours = both_ways(
        lambda: sorted(
            scheme.ambient_space().subscheme(scheme.defining_polynomials()).rational_points()
        )
    )
    assert sages == ours


@case
def large_runs(seed):
    """Large matrices on several threads, and results that fill many pages."""
    for name, field in some(
        [
            [("noon-8", SMALL), ("mq-13", GF(2**61 - 1))],
            [("katsura-11", SMALL), ("reimer-6", GF(2**64 - 59))],
            [("cyclic-7", QQ), ("eco-11", GF(251))],
        ],
        seed,
    ):
        _, gens = benchmark(name, field)
        basis = basis_of(gens, threads=1)
        assert basis == basis_of(gens[::-1], threads=3, proof=False, seed=seed)
        assert not any(f.reduce(basis) for f in gens)
        with pytest.raises(MemoryError, match="memory_limit"):
            basis_of(gens, memory_limit=10**5)


@case
def high_powers(seed):
    ring = make_ring(some([SMALL, QQ, ZZ], seed), 3, some(ORDER_NAMES, seed))
    x, y, z = ring.gens()
    gens = [x**2 - y * z, x ** (300 + seed) * y - z ** (301 + seed)]
    assert ring.ideal(basis_of(gens)).groebner_basis("libsingular:std") == ring.ideal(
        gens
    ).groebner_basis("libsingular:std")
    x, y, z = make_ring(SMALL, 3).gens()
    gens = [x**2 + y * z + 1, y**2 + x - z, x ** (200 + seed) + y**199 + z]
    assert basis_of(gens) == singular_basis(x.parent(), gens)
    w, x, y, z = make_ring(SMALL, 4, "lex").gens()
    with pytest.raises(OverflowError):
        basis_of([w - x**300, x - y**300, y - z])


@case
def parameters(seed):
    """Small fields have unlucky points, and high degrees make interpolation hopeless."""
    for base in (QQ, GF(some([2, 7, 32003], seed))):
        field = Frac(base["t"])
        t, (x, y) = field.gen(), make_ring(field, 2, "lex").gens()
        with MonkeyPatch.context() as patch:
            only_by_primes(patch)
            gens = [x**2 - t ** (5000 + seed) * y, x * y - t - 1]
            assert basis_of(gens) == expected_basis(x.parent(), gens)
        found = solve([(x - t) * (t * x - 1), y - x**2])
        assert set(coordinates(found, (x, y))) == {(t, t**2), (1 / t, 1 / t**2)}
    assert canonical(sage_ssg.eliminate([t * x - y**2], x)) == [0]
