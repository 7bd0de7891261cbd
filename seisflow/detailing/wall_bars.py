"""Chooses the bars of a wall section."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from seisflow.building.bars import Bars, Hoops, WallBars
from seisflow.building.schema import Materials
from seisflow.codes import frames, walls
from seisflow.codes.edition import Detailing
from seisflow.detailing.bar_selection import by_area, choose_hoops, lightest, resistances, whole
from seisflow.sections.geometry import Section, wall_section
from seisflow.units import MM, Array

_END_DIAMETERS = (14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
_WEB_DIAMETERS = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32)
_ROW_SPACINGS = (0.2, 0.1)  # m, the widest and the closest in an end zone
_LENGTH_STEP = 0.05  # m
_LONGEST_END = 0.4  # of the wall
_WIDEST_HOOPS = 0.2  # m, above the critical height

section_of = lru_cache(maxsize=1024)(wall_section)


@dataclass(frozen=True)
class WallRules:
    """The code's minimums for one section."""

    length: float
    thickness: float
    criticality: float  # 1 within the critical height, falling to 0 over the storeys above it
    detailing: Detailing
    materials: Materials

    def _blend(self, within: float, above: float) -> float:
        return above + self.criticality * (within - above)

    @property
    def end_length(self) -> float:
        return self._blend(*(walls.end_zone_length(self.length, self.thickness, c) for c in (True, False)))

    @property
    def end_area(self) -> float:
        return max(self._blend(*walls.END_RATIOS) * self.length * self.thickness, Bars(*walls.END_BARS).area)

    @property
    def confinement(self) -> float:
        """The least Ash/(s·bk)."""
        return (
            walls.END_CONFINEMENT * self.materials.concrete / self.materials.steel * (self.criticality == 1)
        )

    def hoop_spacing(self, bar_diameter: float) -> float:
        if self.criticality < 1:
            return min(self.thickness, _WIDEST_HOOPS)
        by_size = self.detailing.wall_hoop_thickness * self.thickness
        return frames.confining_spacing(self.detailing, by_size, bar_diameter)

    def section(self, bars: WallBars) -> Section:
        return section_of(self.length, self.thickness, bars, self.materials)


def vertical_bars(rules: WallRules, axial: Array, moments: Array, least_area: float) -> WallBars:
    """The least bars that resist each moment with its axial force, and total at least `least_area`.

    End zones are lengthened only when they are full. If nothing is enough, the strongest section is returned.
    """

    def enough(bars: WallBars) -> bool:
        return bool(np.all(resistances(rules.section(bars), axial) >= moments))

    longest = _LONGEST_END * rules.length
    lengths = np.arange(min(rules.end_length, longest), longest + 1e-6, 0.025 * rules.length)
    for end_length in (round(whole(length / _LENGTH_STEP) * _LENGTH_STEP, 3) for length in lengths):
        bars = lightest(_options(rules, end_length), enough)
        if enough(bars):
            break
    missing = least_area - 2 * bars.end_bars.area
    return replace(bars, web_bars=_web_bars(rules, bars.end_length, missing))


@lru_cache(maxsize=256)
def _options(rules: WallRules, end_length: float) -> list[WallBars]:
    fewest = max(whole(end_length / _ROW_SPACINGS[0]) + 1, 2)
    counts = range(2 * fewest, 2 * max(int(end_length / _ROW_SPACINGS[1] + 1e-6), fewest) + 1, 2)
    most = rules.detailing.wall_end_steel * end_length * rules.thickness
    web, horizontal = _web_bars(rules, end_length, 0.0), horizontal_bars(rules.thickness, walls.WEB_RATIO)
    return [
        WallBars(end_length, ends, web, horizontal, *_hoops(rules, end_length, ends))
        for ends in by_area(counts, _END_DIAMETERS, rules.end_area, most)
    ]


def _web_bars(rules: WallRules, end_length: float, area: float) -> Bars:
    web = rules.length - 2 * end_length
    fewest = whole(web / walls.WEB_SPACING)
    counts = range(2 * fewest, 2 * max(int(web / 0.15), fewest) + 1, 2)
    return by_area(counts, _WEB_DIAMETERS[1:], max(area, walls.WEB_RATIO * web * rules.thickness), math.inf)[
        0
    ]


def _hoops(rules: WallRules, end_length: float, ends: Bars) -> tuple[Hoops, int]:
    inset = rules.materials.cover + frames.LEAST_HOOP / 2
    cores = (rules.thickness - 2 * inset, end_length - inset)
    areas = (rules.confinement * cores[0], rules.confinement * cores[1])
    most_legs = (max(int(cores[0] / _ROW_SPACINGS[1]) + 1, 2), ends.count // 2)
    return choose_hoops(cores, areas, rules.hoop_spacing(ends.diameter), most_legs)


@lru_cache(maxsize=1024)
def horizontal_bars(thickness: float, ratio: float) -> Hoops:
    """Two curtains, and more only where those cannot give the ratio."""
    for legs in range(2, max(int(thickness / 0.2), 2) + 1):
        options = [Hoops(legs, d * MM, s * MM) for d in _WEB_DIAMETERS[:-2] for s in range(250, 99, -25)]
        options.sort(key=lambda hoops: (round(hoops.area / hoops.spacing, 9), -hoops.spacing))
        for hoops in options:
            if hoops.area / (hoops.spacing * thickness) >= ratio:
                return hoops
    return options[-1]
