"""The nodes of a building, and what holds them together.

Every member bends in a vertical plane, so the whole building fits into a two-dimensional OpenSees model: a node has
the sway, rise and tilt of a support in one such plane. Nodes share freedoms where they can. Where a lever comes
between two freedoms, a very stiff bar on rigid arms joins them. That leaves the engine no constraint to transform,
which is quick, and safe after a failed step.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from seisflow.building.plan import TOLERANCE, Point
from seisflow.engine.program import Command, Program, Writer
from seisflow.engine.section_commands import elastic
from seisflow.engine.structure import Structure
from seisflow.structure.skeleton import Support

_STIFF = 1000.0  # times the stiffness of the members that a bar joins
BAR_COST = 1.6e-6  # s a step


@dataclass(frozen=True)
class End:
    """Where a member ends: on a node, or at the end of a rigid arm that runs from it in its plane."""

    node: int
    place: float  # the node's, along the plane
    height: float
    arm: float = 0.0


class Nodes:
    """Makes nodes, and remembers what each freedom is tied to, since the engine follows no chain of ties."""

    def __init__(self, writer: Writer, program: Program) -> None:
        self.writer, self.program = writer, program
        self._owners: dict[tuple[int, int], tuple[int, int] | None] = {}

    def new(self, x: float, y: float, *freedoms: tuple[int, int] | bool, late: bool = False) -> int:
        """Each freedom is free (True), fixed (False), or that of another node, given as its tag and freedom."""
        node = self.writer.node(x, y, late)
        owners = [
            (node, own) if given is True else (given and self._owners[given]) or None
            for own, given in enumerate(freedoms, 1)
        ]
        self._owners |= {(node, own): owner for own, owner in enumerate(owners, 1)}
        if None in owners:
            self.writer.call("fix", node, *(int(owner is None) for owner in owners))
        for other in dict.fromkeys(owner[0] for owner in owners if owner and owner[0] != node):
            pairs = [(owner[1], own) for own, owner in enumerate(owners, 1) if owner and owner[0] == other]
            if all(first == second for first, second in pairs):
                self.writer.call("equalDOF", other, node, *(own for _, own in pairs))
            else:
                self.writer.call(
                    "equalDOF_Mixed", other, node, len(pairs), *(dof for pair in pairs for dof in pair)
                )
        return node

    @property
    def freedoms(self) -> int:
        """How many equations the model has."""
        return len(set(self._owners.values()) - {None})

    def bar(self, first: int, second: int, axes: int, stiffness: float) -> None:
        """Of unit length, and stiff along it only."""
        self.writer.new("element", "elasticBeamColumn", first, second, _STIFF * stiffness, 1.0, 0.0, axes)
        self.program.cost += BAR_COST

    def upright_between(self, first: End, second: End) -> tuple[int, int, int]:
        """The nodes and axes of an upright element of unit length, which stretches as `second` rises over `first`."""
        place = first.place + first.arm - second.arm
        node = second.node
        if abs(place - second.place) > TOLERANCE:
            node = self.new(place, second.height, False, (second.node, 2), (second.node, 3))
        return first.node, node, self.writer.axes((first.arm, 0.0), (second.arm, 1.0))

    def tie(self, first: End, second: End, stiffness: float) -> None:
        self.bar(*self.upright_between(first, second), stiffness)

    def spring(self, first: int, second: int, freedom: int, stiffness: float, damped: bool) -> int:
        """Between two nodes at the origin. One that softens the building waits for the beams, which it may need."""
        material = elastic(self.writer, stiffness)
        later = self.program.beam_commands if stiffness < 0 else None
        options = ("-mat", material, "-dir", freedom, "-doRayleigh", int(damped))
        return self.writer.new("element", "zeroLength", first, second, *options, into=later)


class Diaphragm:
    """A rigid floor, or the fixed base. Its node lies at its centre; in a planar model, at the origin."""

    def __init__(
        self, nodes: Nodes, axes: tuple[int, ...], centre: Point | None, stiffness: float = 0.0
    ) -> None:
        self.nodes, self.axes, self.centre, self.stiffness = nodes, axes, centre, stiffness
        self._node: int | None = None
        self._lines: dict[tuple[int, float], tuple[int, int]] = {}

    @property
    def node(self) -> int:
        if self._node is None:
            free, spatial = self.centre is not None, len(self.axes) > 1
            x, y = self.centre if self.centre and spatial else (0.0, 0.0)
            self._node = self.nodes.new(x, y, free, free and spatial, free and spatial, late=free)
        return self._node

    def adopt(self, node: int) -> None:
        """A lone wall's own node will do for the floor, which saves a twentieth of the time."""
        self._node = node

    def sway(self, axis: int, line: float) -> tuple[int, int]:
        """The node, at the origin, and its freedom that sway with the line at that distance across the axis."""
        if len(self.axes) == 1 or self.centre is None:
            return self.node, 1
        key = (axis, round(line, 6))
        if key not in self._lines:
            self._lines[key] = self.nodes.new(0.0, 0.0, axis == 0, axis == 1, False, late=True), axis + 1
            start = (self.centre[0], line) if axis == 0 else (line, self.centre[1])
            arm = (start[0] - self.centre[0], start[1] - self.centre[1])
            axes = self.nodes.writer.axes(arm, (start[0] + 1 - axis, start[1] + axis))
            self.nodes.bar(self.node, self._lines[key][0], axes, self.stiffness)
        return self._lines[key]

    def twist(self) -> int:
        """A node at the origin that turns with the floor."""
        if (2, 0.0) not in self._lines:
            self._lines[2, 0.0] = self.nodes.new(0.0, 0.0, False, False, (self.node, 3)), 3
        return self._lines[2, 0.0][0]


