"""Design of one wall: its envelopes, its bars, and its capacities."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisflow.building.bars import WallBars
from seisflow.building.gravity import SNOW_SHARE
from seisflow.building.layout import Wall
from seisflow.building.schema import Building
from seisflow.building.settings import MpBasis
from seisflow.codes import ts500, walls
from seisflow.codes.edition import GRAVITY_ALONE, Combination, Edition
from seisflow.detailing.bar_selection import storey_groups
from seisflow.detailing.design_result import WallDesign
from seisflow.detailing.wall_bars import WallRules, horizontal_bars, vertical_bars
from seisflow.engine.linear_storey import AXIAL, FOOT, HEAD, SHEAR
from seisflow.linear.earthquake import Earthquake
from seisflow.linear.forces import Forces, seismic, thirty_percent_rule
from seisflow.linear.model import AXES, LinearModel
from seisflow.sections.capacity import moment_resistance, plastic_moment
from seisflow.sections.geometry import Section
from seisflow.units import MPA, Array

_SLIDING_ROUNDS = 20


@dataclass(frozen=True)
class DesignedWall:
    result: WallDesign
    rules: list[WallRules]
    forces: Forces  # with the factor for a squat wall
    axial_cases: Array  # [case, storey]
    moment_cases: Array
    sliding_strength: Array | None


def design_wall(
    model: LinearModel, edition: Edition, wall: Wall, forces: Forces, earthquakes: Sequence[Earthquake]
) -> DesignedWall:
    building, axis, length = model.building, AXES[wall.plan.along], wall.plan.length
    heights, quake, materials = np.array(model.layout.heights), earthquakes[axis], model.building.materials
    coupled = wall.name in quake.coupled_walls
    squat = 1.0 if coupled else walls.squat_factor(float(heights.sum()), length)
    forces = replace(forces, earthquakes=squat * forces.earthquakes)
    combinations = seismic(edition.combinations())
    largest = forces.magnitudes(combinations)
    vd, md = largest[:, SHEAR[axis]], largest[:, [FOOT[axis], HEAD[axis]]].max(axis=1)
    envelope = walls.moment_envelope(md, float(largest[-1, HEAD[axis]]), heights, length)
    gravity = forces.under(GRAVITY_ALONE)
    axial_cases = np.array([*forces.extremes(combinations), gravity])[:, :, AXIAL]
    moment_cases = np.array([envelope, envelope, np.abs(gravity[:, [FOOT[axis], HEAD[axis]]]).max(axis=1)])
    axial = _axial(building, wall, forces)

    rules = _rules(edition, wall, heights, building)
    groups = storey_groups(list(zip(rules, wall.bars, strict=True)))
    area, seismic_shear = length * np.array(wall.thickness), forces.earthquake[:, SHEAR[axis]]
    basis = building.analysis.mp_basis
    # The codes' Ve rests on the real capacity, whatever basis βv is reported on.
    code_basis: MpBasis = "1.25Mr" if basis == "design" else basis
    designed = np.array([given is None for given in wall.bars])

    # Steel added against sliding raises Mp, and with it the shear that it must carry.
    least_steel = np.zeros_like(area)
    for _ in range(_SLIDING_ROUNDS):
        bars: list[WallBars] = []
        for group in _within_critical_height_as_one(groups, rules, wall):
            chosen = wall.bars[group.start] or vertical_bars(
                rules[group.start],
                axial_cases[:, group],
                moment_cases[:, group],
                float(least_steel[group].max()),
            )
            bars += [chosen] * (group.stop - group.start)
        overstrength = _capacity(rules[0].section(bars[0]), axial[0], code_basis) / md[0]
        shear = edition.wall_shear(
            walls.WallForces(
                heights, length, vd, seismic_shear, overstrength, quake.result.walls_only, coupled
            ),
            quake.behaviour,
        )
        steel = np.array([2 * each.end_bars.area + each.web_bars.area for each in bars])
        sliding = edition.sliding_strength(area, steel, materials.concrete, materials.steel)
        most = edition.sliding_strength(area, area, materials.concrete, materials.steel)
        if sliding is None or most is None:
            break
        shortfall = np.where(designed, np.minimum(shear.values, most) - sliding, 0.0)
        if shortfall.max() <= 0:
            break
        extra = shortfall / (MPA * min(materials.steel, 500) / ts500.STEEL_FACTOR)
        least_steel = np.where(shortfall > 0, np.maximum(least_steel, steel + extra), least_steel)

    concrete = walls.shear_strength(area, np.zeros_like(area), materials.concrete, materials.steel)
    needed = (shear.values - concrete) / (MPA * area * materials.steel / ts500.STEEL_FACTOR)
    for group in _within_critical_height_as_one(groups, rules, wall):
        if designed[group.start]:
            ratio = max(float(needed[group].max()), walls.WEB_RATIO)
            horizontal = horizontal_bars(wall.thickness[group.start], ratio)
            bars[group] = [replace(each, horizontal=horizontal) for each in bars[group]]
    ratios = np.array([each.horizontal.area / each.horizontal.spacing for each in bars]) / wall.thickness
    sections = [rule.section(each) for rule, each in zip(rules, bars, strict=True)]
    solution = model.solution
    unit = np.array([solution.upright_forces(i, model.supports[wall.name]) for i in range(len(heights))])
    unit = unit[..., : solution.unit_loads]
    elf = thirty_percent_rule(unit[:, SHEAR[axis]], [each.elf_actions for each in earthquakes])
    result = WallDesign(
        wall=wall,
        bars=tuple(bars),
        axial=axial,
        vd=vd,
        md=md,
        mr=np.array([moment_resistance(s, n) for s, n in zip(sections, axial, strict=True)]),
        mp=np.array([_capacity(s, n, basis) for s, n in zip(sections, axial, strict=True)]),
        seismic_shear=seismic_shear,
        elf_shear=squat * elf.max(axis=0),
        modal_shears=(unit[:, SHEAR[axis]] @ quake.elastic_loads).T,
        modal_base_moments=unit[0, FOOT[axis]] @ quake.elastic_loads,
        moment_envelope=envelope,
        design_shear=shear.values,
        shear_strength=walls.shear_strength(area, ratios, materials.concrete, materials.steel),
        shear_limit=MPA * area * edition.shear_stress_limit(materials.concrete, coupled),
        critical_height=walls.critical_height(float(heights.sum()), length),
        coupled=coupled,
        code_overstrength=float(overstrength),
        shear_rules=shear.rules,
    )
    return DesignedWall(result, rules, forces, axial_cases, moment_cases, sliding)


def _capacity(section: Section, axial: float, basis: MpBasis) -> float:
    """Zero for a section that gravity alone crushes. The rounding lets like walls share one calculation."""
    return (
        plastic_moment(section, round(float(axial), 2), basis)
        if moment_resistance(section, axial) > 0
        else 0.0
    )


def _axial(building: Building, wall: Wall, forces: Forces) -> Array:
    """Under the seismic gravity load. `analysis.axial_forces` replaces it in the wall analysed alone."""
    analysis = building.analysis
    named = (
        wall.name == analysis.wall.strip().upper() if analysis.wall else wall.plan.along == analysis.direction
    )
    if analysis.axial_forces and named:
        storeys, values = np.array(analysis.axial_forces, dtype=np.float64).T
        given: Array = np.interp(np.arange(1.0, len(wall.thickness) + 1), storeys, values)
        return given
    return forces.under(Combination(1, building.loads.live_share, SNOW_SHARE, 0))[:, AXIAL]


def _rules(edition: Edition, wall: Wall, heights: Array, building: Building) -> list[WallRules]:
    height, length = float(heights.sum()), wall.plan.length
    critical = int((np.cumsum(heights) - heights < walls.critical_height(height, length) - 1e-6).sum())
    above = np.arange(len(heights)) - critical + 1
    criticality = np.clip(1 - above / (walls.TRANSITION_STOREYS + 1), 0, 1) * walls.is_slender(height, length)
    return [
        WallRules(length, thickness, share, edition.detailing, building.materials)
        for thickness, share in zip(wall.thickness, criticality.tolist(), strict=True)
    ]


def _within_critical_height_as_one(groups: list[slice], rules: list[WallRules], wall: Wall) -> list[slice]:
    merged = groups[:1]
    for group in groups[1:]:
        first, last = group.start, merged[-1].start
        if rules[first].criticality == 1 and (rules[first], wall.bars[first]) == (
            rules[last],
            wall.bars[last],
        ):
            merged[-1] = slice(last, group.stop)
        else:
            merged.append(group)
    return merged
