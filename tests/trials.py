"""Put every call of calls.py through the conditions under which code tends to fail.

    python tests/trials.py [--rounds 1] [--jobs 1] [--skip PATTERN] [WORD]

A trial runs in a child process, so a crash or a hang is a finding too. Only those whose names hold
WORD run. test_trials.py has the seeded part that CI runs; alarms and clocks are used only here.
"""

import argparse
import gc
import os
import random
import re
import resource
import sys
from collections import namedtuple
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter, sleep

import asked
import covered
import invariance
import planted
import pytest
import rare
import sweeps
from calls import CALLS, METHODS, calls_over, refusal, under_default
from cysignals.alarm import alarm, cancel_alarm
from cysignals.signals import init_cysignals
from ideals import benchmark, make_ring, random_gens
from sage.all import GF, QQ, BooleanPolynomialRing, Frac, PolynomialRing, QuadraticField, prod

import sage_ssg
from sage_ssg.api.comparison.isolation import run_isolated
from sage_ssg.api.options import standing
from sage_ssg.binding._kernel import Guard

FIELDS = [QQ, GF(32003), GF(16, "a"), GF(2**127 - 1), QuadraticField(2, "a"), Frac(QQ["a"])]
IN_SINGULAR = [field for field in FIELDS if field.characteristic() < 2**29]
Refusal = namedtuple("Refusal", "kind words")
SECONDS = 120
# These calls are left to Singular's interpreter, which an alarm does not leave whole.
LEFT_TO_SAGE = {
    FIELDS[-2]: "variety|points|is_groebner|subalgebra",
    FIELDS[-1]: r"^I\..*(variety|points|radical|transformed|prime|decomposition|is_groe|subalg)",
}
# These calls end in methods of Sage that leak without us too. Over a number field its `variety`
# loses 3 KB. With parameters its `factor` loses 64 bytes, which shows only in a sweep.
LEAK_IN_SAGE = {
    FIELDS[-2]: r"^I\..*(variety|points)",
    FIELDS[-1]: r"^I\..*(variety|points|prime|decomposition)|solve_each",
}


def outcome(name, ring, gens):
    """The answer of a call. It may be refused only where calls.py says so, and then must be."""
    if not (words := refusal(name, ring.base_ring())):
        return CALLS[name](ring.ideal(gens))
    with pytest.raises(ValueError, match=words):
        CALLS[name](ring.ideal(gens))
    return words


def answer_or_error(method, ring, gens):
    """Sage's methods refuse much, such as the points of a curve. Ours must refuse no more."""
    try:
        return method(ring.ideal(gens))
    except (ValueError, TypeError, NotImplementedError) as error:
        words = re.sub(
            r"sage\d+|\? error occurred.*", "", str(error), flags=re.S
        )  # Singular's names
        return Refusal(type(error), words)


def four_points(field):
    ring = PolynomialRing(field, "x,y")
    x, y = ring.gens()
    return ring, [x**2 - field.gen() ** 2 * y**2, (y - 1) * (y - field.gen() - 2)]


def extremes(field):
    """No point, one, a repeated one, a grid, and numbers that are huge and tiny."""
    ring = PolynomialRing(field, "x,y")
    x, y = ring.gens()
    big = field(3) ** 700
    yield from (
        (ring, gens)
        for gens in (
            [x * y - 1, x],
            [x - 2**31 - 1, y - 2**64 - 1],
            [x**3, y**2],
            [prod(x - i for i in range(4)), y**2 - y],
            [(x - big) * (x * big - 1), y - x**2],
        )
    )


def as_sage(name, ring, gens):
    expected = answer_or_error(METHODS[name], ring, gens)
    found = answer_or_error(under_default(METHODS[name]), ring, gens)
    answers_more = isinstance(expected, Refusal) and not isinstance(found, Refusal)
    assert answers_more or found == expected, f"{found}, not {expected}, for {gens}"


def agrees_on_extremes(name, field):
    for ring, gens in extremes(field):
        as_sage(name, ring, gens)


def agrees_at_random(name, field, seed):
    ring = make_ring(field, 3, ["degrevlex", "lex", "deglex"][seed % 3])
    as_sage(name, ring, random_gens(ring, seed, 2 + seed % 2, 2, 2 + field.is_finite()))


def state():
    """What a call changes for a while."""
    return dict(standing()), gc.isenabled(), sys.unraisablehook


