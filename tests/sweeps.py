"""Sweeps over small fields, where a pivot vanishes in some lane all the time."""

import random

from calls import points
from ideals import make_ring, random_gens, random_scalar
from sage.all import GF

import sage_ssg

FIELDS = [GF(7), GF(251), GF(1009), GF(32003), GF(251), GF(8, "a")]


def family(seed, count):
    """Systems with the same terms, of which a few or all have other coefficients each time."""
    rng, field = random.Random(seed), FIELDS[seed % len(FIELDS)]
    n = rng.choice([2, 3, 3, 4])
    ring = make_ring(field, n, rng.choice(["degrevlex", "lex", "lex", "block", "wdegrevlex"]))
    shape = random_gens(ring, seed, n + (seed % 7 == 6), 2, rng.choice([2, 3, 15, 15]))
    powers = [*ring.gens(), ring.one()]
    shape = [f + x**2 for f, x in zip(shape, powers, strict=False)]
    terms = [(i, m) for i, f in enumerate(shape) for m in f.monomials()]
    swept = rng.sample(terms, rng.choice([1, 2, len(terms)]))
    for _ in range(count):
        system = list(shape)
        for i, m in swept:  # which may also remove the term
            system[i] += random_scalar(field, rng) * m
        yield system


def check(seed, count):
    systems = list(family(seed, count))
    options = {"threads": 1 + seed % 3, "proof": seed % 5 > 0, "seed": seed}
    alone = [sage_ssg.groebner_basis(system) for system in systems]
    assert list(sage_ssg.groebner_bases(systems, **options)) == alone
    with sage_ssg.options(default=True):
        finite = [s for s in systems if s[0].parent().ideal(s).dimension() < 1]
    together = sage_ssg.solve_each(finite, **options)
    assert [*map(points, together)] == [points(sage_ssg.solve(system)) for system in finite]
