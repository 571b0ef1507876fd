"""
The engines that the benchmarks time, and how one is timed.

A contender is a function from a System to seconds. It runs in a child process, so it finds the
ideal with nothing cached, and can be stopped.
"""

import os
import resource
import subprocess
import sys
import tempfile
from functools import cache
from time import perf_counter

from sage.features.msolve import msolve as msolve_feature

import sage_ssg
from sage_ssg.api.comparison.isolation import run_isolated

OWN_LIMIT = 25  # seconds, for one run of ours
PEER_LIMIT = 4  # seconds, for a peer, unless it has to be longer to show who wins
REPEAT_SECONDS = 0.6  # runs are repeated, up to three, until they add up to this
START_SECONDS = 0.25  # on top of a limit, for starting a process
FAILED = "failed"  # the cell of a peer that gave an error

GROBX_PYTHON = os.environ.get("GROBX_PYTHON", sys.executable)
GROBX_SCRIPT = """
import grobx, sys, time
system = sys.stdin.read()
start = time.perf_counter()
grobx.groebner(system, order=sys.argv[1], threads=1)
print(time.perf_counter() - start)
"""


class Failure(Exception):
    """A contender raised an exception, or its process died."""


def in_child(function, limit):
    """Return function() from a fresh child process, or None if it runs out of time."""
    values, ending = run_isolated(lambda: iter([function()]), [limit + START_SECONDS])
    if ending not in ("ok", "timeout"):
        raise Failure(ending)
    return values[0] if values else None


def best_time(contender, system, limit=OWN_LIMIT):
    """Return the least of up to three times, or None if the first run passes the limit."""
    _ = system.ideal, system.text  # built here, so that no child's time goes into them
    times = []
    while len(times) < 3 and sum(times) < REPEAT_SECONDS:
        seconds = in_child(lambda: contender(system), limit)
        if seconds is None:
            break
        times.append(seconds)
    return min(times, default=None)


def timed(function, *arguments, **options):
    start = perf_counter()
    result = function(*arguments, **options)
    seconds = perf_counter() - start
    del result  # freeing it is not part of the time
    return seconds


def with_peak(function):
    """Return function(), and by how many MiB it raised the peak of resident memory."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    result = function()
    return result, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) >> 10


def ssg(system, **options):
    return timed(sage_ssg.groebner_basis, system.ideal, **options)


def std(system):
    return timed(system.ideal.groebner_basis, "libsingular:std")


def slimgb(system):
    return timed(system.ideal.groebner_basis, "libsingular:slimgb")


def grobx(system):
    command = [GROBX_PYTHON, "-c", GROBX_SCRIPT, "lex" if system.order == "lex" else "grevlex"]
    return float(subprocess.check_output(command, input=system.text, text=True))


def msolve(system):
    """Compute a basis. Over a prime field, print only its leading monomials."""
    blocks = system.ideal.ring().term_order().blocks()
    flags = ["-g2"] if system.field == "QQ" else ["-g1", "-l44"]
    return _run_msolve(system, flags + [f"-e{len(block)}" for block in blocks[:-1]])


def msolve_points(system):
    """Find the real points over QQ. Over a prime field, msolve stops at a parametrisation."""
    return _run_msolve(system, [] if system.field == "QQ" else ["-l44"])


def _run_msolve(system, flags):
    program = msolve_feature().absolute_filename()
    # The file has no name, so none is left behind when the child is stopped.
    with tempfile.TemporaryFile("w") as file:
        file.write(system.text)
        file.flush()
        command = [program, "-f", f"/dev/fd/{file.fileno()}", "-o", os.devnull, *flags]
        return timed(subprocess.check_output, command, pass_fds=[file.fileno()])


@cache
def grobx_version():
    script = "import importlib.metadata as m; print(m.version('grobx'))"
    done = subprocess.run([GROBX_PYTHON, "-c", script], capture_output=True, text=True)
    return done.stdout.strip()


@cache
def msolve_version():
    if not msolve_feature().is_present():
        return ""
    command = [msolve_feature().absolute_filename(), "-V"]
    return subprocess.run(command, capture_output=True, text=True).stdout.strip() or "unknown"


def is_installed(peer):
    if peer is grobx:
        return bool(grobx_version())
    return peer not in (msolve, msolve_points) or bool(msolve_version())


def shown(seconds, limit=OWN_LIMIT):
    """Return a time to two significant digits, or the limit that it passed."""
    if seconds is None:
        return f"> {shown(limit)}"
    rounded = f"{seconds:.1e}"
    return f"{float(rounded):.{max(0, 1 - int(rounded.partition('e')[2]))}f}"


def race(system, peers, ours=ssg, own_limit=OWN_LIMIT, peer_limit=PEER_LIMIT):
    """
    Return the cells of a row: our time, each peer's, and ours over the best peer's.

    A peer that is None or not installed gets an empty cell. A peer always has twice our time to
    finish in, unless an earlier peer was quicker, so that a limit never hides a loss.
    """
    own = best_time(ours, system, own_limit)
    limit = max(peer_limit, 2 * own) if own else own_limit
    cells, best = [], None
    for peer in peers:
        if peer is None or not is_installed(peer):
            cells.append("")
            continue
        try:
            seconds = best_time(peer, system, limit)
        except Failure:
            cells.append(FAILED)
            continue
        cells.append(shown(seconds, limit))
        if seconds is not None:
            best = min(best or seconds, seconds)
            limit = min(limit, max(0.5, 1.5 * best))
    if best is not None:
        ratio = shown(own / best) if own else f"> {shown(own_limit / best)}"
    else:
        ratio = f"< {shown(own / limit)}" if own and {*cells} - {"", FAILED} else ""
    return [shown(own, own_limit), *cells, ratio]
