"""The engines that the benchmark times. Each is a function from an ideal to seconds."""

import os
import subprocess
import sys
import tempfile
from time import perf_counter

from sage.features.msolve import msolve as msolve_feature

import sage_ssg
from sage_ssg.api.comparison.isolation import run_isolated

PEER_LIMIT = 30
GROBX_PYTHON = os.environ.get("GROBX_PYTHON", sys.executable)
GROBX_SCRIPT = """
import grobx, sys, time
system = sys.stdin.read()
start = time.perf_counter()
grobx.groebner(system, order=sys.argv[1], threads=1)
print(time.perf_counter() - start)
"""


def in_child(function, limit):
    """Return function() from a fresh child process, or None if it runs out of time."""
    values, ending = run_isolated(lambda: iter([function()]), [limit])
    if ending not in ("ok", "timeout"):
        raise RuntimeError(ending)
    return values[0] if values else None


def best_time(contender, ideal, limit=PEER_LIMIT):
    """Return the least of up to three times; runs are repeated until they add up to 3 seconds."""
    times = []
    while len(times) < 3 and sum(times) < 3:
        seconds = in_child(lambda: contender(ideal), limit)
        if seconds is None:
            return None
        times.append(seconds)
    return min(times)


def timed(function, *arguments, **options):
    start = perf_counter()
    result = function(*arguments, **options)
    seconds = perf_counter() - start
    del result  # freeing it is not part of the time
    return seconds


def ssg(ideal, **options):
    return timed(sage_ssg.groebner_basis, ideal, **{"threads": 1} | options)


def singular(ideal):
    return timed(ideal.groebner_basis, "libsingular:std")


def as_text(ideal):
    ring = ideal.ring()
    header = [",".join(ring.variable_names()), str(ring.characteristic())]
    return "\n".join([*header, ",\n".join(map(str, ideal.gens()))]).replace(" ", "") + "\n"


def grobx(ideal):
    order = "lex" if ideal.ring().term_order().name() == "lex" else "grevlex"
    command = [GROBX_PYTHON, "-c", GROBX_SCRIPT, order]
    return float(subprocess.check_output(command, input=as_text(ideal), text=True))


def msolve(ideal):
    """With its probabilistic linear algebra; over a prime field it prints leading terms only."""
    ring = ideal.ring()
    flags = ["-g", "1", "-l", "44"] if ring.characteristic() else ["-g", "2"]
    flags += [f"-e{len(block)}" for block in ring.term_order().blocks()[:-1]]
    with tempfile.TemporaryDirectory() as folder:
        source = os.path.join(folder, "system.ms")
        with open(source, "w") as file:
            file.write(as_text(ideal))
        command = [msolve_feature().absolute_filename(), "-f", source, "-o", os.devnull, *flags]
        return timed(subprocess.check_output, command)


def is_installed(peer):
    if peer is grobx:
        return not subprocess.run(
            [GROBX_PYTHON, "-c", "import grobx"], capture_output=True
        ).returncode
    return peer is not msolve or bool(msolve_feature().is_present())
