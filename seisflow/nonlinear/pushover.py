"""Pushover of a building's nonlinear model, and moment-curvature of its wall."""

import warnings
from dataclasses import dataclass
from typing import Literal

import numpy as np

from seisflow.detailing.design_result import Design
from seisflow.engine.assembly import assemble
from seisflow.engine.statics import natural_modes, push
from seisflow.errors import InputError, SeisflowWarning
from seisflow.nonlinear.planar import followed_wall, planar_structure, wall_sections
from seisflow.sections.moment_curvature import MomentCurvature, moment_curvature
from seisflow.units import Array

Pattern = Literal["mode", "triangle", "uniform"]
_STEPS = 200


@dataclass(frozen=True)
class Pushover:
    columns: dict[str, Array]
    stopped: str  # why the target was not reached; empty if it was


def pushover(design: Design, drift: float, pattern: Pattern) -> Pushover:
    """Push to a roof drift ratio, with floor forces in proportion to the mass times the pattern."""
    if not 0 < drift <= 0.1:
        raise InputError(
            f"drift = {drift:g}: give the roof's drift ratio, above 0 and up to 0.1. 2% is 0.02."
        )
    program, levels = assemble(planar_structure(design)), design.layout.levels
    shapes = {"mode": natural_modes(program).shapes[0], "triangle": levels, "uniform": np.ones_like(levels)}
    if pattern not in shapes:
        raise InputError(f"pattern = {pattern!r}: choose from {', '.join(shapes)}.")
    target = drift * float(levels[-1])
    result = push(program, (shapes[pattern] * program.masses).tolist(), [target], target / _STEPS)
    if result.stopped:
        warnings.warn(f"The pushover ends early: {result.stopped}.", SeisflowWarning, stacklevel=2)
    columns = {
        "roof_displacement_m": result.sway[:, -1],
        "base_shear_kN": result.base_shear,
        "largest_drift": np.abs(np.diff(result.sway, axis=1, prepend=0.0) / program.heights).max(axis=1),
    }
    return Pushover(columns | ({"wall_shear_kN": result.wall_shear} if program.wall else {}), result.stopped)


def wall_moment_curvature(design: Design, storey: int) -> MomentCurvature:
    """Of the followed wall, under its gravity load."""
    wall = followed_wall(design)
    if wall is None:
        raise InputError(
            f"No wall runs along {design.building.analysis.direction}. Change analysis.direction."
        )
    if not 1 <= storey <= len(wall.axial):
        raise InputError(f"storey = {storey}: give one from 1 to {len(wall.axial)}.")
    return moment_curvature(wall_sections(design.building, wall)[storey - 1], float(wall.axial[storey - 1]))
