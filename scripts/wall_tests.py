"""Five laboratory walls, through the wall builder that `seisflow run` uses, with its defaults.

    python scripts/wall_tests.py FOLDER [FIGURE] [--without-curves]

FOLDER holds the measured curves: top displacement in mm and force in kN. Each wall follows its measured path.
--without-curves draws only the measured strengths beside our loops, for a figure that may be passed on.
The properties are second-hand (the ACI 445B table and public models), and some bar positions and hoops are recalled.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from comparison import Case, print_cases

from seisflow.building.bars import Bars, Hoops
from seisflow.engine.assembly import assemble
from seisflow.engine.statics import push
from seisflow.engine.structure import Frame, Structure, WallPier
from seisflow.report.plots.style import ACCENT, FAINT, INK, PAGE_WIDTH, drawing, save_figure
from seisflow.sections.geometry import BarLayer, Core, Section
from seisflow.sections.materials import Confinement, Steel
from seisflow.units import MM, G


@dataclass(frozen=True)
class Specimen:
    """Lengths in mm. Each bar position, measured from the wall's end, holds two bars."""

    name: str
    source: str
    file: str
    peak: float  # kN
    size: tuple[float, float]
    heights: tuple[float, ...]  # from the base to the displacement gauge, and on to the load
    axial: float
    fc: float
    end_bars: tuple[float, tuple[float, ...], float, float]  # diameter, positions, fy, fu
    web_bars: tuple[float, tuple[float, ...], float, float | None]
    hoops: tuple[float, float, float]  # diameter, spacing, confined length


DAZIO, DAZIO_WEB = "Dazio, Beyer and Bachmann 2009", (355, 480, 605, 730, 855, 1000)
SPECIMENS = (
    Specimen("WSH3", DAZIO, "Dazio_WSH3.txt", 454, (2000, 150), (4560,), 686, 39.2,
             (12, (30, 130, 230), 601, 725), (8, DAZIO_WEB, 569, 700), (6, 75, 260)),
    Specimen("WSH6", DAZIO, "WSH6_measured.csv", 597, (2000, 150), (4520,), 1476, 45.6,
             (12, (30, 130, 230), 576, 675), (8, DAZIO_WEB, 584, 714), (6, 50, 385)),
    Specimen("RW2", "Thomsen and Wallace 1995", "Thomsen_and_Wallace_RW2.txt", 158.3, (1219, 102), (3658, 152), 378,
             42.8, (9.5, (19, 70, 121, 171), 434, 641), (6.35, (324, 514), 448, None), (4.76, 51, 190)),
    # R2's hoops are known only to be close; they are taken as those of RW2, a wall of the same thickness.
    Specimen("R2", "Oesterle et al. 1976", "Oesterle_R2.txt", 216.6, (1905, 102), (4572,), 0, 46.4,
             (12.7, (25, 95, 165), 450, 708), (6, (381, 610, 838), 535, None), (4.76, 51, 190)),
    Specimen("RW-A20-P10-S63", "Tran and Wallace 2012", "Tran_A20P10S63.txt", 742, (1219, 152), (2438,), 658, 48.6,
             (19.1, (29, 80, 130, 181), 477, 637), (9.5, (305, 457, 609.5), 443, None), (6.35, 50, 210)),
)  # fmt: skip


def section_of(wall: Specimen) -> Section:
    length, thickness = (side * MM for side in wall.size)
    layers = []
    for diameter, positions, fy, fu in (wall.end_bars, wall.web_bars):
        steel = Steel(fy, fu) if fu else Steel.of_grade(fy)
        places = {round(side * (length / 2 - position * MM), 6) for position in positions for side in (-1, 1)}
        layers += [BarLayer(place, Bars(2, diameter * MM).area, steel) for place in places]
    bar, positions, fy, _ = wall.end_bars
    hoop, spacing, confined = (value * MM for value in wall.hoops)
    inset = (positions[0] - bar / 2) * MM - hoop / 2
    bar_area = Bars(2 * len(positions), bar * MM).area
    core = Confinement(confined - inset, thickness - 2 * inset, Hoops(2, hoop, spacing), 3, bar_area, fy)
    inner, outer = length / 2 - confined, length / 2 - inset
    cores = (Core(-outer, -inner, core), Core(inner, outer, core))
    return Section(length, thickness, wall.fc, tuple(sorted(layers, key=lambda layer: layer.position)), cores)


