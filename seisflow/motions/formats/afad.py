"""AFAD's older text files, with three components side by side."""

import re
from collections.abc import Sequence

from seisflow.errors import InputError
from seisflow.motions.formats.channel import GAL, Channel, checked_length
from seisflow.tables.numbers import (
    even_table,
    find_line,
    header_number,
    labelled_fields,
    leading_number,
    split_rows,
    without_footer,
)


def recognise(lines: Sequence[str]) -> bool:
    return find_line(lines, r"STRONG GROUND MOTION RECORDS OF T|RAW PGA VALUES", within=30) is not None


def parse(lines: Sequence[str], name: str) -> list[Channel]:
    names = find_line(lines, r"^\W*(?:(?:N-S|E-W|U-D)\W*){3}$", within=60)
    if names is None:
        raise InputError(f"{name}: the line N-S E-W U-D above the columns is missing. Get the file again.")
    fields = labelled_fields(lines[:names])
    rows = split_rows(without_footer(lines[names + 1 :]))
    table = even_table(rows, 3, names + 2, name)
    npts = header_number(fields.get("NUMBER OF DATA"), "NUMBER OF DATA", name)
    table = checked_length(table, npts, name)
    return [
        Channel(
            column,
            dt=header_number(fields.get("SAMPLING INTERVAL (SEC)"), "SAMPLING INTERVAL", name),
            units=GAL if "RAW PGA VALUES (GAL)" in fields else None,
            component=component,
            event=fields.get("EARTHQUAKE DATE", "")[:16].replace("/", "-"),
            station=fields.get("STATION ID", ""),
            magnitude=leading_number(fields.get("EARTHQUAKE MAGNITUDE", "")),
            uncorrected="RAW PGA VALUES (GAL)" in fields,
        )
        for component, column in zip(re.findall(r"[NEU]-[SWD]", lines[names].upper()), table.T, strict=True)
    ]
