"""The calculation of one wall. Given bars and chosen ones go through the same checks."""

import numpy as np

from seisflow.codes import frames, walls
from seisflow.codes.checks import Checks
from seisflow.codes.edition import Edition
from seisflow.codes.steps import Step, figure
from seisflow.detailing.bar_selection import resistances
from seisflow.detailing.columns import UNFACTORED
from seisflow.detailing.walls import DesignedWall
from seisflow.engine.linear_storey import AXIAL
from seisflow.linear.model import AXES, LinearModel
from seisflow.sections.capacity import BASIS_NAMES
from seisflow.units import MPA, Array


def wall_steps(
    model: LinearModel, edition: Edition, designed: DesignedWall, beam_strengths: Array, walls_only: bool
) -> list[Step]:
    """Their topic is left empty, so that like walls can share one heading."""
    result, clauses, height = designed.result, edition.clauses, float(model.layout.levels[-1])
    length, basis = result.wall.plan.length, model.building.analysis.mp_basis
    critical = f"min(2·lw, max(lw, Hw/6)), with lw = {length:g} and Hw = {height:g}"
    beta = walls.dynamic_factor(walls_only)
    numbers = f"βv·Mp/Md·Vd = {beta:g} × {figure(result.code_overstrength)} × {figure(result.vd[0])}"
    steps = [
        Step("", "Critical height, Hcr", result.critical_height, "m", clauses["critical height"], critical),
        Step("", "Base axial force, N", float(result.axial[0]), "kN", "", "G + n·Q"),
        Step("", "Base shear, Vd", float(result.vd[0]), "kN", clauses["combinations"]),
        Step("", "Base moment, Md", float(result.md[0]), "kN·m", clauses["combinations"]),
        Step("", "Base resistance, Mr", float(result.mr[0]), "kN·m", "TS 500 7.1", "at N"),
        Step("", "Base capacity, Mp", float(result.mp[0]), "kN·m", "", BASIS_NAMES[basis]),
        Step(
            "",
            "Mp/Md in the design shear",
            result.code_overstrength,
            "",
            clauses["wall shear"],
            "with Mp = 1.25·Mr" if basis == "design" else "",
        ),
        Step(
            "",
            "Base design shear, Ve",
            float(result.design_shear[0]),
            "kN",
            clauses["wall shear"],
            f"{numbers}; governed by {result.shear_rules[0]}",
        ),
    ]
    if not walls.is_slender(height, length) and not result.coupled:
        factor = walls.squat_factor(height, length)
        steps.insert(
            0,
            Step(
                "",
                "Factor on a squat wall's forces",
                factor,
                "",
                clauses["squat wall"],
                "3/(1 + Hw/lw), at most 2",
            ),
        )
    checks = Checks("")
    _check_size(model, edition, designed, checks)
    _check_strength(edition, designed, beam_strengths, checks)
    _check_bars(edition, designed, walls.is_slender(height, length), checks)
    return steps + checks.steps


def _check_size(model: LinearModel, edition: Edition, designed: DesignedWall, checks: Checks) -> None:
    wall, rules, clause = designed.result.wall, edition.detailing, edition.clauses["wall size"]
    length, thickness = wall.plan.length, np.array(wall.thickness)
    least = [edition.least_wall_thickness(height, length) for height in model.layout.heights]
    checks.at_least("Length over thickness", "", length / thickness, rules.wall_aspect, "", clause)
    checks.at_least("Thickness", "", thickness, least, "m", clause)
    if rules.wall_axial:
        # The piers of a coupled wall count together, so the earthquake's pull and push cancel.
        axial = designed.forces.extremes([UNFACTORED], 0.0 if designed.result.coupled else 1.0)[1][:, AXIAL]
        ratio = axial / (MPA * model.building.materials.concrete * length * thickness)
        checks.at_most("N/(Ac·fck) under G + Q + E", "", ratio, rules.wall_axial, "", clause)


