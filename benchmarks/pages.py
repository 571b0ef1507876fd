"""Reading and rewriting the measured parts of the docs. Each table follows a line <!-- name -->."""

import re

from contenders import FAILED
from matplotlib.figure import Figure

# The README's rows: a description, a table's name, and the first cells of its row.
HEADLINES = [
    ("basis of katsura-12, modulo a 31-bit prime", "primes", ["katsura-12", "GF(2^31−1)"]),
    ("basis of katsura-14, modulo that prime, unproved", "large", ["katsura-14"]),
    ("basis of katsura-9 over QQ, proved", "proved", ["katsura-9"]),
    ("basis of 7 quadrics, modulo a 255-bit prime", "fields", ["quadrics-7", "GF(2^255−19)"]),
    ("basis of 5 quadrics over QQ(√2), proved", "coefficients", ["quadrics-5", "QQ(√2)"]),
    ("real solutions of katsura-9, unproved", "solving", ["katsura-9"]),
    ("preimage under 7 rounds of a cipher", "solving", ["poseidon-7"]),
    ("equation of a surface, by elimination", "operations", ["`elimination_ideal`", "surface-4"]),
]


def _pattern(name):
    return re.compile(rf"<!-- {name} -->\n*((?:\|.*\n)*)\n*")


def write_table(page, name, lines):
    """Replace the table after the marker by these lines, of which the first is the header."""
    header, *rows = lines
    table = "".join(f"| {' | '.join(line)} |\n" for line in [header, ["---"] * len(header), *rows])
    new = f"<!-- {name} -->\n\n{table}\n"
    text, found = _pattern(name).subn(lambda _: new, page.read_text(), count=1)
    if not found:
        raise ValueError(f"{page.name} has no <!-- {name} -->")
    page.write_text(text.rstrip() + "\n")


def read_races(page):
    """Return the header and the rows of each table that has a ratio, by the table's name."""
    races = {}
    for name, table in _pattern(r"(\w+)").findall(page.read_text()):
        lines = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
        if lines and lines[0][-1] == "ratio":
            races[name] = lines[0], [row for row in lines[2:] if row[-1]]
    return races


def _number(cell):
    return float(cell.lstrip("<> "))


def _best_peer(header, row):
    """Return the time and the name of the fastest peer."""
    peers = slice(header.index("ssg") + 1, -1)
    cells = [
        pair for pair in zip(row[peers], header[peers], strict=True) if pair[0] not in ("", FAILED)
    ]
    return min(cells, key=lambda pair: (pair[0].startswith(">"), _number(pair[0])))


def _label(header, row):
    """Return the cells that name a row's problem."""
    cells = zip(header[: header.index("ssg")], row, strict=False)
    words = {"yes": "proved", "no": "unproved"}
    return ", ".join(words.get(cell, cell) for title, cell in cells if not title.startswith("ssg"))


def headlines(races):
    """Yield the README's table: the chosen rows, and then the worst loss in all the tables."""

    def line(description, header, row):
        return [description, row[header.index("ssg")], ", ".join(_best_peer(header, row))]

    yield ["problem", "`ssg`", "fastest peer"]
    for description, name, start in HEADLINES:
        header, rows = races.get(name, ([], []))
        yield from (line(description, header, row) for row in rows if row[: len(start)] == start)
    every = [(name, header, row) for name, (header, rows) in races.items() for row in rows]
    losses = [race for race in every if _number(race[2][-1]) > 1]
    if losses:
        name, header, row = max(losses, key=lambda race: _number(race[2][-1]))
        count = f"the worst of {len(losses)} losses" if len(losses) > 1 else "the only loss"
        where = f"{_label(header, row)} (table `{name}`)"
        yield line(f"**{count} in {len(every)} races:** {where}", header, row)


def plot(races, path):
    """Draw every ratio, with a line for each table."""
    figure = Figure(figsize=(7.5, 1.5 + 0.3 * len(races)), layout="constrained")
    axes = figure.subplots()
    for level, (_, rows) in enumerate(races.values()):
        for *_, cell in rows:
            marker = cell[0] if cell[0] in "<>" else "o"
            colour = "tab:red" if _number(cell) > 1 else "tab:blue"
            axes.scatter(_number(cell), level, marker=marker, color=colour, alpha=0.7)
    axes.axvline(1, color="black", linewidth=1)
    axes.set_yticks(range(len(races)), list(races))
    axes.invert_yaxis()
    axes.set(xscale="log", xlabel="our time over the best peer's; an arrow marks a time limit")
    axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)
