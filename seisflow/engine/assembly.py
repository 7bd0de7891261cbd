"""Turns a structure into OpenSees commands."""

from dataclasses import replace
from itertools import accumulate

import numpy as np

from seisflow.building.plan import Point
from seisflow.engine.joints import Diaphragm, End, Level, Nodes, nodal_load
from seisflow.engine.members import Members, Piece
from seisflow.engine.program import LegTaps, MemberTap, Program, Writer
from seisflow.engine.section_commands import elastic, peak_oriented
from seisflow.engine.structure import Backbone, FibreEnds, HingedEnds, Law, Racking, Structure, WallLaw
from seisflow.structure.skeleton import Span, Storey, Upright

GRAVITY_PATTERN, BEAM_PATTERN = 1, 2
# A cracked beam grows. Rigid floors would stop that and prestress it, so it is all but free axially.
_BEAM_AXIAL = 1e-4  # its EA, over the EA of a rectangle with its shear stiffness
_NO_AXIAL = 1e-7  # of an upright's EA, in the plane that does not carry its axial force
_FACTORING_COST = 2.5e-9  # s a step, for each equation times the square of those on a floor
# A pinched spring that only rounding errors have loaded can be left with no stiffness, which gives a mode of hours.
# So gravity leans a little: these accelerations in m/s² and rad/s², on each freedom of a floor.
LEAN = (1e-8, 7e-9, 3e-10)


def assemble(structure: Structure) -> Program:
    """The model with its gravity loads. Nodes are numbered floor by floor, which keeps the matrix narrow."""
    return _Assembler(structure).build()


def _in_frames(structure: Structure) -> set[tuple[str, int]]:
    """Legs that a frame's beams bend through their thickness, with that plane. There they act as its columns."""
    storeys, planes = structure.skeleton.storeys, structure.planes
    if all(each.name in planes for storey in storeys for each in storey.uprights):
        return set()
    outer = {each.name for storey in storeys for each in storey.supports if each.outer}
    bent = {(name, span.plan.axis) for storey in storeys for span in storey.spans for name in span.supports}
    return {(name, axis) for name, axis in bent if planes.get(name) == 1 - axis and name not in outer}


