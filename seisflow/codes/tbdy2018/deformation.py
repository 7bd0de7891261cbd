"""Section 5.8.1: limits on strain and plastic rotation."""

import math
from typing import Literal

PerformanceLevel = Literal["SH", "KH", "GÖ"]  # limited damage, controlled damage, collapse prevention
LEVELS: tuple[PerformanceLevel, ...] = ("SH", "KH", "GÖ")
# The code has none for diagonal bars. Such beams kept their strength past this in Naish and Wallace's tests.
COUPLING_ROTATION_LIMIT = 0.06  # rad, of the chord
_SHARE = {"SH": 0.0, "KH": 0.75, "GÖ": 1.0}  # of the collapse-prevention limit, equation 5.7


def concrete_strain_limit(level: PerformanceLevel, omega_we: float) -> float:
    """Of a rectangular section, equations 5.4a, 5.7a and 5.8a. ωwe is that of equation 5.4c."""
    return 0.0025 if level == "SH" else _SHARE[level] * min(0.0035 + 0.04 * math.sqrt(omega_we), 0.018)


def steel_strain_limit(level: PerformanceLevel, ultimate_strain: float) -> float:
    """Equations 5.5, 5.7a and 5.8a."""
    return 0.0075 if level == "SH" else _SHARE[level] * 0.4 * ultimate_strain


def plastic_rotation_limit(
    level: PerformanceLevel,
    yield_curvature: float,
    ultimate_curvature: float,
    hinge_length: float,
    shear_span: float,
    bar_diameter: float,
) -> float:
    """In rad, equations 5.6, 5.7b and 5.8b. Curvatures in 1/m; lengths and the bar diameter in m."""
    if level == "SH":
        return 0.0
    hinge = (ultimate_curvature - yield_curvature) * hinge_length * (1 - 0.5 * hinge_length / shear_span)
    return _SHARE[level] * 2 / 3 * (hinge + 4.5 * ultimate_curvature * bar_diameter)


def share(level: PerformanceLevel) -> float:
    """Of a limit for collapse prevention. Limited damage has strains of its own, and allows no plastic rotation."""
    return _SHARE[level]
