"""How a record's duration is cut into time steps."""

import math
from dataclasses import dataclass

import numpy as np

from seisflow.units import Array

_STRONG_SHARE = 0.95  # of the Arias intensity


@dataclass(frozen=True)
class Timing:
    step: float  # s
    free_vibration: float = 0.0  # s after the record
    coda_factor: int = 1  # once ground and wall have calmed down, a step is this many times as long

    def steps(self, acceleration: Array, dt: float) -> int:
        return math.ceil((int(acceleration.shape[-1]) * dt + self.free_vibration) / self.step - 1e-9)

    def expected_steps(self, acceleration: Array, dt: float) -> float:
        """Where the wall calms down is not known beforehand; it takes about 5 s longer than the ground."""
        total = self.steps(acceleration, dt)
        short = min((strong_shaking_end(acceleration, dt) + 5) / self.step, total)
        return short + (total - short) / self.coda_factor


def strong_shaking_end(acceleration: Array, dt: float) -> float:
    energy = np.cumsum((np.atleast_2d(acceleration) ** 2).sum(axis=0))
    return (int(np.searchsorted(energy, _STRONG_SHARE * energy[-1])) + 1) * dt
