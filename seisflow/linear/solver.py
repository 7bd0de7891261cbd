"""A skeleton, solved once for a unit load on each freedom of each floor, and for its gravity loads."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from seisflow.building.plan import Point
from seisflow.errors import AnalysisError
from seisflow.structure.skeleton import Skeleton, Storey
from seisflow.units import Array

# The forces of an upright. Compression is positive. Each pair is for sway along x and along y, and a cantilever
# that is pushed forward has them positive.
AXIAL, SHEAR, FOOT, HEAD = 0, (1, 2), (3, 4), (5, 6)
FORCES = 7


@dataclass(frozen=True)
class Weight:
    """A downward force on a support, with a value for each gravity case."""

    support: str
    point: Point
    force: Array


@dataclass(frozen=True)
class _Floor:
    """Its freedoms: sway along x and y and twist, the same for the outer supports, then those of each support."""

    centre: Point
    supports: dict[str, tuple[int, Point, int]]  # its first freedom, its point, and that of its sway
    size: int

    @classmethod
    def above(cls, storey: Storey, centre: Point) -> "_Floor":
        first = 6 if storey.slab else 3
        supports = {s.name: (first + 3 * i, s.point, 3 * s.outer) for i, s in enumerate(storey.supports)}
        return cls(centre, supports, first + 3 * len(supports))

    def motions(self, support: str, point: Point) -> Array:
        """[sway x, sway y, twist, rise, tilt x, tilt y; freedom] of a point. A tilt is the sway per height."""
        rows = np.zeros((6, self.size))
        if self.supports:
            own, (x, y), sway = self.supports[support]
            rows[:3, sway : sway + 3] = _sways(point, self.centre)
            rows[3:, own : own + 3] = ((1, x - point[0], y - point[1]), (0, 1, 0), (0, 0, 1))
        return rows


def _sways(point: Point, centre: Point) -> Array:
    return np.array([[1, 0, centre[1] - point[1]], [0, 1, point[0] - centre[0]], [0, 0, 1.0]])


@dataclass(frozen=True)
class _StoreyMatrices:
    """Each acts on the freedoms of the floor below, followed by those of the floor above."""

    stiffness: Array
    upright_forces: Array  # [upright, force, freedom]
    span_moments: Array  # [span, end, freedom], sagging positive
    free: Array | None  # [freedom, motion]: how the floor above can move while its ties hold


def _matrices(storey: Storey, below: _Floor, above: _Floor) -> _StoreyMatrices:
    """Each member is a few springs: it stretches, curves, racks and twists."""
    size, height = below.size + above.size, storey.height
    strains, springs = [np.zeros((0, size))], list[float]()
    forces, moments = np.zeros((len(storey.uprights), FORCES, size)), np.zeros((len(storey.spans), 2, size))
    for index, member in enumerate(storey.uprights):
        foot, head = below.motions(member.foot, member.point), above.motions(member.name, member.point)
        change, mean = np.hstack([-foot, head]), np.hstack([foot, head]) / 2
        change[:2] -= height * mean[4:]
        racking = [flexure.racking(height) for flexure in member.flexures]
        own = [*racking, member.torsion / height, member.axial / height]
        own += [flexure.bending / height for flexure in member.flexures]
        stress = np.array(own)[:, None] * change
        forces[index, AXIAL], forces[index, 1:3] = -stress[3], stress[:2]
        forces[index, 3:5], forces[index, 5:] = (
            stress[4:] + side * height / 2 * stress[:2] for side in (1, -1)
        )
        strains.append(change)
        springs += own
    for index, span in enumerate(storey.spans):
        start, end = (
            above.motions(*each) for each in zip(span.supports, (span.plan.start, span.plan.end), strict=True)
        )
        length, tilt, roll = span.plan.length, 4 + span.plan.axis, 5 - span.plan.axis
        rows = np.zeros((3, size))
        rows[:, below.size :] = (
            start[tilt] - end[tilt],
            end[3] - start[3] + length * (start[tilt] + end[tilt]) / 2,
            end[roll] - start[roll],
        )
        own = [span.flexure.bending / length, span.flexure.racking(length), span.torsion / length]
        moments[index] = [own[0] * rows[0] + side * length / 2 * own[1] * rows[1] for side in (1, -1)]
        strains.append(rows)
        springs += own
    if storey.slab:
        strains.append(np.eye(3, size, below.size) - np.eye(3, size, below.size + 3))
        springs += storey.slab
    all_strains = np.vstack(strains)
    return _StoreyMatrices(
        (all_strains.T * springs) @ all_strains, forces, moments, _free_motions(storey, above)
    )


def _free_motions(storey: Storey, floor: _Floor) -> Array | None:
    if not storey.ties:
        return None
    gaps = np.array(
        [np.subtract(*(floor.motions(name, tie.point)[3] for name in tie.supports)) for tie in storey.ties]
    )
    tied = np.flatnonzero(gaps.any(axis=0))
    _, values, vectors = np.linalg.svd(gaps[:, tied])
    held = int((values > 1e-9 * values[0]).sum())
    free = np.eye(floor.size)
    free[np.ix_(tied, tied)] = vectors.T
    return np.delete(free, tied[:held], axis=1)


@dataclass(frozen=True)
class LinearSolution:
    """Responses have a last axis of loads: x, y and twist of each floor in turn, then the gravity cases."""

    skeleton: Skeleton
    storeys: tuple[_StoreyMatrices, ...]
    movements: tuple[Array, ...]  # [freedom, load] of each floor from the base
    flexibility: Array  # between the floors' load points

    def _around(self, storey: int) -> Array:
        return np.vstack(self.movements[storey : storey + 2])

    def upright_forces(
        self, storey: int, names: list[str] | None = None, loads: slice = slice(None)
    ) -> Array:
        """[upright, force, load] in the storey of that index: of all its uprights, or of those named."""
        matrices = self.storeys[storey].upright_forces
        if names is not None:
            order = {member.name: i for i, member in enumerate(self.skeleton.storeys[storey].uprights)}
            matrices = matrices[[order[name] for name in names]]
        forces: Array = matrices @ self._around(storey)[:, loads]
        return forces

    def span_moments(self, storey: int) -> Array:
        """[span, end, load], sagging positive. The fixed-end moments of loads on the span are not in them."""
        moments: Array = self.storeys[storey].span_moments @ self._around(storey)
        return moments

    def sway(self, floor: int, axis: int, line: float) -> Array:
        """[load]: the movement along an axis of the line at that distance across it. Floor -1 is the base."""
        if floor < 0:
            return np.zeros(self.movements[0].shape[1])
        sway: Array = _sways((line, line), self.skeleton.centre)[axis] @ self.movements[floor + 1][:3]
        return sway


def solve(
    skeleton: Skeleton, load_points: Array, weights: list[list[Weight]] | None = None
) -> LinearSolution:
    """`load_points` is [floor, x or y]: where each floor's unit loads act. `weights` has a list for each floor."""
    count, centre = len(skeleton.storeys), skeleton.centre
    floors = [_Floor(centre, {}, 0), *(_Floor.above(storey, centre) for storey in skeleton.storeys)]
    matrices: list[_StoreyMatrices] = []
    for index, (storey, (below, above)) in enumerate(zip(skeleton.storeys, pairwise(floors), strict=True)):
        same = index > 1 and storey == skeleton.storeys[index - 1] and below == floors[index - 1]
        matrices.append(matrices[-1] if same else _matrices(storey, below, above))
    cases = len(weights[0][0].force) if weights else 0
    units = [_sways((x, y), centre) for x, y in load_points]
    loads = [np.zeros((floor.size, 3 * count + cases)) for floor in floors[1:]]
    for index, (load, floor) in enumerate(zip(loads, floors[1:], strict=True)):
        load[:3, 3 * index : 3 * index + 3] = units[index].T
        if weights:
            rises = np.array([floor.motions(weight.support, weight.point)[3] for weight in weights[index]])
            load[:, 3 * count :] = -rises.T @ np.array([weight.force for weight in weights[index]])
    movements = _solve_stack(matrices, loads)
    flexibility = np.vstack(
        [unit @ moved[:3, : 3 * count] for unit, moved in zip(units, movements[1:], strict=True)]
    )
    return LinearSolution(skeleton, tuple(matrices), tuple(movements), (flexibility + flexibility.T) / 2)


