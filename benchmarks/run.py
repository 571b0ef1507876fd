"""
Measure sage_ssg beside the peers that are installed, and rewrite the figures in the docs.

    python benchmarks/run.py [TABLE ...]

Each table is written to docs/benchmarks.md as soon as it is measured, together with the plot and
the README's headlines. With no name, all tables are measured but long_proof.
"""

import os
import platform
import re
import sys
from importlib import metadata
from pathlib import Path
from time import perf_counter

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))  # for the textbook families

import pages  # noqa: E402
import sage.version  # noqa: E402
from contenders import Failure, grobx_version, msolve_version  # noqa: E402
from families import FIELDS, System  # noqa: E402
from sage.all import RR  # noqa: E402
from tables import ON_REQUEST, TABLES  # noqa: E402

import sage_ssg  # noqa: E402
from sage_ssg.binding._kernel import simd_variant  # noqa: E402


def processor():
    cpuinfo = Path("/proc/cpuinfo")
    facts = dict(re.findall(r"(.*?)\s*: (.*)", cpuinfo.read_text())) if cpuinfo.exists() else {}
    name = facts.get("model name", platform.machine())
    family = f", family {facts['cpu family']}" if "cpu family" in facts else ""
    return name + family + ", virtual" * ("hypervisor" in facts.get("flags", ""))


def machine():
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    is_split = any(metadata.distributions(name="passagemath-singular"))
    version = re.search(r'^version = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.M)[1]
    yield ["what", "in this run"]
    yield ["processor", f"{processor()}; {os.cpu_count()} cores, {memory:.0f} GiB"]
    yield ["sage_ssg", f"{version}, with its `{simd_variant()}` inner loops"]
    yield ["Sage", f"{'passagemath' if is_split else 'SageMath'} {sage.version.version}"]
    yield ["Python", f"{platform.python_version()} on {platform.system()}"]
    yield ["grobx", grobx_version() or "not installed"]
    yield ["msolve", msolve_version() or "not installed"]


def warm_up():
    """Load the code that Sage imports on first use, so that no child has to."""
    for field in FIELDS:
        ideal = System("quadrics-2", field).ideal
        sage_ssg.groebner_basis(ideal)
        ideal.groebner_basis("libsingular:std")
    sage_ssg.solve(System("katsura-3", "QQ").ideal, RR)
    for field in ["GF(32003)", "GF(2^30+3)", "GF(2^64−59)", "GF(2^255−19)"]:
        sage_ssg.solve(System("katsura-3", field).ideal)
    System("katsura-3", "GF(32003)").ideal.radical()


def measure(table, root=ROOT):
    """Measure one table, and rewrite all that depends on it."""
    page, lines = root / "docs" / "benchmarks.md", []
    with sage_ssg.options(threads=1):
        for line in table():
            print(*(f"{cell:13}" for cell in line), flush=True)
            lines.append(line)
    pages.write_table(page, table.__name__, lines)
    pages.write_table(page, "machine", list(machine()))
    races = pages.read_races(page)
    pages.write_table(root / "README.md", "headlines", list(pages.headlines(races)))
    pages.plot(races, page.with_suffix(".png"))


def main(names):
    known = {table.__name__: table for table in TABLES + ON_REQUEST}
    if not set(names) <= set(known):
        sys.exit(f"the tables are {', '.join(known)}")
    warm_up()
    failed = []
    for table in [known[name] for name in names] or TABLES:
        start = perf_counter()
        try:
            measure(table)
        except Failure as failure:
            failed.append(f"{table.__name__} was not rewritten: {failure}")
        print(f"-- {table.__name__} took {perf_counter() - start:.0f} s\n", flush=True)
    sys.exit("\n".join(failed) or None)


if __name__ == "__main__":
    main(sys.argv[1:])
