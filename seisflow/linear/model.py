"""The elastic model of a building: mid-pier walls, frames on their centrelines, and rigid floors."""

import warnings
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from seisflow.building.gravity import Gravity, LoadCase, gravity_loads
from seisflow.building.layout import Beam, Layout, Size, lay_out
from seisflow.building.plan import grid_lines
from seisflow.building.schema import Building
from seisflow.codes import ts500
from seisflow.codes.edition import Edition, MemberKind
from seisflow.engine.linear import GravityLoads, LinearSolution, solve
from seisflow.engine.linear_storey import Member, Plan, Span, Storey
from seisflow.errors import SeisflowWarning
from seisflow.linear.modes import Modes, natural_modes
from seisflow.units import MPA, Array, G

AXES = {"x": 0, "y": 1}
_SHEAR_AREA = 5 / 6


@dataclass(frozen=True)
class LinearModel:
    """Its supports are the walls, then the framed columns; its gravity cases are dead, live and snow."""

    building: Building
    layout: Layout
    gravity: Gravity
    supports: dict[str, int]
    solution: LinearSolution
    modes: Modes

    @property
    def weights(self) -> Array:
        return self.gravity.seismic.per_floor


def linear_model(building: Building, edition: Edition) -> LinearModel:
    layout = lay_out(building)
    _warn_of_touching_walls(layout)
    gravity = gravity_loads(building, layout)
    points = {wall.name: wall.plan.centre for wall in layout.walls}
    points |= {column.name: column.point for column in layout.framed_columns}
    supports = {name: index for index, name in enumerate(points)}
    spans = tuple(
        Span((supports[beam.start.support], supports[beam.end.support]), (beam.plan.start, beam.plan.end))
        for beam in layout.beams
    )
    plan = Plan(tuple(points.values()), spans, (layout.extent[0] / 2, layout.extent[1] / 2))
    uprights = _uprights(building, layout, gravity, edition)
    beams = [_beams(building, layout, beam, edition) for beam in layout.beams]
    storeys = tuple(
        Storey(
            height, tuple(members[index] for members in uprights), tuple(members[index] for members in beams)
        )
        for index, height in enumerate(layout.heights)
    )
    cases, floors = (gravity.dead, gravity.live, gravity.snow), len(storeys)
    loads = GravityLoads(
        np.array([[case.on_supports[name] for name in supports] for case in cases]).T,
        np.reshape([list(case.on_beams.values()) for case in cases], (len(cases), len(spans), floors)).T,
    )
    centres, masses = floor_masses(layout, gravity)
    solution = solve(plan, storeys, centres, loads)
    return LinearModel(
        building, layout, gravity, supports, solution, natural_modes(solution.flexibility, masses)
    )


def _warn_of_touching_walls(layout: Layout) -> None:
    pairs = [
        (a.name, b.name) for a, b in combinations(layout.walls, 2) if a.plan.touches(b.plan.start, b.plan.end)
    ]
    if pairs:
        warnings.warn(
            f"walls: {pairs[0][0]} touches {pairs[0][1]}, but each is modelled as a pier of its own. "
            "A flanged wall is stiffer and stronger than its legs; TBDY-2018 4.5.3.5 asks for it whole.",
            SeisflowWarning,
            stacklevel=3,
        )


def floor_masses(layout: Layout, gravity: Gravity) -> tuple[Array, Array]:
    """The centre of mass of each floor, and the mass of each freedom about it."""
    segments = [wall.plan for wall in layout.walls] + [beam.plan for beam in layout.beams]
    places = {plan.name: (plan.centre, plan.length) for plan in segments}
    places |= {column.name: (column.point, 0.0) for column in layout.columns}
    own = gravity.own_weight.on_supports | gravity.own_weight.on_beams
    total, extent = gravity.seismic.per_floor, np.array(layout.extent)
    weights = np.array([total - gravity.own_weight.per_floor, *(own[name] for name in places)])
    points = np.array([extent / 2, *(point for point, _ in places.values())])
    spreads = np.array([extent @ extent, *(length**2 for _, length in places.values())]) / 12
    centres = weights.T @ points / total[:, None]
    polar = weights.T @ (spreads + (points**2).sum(axis=1)) - total * (centres**2).sum(axis=1)
    return centres, np.column_stack([total, total, polar]).ravel() / G