def _check_strength(edition: Edition, designed: DesignedWall, beam_strengths: Array, checks: Checks) -> None:
    result, clauses = designed.result, edition.clauses
    sections = [rule.section(bars) for rule, bars in zip(designed.rules, result.bars, strict=True)]
    strengths = np.array(
        [resistances(s, axial) for s, axial in zip(sections, designed.axial_cases.T, strict=True)]
    ).T
    worst = (designed.moment_cases / strengths).argmax(axis=0), np.arange(len(sections))
    checks.at_most(
        "Moment envelope against Mr",
        "",
        designed.moment_cases[worst],
        strengths[worst],
        "kN·m",
        clauses["wall moment"],
    )
    beams, weakest = beam_strengths[AXES[result.wall.plan.along]].copy(), strengths[:2].min(axis=0)
    beams[-1] = 0
    needs = np.where(beams > 0, frames.STRONG_COLUMN * beams, np.nan)
    checks.at_least(
        "ΣMr against 1.2·ΣMr of the beams",
        "",
        weakest + np.roll(weakest, -1),
        needs,
        "kN·m",
        clauses["strong column"],
    )
    checks.at_most(
        "Ve against Vr", "", result.design_shear, result.shear_strength, "kN", clauses["wall shear strength"]
    )
    checks.at_most(
        "Ve against the section's limit",
        "",
        result.design_shear,
        result.shear_limit,
        "kN",
        clauses["wall shear limit"],
    )
    if designed.sliding_strength is not None:
        checks.at_most(
            "Ve against sliding", "", result.design_shear, designed.sliding_strength, "kN", clauses["sliding"]
        )


def _check_bars(edition: Edition, designed: DesignedWall, slender: bool, checks: Checks) -> None:
    clauses, pairs = edition.clauses, list(zip(designed.rules, designed.result.bars, strict=True))
    thickness = np.array([rule.thickness for rule, _ in pairs])
    ends, webs = np.array([(bars.end_length, rule.length - 2 * bars.end_length) for rule, bars in pairs]).T
    vertical = np.array([bars.web_bars.area for _, bars in pairs]) / (webs * thickness)
    horizontal = np.array([bars.horizontal.area / bars.horizontal.spacing for _, bars in pairs]) / thickness
    spacing = [
        max(bars.horizontal.spacing, web / (bars.web_bars.count // 2))
        for (_, bars), web in zip(pairs, webs, strict=True)
    ]
    checks.at_least("Vertical web steel ratio", "", vertical, walls.WEB_RATIO, "", clauses["web bars"])
    checks.at_least("Horizontal web steel ratio", "", horizontal, walls.WEB_RATIO, "", clauses["web bars"])
    checks.at_most("Spacing of web bars", "", spacing, walls.WEB_SPACING, "m", clauses["web bars"])
    if not slender:
        return
    steel = np.array([bars.end_bars.area for _, bars in pairs])
    checks.at_least(
        "End zone length", "", ends, [rule.end_length for rule, _ in pairs], "m", clauses["end zones"]
    )
    checks.at_least(
        "End zone steel",
        "",
        1e6 * steel,
        [1e6 * rule.end_area for rule, _ in pairs],
        "mm²",
        clauses["end bars"],
    )
    checks.at_most(
        "End zone steel ratio",
        "",
        steel / (ends * thickness),
        edition.detailing.wall_end_steel,
        "",
        clauses["end bars"],
    )
    cores = [rule.section(bars).cores for rule, bars in pairs]
    confinement = [min(core[0].confinement.ratios) if core else 0.0 for core in cores]
    least = [rule.confinement or np.nan for rule, _ in pairs]
    checks.at_least("End zone confinement, Ash/(s·bk)", "", confinement, least, "", clauses["end hoops"])
    hoop_spacing = [(bars.hoops or bars.horizontal).spacing for _, bars in pairs]
    widest = [rule.hoop_spacing(bars.end_bars.diameter) for rule, bars in pairs]
    checks.at_most("Hoop spacing", "", hoop_spacing, widest, "m", clauses["end hoops"])
