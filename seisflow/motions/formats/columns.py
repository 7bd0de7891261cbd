"""Plain text and CSV: one column, time and acceleration, several components, or values wrapped over rows."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seisflow.errors import InputError, SeisflowWarning
from seisflow.motions.formats.channel import (
    FORMATS_READ,
    Channel,
    Given,
    Layout,
    NotAccelerationError,
    NotARecordError,
    SpectrumError,
    UnusableError,
    checked_length,
)
from seisflow.motions.formats.leading_rows import without_leading_rows
from seisflow.motions.formats.plain_header import refuse_other_quantities, stated_component, stated_corner
from seisflow.tables.grid import MAX_COLUMNS, NoTableError, Table, find_table
from seisflow.tables.labels import ABSCISSAS, Label, is_direction
from seisflow.tables.numbers import refuse_cut_number, to_values
from seisflow.tables.titles import (
    stated_count,
    stated_factor,
    stated_step,
    stated_text,
    stated_units,
    unit_of_peak,
)
from seisflow.units import Array

_MIN_NUMBERS = 4
_ENOUGH_TO_JUDGE = 20  # samples
_NOT_ACCELERATION = ("velocity", "displacement")
_SPECTRAL = ("period", "frequency", "spectrum", "spectral velocity", "spectral displacement", "fourier")

_Column = tuple[Label, Array]


def parse(lines: Sequence[str], name: str, given: Given) -> list[Channel]:
    table = _table(lines, name)
    try:
        table, counted_dt = without_leading_rows(table, given.dt)
        columns = _columns(table, given.layout)
    except InputError as error:
        raise _true_cause(error, table, lines) from None
    titles, timed = table.titles, any(label.quantity == "time" for label, _ in columns)
    refuse_other_quantities(titles, [label for label, _ in columns], name)
    times, columns = _times(columns)
    _check_signs([values for _, values in columns], table, given)
    dt = _even_step(times, name) if times is not None else counted_dt or stated_step(titles)
    if counted_dt and dt and not math.isclose(dt, counted_dt, rel_tol=0.01):
        raise InputError(
            f"{name}: its first line gives a step of {counted_dt:g} s, and its times one of {dt:g} s. Correct one."
        )
    columns = _accelerations(columns, name)
    if factor := stated_factor(titles):
        _warn(f"{name}: the header says {factor!r}. The values are used as they stand, without that factor.")
    count, channels = stated_count(titles), []
    for number, (label, values) in enumerate(columns, 1):
        refuse_cut_number(values, lines, name)
        if len(columns) > 1:
            component = label.name or str(number)
        else:
            component = stated_component(titles, label if timed or times is None else None)
        channels.append(
            Channel(
                values if count is None else checked_length(values, count, name),
                dt,
                units=label.units
                or stated_units(titles)
                or unit_of_peak(titles, float(np.abs(values).max())),
                component=component,
                event=stated_text("event", titles),
                station=stated_text("station", titles),
                uncorrected=any(re.search(r"(?i)\buncorrected|düzeltilmemiş", title) for title in titles),
                high_pass=stated_corner(titles),
            )
        )
    return channels


def _warn(message: str) -> None:
    warnings.warn(message, SeisflowWarning, stacklevel=3)


def _table(lines: Sequence[str], name: str) -> Table:
    try:
        table = find_table(lines, name)
    except NoTableError as error:
        if not str(error):
            raise NotARecordError(f"{name}: is empty. Get the file again.") from None
        raise NotARecordError(
            f"{name}: not a record in a format that is read ({error}). Those are {FORMATS_READ}."
        ) from None
    filled = table.without_empty_columns()
    if filled is not table:
        empty = next((label.text for label in table.labels or () if label not in (filled.labels or ())), "")
        if all(label.quantity == "time" for label in filled.labels or ()):
            raise InputError(f"{name}: the column {empty!r} is empty. Save the file again, with its values.")
        if _is_headed(filled):
            _warn(f"{name}: the column {empty!r} is empty, and was left out.")
    return filled


def _is_headed(table: Table) -> bool:
    return any(label.quantity in ("time", "acceleration") for label in table.labels or ())


def _true_cause(error: InputError, table: Table, lines: Sequence[str]) -> InputError:
    """Rows that do not make a record may be whole, and of another kind of file."""
    if isinstance(error, UnusableError) or _is_headed(table):
        return error
    if any(label.quantity in _SPECTRAL for label in (table.labels or ())[:1]):
        return SpectrumError(table.name)
    if table.had_remarks and table.aligned:
        return _a_list(table.name)
    body = enumerate(lines[table.first_line - 1 :], table.first_line)
    worded = next(
        ((n, line.strip()) for n, line in body if re.search(r"[^\W\d_]{3}.*\s[^\W\d_]{3}", line[:200])), None
    )
    widths = {len(row) for _, row in table.filled[:40] if not any("." in cell for cell in row)}
    if worded:
        sign = f"line {worded[0]}, among the numbers, is {worded[1][:40]!r}"
    elif table.titles and "." not in "".join(table.filled[0][1]) and max(widths, default=0) > 3:
        sign = f"line {table.first_line} starts a header of numbers"
    else:
        return error
    return InputError(
        f"{table.name}: is in a format that is not read ({sign}). Those read are {FORMATS_READ}. "
        "Get it in one of these, or copy the samples of one component into a file of their own."
    )


def _a_list(name: str) -> NotARecordError:
    return NotARecordError(
        f"{name}: has columns of text, and none for time or acceleration, so it is not a record. "
        'If it is one, head its columns, as "time (s),acc (g),note".'
    )


def _columns(table: Table, layout: Layout | None) -> list[_Column]:
    name, rows = table.name, table.rows
    values = to_values(rows, table.first_line, name)
    filled = [(line, len(row)) for line, row in table.filled]
    if values.size < _MIN_NUMBERS:
        raise NotARecordError(f"{name}: holds fewer than {_MIN_NUMBERS} numbers, so it is not a record.")
    width = filled[0][1]
    odd = next(((line, size) for line, size in filled if size != width), None)
    grid = values[: values.size // width * width].reshape(-1, width)
    labels = _believed(table.labels, grid)
    if table.had_remarks and not _is_headed(table) and not (_rises(grid[:, 0]) and (grid[:, 0] % 1).any()):
        raise _a_list(name)
    if width > 1 and any(label.quantity in _SPECTRAL for label in labels or ()):
        raise SpectrumError(name)
    short_end = odd == filled[-1] and odd[1] < width
    if odd is None or short_end:
        layout = layout or _layout(grid, labels, name)
    if odd and not (layout == "rows" and short_end):
        raise InputError(
            f"{name}, line {odd[0]}: {odd[1]} values, where line {filled[0][0]} has {width}. "
            "Every row needs the same number; fill in or remove what differs."
        )
    if width == 1 and 0 < len(rows) - len(filled) < len(filled) - 1:
        gap = table.first_line + rows.index([])
        _warn(f"{name}: empty rows, the first on line {gap}, were skipped. Check that no value is missing.")
    if layout == "rows" or len(grid) == 1:
        return [(labels[0] if labels and width == 1 else Label(), values)]
    if width > MAX_COLUMNS:
        raise InputError(f"{name}: more than {MAX_COLUMNS} columns. Split the file.")
    return list(zip(labels or [Label()] * width, grid.T, strict=True))


def _believed(labels: list[Label] | None, grid: Array) -> list[Label] | None:
    """A title may have as many words as there are columns. But no time or period swings about zero."""
    if labels is None or len(labels) != grid.shape[1]:
        return None
    swings = [
        column.min() < 0 < column.max() and not _rises(column) and not _rises(-column) for column in grid.T
    ]
    if (
        labels[0].quantity in _SPECTRAL
        and any(swings[1:])
        and not any(label.measured for label in labels[1:])
    ):
        return None
    if labels[0].quantity not in _SPECTRAL:  # a soil class or the like, such as SE
        labels = [
            replace(label, quantity=None) if swinging and label.quantity in _SPECTRAL else label
            for label, swinging in zip(labels, swings, strict=True)
        ]
    belied = [
        swinging and label.quantity in ABSCISSAS for label, swinging in zip(labels, swings, strict=True)
    ]
    if len(labels) > 1 and any(
        wrong and not re.fullmatch(r"T\d?", label.name) for wrong, label in zip(belied, labels, strict=True)
    ):
        return None
    return [
        replace(label, quantity=None) if wrong else label for label, wrong in zip(labels, belied, strict=True)
    ]


def _rises(values: Array) -> bool:
    return bool(values.size > 2 and (np.diff(values) > 0).mean() > 0.9)


def _likeness(first: Array, second: Array) -> float:
    """The correlation of two series, or 0 if either is constant."""
    first, second = ((series - series.mean()) / (np.abs(series).max() or 1) for series in (first, second))
    return float(first @ second / (np.linalg.norm(first) * np.linalg.norm(second) or 1))


def _layout(table: Array, labels: Sequence[Label] | None, name: str) -> Layout:
    """Whether time runs along the rows or down the columns: a sample resembles the next one in time."""
    if 1 in table.shape:
        return "rows"
    if _rises(table[:, 0]) or (len(table) >= _ENOUGH_TO_JUDGE and _rises(table[:, -1])):
        return "columns"
    if any(label.quantity == "time" for label in labels or ()):
        return "columns"
    if len(table) >= _ENOUGH_TO_JUDGE:
        along = _likeness(table[:-1, -1], table[1:, 0])
        down = min(_likeness(column[:-1], column[1:]) for column in table.T[:MAX_COLUMNS])
        # Misfits are compared, because in a smooth record both correlations are close to 1.
        if 1 - along < 0.6 * (1 - down):
            return "rows"
        if 1 - down < 0.6 * (1 - along):
            return "columns"
    raise InputError(
        f"{name}: cannot tell whether its {table.shape[1]} columns are separate components or one record "
        "written row by row. Say which with --layout columns or --layout rows "
        "(in a suite file, a layout column)."
    )


def _times(columns: list[_Column]) -> tuple[Array | None, list[_Column]]:
    """The time column in seconds, if there is one, and the other columns."""
    label, first = columns[0]
    if len(columns) == 1:
        return None, columns
    if label.quantity != "time" and (np.diff(first) == 1).all():
        return _times(columns[1:])  # row numbers
    timed = [index for index, (label, _) in enumerate(columns) if label.quantity == "time"]
    rising = [index for index, (label, values) in enumerate(columns) if _rises(values) and not label.units]
    if not timed and not rising:
        return None, columns
    place = (timed or rising)[0]
    label, times = columns[place]
    return times / (1000 if label.milliseconds else 1), columns[:place] + columns[place + 1 :]


def _check_signs(series: Sequence[Array], table: Table, given: Given) -> None:
    """A spectrum never changes sign. Nor may a pulse, a step, or a raw record that swings about an offset."""
    if series[0].size < _MIN_NUMBERS or any(values.min() < 0 < values.max() for values in series):
        return
    values = np.abs(series[0])
    pulse = max(values[0], values[-1]) <= 0.002 * values.max()
    offset = np.count_nonzero(np.diff(values > values.mean())) > _ENOUGH_TO_JUDGE
    said_to_be_time = any(label.quantity == "time" and len(label.name) > 1 for label in table.labels or ())
    meant = given.binding and (said_to_be_time or not values.all() or not np.ptp(values))
    if not (pulse or offset or meant):
        raise UnusableError(
            f"{table.name}: its values never change sign, so it is a spectrum or a list, not a record. "
            'Give the acceleration history or, if this is one, head its columns "time (s),acc (g)".',
            "that never changes sign",
        )
    _warn(f"{table.name}: its values never change sign. Check that it is an accelerogram, with no offset.")


def _even_step(times: Array, name: str) -> float:
    dt = float(times[-1] - times[0]) / (times.size - 1)
    # Times may be rounded, to a number of decimals or of digits, as long as a lost row would still show.
    decimals = next((d for d in range(9) if np.allclose(times, times.round(d), rtol=0, atol=1e-11)), 9)
    rounding = 10.0**-decimals if 10.0**-decimals < dt / 3 else 0.0
    slack = min(max(rounding, 1e-5 * float(np.abs(times).max()), dt / 1000), dt / 3)
    if dt <= 0 or np.abs(times - times[0] - dt * np.arange(times.size)).max() > slack:
        steps = np.diff(times)
        worst = np.abs(steps - np.median(steps)).argmax()
        raise InputError(
            f"{name}: the time column is uneven: the step after t = {times[worst]:g} s is "
            f"{steps[worst]:.6g} s, against {np.median(steps):.6g} s elsewhere. "
            "Restore the missing rows, or resample the record."
        )
    return float(f"{dt:.9g}")


def _accelerations(columns: list[_Column], name: str) -> list[_Column]:
    """Leaves out velocity and displacement, known by name or by being the integral of the column before."""
    kept, others = [], []
    some_are_named = any(label.units or label.quantity == "acceleration" for label, _ in columns)
    for index, (label, values) in enumerate(columns):
        judged = values.size >= _ENOUGH_TO_JUDGE
        before = columns[index - 1][1]
        integral = index and judged and _likeness(np.diff(values), before[1:] + before[:-1]) > 0.99
        if (label.quantity in _NOT_ACCELERATION or integral) and not label.units:
            others.append("the velocity and displacement columns")
        elif some_are_named and label.name and _is_something_else(label):
            others.append(f"the column {label.text!r}")
        elif judged and _rises(values) and not label.units:
            raise InputError(
                f"{name}: a column only ever rises, so it is not acceleration. "
                "Give at most one time column, beside the accelerations."
            )
        else:
            kept.append((label, values))
    if not kept:
        raise NotAccelerationError(name, columns[0][0].quantity or "velocity")
    if others:
        _warn(f"{name}: left out {' and '.join(dict.fromkeys(others))}.")
    return kept


def _is_something_else(label: Label) -> bool:
    return not label.units and label.quantity != "acceleration" and not is_direction(label.name)