def _solve_stack(storeys: list[_StoreyMatrices], loads: list[Array]) -> list[Array]:
    """Eliminates the floors from the roof down, then finds their movements from the base up."""
    carried_stiffness, carried_load = np.zeros((len(loads[-1]),) * 2), np.zeros_like(loads[-1])
    eliminated = []
    for storey, load in zip(storeys[::-1], loads[::-1], strict=True):
        stiffness, free, lower = storey.stiffness, storey.free, len(storey.stiffness) - len(load)
        own = stiffness[lower:, lower:] + carried_stiffness
        given = np.hstack([stiffness[lower:, :lower], load + carried_load])
        try:
            solved = (
                np.linalg.solve(own, given)
                if free is None
                else free @ np.linalg.solve(free.T @ own @ free, free.T @ given)
            )
        except np.linalg.LinAlgError:
            raise AnalysisError("The linear model is a mechanism: a floor is free to move.") from None
        eliminated.append(solved)
        carried_stiffness = stiffness[:lower, :lower] - stiffness[:lower, lower:] @ solved[:, :lower]
        carried_load = -stiffness[:lower, lower:] @ solved[:, lower:]
    movements = [np.zeros((0, loads[0].shape[1]))]
    for solved in eliminated[::-1]:
        lower = len(movements[-1])
        movements.append(solved[:, lower:] - solved[:, :lower] @ movements[-1])
    return movements
