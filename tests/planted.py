"""Systems over the rationals with planted points, or with the primes that a lifting will use."""

import random
from itertools import islice, product

from conftest import only_by_primes
from ideals import make_ring, random_gens
from oracle import generate_the_syzygies, singular_basis
from pytest import MonkeyPatch
from sage.all import (
    AA,
    CC,
    QQ,
    RIF,
    RR,
    ComplexBallField,
    ComplexIntervalField,
    PolynomialRing,
    QQbar,
    prod,
    vector,
)

import sage_ssg
from sage_ssg.routes.modular.moduli import working_primes
from sage_ssg.routes.replays import LANES

PRECISE = ComplexBallField(12000)


def some_roots(rng):
    """Pairs (a, d) for the roots a and a ± sqrt(d): huge, tiny, in a cluster or on a grid."""
    bits = rng.choice([3, 31, 64, 200, 1000])

    def scale():
        return rng.choice([-3, -1, 1, 5]) * QQ(2) ** rng.randint(-bits, bits)

    centre, step, count = rng.choice([0, 1, scale()]), scale(), rng.randint(1, 3)
    centres = rng.choice(
        [[centre + i * step for i in range(count)], [scale() for _ in range(count)]]
    )
    return {(a, rng.choice([0, 0, 0, 2, -1, -3]) * rng.choice([1, step**2])) for a in centres}


def system(seed):
    """Return generators and their points. A coordinate is a pair of a ball and its kind."""
    rng = random.Random(seed)
    ring = PolynomialRing(QQ, rng.randint(1, 2) + 1, "x", order=rng.choice(["degrevlex", "lex"]))
    *free, last = ring.gens()
    shear, gens, axes = rng.choice([0, 1, QQ(1) / 3, 2**40]), [], []
    for x in free:
        roots = sorted(some_roots(rng))[: 4 - len(free)]
        factors = [(x - a) ** 2 - d if d else x - a for a, d in roots]
        gens.append(prod(factors) * rng.choice([1, 1, factors[0]]))
        axes.append(
            [
                (PRECISE(a) + sign * PRECISE(d).sqrt(), QQ if not d else RR if d > 0 else CC)
                for a, d in roots
                for sign in ([1, -1] if d else [0])
            ]
        )
    gens.append(last - shear * free[0] - 7)
    points = [(*p, (shear * p[0][0] + 7, p[0][1])) for p in product(*axes)]
    if rng.random() < 0.5:  # the same ideal, with generators that do not fall apart
        gens = [f + rng.choice(free) * gens[-1] for f in gens[:-1]] + gens[-1:]
        gens[-1] += gens[0]
    if rng.random() < 0.05:
        return [*gens, gens[0] + 1], []
    return gens, points


def is_near(number, exact):
    """Whether the real and the imaginary part are each right to 50 bits."""
    is_exact = number.parent() in (AA, QQbar)
    ball = PRECISE(number.interval_fast(ComplexIntervalField(8000)) if is_exact else number)
    pairs = (ball.real(), exact.real()), (ball.imag(), exact.imag())
    return all(abs(a.mid() - b.mid()) <= abs(b.mid()) >> 50 for a, b in pairs)


def check(seed):
    """Solve in one field, and assert that the points are the planted ones, each once."""
    gens, points = system(seed)
    target = [QQ, RR, RIF, CC, AA, QQbar][seed % 6]
    kinds = {QQ} if target is QQ else {QQ, RR, CC} if target in (CC, QQbar) else {QQ, RR}
    expected = [[x for x, _ in p] for p in points if {kind for _, kind in p} <= kinds]
    names = gens[0].parent().variable_names()
    found = [[p[x] for x in names] for p in sage_ssg.solve(gens, target, proof=seed % 5 > 0)]
    assert len(found) == len(expected), f"{len(found)} points in {target}, not {len(expected)}"
    for exact in expected:
        near = [p for p in found if all(map(is_near, p, exact))]
        assert near, f"a point is missing in {target}"
        found.remove(near[0])
    if seed % 6 == 0:
        assert sage_ssg.parametrize(gens).minimal_polynomial.degree() == len(points)


def check_primes(seed):
    """Put a working prime into each coefficient in turn, so that pivots vanish in its lane."""
    rng = random.Random(seed)
    ring = make_ring(QQ, 3, ["degrevlex", "lex", "block"][seed % 3])
    lower = random_gens(ring, seed, 3, 2, 3)
    gens = [
        x**2 + f - f.monomial_coefficient(x**2) * x**2
        for x, f in zip(ring.gens(), lower, strict=True)
    ]
    primes = [*islice(working_primes(), LANES + 1)]
    with MonkeyPatch.context() as patch:
        only_by_primes(patch)
        for k, (i, m) in enumerate((i, m) for i, f in enumerate(gens) for m in f.monomials()):
            p, c = QQ(primes[(seed + k) % len(primes)]), gens[i].monomial_coefficient(m)
            for planted in (p, c + p, c / p):
                changed = [f + (planted - c) * m * (j == i) for j, f in enumerate(gens)]
                agrees_with_singular(ring, changed, proof=rng.random() < 0.7, seed=seed)


def agrees_with_singular(ring, gens, **options):
    graded = ring.change_ring(order="degrevlex").ideal(gens)
    basis, change = sage_ssg.change_matrix(gens, **options)
    assert list(basis) == singular_basis(ring, gens) == list(change * vector(gens))
    assert generate_the_syzygies(ring, gens, sage_ssg.syzygies(gens, **options))
    if graded.dimension() == 0:
        found, points = sage_ssg.parametrize(gens, **options), sage_ssg.solve(gens, CC, **options)
        f, count = found.minimal_polynomial, graded.radical().vector_space_dimension()
        assert f.degree() == len(points) == count
        values = [g / found.denominator for g in found.numerators]
        assert all(f.divides(g(values).numerator()) for g in gens)