def survives_alarms(name, field, seed, count=150):
    """A call that an alarm hits leaves nothing wrong behind."""
    rng, call, (ring, gens) = random.Random(seed), CALLS[name], four_points(field)
    expected, start = outcome(name, ring, gens), perf_counter()
    outcome(name, ring, gens)
    seconds = perf_counter() - start
    before = state()
    for _ in range(0 if refusal(name, field) else count):
        ideal, found = ring.ideal(gens), expected
        try:
            try:
                # An alarm can hang Sage in the lines of calls.py that make arguments and read
                # answers. That each call has a guard of its own is for test_interrupts.py.
                with Guard():
                    alarm(rng.uniform(1e-5, seconds))
                    found = call(ideal)
            finally:
                cancel_alarm()
                sleep(0)  # raises one that just came
        except KeyboardInterrupt as interrupt:
            found = expected  # the guard raises a swallowed one after the answer
            # cysignals would free these frames while it raises the next, which can garble that.
            interrupt.__traceback__ = interrupt.__context__ = None
        except Exception as error:
            found = error
        assert found == expected, repr(found)
        assert state() == before
        assert call(ideal) == expected


def stops_soon(algorithm, *system):
    """An alarm ends a run of hours within a second, whenever it comes."""
    ring, gens = benchmark(*system)
    for delay in (0.003, 0.03, 0.3, 1):
        start = perf_counter()
        with suppress(KeyboardInterrupt):
            alarm(delay)
            ring.ideal(gens).groebner_basis(algorithm)
        assert delay <= perf_counter() - start < delay + 1


def boolean_stops_soon(function, name):
    """The diagrams swell in the reduction of the definitions, or in the zeros of the core."""
    ring, rng = BooleanPolynomialRing(200, "x"), random.Random(0)
    x = ring.gens()
    gens = {
        "definitions": [x[i] + x[i + 1] * x[i + 2] + x[i + 9] * x[i + 20] for i in range(150)],
        "core": [sum(prod(rng.sample(x, 2)) for _ in range(4)) + 1 for _ in range(200)],
    }[name]
    for delay in (0.003, 0.03, 0.3, 1):
        start = perf_counter()
        with suppress(KeyboardInterrupt):
            alarm(delay)
            function(gens)
        assert delay <= perf_counter() - start < delay + 1
    small = [x[0] * x[1] + x[2], x[1] * x[2] + x[1], *x[3:]]
    with ThreadPoolExecutor(2) as pool:
        assert all(found == function(small) for found in pool.map(function, [small] * 1000))


def search_stops_soon(name):
    """These would take days, in the kernel's try of all points, in guesses or in a lifting."""
    rng, size = random.Random(0), {"bits": 50, "guesses": 30, "real": 7}[name]
    ring = PolynomialRing(GF(7) if name == "guesses" else QQ, size, "x")
    x = (BooleanPolynomialRing(size, "x") if name == "bits" else ring).gens()
    gens = [sum(rng.randrange(7) * a * b for a in x for b in x) + 1 for _ in x]
    for delay in (0.03, 0.3, 1):
        start = perf_counter()
        with suppress(KeyboardInterrupt), pytest.MonkeyPatch.context() as patch:
            asked.force(patch, "guesses" if name == "guesses" else "points")
            alarm(delay)
            if name == "real":
                sage_ssg.real_points(gens[0] ** 2 + gens[1] * x[0] ** 2 - x[1])
            else:
                sage_ssg.solve(gens)
        assert delay <= perf_counter() - start < delay + 1


def stops_inside_a_library():
    """Nearly all of this call is one power of a polynomial, in NTL."""
    x, y = PolynomialRing(GF(2**521 - 1), "x,y").gens()
    start = perf_counter()
    with suppress(KeyboardInterrupt):
        alarm(1)
        CALLS["solve"](x.parent().ideal(x - y, y**30000 + y**29999 + 3))
    assert 1 <= perf_counter() - start < 2


def lives_in_a_thread(name, field):
    """It gives its answer there, or says that it needs the main thread."""
    ring, gens = four_points(field)
    expected = outcome(name, ring, gens)
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(outcome, name, ring, gens)
        if error := future.exception():
            assert isinstance(error, RuntimeError) and "main thread" in str(error), repr(error)
        else:
            assert future.result() == expected


