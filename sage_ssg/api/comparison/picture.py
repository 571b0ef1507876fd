r"""The times of a comparison as Sage graphics."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

_COLOURS = "#d62728 #1f77b4 #8c564b #ff7f0e #2ca02c #9467bd #17becf #000000 #7f7f7f #e377c2 #bcbd22"
_MARKERS = "osD^v<>ph*P"
_LEGEND = {"font_size": 9, "handlelength": 2, "numpoints": 1, "labelspacing": 0.4, "shadow": False}
_SPREAD = 0.03  # between the algorithms' marks at one ideal, so that equal times stay apart


def plot_times(rows: Sequence[Any], timeout: float) -> Any:
    r"""Return the plot of seconds against ideals, with one colour for each algorithm."""
    # Plotting is an optional part of Sage, and slow to import.
    from sage.plot.graphics import Graphics
    from sage.plot.line import line

    ideals = list(dict.fromkeys(row.ideal for row in rows))
    algorithms = list(dict.fromkeys(row.algorithm for row in rows))
    styles = zip(cycle(_COLOURS.split()), cycle(_MARKERS))
    picture, heights = Graphics(), []
    for turn, (algorithm, (colour, marker)) in enumerate(zip(algorithms, styles, strict=False)):
        shift = 1 + _SPREAD * (turn - (len(algorithms) - 1) / 2)
        runs = [(ideals.index(r.ideal) + shift, r) for r in rows if r.algorithm == algorithm]
        stopped = [(x, timeout) for x, row in runs if row.status == "timeout"]
        marks = [(points, {"marker": marker}) for points in _families(runs)]
        marks += [(stopped, {"marker": "x", "linestyle": ""})] if stopped else []
        for index, (points, style) in enumerate(marks):
            label = None if index else algorithm
            picture += line(points, color=colour, markersize=6, legend_label=label, **style)
            heights += [seconds for _, seconds in points]
    if not heights:
        raise ValueError("there is nothing to plot: every run failed")
    picture.set_legend_options(loc=(1.02, 0.0), font_weight="normal", **_LEGEND)
    frame = line(
        [(0.5, min(heights) / 2), (len(ideals) + 0.5, max(heights) * 2)],
        alpha=0,
        scale="semilogy",
        frame=True,
        axes=False,
        gridlines=[False, True],
        ticks=[list(range(1, len(ideals) + 1)), None],
        tick_formatter=[ideals, None],
        axes_labels=["", "seconds"],
        axes_labels_size=1.1,
        figsize=[max(6.5, 3 + len(ideals)), 5],
    )
    return picture + frame


def _families(runs: list[tuple[float, Any]]) -> list[list[tuple[float, float]]]:
    r"""Return the points of the finished runs, grouped into the lines that join them."""
    lines: list[list[tuple[float, float]]] = []
    for x, row in runs:
        if row.seconds is not None:
            if row.growth is None:
                lines.append([])
            lines[-1].append((x, row.seconds))
    return lines
