"""Reinforcement as engineers write it: "37x20" and "3x12@100", in mm."""

import math
import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

from seisflow.units import MM

_BARS = r"(\d+)\s*[x×*dΦφØøϕ]\s*(\d+(?:\.\d+)?)"


@dataclass(frozen=True)
class Bars:
    count: int
    diameter: float  # m

    @property
    def area(self) -> float:
        return self.count * math.pi * self.diameter**2 / 4

    def __str__(self) -> str:
        return f"{self.count}x{self.diameter / MM:g}"


@dataclass(frozen=True)
class Hoops:
    legs: int
    diameter: float  # m
    spacing: float  # m

    @property
    def area(self) -> float:
        """Of all legs in one layer."""
        return Bars(self.legs, self.diameter).area

    def __str__(self) -> str:
        return f"{self.legs}x{self.diameter / MM:g}@{self.spacing / MM:g}"


@dataclass(frozen=True)
class WallBars:
    end_length: float  # m, of each end zone
    end_bars: Bars  # in each end zone
    web_bars: Bars  # all vertical bars between the end zones
    horizontal: Hoops
    hoops: Hoops | None  # in the end zones; the legs counted are those that run along the wall
    ties: int | None = None  # legs across the thickness in each end zone; None: as close as the others


@dataclass(frozen=True)
class Layer:
    """The vertical bars at one distance from the start of a wall."""

    position: float  # m
    area: float  # m²
    fy: float | None = None  # None: that of the building's steel
    fu: float | None = None


@dataclass(frozen=True)
class WallLayers:
    """A wall's bars as a paper lists them."""

    layers: tuple[Layer, ...]
    horizontal_ratio: float
    hoop_ratio: float = 0.0  # by volume, in the end zones
    end_length: float | None = None  # None: as far as the heavier bars reach
    horizontal_fy: float | None = None
    bar_diameter: float | None = None  # m, of the end bars; None: from the outer layers


LegBars = WallBars | WallLayers


@dataclass(frozen=True)
class ColumnBars:
    bars: Bars  # spread evenly round the perimeter
    hoops: Hoops  # legs in each direction


@dataclass(frozen=True)
class BeamBars:
    top: Bars
    bottom: Bars
    hoops: Hoops
    diagonal: Bars | None = None  # in each of a coupling beam's two bundles
    slope: float | None = None  # of the bundles, in degrees; None: from corner to corner


def parse_bars(value: object) -> Bars:
    match = re.fullmatch(_BARS, str(value).strip(), re.IGNORECASE)
    if not match or not 2 <= int(match[1]) <= 2000 or not 4 <= float(match[2]) <= 57:
        raise ValueError(
            'write bars as "count x diameter in mm", such as "12x20": at least 2 bars of 4 to 57 mm'
        )
    return Bars(int(match[1]), float(match[2]) * MM)


def parse_hoops(value: object) -> Hoops:
    match = re.fullmatch(_BARS + r"\s*[@/]\s*(\d+(?:\.\d+)?)", str(value).strip(), re.IGNORECASE)
    if not match or not (
        1 <= int(match[1]) <= 40 and 4 <= float(match[2]) <= 40 and 40 <= float(match[3]) <= 600
    ):
        raise ValueError(
            'write "legs x diameter @ spacing" in mm, such as "2x10@100": bars of 4 to 40 mm, 40 to 600 mm apart'
        )
    return Hoops(int(match[1]), float(match[2]) * MM, float(match[3]) * MM)


BarsEntry = Annotated[Bars, PlainValidator(parse_bars), PlainSerializer(str, return_type=str)]
HoopsEntry = Annotated[Hoops, PlainValidator(parse_hoops), PlainSerializer(str, return_type=str)]
