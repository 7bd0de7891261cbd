"""The design calculation as plain text."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from seisflow.building.bars import BeamBars, ColumnBars, WallBars
from seisflow.codes.steps import Step, figure
from seisflow.plurals import plural
from seisflow.report.table import padded_lines
from seisflow.report.terminal.calculation_data import bar_ranges
from seisflow.units import Array

if TYPE_CHECKING:
    from seisflow.detailing.design_result import Design, WallDesign
    from seisflow.linear.earthquake import DirectionDesign

_VERDICTS = {True: "ok", False: "FAILS", None: ""}
_LISTED_MODES = 8


def text_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Numbers to the right, text to the left. A header of empty names is left out."""
    body = [list(row) for row in rows]
    right = [any(isinstance(row[i], int | float) for row in body) for i in range(len(header))]
    lines = [[figure(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in body]
    lines = [list(header), *lines] if any(header) else lines
    return "\n".join(f"  {line}" for line in padded_lines(list(zip(*lines, strict=True)), right))


def _steps_text(steps: Sequence[Step]) -> str:
    """Each topic's lines: name, value, unit, verdict, clause and working."""
    return "\n\n".join(
        f"{topic}\n"
        + text_table(
            [""] * 6, [(s.name, s.value, s.unit, _VERDICTS[s.passed], s.clause, s.working) for s in lines]
        )
        for topic, lines in groupby(steps, lambda step: step.topic)
    )


def _verdict_text(steps: Sequence[Step]) -> str:
    checks, failed = [s for s in steps if s.passed is not None], [s for s in steps if s.passed is False]
    if not failed:
        return f"All {len(checks)} checks pass." if len(checks) > 1 else "The check passes." if checks else ""
    lines = [
        f"  {s.topic}: {s.name} = {s.shown} {s.unit}".rstrip() + (f", {s.working}" if s.working else "")
        for s in failed
    ]
    return "\n".join([f"FAILED: {len(failed)} of {len(checks)} checks", *lines])


def storey_table(columns: dict[str, Sequence[object] | Array]) -> str:
    """From the roof down, as the building stands."""
    rows = [(storey, *values) for storey, values in enumerate(zip(*columns.values(), strict=True), 1)]
    return text_table(["Storey", *columns], reversed(rows))


def calculation_text(title: str, steps: Sequence[Step], *tables: str) -> str:
    return "\n\n".join(filter(None, [title, _steps_text(steps), *tables, _verdict_text(steps)]))


def design_text(design: "Design", code_title: str, brief: bool = False) -> str:
    """`brief` leaves out the tables by mode and by storey, and the bars."""
    title = f"{design.building.name}: linear design to {code_title}"
    return calculation_text(title, design.steps, *([] if brief else _tables(design)))


def _tables(design: "Design") -> list[str]:
    tables = []
    for direction, result in design.directions.items():
        modes = zip(result.periods, result.mass_ratios, np.cumsum(result.mass_ratios), strict=True)
        tables += [
            f"Modes along {direction}\n"
            + text_table(["T, s", "Mass share", "Sum"], list(modes)[:_LISTED_MODES]),
            f"Storeys along {direction}\n" + _storeys(design, result),
        ]
    walls = {name: _wall(wall) + "\n\n" + _schedule(wall.bars) for name, wall in design.walls.items()}
    tables += _shared("Wall", walls)
    tables += _shared("Column", {name: _schedule(bars) for name, bars in design.column_bars.items()})
    return tables + _shared("Beam", {name: _schedule(bars) for name, bars in design.beam_bars.items()})


def _shared(kind: str, texts: dict[str, str]) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, text in texts.items():
        names.setdefault(text, []).append(name)
    return [f"{plural(kind, len(alike))} {', '.join(alike)}\n{text}" for text, alike in names.items()]


def _storeys(design: "Design", result: "DirectionDesign") -> str:
    return storey_table(
        {
            "H, m": design.layout.levels,
            "w, kN": design.gravity.seismic.per_floor,
            "Equivalent F, kN": result.elf_forces,
            "Design V, kN": result.storey_shears,
            "Reduced Δ/h": result.drift_ratios,
            "θ": result.stability_indices,
            "ηbi": result.torsion_ratios,
            "ηki": result.soft_storey_ratios,
        }
    )


def _wall(wall: "WallDesign") -> str:
    return storey_table(
        {
            "N, kN": wall.axial,
            "Md, kN·m": wall.md,
            "Envelope": wall.moment_envelope,
            "Mr at N": wall.mr,
            "Mp": wall.mp,
            "Vd, kN": wall.vd,
            "Ve": wall.design_shear,
            "Vr": wall.shear_strength,
            "Limit": wall.shear_limit,
            "Ve from": wall.shear_rules,
        }
    )


def _schedule(bars: Sequence[WallBars | ColumnBars | BeamBars]) -> str:
    ranges = bar_ranges(bars)
    keys = list(dict.fromkeys(key for each in ranges for key in each))
    return text_table(keys, [[each.get(key, "") for key in keys] for each in ranges])
