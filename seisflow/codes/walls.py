"""Wall clauses of both editions: TBDY-2018 7.6 and DBYBHY-2007 3.6. Lengths in m, strengths in MPa."""

from dataclasses import dataclass

import numpy as np

from seisflow.codes import ts500
from seisflow.units import MPA, Array

MP_OVER_MR = 1.25  # the estimate of the capacity with hardening, where no finer calculation is made
WEB_RATIO, WEB_SPACING = 0.0025, 0.25
RELIEVED_WEB_RATIO, RELIEVED_WEB_SPACING = 0.002, 0.30  # where a building has very many walls
ZONE_IN_WEB = 0.3  # the least that an end zone runs from a flange into the web
END_RATIOS = (0.002, 0.001)  # of the gross wall area, within and above the critical height
END_BARS = (4, 0.014)  # the least count and diameter
END_CONFINEMENT = 2 / 3 * 0.075  # Ash/(s·bk) over fck/fywk, within the critical height
TRANSITION_STOREYS = 3


@dataclass(frozen=True)
class WallPlace:
    """What the least thickness of a leg follows from."""

    storey_height: float
    unbraced_length: float  # in plan
    held_at_both_ends: bool  # by legs across it
    relieved: bool  # see `Edition.wall_relief`
    tallest_storey: float
    building_height: float


@dataclass(frozen=True)
class WallForces:
    """What the design shear follows from. Arrays start at storey 1; forces in kN."""

    heights: Array  # of the storeys
    length: float
    shear: Array  # Vd, gravity with the reduced earthquake
    seismic_shear: Array  # the earthquake's part of it
    overstrength: float  # Mp/Md at the base
    walls_only: bool = False
    coupled: bool = False

    @property
    def slender(self) -> bool:
        return is_slender(float(self.heights.sum()), self.length)

    def with_earthquake_times(self, factor: float) -> Array:
        return self.shear + (factor - 1) * self.seismic_shear


@dataclass(frozen=True)
class DesignShear:
    values: Array  # Ve
    rules: tuple[str, ...]  # which rule gave each storey's value

    @classmethod
    def by_rule(cls, values: Array, rule: str) -> "DesignShear":
        return cls(values, (rule,) * len(values))

    def at_most(self, limit: Array, rule: str) -> "DesignShear":
        return self._replaced(limit < self.values, limit, rule)

    def at_least(self, limit: Array, rule: str) -> "DesignShear":
        return self._replaced(limit > self.values * (1 + 1e-12), limit, rule)

    def _replaced(self, where: np.ndarray, values: Array, rule: str) -> "DesignShear":
        rules = tuple(rule if new else old for new, old in zip(where, self.rules, strict=True))
        return DesignShear(np.where(where, values, self.values), rules)


def is_slender(height: float, length: float) -> bool:
    return height / length > 2 + 1e-9


def squat_factor(height: float, length: float) -> float:
    """On the seismic forces of a solid wall: TBDY-2018 4.3.4.9, DBYBHY-2007 2.5.2.3."""
    return 1.0 if is_slender(height, length) else min(3 / (1 + height / length), 2.0)


def critical_height(height: float, length: float) -> float:
    """Hcr, TBDY-2018 (7.15) and DBYBHY-2007 (3.15)."""
    return min(2 * length, max(length, height / 6))


def end_zone_length(length: float, thickness: float, critical: bool) -> float:
    """The least length of each end zone, TBDY-2018 7.6.2.3 and DBYBHY-2007 3.6.2.3."""
    return max(0.2 * length, 2 * thickness) if critical else max(0.1 * length, thickness)


def restarts(lengths: Array, thicknesses: Array) -> list[int]:
    """The storeys from which Hw is measured: the lowest, and each where the wall shrinks sharply (7.6.2.2)."""
    sharp = (lengths[1:] < 0.8 * lengths[:-1] - 1e-9) | (thicknesses[1:] < 0.5 * thicknesses[:-1] - 1e-9)
    return [0, *(np.flatnonzero(sharp) + 1).tolist()]


def moment_envelope(moments: Array, top_moment: float, heights: Array, length: float) -> Array:
    """At the foot of each storey, and never below the analysis: TBDY-2018 7.6.6.1, DBYBHY-2007 3.6.6.1."""
    height = float(heights.sum())
    if not is_slender(height, length):
        return moments
    above = np.maximum(np.cumsum(heights) - heights - critical_height(height, length), 0)
    envelope: Array = np.maximum(moments[0] - (moments[0] - top_moment) * above / height, moments)
    return envelope


def dynamic_factor(walls_only: bool) -> float:
    """βv, TBDY-2018 7.6.6.3 and DBYBHY-2007 3.6.6.3."""
    return 1.0 if walls_only else 1.5


def capped_shear(wall: WallForces, cap: float, cap_name: str) -> DesignShear:
    """βv·(Mp/Md)·Vd, held between Vd and the shear with `cap` times the earthquake."""
    amplified = dynamic_factor(wall.walls_only) * wall.overstrength * wall.shear
    shear = DesignShear.by_rule(amplified, "βv·Mp/Md·Vd")
    return shear.at_most(wall.with_earthquake_times(cap), cap_name).at_least(wall.shear, "Vd")


def shear_strength(area: Array, horizontal_ratio: Array, fck: float, fyk: float | Array) -> Array:
    """Vr in kN, TBDY-2018 (7.17) and DBYBHY-2007 (3.17)."""
    return MPA * area * (_concrete_stress(fck) + horizontal_ratio * fyk / ts500.STEEL_FACTOR)


def horizontal_ratio_for(stress: float, fck: float, fyk: float) -> float:
    """The ratio with which Vr reaches a shear stress."""
    return (stress - _concrete_stress(fck)) * ts500.STEEL_FACTOR / fyk


def _concrete_stress(fck: float) -> float:
    return 0.65 * ts500.design_tension(fck)
