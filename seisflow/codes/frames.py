"""Clauses on ductile columns and beams in both editions: TBDY-2018 7.3, 7.4 and DBYBHY-2007 3.3, 3.4.

Lengths in m, strengths in MPa.
"""

import numpy as np

from seisflow.codes import ts500
from seisflow.codes.edition import Detailing
from seisflow.units import Array

COLUMN_STEEL = (0.01, 0.04)
COLUMN_BAR = 0.014  # the least diameter
BEAM_STEEL = 0.02  # the most, in tension
BEAM_WIDTH = 0.25
BEAM_SLENDERNESS = 3.5  # the most depth over width
BEAM_LEG_SPACING = 0.35
LEAST_HOOP, LEAST_HOOP_SPACING = 0.008, 0.05
LEG_SPACING = 25  # the widest, in hoop diameters
STRONG_COLUMN = 1.2  # ΣMr of the columns at a joint over that of the beams
LIGHT_AXIAL = 0.10  # N/(Ac·fck) up to which the strong-column rule is waived
HARDENING = 1.4  # Mp over Mr


def least_beam_steel(fck: float, fyk: float) -> float:
    """ρ in tension, TBDY-2018 (7.8) and DBYBHY-2007 (3.8)."""
    return 0.8 * ts500.design_tension(fck) / (fyk / ts500.STEEL_FACTOR)


def bottom_steel_share(high_seismicity: bool) -> float:
    """The least bottom steel at a support over the top steel, 7.4.2.3 and 3.4.2.3."""
    return 0.5 if high_seismicity else 0.3


def least_beam_depth(slab: float) -> float:
    return max(3 * slab, 0.30)


def beam_hoop_spacing(depth: float, bar_diameter: float) -> float:
    """The widest at a beam's ends, 7.4.4 and 3.4.4."""
    return min(depth / 4, 8 * bar_diameter, 0.15)


def confining_spacing(rules: Detailing, by_size: float, bar_diameter: float) -> float:
    """The widest hoop spacing at a column's ends or in a wall's critical height."""
    by_bars = rules.hoop_bar_diameters * bar_diameter if rules.hoop_bar_diameters else np.inf
    return max(min(by_size, rules.hoop_spacing, by_bars), LEAST_HOOP_SPACING)


def column_confinement(gross_over_core: float, axial_ratio: float, fck: float, fyk: float) -> float:
    """The least Ash/(s·bk), TBDY-2018 (7.1) and DBYBHY-2007 (3.1). `axial_ratio` is N/(Ac·fck)."""
    return max(0.30 * (gross_over_core - 1), 0.075) * fck / fyk * (1.0 if axial_ratio > 0.20 else 2 / 3)


def biaxial_usage(about_one: Array, about_other: Array, axial_share: Array) -> Array:
    """The load contour of EN 1992-1-1 (5.39) on Md/Mr about each axis, as a factor on the moments.

    The Turkish codes leave the method open. `axial_share` is N/(Ac·fcd + As·fyd).
    """
    exponent = np.interp(axial_share, (0.1, 0.7, 1.0), (1.0, 1.5, 2.0))
    usage: Array = (about_one**exponent + about_other**exponent) ** (1 / exponent)
    return usage