def leaks_nothing(name, field, count=1000):
    ring, gens = four_points(field)

    def bytes_after(calls):
        for _ in range(calls):
            outcome(name, ring, gens)
            gc.collect()
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()

    gc.freeze()  # so that a collection is quick
    before = bytes_after(count // 4)
    grown = bytes_after(count) - before
    assert grown < 2**21, f"{grown // count} bytes for each call"


def takes_many_variables(name, count=1000):
    if re.search("syzygies$|syzygy_module|betti|resolution", name):
        count = 12  # n generators have n(n - 1)/2 syzygies, and a resolution of total rank 2^n
    ring = PolynomialRing(GF(32003), count, "x")
    first, *others = ring.gens()
    assert outcome(name, ring, [first**2 - first, *others]) is not None


def keeps_pace(name, field):
    """Under the default, a method takes at most twice Sage's time and a twentieth of a second."""
    for ring, gens in extremes(field):
        seconds = []
        for call in [METHODS[name], under_default(METHODS[name])] * 2:
            start = perf_counter()
            answer_or_error(call, ring, gens)
            seconds.append(perf_counter() - start)
        assert seconds[3] < 2 * seconds[2] + 0.05, f"{seconds[2:]} seconds for {gens}"


def trials(number):
    """Those of one round. The first round has those that no seed changes."""
    yield from (partial(planted.check, 300 * number + i) for i in range(300))
    yield from (partial(sweeps.check, 40 * number + i, 600) for i in range(40))
    yield from (partial(planted.check_primes, 40 * number + i) for i in range(40))
    yield from (partial(invariance.check, 300 * number + i) for i in range(300))
    yield from (partial(check, 60 * number + i) for check in asked.CHECKS for i in range(60))
    yield from (partial(case, 4 * number + i) for case in rare.CASES for i in range(4))
    for field in FIELDS:
        for name in calls_over(field):
            if not re.search(LEFT_TO_SAGE.get(field, "^$"), name):
                yield partial(survives_alarms, name, field, number)
            if number:
                continue
            yield partial(lives_in_a_thread, name, field)
            if re.search(LEAK_IN_SAGE.get(field, "^$"), name):
                continue
            # Modulo a long prime, Sage's own gens() leaks.
            if field.characteristic() < 2**29 or name in ("compute", "solve"):
                yield partial(leaks_nothing, name, field)
        for name in METHODS if field in IN_SINGULAR else ():
            yield from (partial(agrees_at_random, name, field, 6 * number + i) for i in range(6))
            if not number:
                yield partial(agrees_on_extremes, name, field)
                yield partial(keeps_pace, name, field)
    for field in [] if number else [QQ, GF(32003), GF(2**32), GF(2**255 - 19)]:
        yield from (partial(stops_soon, a, "cyclic-11", field) for a in ("ssg", "ssg:simple"))
    if not number:
        yield partial(boolean_stops_soon, sage_ssg.groebner_basis, "definitions")
        yield partial(boolean_stops_soon, sage_ssg.groebner_basis, "core")
        yield partial(boolean_stops_soon, sage_ssg.solve, "core")
        yield from (partial(search_stops_soon, name) for name in ("bits", "guesses", "real"))
    yield from [partial(stops_inside_a_library)] * (not number)
    yield from (partial(takes_many_variables, name) for name in calls_over(GF(32003)) if not number)


def name_of(trial):
    return " ".join([trial.func.__name__, *(str(a)[:30] for a in trial.args)])


def finding(trial):
    """Return what went wrong in a child, or None."""

    def stages():
        os.environ |= {"CYSIGNALS_CRASH_LOGS": "", "CYSIGNALS_CRASH_NDEBUG": "yes"}
        init_cysignals()  # the child has given up its handlers
        trial()
        yield covered.save()

    ending = run_isolated(stages, [SECONDS])[1]
    return None if ending == "ok" else f"{name_of(trial)}: {ending[:300]}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("word", nargs="?", default="")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="the number of processes")
    parser.add_argument("--skip", default="^$", help="a pattern for the names to leave out")
    args = parser.parse_args()
    for field in FIELDS:  # so that no child spends its time loading code
        outcome("solve", *four_points(field))
    chosen = [t for n in range(args.rounds) for t in trials(n) if args.word in name_of(t)]
    chosen = [t for t in chosen if not re.search(args.skip, name_of(t))]
    with ProcessPoolExecutor(args.jobs, get_context("fork")) as pool:
        findings = [print(f, flush=True) for f in pool.map(finding, chosen) if f]
    print(f"{len(chosen) - len(findings)} of {len(chosen)} trials hold")
    sys.exit(bool(findings) or not chosen)
