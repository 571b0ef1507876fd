"""
The tables of docs/benchmarks.md. Each function yields a header, and then rows.

A table that races against peers has the columns "ssg", one for each peer, and "ratio", in that
order and last. run.py reads those for the README.
"""

import random
from functools import partial
from itertools import pairwise
from time import perf_counter
from types import SimpleNamespace
from unittest.mock import patch

import cysignals
from cluster import shares
from contenders import (
    OWN_LIMIT,
    best_time,
    grobx,
    in_child,
    msolve,
    msolve_points,
    race,
    shown,
    slimgb,
    ssg,
    std,
    timed,
    with_peak,
)
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from families import System
from ideals import make_ring
from sage.all import GF, QQ, RR, BooleanPolynomialRing, matrix, prod

import sage_ssg
from sage_ssg.binding.job import Mode
from sage_ssg.routes import jobs

SMALL, LARGE = "GF(32003)", "GF(2^31−1)"
unproved_ssg = partial(ssg, proof=False)


def primes():
    yield ["system", "field", "ssg", "grobx", "msolve", "ratio"]
    for name in "katsura-12 cyclic-8 eco-12 noon-9 reimer-7 quadrics-11 mq-16".split():
        yield [name, LARGE, *race(System(name, LARGE), [grobx, msolve])]
    for name in "katsura-12 cyclic-8 noon-9".split():
        yield [name, SMALL, *race(System(name, SMALL), [grobx, None])]


def large():
    yield ["system", "ssg", "grobx", "ratio"]
    for name in "katsura-14 cyclic-9 eco-14 noon-10 reimer-8 mq-22".split():
        yield [name, *race(System(name, LARGE), [grobx], unproved_ssg, 120, 120)]


def signatures():
    def counted(system, proof):
        statistics = sage_ssg.compute(system.ideal, proof=proof).statistics
        return statistics.seconds, statistics.zero_reductions, "plain" in statistics.route

    def in_plain_rounds(system, proof, job_for=jobs.job_for):
        def plain_job(*arguments, **options):
            return job_for(*arguments, **options)._replace(mode=Mode.PLAIN)

        with patch.object(jobs, "job_for", plain_job):
            return counted(system, proof)

    def both(system, proof):
        return [
            in_child(partial(run, system, proof), OWN_LIMIT) for run in (counted, in_plain_rounds)
        ]

    yield ["system", "hands over", "zeros", "zeros of F4", "gain, proved", "gain, unproved"]
    names = "katsura-12 quadrics-11 eco-12 noon-9 poseidon-7 anemoi-5 adjacent-5"
    for name in [*names.split(), "cyclic-8", "reimer-7", "mq-16", "epidemic-4", "colouring-60"]:
        system = System(name, LARGE)
        _ = system.ideal
        runs = [both(system, proof) for proof in (True, False)]
        (_, zeros, hands_over), plain = runs[0]
        counts = [f"{zeros:,}", f"{plain[1]:,}" if plain else ""]
        gains = (
            f"× {shown(f4[0] / own[0])}" if f4 else f"> × {shown(OWN_LIMIT / own[0])}"
            for own, f4 in runs
        )
        yield [name, "yes" if hands_over else "no", *counts, *gains]


def applied():
    yield ["system", "ssg, proved", "ssg", "grobx", "msolve", "ratio"]
    for name in "colouring-60 poseidon-7 anemoi-5 epidemic-4 game-7 adjacent-5".split():
        system = System(name, LARGE)
        yield [name, shown(best_time(ssg, system)), *race(system, [grobx, msolve], unproved_ssg)]


def points(system, **options):
    return timed(sage_ssg.solve, system.ideal, RR if system.field == "QQ" else None, **options)


def solving():
    yield ["system", "field", "ssg", "msolve", "ratio"]
    for field, names in [
        ("GF(2^30+3)", "katsura-11 poseidon-7 anemoi-5"),
        ("QQ", "katsura-9 eco-10 game-5 platform-6"),
    ]:
        for name in names.split():
            ours = partial(points, proof=False)
            yield [name, field, *race(System(name, field), [msolve_points], ours)]