def simulate(wall: Specimen, path, **changes):
    """Displacements (mm) and forces (kN) along the given turning points. `changes` go to the Structure."""
    count = len(wall.heights)
    loads = (0.0,) * (count - 1) + (wall.axial,)
    pier = WallPier(0.0, (section_of(wall),) * count, loads, bar_diameter=wall.end_bars[0] * MM, name="wall")
    masses = (max(wall.axial, wall.peak) / G,) * count  # unused in a push, but for the scale of its tolerance
    structure = Structure(tuple(h * MM for h in wall.heights), masses, (Frame((pier,)),), "wall", **changes)
    result = push(assemble(structure), [0.0] * (count - 1) + [1.0], np.array(path) * MM, 0.5 * MM, floor=0)
    return result.sway[:, 0] / MM, result.base_shear, result.stopped


def measured(wall: Specimen, folder: Path):
    lines = (folder / wall.file).read_text(encoding="utf-8-sig").replace(",", " ").splitlines()
    return np.array([line.split() for line in lines if line.strip() and not line[0].isalpha()], dtype=float).T


def turning_points(displacement):
    """Reversals of under 2% of the range are noise from tracing the plot."""
    noise, points, heading = 0.02 * np.abs(displacement).max(), [0.0], 0.0
    for value in displacement:
        if (value - points[-1]) * heading > 0:
            points[-1] = value
        elif abs(value - points[-1]) > noise:
            heading = np.sign(value - points[-1])
            points.append(value)
    return points[1:]


def compare(folder: Path):
    """For each wall: itself, its measured curve and ours."""
    for wall in SPECIMENS:
        test = measured(wall, folder)
        *ours, stopped = simulate(wall, turning_points(test[0]))
        if stopped:
            sys.exit(f"{wall.name}: {stopped}")
        yield wall, test, ours


def energy(curve) -> float:
    return float(np.trapezoid(curve[1], curve[0]) * MM)


def strength_case(wall: Specimen, ours) -> Case:
    return Case(
        f"{wall.name}, peak strength", wall.source, wall.peak, float(np.abs(ours[1]).max()), "kN", 0.10
    )


def cases(folder: Path) -> list[Case]:
    return [strength_case(wall, ours) for wall, _, ours in compare(folder)]


def main(folder: Path, picture: Path, curves: bool) -> None:
    walls = list(compare(folder))
    print_cases([strength_case(wall, ours) for wall, _, ours in walls])
    print("\nDissipated energy, kN·m: measured, ours, ratio")
    with drawing(PAGE_WIDTH, 4.6) as figure:
        grid = figure.subplots(2, 3).ravel()
        for axes, (wall, test, ours) in zip(grid, walls, strict=False):
            print(f"{wall.name:16}{energy(test):7.1f}{energy(ours):7.1f}{energy(ours) / energy(test):6.2f}")
            if curves:
                axes.plot(*test, color=FAINT, label="measured")
            reach = np.abs(ours[0]).max()
            axes.hlines(
                [-wall.peak, wall.peak], -reach, reach, INK, "--", linewidth=0.8, label="measured strength"
            )
            axes.plot(*ours, color=ACCENT, linewidth=0.6, label="seisflow")
            axes.set(title=wall.name, xlabel="Top displacement (mm)", ylabel="Force (kN)")
        grid[-1].axis("off")
        grid[-1].legend(*grid[0].get_legend_handles_labels(), loc="center")
        save_figure(figure, picture)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    paths = [Path(word) for word in sys.argv[1:] if word != "--without-curves"]
    main(paths[0], paths[1] if len(paths) > 1 else Path("wall_tests.png"), "--without-curves" not in sys.argv)
