"""Chapters 4 and 13: reduced seismic loads and their limits. Forces in kN, heights in m, periods in s."""

import math
from collections.abc import Sequence

import numpy as np

from seisflow.units import Array

# Table 4.2: flexure and shear of line elements, and of a slab out of its plane.
CRACKED = {
    "coupling beam": (0.15, 1.0),
    "beam": (0.35, 1.0),
    "column": (0.70, 1.0),
    "wall": (0.50, 0.50),
    "basement wall": (0.80, 0.50),
    "slab": (0.25, 1.0),
}
_CONCRETE_CH = 0.5  # Ch of equation 4.36


def table_stiffness(kind: str, axial_ratio: Array) -> tuple[Array, float]:
    flexure, shear = CRACKED[kind]
    return np.full_like(axial_ratio, flexure), shear


def reduction(periods: Array, R: float, D: float, importance: float, tb: float) -> Array:
    """Ra(T), equation 4.1."""
    factors: Array = D + (R / importance - D) * np.minimum(np.asarray(periods) / tb, 1.0)
    return factors


def vertical_effect(sds: float) -> float:
    """Ed(Z) over the dead load's effect, equation 4.10."""
    return 2 / 3 * sds


def least_base_shear(weight: float, importance: float, sds: float) -> float:
    """Equation 4.19."""
    return 0.04 * weight * importance * sds


def wall_period_coefficient(walls: Sequence[tuple[float, float]], height: float) -> float:
    """Ct where walls, each given as area and length, take the whole load: equation 4.28."""
    area = sum(area * (0.2 + (length / height) ** 2) for area, length in walls)
    return min(0.1 / math.sqrt(min(area, sum(area for area, _ in walls))), 0.07)


def empirical_period(coefficient: float, height: float) -> float:
    """TpA, equation 4.27."""
    return coefficient * math.pow(height, 0.75)


def elf_height_class(dts: int, regular: bool) -> int:
    """The tallest BYS open to the equivalent load method, Table 4.4. Regular: ηbi ≤ 2 and no B2."""
    return (4 if dts <= 2 else 5) + (not regular)


def tall_height_factor(height: float) -> float:
    """αH, equation 13.2."""
    return min(max(2.05 - 0.01 * height, 0.5), 1.0)


def tall_base_shear(weight: float, sds: float, height: float) -> float:
    """Vt,min of a tall building, equation 13.1."""
    return 0.04 * tall_height_factor(height) * weight * sds


def drift_limit(separated_infill: bool) -> float:
    """On λ·δ/h of a concrete building, equation 4.34."""
    return 0.016 if separated_infill else 0.008


def stability_limit(R: float, D: float) -> float:
    """Equation 4.36."""
    return 0.12 * D / (_CONCRETE_CH * R)


def second_order_factor(index: float, R: float, D: float) -> float:
    """βII, equation 4.37."""
    return max(0.88 + _CONCRETE_CH * R / D * index, 1.0)
