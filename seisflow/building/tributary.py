"""Shares a floor among its supports."""

from dataclasses import dataclass

import numpy as np

from seisflow.building.plan import Point, Rectangle, Segment
from seisflow.building.schema import Grid
from seisflow.units import Array

STRIPS = 24  # along a bay, and along a beam


@dataclass(frozen=True)
class Shares:
    """The floor area in m² that each support carries, in strips along x and in strips along y."""

    edges: tuple[Array, Array]
    strips: tuple[Array, Array]  # [support, strip]

    @property
    def areas(self) -> Array:
        areas: Array = self.strips[0].sum(axis=1)
        return areas

    def along(self, support: int, beam: Segment) -> Array:
        """The share of a beam's area that falls on each of its equal strips."""
        strips = self.strips[beam.axis][support]
        if not strips.any():
            return np.full(STRIPS, 1 / STRIPS)
        inner = np.linspace(beam.low, beam.high, STRIPS + 1)[1:-1]
        passed = np.interp(inner, self.edges[beam.axis], np.append(0.0, np.cumsum(strips) / strips.sum()))
        shares: Array = np.diff(passed, prepend=0.0, append=1.0)
        return shares


def tributary_shares(grid: Grid, floor: Rectangle, supports: list[tuple[Point, Point]]) -> Shares:
    """Each support, given by its two ends, takes the floor nearest to it. For beams this is the 45° rule."""
    edges = _edges(grid.x, floor, 0), _edges(grid.y, floor, 1)
    starts, ends = (np.array(points) for points in zip(*supports, strict=True))
    gap_x, gap_y = (
        np.maximum(np.maximum(starts[:, [axis]] - cells, cells - ends[:, [axis]]), 0) ** 2
        for axis, cells in enumerate((each[:-1] + each[1:]) / 2 for each in edges)
    )
    along_x, along_y, widths = np.zeros_like(gap_x), np.zeros_like(gap_y), np.diff(edges[0])
    for row, depth in enumerate(np.diff(edges[1])):
        distance = gap_x + gap_y[:, row, None]
        nearest = distance <= distance.min(axis=0) + 1e-9
        areas = nearest / nearest.sum(axis=0) * widths * depth
        along_x += areas
        along_y[:, row] = areas.sum(axis=1)
    return Shares(edges, (along_x, along_y))


def _edges(bays: tuple[float, ...], floor: Rectangle, axis: int) -> Array:
    edges = np.append(0.0, np.cumsum(np.repeat(np.array(bays) / STRIPS, STRIPS)))
    inside: Array = edges[(edges > floor.low[axis] - 1e-6) & (edges < floor.high[axis] + 1e-6)]
    return inside
