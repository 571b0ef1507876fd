"""Interrupts and lack of memory, in every phase: Sage lives on, and nothing is left behind."""

import gc
import os
import re
import resource
import signal
import subprocess
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest
from cysignals.alarm import AlarmInterrupt
from ideals import benchmark, make_ring, quadrics
from oracle import basis_of, in_child, singular_basis
from sage.all import GF, QQ
from spies import stop_at

pytestmark = pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="reads /proc")


def status(field):
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def still_works():
    ring, gens = benchmark("cyclic-5", QQ)
    return basis_of(gens) == singular_basis(ring, gens)


@pytest.mark.parametrize("stop", [AlarmInterrupt, KeyboardInterrupt])
@pytest.mark.parametrize(
    ("phase", "system"),
    [
        ("round", ("katsura-18", GF(32003))),
        ("round", ("cyclic-11", GF(2**255 - 19))),
        ("change of order", ("katsura-11", GF(2**61 - 1), "lex")),
        ("result", ("katsura-9", QQ)),
        ("checks", ("katsura-9", QQ)),
    ],
    ids=str,
)
def test_a_signal_stops_each_phase(monkeypatch, stop, phase, system):
    stop_at(monkeypatch, phase, 1, signal.SIGALRM if stop is AlarmInterrupt else signal.SIGINT)
    ring, gens = benchmark(*system)
    ideal, threads = ring.ideal(gens), status("Threads")

    def interrupted():
        try:
            ideal.groebner_basis("ssg", prot=True, threads=2)
        except stop:
            return len(ideal.groebner_basis.cache), status("Threads") <= threads, still_works()

    assert in_child(interrupted, 120) == (0, True, True)


@pytest.mark.parametrize(
    "system", [("katsura-10", GF(32003)), ("katsura-7", QQ), ("quadrics-6", GF(2**32))], ids=str
)
def test_a_stop_at_any_report_leaks_nothing(monkeypatch, system):
    _, gens = benchmark(*system)
    expected = basis_of(gens)

    def sweep():
        for reports in count(1):
            stop_at(monkeypatch, None, reports)
            with suppress(KeyboardInterrupt):
                return basis_of(gens, threads=2, prot=True) == expected and reports > 3

    def growth():
        assert sweep()
        gc.collect()
        before = status("VmRSS")
        assert sweep() and sweep()
        gc.collect()
        return status("VmRSS") - before

    assert in_child(growth, 300) < 30_000


@pytest.mark.parametrize(
    "system", [("katsura-10", GF(32003)), ("katsura-8", QQ), ("katsura-9", GF(251), "lex")], ids=str
)
def test_memory_limit(system):
    ring, gens = benchmark(*system)
    ideal = ring.ideal(gens)
    for limit in (1, 10**4, 10**5, 3 * 10**5):
        with pytest.raises(MemoryError, match="memory_limit"):
            ideal.groebner_basis("ssg", memory_limit=limit, threads=2)
    assert not ideal.groebner_basis.cache
    assert basis_of(gens, memory_limit=10**9) == basis_of(gens)


@pytest.mark.parametrize("spare", [5, 25, 60])
@pytest.mark.parametrize("system", [("katsura-13", GF(32003)), ("katsura-11", QQ)], ids=str)
def test_a_limit_on_the_address_space(system, spare):
    _, gens = benchmark(*system)

    def starved():
        limits = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (1024 * status("VmSize") + spare * 2**20, limits[1]))
        kept = []  # the first may fit into memory that the process has freed before
        try:
            while len(kept) < 20:
                kept.append(basis_of(gens, threads=2, proof=False))
        except MemoryError:
            resource.setrlimit(resource.RLIMIT_AS, limits)
            return still_works()

    assert in_child(starved, 300)


MIB = 2**20
VERSION_2 = {"proc/self/cgroup": "0::/outer/inner\n", "proc/meminfo": "SwapFree: 9000000 kB\n"}
FULL = VERSION_2 | {
    "sys/fs/cgroup/outer/inner/memory.max": "max\n",
    "sys/fs/cgroup/outer/memory.max": 1000 * MIB,
    "sys/fs/cgroup/outer/memory.current": 990 * MIB,
    "sys/fs/cgroup/outer/memory.swap.max": 0,
}
FULL_IN_VERSION_1 = {
    "proc/self/cgroup": "5:cpu:/\n4:memory:/docker/unseen\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": 1000 * MIB,
    "sys/fs/cgroup/memory/memory.usage_in_bytes": 990 * MIB,
}
CONTAINERS = {
    "no files": ({}, "fits"),
    "full": (FULL, "MemoryError"),
    "roomy": (FULL | {"sys/fs/cgroup/outer/memory.current": 100 * MIB}, "fits"),
    "page cache": (
        FULL | {"sys/fs/cgroup/outer/memory.stat": f"inactive_file {500 * MIB}"},
        "fits",
    ),
    "swap": (FULL | {"sys/fs/cgroup/outer/memory.swap.max": 500 * MIB}, "fits"),
    "version 1": (FULL_IN_VERSION_1, "MemoryError"),
}
# A process finds its control groups once, so each container gets a child that has computed nothing.
IN_EACH_CONTAINER = """
import os, sys
from ideals import benchmark
from oracle import basis_of, in_child
from sage.all import GF

def outcome():
    try:
        return basis_of(benchmark("katsura-10", GF(32003))[1], threads=1) and "fits"
    except MemoryError:
        return "MemoryError"

for root in sys.argv[1:]:
    os.environ["SAGE_SSG_ROOT"] = root
    print(in_child(outcome, 120), flush=True)
"""


def test_the_limit_of_a_container(tmp_path):
    for name, (files, _) in CONTAINERS.items():
        for path, text in files.items():
            (tmp_path / name / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / path).write_text(str(text))
    output = subprocess.check_output(
        [sys.executable, "-c", IN_EACH_CONTAINER, *(tmp_path / name for name in CONTAINERS)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        text=True,
        timeout=600,
    )
    found = dict(zip(CONTAINERS, output.split(), strict=True))
    assert found == {name: expected for name, (_, expected) in CONTAINERS.items()}


def test_memory_stays_flat_over_ten_thousand_calls():
    fields = [GF(32003), GF(2**31 - 1), GF(2**127 - 1), GF(9), QQ]
    inputs = [
        quadrics(make_ring(field, 3, order)) for field in fields for order in ("deglex", "lex")
    ]

    def resident_after(rounds):
        for gens in inputs * rounds:
            basis_of(gens)
        gc.collect()
        return status("VmRSS")

    settled = resident_after(100)
    assert resident_after(1000) - settled < 1000  # KiB: a tenth of one for each call
