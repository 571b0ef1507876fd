"""Compare random ideals with Singular, over all fields, orders and options. It is not part of CI.

    python tests/campaign.py [--count 10000] [--first 0]

A seed fixes its ideal and options. They run in a child process, so a crash is a finding too.
"""

import argparse
import random
import sys
from collections import Counter

from ideals import ORDER_NAMES, finite_fields, infinite_fields, make_ring, random_gens
from oracle import basis_of, expected_basis
from pytest import MonkeyPatch
from sage.all import GF, QQ, vector
from spies import force_job

import sage_ssg
from sage_ssg.api.comparison.isolation import run_isolated
from sage_ssg.binding import _kernel
from sage_ssg.orders import degree_weights
from sage_ssg.routes import rational

ORACLE_SECONDS, OWN_SECONDS = 0.5, 30
COMMON = [GF(2), GF(3), GF(32003), GF(2**31 - 1), QQ, QQ]
FINITE, INFINITE = list(finite_fields().values()), list(infinite_fields().values())


def draw(seed):
    rng = random.Random(seed)
    fields = rng.choices([COMMON, FINITE, INFINITE], [10, 9, 1])[0]
    small = fields is INFINITE
    n = rng.randint(2, 3 if small else 6)
    ring = make_ring(rng.choice(fields), n, rng.choice(ORDER_NAMES))
    homogeneous = rng.random() < 0.25
    degree = 2 if small or n > 4 else rng.randint(2, 4)
    terms = rng.randint(2, 3 if small else 7)
    gens = random_gens(ring, seed, rng.randint(max(1, n - 2), n + 1), degree, terms, homogeneous)
    if rng.random() < 0.3:  # through the origin, so that many generators are not the unit ideal
        gens = [f - f.constant_coefficient() for f in gens]
    options = {"threads": rng.choice([1, 2, 3]), "proof": rng.random() < 0.6, "seed": seed}
    job = rng.choices(["basis", "extend", "cofactors", "bound"], [6, 1, 1, 4 * homogeneous])[0]
    if job == "basis" and not small and rng.random() < 0.25:
        powers = [rng.choice(ring.gens()) ** rng.randint(0, 40) for _ in range(3)]
        gens[-1] = powers[0] * powers[1] - powers[2]
    simd, exact = rng.choice(_kernel.simd_variants()), rng.random() < 0.5
    ways = [{}, {"indirect": True}, {"homogenised": True}]
    way = rng.choice(ways) if job == "basis" and options["proof"] else {}
    return ring, gens, options, job, simd, exact, way


def ours(ring, gens, options, job, simd, exact, way):
    with MonkeyPatch.context() as patch:
        patch.setenv("SAGE_SSG_SIMD", simd)
        patch.setattr(rational, "tries_exact_arithmetic", lambda settings: exact)
        force_job(patch, **way)
        return carry_out(ring, gens, options, job)


def carry_out(ring, gens, options, job):
    if job == "extend":
        return sage_ssg.extend(sage_ssg.groebner_basis(gens[:1]), gens[1:], **options)
    if job == "cofactors":
        basis, change = sage_ssg.change_matrix(gens, **options)
        return basis if change * vector(gens) == vector(basis) else gens * 2
    return basis_of(gens, deg_bound=bound(ring, gens, job), **options)


def degree(ring, f):
    return sum(w * e for w, e in zip(degree_weights(ring), f.lm().exponents()[0], strict=True))


def bound(ring, gens, job):
    return 1 + max(degree(ring, f) for f in gens) if job == "bound" else None


def verdicts(seeds):
    """Yield a verdict for each seed. One child serves until it dies or runs out of time."""

    def stages():
        for seed in seeds:
            ring, gens, options, job, *ways = draw(seed)
            most = bound(ring, gens, job)
            yield f"{job}, {ring.term_order()}, {ring.base_ring()}"
            expected = up_to(most, expected_basis(ring, gens))
            yield None
            yield (
                "agree"
                if up_to(most, ours(ring, gens, options, job, *ways)) == expected
                else "differ"
            )

    while seeds:
        limits = [OWN_SECONDS, ORACLE_SECONDS, OWN_SECONDS] * min(len(seeds), 100)
        values, ending = run_isolated(stages, limits)
        for i in range(0, len(values), 3):
            about, *done = values[i : i + 3]
            verdict = done[1] if done[1:] else "no answer" if done else "no oracle"
            if verdict in ("differ", "no answer"):
                print(f"seed {seeds[0]}: {verdict}: {about}", flush=True)
            seeds = seeds[1:]
            yield verdict
        if len(values) % 3 == 0 and ending != "ok":
            raise RuntimeError(f"seed {seeds[0]} could not be drawn: {ending}")


def up_to(most, basis):
    return [g for g in basis if g and (most is None or degree(g.parent(), g) <= most)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0)
    args = parser.parse_args()
    for field in COMMON + FINITE[-3:] + INFINITE:  # so that no child spends its time loading code
        ring = make_ring(field, 2)
        expected_basis(ring, random_gens(ring, 0, 2, 1))
    counts = Counter(verdicts(range(args.first, args.first + args.count)))
    print(", ".join(f"{counts[k]} {k}" for k in ("agree", "differ", "no answer", "no oracle")))
    sys.exit(bool(counts["differ"] or counts["no answer"] or not counts["agree"]))
