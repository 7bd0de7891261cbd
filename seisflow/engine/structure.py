"""The structure that is shaken, described without a word of OpenSees: a skeleton, and how its members yield."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from seisflow.building.plan import Point
from seisflow.sections.geometry import Section
from seisflow.structure.skeleton import Skeleton

Role = Literal["", "beam", "column", "coupling"]  # under which name its rotation is stored
SteelLaw = Literal["steel02", "steel-mpf"]
Points = tuple[tuple[float, float], ...]  # deformation and force, both positive and rising


@dataclass(frozen=True)
class Backbone:
    """A peak-oriented law with three points in each sense. It goes on along its last line."""

    forward: Points
    back: Points
    pinching: tuple[float, float] = (
        1.0,
        1.0,
    )  # reloading passes these shares of the peak's deformation and force
    softening: float = 0.0  # unloading is less stiff by the ductility to this power

    @classmethod
    def bilinear(
        cls,
        stiffness: float,
        strengths: tuple[float, float],
        hardening: float,
        pinching: tuple[float, float] = (1.0, 1.0),
        softening: float = 0.0,
    ) -> "Backbone":
        forward, back = (
            tuple(
                (force / stiffness * ductility, force * (1 + hardening * (ductility - 1)))
                for ductility in (1, 5, 10)
            )
            for force in strengths
        )
        return cls(forward, back, pinching, softening)


@dataclass(frozen=True)
class WallLaw:
    """A leg in its own plane, whose response is recorded. It is elastic without a section or yield moments."""

    elements: int
    hinge_length: float
    section: Section | None = None  # cut into fibres
    yield_moments: tuple[float, float] | None = None  # for sway forward and back
    shear: Backbone | None = None  # force against shear strain
    slip: float = 0.0  # m into the foundation over which the bars stretch
    cracked: bool = False  # its web cracks in shear, and its fibres have the laws that go with that


@dataclass(frozen=True)
class FibreEnds:
    """A fibre section at each end, and the skeleton's stiffness between them."""

    section: Section


@dataclass(frozen=True)
class HingedEnds:
    """The same with a law of moment against curvature at the ends."""

    backbone: Backbone
    depth: float
    role: Role = ""
    limit: float = math.inf  # on the plastic rotation


@dataclass(frozen=True)
class Racking:
    """A member that yields at both ends at once, with a law of its shear against its chord rotation."""

    backbone: Backbone
    role: Role = ""
    limit: float = math.inf  # on the chord rotation
    gearing: float = 1.0  # the rotation of the members that it stands for, over its own


Law = WallLaw | FibreEnds | HingedEnds | Racking
Place = tuple[int, str]  # a storey's index, and a member's name


@dataclass(frozen=True)
class Floor:
    mass: float
    centre: Point  # of the mass
    polar: float
    sway_weight: float = 0.0  # kN that act through the sway, for P-Delta


@dataclass(frozen=True)
class Structure:
    """Members have a law for each plane in which they can yield, and are otherwise elastic."""

    skeleton: Skeleton
    floors: tuple[Floor, ...]
    axes: tuple[int, ...]  # along which the floors can sway; with both, they also twist
    ground: int  # the index of the storey that stands on the ground
    planes: Mapping[str, int]  # the axis of each leg
    laws: Mapping[Place, Mapping[int, Law]]
    axial: Mapping[Place, float]  # of each upright under gravity
    span_loads: Mapping[Place, float] = field(default_factory=dict)  # kN/m
    copies: Mapping[str, float] = field(default_factory=dict)  # how many like members one stands for
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # for each member that another stands for
    level: frozenset[str] = frozenset()  # legs that symmetry keeps from tilting across the shaking
    rollers: frozenset[str] = frozenset()  # supports that only sway, and have no member beneath them
    frame_planes: Mapping[str, int] = field(default_factory=dict)  # of columns that bend in one plane only
    hardening: float = 0.01  # of walls with yield moments
    fibres: int = 12
    steel: SteelLaw = "steel02"
    refinement: int = 1  # multiplies the elements of the walls

    def main_axis(self, name: str) -> int:
        """The plane in which an upright carries its axial force."""
        return self.planes.get(name, self.frame_planes.get(name, self.axes[0]))

    def law(self, storey: int, name: str, axis: int) -> Law | None:
        return self.laws.get((storey, name), {}).get(axis)


@dataclass(frozen=True)
class Damping:
    """C = mass·M + stiffness·K, and a damping ratio for each of the first modes."""

    mass: float = 0.0
    stiffness: float = 0.0
    initial_share: float = (
        0.0  # of the stiffness term, on the initial stiffness; the rest is on the committed one
    )
    modal: tuple[float, ...] = ()
