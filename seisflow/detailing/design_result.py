"""What the linear design hands on. Every per-storey array starts at storey 1; forces are in kN and kN·m."""

import math
from dataclasses import dataclass

from seisflow.building.bars import BeamBars, ColumnBars, WallBars
from seisflow.building.gravity import Gravity
from seisflow.building.layout import Layout, Wall
from seisflow.building.schema import Building
from seisflow.building.settings import Direction
from seisflow.codes.steps import Step as Step
from seisflow.linear.earthquake import DirectionDesign
from seisflow.units import Array


@dataclass(frozen=True)
class WallDesign:
    wall: Wall
    bars: tuple[WallBars, ...]  # given or chosen
    axial: Array  # compression under the seismic gravity load
    vd: Array  # analysis shear of the governing combination
    md: Array  # analysis moment, the larger of the storey's two ends
    mr: Array  # resistance from design strengths
    mp: Array  # capacity on the basis that analysis.mp_basis names
    seismic_shear: Array  # the earthquake's part of vd
    elf_shear: Array  # under the equivalent lateral forces
    modal_shears: Array  # [mode of DirectionDesign.periods, storey]; elastic, unreduced and signed
    modal_base_moments: Array  # [mode]; elastic, unreduced and signed
    moment_envelope: Array
    design_shear: Array  # the code's Ve
    shear_strength: Array  # Vr
    shear_limit: Array  # the code's upper limit for the section
    critical_height: float
    coupled: bool = False  # a pier of a coupled wall
    code_overstrength: float = math.nan  # the base Mp/Md in design_shear; Mp is 1.25·Mr on the basis "design"
    shear_rules: tuple[str, ...] = ()  # which rule gave each storey's design_shear


@dataclass(frozen=True)
class Design:
    building: Building
    layout: Layout
    gravity: Gravity
    directions: dict[Direction, DirectionDesign]
    walls: dict[str, WallDesign]
    column_bars: dict[str, tuple[ColumnBars, ...]]  # of the framed columns
    beam_bars: dict[str, tuple[BeamBars, ...]]
    steps: tuple[Step, ...]

    @property
    def weight(self) -> float:
        return float(self.gravity.seismic.per_floor.sum())

    @property
    def failed_checks(self) -> tuple[Step, ...]:
        return tuple(step for step in self.steps if step.passed is False)
