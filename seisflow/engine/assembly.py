"""Turns a planar structure into OpenSees commands."""

import math
from itertools import accumulate

from seisflow.codes import ts500
from seisflow.engine.program import Program, Twin, WallTaps, Writer
from seisflow.engine.section_commands import (
    bilinear_section,
    elastic_section,
    fibre_section,
    initial_rigidities,
    modulus,
)
from seisflow.engine.structure import ColumnPier, Frame, Span, Structure, WallPier
from seisflow.sections.geometry import Section

GRAVITY_PATTERN = 1
HINGE_LENGTH = 0.5  # of the section's depth (TBDY-2018 5.3.1.2)
_STRAIN_PENETRATION = 0.022  # bar diameters for each MPa of yield stress (Paulay and Priestley 1992)
_NO_SOFTENING = 1000.0  # stretches the falling branch flat: the foundation keeps its concrete from crushing
_SHEAR_AREA = 5 / 6
_CRACKED_BEAM, _CRACKED_COLUMN = 0.35, 0.70  # between the hinges (TBDY-2018 Table 4.2)
# A cracked beam grows. Rigid floors would stop that and prestress it, so its middle is all but free axially.
_BEAM_AXIAL = 1e-4
_LONGEST_HINGE = 0.15  # of the member; from 1/6 on, no two inner points integrate its flexibility exactly
_MOST_ELEMENTS, _BASE_SPLIT = 8, 4
_NO_AREA = 1e-6
# Where cover spalls, only the element's slow fallback on its initial stiffness gets through. It needs many rounds.
_MEMBER_ITERATIONS = ("-iter", 200, 1e-6)
_WALL_COST, _FIBRE_COST, _MEMBER_COST = 7e-6, 9e-7, 2.2e-5  # s a step


def assemble(structure: Structure) -> Program:
    """The model with its gravity loads. Nodes are numbered floor by floor, which keeps the matrix narrow."""
    return _Assembler(structure).build()


