"""A designed and modelled variant as the plain values and tables that results.h5 stores."""

from typing import Any

import numpy as np

from seisflow.codes import code_for
from seisflow.codes.steps import figure
from seisflow.detailing.design_result import WallDesign
from seisflow.detailing.rule_shears import shear_rules
from seisflow.nonlinear.planar import analysed_system, mass_share
from seisflow.nonlinear.shaken_model import ShakenModel
from seisflow.sections.capacity import BASIS_NAMES

Tables = dict[str, dict[str, Any]]
_SHAPES_KEPT = 3


def describe(setup: ShakenModel) -> dict[str, Any]:
    tables = _building_tables(setup)
    if setup.wall:
        tables["design"] |= _wall_columns(setup, setup.wall)
        tables |= _rule_tables(setup, setup.wall)
    plain = {
        name: {label: np.asarray(v).tolist() for label, v in table.items()} for name, table in tables.items()
    }
    return {"info": _info(setup), "tables": plain}


def _info(setup: ShakenModel) -> dict[str, Any]:
    design, building = setup.design, setup.design.building
    analysis, direction = building.analysis, design.directions[building.analysis.direction]
    info = {
        "code": code_for(building).title,
        "code_name": building.code.name,
        "direction": analysis.direction,
        "system": analysed_system(design),
        "model": analysis.model,
        "strengths": analysis.strengths,
        "p_delta": bool(setup.structure.sway_weights),
        "damping": setup.damping_words,
        "time_step": setup.model.timing.step,
        "coda_time_step": setup.model.timing.step * setup.model.timing.coda_factor,
        "fibres": analysis.fibres,
        "mass_share": float(mass_share(design)),
        "weight": design.weight,
        "behaviour_factor": float(direction.behaviour_factor),
        "design_base_shear": float(direction.design_base_shear),
        "elf_base_shear": float(direction.elf_base_shear),
        "modal_base_shear": float(direction.modal_base_shear),
        "wall_shear_share": float(direction.wall_shear_share),
        "walls_only": bool(direction.walls_only),
        "failed_checks": len(design.failed_checks),
        "beta_form": analysis.beta_form,
        "mp_basis": BASIS_NAMES[analysis.mp_basis],
    }
    if setup.wall is None:
        return info
    return info | {
        "wall": setup.wall.wall.name,
        "wall_length": setup.wall.wall.plan.length,
        "critical_height": float(setup.wall.critical_height),
        "code_beta_v": 1.0 if direction.walls_only else 1.5,
    }


def _numbers(count: int) -> range:
    return range(1, count + 1)


def _building_tables(setup: ShakenModel) -> Tables:
    design, model, steps = setup.design, setup.model, setup.design.steps
    direction, storeys = (
        design.directions[design.building.analysis.direction],
        _numbers(len(design.layout.heights)),
    )
    return {
        "design": {
            "storey": storeys,
            "level [m]": design.layout.levels,
            "height [m]": design.layout.heights,
            "mass [t]": setup.structure.masses,
            "storey_shear [kN]": direction.storey_shears,
        },
        "calculation": {
            "line": _numbers(len(steps)),
            "topic": [step.topic for step in steps],
            "name": [step.name for step in steps],
            "value": [step.value if isinstance(step.value, str) else figure(step.value) for step in steps],
            "unit": [step.unit for step in steps],
            "clause": [step.clause for step in steps],
            "working": [step.working for step in steps],
            "verdict": [{True: "passed", False: "failed", None: ""}[step.passed] for step in steps],
        },
        "design_modes": {
            "mode": _numbers(len(direction.periods)),
            "period [s]": direction.periods,
            "mass_ratio": direction.mass_ratios,
        },
        "modes": {
            "mode": _numbers(len(model.periods)),
            "period [s]": model.periods,
            "mass_ratio": model.mass_ratios,
            "damping": model.damping_ratios,
        },
        "mode_shapes": {"storey": storeys}
        | {
            f"mode_{n}": shape / np.abs(shape).max() for n, shape in enumerate(model.shapes[:_SHAPES_KEPT], 1)
        },
    }


def _wall_columns(setup: ShakenModel, wall: WallDesign) -> dict[str, Any]:
    limits = setup.limits
    return {
        "axial [kN]": wall.axial,
        "vd [kN]": wall.vd,
        "md [kN·m]": wall.md,
        "mr [kN·m]": wall.mr,
        "mp [kN·m]": wall.mp,
        "moment_envelope [kN·m]": wall.moment_envelope,
        "design_shear [kN]": wall.design_shear,
        "shear_strength [kN]": wall.shear_strength,
        "shear_limit [kN]": wall.shear_limit,
        "thickness [m]": wall.wall.thickness,
        "end_length [m]": [bars.end_length for bars in wall.bars],
        **{
            name: [str(getattr(bars, name) or "") for bars in wall.bars]
            for name in ("end_bars", "web_bars", "horizontal", "hoops")
        },
        "ties": [bars.ties or 0 for bars in wall.bars],
        "yield_moment [kN·m]": [storey.yield_moment for storey in limits],
        "yield_curvature [1/m]": [storey.yield_curvature for storey in limits],
        "concrete_strain_limit": [storey.concrete_strain for storey in limits],
        "steel_strain_limit": [storey.steel_strain for storey in limits],
        "plastic_rotation_limit [rad]": [storey.plastic_rotation for storey in limits],
    }


def _rule_tables(setup: ShakenModel, wall: WallDesign) -> Tables:
    rules = shear_rules(setup.design, wall.wall.name)
    facts = ("title", "source", "in_range", "checked", "note")
    return {
        "rules": {"rule": [rule.key for rule in rules]}
        | {f: [getattr(rule, f) for rule in rules] for f in facts},
        "rule_shears": {"storey": _numbers(len(wall.vd))}
        | {f"{rule.key} [kN]": rule.shear for rule in rules},
    }
