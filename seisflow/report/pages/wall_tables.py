"""The tables that set a run's walls, legs, frames and modelling choices side by side."""

import numpy as np

from seisflow.report.findings.judged_run import JudgedRun
from seisflow.report.findings.judged_walls import JudgedWalls
from seisflow.report.findings.sensitivity import Sensitivity
from seisflow.report.table import Table, numbers, words
from seisflow.report.wording import listed

_WALL_COLUMNS = {
    "base_shear_mean_kN": ("Base shear (kN)", ".0f"),
    "beta_v_at_base_mean": ("βv", ".2f"),
    "design_ratio_largest": ("Over design", ".2f"),
    "worst_storey": ("Storey", ".0f"),
    "strength_ratio_largest": ("Over strength", ".2f"),
    "degree_of_coupling": ("Coupling", ".2f"),
    "base_shear_over_planar": ("3D/planar", ".2f"),
}
_FRAME_COLUMNS = {
    "frame_shear": ("Columns' shear (kN)", ".0f"),
    "frame_share": ("Their share", "z.2f"),
    "beam_rotation": ("Beam hinges (rad)", ".4f"),
    "beam_rotation_ratio": ("Beams over limit", ".2f"),
    "column_rotation": ("Column hinges (rad)", ".4f"),
    "column_rotation_ratio": ("Columns over limit", ".2f"),
    "coupling_rotation": ("Coupling beams (rad)", ".4f"),
    "coupling_rotation_ratio": ("Coupling beams over limit", ".2f"),
}


def walls_table(walls: JudgedWalls) -> Table:
    rows = walls.table
    names = [
        listed([row["wall"], *filter(None, row["also"].split(", "))], 2) + " (governs)" * row["governs"]
        for row in rows.to_dict("records")
    ]
    columns = [words("Wall", names), words("Along", rows["direction"])]
    columns += [
        numbers(heading, rows[key], spec)
        for key, (heading, spec) in _WALL_COLUMNS.items()
        if key in rows and rows[key].notna().any()
    ]
    caption = (
        "Each distinct wall: its mean peak shear and βv at the base, and the largest ratio of that shear to its design "
        "shear and to its strength, in any storey."
    )
    return Table("walls", caption, columns, walls.subject.stamp)


def leg_table(run: JudgedRun) -> Table:
    assert run.legs is not None
    legs = run.legs.reset_index()
    columns = [
        words("Leg", legs["leg"]),
        numbers("Storey", legs["storey"], "d"),
        numbers("Mean peak shear (kN)", legs["mean"], ".0f"),
        numbers("Vd (kN)", legs["vd"], ".0f"),
        numbers("Design shear (kN)", legs["design_shear"], ".0f"),
        numbers("Shear strength (kN)", np.minimum(legs["shear_strength"], legs["shear_limit"]), ".0f"),
        numbers("Mean / design", legs["design_ratio"]),
    ]
    caption = f"The legs of {run.called} that run in its direction. They do not peak at the same instant."
    return Table("legs", caption, columns, run.stamp, folded=True)


def basement_table(run: JudgedRun) -> Table:
    below = run.basement
    assert below
    columns = [
        numbers("Storey", range(-run.below, 0), "d"),
        numbers("Mean peak shear (kN)", below.ratio * below.capacity, ".0f"),
        numbers(
            "When storey 1 peaks (kN)",
            run.peaks("shear_at_base_peak", True)[: run.below].mean(axis=1),
            "z.0f",
        ),
        numbers("Design shear (kN)", below.capacity, ".0f"),
        numbers("Mean / design", below.ratio),
    ]
    return Table(
        "basement",
        f"The shear of {run.called} below the ground. A negative one is reversed.",
        columns,
        run.stamp,
    )


def frame_table(run: JudgedRun) -> Table | None:
    columns = [
        numbers(heading, run.peaks(key).mean(axis=1), spec)
        for key, (heading, spec) in _FRAME_COLUMNS.items()
        if run.has(key)
    ]
    if not columns:
        return None
    caption = (
        "Frames and coupling beams, as means over the records. Rotations are those of the worst member, plastic for "
        "hinges and of the chord for coupling beams. The limits are TBDY-2018's for collapse prevention."
    )
    storeys = numbers("Storey", range(1, len(columns[0].values) + 1), "d")
    return Table("frames", caption, [storeys, *columns], run.stamp, folded=True)


def sensitivity_table(found: Sensitivity, run: JudgedRun) -> Table:
    rows = found.rows
    columns = [
        words("Choice", rows["choice"]),
        words("Value", rows["value"]),
        numbers("Records", rows["finished"], ".0f"),
        numbers("βv", rows["beta_v_at_base_mean"]),
        numbers("Change (%)", 100 * rows["change"], "+z.1f"),
        numbers("Largest demand / design", rows["design_ratio_largest"]),
    ]
    if rows["governing_wall"].dropna().ne(run.name).any():
        columns += [
            words("Wall that governs", rows["governing_wall"].fillna("")),
            numbers("Its demand / design", rows["governing_design_ratio_largest"]),
        ]
    return Table(
        "sensitivity",
        f"Mean βv at the base of {run.called}, with one choice changed at a time.",
        columns,
        run.stamp,
    )
