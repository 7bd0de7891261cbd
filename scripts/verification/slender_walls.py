"""Strength and stiffness of 61 slender walls from the ACI 445B database, through the [wall] input.

    python scripts/verification/slender_walls.py TABLE [FIGURE] [--elastic]

TABLE is slender_walls.csv. Each wall is cycled to a third, two thirds and all of its measured displacement at the
peak, or pushed one way if it was tested so. Its yield displacement is that of the secant through 75% of the peak,
carried on to the peak. --elastic uses the shear spring that never cracks.
"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import numpy as np
import pandas as pd
from comparison import Case, print_cases
from matplotlib.ticker import LogLocator, NullFormatter
from specimens import MM, building, layers, pushed

from seisflow.report.plots.style import INK, PAGE_WIDTH, drawing, save_figure, series_style

SOURCE = "ACI 445B database"
SHAPES = {"R": "Rectangular", "I": "I or barbell", "T": "T"}
LEFT_OUT = {
    "J5": "failed in shear well below its bending strength, which a web that only cracks cannot show",
    "J6": "the same",
    "Jiang_SSW-T": "the table has it yield at 27 mm but peak at 18 mm, and 39% stronger than its twin",
    "Zhou_SW2": "the table has it stronger with no axial load than its twin is with 400 kN",
}
_USUAL_DRIFT = 0.02  # where the table has no displacement


def model_of(row, shear: str = "cracking"):
    flange = [row.flange_width_mm * MM, row.flange_depth_mm * MM]
    section = {
        "layers": layers([float(value) for value in layer.split()] for layer in row.layers.split(";")),
        "horizontal_ratio": row.horizontal_ratio,
        "horizontal_fy": row.horizontal_fy_MPa,
        "hoop_ratio": float(np.nan_to_num(row.hoop_volume_ratio)),
    }
    wall = {
        "length": row.length_mm * MM,
        "thickness": row.web_mm * MM,
        "floor_load": row.axial_kN,
        "flanges": {"R": [[0, 0]] * 2, "I": [flange] * 2, "T": [flange, [0, 0]]}[row.shape],
        "sections": [section],
    }
    return building(row.specimen, [row.load_height_mm], row.fc_MPa, shear, wall=wall)


def yield_displacement(sway, force) -> float:
    """In the stronger sense."""
    sign = np.sign(force[np.abs(force).argmax()])
    sway, force = sign * sway, sign * force
    envelope = sway >= np.maximum.accumulate(sway)
    sway, force, level = sway[envelope], force[envelope], 0.75 * force.max()
    first = int((force >= level).argmax())
    return float(np.interp(level, force[first - 1 : first + 1], sway[first - 1 : first + 1])) / 0.75


def simulate(row, shear: str = "cracking") -> dict:
    reached = next(
        (each for each in (row.at_peak_mm, row.capacity_mm) if each > 0), _USUAL_DRIFT * row.load_height_mm
    )
    drift = reached / row.load_height_mm
    loading = {"drift": drift} if row.protocol == "M" else {"cycles": [drift / 3, 2 * drift / 3, drift]}
    curve = pushed(model_of(row, shear), **loading)
    sway, force = curve["roof_displacement_m"].to_numpy() / MM, curve["base_shear_kN"].to_numpy()
    return {"our_peak_kN": np.abs(force).max(), "our_yield_mm": yield_displacement(sway, force)} | curve.attrs


def compare(table: Path, shear: str = "cracking") -> pd.DataFrame:
    walls = pd.read_csv(table)
    walls = walls.join(pd.DataFrame([simulate(row, shear) for row in walls.itertuples()]))
    return walls.assign(
        strength=walls.our_peak_kN / walls.peak_kN, stiffness=walls.our_yield_mm / walls.yield_mm
    )


def cases(walls: pd.DataFrame) -> list[Case]:
    unexplained = ((walls.stopped != "") & ~walls.failed).sum()
    walls = walls[~walls.specimen.isin(LEFT_OUT)]
    count, timed = len(walls), walls.stiffness.count()
    return [
        Case(f"Strength over the measured, median of {count}", SOURCE, 1, walls.strength.median(), "", 0.05),
        Case(
            "Its coefficient of variation",
            SOURCE,
            0,
            walls.strength.std() / walls.strength.mean(),
            "",
            0.13,
            False,
        ),
        Case(
            f"Yield displacement over the measured, median of {timed}",
            SOURCE,
            1,
            walls.stiffness.median(),
            "",
            0.15,
        ),
        Case("Analyses that stop without naming a failure", SOURCE, 0, unexplained, "", 0.5, False),
    ]


def notes(walls: pd.DataFrame) -> list[str]:
    groups = {"All": walls} | {label: walls[walls["shape"] == shape] for shape, label in SHAPES.items()}
    return [
        f"{label}, {len(own)}: strength median {own.strength.median():.3f}, CoV "
        f"{own.strength.std() / own.strength.mean():.3f}; yield displacement median {own.stiffness.median():.3f}."
        for label, own in groups.items()
    ] + [f"Left out: {name}; {why}." for name, why in LEFT_OUT.items()]


def draw(walls: pd.DataFrame, picture: Path) -> None:
    pairs = (("peak_kN", "strength (kN)"), ("yield_mm", "yield displacement (mm)"))
    with drawing(PAGE_WIDTH, 3.5) as figure:
        for axes, (column, name) in zip(figure.subplots(1, 2), pairs, strict=True):
            for index, (shape, label) in enumerate(SHAPES.items(), 1):
                own = walls[walls["shape"] == shape]
                axes.loglog(
                    own[column], own[f"our_{column}"], label=label, **series_style(index) | {"linestyle": ""}
                )
            ends = np.array([0.7 * walls[column].min(), 1.4 * walls[column].max()])
            for factor, style, label in ((1, "-", "Equal"), (1.2, ":", "± 20%"), (0.8, ":", None)):
                axes.plot(ends, factor * ends, style, color=INK, linewidth=0.6, label=label)
            axes.set(
                xlabel=f"Measured {name}", ylabel=f"seisflow's {name}", aspect="equal", xlim=ends, ylim=ends
            )
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(NullFormatter())
            axes.legend()
        save_figure(figure, picture)


if __name__ == "__main__":
    paths = [Path(word) for word in sys.argv[1:] if word != "--elastic"]
    if not paths:
        sys.exit(__doc__)
    found = compare(paths[0], "elastic" if "--elastic" in sys.argv else "cracking")
    print(
        found[["specimen", "shape", "strength", "stiffness", "stopped"]].to_string(
            index=False, float_format="%.2f"
        )
    )
    draw(found, paths[1] if len(paths) > 1 else Path("slender_walls.png"))
    sys.exit(print_cases(cases(found), notes(found)))
