"""Compare random ideals with Singular, over all fields, orders and options. It is not part of CI.

    python tests/campaign.py [--count 10000] [--first 0] [--jobs 1]

A seed fixes its ideal and options. They run in a child process, so a crash is a finding too. An
ideal that Singular does not finish at once is hard. Our basis of it is checked by certificates.py,
and any other answer by Singular with a longer limit.
"""

import argparse
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context

import covered
from certificates import is_basis_of
from conftest import only_by_primes, restrict
from ideals import ORDER_NAMES, finite_fields, infinite_fields, make_ring, random_gens
from oracle import basis_of, expected_basis, singular_basis
from pytest import MonkeyPatch
from sage.all import GF, QQ, CyclotomicField, NumberField, QuadraticField, Zmod, polygen, vector
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

import sage_ssg
from sage_ssg.api.comparison.isolation import run_isolated
from sage_ssg.binding import _kernel
from sage_ssg.binding.job import Restriction
from sage_ssg.orders import degree_weights
from sage_ssg.routes.extensions import parameters

ORACLE_SECONDS, HARD_SECONDS, OWN_SECONDS = 0.5, 4, 30
COMMON = [GF(2), GF(3), GF(32003), GF(2**31 - 1), QQ, QQ]
FINITE = list(finite_fields().values())
INFINITE = [
    *infinite_fields().values(),
    QuadraticField(2, "a"),
    CyclotomicField(5),
    NumberField(polygen(QQ) ** 7 - polygen(QQ) - 1, "a"),  # few primes split
    GF(2)["a"].fraction_field(),
    GF(32003)["a"].fraction_field(),
    GF(32003)["a,b"].fraction_field(),
    QQ["a,b,c,d"].fraction_field(),
]
FACTORS = {
    Zmod(p * q): (p, q)
    for p, q in [
        (2, 3),
        (11, 13),
        (251, 257),
        (32003, 65521),
        (2**31 - 1, 2**32 + 15),
        (2**61 - 1, 2**89 - 1),
    ]
}
GOOD = ("agree", "hard and right", "hard and not judged", "too hard for both")
BAD = ("differ", "no answer")


@dataclass
class Case:
    ring: object
    gens: list
    job: str
    options: dict
    simd: str
    exact: bool  # whether exact arithmetic, and with parameters the symbolic ways, may come first
    route: Restriction

    def __str__(self):
        return f"{self.job}, {self.ring.term_order()}, {self.ring.base_ring()}"

    def degree(self, f):
        exponents = f.lm().exponents()[0]
        return sum(w * e for w, e in zip(degree_weights(self.ring), exponents, strict=True))

    @property
    def bound(self):
        return 1 + max(map(self.degree, self.gens)) if self.job == "bound" else None

    @property
    def targets(self):
        return random_gens(self.ring, self.options["seed"] + 1, count=2, degree=3)

    def up_to_bound(self, basis):
        return [g for g in basis if g and (self.bound is None or self.degree(g) <= self.bound)]


def draw(seed):
    rng = random.Random(seed)
    fields = rng.choices([COMMON, FINITE, INFINITE, list(FACTORS)], [8, 6, 5, 1])[0]
    small, field = fields is INFINITE, rng.choice(fields)
    n = rng.randint(2, 3 if small else 6)
    ring = make_ring(field, n, rng.choice(ORDER_NAMES))
    homogeneous = rng.random() < 0.25
    degree = 2 if small or n > 4 else rng.randint(2, 4)
    shape = (
        rng.randint(max(1, n - 2), n + 1),
        degree,
        rng.randint(2, 4 if small else 7),
        homogeneous,
    )
    gens = random_gens(ring, seed, *shape)
    if rng.random() < 0.3:  # through the origin, so that many generators are not the unit ideal
        gens = [f - f.constant_coefficient() for f in gens]
    weights = {"basis": 6, "extend": 1, "cofactors": 1, "bound": 4 * homogeneous}
    if field in FACTORS:
        weights = {"basis": 3, "extend": 1}
    elif isinstance(ring, MPolynomialRing_libsingular) and field.characteristic() < 2**29:
        solvable = field is QQ or (field.is_finite() and field.order() < 2**16)
        weights |= {"normal forms": 1, "saturate": 1, "eliminate": 1, "solve": 2 * solvable}
    job = rng.choices(list(weights), list(weights.values()))[0]
    if job == "basis" and not small and rng.random() < 0.25:
        powers = [rng.choice(ring.gens()) ** rng.randint(0, 40) for _ in range(3)]
        gens[-1] = powers[0] * powers[1] - powers[2]
    options = {"threads": rng.choice([1, 2, 3]), "proof": rng.random() < 0.6, "seed": seed}
    forced = job == "basis" and options["proof"] and field is QQ
    route = rng.choice([*Restriction][:3]) if forced else Restriction.ANY_ROUTE
    simd, exact = rng.choice(_kernel.simd_variants()), rng.random() < 0.5
    return Case(ring, gens, job, options, simd, exact, route)


def ours(case):
    with MonkeyPatch.context() as patch:
        patch.setenv("SAGE_SSG_SIMD", case.simd)
        if not case.exact:
            only_by_primes(patch)
            if len(case.ring.base_ring().gens()) <= 2:
                patch.setattr(parameters, "SYMBOLIC_SHARE", 0)
        if case.route != Restriction.ANY_ROUTE:
            restrict(patch, case.route)
        return carry_out(case)


