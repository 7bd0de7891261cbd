"""CSMIP's files, as CESMD serves them: uncorrected (V1, RAW), corrected (V2) and spectra (V3)."""

import re
import warnings
from collections.abc import Sequence

import numpy as np

from seisflow.errors import InputError, SeisflowWarning
from seisflow.motions.formats.channel import (
    Channel,
    SpectrumError,
    blocks,
    checked_length,
    cut_channel,
    found_number,
    found_text,
    is_free_field,
    origin,
    stated_unit,
)
from seisflow.tables.numbers import NUMBER, find_line, header_number, split_fields, to_values
from seisflow.units import Array

_CORRECTED, _UNCORRECTED = r"^\W*CORRECTED ACCELEROGRAM.*CHAN", r"^\W*UNCORRECTED ACCELEROGRAM DATA"
_SPECTRA = r"^\W*(?:RESPONSE|FOURIER).*SPECTRA"
_SIZE = re.compile(
    rf"\W*(?P<count>\d+) (?:POINTS OF ACCEL DATA EQUALLY SPACED AT\s+(?P<step>{NUMBER})\s*SEC\W+(?:UNITS:|IN)"
    rf"|ACCELEROGRAM POINTS AT\s+(?P<rate>{NUMBER})\s*PTS/SEC\s+IN UNITS OF)\s*(?P<units>[\w/]+)",
    re.IGNORECASE,
)
_FILM_HEADER, _FILM_FIELD, _FILM_STEP = 27, 7, 0.005  # lines, characters, s


def recognise(lines: Sequence[str]) -> bool:
    return find_line(lines, f"{_CORRECTED}|{_UNCORRECTED}", within=10) is not None


def parse(lines: Sequence[str], name: str) -> list[Channel]:
    # Each volume repeats the first lines of those it was made from, so the first line decides.
    first = find_line(lines, f"{_CORRECTED}|{_UNCORRECTED}", within=10) or 0
    if find_line(lines, _SPECTRA, within=first) is not None:
        raise SpectrumError(name)
    corrected = bool(re.match(_CORRECTED, lines[first], re.IGNORECASE))
    parts = blocks(lines, _CORRECTED if corrected else _UNCORRECTED)
    return [_channel(part, offset, corrected, name) for offset, part in parts]


def _channel(lines: Sequence[str], offset: int, corrected: bool, name: str) -> Channel:
    size = find_line(lines, _SIZE.pattern, within=200)
    closed = find_line(lines, r"^\W*/&|END OF DATA", within=len(lines))
    end = find_line(lines, r"POINTS OF VELOC DATA", within=len(lines)) if corrected else closed
    if end is None or closed is None or (size is None and corrected):
        raise cut_channel(name, offset)
    header = [line[:200].strip('\t"') for line in lines[corrected : size or _FILM_HEADER]]
    text = "\n".join(header)
    if size is not None and (found := _SIZE.search(lines[size])):
        width = found_number(r"\(\d+F(\d\d?)\.", lines[size]) or (10 if corrected else 9)
        values = to_values(split_fields(lines[size + 1 : end], int(width)), offset + size + 2, name)
        values, units = checked_length(values, float(found["count"]), name), found["units"]
        stated = header_number(found["step"] or found["rate"], "time step", name)
        dt = stated if found["step"] else 1 / stated
    else:
        values, dt = _digitised(lines[_FILM_HEADER:end], offset + _FILM_HEADER, text, name)
        units = found_text(r"UNITS OF UNCOR.* SEC AND ([\w/]+)", text)
    station, event = found_text(r"STATION (?:NO|ID)\.\s{0,4}(\w+)", text), _earthquake(header)
    when = origin(found_text(r"(?:START|TRIGGER) TIME:(.*)", text)) or _when(header)
    in_structure = _in_structure(text)
    return Channel(
        values,
        dt,
        stated_unit(units, name),
        component=found_text(r"CHAN\s*\d+:\s*(\w+)", "\n".join([lines[0][:200], text])),
        event=event,
        station=station,
        magnitude=found_number(r"\bM[LW]\s*[=:](.*)", text),
        recording=f"{when} at {station} {in_structure}".strip() if station else "",
        uncorrected=not corrected,
        in_structure=in_structure,
        high_pass=found_number(rf"FILTERED WITH (?:RAMPS AT\s+{NUMBER}\s*-|3 DB PTS AT)\s*({NUMBER})", text),
    )


def _digitised(lines: Sequence[str], offset: int, header: str, name: str) -> tuple[Array, float]:
    """Film was digitised as pairs of time and value, often at uneven steps."""
    count = header_number(found_text(r"NO\. OF POINTS\s*=(.*)", header), "number of points", name)
    numbers = to_values(split_fields(lines, _FILM_FIELD), offset + 1, name)
    times, values = checked_length(numbers[: numbers.size // 2 * 2].reshape(-1, 2), count, name).T
    steps = np.diff(times)
    if not steps.size or steps.min() < 0 or not 0 < times[-1] - times[0] < 1000:
        raise InputError(f"{name}: the times after line {offset} do not rise. Give the corrected (V2) file.")
    if np.ptp(steps) < 1e-6:
        return values, round(float(steps.mean()), 9)
    message = f"{name}: its uneven samples were interpolated to a step of {_FILM_STEP} s."
    warnings.warn(message, SeisflowWarning, stacklevel=2)
    return np.interp(np.arange(times[0], times[-1] + 1e-9, _FILM_STEP), times, values), _FILM_STEP


def _left(line: str) -> str:
    return re.split(r"\s{3,}|\(", line)[0].strip()


def _when(header: Sequence[str]) -> str:
    return " ".join(filter(None, map(_left, header[1:3])))


def _earthquake(header: Sequence[str]) -> str:
    """Its name and day, or else its origin time. Any other time in the header may be the station's own."""
    named, text = _when(header), "\n".join(header)
    if re.search("EARTHQUAKE|AFTERSHOCK", named, re.I) and not re.search(
        r"(?:RCRD|RECORD) OF \w{3} ", named, re.I
    ):
        return re.sub(r"\W*\b(?:\d\d?:\d\d[\d:.]*|\d{4}(?= ?(?:UTC|GMT)))\s*(?:[A-Z]{3}\b)?", "", named)
    stated, trigger = (
        found_text(rf"{label}(.*)", text) for label in (r"\(ORIGIN", "(?:START|TRIGGER) TIME:")
    )
    # Some agencies fill in the origin with the trigger time.
    seconds = {(origin(time), found_text(r":\d\d:(\d\d)", time)) for time in (stated, trigger)}
    return origin(stated) if len(seconds) == 2 else ""


def _in_structure(header: str) -> str:
    location = found_text(r"LOCATION:(.*)", header)
    # A station with one three-axis instrument on the floor of a small building records the ground.
    lone = re.search(r"CHNS OF\s+3\s+AT STA", header, re.I) and re.search(
        "(?i)ground|1st floor|basement", location
    )
    return "" if lone or is_free_field(location) else location