class _Assembler:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.storeys, self.axes = structure, structure.skeleton.storeys, structure.axes
        masses = [[floor.mass for floor in structure.floors]] * len(self.axes)
        masses += [[floor.polar for floor in structure.floors]] if len(self.axes) > 1 else []
        self.program = Program([storey.height for storey in self.storeys], list(self.axes), masses)
        self.writer = Writer(self.program.commands)
        self.nodes, self.members = (
            Nodes(self.writer, self.program),
            Members(self.writer, self.program, structure),
        )
        self.heights = list(accumulate(self.program.heights, initial=0.0))
        self.in_frames = _in_frames(structure)

    def build(self) -> Program:
        writer, program = self.writer, self.program
        writer.call("model", "basic", "-ndm", 2, "-ndf", 3)
        writer.call("timeSeries", "Linear", GRAVITY_PATTERN)
        writer.call("pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
        base = Diaphragm(self.nodes, self.axes, None)
        below = Level(self.nodes, self.structure, 0.0, {}, {}, (base, base))
        for index, storey in enumerate(self.storeys):
            inner = self._uprights_below_floor(index, below)
            above = self._level(index)
            for member in storey.uprights:
                self._upright(index, member, inner.get(member.name), below, above)
            self._ties(
                storey,
                {
                    name: above.end(name, self.structure.main_axis(name), s.point)
                    for name, s in above.supports.items()
                    if name in self.structure.planes
                },
            )
            for span in storey.spans:
                self._span(index, span, above)
            self._floor(index, below, above)
            below = above
            writer.next_floor()
        program.cost += _FACTORING_COST * self.nodes.freedoms**3 / len(self.storeys) ** 2
        for node, masses in zip(program.floors, zip(*program.masses, strict=True), strict=True):
            forces = [mass * push for mass, push in zip(masses, LEAN, strict=False)]
            writer.call("load", node, *forces, *[0.0] * (3 - len(forces)))
        if program.beam_commands:
            program.beam_commands.insert(0, ["pattern", "Plain", BEAM_PATTERN, GRAVITY_PATTERN])
        return program

    def _copies(self, name: str) -> float:
        return self.structure.copies.get(name, 1.0)

    def _level(self, index: int) -> Level:
        storey, floor = self.storeys[index], self.structure.floors[index]
        stiffness = sum(
            max(f.racking(storey.height) for f in each.flexures if f.bending) for each in storey.uprights
        )
        inner = Diaphragm(self.nodes, self.axes, floor.centre, stiffness)
        outer = (
            Diaphragm(self.nodes, self.axes, self.structure.skeleton.centre, stiffness)
            if storey.slab
            else inner
        )
        rises = {each.name: each.axial * self._copies(each.name) / storey.height for each in storey.uprights}
        supports = {support.name: support for support in storey.supports}
        level = Level(self.nodes, self.structure, self.heights[index + 1], supports, rises, (inner, outer))
        level.alone = len(supports) == len(self.axes) == 1 and not floor.sway_weight and not storey.slab
        return level

    def _wall_law(self, index: int, member: Upright) -> WallLaw | None:
        law = self.structure.law(index, member.name, self.structure.main_axis(member.name))
        return law if isinstance(law, WallLaw) else None

    def _foot(self, index: int, member: Upright, axis: int, below: Level) -> End:
        if index:
            return below.end(member.foot, axis, member.point)
        return End(self.nodes.new(member.point[axis], 0.0, False, False, False), member.point[axis], 0.0)

    def _uprights_below_floor(self, index: int, below: Level) -> dict[str, list[End]]:
        """For each recorded leg, the ends of its elements from its foot to the last below the floor."""
        storey, ends = self.storeys[index], dict[str, list[End]]()
        legs = {each: law for each in storey.uprights if (law := self._wall_law(index, each))}
        counts = {member: law.elements * self.structure.refinement for member, law in legs.items()}
        for step in range(max(counts.values(), default=0)):
            free = {}
            for member in (member for member, count in counts.items() if step < count):
                axis, law = self.structure.main_axis(member.name), legs[member]
                place, height = (
                    member.point[axis],
                    self.heights[index] + storey.height * step / counts[member],
                )
                tilts = axis in self.axes or member.name not in self.structure.level
                if step or (law.slip and not index):
                    end = free[member.name] = End(
                        self.nodes.new(place, height, step > 0, True, tilts), place, height
                    )
                else:
                    end = self._foot(index, member, axis, below)
                if law.slip and not (step or index):
                    anchor = self.nodes.new(place, -law.slip, False, False, False)
                    self.members.anchorage((anchor, end.node), law, self._copies(member.name))
                ends.setdefault(member.name, []).append(end)
            self._ties(storey, free)
        return ends

    def _ties(self, storey: Storey, ends: dict[str, End]) -> None:
        """Between those of the legs that have a node at this height."""
        rises = {each.name: each.axial / storey.height for each in storey.uprights}
        for tie in storey.ties:
            if all(name in ends for name in tie.supports):
                first, second = (
                    replace(ends[name], arm=tie.point[self.structure.main_axis(name)] - ends[name].place)
                    for name in tie.supports
                )
                stiffness = min(rises[name] for name in tie.supports) * max(map(self._copies, tie.supports))
                self.nodes.tie(first, second, stiffness)

    def _upright(
        self, index: int, member: Upright, inner: list[End] | None, below: Level, above: Level
    ) -> None:
        main, copies, height = (
            self.structure.main_axis(member.name),
            self._copies(member.name),
            self.storeys[index].height,
        )
        for axis in dict.fromkeys((main, *self.axes)):
            if not member.flexures[axis].bending:
                continue
            law, head = (
                self.structure.law(index, member.name, axis),
                above.end(member.name, axis, member.point),
            )
            if inner and isinstance(law, WallLaw):
                foot, element = inner[0], self._leg(index, member, law, [*inner, head])
            else:
                foot = self._foot(index, member, axis, below)
                axial = member.axial * (1.0 if axis == main else _NO_AXIAL) or 1.0
                element = self.members.member(
                    (foot, head), Piece(height, axial, member.flexures[axis], copies), law, checked=not index
                )
                self._tap(MemberTap(element, member.name, index, axis), law)
                if member.name not in self.structure.planes or (member.name, axis) in self.in_frames:
                    self.program.columns.append(MemberTap(element, member.name, index, axis))
            if not index and axis in self.axes:
                self.program.supports.append(MemberTap(element, member.name, index, axis))
            if axis == main and (force := self.structure.axial.get((index, member.name), 0.0) * copies):
                self.writer.commands += [
                    nodal_load(head, -force),
                    *([nodal_load(foot, force)] if index else []),
                ]
                self.program.gravity_load += abs(force) * (index == 0)

    def _leg(self, index: int, member: Upright, law: WallLaw, ends: list[End]) -> int:
        """Returns its lowest element."""
        axis, count = self.structure.main_axis(member.name), len(ends) - 1
        taps = self.program.legs.setdefault(member.name, LegTaps(axis, self._copies(member.name)))
        piece = Piece(self.storeys[index].height / count, member.axial, member.flexures[axis], taps.copies)
        for step in range(count):
            # The checks of equilibrium read these elements' damping forces, so they keep them.
            checked = (index == 0 and step == 0) or (index == self.structure.ground and step < 2)
            taps.elements.append(self.members.wall((ends[step], ends[step + 1]), piece, law, not checked))
        taps.storeys += [index] * count
        taps.lengths += [piece.length] * count
        return taps.elements[-count]

    def _tap(self, tap: MemberTap, law: Law | None) -> None:
        if isinstance(law, HingedEnds):
            self.program.hinged.append(tap)
        elif isinstance(law, Racking):
            self.program.racking.append(tap)

    def _span(self, index: int, span: Span, level: Level) -> None:
        axis, points, later = span.plan.axis, (span.plan.start, span.plan.end), self.program.beam_commands
        if axis not in self.axes and not all(
            self.structure.planes.get(name) == axis for name in span.supports
        ):
            self._span_across(index, span, level)
            return
        law, copies, length = (
            self.structure.law(index, span.name, axis),
            self._copies(span.name),
            span.plan.length,
        )
        start, end = (level.end(name, axis, point) for name, point in zip(span.supports, points, strict=True))
        piece = Piece(length, _BEAM_AXIAL * 3 * span.flexure.shear, span.flexure, copies)
        element = self.members.member((start, end), piece, law, later)
        if axis in self.axes:
            self._tap(MemberTap(element, span.name, index, axis), law)
        if isinstance(law, FibreEnds | HingedEnds) and (
            load := self.structure.span_loads[index, span.name] * copies
        ):
            # The uprights carry this load already, so the beam gets it with forces that hold its ends still.
            later.append(["eleLoad", "-ele", element, "-type", "-beamUniform", -load])
            later += [
                nodal_load(each, load * length / 2, sign * load * length**2 / 12)
                for each, sign in ((start, 1), (end, -1))
            ]
        bending = {each.name for each in self.storeys[index].uprights if each.flexures[1 - axis].bending}
        if len(self.axes) > 1 and span.torsion and bending.issuperset(span.supports):
            first, second = (level.end(n, 1 - axis, level.supports[n].point) for n in span.supports)
            turn = elastic(self.writer, span.torsion / length * copies)
            self.members.link(
                self.nodes.upright_between(first, second), elastic(self.writer, 0.0), turn, later
            )

    def _span_across(self, index: int, span: Span, level: Level) -> None:
        """A beam across a planar model is a spring between the rises of its ends, with its torsion.

        A column has no freedom to tilt that way, so what its joint would give is added to the beam's flexibility.
        """
        axis, length, copies = span.plan.axis, span.plan.length, self._copies(span.name)
        ends, flexibility = [], 1 / span.flexure.racking(length)
        for name, point in zip(span.supports, (span.plan.start, span.plan.end), strict=True):
            if self.structure.planes.get(name) == axis:
                ends.append(level.end(name, axis, span.plan.centre))
            else:
                ends.append(level.end(name, 1 - axis, point))
                flexibility += (length / 2) ** 2 / self._joint_stiffness(index, name, span)
        rise, law = elastic(self.writer, copies / flexibility), self.structure.law(index, span.name, axis)
        if isinstance(law, Racking):
            added = flexibility - 1 / span.flexure.racking(length)
            points = tuple(
                (rotation * length + force * added, force) for rotation, force in law.backbone.forward
            )
            rise = peak_oriented(self.writer, Backbone(points, points, law.backbone.pinching), copies)
        twisted = span.torsion and axis not in map(self.structure.planes.get, span.supports)
        turn = elastic(self.writer, span.torsion / length * copies) if twisted else None
        self.members.link(self.nodes.upright_between(*ends), rise, turn, self.program.beam_commands)

    def _joint_stiffness(self, index: int, name: str, span: Span) -> float:
        """Against a tilt in the span's plane, if the floors above and below tilt alike."""
        axis, stiffness = span.plan.axis, 0.0
        for storey in self.storeys[index : index + 2]:
            for member in storey.uprights:
                if name in (member.name, member.foot) and member.flexures[axis].bending:
                    stiffness += member.flexures[axis].racking(storey.height) * storey.height**2 / 2
        others = (each for each in self.storeys[index].spans if each is not span and each.plan.axis == axis)
        return stiffness + sum(
            3 * each.flexure.bending / each.plan.length for each in others if name in each.supports
        )

    def _floor(self, index: int, below: Level, above: Level) -> None:
        """Its mass, and the springs that act on the floors as wholes."""
        storey, program, (inner, outer) = self.storeys[index], self.program, above.diaphragms
        masses = [by_floor[index] for by_floor in program.masses]
        self.writer.call("mass", inner.node, *masses, *[0.0] * (3 - len(masses)))
        program.floors.append(inner.node)
        if storey.slab:
            self._springs(outer, inner, self.structure.skeleton.centre, storey.slab, damped=True)
        if len(self.axes) > 1:
            for part, (lower, upper) in enumerate(zip(below.diaphragms, above.diaphragms, strict=True)):
                torsion = sum(
                    each.torsion * self._copies(each.name)
                    for each in storey.uprights
                    if above.supports[each.name].outer == part
                )
                if torsion:
                    self.nodes.spring(lower.twist(), upper.twist(), 3, torsion / storey.height, damped=True)
        floors = self.structure.floors[index:]
        if weight := sum(floor.sway_weight for floor in floors):
            # P-Delta of all the weight above, as a negative stiffness that takes no damping.
            weights, centres = np.array([f.sway_weight for f in floors]), np.array([f.centre for f in floors])
            centre = weights @ centres / weight
            spreads = np.array([f.polar / f.mass for f in floors]) + ((centres - centre) ** 2).sum(axis=1)
            x, y, twist = -np.array([weight, weight, weights @ spreads]) / storey.height
            springs = self._springs(
                below.diaphragms[0], inner, (centre[0], centre[1]), (x, y, twist), damped=False
            )
            if not index:
                program.supports += [
                    MemberTap(tag, "", 0, axis) for tag, axis in zip(springs, self.axes, strict=True)
                ]

    def _springs(
        self,
        first: Diaphragm,
        second: Diaphragm,
        point: Point,
        stiffness: tuple[float, float, float],
        damped: bool,
    ) -> list[int]:
        springs = []
        for axis in self.axes:
            (lower, _), (upper, freedom) = (each.sway(axis, point[1 - axis]) for each in (first, second))
            springs.append(self.nodes.spring(lower, upper, freedom, stiffness[axis], damped))
        if len(self.axes) > 1:
            self.nodes.spring(first.twist(), second.twist(), 3, stiffness[2], damped)
        return springs
