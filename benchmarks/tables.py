"""The tables of docs/benchmarks.md. Each function yields a header, and then rows."""

import multiprocessing
import random
import resource
import subprocess
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice, pairwise
from pathlib import Path
from time import perf_counter

import cysignals
from contenders import (
    PEER_LIMIT,
    best_time,
    grobx,
    in_child,
    is_installed,
    msolve,
    singular,
    ssg,
    timed,
)
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from ideals import benchmark, make_ring, quadrics
from sage.all import GF, QQ, TermOrder, matrix, prod
from sage_ssg.routes.recipe import Recipe

import sage_ssg
from sage_ssg.binding import _kernel
from sage_ssg.binding.coefficients import simd_variant
from sage_ssg.binding.conversion import converter_for
from sage_ssg.routes import rational

OWN_LIMIT = 1800
INNER_LOOPS = Path(__file__).parents[1] / "build/loops/benchmarks/kernel/inner_loops"
PRIME_SYSTEMS = "katsura-13 cyclic-8 eco-13 noon-9 reimer-7 quadrics-12 mq-18 minrank-9".split()
FIELDS = {
    "32003": GF(32003),
    "2^31−1": GF(2**31 - 1),
    "2^61−1": GF(2**61 - 1),
    "2^64−59": GF(2**64 - 59),
}
FIELDS |= {"2^127−1": GF(2**127 - 1), "2^255−19": GF(2**255 - 19), "2": GF(2)}
FIELDS |= {"2^8": GF(2**8), "3^5": GF(3**5), "2^32": GF(2**32)}


def system(name, field, order="degrevlex"):
    """Beside the tests' families, boolean is mq with x² + x, and curve has n - 1 quadrics."""
    family, _, size = name.partition("-")
    n = int(size)
    if order == "block":
        order = TermOrder("degrevlex", n - 2) + TermOrder("degrevlex", 2)
    if family == "curve":
        ring = make_ring(field, n, order)
        return ring.ideal(quadrics(ring, n - 1))
    if family == "boolean":
        ring = make_ring(field, n, order)
        gens = [
            f.map_coefficients(lambda c: int(c) % 2, field)
            for f in benchmark(f"mq-{n}", GF(32003))[1]
        ]
        return ring.ideal([f - f(*[1] * n) for f in gens] + [x**2 + x for x in ring.gens()])
    ring, gens = benchmark(name, field, order)
    return ring.ideal(gens)


def shown(seconds):
    return (
        f"> {PEER_LIMIT}"
        if seconds is None
        else f"{seconds:.3f}"[: 5 if seconds < 0.1 else 4].rstrip(".")
    )


def race(ideal, peers, ours=ssg):
    """Return our time, each peer's, and ours over the best peer's. A peer may be None."""
    own = best_time(ours, ideal, OWN_LIMIT)
    times = {peer: best_time(peer, ideal) for peer in peers if peer and is_installed(peer)}
    finished = [seconds for seconds in times.values() if seconds]
    ratio = f"{own / min(finished):.2g}" if finished else f"< {own / PEER_LIMIT:.2g}" * bool(times)
    return [shown(own), *(shown(times[peer]) if peer in times else "" for peer in peers), ratio]


def primes():
    yield ["system", "p", "ssg", "grobx", "msolve", "ratio"]
    for name in PRIME_SYSTEMS:
        for p, peer in [("32003", None), ("2^31−1", msolve)]:
            yield [name, p, *race(system(name, FIELDS[p]), [grobx, peer])]


