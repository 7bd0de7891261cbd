"""The second load case of a building on a rigid basement: the masses of the basements and the ground floor."""

import numpy as np

from seisflow.codes.edition import Edition
from seisflow.codes.steps import Step, at_most, figure
from seisflow.linear.model import LinearModel
from seisflow.linear.modes import Action, Modes
from seisflow.units import Array

_REDUCTION = 1.5  # Ra of the lower part at a period of zero
_RIGID = 1.1  # the period with all masses over that with the upper ones, at most


def basement_earthquake(
    model: LinearModel, edition: Edition, axis: int, upper: Modes, topic: str
) -> tuple[list[Action], list[Step]]:
    """`upper` are the modes without the basement's mass, the dominant one first."""
    layout = model.layout
    if not layout.basements:
        return [], []
    modes = model.modes_with(slice(model.upper.stop))
    likeness = (upper.masses * upper.shapes[:, 0]) @ modes.shapes[model.upper]
    period = float(modes.periods[np.abs(likeness).argmax()])
    weights, ground = model.gravity.weights[: layout.basements], float(edition.elastic(np.zeros(1))[0])
    forces: Array = weights * ground / _REDUCTION
    action, shift = Action.static(axis, forces), edition.code.eccentricity * layout.floors[0].size[1 - axis]
    note = "beyond that the basement is not rigid, and its storeys belong under [storeys]"
    working = f"W·Sae(0)/{_REDUCTION} = {figure(weights.sum())} × {figure(ground)} / {_REDUCTION}"
    return [action.shifted(axis, shift), action.shifted(axis, -shift)], [
        at_most(
            topic,
            "Period with the basement's mass, over without",
            period / float(upper.periods[0]),
            _RIGID,
            "",
            edition.clauses["basement"],
            note,
        ),
        Step(
            topic,
            "Load of the basements and the ground floor",
            float(forces.sum()),
            "kN",
            edition.clauses["basement load"],
            working,
        ),
    ]
