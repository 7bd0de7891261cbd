"""The COSMOS format, version 1.20: text, integer and real headers, comments, and then each channel's data."""

import re
from collections.abc import Sequence

from seisflow.motions.formats.channel import (
    Channel,
    RawCountsError,
    UnusableError,
    blocks,
    checked_length,
    cut_channel,
    found_number,
    found_text,
    is_free_field,
    origin,
    refuse_other_quantity,
    stated_unit,
)
from seisflow.tables.labels import is_vertical
from seisflow.tables.numbers import NUMBER, find_line, header_number, split_fields, to_values
from seisflow.units import Array

_START = r"^.{0,40}\(Format v\d+\.\d+ with +\d+ text lines"
_STATION_TYPE, _AZIMUTH = 18, 53  # places in the integer header, from 0
_DISTANCE, _STEP_MS = 16, 61  # and in the real one
_GROUND_STATIONS, _STRUCTURES = range(1, 10), range(10, 50)
_ORIENTATIONS = {400: "Up", 401: "Down", 402: "Vert", 500: "Radl", 501: "Tran", 600: "Long", 601: "Tang"}
_ORIENTATIONS |= {700: "H1", 701: "H2"}


def recognise(lines: Sequence[str]) -> bool:
    return find_line(lines, _START, within=10) is not None


def parse(lines: Sequence[str], name: str) -> list[Channel]:
    channels, refusals = [], []
    for offset, part in blocks(lines, _START):
        try:
            channels.append(_channel(part, offset, name))
        except UnusableError as error:
            refusals.append(error)
    if not channels:
        raise refusals[0]
    return channels


def _channel(lines: Sequence[str], offset: int, name: str) -> Channel:
    kind = lines[0].partition("(")[0]
    refuse_other_quantity(kind, name)
    if "count" in kind.lower():
        raise RawCountsError(name)
    marks = (r"Integer.header values", r"Real.header values", r"Comment line", r"^\W*\d+ .*\bunits\s*=")
    starts = [index for mark in marks if (index := find_line(lines, mark, within=400)) is not None]
    end = find_line(lines, r"End.of.data", within=len(lines))
    if len(starts) < len(marks) or end is None:
        raise cut_channel(name, offset)

    def numbers(start: int, end: int) -> Array:
        width = int(found_number(r"Format\s*=\s*\(\d*[IFEG](\d\d?)", lines[start]) or 80)
        return to_values(split_fields(lines[start + 1 : end], width), offset + start + 2, name)

    integers, reals = numbers(starts[0], starts[1]), numbers(starts[1], starts[2])
    if integers.size <= _AZIMUTH or reals.size <= _STEP_MS:
        raise cut_channel(name, offset)
    text, comments = "\n".join(lines[: starts[0]]), "\n".join(lines[starts[2] : starts[3]])
    size, station = lines[starts[3]], found_text(r"Code:\s*(\S+)", text)
    event = origin(found_text(r"Origin:(.*)", text))
    when = event or origin(found_text(r"start time:(.*)", text))
    in_structure = _in_structure(found_text(r"Location:(.*)", text), int(integers[_STATION_TYPE]))
    # Network, station, channel and location, as a seismic network names them.
    channel, place = [*found_text(r"<SCNL>(\S+)", comments).split("."), "", "", "", ""][1:4:2]
    return Channel(
        checked_length(numbers(starts[3], end), header_number(size, "number of points", name), name),
        dt=header_number(str(reals[_STEP_MS]), "sample interval", name) / 1000,
        units=stated_unit(found_text(r"units\s*=([^(,]*)", size), name),
        component=_component(
            int(integers[_AZIMUTH]), text, channel or found_text(r"Chan\s*(\w+)", lines[end])
        ),
        event=event,
        station=station,
        magnitude=found_number(r"\bMw\s*=(.*)", text) or found_number(r"\bM[LS]?\s*=(.*)", text),
        distance=float(reals[_DISTANCE]) if reals[_DISTANCE] >= 0 else None,
        recording=" ".join(f"{when} at {station} {channel[:2]} {place.strip('-')} {in_structure}".split()),
        uncorrected="uncorrected" in kind.lower(),
        in_structure=in_structure,
        high_pass=found_number(rf"filtered below\s*({NUMBER})", text),
    )


def _component(azimuth: int, header: str, channel: str) -> str:
    """Some networks give a vertical channel the azimuth 0 or 360, and only its name shows what it is."""
    stated = found_text(r"Sta Cha\w*[ :]*[\d?]+:\s*(\w+)", header)
    if vertical := next(filter(is_vertical, (_ORIENTATIONS.get(azimuth, ""), stated, channel)), None):
        return vertical
    return str(azimuth) if 1 <= azimuth <= 360 else _ORIENTATIONS.get(azimuth) or channel or stated


def _in_structure(location: str, station_type: int) -> str:
    if station_type in _GROUND_STATIONS or is_free_field(location):
        return ""
    if station_type in _STRUCTURES:
        return location or "a structure"
    return (
        location if re.search(r"(?i)roof|floor|deck|level|crest|tower|pier|depth|downhole", location) else ""
    )