def degrees():
    limit = 12 * OWN_LIMIT
    yield ["system", "degree", "field", "seconds", "peak MiB"]
    for family, growth, field, sizes in [
        ("poseidon", 3, "GF(2^64−59)", [7, 9, 11]),
        ("anemoi", 5, "GF(2^64−59)", [3, 4, 5]),
        ("poseidon", 3, "GF(2^255−19)", [5, 7, 9]),
        ("anemoi", 5, "GF(2^255−19)", [2, 3, 4]),
    ]:
        for rounds in sizes:
            system = System(f"{family}-{rounds}", field)
            run = partial(with_peak, partial(points, system, proof=False))
            seconds, peak = in_child(run, limit) or (None, None)
            size = "" if peak is None else f"{peak:,}"
            yield [system.name, f"{growth**rounds:,}", field, shown(seconds, limit), size]


def proved():
    yield ["system", "ssg, unproved", "ssg", "Singular", "ratio"]
    for name in "katsura-9 cyclic-6 eco-9 noon-7 epidemic-2 platform-6".split():
        system = System(name, "QQ")
        yield [name, shown(best_time(unproved_ssg, system)), *race(system, [std])]


def unproved():
    yield ["system", "ssg", "grobx", "msolve", "ratio"]
    for name in "katsura-10 cyclic-7 eco-11 noon-8 reimer-7 epidemic-3 platform-6".split():
        yield [name, *race(System(name, "QQ"), [grobx, msolve], unproved_ssg)]


def _on_a_cluster(limit, *runs):
    yield ["system", "proof", "seconds", "stays on the caller", "8 workers", "64 workers"]
    for name, proof in runs:
        run = partial(shares, System(name, "QQ").ideal, [8, 64], proof=proof)
        seconds, local, gains = in_child(run, limit) or (None, None, None)
        cells = [f"{local:.0%}", *(f"× {gain:.1f}" for gain in gains)] if seconds else [""] * 3
        yield [name, "yes" if proof else "no", shown(seconds, limit), *cells]


def cluster():
    yield from _on_a_cluster(OWN_LIMIT, ("katsura-11", False), ("katsura-10", True))


def long_proof():
    yield from _on_a_cluster(3600, ("katsura-12", True))


def coefficients():
    yield ["system", "field", "proof", "ssg", "Singular std", "Singular slimgb", "ratio"]
    for name, field, proof in [
        ("quadrics-5", "QQ(√2)", True),
        ("quadrics-4", "QQ(ζ7)", True),
        ("quadrics-4", "QQ(a)", False),
        ("moving-5", "QQ(a)", True),
        ("moving-4", "QQ(a,b)", False),
        ("moving-5", "GF(32003)(a)", False),
    ]:
        cells = race(System(name, field), [std, slimgb], partial(ssg, proof=proof))
        yield [name, field, "yes" if proof else "no", *cells]


def _mirrored(ideal):
    return ideal.ring().ideal([f(ideal.ring().gens()[::-1]) + 1 for f in ideal.gens()])


OPERATIONS = {
    "elimination_ideal": lambda I, x: I.elimination_ideal(list(x[:2])),
    "saturation": lambda I, x: I.saturation(I.ring().ideal(x[0] + x[1])),
    "quotient": lambda I, x: I.quotient(I.ring().ideal(x[:2])),
    "intersection": lambda I, x: I.intersection(_mirrored(I)),
    "radical": lambda I, x: I.radical(),
    "dimension": lambda I, x: I.dimension(),
    "variety": lambda I, x: I.variety(),
    "minimal_associated_primes": lambda I, x: I.minimal_associated_primes(),
    "graded_free_resolution": lambda I, x: I.homogenize().graded_free_resolution().differential(1),
}


def operations():
    def in_sage(method, default, system):
        with sage_ssg.options(default=default):
            return timed(OPERATIONS[method], system.ideal, system.ideal.ring().gens())

    yield ["method", "system", "field", "ssg", "Sage alone", "ratio"]
    for method, name, field in [
        ("elimination_ideal", "surface-4", SMALL),
        ("elimination_ideal", "surface-3", "QQ"),
        ("saturation", "cyclic-6", SMALL),
        ("quotient", "katsura-8", SMALL),
        ("intersection", "katsura-7", SMALL),
        ("radical", "katsura-7", SMALL),
        ("dimension", "katsura-9", SMALL),
        ("variety", "katsura-8", SMALL),
        ("minimal_associated_primes", "adjacent-4", "QQ"),
        ("graded_free_resolution", "cyclic-6", SMALL),
    ]:
        ours, theirs = (partial(in_sage, method, default) for default in (True, False))
        yield [f"`{method}`", name, field, *race(System(name, field), [theirs], ours)]


