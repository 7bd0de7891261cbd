"""A model as a list of OpenSees commands: one thing to run, hash, send to a worker and export."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from seisflow.engine.stepping import without_notices
from seisflow.units import Array

Command = list[Any]  # the command's name, then its arguments
_FLOOR_TAGS = 100_000
FAR = 1e6  # 1/m: the curvature of a member's racking section at a chord rotation of 1


@dataclass
class LegTaps:
    """Where a leg is read. Lists by element run from its foot up."""

    axis: int
    copies: float
    elements: list[int] = field(default_factory=list)
    storeys: list[int] = field(default_factory=list)
    lengths: list[float] = field(default_factory=list)

    def within(self, storey: int) -> slice:
        """Its elements in a storey."""
        first = self.storeys.index(storey)
        return slice(first, first + self.storeys.count(storey))


@dataclass(frozen=True)
class LegTraces:
    """[row, element, ...], for one copy of the leg."""

    forces: Array  # tension, and the moments of both ends
    deformations: Array  # elongation, and the rotations of both ends from the chord


@dataclass
class MemberTap:
    """Where a column or a beam is read, in one plane."""

    element: int
    name: str
    storey: int
    axis: int


@dataclass
class Twin:
    """The initial stiffness of a fibre wall's element."""

    element: int
    nodes: list[int]
    axes: int
    axial: float  # EA
    bending: float  # EI, against uniform curvature
    racking: float  # against equal rotations of its ends; 3·EI for a beam without shear deformation


@dataclass
class Program:
    """Holds plain lists and numbers only, so that it goes through JSON unchanged."""

    heights: list[float]
    axes: list[int]
    masses: list[
        list[float]
    ]  # [freedom, floor]; the freedoms are the sways along `axes` and, with two, the twist
    commands: list[Command] = field(default_factory=list)  # the uprights, and their gravity loads
    beam_commands: list[Command] = field(
        default_factory=list
    )  # the beams, which join them once they are loaded
    floors: list[int] = field(default_factory=list)  # the node that holds each floor's motion and mass
    joints: list[int] = field(default_factory=list)  # nodes at the floors that can rise or turn
    supports: list[MemberTap] = field(
        default_factory=list
    )  # they pass shear to the ground at their first node
    legs: dict[str, LegTaps] = field(default_factory=dict)
    columns: list[MemberTap] = field(default_factory=list)  # their shear is the frames'
    hinged: list[MemberTap] = field(default_factory=list)  # read for the curvature of their ends
    racking: list[MemberTap] = field(default_factory=list)  # read for their chord rotation
    twins: list[Twin] = field(default_factory=list)
    gravity_load: float = 0.0
    cost: float = 0.0  # seconds for one step on a usual core; for ordering jobs and a first time estimate

    @property
    def freedoms(self) -> range:
        """Of a floor's node."""
        return range(1, len(self.masses) + 1)

    @property
    def mass(self) -> float:
        return sum(self.masses[0])


class Writer:
    """Appends commands and hands out their tags."""

    def __init__(self, commands: list[Command]) -> None:
        self.commands = commands
        self._tags: Counter[str] = Counter()
        self.fibre_counts: dict[int, int] = {}  # by section
        self._known: dict[tuple[object, ...], int] = {}

    def call(self, *command: object) -> None:
        self.commands.append(list(command))

    def node(self, x: float, y: float, late: bool = False) -> int:
        """Equations follow the tags. A node that a whole floor shares comes `late`, which halves the solver's work."""
        self._tags["node"] += 1
        tag = (2 * self._tags["floor"] + late) * _FLOOR_TAGS + self._tags["node"]
        self.call("node", tag, float(x), float(y))
        return tag

    def next_floor(self) -> None:
        self._tags["floor"] += 1
        self._tags["node"] = 0

    def new(self, command: str, kind: str, *arguments: object, into: list[Command] | None = None) -> int:
        self._tags[command] += 1
        (self.commands if into is None else into).append([command, kind, self._tags[command], *arguments])
        return self._tags[command]

    def shared(self, command: str, kind: str, *arguments: object) -> int:
        """Like `new`, but the same definition is made only once."""
        key = (command, kind, *arguments)
        if key not in self._known:
            self._known[key] = self.new(command, kind, *arguments)
        return self._known[key]

    def axes(self, first: tuple[float, float] = (0.0, 0.0), second: tuple[float, float] = (0.0, 0.0)) -> int:
        """An element's transformation, with a rigid arm from each of its nodes to its end."""
        arms = [round(float(arm), 9) + 0.0 for arm in (*first, *second)]
        return self.shared("geomTransf", "Linear", *(("-jntOffset", *arms) if any(arms) else ()))

    def fibre_section(self, fibres: tuple[tuple[float, float, int], ...]) -> int:
        """From each fibre's position, area and material. It bends about position 0."""
        if fibres not in self._known:
            self._known[fibres] = self.new("section", "Fiber", "-noCentroid")
            self.fibre_counts[self._known[fibres]] = len(fibres)
            for position, area, material in fibres:
                self.call("fiber", position, 0.0, area, material)
        return self._known[fibres]


def elastic_beam(axial: float, bending: float, racking: float, axes: int, share: float = 1.0) -> list[float]:
    """The arguments of ModElasticBeam2d, whose factors are the terms of its end-moment matrix over EI/L."""
    return [axial, share, 1.0, racking + bending, racking + bending, racking - bending, axes]


def execute(ops: Any, commands: list[Command]) -> None:
    with without_notices():
        for name, *arguments in commands:
            getattr(ops, name)(*arguments)
