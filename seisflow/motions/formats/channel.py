"""What a format's parser hands back: the numbers as the file has them, and what it says about them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from seisflow.errors import InputError
from seisflow.tables.numbers import leading_number
from seisflow.tables.unit_names import G_PER_UNIT, Unit, unit_named
from seisflow.units import Array

Layout = Literal["rows", "columns"]

ARTIFICIAL_MARK, MATCHED_MARK = "ARTIFICIAL RECORD", "SPECTRUM-MATCHED RECORD"
UNCORRECTED_MARK, LOWEST_FREQUENCY_MARK = "UNCORRECTED DATA", "LOWEST USABLE FREQUENCY"
USABLE_OVER_CORNER = 1.25  # the lowest usable frequency over a high-pass filter's corner, as PEER takes it
FORMATS_READ = (
    "PEER, AFAD, ESM, ITACA, CSMIP, COSMOS, GeoNet, CWB, UNAM, K-NET, SMC, DEEPSOIL, miniSEED, SAC, "
    "and columns of numbers as text or .xlsx"
)
GAL = Unit("cm/s2", G_PER_UNIT["cm/s2"])


class UnusableError(InputError):
    """The file is sound but gives no accelerogram, so a folder's suite can do without it."""

    def __init__(self, message: str, kind: str) -> None:
        super().__init__(message)
        self.kind = kind  # as the folder's notice counts it

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        return InputError, (str(self),)


class NotARecordError(UnusableError):
    def __init__(self, message: str) -> None:
        super().__init__(message, "not a record")


class NotAccelerationError(UnusableError):
    def __init__(self, name: str, quantity: str) -> None:
        message = f"{name}: holds {quantity.lower()}, not acceleration. Give the acceleration file."
        super().__init__(message, "velocity or displacement")


class SpectrumError(UnusableError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"{name}: holds a spectrum, not a record. Give the acceleration history.", "spectrum"
        )


class RawCountsError(UnusableError):
    def __init__(self, name: str) -> None:
        super().__init__(
            f"{name}: holds the instrument's raw counts or volts, not acceleration. "
            "Give the processed file, or remove the instrument's response first.",
            "in raw counts",
        )


@dataclass(frozen=True)
class Given:
    """What the user says about a file that does not say it itself."""

    dt: float | None = None
    units: str | None = None
    layout: Layout | None = None
    binding: bool = True  # said of this very file; if False, of its folder, and the file's own word holds


@dataclass(frozen=True)
class Channel:
    values: Array
    dt: float | None = None
    units: Unit | None = None
    component: str = ""
    event: str = ""
    station: str = ""
    magnitude: float | None = None
    distance: float | None = None
    vs30: float | None = None
    recording: str = ""  # where event and station do not tell one recording from another
    uncorrected: bool = False
    in_structure: str = ""
    high_pass: float | None = None  # Hz


def stated_unit(text: str, name: str) -> Unit:
    """A unit that a header gives, which must be one of acceleration."""
    if unit := unit_named(text):
        return unit
    if found := re.fullmatch(r"(?:[cm]?m|in|ft)(/s(?:ec|n)?)?\.?", text.strip().lower()):
        raise NotAccelerationError(name, "velocity" if found[1] else "displacement")
    if re.search("count|volt", text, re.IGNORECASE):
        raise RawCountsError(name)
    raise InputError(f"{name}: the units {text[:30]!r} are not known. Use one of {', '.join(G_PER_UNIT)}.")


def refuse_other_quantity(label: str, name: str) -> None:
    if re.search("SPECTR(?:UM|A)\\b(?!.?(?:MATCH|COMPAT))", label, re.IGNORECASE):
        raise SpectrumError(name)
    if re.search("VELOC", label, re.IGNORECASE):
        raise NotAccelerationError(name, "velocity")
    if re.search("DISPL", label, re.IGNORECASE):
        raise NotAccelerationError(name, "displacement")


def checked_length(values: Array, stated: float, name: str) -> Array:
    if len(values) != stated:
        cause = "cut off" if len(values) < stated else "edited or joined to another"
        raise InputError(
            f"{name}: the header gives {stated:.0f} points but the file holds {len(values)}. "
            f"It may have been {cause}; get it again, or correct the header."
        )
    return values


def blocks(lines: Sequence[str], start: str) -> list[tuple[int, Sequence[str]]]:
    """The parts of a file that each begin with a line of that pattern, after the index of that line."""
    pattern = re.compile(start, re.IGNORECASE)
    starts = [index for index, line in enumerate(lines) if pattern.match(line[:200])]
    return [(first, lines[first:end]) for first, end in zip(starts, [*starts[1:], len(lines)], strict=True)]


def cut_channel(name: str, offset: int) -> InputError:
    return InputError(
        f"{name}: the channel that starts on line {offset + 1} is cut off or damaged. Get the file again."
    )


def found_text(pattern: str, text: str) -> str:
    """The first group of the pattern, or "" if the text lacks it."""
    found = re.search(pattern, text, re.IGNORECASE)
    return found[1].strip() if found else ""


def found_number(pattern: str, text: str) -> float | None:
    """Headers write zero or less for what is unknown."""
    value = leading_number(found_text(pattern, text))
    return value if value is not None and value > 0 else None


def origin(text: str) -> str:
    """An earthquake's date and time, spelled alike for every format: 1999-11-12 16:57. "" if there is none."""
    found = re.search(r"(\d{1,4})[-/](\d\d?)[-/](\d{1,4})\W+(\d\d?):(\d\d)", text)
    if not found:
        return ""
    year, month, day, hour, minute = map(int, found.groups())
    if len(found[1]) < 4:  # the American order
        year, month, day = day if day > 99 else day + (1900 if day > 32 else 2000), year, month
    return f"{year}-{month:02}-{day:02} {hour:02}:{minute:02}"


def is_free_field(location: str) -> bool:
    return bool(re.search(r"free\W?field|\bFF\b|ground surface|^surface|reference", location, re.IGNORECASE))
