"""Measure sage_ssg beside the peers that are installed, and rewrite docs/benchmarks.md's tables.

make bench [TABLES="primes growth ..."]
"""

import re
import sys
from pathlib import Path

from matplotlib.figure import Figure

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "docs" / "benchmarks.md"
sys.path.append(str(ROOT / "tests"))  # for the systems

from tables import TABLES  # noqa: E402


def rewrite(name, header, rows):
    lines = [header, ["---"] * len(header), *rows]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    marker = f"<!-- {name} -->"
    old = re.compile(rf"{marker}\n*(\|.*\n)*\n*")
    page, found = old.subn(lambda _: f"{marker}\n\n{table}\n", PAGE.read_text(), count=1)
    if not found:
        sys.exit(f"{PAGE.name} has no {marker}")
    PAGE.write_text(page.rstrip() + "\n")


def plot(header, rows):
    figure = Figure(figsize=(7, 5.5), layout="constrained")
    axes = figure.subplots()
    for column, marker in zip((2, 3, 4), "osD", strict=True):
        cells = [(i, row[column]) for i, row in enumerate(rows) if row[column]]
        points = [(float(cell), i) for i, cell in cells if cell[0] != ">"]
        if points:
            dots = axes.scatter(*zip(*points, strict=True), marker=marker, label=header[column])
            for i, cell in cells:
                if cell[0] == ">":
                    axes.scatter(float(cell[1:]), i, marker=">", color=dots.get_facecolor())
    axes.set_yticks(range(len(rows)), [f"{row[0]}, p = {row[1]}" for row in rows])
    axes.invert_yaxis()
    axes.set(xscale="log", xlabel="seconds on one thread; an arrow marks the time limit")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3)
    figure.savefig(PAGE.with_suffix(".png"), dpi=100)


def main(names):
    tables = {table.__name__: table for table in TABLES}
    if not set(names) <= set(tables):
        sys.exit(f"the tables are {', '.join(tables)}")
    for name in names or tables:
        lines = []
        for line in tables[name]():
            print(*(f"{cell:12}" for cell in line), flush=True)
            lines.append(line)
        rewrite(name, lines[0], lines[1:])
        if name == "primes":
            plot(lines[0], lines[1:])


if __name__ == "__main__":
    main(sys.argv[1:])
