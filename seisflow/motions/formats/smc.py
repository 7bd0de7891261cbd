"""USGS SMC files: 11 lines of text, 48 integers, 50 reals, comments, and then the samples in cm/s²."""

import re
from collections.abc import Sequence

from seisflow.errors import InputError
from seisflow.motions.formats.channel import (
    GAL,
    Channel,
    UnusableError,
    checked_length,
    refuse_other_quantity,
)
from seisflow.motions.formats.peer import parse_title
from seisflow.tables.numbers import find_line, read_series, split_rows, to_values

_KIND = r"^\W*\d ((UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|UNKNOWN|(RESPONSE|FOURIER).*SPECTR.*)\W*$"
_TEXT_LINES, _HEADER_LINES = 11, 27
_NO_REAL = 1e38
_INCLINATION, _AZIMUTH, _NPTS, _STRUCTURE = 12, 13, 16, 18
_STRUCTURES = {1: "a building", 2: "a bridge", 3: "a dam"}
_RATE, _MAGNITUDE, _DISTANCE = 1, 5, 16


def recognise(lines: Sequence[str]) -> bool:
    return find_line(lines, _KIND, within=10) is not None


def parse(lines: Sequence[str], name: str) -> list[Channel]:
    top = find_line(lines, _KIND, within=10) or 0
    refuse_other_quantity(lines[top], name)
    header = to_values(
        split_rows(lines[top + _TEXT_LINES : top + _HEADER_LINES]), top + _TEXT_LINES + 1, name
    )
    if header.size != 98:
        raise InputError(f"{name}: the header has {header.size} numbers, not 98. Get the file again.")
    integers = header[:48]
    reals = [float(value) if abs(value) < _NO_REAL else None for value in header[48:]]
    rate = reals[_RATE]
    if rate is None or rate <= 0:
        message = f"{name}: has no sampling rate, so its samples are uneven. Give the corrected file."
        raise UnusableError(message, "unevenly sampled")
    start = top + _HEADER_LINES
    while start < len(lines) and lines[start].lstrip(' "').startswith("|"):
        start += 1
    station = re.search(r"station\s*=(.*?)(?:component|$)", lines[top + 5], re.IGNORECASE)
    azimuth = f"{integers[_AZIMUTH]:.0f}" if integers[_AZIMUTH] >= 0 else ""
    component = "UP" if integers[_INCLINATION] in (0, 180) else azimuth
    said = (" ".join(lines[top + 3].split()).strip("*"), station[1].strip() if station else "", component)
    known = "UNKNOWN" not in lines[top].upper()
    # A file converted from PEER's has nothing but PEER's header, among its comments.
    comments = [line.strip(' "|') for line in lines[top + _HEADER_LINES : start]]
    if not known and (quantity := find_line(comments, "TIME (SERIES|HISTORY) IN UNITS")) is not None:
        refuse_other_quantity(comments[quantity], name)
        known, said = True, said if any(said) else parse_title(comments[quantity - 1])
    return [
        Channel(
            checked_length(read_series(lines, start, name), integers[_NPTS], name),
            dt=1 / rate,
            units=GAL if known else None,
            component=said[2],
            event=said[0],
            station=said[1],
            magnitude=reals[_MAGNITUDE],
            distance=reals[_DISTANCE],
            uncorrected="UNCORRECTED" in lines[top].upper(),
            in_structure=_STRUCTURES.get(int(integers[_STRUCTURE]), ""),
        )
    ]
