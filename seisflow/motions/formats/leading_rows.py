"""Tells a count of points or a time step, at the top of a plain record, from its first samples."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from seisflow.errors import InputError, SeisflowWarning
from seisflow.tables.grid import Table
from seisflow.tables.numbers import is_number

_LONGEST_STEP = 0.25  # s
_LEAST_COUNT = 10
_FOLLOWING, _STANDS_OUT = 10, 5  # a value stands out at 5 times all of the next 10

_Rows = Sequence[tuple[int, list[str]]]


def without_leading_rows(table: Table, given_dt: float | None) -> tuple[Table, float | None]:
    """The table from its first sample on, and the step if it comes with a count that proves right."""
    filled = table.filled
    if len(filled) < 4 or not all(is_number(cell) for _, row in filled[:40] for cell in row):
        return table, None
    taken, dt = _count_and_step(filled, table.name)
    if not taken:
        _refuse_wrong_count(filled, table.name)
        taken = int(_is_lone_step(filled, given_dt, table.name))
    line = filled[taken][0]
    return replace(table, rows=table.rows[line - table.first_line :], first_line=line), dt


def _warn(name: str, row: tuple[int, list[str]], verdict: str) -> None:
    warnings.warn(
        f"{name}, line {row[0]}: {' '.join(row[1])[:40]!r} {verdict}.", SeisflowWarning, stacklevel=2
    )


def _count_and_step(filled: _Rows, name: str) -> tuple[int, float | None]:
    for taken in (1, 2):
        head, body = [float(cell) for _, row in filled[:taken] for cell in row], filled[taken:]
        counts = {len(body), sum(len(row) for _, row in body)}.intersection(head)
        if counts and len(head) <= (3 if taken == 1 else 2) and min(head) > 0:
            steps = [value for value in head if value <= _LONGEST_STEP]
            if taken == 2 and not steps:
                continue
            if len(head) != 2 or not steps or taken == 2:
                _warn(
                    name,
                    filled[0],
                    f"was taken as the start of a header, since {max(counts):.0f} points follow",
                )
            return taken, steps[0] if len(steps) == 1 else None
    return 0, None


def _outlier(head: _Rows, body: _Rows, following: int = _FOLLOWING) -> list[str]:
    """The cells of the first rows that are far larger than those below them."""

    def below(place: int) -> float:
        return max(
            (abs(float(row[min(place, len(row) - 1)])) for _, row in body[:following]), default=math.inf
        )

    return [
        cell
        for _, row in head
        for place, cell in enumerate(row)
        if abs(float(cell)) > _STANDS_OUT * below(place)
    ]


def _refuse_wrong_count(filled: _Rows, name: str) -> None:
    rows = max(1, len(list(takewhile(lambda row: not any("." in cell for cell in row[1]), filled[:30]))))
    if not any(float(cell) % 1 for _, row in filled[rows : rows + 200] for cell in row if is_number(cell)):
        return
    for cell in _outlier(filled[:rows], filled[rows:]):
        if cell.isdigit() and float(cell) >= _LEAST_COUNT:
            line = next(line for line, row in filled if cell in row)
            raise InputError(
                f"{name}, line {line}: {cell} looks like part of a header, but is not the count of the "
                f"{len(filled) - rows} rows below. If it is a count, the file is cut off or edited: get it again. "
                f"If it is a sample, write it as {cell}.0; otherwise start its line with #."
            )


def _is_lone_step(filled: _Rows, given_dt: float | None, name: str) -> bool:
    """Warns of a first row that could be either."""
    first, body = filled[0], filled[1:]
    value = float(first[1][0])
    like_a_step = (
        len(first[1]) == 1 and 0 < value <= _LONGEST_STEP and abs(1 / value - round(1 / value, 0)) < 1e-3
    )
    given = like_a_step and given_dt is not None and math.isclose(value, given_dt)
    decimals = {len(row[0].partition(".")[2]) for _, row in body[:_FOLLOWING]}
    written_apart = len(decimals) == 1 and len(first[1][0].partition(".")[2]) not in decimals
    apart = written_apart or bool(_outlier([first], body, following=5))
    if like_a_step and (len(body[0][1]) > 1 or (given and apart)):
        _warn(name, first, "was taken as the time step, not as a sample")
        return True
    moving = any(float(row[-1]) for _, row in body[:_FOLLOWING])
    if given or (like_a_step and apart) or (moving and _outlier([first], body)):
        _warn(name, first, "was taken as a sample, but may be a header. If it is one, start it with #")
    return False
