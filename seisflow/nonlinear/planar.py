"""From a designed building to the planar structure that is shaken."""

from collections import Counter
from dataclasses import replace
from typing import Literal

import numpy as np

from seisflow.building.layout import Beam, Column
from seisflow.building.plan import Point
from seisflow.building.schema import Building
from seisflow.detailing.design_result import Design, WallDesign
from seisflow.engine.structure import ColumnPier, Frame, Span, Structure, WallPier
from seisflow.errors import InputError
from seisflow.sections.geometry import Section, beam_section, column_section, wall_section, weak_axis_section
from seisflow.sections.materials import EXPECTED_CONCRETE, EXPECTED_STEEL
from seisflow.sections.moment_curvature import moment_curvature
from seisflow.units import Array, G

_CRACKED_WALL = 0.5  # in bending and in shear (TBDY-2018 Table 4.2)
_BAR_INSET = 0.02  # m from the cover to the centre of a wall's vertical bars


def followed_wall(design: Design) -> WallDesign | None:
    """The wall that `analysis.wall` names, or else the one with the largest base shear."""
    analysis = design.building.analysis
    walls = {name: wall for name, wall in design.walls.items() if wall.wall.plan.along == analysis.direction}
    if analysis.wall is None:
        # Rounded, so that the first of two symmetric walls wins on every machine.
        return max(walls.values(), key=lambda wall: float(f"{wall.vd[0]:.6g}"), default=None)
    name = analysis.wall.strip().upper()
    if name not in walls:
        raise InputError(
            f'analysis.wall: "{analysis.wall}" is not a wall along {analysis.direction}. '
            f"Change analysis.direction, or choose from: {', '.join(walls) or 'none'}."
        )
    return walls[name]


def walls_alike(design: Design) -> bool:
    direction = design.building.analysis.direction
    walls = (wall for wall in design.layout.walls if wall.plan.along == direction)
    return len({(round(wall.plan.length, 6), wall.thickness) for wall in walls}) <= 1


def analysed_system(design: Design) -> Literal["wall", "building"]:
    """Unless the file says otherwise, a wall stands alone only among walls like itself, with no frames."""
    analysis = design.building.analysis
    framed = any(beam.plan.along == analysis.direction for beam in design.layout.beams)
    system = analysis.system or ("wall" if walls_alike(design) and not framed else "building")
    if system == "wall" and followed_wall(design) is None:
        raise InputError(f'analysis.system: no wall runs along {analysis.direction}. Write "building".')
    if system == "building" and (analysis.mass_share or analysis.axial_forces):
        raise InputError('analysis: mass_share and axial_forces need system = "wall". Add it.')
    return system


def mass_share(design: Design) -> float:
    """Of the building's mass, carried by the model. A lone wall takes its share of the walls' inertia."""
    analysis, followed = design.building.analysis, followed_wall(design)
    if followed is None or analysed_system(design) == "building":
        return 1.0
    inertias = {
        wall.name: wall.thickness[0] * wall.plan.length**3
        for wall in design.layout.walls
        if wall.plan.along == analysis.direction
    }
    return analysis.mass_share or inertias[followed.wall.name] / sum(inertias.values())


def wall_sections(building: Building, wall: WallDesign) -> tuple[Section, ...]:
    """With the strengths that the nonlinear model uses."""
    return tuple(
        _as_built(building, wall_section(wall.wall.plan.length, thickness, bars, building.materials))
        for thickness, bars in zip(wall.wall.thickness, wall.bars, strict=True)
    )


def yield_moments(design: Design, wall: WallDesign) -> tuple[float, ...]:
    """Given moments hold for the followed wall and for the walls that have its sections."""
    given, followed = design.building.analysis.yield_moments, followed_wall(design)
    sections = wall_sections(design.building, wall)
    if given and followed and sections == wall_sections(design.building, followed):
        storeys, moments = np.array(given).T
        return tuple(np.interp(np.arange(len(sections)) + 1, storeys, moments).tolist())
    return tuple(
        moment_curvature(section, axial).yield_moment
        for section, axial in zip(sections, _rounded(wall.axial), strict=True)
    )


def planar_structure(design: Design) -> Structure:
    analysis, wall = design.building.analysis, followed_wall(design)
    whole = analysed_system(design) == "building"
    weights = mass_share(design) * design.gravity.seismic.per_floor
    if wall and not whole:
        frames: tuple[Frame, ...] = (
            Frame((_wall_pier(design, wall, 0.0, -np.diff(wall.axial, append=0.0)),)),
        )
    else:
        frames = _Frames(design).merged(wall.wall.name if wall else None)
    p_delta = whole if analysis.p_delta is None else analysis.p_delta
    return Structure(
        heights=design.layout.heights,
        masses=tuple((weights / G).tolist()),
        frames=frames,
        wall=wall.wall.name if wall else None,
        law=analysis.model,
        sway_weights=tuple(weights.tolist()) if p_delta else (),
        flexural_stiffness=analysis.flexural_stiffness
        or (_CRACKED_WALL if analysis.model == "hinge" else 1.0),
        shear_stiffness=analysis.shear_stiffness or _CRACKED_WALL,
        hardening=analysis.hardening,
        fibres=analysis.fibres,
        elements_per_storey=analysis.elements_per_storey,
    )


