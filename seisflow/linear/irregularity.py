"""Torsional (A1) and soft-storey (B2) irregularity, under eccentric equivalent forces."""

from dataclasses import dataclass

import numpy as np

from seisflow.building.settings import AXES
from seisflow.codes import lateral
from seisflow.codes.edition import Edition
from seisflow.codes.steps import Step
from seisflow.linear.model import LinearModel
from seisflow.linear.modes import Action
from seisflow.units import Array


@dataclass(frozen=True)
class Irregularity:
    torsion: Array  # ηbi [axis, storey]
    soft_storey: Array  # ηki [axis, storey]

    @property
    def a1(self) -> bool:
        return bool(self.torsion.max() > lateral.TORSION_LIMIT)

    @property
    def b2(self) -> bool:
        return bool(self.soft_storey.max() > lateral.SOFT_STOREY_LIMIT)

    def steps(self, edition: Edition, axis: int, topic: str) -> list[Step]:
        steps = []
        for name, ratios, limit, label in (
            ("Torsion ratio, ηbi", self.torsion[axis], lateral.TORSION_LIMIT, "A1"),
            ("Soft-storey ratio, ηki", self.soft_storey[axis], lateral.SOFT_STOREY_LIMIT, "B2"),
        ):
            verdict = (
                f"above {limit:g}: irregularity {label}"
                if ratios.max() > limit
                else f"≤ {limit:g}: no {label}"
            )
            working = f"in storey {ratios.argmax() + 1}; {verdict}"
            steps.append(Step(topic, name, float(ratios.max()), "", edition.clauses["irregularity"], working))
        return steps


def edge_drifts(model: LinearModel, axis: int) -> Array:
    """[edge, storey, unit load]: drifts above the ground, along the two edges of the plan that run along the axis."""
    layout, sway = model.layout, model.solution.sway
    drifts = [
        [
            sway(storey, axis, at[1 - axis]) - sway(storey - 1, axis, at[1 - axis])
            for at in (floor.low, floor.high)
        ]
        for storey, floor in enumerate(layout.floors)
    ]
    return np.array(drifts[layout.basements :]).swapaxes(0, 1)[..., model.upper]


def eccentric(model: LinearModel, action: Action, axis: int, factors: Array | float = 1.0) -> list[Action]:
    """The action moved to either side by the accidental eccentricity."""
    widths = np.array([floor.size[1 - axis] for floor in model.layout.floors[model.layout.basements :]])
    distances = model.building.code_and_site()[0].eccentricity * widths * factors
    return [action.shifted(axis, distances), action.shifted(axis, -distances)]


def irregularity(model: LinearModel) -> Irregularity:
    layout = model.layout
    forces = lateral.floor_forces(1.0, model.weights, layout.levels)
    torsion, soft_storey = [], []
    for axis in map(AXES.__getitem__, layout.directions):
        actions = eccentric(model, Action.static(axis, forces), axis)
        drifts = [edge_drifts(model, axis) @ action.loads[:, 0] for action in actions]
        means = [np.abs(edges.mean(axis=0)) / layout.heights[layout.basements :] for edges in drifts]
        torsion.append(np.max([lateral.torsion_ratios(*edges) for edges in drifts], axis=0))
        soft_storey.append(np.max([lateral.soft_storey_ratios(mean) for mean in means], axis=0))
    return Irregularity(np.array(torsion), np.array(soft_storey))
