"""Section 7.6: the wall clauses that are this edition's own. Forces in kN, lengths in m, strengths in MPa."""

import math

import numpy as np

from seisflow.codes import ts500
from seisflow.codes.walls import DesignShear, WallForces, WallPlace, capped_shear
from seisflow.units import MPA, Array

_FRICTION = 1.0  # μ of a roughened joint, TS 500 8.1.7
COUPLED_DEGREE = 1 / 3  # Ω from which piers count as one coupled wall, equation 4.15


def design_shear(wall: WallForces, D: float) -> DesignShear:
    """Ve of a wall of high ductility: equation 7.16 with its cap, under the envelope of Figure 7.12c."""
    if not wall.slender:
        return DesignShear.by_rule(wall.with_earthquake_times(D), "D·VE, squat wall")
    cap = 1.4 if wall.coupled else 1.2
    shear = capped_shear(wall, cap * D, f"cap {cap}·D·VE")
    return shear.at_least(shear_envelope(shear.values, wall.heights), "envelope")


def shear_envelope(shear: Array, heights: Array) -> Array:
    """Figure 7.12c at the foot of each storey: from Hw/3, a line to half the base shear at the top."""
    tops = np.cumsum(heights)
    feet, third = tops - heights, tops[-1] / 3
    start = shear[np.searchsorted(tops, third - 1e-9)]
    return np.where(feet >= third - 1e-9, np.interp(feet, [third, tops[-1]], [start, shear[0] / 2]), shear)


def shear_stress_limit(fck: float, coupled: bool = False) -> float:
    """Equation 7.18; equations 7.7 and 7.10 set the same limit as for a solid wall."""
    return (0.65 if coupled else 0.85) * math.sqrt(fck)


def sliding_strength(area: Array, steel_area: Array, fck: float, fyk: float) -> Array:
    """Equation 7.19, with all the vertical steel."""
    friction = ts500.design_tension(fck) * area + _FRICTION * steel_area * min(fyk, 500) / ts500.STEEL_FACTOR
    strength: Array = MPA * np.minimum(friction, min(0.2 * fck, 3.3 + 0.08 * fck) * area)
    return strength


def has_relief(area_share: float, stress: float, fck: float) -> bool:
    """Equation 7.14."""
    return area_share >= 0.002 and stress <= 0.5 * ts500.design_tension(fck)


def least_thickness(wall: WallPlace, tall: bool) -> float:
    """7.6.1.2, with the relief of 7.6.1.3 and the minimum of a tall building (13.1.6)."""
    if wall.relieved:
        return max(0.20, wall.tallest_storey / 20, wall.unbraced_length / 30)
    by_height = wall.storey_height / (20 if wall.held_at_both_ends else 16)
    return max(0.30 if tall else 0.25, by_height, wall.unbraced_length / 30)
