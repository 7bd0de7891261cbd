"""Points and lines in plan. Grid lines are lettered along x and numbered along y."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from string import ascii_uppercase

from seisflow.building.schema import Grid
from seisflow.building.settings import AXES, Direction
from seisflow.errors import InputError

Point = tuple[float, float]
Size = tuple[float, float]
TOLERANCE = 1e-6  # m

_NUMBER = r"\s*(-?\d+(?:\.\d+)?)\s*"
_END = rf"([A-Z]\d+|\({_NUMBER}[,;]{_NUMBER}\))"


@dataclass(frozen=True)
class Segment:
    """A stretch of a line that runs along x or y, from `low` to `high`. `line` is its other coordinate."""

    along: Direction
    line: float
    low: float
    high: float

    @property
    def axis(self) -> int:
        return AXES[self.along]

    @property
    def length(self) -> float:
        return tidy(self.high - self.low)

    def at(self, place: float) -> Point:
        return (self.line, place) if self.axis else (place, self.line)

    @property
    def start(self) -> Point:
        return self.at(self.low)

    @property
    def end(self) -> Point:
        return self.at(self.high)

    @property
    def centre(self) -> Point:
        return self.at((self.low + self.high) / 2)

    def spans(self, place: float) -> bool:
        return self.low - TOLERANCE <= place <= self.high + TOLERANCE

    def covers(self, point: Point, width: float = 0.0) -> bool:
        return self.spans(point[self.axis]) and abs(point[1 - self.axis] - self.line) <= width / 2 + TOLERANCE

    def meeting(self, other: "Segment") -> Point | None:
        """Where the two cross, or touch end to end."""
        if self.along != other.along:
            return self.at(other.line) if self.spans(other.line) and other.spans(self.line) else None
        return next((point for point in (self.start, self.end) if other.covers(point)), None) or next(
            (point for point in (other.start, other.end) if self.covers(point)), None
        )


@dataclass(frozen=True)
class Rectangle:
    low: Point
    high: Point

    @property
    def size(self) -> Size:
        return self.high[0] - self.low[0], self.high[1] - self.low[1]

    @property
    def centre(self) -> Point:
        return (self.low[0] + self.high[0]) / 2, (self.low[1] + self.high[1]) / 2

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1]

    def holds(self, point: Point) -> bool:
        return all(self.low[i] - TOLERANCE <= point[i] <= self.high[i] + TOLERANCE for i in (0, 1))

    def clipped(self, segment: Segment) -> Segment | None:
        low, high = max(segment.low, self.low[segment.axis]), min(segment.high, self.high[segment.axis])
        inside = Segment(segment.along, segment.line, low, high)
        return inside if inside.length > TOLERANCE and self.holds(inside.centre) else None


def tidy(length: float) -> float:
    """Without the dust that sums of bays leave, so that equal places compare equal."""
    return round(length, 7) + 0.0


def grid_lines(grid: Grid) -> tuple[dict[str, float], dict[str, float]]:
    """The x of each lettered line and the y of each numbered one."""
    xs, ys = (map(tidy, accumulate(bays, initial=0.0)) for bays in (grid.x, grid.y))
    return dict(zip(ascii_uppercase, xs, strict=False)), {str(number): y for number, y in enumerate(ys, 1)}


def grid_points(grid: Grid) -> dict[str, Point]:
    letters, numbers = grid_lines(grid)
    return {letter + number: (x, y) for number, y in numbers.items() for letter, x in letters.items()}


def parse_ends(points: Mapping[str, Point], text: str, entry: str) -> list[tuple[Point, str]]:
    """The two places that "B1-C1" or "(6, 0)-(9.5, 0)" names, with their names, the lower first."""
    match = re.fullmatch(rf"{_END}\s*[-–]\s*{_END}", text.strip().upper())
    ends = [match.groups()[:3], match.groups()[3:]] if match else []
    if not ends or any(x is None and name not in points for name, x, _ in ends):
        raise InputError(
            f'{entry}: "{text}" must join two grid points from A1 to {list(points)[-1]}, as "B1-C1", '
            'or two points in metres, as "(6, 0)-(9.5, 0)".'
        )
    return sorted(
        (points[name], name) if x is None else ((float(x), float(y)), f"({float(x):g},{float(y):g})")
        for name, x, y in ends
    )


def parse_segment(points: Mapping[str, Point], text: str, entry: str) -> tuple[str, Segment]:
    (start, first), (end, last) = parse_ends(points, text, entry)
    same = [abs(start[i] - end[i]) <= TOLERANCE for i in (0, 1)]
    if same[0] == same[1]:
        raise InputError(
            f'{entry}: "{text}" must join two different points of one grid line, or of a line parallel to one.'
        )
    axis = int(same[0])
    return f"{first}-{last}", Segment("y" if axis else "x", start[1 - axis], start[axis], end[axis])
