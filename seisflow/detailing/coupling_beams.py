"""Diagonal bars of coupling beams: TBDY-2018 7.6.8, which DBYBHY-2007 3.6.8 is taken to match."""

import math

import numpy as np

from seisflow.building.bars import Bars, BeamBars, Hoops
from seisflow.building.plan import Size
from seisflow.building.schema import Materials
from seisflow.codes import ts500
from seisflow.detailing.bar_selection import by_area, spacings, whole
from seisflow.units import MM, MPA, Array

LEAST_BUNDLE = 4
_DIAMETERS = (12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40)
_BUNDLE_INSET = 0.06  # m from the cover to the centre of a bundle, at the face of the pier
_BUNDLE_STEEL = 0.03  # of the beam's section: the most that one bundle can hold
_CONFINEMENT = 0.075  # Ash/(s·bk) over fck/fywk, equation 7.1
_TIE_SPACING = 0.2  # m


def shear_without_diagonals(span: Array, depth: Array, web_area: Array, fck: float) -> Array:
    """The most Vd of an ordinary beam, equation 7.20; NaN where the beam is slender enough for any."""
    return np.where(span > 2 * depth + 1e-9, np.nan, 1.5 * MPA * web_area * ts500.design_tension(fck))


def slope(span: float, depth: float, bars: BeamBars, materials: Materials) -> float:
    """Of the bundles, in radians."""
    inset = min(materials.cover + _BUNDLE_INSET, 0.2 * depth)
    return math.radians(bars.slope) if bars.slope else math.atan((depth - 2 * inset) / span)


def diagonal_strength(span: float, depth: float, bars: BeamBars, materials: Materials, fy: float) -> float:
    """The shear in kN at which both bundles reach `fy`, equation 7.21."""
    assert bars.diagonal
    return 2 * bars.diagonal.area * MPA * fy * math.sin(slope(span, depth, bars, materials))


def widest_hoops(diagonal: Bars) -> float:
    """Where the whole beam is confined, and the bundles have no hoops of their own."""
    return min(6 * diagonal.diameter, 0.15)


def diagonal_bars(span: float, size: Size, shear: float, materials: Materials) -> BeamBars:
    """The straight bars only hold the hoops, which confine the whole beam."""
    hangers, core = Bars(2, 12 * MM), size[0] - 2 * materials.cover
    unit = BeamBars(hangers, hangers, Hoops(2, 8 * MM, 0.1), Bars(1, 1.0))
    per_area = diagonal_strength(span, size[1], unit, materials, materials.steel / ts500.STEEL_FACTOR)
    needed = shear / per_area * Bars(1, 1.0).area
    most = _BUNDLE_STEEL * size[0] * size[1]
    options = by_area(range(LEAST_BUNDLE, 2 * max(int(core / 0.07), 2) + 1, 2), _DIAMETERS, 0.0, most)
    diagonal = next((bars for bars in options if bars.area >= needed), options[-1])
    spacing, legs = spacings(widest_hoops(diagonal))[0], whole(core / _TIE_SPACING) + 1
    area = _CONFINEMENT * materials.concrete / materials.steel * core * spacing
    hoops = by_area(range(legs, legs + 3), (8, 10, 12, 14, 16), area, math.inf)[0]
    return BeamBars(hangers, hangers, Hoops(hoops.count, hoops.diameter, spacing), diagonal)