class Level:
    """The supports on one floor."""

    def __init__(
        self,
        nodes: Nodes,
        structure: Structure,
        height: float,
        supports: Mapping[str, Support],
        rises: Mapping[str, float],
        diaphragms: tuple[Diaphragm, Diaphragm],
    ) -> None:
        """`rises` has the axial stiffness beneath each support. The diaphragms are the inner and the outer."""
        self.nodes, self.structure, self.height = nodes, structure, height
        self.supports, self.rises, self.diaphragms = supports, rises, diaphragms
        self.alone = False
        self._nodes: dict[tuple[str, int, float], int] = {}

    def end(self, name: str, axis: int, point: Point) -> End:
        own = self.supports[name].point
        return End(
            self._node(name, axis, round(point[1 - axis], 6)), own[axis], self.height, point[axis] - own[axis]
        )

    def _node(self, name: str, axis: int, line: float) -> int:
        if (name, axis, line) not in self._nodes:
            self._nodes[name, axis, line] = self._new_node(name, axis, line)
        return self._nodes[name, axis, line]

    def _new_node(self, name: str, axis: int, line: float) -> int:
        structure, support, main = self.structure, self.supports[name], self.structure.main_axis(name)
        diaphragm, own_line = self.diaphragms[support.outer], round(support.point[1 - axis], 6)
        sway = axis in structure.axes and (self.alone or diaphragm.sway(axis, line))
        place = (support.point[axis], self.height)
        if axis == main and line == own_line:
            tilts = name not in structure.rollers and (axis in structure.axes or name not in structure.level)
            node = self.nodes.new(*place, sway, bool(self.rises.get(name)), tilts)
            self.nodes.program.joints.append(node)
            if self.alone:
                diaphragm.adopt(node)
            return node
        if line == own_line:
            return self.nodes.new(*place, sway, (self.end(name, main, support.point).node, 2), True)
        # Off the support's own line, it tilts alike but rises with the tilt across.
        beside = self._node(name, axis, own_line)
        if 1 - axis != main and 1 - axis not in structure.axes:
            return self.nodes.new(*place, sway, (beside, 2), (beside, 3))
        across = self.end(name, 1 - axis, (line, support.point[1]) if axis else (support.point[0], line))
        node = self.nodes.new(*place, sway, True, (beside, 3))
        self.nodes.tie(across, End(node, *place), self.rises[name])
        return node


def nodal_load(end: End, upward: float, moment: float = 0.0) -> Command:
    return ["load", end.node, 0.0, float(upward), float(moment + upward * end.arm)]