def growth():
    def measure(ideal):
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        run = sage_ssg.compute(ideal, threads=1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
        terms = sum(g.number_of_terms() for g in run.basis)
        return [
            shown(run.statistics.seconds),
            f"{terms:,}",
            f"{peak >> 10:,}",
            f"{56 * terms >> 20:,}",
        ]

    yield ["system", "seconds", "terms of the basis", "peak MiB", "of which the basis"]
    for name in ["katsura-12", "katsura-14", "katsura-15", "cyclic-9"]:
        yield [name, *in_child(partial(measure, system(name, GF(32003))), OWN_LIMIT)]


def shapes():
    def warm(contender):
        return lambda I: min(contender(I.ring().ideal(I.gens())) for _ in range(5))

    def in_xyz(field, *gens):
        return field["x,y,z"].ideal(gens)

    field = GF(32003)
    small = "x*y - z^2", "y^2 - z^2", "x^2 + y - 1"
    mora = "x^1001 - y*z^999", "x*y^999 - z^1000", "x^1000*z - y^1000"
    grid, x = make_ring(field, 35), make_ring(field, 500).gens()
    katsura, ring, rng = system("katsura-3", field), make_ring(field, 20), random.Random(0)
    first = katsura.ring().gen()
    monomials = [prod(rng.choices(ring.gens(), k=8)) for _ in range(5000)]
    ideals = {
        "three small quadrics": in_xyz(field, *small),
        "the same over QQ": in_xyz(QQ, *small),
        "x^20000 + y + 1, x² − 3": in_xyz(field, "x^20000 + y + 1", "x^2 - 3"),
        "katsura-3 and x^251 − x": katsura + (first**251 - first),
        "5,000 monomials in 20 variables": ring.ideal(monomials),
        "three binomials of degree 1,000": in_xyz(field, *mora),
        "3 × 3 minors of a 5 × 7 matrix": grid.ideal(matrix(5, grid.gens()).minors(3)),
        "x_i² − x_(i+1) in 500 variables": x[0].parent().ideal([a**2 - b for a, b in pairwise(x)]),
        "cyclic-7, homogenised": system("cyclic-7", field).homogenize(),
    }
    yield ["ideal", "ssg", "Singular", "ratio"]
    for name, ideal in ideals.items():
        ours, theirs = (best_time(warm(contender), ideal, 60) for contender in (ssg, singular))
        yield [name, f"{1000 * ours:.1f}", f"{1000 * theirs:.1f}", f"{ours / theirs:.2g}"]


def threads():
    yield ["system", "speed-up on two threads"]
    for name in ["katsura-12", "eco-13", "cyclic-8"]:
        ideal = system(name, GF(32003))
        one, two = (best_time(partial(ssg, threads=n), ideal) for n in (1, 2))
        yield [name, f"{one / two:.2f}"]


def solve(ideal, **job):
    """Run the kernel alone, with no conversion of the result."""
    converter = converter_for(ideal.ring())
    problem = _kernel.Problem(converter.codes.arithmetic(), converter.order, **job)
    for f in ideal.gens():
        converter.add(problem, f)
    return problem.solve()


def elimination():
    lines = subprocess.check_output([INNER_LOOPS], text=True).splitlines()
    bare = {(name, int(p)): rate for name, p, rate in map(str.split, lines)}
    variants = _kernel.simd_variants()
    names = ["katsura-12", "eco-12", "cyclic-8", "noon-8"]
    yield ["p", *(f"bare, {variant}" for variant in variants), *names]
    for p in ["32003", "2^31−1", "2^61−1"]:
        counts = [solve(system(name, FIELDS[p])).elimination for name in names]
        rates = [f"{multiply_adds / seconds / 1e9:.1f}" for multiply_adds, seconds in counts]
        yield [p, *(bare[variant, FIELDS[p].order()] for variant in variants), *rates]


def handover():
    yield ["system", "hand-over at degree", "as it runs", "signatures alone", "plain rounds alone"]
    for name in "katsura-12 quadrics-11 eco-12 noon-8 minrank-9 mq-16 cyclic-8 reimer-7".split():
        ideal = system(name, GF(32003))
        jobs = [{}, {"task": "signatures"}, {"plain": True}]
        times = [best_time(partial(timed, solve, **job), ideal) for job in jobs]
        yield [name, solve(ideal).route.partition("from degree ")[2] or "none", *map(shown, times)]


def unproved():
    yield ["system", "ssg", "grobx", "msolve", "ratio"]
    for name in "katsura-11 cyclic-7 cyclic-8 eco-11 noon-8 reimer-7 quadrics-7".split():
        yield [name, *race(system(name, QQ), [grobx, msolve], partial(ssg, proof=False))]


def proved():
    yield ["system", "ssg without proof", "ssg", "Singular", "ratio"]
    for name in "katsura-9 cyclic-6 eco-9 noon-7 reimer-5 quadrics-6".split():
        ideal = system(name, QQ)
        yield [name, shown(best_time(partial(ssg, proof=False), ideal)), *race(ideal, [singular])]


def cluster():
    def parts(ideal):
        converter = converter_for(ideal.ring())
        given = [converter.terms(f)[0] for f in ideal.gens()]
        job = {"plain": "plain" in sage_ssg.compute(ideal, proof=False, threads=1).statistics.route}
        lifting = _kernel.Lifting(
            Recipe(converter.rows, converter.degrees, job, given).problem(), simd_variant()
        )
        source, replays = rational.working_primes(), 0
        learning = timed(lifting.learn, next(source))
        while not lifting.reconstruct():
            replays += timed(lifting.replay, [tuple(islice(source, _kernel.BATCH_SIZE))])
        return lifting.batches, learning, replays

    def on_two_workers(ideal):
        with (
            ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool,
            sage_ssg.options(executor=pool),
        ):
            return ssg(ideal, proof=False)

    yield ["system", "batches", "learning", "replays", "whole run", "on two workers"]
    for name in ["katsura-9", "katsura-11", "cyclic-8"]:
        ideal = system(name, QQ)
        batches, *times = in_child(partial(parts, ideal), OWN_LIMIT)
        times += [
            best_time(run, ideal, OWN_LIMIT) for run in (partial(ssg, proof=False), on_two_workers)
        ]
        yield [name, str(batches), *map(shown, times)]


def fields():
    yield ["system", "field size", "ssg", "grobx", "Singular", "ratio"]
    for name, size in [(n, s) for s in ("2^61−1", "2^64−59") for n in ("katsura-11", "eco-11")]:
        yield [name, size, *race(system(name, FIELDS[size]), [grobx, None])]
    yield ["boolean-20", "2", *race(system("boolean-20", GF(2)), [grobx, None])]
    for size in ["2^127−1", "2^255−19", "2^8", "3^5", "2^32"]:
        name = "quadrics-6" if size == "2^32" else "quadrics-7"
        yield [name, size, *race(system(name, FIELDS[size]), [None, singular])]


def orders():
    yield ["system", "order", "ssg", "grobx", "msolve", "ratio"]
    for name in ["katsura-11", "cyclic-7", "eco-11"]:
        yield [name, "lex", *race(system(name, GF(32003), "lex"), [grobx, None])]
    for name in ["curve-6", "cyclic-7", "eco-10"]:
        yield [name, "block", *race(system(name, GF(2**31 - 1), "block"), [None, msolve])]


def cofactors():
    yield ["system", "function", "ssg", "Singular", "ratio"]
    for name in ["katsura-8", "cyclic-6"]:
        ideal = system(name, GF(32003))
        f = sage_ssg.groebner_basis(ideal)[0]
        lifts = partial(timed, sage_ssg.lift, f, threads=1), partial(timed, f.lift)
        syzygies = partial(timed, sage_ssg.syzygies, threads=1), lambda I: timed(I.syzygy_module)
        for function, (ours, theirs) in [("`lift`", lifts), ("`syzygies`", syzygies)]:
            yield [name, function, *race(ideal, [theirs], ours)]


def interrupts():
    def worst_delay(ideal):
        cysignals.init_cysignals()  # the child has given up its handlers
        whole, delays = ssg(ideal, threads=2), []
        for step in range(1, 8):
            due = perf_counter() + whole * step / 8
            try:
                alarm(whole * step / 8)
                sage_ssg.groebner_basis(ideal, threads=2)
                cancel_alarm()
            except AlarmInterrupt:
                delays.append(perf_counter() - due)
        return max(delays)

    yield ["system", "field", "order", "longest delay"]
    for name, field, order in [
        ("katsura-12", "32003", "degrevlex"),
        ("noon-8", "2^31−1", "degrevlex"),
        ("katsura-10", "2^255−19", "lex"),
        ("curve-6", "32003", "block"),
        ("katsura-9", "QQ", "degrevlex"),
    ]:
        ideal = system(name, FIELDS.get(field, QQ), order)
        yield [name, field, order, shown(in_child(partial(worst_delay, ideal), OWN_LIMIT))]


TABLES = [
    primes,
    growth,
    shapes,
    threads,
    elimination,
    handover,
    unproved,
    proved,
    cluster,
    fields,
    orders,
    cofactors,
    interrupts,
]
