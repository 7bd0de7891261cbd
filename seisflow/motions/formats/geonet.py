"""GeoNet's uncorrected (V1A) and corrected (V2A) files: for each component, 16 lines of text and 10 of numbers."""

import re
from collections.abc import Sequence

from seisflow.motions.formats.channel import (
    Channel,
    blocks,
    checked_length,
    cut_channel,
    found_number,
    found_text,
    origin,
    stated_unit,
)
from seisflow.tables.numbers import NUMBER, find_line, header_number, split_fields, to_values

_START = r"^\W*(?:Un)?corrected accelerogram"
_TEXT_LINES, _HEADER_LINES, _FIELD = 16, 26, 8
_COUNTS = slice(33, 36)  # of accelerations, velocities and displacements, among the header's numbers
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def recognise(lines: Sequence[str]) -> bool:
    marks = (_START, r"^\W*Site \w+ ", r"^\W*Number of points +\d+ +Duration")
    return all(find_line(lines, mark, within=20) is not None for mark in marks)


def parse(lines: Sequence[str], name: str) -> list[Channel]:
    return [_channel(part, offset, name) for offset, part in blocks(lines, _START)]


def _channel(lines: Sequence[str], offset: int, name: str) -> Channel:
    text = "\n".join(lines[:_TEXT_LINES])
    header, values = (
        to_values(split_fields(lines[start:end], _FIELD), offset + start + 1, name)
        for start, end in ((_TEXT_LINES, _TEXT_LINES + 4), (_HEADER_LINES, len(lines)))
    )
    count = header_number(found_text(r"Number of points(.*)", text), "number of points", name)
    if header.size != 40 or header[_COUNTS][0] != count:
        raise cut_channel(name, offset)
    step = found_text(rf"(?:data at|intervals of)\s+({NUMBER})", text)
    units = found_text(r"units of\s+(.*?)\s+at ", text) or found_text(
        r"Acceleration:\s+peak\s*\S+ (\S+)", text
    )
    return Channel(
        checked_length(values, header[_COUNTS].sum(), name)[: int(count)],
        dt=header_number(step, "time step", name),
        units=stated_unit(units, name),
        component=found_text(r"\nComponent\s+(\S+)", text),
        event=_origin(text),
        station=found_text(r"Site\s+(\w+)", text),
        magnitude=found_number(r"Depth.*km\s+M\w?\s*(.*)", text),
        distance=found_number(r"\bDist\s*(\d+)", text),
        recording=found_text(r"accelerogram\s+(\S+)", text),
        uncorrected="uncorrected" in lines[0].lower(),
        high_pass=found_number(rf"transition bands are\s+{NUMBER}-({NUMBER})", text),
    )


def _origin(header: str) -> str:
    found = re.search(rf"\n(\d{{4}}) +({'|'.join(_MONTHS)})\w* +(\d+) +([\d:]+) +UT", header, re.IGNORECASE)
    return origin(f"{found[1]}-{_MONTHS.index(found[2].lower()) + 1}-{found[3]} {found[4]}") if found else ""
