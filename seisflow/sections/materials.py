"""Monotonic material laws of TBDY-2018 Annex 5A. Stresses in MPa; compression is positive in concrete."""

import math
from dataclasses import dataclass, replace

import numpy as np

from seisflow.building.bars import Hoops
from seisflow.codes.ts500 import STEEL_MODULUS
from seisflow.units import Array

PEAK_STRAIN = 0.002
CRUSHING_STRAIN = 0.0035
SPALLING_STRAIN = 0.005
EXPECTED_CONCRETE, EXPECTED_STEEL = 1.3, 1.2  # over the characteristic strengths, Table 5.1


@dataclass(frozen=True)
class Steel:
    fy: float
    fu: float
    hardening_strain: float = 0.008
    ultimate_strain: float = 0.08

    @classmethod
    def of_grade(cls, fy: float) -> "Steel":
        """Table 5A.1, with fu/fy in the middle of its range for ribbed bars."""
        return cls(fy, 1.2 * fy, 0.011, 0.12) if fy < 300 else cls(fy, 1.25 * fy)

    @property
    def yield_strain(self) -> float:
        return self.fy / STEEL_MODULUS

    def times(self, factor: float) -> "Steel":
        return replace(self, fy=self.fy * factor, fu=self.fu * factor)

    def stress(self, strain: Array) -> Array:
        """Equation 5A.7."""
        size = np.abs(strain)
        left = np.clip((self.ultimate_strain - size) / (self.ultimate_strain - self.hardening_strain), 0, 1)
        stress: Array = np.sign(strain) * np.minimum(
            STEEL_MODULUS * size, self.fu - (self.fu - self.fy) * left**2
        )
        return stress


@dataclass(frozen=True)
class Confinement:
    """A rectangular core, measured to the hoop centrelines. Each leg holds a bar at both of its ends."""

    depth: float
    width: float
    hoops: Hoops  # its legs run along the depth
    ties: int  # legs along the width
    bar_area: float
    fy: float

    def times(self, factor: float) -> "Confinement":
        return replace(self, fy=self.fy * factor)

    @property
    def ratios(self) -> tuple[float, float]:
        leg = self.hoops.area / self.hoops.legs / self.hoops.spacing
        return leg * self.hoops.legs / self.width, leg * self.ties / self.depth

    @property
    def arching(self) -> float:
        """The share of the core left by arching between bars and between hoops, αse of equation 5.4d."""
        squares = 2 * (self.width**2 / max(self.hoops.legs - 1, 1) + self.depth**2 / max(self.ties - 1, 1))
        terms = (
            squares / (6 * self.depth * self.width),
            self.hoops.spacing / (2 * self.depth),
            self.hoops.spacing / (2 * self.width),
        )
        return math.prod(max(1 - term, 0.0) for term in terms)

    @property
    def pressure(self) -> float:
        """fe, equations 5A.3 and 5A.4."""
        return self.arching / (1 - self.bar_area / (self.depth * self.width)) * sum(self.ratios) / 2 * self.fy


@dataclass(frozen=True)
class Concrete:
    """Mander's curve, equations 5A.1 to 5A.6."""

    fco: float
    confinement: Confinement | None = None

    @property
    def strength(self) -> float:
        pressure = self.confinement.pressure / self.fco if self.confinement else 0.0
        return self.fco * (2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254)

    @property
    def peak_strain(self) -> float:
        return PEAK_STRAIN * (1 + 5 * (self.strength / self.fco - 1))

    @property
    def ultimate_strain(self) -> float:
        """Where the first hoop breaks (Priestley's estimate), or where plain concrete has spalled."""
        if self.confinement is None:
            return SPALLING_STRAIN
        hoop_strain = Steel.of_grade(self.confinement.fy).ultimate_strain
        return 0.004 + 1.4 * sum(self.confinement.ratios) * self.confinement.fy * hoop_strain / self.strength

    def stress(self, strain: Array) -> Array:
        secant = self.strength / self.peak_strain
        # Above about 90 MPa the annex's modulus falls to the secant one, and its curve is undefined.
        modulus = max(5000 * math.sqrt(self.fco), 1.05 * secant)
        r = modulus / (modulus - secant)
        x = np.clip(strain, 0, None if self.confinement else CRUSHING_STRAIN) / self.peak_strain
        # Most fibres are in tension, and the power is the dearest part of a design.
        stress: Array = self.strength * r * x / (r - 1 + np.power(x, r, out=np.zeros_like(x), where=x > 0))
        if self.confinement is None:
            stress *= np.clip((SPALLING_STRAIN - strain) / (SPALLING_STRAIN - CRUSHING_STRAIN), 0, 1)
        return stress
