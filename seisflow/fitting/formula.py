"""V = k(z/H)·√((a·s·V1)² + (b·s^c·Vh)²), with s = Mp/M1 and at most 1.

The base hinge holds the first mode's shear V1 to the share s of its elastic value. It holds the higher modes' shear Vh
far less, as c says. With a = b = k = 1 and c = 0 this is Priestley's modified modal superposition.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisflow.fitting.observations import Observation
from seisflow.units import Array

FORMULA = "V = k(z/H)·√((a·s·V1)² + (b·s^c·Vh)²)"
KNOTS = (0.0, 0.25, 0.5, 0.75, 1.0)  # z/H; k is 1 at the first, and straight between them
# A slight pull towards Priestley's values settles what the walls leave open, such as c where all have one s.
_PULL = 0.01


@dataclass(frozen=True)
class Formula:
    a: float
    b: float
    c: float
    k: tuple[float, ...] = (1.0,) * len(KNOTS)

    def shear(self, wall: Observation) -> Array:
        modal = self._modal(np.array(wall.strength), wall.first_shear, wall.higher_shear)
        return np.interp(wall.places, KNOTS, self.k) * modal

    def _modal(self, strength: Array, first: Array, higher: Array) -> Array:
        share = np.minimum(strength, 1.0)
        combined: Array = np.hypot(self.a * share * first, self.b * share**self.c * higher)
        return combined

    @classmethod
    def fitted_to(cls, walls: Sequence[Observation], statistic: str) -> "Formula":
        """a, b and c from the bases, by least squares on the logarithms. Then k, with equal weight on each wall."""
        from scipy.optimize import least_squares

        *known, demand = np.array(
            [(w.strength, w.first_shear[0], w.higher_shear[0], w.demands[statistic][0]) for w in walls]
        ).T
        start = np.array([1.0, 1.0, 0.0])

        def misfit(values: Array) -> Array:
            return np.append(np.log(cls(*values)._modal(*known) / demand), _PULL * (values - start))

        a, b, c = least_squares(misfit, start + 0.1, bounds=([0.01, 0.01, 0], [10, 10, 1])).x.tolist()
        base = cls(a, b, c)
        rows, targets = [_PULL * np.eye(len(KNOTS))], [np.zeros(len(KNOTS))]
        for wall in walls:
            weight = len(wall.places) ** -0.5
            rows.append(
                weight * np.array([np.interp(wall.places, KNOTS, unit) for unit in np.eye(len(KNOTS))]).T
            )
            targets.append(weight * (wall.demands[statistic] / base.shear(wall) - 1))
        above = np.linalg.lstsq(np.vstack(rows)[:, 1:], np.concatenate(targets))[0]
        return replace(base, k=(1.0, *(1 + above).tolist()))
