"""The look that all figures share: readable at a journal's column width, and in grey."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from seisflow.errors import InputError
from seisflow.files import replacing

COLUMN_WIDTH, PAGE_WIDTH = 3.5, 7.2  # inches
DRAWING_MARK = "Drawn by seisflow"
INK, FAINT, ACCENT = "#111111", "#b9b9b9", "#c44e00"
PALE = "#9db9d3"  # of bars and bands
_COLOURS = (INK, "#0060a8", ACCENT, "#007d5a", "#9b3f8c", "#6b6b6b")
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv<>PXh*"
_SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 3,
    "pdf.fonttype": 42,
    "svg.hashsalt": "seisflow",
}


def series_style(index: int) -> dict[str, Any]:
    """Line settings that tell series apart without colour."""
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": _DASHES[index % len(_DASHES)],
        "marker": _MARKERS[index % len(_MARKERS)],
    }


def plain(text: str) -> str:
    """A user's text as a label that matplotlib neither reads as mathematics nor leaves out of a legend."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


@contextmanager
def drawing(width: float = COLUMN_WIDTH, height: float = 3.0) -> Iterator[Figure]:
    """A figure in the shared style. Draw and save it inside the block; the user's settings are kept."""
    with mpl.rc_context(_SETTINGS):
        yield Figure(figsize=(width, height), layout="constrained")


def save_figure(figure: Figure, path: Path) -> None:
    kind = path.suffix.lstrip(".").lower()
    undated: dict[str, dict[str, Any]] = {
        "svg": {"Date": None},
        "pdf": {"CreationDate": None},
        "png": {"Software": DRAWING_MARK},
    }
    if kind not in undated:
        raise InputError(f"{path}: a figure's name must end in .svg, .pdf or .png.")
    with replacing(path) as scratch:
        figure.savefig(scratch, format=kind, dpi=200, metadata=undated[kind])
