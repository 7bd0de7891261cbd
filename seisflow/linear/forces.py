"""Member forces under gravity and the two design earthquakes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisflow.building.layout import Beam, Layout
from seisflow.codes.edition import Combination
from seisflow.codes.lateral import ORTHOGONAL_SHARE
from seisflow.linear.model import AXES, LinearModel
from seisflow.linear.modes import Action
from seisflow.units import Array

STATIONS = (
    5  # along a beam from face to face. Its forces are the moments there, then the shears at the faces.
)


@dataclass(frozen=True)
class Forces:
    """Of one member. Each array has the axes [storey, force] last."""

    gravity: Array  # signed, under dead load, live load and snow
    earthquakes: Array  # magnitudes, with x and with y as the main direction of the 30% rule

    @property
    def earthquake(self) -> Array:
        largest: Array = self.earthquakes.max(axis=0)
        return largest

    def under(self, combination: Combination) -> Array:
        """The gravity part of a combination."""
        return np.tensordot([combination.dead, combination.live, combination.snow], self.gravity, 1)

    def extremes(self, combinations: Sequence[Combination], factor: float = 1.0) -> tuple[Array, Array]:
        """The least and the greatest signed values, with the earthquake multiplied by `factor`."""
        quake = factor * self.earthquake
        values = [self.under(c) + sign * c.earthquake * quake for c in combinations for sign in (-1, 1)]
        return np.min(values, axis=0), np.max(values, axis=0)

    def magnitudes(self, combinations: Sequence[Combination], factor: float = 1.0) -> Array:
        largest: Array = np.abs(self.extremes(combinations, factor)).max(axis=0)
        return largest


def seismic(combinations: Sequence[Combination]) -> list[Combination]:
    return [combination for combination in combinations if combination.earthquake]


def thirty_percent_rule(unit_responses: Array, actions: Sequence[Sequence[Action]]) -> Array:
    """`actions` holds those along x, then those along y. The result's first axis is the main direction."""
    x, y = (np.max([action.peak(unit_responses) for action in direction], axis=0) for direction in actions)
    return np.array([x + ORTHOGONAL_SHARE * y, y + ORTHOGONAL_SHARE * x])


def member_forces(model: LinearModel, actions: Sequence[Sequence[Action]]) -> dict[str, Forces]:
    layout, solution = model.layout, model.solution
    units, storeys = solution.unit_loads, range(len(layout.heights))
    faces = np.reshape([face_distances(layout, beam) for beam in layout.beams], (-1, len(storeys), 2))
    forces: dict[str, Forces] = {}
    for names, responses in (
        (list(model.supports), map(solution.upright_forces, storeys)),
        ([beam.name for beam in layout.beams], (_along_beams(model, i, faces[:, i]) for i in storeys)),
    ):
        rows = [
            (np.moveaxis(r[..., units:], -1, 0), thirty_percent_rule(r[..., :units], actions))
            for r in responses
        ]
        gravity, quakes = (np.stack(part, axis=2) for part in zip(*rows, strict=True))
        forces |= {name: Forces(gravity[:, index], quakes[:, index]) for index, name in enumerate(names)}
    return forces


def face_distances(layout: Layout, beam: Beam) -> Array:
    """[floor, end]: from each end of the beam's centreline to the face of its support."""
    axis = AXES[beam.plan.along]
    depths = {
        column.name: [size[axis] for size in column.sizes]
        for column in layout.columns
        if column.name in (beam.start.support, beam.end.support)
    }
    depths |= {wall.name: list(wall.thickness) for wall in layout.walls if wall.plan.along != beam.plan.along}
    none = [0.0] * len(layout.heights)
    halves = np.array([depths.get(joint.support, none) for joint in (beam.start, beam.end)]).T / 2
    distances: Array = np.minimum(halves, 0.4 * beam.plan.length)
    return distances


def _along_beams(model: LinearModel, floor: int, faces: Array) -> Array:
    """[beam, force, load]."""
    solution = model.solution
    ends, units = solution.span_moments(floor), solution.unit_loads
    lengths = np.array([span.length for span in solution.plan.spans]).reshape(-1, 1, 1)
    at = np.linspace(faces[:, 0] / lengths.ravel(), 1 - faces[:, 1] / lengths.ravel(), STATIONS, axis=1)[
        ..., None
    ]
    moments = ends[:, :1] * (1 - at) + ends[:, 1:] * at
    shears = np.repeat((ends[:, 1:] - ends[:, :1]) / lengths, 2, axis=1)
    loads = solution.gravity.on_spans[floor][:, None]
    moments[..., units:] += loads * lengths * at * (1 - at) / 2
    shears[..., units:] += loads * (0.5 - at[:, [0, -1]])
    return np.concatenate([moments, shears], axis=1)
