"""Which system resists the earthquake in a direction, and what share its walls take."""

from dataclasses import dataclass

import numpy as np

from seisflow.building.layout import Layout, Wall
from seisflow.building.seismic import SystemKind
from seisflow.building.settings import Direction
from seisflow.codes.edition import LateralSystem
from seisflow.codes.tbdy2018.walls import COUPLED_DEGREE
from seisflow.engine.linear_storey import AXIAL, FOOT, SHEAR
from seisflow.linear.model import AXES, LinearModel, is_coupling_beam
from seisflow.linear.modes import Action, overturning_moment, storey_shears
from seisflow.units import Array


@dataclass(frozen=True)
class FoundSystem:
    system: LateralSystem
    wall_shear_share: float  # of all walls, coupled ones too
    coupling: dict[tuple[str, ...], float]  # Ω of each row of piers that beams join

    @property
    def coupled_walls(self) -> set[str]:
        return {name for piers, degree in self.coupling.items() if degree >= COUPLED_DEGREE for name in piers}


def system_kind(layout: Layout, direction: Direction, coupled: bool = False) -> SystemKind:
    beams = [beam for beam in layout.beams if beam.plan.along == direction]
    if not any(wall.plan.along == direction for wall in layout.walls):
        return "frames"
    if all(is_coupling_beam(layout, beam) for beam in beams):
        return "coupled-walls" if coupled else "walls"
    return "coupled-dual" if coupled else "dual"


def find_system(model: LinearModel, direction: Direction, action: Action) -> FoundSystem:
    """A system counts as coupled only if all its walls are."""
    layout, axis = model.layout, AXES[direction]
    base = model.solution.upright_forces(0)[:, :, : model.solution.unit_loads]
    walls = [wall for wall in layout.walls if wall.plan.along == direction]

    def summed(piers: list[Wall], force: int) -> Array:
        total: Array = base[[model.supports[wall.name] for wall in piers], force].sum(axis=0)
        return total

    def share(response: Array, total: Array) -> float:
        return float(action.peak(response) / action.peak(total))

    coupling, moments, solid = {}, [], []
    for piers in _rows_of_piers(layout, walls):
        areas = np.array([wall.plan.length * wall.thickness[0] for wall in piers])
        places = np.array([wall.plan.centre[axis] for wall in piers])
        couple = (places - places @ areas / areas.sum()) @ np.array([summed([wall], AXIAL) for wall in piers])
        whole, line = summed(piers, FOOT[axis]) + couple, piers[0].plan.centre[1 - axis]
        degree = share(couple, whole)
        if len(piers) > 1:
            coupling[tuple(wall.name for wall in piers)] = degree
        if degree >= COUPLED_DEGREE:
            moments.append((line, whole))
        else:
            moments += [(line, summed([wall], FOOT[axis])) for wall in piers]
            solid += piers
    overturning, shear = overturning_moment(layout.levels, axis), storey_shears(len(layout.heights), axis)[0]

    def moment_share(chosen: list[Array]) -> float:
        return share(sum(chosen, np.zeros_like(overturning)), overturning)

    edges = (0.0, layout.extent[1 - axis])
    system = LateralSystem(
        system_kind(layout, direction, coupled=not solid),
        float(layout.levels[-1]),
        len(layout.heights),
        tuple((wall.plan.length * wall.thickness[0], wall.plan.length) for wall in walls),
        share(summed(solid, SHEAR[axis]), shear),
        moment_share([moment for _, moment in moments]),
        max((moment_share([moment]) for _, moment in moments), default=0.0),
        min(moment_share([moment for line, moment in moments if abs(line - edge) < 1e-6]) for edge in edges),
    )
    return FoundSystem(system, share(summed(walls, SHEAR[axis]), shear), coupling)


def _rows_of_piers(layout: Layout, walls: list[Wall]) -> list[list[Wall]]:
    links = {
        (beam.start.support, beam.end.support) for beam in layout.beams if is_coupling_beam(layout, beam)
    }
    rows: list[list[Wall]] = []
    for wall in sorted(walls, key=lambda wall: (wall.plan.line, wall.plan.start)):
        if rows and (rows[-1][-1].name, wall.name) in links:
            rows[-1].append(wall)
        else:
            rows.append([wall])
    return rows