def carry_out(case):
    ring, gens, options = case.ring, case.gens, case.options
    match case.job:
        case "extend":
            basis = sage_ssg.extend(sage_ssg.groebner_basis(gens[:1]), gens[1:], **options)
        case "cofactors":
            basis, change = sage_ssg.change_matrix(gens, **options)
            basis = basis if change * vector(gens) == vector(basis) else gens * 2
        case "normal forms":
            return sage_ssg.normal_forms(case.targets, gens, **options)
        case "saturate":
            return in_degrevlex(sage_ssg.saturate(gens, ring.gen(0) + ring.gen(1), **options))
        case "eliminate":
            return in_degrevlex(sage_ssg.eliminate(gens, ring.gen(0), **options))
        case "solve":
            try:
                return as_tuples(ring, sage_ssg.solve(gens, **options))
            except ValueError as error:
                return "a curve or more" if "dimension" in str(error) else error
        case _:
            basis = basis_of(gens, deg_bound=case.bound, **options)
    return case.up_to_bound(basis)


def expected(case):
    ring, gens = case.ring, case.gens
    if ring.base_ring() in FACTORS:
        return [expected_basis(*modulo(p, ring, gens)) for p in FACTORS[ring.base_ring()]]
    graded = ring.change_ring(order="degrevlex").ideal(gens)
    x, y, *_ = graded.ring().gens()
    match case.job:
        case "normal forms":
            basis = singular_basis(ring, gens)
            return [f.reduce(basis) for f in case.targets]
        case "saturate":
            return in_degrevlex(graded.saturation(graded.ring().ideal(x + y))[0])
        case "eliminate":
            return in_degrevlex(graded.elimination_ideal(x))
        case "solve" if graded.dimension() > 0:
            return "a curve or more"
        case "solve":
            return as_tuples(graded.ring(), graded.variety())
    return case.up_to_bound(expected_basis(ring, gens))


def agrees(case, answer):
    field = case.ring.base_ring()
    if field not in FACTORS:
        return ours(case) == answer
    try:
        basis = ours(case)
    except ZeroDivisionError as error:
        return error.factor in FACTORS[field]
    return [modulo(p, case.ring, basis)[1] for p in FACTORS[field]] == answer


def modulo(p, ring, polynomials):
    small = ring.change_ring(GF(p))
    return small, [small({e: int(c) for e, c in f.dict().items()}) for f in polynomials]


def in_degrevlex(ideal):
    graded = ideal.ring().change_ring(order="degrevlex")
    return singular_basis(graded, [graded(f) for f in ideal.gens()])


def as_tuples(ring, points):
    return Counter(tuple(point[str(x)] for x in ring.gens()) for point in points)


def hard_verdict(seed):
    """Judge an ideal that Singular did not finish at once, and say why if it fails."""
    case = draw(seed)
    certified = (
        case.job in ("basis", "extend", "cofactors") and case.ring.base_ring() not in FACTORS
    )

    def by_certificate():
        basis = ours(case)
        yield None
        yield is_basis_of(case.gens, basis, random.Random(seed))

    def by_oracle():
        answer = expected(case)
        yield None
        yield agrees(case, answer)

    if certified:
        values, ending = run_isolated(by_certificate, [HARD_SECONDS, HARD_SECONDS])
        unfinished = [GOOD[3] if ending == "timeout" else "no answer", GOOD[2]]
    else:
        values, ending = run_isolated(by_oracle, [HARD_SECONDS, 2 * OWN_SECONDS])
        unfinished = [GOOD[2], "no answer"]
    if len(values) < 2:
        return unfinished[len(values)], ending
    return "hard and right" if values[1] else "differ", ending


def verdicts(seeds):
    """Return the count of each verdict. One child serves until it dies or runs out of time."""

    def stages():
        for seed in seeds:
            case = draw(seed)
            yield str(case)
            answer = expected(case)
            yield None
            verdict = "agree" if agrees(case, answer) else "differ"
            covered.save()
            yield verdict

    counts = Counter()
    while seeds:
        values, ending = run_isolated(
            stages, [OWN_SECONDS, ORACLE_SECONDS, OWN_SECONDS] * len(seeds)
        )
        if len(values) % 3 == 0 and ending != "ok":
            raise RuntimeError(f"seed {seeds[len(values) // 3]} could not be drawn: {ending}")
        for i in range(0, len(values), 3):
            about, *done = values[i : i + 3]
            if done:
                verdict, why = (done[1], "ok") if done[1:] else ("no answer", ending)
            else:
                verdict, why = hard_verdict(seeds[0])
            if verdict in BAD:
                print(f"seed {seeds[0]}: {verdict} ({why}): {about}", flush=True)
            seeds = seeds[1:]
            counts[verdict] += 1
    return counts


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="the number of processes")
    args = parser.parse_args()
    for field in COMMON + FINITE[-3:] + INFINITE:  # so that no child spends its time loading code
        ring = make_ring(field, 2)
        expected_basis(ring, random_gens(ring, 0, 2, 1))
    seeds = range(args.first, args.first + args.count)
    with ProcessPoolExecutor(args.jobs, get_context("fork")) as pool:
        parts = pool.map(verdicts, (seeds[i : i + 100] for i in range(0, len(seeds), 100)))
        counts = sum(parts, Counter())
    print(", ".join(f"{counts[k]} {k}" for k in GOOD + BAD))
    sys.exit(any(counts[k] for k in BAD) or not counts["agree"])
