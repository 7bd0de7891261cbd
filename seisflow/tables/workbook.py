"""Excel workbooks, as the text that their sheet would be saved as."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO

from seisflow.errors import InputError, SeisflowWarning

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_CELLS = 2_000_000


def is_workbook(file: Path | IO[bytes]) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return False


def workbook_text(content: bytes, name: str) -> str:
    """The first visible sheet that is not empty: a line for each row, with tabs between the cells."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{name}: over the limit of {MAX_UNPACKED_BYTES >> 20} MB unpacked. Save it as CSV."
            )
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which do not matter here
            sheets = _sheets(content, name)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip readers raise
        raise InputError(f"{name}: the workbook is damaged ({error}). Save it again.") from None
    if len(sheets) > 1:
        first, *others = sheets
        warnings.warn(
            f"{name}: read the sheet {first!r}, and not {', '.join(map(repr, others))}. "
            "To use another, save it as a file of its own.",
            SeisflowWarning,
            stacklevel=2,
        )
    return next(iter(sheets.values()), "")


def _sheets(content: bytes, name: str) -> dict[str, str]:
    """Only the first is read to its end."""
    from openpyxl import load_workbook

    sheets: dict[str, str] = {}
    for sheet in load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # a wrong stored size would hide rows
        if sheet.sheet_state == "visible" and (text := _text(sheet.values, name, whole=not sheets)):
            sheets[sheet.title] = text
    return sheets


def _text(rows: Iterable[Sequence[object]], name: str, whole: bool) -> str:
    table: list[list[str]] = []
    count = 0
    for row in rows:
        if (count := count + max(len(row), 1)) > MAX_CELLS:
            raise InputError(f"{name}: over the limit of {MAX_CELLS} cells. Save the table as CSV.")
        cells = ["" if value is None else " ".join(str(value).split()) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        table.append(cells)
        if cells and not whole:
            break
    width = max(map(len, table), default=0)
    if width * len(table) > MAX_CELLS:
        raise InputError(f"{name}: over the limit of {MAX_CELLS} cells. Save the table as CSV.")
    if width > 1:  # a single column may hold whole lines of a CSV, with their own quotes
        table = [[_quoted(cell) for cell in cells] + [""] * (width - len(cells)) for cells in table]
    return "".join("\t".join(cells) + "\n" for cells in table) if width else ""


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell else cell
