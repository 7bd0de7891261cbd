"""Where a wall yields in each storey, and TBDY's limits on how far it may go beyond."""

from dataclasses import dataclass

import numpy as np

from seisflow.codes.tbdy2018 import deformation
from seisflow.detailing.design_result import Design, WallDesign
from seisflow.engine.assembly import HINGE_LENGTH
from seisflow.engine.section_commands import modulus
from seisflow.engine.structure import Structure
from seisflow.nonlinear.planar import wall_sections, yield_moments
from seisflow.sections.geometry import Section
from seisflow.sections.moment_curvature import moment_curvature


@dataclass(frozen=True)
class StoreyLimits:
    """The limits are those of collapse prevention."""

    yield_moment: float
    yield_curvature: float
    concrete_strain: float
    steel_strain: float
    plastic_rotation: float


def wall_limits(design: Design, wall: WallDesign, structure: Structure) -> tuple[StoreyLimits, ...]:
    sections, moments = wall_sections(design.building, wall), yield_moments(design, wall)
    limits = []
    for storey, section in enumerate(sections):
        curve = moment_curvature(section, round(float(wall.axial[storey]), 2))
        stiffness = structure.flexural_stiffness * modulus(section) * section.inertia
        yielding = moments[storey] / stiffness if structure.law == "hinge" else curve.yield_curvature
        concrete = deformation.concrete_strain_limit("GÖ", _confinement_index(section))
        steel = deformation.steel_strain_limit("GÖ", section.layers[0].steel.ultimate_strain)
        usage = np.maximum.accumulate(
            np.maximum(curve.concrete_strain / concrete, curve.steel_strain / steel)
        )
        ultimate = max(float(np.interp(1, usage, curve.curvature)), curve.yield_curvature)
        hinge = HINGE_LENGTH * section.depth
        # Near the roof the code's shear span falls below the hinge length, where its formula turns negative.
        span = max(sum(structure.heights[storey:]) / 2, hinge)
        rotation = deformation.plastic_rotation_limit(
            "GÖ", curve.yield_curvature, ultimate, hinge, span, wall.bars[storey].end_bars.diameter
        )
        limits.append(StoreyLimits(moments[storey], yielding, concrete, steel, rotation))
    return tuple(limits)


def _confinement_index(section: Section) -> float:
    """ωwe of equation 5.4c."""
    if not section.cores:
        return 0.0
    core = section.cores[0].confinement
    return core.arching * min(core.ratios) * core.fy / section.fc
