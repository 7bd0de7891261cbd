"""Everything between a building file and its first record."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace

from seisflow.building.schema import Building
from seisflow.detailing.building_design import design
from seisflow.detailing.design_result import Design, WallDesign
from seisflow.engine.assembly import HINGE_LENGTH
from seisflow.engine.structure import Structure
from seisflow.errors import InputError, SeisflowWarning
from seisflow.nonlinear.dynamics import Model, dynamic_model
from seisflow.nonlinear.planar import (
    analysed_system,
    followed_wall,
    mass_share,
    planar_structure,
    wall_sections,
    walls_alike,
)
from seisflow.nonlinear.wall_limits import StoreyLimits, wall_limits
from seisflow.nonlinear.wall_response import Gauge

_TORSION_LIMIT = 1.2  # ηbi of irregularity A1
_FEWEST_STEPS = 10  # in a period


@dataclass(frozen=True)
class ShakenModel:
    design: Design
    wall: WallDesign | None
    limits: tuple[StoreyLimits, ...]
    structure: Structure
    model: Model
    damping_words: str

    @property
    def design_period(self) -> float:
        return _first_period(self.design)


def shaken_model(building: Building) -> ShakenModel:
    """Design the building, and make the nonlinear model that its [analysis] table asks for."""
    designed = design(building)
    wall, structure = followed_wall(designed), planar_structure(designed)
    limits: tuple[StoreyLimits, ...] = ()
    gauge = None
    if wall:
        if wall.mp.min() <= 0:
            raise InputError(
                f"walls: gravity alone exhausts {wall.wall.name} in storey {wall.mp.argmin() + 1}. Make it thicker."
            )
        limits, sections = wall_limits(designed, wall, structure), wall_sections(building, wall)
        gauge = Gauge(
            structure.law,
            wall.wall.plan.length,
            HINGE_LENGTH * wall.wall.plan.length,
            [section.layers[-1].position for section in sections],
            sections[0].layers[-1].steel.yield_strain,
            [storey.yield_curvature for storey in limits],
        )
    analysis = building.analysis
    model, words = dynamic_model(
        structure, gauge, building.damping, _first_period(designed), analysis.time_step
    )
    for doubt in _doubts(designed, model):
        warnings.warn(doubt, SeisflowWarning, stacklevel=2)
    return ShakenModel(designed, wall, limits, structure, replace(model, histories=analysis.histories), words)


def _doubts(designed: Design, model: Model) -> Iterator[str]:
    """Where the model will give a number that does not mean what the user would take it to."""
    analysis, wall = designed.building.analysis, followed_wall(designed)
    torsion = designed.directions[analysis.direction].torsion_ratios.max()
    if torsion > _TORSION_LIMIT:
        yield (
            f"The building twists (ηbi = {torsion:.2f}). Vd includes that and the planar model does not, "
            "so βv comes out too low for the walls that torsion loads."
        )
    period, step = model.periods[:2][-1], model.timing.step
    if step > period / _FEWEST_STEPS:
        yield f"The time step of {step:g} s is coarse for a mode of {period:.3g} s. Check with --verify."
    if wall is None or analysed_system(designed) == "building":
        return
    if not walls_alike(designed) and not analysis.mass_share:
        yield (
            "Unlike walls load each other through the floors, so a lone one can be off by a factor of two. "
            'Set analysis.system = "building".'
        )
    if analysis.axial_forces and not 0.03 < wall.axial[0] / (mass_share(designed) * designed.weight) < 2:
        yield f"analysis.axial_forces: {wall.axial[0]:.0f} kN at the base does not fit this building. Is it in kN?"


def _first_period(designed: Design) -> float:
    return float(designed.directions[designed.building.analysis.direction].periods[0])
