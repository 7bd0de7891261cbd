"""One check over many members and storeys, as one line of the calculation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from seisflow.codes.steps import Step, at_least, at_most


@dataclass
class Checks:
    """Gathers each check over members and storeys, and reports it where it is closest to failing."""

    topic: str
    numbers: Mapping[str, Sequence[int]] = field(default_factory=dict)  # of the storeys of each member
    _worst: dict[str, tuple[float, Step]] = field(default_factory=dict)
    _failures: dict[str, int] = field(default_factory=dict)

    def at_most(
        self, name: str, member: str, values: ArrayLike, limits: ArrayLike, unit: str, clause: str
    ) -> None:
        self._add(name, member, values, limits, unit, clause, upper=True)

    def at_least(
        self, name: str, member: str, values: ArrayLike, limits: ArrayLike, unit: str, clause: str
    ) -> None:
        self._add(name, member, values, limits, unit, clause, upper=False)

    def _add(
        self,
        name: str,
        member: str,
        values: ArrayLike,
        limits: ArrayLike,
        unit: str,
        clause: str,
        upper: bool,
    ) -> None:
        """Arrays run over the storeys. A storey whose limit is NaN is exempt."""
        value, limit = np.broadcast_arrays(np.atleast_1d(values), limits)
        usage = np.round(value / np.maximum(limit, 1e-12) if upper else limit / np.maximum(value, 1e-12), 9)
        if np.isnan(usage).all():
            return
        self._failures[name] = self._failures.get(name, 0) + int((usage > 1).sum())
        index = int(np.nanargmax(np.round(usage, 7)))
        if name not in self._worst or usage[index] > self._worst[name][0] * (1 + 1e-7):
            number = self.numbers.get(member.partition(" along ")[0], range(1, len(value) + 1))[index]
            place = ", ".join(filter(None, [member, f"storey {number}" if len(value) > 1 else ""]))
            step = (at_most if upper else at_least)(
                self.topic, name, value[index], limit[index], unit, clause, place
            )
            self._worst[name] = (usage[index], step)

    @property
    def steps(self) -> list[Step]:
        steps = []
        for name, (_, step) in self._worst.items():
            others = f"; fails in {self._failures[name]} places" if self._failures[name] > 1 else ""
            steps.append(replace(step, working=step.working + others))
        return steps
