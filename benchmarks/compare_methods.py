"""Measure the classic methods beside Galkin's, for docs/comparison.md.

    python benchmarks/compare_methods.py [--timeout SECONDS] [--plot FILE] [SYSTEM ...]

A system is a name such as cyclic-5, for 5 variables over GF(32003) in degrevlex. The script prints
Markdown tables, with the Python methods apart from the compiled ones, and saves the plot.
"""

import argparse
from pathlib import Path

from sage.all import GF, PolynomialRing
from sage.rings.ideal import Cyclic, Katsura

import sage_ssg
from sage_ssg.api.comparison.layout import grids

FAMILIES = {"katsura": Katsura, "cyclic": Cyclic}
SYSTEMS = "katsura-6 katsura-7 katsura-8 katsura-9 cyclic-5 cyclic-6 cyclic-7"
PLOT = Path(__file__).parents[1] / "docs" / "comparison.png"


def system(name):
    family, _, size = name.partition("-")
    if family not in FAMILIES or not size.isdigit():
        raise argparse.ArgumentTypeError(f"{name} is not katsura-N or cyclic-N")
    return name, FAMILIES[family](PolynomialRing(GF(32003), int(size), "x"))


def markdown(grid):
    lines = [grid[0], ["---"] * len(grid[0]), *grid[1:]]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("systems", nargs="*", type=system, metavar="SYSTEM")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--plot", type=Path, default=PLOT)
    args = parser.parse_args()
    with sage_ssg.options(threads=1):
        systems = dict(args.systems or map(system, SYSTEMS.split()))
        table = sage_ssg.compare(systems, timeout=args.timeout)
    for title, in_python in (("Python", True), ("Compiled", False)):
        rows = [row for row in table.rows if row.algorithm.startswith("ssg:") == in_python]
        print(f"## {title}", *map(markdown, grids(rows)), "", sep="\n\n")
    table.plot().save(str(args.plot))


if __name__ == "__main__":
    main()
