"""Tables that list records, as spreadsheets save them."""

import csv
import io
import math
import re
from dataclasses import dataclass
from pathlib import Path

from seisflow.errors import InputError
from seisflow.motions.reading import MAX_BYTES
from seisflow.tables.text import read_table_text

MAX_RECORDS = 5000
_TITLE_ROWS = 30


@dataclass(frozen=True)
class Row:
    place: str  # file and line, for messages
    cells: dict[str, str]

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str, zero_allowed: bool = False) -> float | None:
        """A positive number, with a decimal point or comma; None for an empty cell."""
        if not (cell := self.text(column)):
            return None
        try:
            value = math.nan if "_" in cell else float(cell.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value) or value < 0 or not (value or zero_allowed):
            raise InputError(
                f"{self.place}: {column} is {cell[:40]!r}. Give a positive number, as 0.02 or 1.5."
            )
        return value


def _clean(cell: str) -> str:
    """Undoes the apostrophe that keeps a spreadsheet from running a cell."""
    return re.sub(r"^'(?=\s*[=+\-@])", "", cell.replace("\u200b", "").strip())


def _column_name(cell: str) -> str:
    name = _clean(cell).replace("İ", "i").replace("ı", "i").lower()
    return (
        "lowest_frequency" if re.fullmatch(r"lowest[ _-]?(use?able[ _-]?)?freq\w*( ?\(hz\))?", name) else name
    )


def read_table(path: Path, key: str) -> list[Row] | None:
    """The rows under the header that has the column `key`; None if there is no such header."""
    lines = read_table_text(path, MAX_BYTES).split("\n")
    for index, line in enumerate(lines[:_TITLE_ROWS]):
        for delimiter in ",;\t|":
            cells = next(
                csv.reader([line[:5000].lstrip("# ")], delimiter=delimiter, skipinitialspace=True), []
            )
            if key in (header := [_column_name(cell) for cell in cells]):
                return _rows(path, header, lines, index + 1, delimiter)
    return None


def _rows(path: Path, header: list[str], lines: list[str], start: int, delimiter: str) -> list[Row]:
    if twice := next((name for name in header if name and header.count(name) > 1), None):
        raise InputError(f"{path}: two columns are named {twice}. Remove one.")
    reader = csv.reader(io.StringIO("\n".join(lines[start:])), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for raw in reader:
            cells, place = [_clean(cell) for cell in raw], f"{path}, line {start + reader.line_num}"
            if not any(cell.strip("-") for cell in cells) or (
                cells[0].startswith("#") and not any(cells[1:])
            ):
                continue
            if any(cell.count("\n") and delimiter in cell for cell in cells):
                raise InputError(f"{place}: a quotation mark above is not closed. Close or remove it.")
            if any(cells[len(header) :]):
                raise InputError(
                    f"{place}: more cells than the header has columns. Put quotes round a cell that holds "
                    f"{delimiter!r}, such as a number with a decimal comma."
                )
            rows.append(Row(place, dict(zip(header, cells + [""] * len(header), strict=False))))
            if len(rows) > MAX_RECORDS:
                raise InputError(f"{path}: more than the limit of {MAX_RECORDS} records. Split the suite.")
    except csv.Error as error:
        raise InputError(f"{path}, line {start + reader.line_num}: {error}. Save it again as CSV.") from None
    return rows
