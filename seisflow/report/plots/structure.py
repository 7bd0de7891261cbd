"""The building: its plan, the wall's sections, and the modes."""

from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from seisflow.building.bars import WallBars, parse_bars, parse_hoops
from seisflow.building.layout import lay_out
from seisflow.building.plan import Point, grid_lines
from seisflow.plurals import plural
from seisflow.report.findings.judged_run import JudgedRun, judge
from seisflow.report.plots.axes import legend_below, storey_axes
from seisflow.report.plots.profiles import draw_lines
from seisflow.report.plots.style import ACCENT, FAINT, INK
from seisflow.report.wording import spans
from seisflow.sections.geometry import wall_section
from seisflow.study.results import Variant

MOST_SECTIONS = 5
_SECTION_COLUMNS = ["thickness", "end_length", "end_bars", "web_bars", "horizontal", "hoops"]
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


def _box(centre: Point, size: tuple[float, float]) -> np.ndarray:
    corners: np.ndarray = np.array(centre) + _CORNERS * size
    return corners


def plot_plan(axes: Axes, variant: Variant) -> None:
    """The first storey, with the analysed wall picked out."""
    building, analysed = variant.building, variant.info.get("wall")
    layout = lay_out(building)
    beams = [(beam.plan.start, beam.plan.end) for beam in layout.beams]
    if beams:
        axes.add_collection(LineCollection(beams, colors=FAINT, linewidths=1.4, label="Beam"))
    shapes: dict[str, list[np.ndarray]] = {"Column": [_box(c.point, c.sizes[0]) for c in layout.columns]}
    for wall in layout.walls:
        size = (wall.plan.length, wall.thickness[0])
        shapes.setdefault("Analysed wall" if wall.name == analysed else "Wall", []).append(
            _box(wall.plan.centre, size if wall.plan.along == "x" else size[::-1])
        )
    for label, fill in (("Column", "white"), ("Wall", "#cccccc"), ("Analysed wall", ACCENT)):
        if shapes.get(label):
            edge = (ACCENT, 2.5) if fill == ACCENT else (INK, 0.6)
            axes.add_collection(
                PolyCollection(
                    shapes[label],
                    facecolors=fill,
                    edgecolors=edge[0],
                    linewidths=edge[1],
                    label=label,
                    zorder=3,
                )
            )
    margin = 0.05 * max(layout.extent) + 0.5
    axes.set(xlim=(-margin, layout.extent[0] + margin), ylim=(-margin, layout.extent[1] + margin))
    axes.set(xlabel="x (m)", ylabel="y (m)", aspect="equal")
    axes.grid(False)
    letters, numbers = grid_lines(building.grid)
    for name, x in letters.items():
        axes.text(x, layout.extent[1] + margin, name, ha="center", va="bottom", fontsize=7)
    for name, y in numbers.items():
        axes.text(layout.extent[0] + margin, y, name, ha="left", va="center", fontsize=7)
    legend_below(axes)


def section_spans(run: JudgedRun) -> list[list[int]]:
    """The runs of storeys that share a section."""
    rows = zip(run.storeys.tolist(), run.design[_SECTION_COLUMNS].itertuples(index=False), strict=True)
    return [[storey for storey, _ in group] for _, group in groupby(rows, lambda row: row[1])]


def plot_sections(axes: Axes, variant: Variant) -> None:
    """The wall's sections to scale, the lowest at the bottom. Of many, five spread over the height."""
    run, materials = judge(variant), variant.building.materials
    groups, length = section_spans(run), run.info["wall_length"]
    shown = np.linspace(0, len(groups) - 1, min(len(groups), MOST_SECTIONS)).round().astype(int)
    pitch = run.column("thickness").max() + 0.16 * length
    for place, storeys in enumerate(groups[index] for index in shown):
        row, y = run.design.iloc[storeys[0] - 1], place * pitch
        thickness, hoops = row["thickness"], parse_hoops(row["hoops"]) if row["hoops"] else None
        vertical = parse_bars(row["end_bars"]), parse_bars(row["web_bars"])
        bars = WallBars(row["end_length"], *vertical, parse_hoops(row["horizontal"]), hoops)
        centres = (bars.end_length / 2, length - bars.end_length / 2)
        zones = [_box((x, y), (bars.end_length, thickness)) for x in centres]
        axes.add_collection(PolyCollection(zones, facecolors="#dddddd", linewidths=0))
        outline = [_box((length / 2, y), (length, thickness))]
        axes.add_collection(PolyCollection(outline, facecolors="none", edgecolors=INK, linewidths=0.6))
        x = [length / 2 + layer.position for layer in wall_section(length, thickness, bars, materials).layers]
        face = max(thickness / 2 - materials.cover - 0.008 * length, thickness / 5)
        axes.plot(x * 2, np.repeat([y - face, y + face], len(x)), ".", color=INK, markersize=1.5, mew=0)
        text = f"{plural('Storey', len(storeys))} {spans(storeys)}, {thickness:g} m thick\n"
        text += f"each end {row['end_bars']}, web {row['web_bars']}"
        axes.annotate(
            text, (0, y + thickness / 2), (0, 2), textcoords="offset points", va="bottom", fontsize=7
        )
    axes.set(xlim=(-0.02 * length, 1.02 * length), xlabel="Along the wall (m)", aspect="equal", yticks=[])
    axes.set_ylim(-pitch / 2 + 0.05 * length, (len(shown) - 0.5) * pitch + 0.05 * length)
    axes.spines["left"].set_visible(False)
    axes.grid(False)


def plot_modes(axes: Axes, variant: Variant) -> None:
    """The first three modes of the analysed model under gravity."""
    run, shapes = judge(variant), variant.table("mode_shapes")
    pairs = enumerate(zip(variant.table("modes")["period"], shapes.to_numpy().T, strict=False), 1)
    draw_lines(axes, run, {f"Mode {mode}, {period:.3g} s": shape for mode, (period, shape) in pairs}, first=0)
    axes.axvline(0, color=INK, linewidth=0.5)
    storey_axes(axes, len(shapes), "Sway of the floor above, largest = 1 (–)", from_zero=False)
    legend_below(axes)
