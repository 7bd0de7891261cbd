"""What the plots share: the storey axis, the legend's place, and the stamp."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from seisflow.report.plots.style import ACCENT, plain, series_style

_LEGEND_DROP = 32  # points, to clear the ticks and the label of the x axis
_LONGEST_LABEL = 24


def storey_axes(axes: Axes, storeys: int, label: str, from_zero: bool = True, below: int = 0) -> None:
    """The storeys `below` the ground stand at 0, -1 and so on."""
    axes.set(xlabel=label, ylabel="Storey", ylim=(0.5 - below - storeys / 100, storeys + 0.5 + storeys / 100))
    ticks = np.array(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(1, max(storeys, 2)))
    places = [1 - below] * (below > storeys / 25) + [1, *map(int, ticks[(ticks > 1) & (ticks <= storeys)])]
    axes.set_yticks(places, [str(place) if place > 0 else f"−{1 - place}" for place in places])
    if below:
        axes.axhspan(0.5 - below - storeys / 100, 0.5, color="#eeeeee", linewidth=0, zorder=0)
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    if from_zero:
        axes.set_xlim(0, 1.04 * max(axes.dataLim.x1, 1e-9))


def line_style(index: int, points: int) -> dict[str, Any]:
    """A series with a few markers, set apart from those of the other series."""
    every = max(points // 7, 1)
    return series_style(index) | {"markevery": slice(index % every, None, every)}


def legend_below(axes: Axes, drop: float = 0, columns: int = 2) -> None:
    """Outside the axes, where no result can come to lie under it."""
    below = offset_copy(axes.transAxes, axes.get_figure(), y=-_LEGEND_DROP - drop, units="points")  # type: ignore[arg-type]
    axes.legend(
        loc="upper right",
        bbox_to_anchor=(1, 0),
        bbox_transform=below,
        ncols=columns,
        borderaxespad=0,
        borderpad=0.2,
        columnspacing=1.0,
        handlelength=2.6,
        labelspacing=0.3,
    )


def stamp(axes: Axes, text: str, pad: float = 4, width: int = 58) -> None:
    """Above the axes. A figure taken out of the report still says what it rests on."""
    # A fixed y spares matplotlib the search for a free place.
    axes.set_title(plain(textwrap.fill(text, width)), loc="right", y=1, pad=pad, fontsize=7, color=ACCENT)


def tick_label(text: str) -> str:
    """A user's name on one line, its middle left out if it would crowd out the plot."""
    line, half = " ".join("".join(c if c.isprintable() else " " for c in text).split()), _LONGEST_LABEL // 2
    return plain(line if len(line) <= _LONGEST_LABEL else f"{line[: half - 1]}…{line[-half:]}")


def as_one_line(rows: np.ndarray) -> np.ndarray:
    """The rows joined with gaps between them. One artist draws far faster than many."""
    return np.column_stack([rows, np.full(len(rows), np.nan)]).ravel()
