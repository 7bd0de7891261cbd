"""The design calculation as JSON data."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Any

from seisflow.building.bars import BeamBars, ColumnBars, WallBars
from seisflow.codes.steps import Step

if TYPE_CHECKING:
    from seisflow.detailing.design_result import Design, WallDesign
    from seisflow.linear.earthquake import DirectionDesign


def bar_ranges(bars: Sequence[WallBars | ColumnBars | BeamBars]) -> list[dict[str, Any]]:
    """With the keys of the building file, so that they can be copied into one."""
    ranges, first = [], 1
    for each, run in groupby(bars):
        last = first + len(list(run)) - 1
        values = {
            key: v if isinstance(v, int | float) else str(v) for key, v in vars(each).items() if v is not None
        }
        ranges.append({"storeys": f"{first}-{last}" if last > first else str(first)} | values)
        first = last + 1
    return ranges


def steps_data(steps: Sequence[Step]) -> dict[str, Any]:
    return {
        "passed": all(step.passed is not False for step in steps),
        "steps": [asdict(step) for step in steps],
    }


def design_data(design: "Design") -> dict[str, Any]:
    """Lists by storey start at storey 1."""
    return {
        "name": design.building.name,
        "code": design.building.code.name,
        "method": design.building.code.method,
        "weight_kN": design.weight,
        "floor_weights_kN": design.gravity.seismic.per_floor.tolist(),
        "directions": {direction: _direction_data(result) for direction, result in design.directions.items()},
        "walls": {name: _wall_data(wall) for name, wall in design.walls.items()},
        "column_bars": {name: bar_ranges(bars) for name, bars in design.column_bars.items()},
        "beam_bars": {name: bar_ranges(bars) for name, bars in design.beam_bars.items()},
    } | steps_data(design.steps)


def _direction_data(result: "DirectionDesign") -> dict[str, Any]:
    return {
        "system": result.system.kind,
        "R": result.behaviour_factor,
        "D": result.overstrength_factor,
        "periods_s": result.periods.tolist(),
        "mass_ratios": result.mass_ratios.tolist(),
        "elf_base_shear_kN": result.elf_base_shear,
        "elf_allowed": result.elf_allowed,
        "elf_forces_kN": result.elf_forces.tolist(),
        "modal_base_shear_kN": result.modal_base_shear,
        "scaled_modal_base_shear_kN": result.scaled_modal_base_shear,
        "design_base_shear_kN": result.design_base_shear,
        "storey_shears_kN": result.storey_shears.tolist(),
        "wall_shear_share": result.wall_shear_share,
        "wall_moment_share": result.system.moment_share,
        "drift_ratios": result.drift_ratios.tolist(),
        "stability_indices": result.stability_indices.tolist(),
        "torsion_ratios": result.torsion_ratios.tolist(),
        "soft_storey_ratios": result.soft_storey_ratios.tolist(),
    }


def _wall_data(wall: "WallDesign") -> dict[str, Any]:
    return {
        "direction": wall.wall.plan.along,
        "coupled": wall.coupled,
        "critical_height_m": wall.critical_height,
        "N_kN": wall.axial.tolist(),
        "Vd_kN": wall.vd.tolist(),
        "Md_kNm": wall.md.tolist(),
        "moment_envelope_kNm": wall.moment_envelope.tolist(),
        "Mr_kNm": wall.mr.tolist(),
        "Mp_kNm": wall.mp.tolist(),
        "Ve_kN": wall.design_shear.tolist(),
        "Ve_rules": list(wall.shear_rules),
        "Vr_kN": wall.shear_strength.tolist(),
        "shear_limit_kN": wall.shear_limit.tolist(),
        "bars": bar_ranges(wall.bars),
    }