def cofactors():
    yield ["function", "system", "ssg", "Singular", "ratio"]
    for name in ["katsura-7", "cyclic-6"]:
        system = System(name, SMALL)
        f = sage_ssg.groebner_basis(system.ideal)[0]
        lifts = (
            lambda s, f=f: timed(sage_ssg.lift, f, s.ideal),
            lambda s, f=f: timed(f.lift, s.ideal),
        )
        syzygies = (
            lambda s: timed(sage_ssg.syzygies, s.ideal),
            lambda s: timed(s.ideal.syzygy_module),
        )
        for function, (ours, theirs) in [("`lift`", lifts), ("`syzygies`", syzygies)]:
            yield [function, name, *race(system, [theirs], ours)]


def fields():
    yield ["system", "field", "ssg", "grobx", "Singular", "ratio"]
    for name, field in [
        ("katsura-11", "GF(2^61−1)"),
        ("eco-11", "GF(2^61−1)"),
        ("katsura-11", "GF(2^64−59)"),
        ("boolean-20", "GF(2)"),
    ]:
        yield [name, field, *race(System(name, field), [grobx, None])]
    for field in ["GF(2^127−1)", "GF(2^255−19)", "GF(2^8)", "GF(3^5)", "GF(2^32)"]:
        name = "quadrics-5" if field == "GF(2^32)" else "quadrics-7"
        yield [name, field, *race(System(name, field), [None, std])]


def orders():
    yield ["system", "order", "ssg", "grobx", "msolve", "ratio"]
    for name in ["katsura-11", "cyclic-7", "eco-11"]:
        yield [name, "lex", *race(System(name, SMALL, "lex"), [grobx, None])]
    for name in ["curve-6", "cyclic-7", "eco-10"]:
        yield [name, "block", *race(System(name, LARGE, "block"), [None, msolve])]


def shapes():
    def given(ideal):
        return SimpleNamespace(ideal=ideal, text="")

    def warm(contender):
        """The first call in a child pays for the pages that it touches, which would dominate."""

        def second_call(system):
            first = contender(given(system.ideal.ring().ideal(system.ideal.gens())))
            return min(first, contender(system))

        return second_call

    def in_xyz(field, *gens):
        return field["x,y,z"].ideal(gens)

    field = GF(32003)
    small = "x*y - z^2", "y^2 - z^2", "x^2 + y - 1"
    mora = "x^1001 - y*z^999", "x*y^999 - z^1000", "x^1000*z - y^1000"
    grid, x = make_ring(field, 35), make_ring(field, 500).gens()
    katsura, ring, rng = System("katsura-3", SMALL).ideal, make_ring(field, 20), random.Random(0)
    first = katsura.ring().gen()
    monomials = [prod(rng.choices(ring.gens(), k=8)) for _ in range(3000)]
    ideals = {
        "three small quadrics": in_xyz(field, *small),
        "three small quadrics over QQ": in_xyz(QQ, *small),
        "x^20000 + y + 1, x² − 3": in_xyz(field, "x^20000 + y + 1", "x^2 - 3"),
        "katsura-3 and x^251 − x": katsura + (first**251 - first),
        "3,000 monomials in 20 variables": ring.ideal(monomials),
        "three binomials of degree 1,000": in_xyz(field, *mora),
        "3 × 3 minors of a 5 × 7 matrix": grid.ideal(matrix(5, grid.gens()).minors(3)),
        "x_i² − x_(i+1) in 500 variables": x[0].parent().ideal([a**2 - b for a, b in pairwise(x)]),
    }
    yield ["ideal", "ssg", "Singular", "ratio"]
    for name, ideal in ideals.items():
        yield [name, *race(given(ideal), [warm(std)], warm(ssg))]

    def meet(default, system):
        x, y, _ = system.ideal.ring().gens()
        with sage_ssg.options(default=default):
            return timed(system.ideal.intersection, x.parent().ideal(x - 1, y))

    points = in_xyz(QQ["a"].fraction_field(), "x^2 + a*y^2 + z^2 - 1", "x*y - z", "x + y*z - a")
    ours, theirs = (warm(partial(meet, default)) for default in (True, False))
    yield ["`intersection` of 8 points and a line over QQ(a)", *race(given(points), [theirs], ours)]


