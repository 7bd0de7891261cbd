"""PEER's AT2 files: NGA-West2, NGA-West1 and the older strong-motion database."""

import re
from collections.abc import Sequence

from seisflow.errors import InputError
from seisflow.motions.formats.channel import (
    Channel,
    checked_length,
    found_number,
    refuse_other_quantity,
    stated_unit,
)
from seisflow.tables.numbers import NUMBER, find_line, header_number, read_series
from seisflow.tables.unit_names import UNIT, Unit, plain, unit_of

_SIZE_LINE = r"^\W*NPTS\s*=.*\bDT\s*=|^\W*\d+[\s,;\"]+[\d.,eE+-]*\d[\s,;\"]+NPTS[\s,;\"]+DT"
_UNITS = (
    r"UNITS? ?(?:OF|ARE|:|=)"
    r"|\b(?:ACCEL|VELOC|DISPL)\w*(?: TIME.(?:SERIES|HISTORY))?(?: IN\b(?! UNITS)| ?(?=[(\[]))"
)


def recognise(lines: Sequence[str]) -> bool:
    size = find_line(lines, _SIZE_LINE, within=30)
    if size is None:
        return find_line(lines, r"TIME (SERIES|HISTORY) IN UNITS OF", within=4) == 2 and "PEER" in lines[0]
    # A table with a time column may quote PEER's header above its own column names.
    return find_line(lines[size + 1 :], r"^\W*(time|t)\b", within=3) is None


def parse(lines: Sequence[str], name: str) -> list[Channel]:
    size = find_line(lines, _SIZE_LINE, within=30)
    if size is None:
        raise InputError(f"{name}: the line with NPTS and DT is missing or damaged. Get the file again.")
    header = [line[:400].strip(' \t",;') for line in lines[:size] if line.strip(' \t",;')]
    units, title = None, ""
    stating = [index for index, line in enumerate(header) if re.search(_UNITS, line, re.IGNORECASE)]
    # The line nearest to the numbers comes first: a title may hold the same words.
    for index in reversed(stating):
        if units := _units(header[index], name):
            title = header[index - 1] if index > 1 and "UNITS ARE" not in header[index].upper() else ""
            break
    npts, dt = _size(lines[size][:400], name)
    event, station, component = parse_title(title)
    values = checked_length(read_series(lines, size + 1, name), npts, name)
    corner = _high_pass("\n".join([*header, lines[size][:400]]))
    return [Channel(values, dt, units, component, event, station, high_pass=corner)]


def _units(line: str, name: str) -> Unit | None:
    """None if the line only mentions acceleration, as in "Acceleration in Bolu"."""
    before, after = re.split(_UNITS, line, maxsplit=1, flags=re.IGNORECASE)
    refuse_other_quantity(line.removesuffix(after) if after else before, name)
    after = after.lstrip(" \t,;([")
    if found := re.match(UNIT, plain(after)):
        return unit_of(found)
    return stated_unit(re.split(r'[\s,;)"]', after)[0], name) if "UNIT" in line.upper() else None


def _high_pass(header: str) -> float | None:
    """A negative count of poles marks the high-pass filter."""
    return found_number(rf"(?:\bHP\s*=|-\d POLE @)\s*({NUMBER})", header)


def _size(line: str, name: str) -> tuple[float, float]:
    found = re.search(rf"NPTS\s*=\s*(\d+).*?\bDT\s*=\s*({NUMBER})(?=[\s,;\"]|S|$)", line, re.I) or re.match(
        rf"[\s\"]*(\d+)(?:[\s;\"]+|,\s*)({NUMBER})[\s,;\"]+NPTS", line, re.I
    )
    npts, dt = found.groups() if found else (None, None)
    return header_number(npts, "NPTS or DT", name), header_number(dt, "DT", name)


def parse_title(title: str) -> tuple[str, str, str]:
    """Earthquake, station and component from the second line."""
    place, comma, component = re.sub(r"\s*\([^()]*\)$", "", title).rpartition(",")
    if not comma:
        return "", "", ""
    if found := re.match(r"(.*?),\s*\d+/\d+/(\d{4})\s*,(.*)", place):
        event, station = f"{found[1]} {found[2]}", found[3]
    elif found := re.match(r"(.*?\d+/\d+/\d+[^,]*),(.*)", place):
        event, station = found.groups()
    else:
        event, _, station = place.partition(",")
    parts = (" ".join(part.split()) for part in (event, station, component))
    event, station, component = ("" if part == "unknown" else part for part in parts)
    return event, station, component