def _as_built(building: Building, section: Section) -> Section:
    expected = building.analysis.strengths == "expected"
    return section.strengthened(EXPECTED_CONCRETE, EXPECTED_STEEL) if expected else section


def _rounded(forces: Array) -> tuple[float, ...]:
    """To 10 N, so that rounding noise does not tell mirrored frames apart."""
    return tuple(np.round(forces, 2).tolist())


def _wall_pier(design: Design, wall: WallDesign, position: float, loads: Array) -> WallPier:
    moments = yield_moments(design, wall) if design.building.analysis.model == "hinge" else ()
    sections, diameter = wall_sections(design.building, wall), wall.bars[0].end_bars.diameter
    return WallPier(position, sections, _rounded(loads), moments, diameter, wall.wall.name)


class _Frames:
    """One frame for each grid line along the shaking."""

    def __init__(self, design: Design) -> None:
        self.design, self.building = design, design.building
        self.direction = design.building.analysis.direction
        self.axis = "xy".index(self.direction)
        self.beams = [beam for beam in design.layout.beams if beam.plan.along == self.direction]
        # A beam across the shaking hands half its load to each of its supports.
        self.loads = dict(design.gravity.seismic.on_supports)
        for beam in design.layout.beams:
            for joint in (beam.start, beam.end) if beam.plan.along != self.direction else ():
                self.loads[joint.support] = (
                    self.loads[joint.support] + design.gravity.seismic.on_beams[beam.name] / 2
                )

    def merged(self, followed: str | None) -> tuple[Frame, ...]:
        """Identical frames become one, and the followed wall's own frame stands for its twins."""
        lines: dict[float, dict[str, WallPier | ColumnPier]] = {}
        for name, point, pier in self._piers():
            lines.setdefault(self._line(point), {})[name] = pier
        ordered = sorted(lines, key=lambda line: (followed not in lines[line], line))
        counts = Counter(self._frame(line, lines[line]) for line in ordered)
        return tuple(replace(frame, copies=count) for frame, count in counts.items())

    def _line(self, point: Point) -> float:
        return round(point[1 - self.axis], 6)

    def _piers(self) -> list[tuple[str, Point, WallPier | ColumnPier]]:
        piers: list[tuple[str, Point, WallPier | ColumnPier]] = [
            (column.name, column.point, self._column(column)) for column in self.design.layout.framed_columns
        ]
        joints = sorted(
            {(joint.support, joint.point) for beam in self.beams for joint in (beam.start, beam.end)}
        )
        for name, wall in self.design.walls.items():
            plan = wall.wall.plan
            if plan.along == self.direction:
                piers.append(
                    (
                        name,
                        plan.centre,
                        _wall_pier(self.design, wall, plan.centre[self.axis], self.loads[name]),
                    )
                )
            else:
                points = [point for support, point in joints if support == name]
                piers += [(name, point, self._cross_wall(wall, point, 1 / len(points))) for point in points]
        return piers

    def _column(self, column: Column) -> ColumnPier:
        sections = tuple(
            _as_built(
                self.building,
                column_section(size[self.axis], size[1 - self.axis], bars, self.building.materials),
            )
            for size, bars in zip(column.sizes, self.design.column_bars[column.name], strict=True)
        )
        return ColumnPier(column.point[self.axis], sections, _rounded(self.loads[column.name]))

    def _cross_wall(self, wall: WallDesign, point: Point, share: float) -> ColumnPier:
        """A wall across the shaking is shared among the frames whose beams end on it."""
        inset = self.building.materials.cover + _BAR_INSET
        sections = tuple(
            weak_axis_section(section, share, inset) for section in wall_sections(self.building, wall)
        )
        return ColumnPier(point[self.axis], sections, _rounded(share * self.loads[wall.wall.name]))

    def _frame(self, line: float, piers: dict[str, WallPier | ColumnPier]) -> Frame:
        names = sorted(piers, key=lambda name: piers[name].position)
        spans = tuple(self._span(beam, names) for beam in self.beams if self._line(beam.plan.start) == line)
        return Frame(tuple(piers[name] for name in names), spans)

    def _span(self, beam: Beam, piers: list[str]) -> Span:
        sections = tuple(
            _as_built(self.building, beam_section(*size, bars, self.building.materials))
            for size, bars in zip(beam.sizes, self.design.beam_bars[beam.name], strict=True)
        )
        return Span(
            (piers.index(beam.start.support), piers.index(beam.end.support)),
            (beam.plan.start[self.axis], beam.plan.end[self.axis]),
            sections,
            _rounded(self.design.gravity.seismic.on_beams[beam.name]),
        )