def boolean():
    def adder(bits):
        """The bits of a + b = 0101...01 and its carries, the highest first, in the order lex."""
        ring = BooleanPolynomialRing(3 * bits, "x")
        places = [ring.gens()[i : i + 3] for i in reversed(range(0, 3 * bits, 3))]
        gens = [places[0][0], *(carry + a + b + i % 2 for i, (carry, a, b) in enumerate(places))]
        majorities = (up + a * b + a * c + b * c for (c, a, b), (up, _, _) in pairwise(places))
        return SimpleNamespace(ideal=ring.ideal([*gens, *majorities]), text="")

    def polybori(system):
        return timed(system.ideal.groebner_basis)

    yield ["system", "ssg", "PolyBoRi", "ratio"]
    for bits in (16, 24, 32):
        yield [f"Boolean adder of {bits} bits", *race(adder(bits), [polybori])]


def small_fields():
    def quadrics(q, n, count):
        ring = BooleanPolynomialRing(n, "x") if q == 2 else make_ring(GF(q, "a"), n)
        rng, elements, x = random.Random(0), list(ring.base_ring()), (*ring.gens(), ring.one())
        key = rng.choices(elements, k=n)
        gens = [sum(a * sum(rng.choice(elements) * b for b in x) for a in x) for _ in range(count)]
        return SimpleNamespace(ideal=ring.ideal([f - f(*key) for f in gens]), text="", q=q)

    def sage_alone(system):
        own = [x**system.q - x for x in system.ideal.ring().gens()] * (system.q > 2)
        return timed(system.ideal.ring().ideal([*system.ideal.gens(), *own]).variety)

    def ours(system):
        return timed(sage_ssg.solve, system.ideal)

    yield ["system", "ssg", "Sage alone", "ratio"]
    for q, n, count in [
        (2, 16, 16),
        (2, 24, 24),
        (2, 32, 64),
        (3, 17, 17),
        (4, 14, 14),
        (7, 13, 13),
    ]:
        name = f"{count} quadrics in {n} variables over GF({q})"
        yield [name, *race(quadrics(q, n, count), [sage_alone], ours)]


def memory():
    def basis(ideal):
        run, peak = with_peak(partial(sage_ssg.compute, ideal))
        return run.statistics.seconds, sum(g.number_of_terms() for g in run.basis), peak

    def dimension(ideal):
        with sage_ssg.options(default=True):
            return with_peak(ideal.dimension)[1]

    yield ["system", "seconds", "terms of the basis", "peak MiB", "peak MiB of `dimension()`"]
    for name in ["katsura-12", "katsura-13", "katsura-14"]:
        ideal = System(name, SMALL).ideal
        seconds, *counts = in_child(partial(basis, ideal), 10 * OWN_LIMIT)
        counts.append(in_child(partial(dimension, ideal), 10 * OWN_LIMIT))
        yield [name, shown(seconds), *(f"{count:,}" for count in counts)]


def threads():
    yield ["system", "one thread", "two threads", "speed-up"]
    for name in ["katsura-13", "eco-13", "cyclic-8"]:
        # The first runs that touch new memory can take twice as long, so the two take turns.
        times = [best_time(partial(ssg, threads=n), System(name, SMALL)) for n in (1, 2) * 3]
        one, two = min(times[::2]), min(times[1::2])
        yield [name, shown(one), shown(two), f"× {one / two:.2f}"]


def interrupts():
    def worst_delay(system):
        cysignals.init_cysignals()  # the child has given up its handlers
        whole, delays = min(ssg(system, threads=2) for _ in range(2)), [0]
        for step in range(1, 8):
            due = perf_counter() + whole * step / 8
            try:
                alarm(whole * step / 8)
                ssg(system, threads=2)
                cancel_alarm()
            except AlarmInterrupt:
                delays.append(perf_counter() - due)
        return max(delays)

    yield ["system", "field", "order", "longest delay"]
    for system in [
        System("katsura-12", SMALL),
        System("noon-8", LARGE),
        System("katsura-9", "GF(2^255−19)", "lex"),
        System("katsura-9", "QQ"),
    ]:
        delay = in_child(partial(worst_delay, system), OWN_LIMIT)
        yield [system.name, system.field, system.order, shown(delay)]


TABLES = [primes, applied, solving, proved, unproved, cluster, coefficients, operations, cofactors]
TABLES += [fields, orders, shapes, boolean, small_fields, memory, threads, interrupts, degrees]
TABLES += [signatures, large]
ON_REQUEST = [long_proof]  # one run of a minute or more
