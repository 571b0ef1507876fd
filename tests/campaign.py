"""Compare random ideals with Singular, over all fields, orders and options. It is not part of CI.

    python tests/campaign.py [--count 10000] [--first 0]

A seed fixes its ideal and options. Each runs in a child process, so a crash is a finding too.
"""

import argparse
import os
import random
import sys
from collections import Counter

from ideals import ORDER_NAMES, finite_fields, infinite_fields, make_ring, random_gens
from oracle import basis_of, expected_basis, in_child
from sage.all import GF, QQ, vector

import sage_ssg
from sage_ssg.engines.native import _kernel
from sage_ssg.orders import degree_weights

ORACLE_SECONDS, OWN_SECONDS = 2, 60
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
    return ring, gens, options, job, rng.choice(_kernel.simd_variants())


def ours(ring, gens, options, job, simd):
    os.environ["SAGE_SSG_SIMD"] = simd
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


def verdict(seed):
    ring, gens, options, job, simd = draw(seed)
    most = bound(ring, gens, job)

    def shown(basis):
        return [str(g) for g in basis if g and (most is None or degree(ring, g) <= most)]

    expected = in_child(lambda: shown(expected_basis(ring, gens)), ORACLE_SECONDS)
    if expected is None:
        return "no oracle"
    found = in_child(lambda: shown(ours(ring, gens, options, job, simd)), OWN_SECONDS)
    if found == expected:
        return "agree"
    result = "no answer" if found is None else "differ"
    print(f"seed {seed}: {result}: {job}, {ring.term_order()}, {ring.base_ring()}", flush=True)
    return result


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0)
    args = parser.parse_args()
    counts = Counter(map(verdict, range(args.first, args.first + args.count)))
    print(", ".join(f"{counts[k]} {k}" for k in ("agree", "differ", "no answer", "no oracle")))
    sys.exit(bool(counts["differ"] or counts["no answer"] or not counts["agree"]))