def is_coupling_beam(layout: Layout, beam: Beam) -> bool:
    """It joins two walls in their own plane."""
    in_plane = {wall.name for wall in layout.walls if wall.plan.line == beam.plan.line}
    return {beam.start.support, beam.end.support} <= in_plane


def tributary_axial(layout: Layout, case: LoadCase, support: str) -> Array:
    """The axial force in each storey if every beam gave half its load to each end."""
    beams = [beam for beam in layout.beams if support in (beam.start.support, beam.end.support)]
    load = case.on_supports[support] + sum(case.on_beams[beam.name] / 2 for beam in beams)
    return np.cumsum(load[::-1])[::-1]


@lru_cache(maxsize=1024)
def _prism(fck: float, size: Size, flexure: float, shear: float, added_inertia: float = 0.0) -> Member:
    """A rectangle whose first side lies in the first plane of bending. Torsion cracks as bending does."""
    modulus, area = ts500.concrete_modulus(fck) * MPA, size[0] * size[1]
    short, long = sorted(size)
    torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    inertias = (flexure * area * size[0] ** 2 / 12 + added_inertia, flexure * area * size[1] ** 2 / 12)
    return Member(
        modulus,
        ts500.SHEAR_MODULUS_RATIO * modulus,
        area,
        inertias,
        flexure * torsion,
        shear * _SHEAR_AREA * area,
    )


def _uprights(building: Building, layout: Layout, gravity: Gravity, edition: Edition) -> list[list[Member]]:
    fck = building.materials.concrete

    def members(name: str, kind: MemberKind, sizes: list[Size]) -> list[Member]:
        stress = tributary_axial(layout, gravity.seismic, name) / np.prod(sizes, axis=1)
        flexure, shear = edition.stiffness(kind, stress / (fck * MPA))
        return [
            _prism(fck, size, factor, shear) for size, factor in zip(sizes, flexure.tolist(), strict=True)
        ]

    walls = [
        members(
            wall.name,
            "wall",
            [
                (wall.plan.length, t) if wall.plan.along == "x" else (t, wall.plan.length)
                for t in wall.thickness
            ],
        )
        for wall in layout.walls
    ]
    return walls + [members(column.name, "column", list(column.sizes)) for column in layout.framed_columns]


def _beams(building: Building, layout: Layout, beam: Beam, edition: Edition) -> list[Member]:
    unloaded = np.zeros(1)
    flexure, shear = edition.stiffness(
        "coupling beam" if is_coupling_beam(layout, beam) else "beam", unloaded
    )
    factor = float(
        flexure[0] if building.code.slab == "flange" else edition.stiffness("slab", unloaded)[0][0]
    )
    members = {
        size: _prism(
            building.materials.concrete,
            size[::-1],
            float(flexure[0]),
            shear,
            factor * slab_inertia(building, layout, beam, size),
        )
        for size in set(beam.sizes)
    }
    return [members[size] for size in beam.sizes]


def slab_inertia(building: Building, layout: Layout, beam: Beam, size: Size) -> float:
    """What the slab adds to the gross inertia of a beam, by the rule that `code.slab` names."""
    (width, depth), slab, axis = size, building.loads.slab, AXES[beam.plan.along]
    lines = list(grid_lines(building.grid)[1 - axis])
    bays, index = (building.grid.x, building.grid.y)[1 - axis], lines.index(beam.plan.line)
    gaps = [max(bay - width, 0.0) for bay in bays[max(index - 1, 0) : index + 1]]
    if building.code.slab != "flange":
        return sum(gaps) / 2 * slab**3 / 12 if building.code.slab == "strip" else 0.0
    inside = int(beam.plan.start[axis] > 1e-6) + int(beam.plan.end[axis] < layout.extent[axis] - 1e-6)
    flange = slab * sum(ts500.flange_overhang(beam.plan.length, inside, slab, gap) for gap in gaps)
    web = width * depth
    return flange * slab**2 / 12 + flange * web / (flange + web) * ((depth - slab) / 2) ** 2
