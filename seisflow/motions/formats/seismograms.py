"""miniSEED and SAC files, through ObsPy. Neither states its units in a way that can be trusted."""

import io
import re
import warnings
from collections import Counter
from typing import Any

import numpy as np

from seisflow.errors import InputError, SeisflowWarning
from seisflow.motions.formats.channel import (
    Channel,
    NotAccelerationError,
    RawCountsError,
    SpectrumError,
    UnusableError,
)
from seisflow.tables.labels import is_vertical

_NAMES = {"MSEED": "miniSEED", "SAC": "SAC", "SACXY": "SAC"}
_SAC_HEADER, _SAC_VERSION = 632, slice(304, 308)  # bytes
_SAC_TIME_SERIES, _SAC_ACCELERATION, _SAC_VOLTS = 1, 8, 50
_SAC_OTHER = {6: "displacement", 7: "velocity"}


def format_of(content: bytes) -> str | None:
    """ObsPy's name for the file's format, found without ObsPy."""
    if re.match(rb"[\d \0]{6}[DRQM][ \0][\w \0-]{12}(?:[\x07\x08].|.[\x07\x08])", content, re.DOTALL):
        return "MSEED"
    versions = {int.from_bytes(content[_SAC_VERSION], order) for order in ("little", "big")}
    if len(content) >= _SAC_HEADER and versions & {6, 7} and b"-12345" in content[:_SAC_HEADER]:
        return "SAC"
    # As text, SAC's header starts with 14 lines of five numbers, most of them its mark for "unknown".
    rows = [line.split() for line in content[:2500].splitlines()[:14]]
    unknown = sum(cell.startswith(b"-12345") for row in rows for cell in row)
    return "SACXY" if unknown > 20 and {len(row) for row in rows} == {5} else None


def parse(content: bytes, file_format: str, name: str) -> list[Channel]:
    kind = _NAMES[file_format]
    try:
        import obspy
    except ImportError:
        message = f"{name}: is a {kind} file, which needs ObsPy. Install seisflow with its obspy extra."
        raise UnusableError(message, f"in {kind}, which needs the obspy extra") from None
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            traces = list(obspy.read(io.BytesIO(content), format=file_format, check_compression=False))
    except Exception as error:  # ObsPy raises plain Exception among others
        reason = " ".join(str(error).split())[:120]
        raise InputError(f"{name}: the {kind} file is cut off or damaged ({reason}). Get it again.") from None
    # ObsPy reads what it can of a broken miniSEED file, and at most warns of the rest.
    if file_format == "MSEED" and (
        len(content) % min(trace.stats.mseed.record_length for trace in traces)
        or any("InternalMSEED" in warning.category.__name__ for warning in caught)
    ):
        raise InputError(f"{name}: the {kind} file is cut off or damaged. Get it again.")
    channels = [_channel(trace, name) for trace in traces]
    channel, pieces = Counter(trace.id for trace in traces).most_common(1)[0]
    if pieces > 1:
        raise InputError(f"{name}: {channel} has gaps or overlaps, in {pieces} pieces. Give one whole trace.")
    return channels


def _channel(trace: Any, name: str) -> Channel:
    stats, values = trace.stats, np.asarray(trace.data, dtype=np.float64)
    sac = stats.get("sac", {})
    if sac.get("iftype", _SAC_TIME_SERIES) != _SAC_TIME_SERIES:
        raise SpectrumError(name)
    if sac.get("idep") in _SAC_OTHER:
        raise NotAccelerationError(name, _SAC_OTHER[sac["idep"]])
    if values.size < 2 or not np.isfinite(values).all() or not sac.get("leven", True):
        raise InputError(f"{name}: {trace.id} is not a series of finite, evenly spaced values. Get it again.")
    # Counts stay a whole number apart when their mean is removed.
    steps = np.diff(values)
    if sac.get("idep") == _SAC_VOLTS or (
        steps.any() and np.abs(steps - steps.round()).max() < 1e-3 < np.ptp(steps) / 2
    ):
        raise RawCountsError(name)
    if stats.channel[1:2] == "H" and sac.get("idep") != _SAC_ACCELERATION:
        warnings.warn(
            f"{name}: {stats.channel} is a seismometer's channel. Check that it holds acceleration, not velocity.",
            SeisflowWarning,
            stacklevel=2,
        )
    upright = sac.get("cmpinc") in (0, 180) and not re.fullmatch(".*[NE12]", stats.channel)
    sensor = f"{stats.network}.{stats.station}.{stats.location}.{stats.channel[:2]}"
    return Channel(
        values,
        dt=float(f"{stats.delta:.7g}"),
        component=f"{stats.channel} UP".strip()
        if upright and not is_vertical(stats.channel)
        else stats.channel,
        event=sac.get("kevnm", "").strip(),
        station=stats.station,
        magnitude=round(float(sac["mag"]), 2) if "mag" in sac else None,
        # The channels of one recording may start some seconds apart.
        recording=f"{stats.starttime.strftime('%Y-%m-%d %H')} h at {sensor}" if stats.station else "",
    )