class _Assembler:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.program = Program(list(structure.heights), list(structure.masses))
        self.writer = Writer(self.program.commands)
        self.levels = list(accumulate(structure.heights, initial=0.0))

    def build(self) -> Program:
        writer, structure = self.writer, self.structure
        writer.call("model", "basic", "-ndm", 2, "-ndf", 3)
        writer.call("timeSeries", "Linear", GRAVITY_PATTERN)
        writer.call("pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
        below = [[writer.node(pier.position, 0.0) for pier in frame.piers] for frame in structure.frames]
        floor_below = writer.node(0.0, 0.0)
        for node in (*(node for nodes in below for node in nodes), floor_below):
            writer.call("fix", node, 1, 1, 1)
        for storey, mass in enumerate(structure.masses):
            below = [
                self._frame(frame, storey, nodes)
                for frame, nodes in zip(structure.frames, below, strict=True)
            ]
            joints = [node for nodes in below for node in nodes]
            floor = self._floor(joints)
            writer.call("mass", floor, mass, 0.0, 0.0)
            self.program.floors.append(floor)
            self.program.joints += joints
            if structure.sway_weights:
                self._sway_spring(floor_below, floor, storey)
            floor_below = floor
        return self.program

    def _floor(self, joints: list[int]) -> int:
        """The node that holds the floor's sway. A lone pier's own joint will do, and saves 6% of the time."""
        if len(joints) == 1 and not self.structure.sway_weights:
            return joints[0]
        # Floor nodes all lie at the origin, so that springs without length can join them.
        floor = self.writer.node(0.0, 0.0)
        self.writer.call("fix", floor, 0, 1, 1)
        for joint in joints:
            self.writer.call("equalDOF", floor, joint, 1)
        return floor

    def _frame(self, frame: Frame, storey: int, below: list[int]) -> list[int]:
        tops = []
        for pier, foot in zip(frame.piers, below, strict=True):
            if isinstance(pier, WallPier):
                tops.append(self._wall(pier, frame.copies, storey, foot))
            else:
                tops.append(self._column(pier, frame.copies, storey, foot))
            self.writer.call("load", tops[-1], 0.0, -pier.loads[storey] * frame.copies, 0.0)
            self.program.gravity_load += abs(pier.loads[storey]) * frame.copies
        for span in frame.spans:
            self._beam(frame, span, storey, tops)
        return tops

    def _sway_spring(self, below: int, floor: int, storey: int) -> None:
        """P-Delta of all the weight above, as a negative stiffness that takes no damping."""
        softening = -sum(self.structure.sway_weights[storey:]) / self.structure.heights[storey]
        material = self.writer.shared("uniaxialMaterial", "Elastic", softening)
        spring = self.writer.new("element", "zeroLength", below, floor, "-mat", material, "-dir", 1)
        if storey == 0:
            self.program.supports.append(spring)

    def _wall(self, pier: WallPier, copies: int, storey: int, foot: int) -> int:
        """Elements of uniform curvature, each with one section at mid-height and an elastic shear spring."""
        writer, structure = self.writer, self.structure
        count = self._element_count(pier.sections[storey], storey)
        length, axes = structure.heights[storey] / count, writer.shared("geomTransf", "Linear")
        node = self._anchored(pier, copies, foot) if storey == 0 else foot
        rule = self._wall_rule(pier, copies, storey, count)
        # The first storey's elements keep their own damping forces, which the check of equilibrium reads.
        twinned = storey > 0 and structure.law == "fibre"
        rigidities = initial_rigidities(pier.sections[storey], copies, structure.fibres) if twinned else None
        taps = WallTaps(copies)
        if pier.name == structure.wall:
            taps = self.program.wall = self.program.wall or taps
        for index in range(1, count + 1):
            top = writer.node(pier.position, self.levels[storey] + length * index)
            taps.elements.append(writer.new("element", "dispBeamColumn", node, top, axes, rule))
            if rigidities:
                racking = self._racking(pier, copies, storey, count)
                self.program.twins.append(Twin(taps.elements[-1], [node, top], axes, *rigidities, racking))
            taps.storeys.append(storey)
            taps.lengths.append(length)
            self.program.cost += _WALL_COST + (
                structure.fibres * _FIBRE_COST if structure.law == "fibre" else 0
            )
            node = top
        if storey == 0:
            self.program.supports.append(taps.elements[0])
        return node

    def _wall_rule(self, pier: WallPier, copies: int, storey: int, count: int) -> int:
        """One section at mid-height, and a shear spring that makes the elastic element an exact Timoshenko beam.

        The spring is two elastic sections at the ends less twice the same at the middle. Together they resist only
        the curvature's gradient, that is racking, and they need no node or element of their own.
        """
        writer, racking = self.writer, self._racking(pier, copies, storey, count)
        end, middle = (
            writer.shared("section", "Elastic", 1.0, _NO_AREA, factor * racking / 18) for factor in (1, -2)
        )
        sections = (self._wall_section(pier, copies, storey, count), end, middle, end)
        return writer.shared("beamIntegration", "UserDefined", 4, *sections, 0.5, 0.0, 0.5, 1.0, *(1.0,) * 4)

    def _racking(self, pier: WallPier, copies: int, storey: int, count: int) -> float:
        """As `Twin.racking`."""
        structure, section = self.structure, pier.sections[storey]
        young, length = modulus(section) * copies, structure.heights[storey] / count
        shear = structure.shear_stiffness * ts500.SHEAR_MODULUS_RATIO * young * _SHEAR_AREA * section.area
        bending = structure.flexural_stiffness * young * section.inertia
        return length**3 / (4 * (length / shear + length**3 / (12 * bending)))

    def _anchored(self, pier: WallPier, copies: int, ground: int) -> int:
        """The wall's foot. Under a fibre wall, a stub that carries no shear lets the bars yield in the foundation."""
        writer, section = self.writer, pier.sections[0]
        if self.structure.law != "fibre" or not pier.bar_diameter:
            return ground
        depth = _STRAIN_PENETRATION * section.layers[-1].steel.fy * pier.bar_diameter
        anchor, foot = writer.node(pier.position, -depth), writer.node(pier.position, 0.0)
        writer.call("fix", anchor, 1, 1, 1)
        writer.call("fix", foot, 1, 0, 0)
        held = fibre_section(writer, section, copies, self.structure.fibres, _NO_SOFTENING, tension=True)
        midpoint = writer.shared("beamIntegration", "Legendre", held, 1)
        writer.new("element", "dispBeamColumn", anchor, foot, writer.shared("geomTransf", "Linear"), midpoint)
        return foot

    def _element_count(self, section: Section, storey: int) -> int:
        structure = self.structure
        usual = min(
            math.ceil(structure.heights[storey] / (HINGE_LENGTH * section.depth) - 1e-9), _MOST_ELEMENTS
        )
        # An element takes its strength from the moment at its middle, so those at the base are shorter.
        return (
            (structure.elements_per_storey or usual)
            * (_BASE_SPLIT if storey == 0 else 1)
            * structure.refinement
        )

    def _wall_section(self, pier: WallPier, copies: int, storey: int, count: int) -> int:
        structure, section = self.structure, pier.sections[storey]
        if structure.law == "elastic":
            return elastic_section(self.writer, section, copies, structure.flexural_stiffness)
        if structure.law == "hinge":
            moment = pier.yield_moments[storey]
            return bilinear_section(
                self.writer, section, copies, structure.flexural_stiffness, moment, structure.hardening
            )
        stretch = HINGE_LENGTH * section.depth / (structure.heights[storey] / count)
        return fibre_section(self.writer, section, copies, structure.fibres, stretch, tension=True)

    def _column(self, pier: ColumnPier, copies: int, storey: int, foot: int) -> int:
        top = self.writer.node(pier.position, self.levels[storey + 1])
        rule = self._hinged_rule(
            pier.sections[storey], copies, self.structure.heights[storey], _CRACKED_COLUMN, 1.0
        )
        element = self._member(foot, top, self.writer.shared("geomTransf", "Linear"), rule)
        if storey == 0:
            self.program.supports.append(element)
        return top

    def _beam(self, frame: Frame, span: Span, storey: int, nodes: list[int]) -> None:
        first, second = span.piers
        arms = (
            span.ends[0] - frame.piers[first].position,
            0.0,
            span.ends[1] - frame.piers[second].position,
            0.0,
        )
        axes = self.writer.shared("geomTransf", "Linear", *(("-jntOffset", *arms) if any(arms) else ()))
        length = span.ends[1] - span.ends[0]
        rule = self._hinged_rule(span.sections[storey], frame.copies, length, _CRACKED_BEAM, _BEAM_AXIAL)
        element = self._member(nodes[first], nodes[second], axes, rule)
        load = span.loads[storey] * frame.copies
        self.writer.call("eleLoad", "-ele", element, "-type", "-beamUniform", -load / length)
        self.program.gravity_load += load

    def _member(self, first: int, second: int, axes: int, rule: int) -> int:
        self.program.cost += _MEMBER_COST
        return self.writer.new("element", "forceBeamColumn", first, second, axes, rule, *_MEMBER_ITERATIONS)

    def _hinged_rule(self, section: Section, copies: int, length: float, cracked: float, axial: float) -> int:
        """A fibre hinge at each end and two elastic points, placed so that an elastic member is exact."""
        weight = min(HINGE_LENGTH * section.depth / length, _LONGEST_HINGE)
        middle = elastic_section(self.writer, section, copies, cracked, axial)
        if self.structure.law == "elastic":
            end = elastic_section(self.writer, section, copies, cracked)
        else:
            stretch = HINGE_LENGTH * section.depth / (weight * length)
            end = fibre_section(
                self.writer, section, copies, self.structure.fibres // 2, stretch, tension=False
            )
        offset = math.sqrt((1 / 12 - weight / 2) / (1 - 2 * weight))
        return self.writer.shared(
            "beamIntegration",
            "UserDefined",
            *(4, end, middle, middle, end),
            *(0.0, 0.5 - offset, 0.5 + offset, 1.0),
            *(weight, 0.5 - weight, 0.5 - weight, weight),
        )
