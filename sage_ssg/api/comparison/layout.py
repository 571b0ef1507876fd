r"""The rows of a comparison as text and as HTML."""

from collections.abc import Sequence
from html import escape
from statistics import geometric_mean
from textwrap import shorten
from typing import Any

Grid = list[list[str]]
"""A line of headings, then lines of cells."""

_RUN_HEADINGS = "ideal,algorithm,seconds,growth,basis,added,to zero,peak MiB,agrees,note"
_SUMMARY_HEADINGS = "algorithm,finished,to zero,growth,symmetric,peak MiB,agrees"
_FLUSH_LEFT = ("ideal", "algorithm", "note")
_NOTE_WIDTH = 70


def grids(rows: Sequence[Any]) -> list[Grid]:
    r"""Return the table of runs and, for several ideals, the summary by Efremov's criteria."""
    runs = [_RUN_HEADINGS.split(","), *map(_run_cells, rows)]
    if len({row.ideal for row in rows}) == 1:
        return [_without_empty_columns(runs)]
    summary = [_SUMMARY_HEADINGS.split(",")]
    for algorithm in dict.fromkeys(row.algorithm for row in rows):
        summary.append(_summary_cells([row for row in rows if row.algorithm == algorithm]))
    return [_without_empty_columns(runs), _without_empty_columns(summary)]


def as_text(grid: Grid) -> str:
    r"""Return ``grid`` in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    pads = [str.ljust if heading in _FLUSH_LEFT else str.rjust for heading in grid[0]]
    lines = [grid[0], ["-" * width for width in widths], *grid[1:]]
    return "\n".join(
        "  ".join(pad(c, w) for c, w, pad in zip(line, widths, pads, strict=True)).rstrip()
        for line in lines
    )


def as_html(grid: Grid) -> str:
    r"""Return ``grid`` as an HTML table."""
    sides = ["left" if heading in _FLUSH_LEFT else "right" for heading in grid[0]]

    def line(cells: list[str], tag: str) -> str:
        tagged = (
            f'<{tag} style="text-align: {side}">{escape(cell)}</{tag}>'
            for cell, side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(tagged)}</tr>"

    body = "\n".join(line(cells, "td") for cells in grid[1:])
    return f"<table>\n<thead>{line(grid[0], 'th')}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"


def _run_cells(row: Any) -> list[str]:
    return [
        row.ideal + (" (symmetric)" if row.symmetric else ""),
        row.algorithm,
        _cell(row.seconds, "{:.4f}"),
        _cell(row.growth, "x{:.1f}"),
        _cell(row.basis_size),
        _cell(row.elements_added),
        _cell(row.zero_reductions),
        _mebibytes(row.peak_bytes),
        {True: "yes", False: "NO", None: ""}[row.agrees],
        "" if row.status == "ok" else shorten(row.status, _NOTE_WIDTH, placeholder=" ..."),
    ]


def _summary_cells(rows: list[Any]) -> list[str]:
    def known(name: str) -> list[Any]:
        return [value for row in rows if (value := getattr(row, name)) is not None]

    zeros, growths = known("zero_reductions"), known("growth")
    return [
        rows[0].algorithm,
        _share([row.status == "ok" for row in rows]),
        _cell(sum(zeros) if zeros else None),
        _cell(geometric_mean(growths) if growths else None, "x{:.1f}"),
        _share([row.status == "ok" for row in rows if row.symmetric]),
        _mebibytes(max(known("peak_bytes"), default=None)),
        _share(known("agrees")),
    ]


def _cell(value: Any, form: str = "{}") -> str:
    return "" if value is None else form.format(value)


def _mebibytes(size: int | None) -> str:
    return "" if size is None else f"{size / 2**20:.1f}"


def _share(verdicts: list[bool]) -> str:
    return f"{sum(verdicts)}/{len(verdicts)}" if verdicts else ""


def _without_empty_columns(grid: Grid) -> Grid:
    filled = [i for i in range(len(grid[0])) if any(line[i] for line in grid[1:])]
    return [[line[i] for i in filled] for line in grid]
