"""A model as a list of OpenSees commands: one thing to run, hash, send to a worker and export."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

Command = list[Any]  # the command's name, then its arguments


@dataclass
class WallTaps:
    """Where the followed wall is read. Lists by element run from the base up."""

    copies: int = 1
    elements: list[int] = field(default_factory=list)
    storeys: list[int] = field(default_factory=list)  # by element, from 0
    lengths: list[float] = field(default_factory=list)  # by element

    @property
    def lowest(self) -> list[int]:
        """For each storey, the index of its lowest element."""
        return [self.storeys.index(storey) for storey in range(self.storeys[-1] + 1)]

    @property
    def lowest_elements(self) -> list[int]:
        return [self.elements[index] for index in self.lowest]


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
    masses: list[float]
    commands: list[Command] = field(default_factory=list)
    floors: list[int] = field(default_factory=list)  # the node that holds each floor's sway and mass
    joints: list[int] = field(default_factory=list)  # the nodes of the piers at the floors
    supports: list[int] = field(
        default_factory=list
    )  # elements that pass shear to the ground at their first node
    wall: WallTaps | None = None
    twins: list[Twin] = field(default_factory=list)
    gravity_load: float = 0.0
    cost: float = 0.0  # seconds for one step on a usual core; for ordering jobs and a first time estimate


class Writer:
    """Appends commands and hands out their tags."""

    def __init__(self, commands: list[Command]) -> None:
        self._commands = commands
        self._tags: Counter[str] = Counter()
        self._known: dict[tuple[object, ...], int] = {}

    def call(self, *command: object) -> None:
        self._commands.append(list(command))

    def node(self, x: float, y: float) -> int:
        self._tags["node"] += 1
        self.call("node", self._tags["node"], float(x), float(y))
        return self._tags["node"]

    def new(self, command: str, kind: str, *arguments: object) -> int:
        self._tags[command] += 1
        self.call(command, kind, self._tags[command], *arguments)
        return self._tags[command]

    def shared(self, command: str, kind: str, *arguments: object) -> int:
        """Like `new`, but the same definition is made only once."""
        key = (command, kind, *arguments)
        if key not in self._known:
            self._known[key] = self.new(command, kind, *arguments)
        return self._known[key]

    def fibre_section(self, fibres: tuple[tuple[float, float, int], ...]) -> int:
        """From each fibre's position, area and material."""
        if fibres not in self._known:
            self._known[fibres] = self.new("section", "Fiber")
            for position, area, material in fibres:
                self.call("fiber", position, 0.0, area, material)
        return self._known[fibres]


def execute(ops: Any, commands: list[Command]) -> None:
    for name, *arguments in commands:
        getattr(ops, name)(*arguments)
