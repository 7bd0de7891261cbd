"""The text of a table, from a text file or a workbook. Other kinds of file are called by their name."""

import io
from pathlib import Path

from seisflow.errors import InputError
from seisflow.files import decode, read_bytes
from seisflow.tables.workbook import is_workbook, workbook_text

_NOT_READ = {
    b"\xd0\xcf\x11\xe0": ("an old or password-protected Office file", "Save it as .xlsx or CSV"),
    b"%PDF": ("a PDF", "Copy the table into a CSV file"),
    b"MATLAB": ("a MATLAB file", "Write the numbers to a CSV file"),
    b"\x89HDF": ("an HDF5 file", "Write the numbers to a CSV file"),
    b"\x93NUMPY": ("a NumPy file", "Write the numbers to a CSV file"),
    b"\x1f\x8b": ("a gzip archive", "Unpack it first"),
    b"Rar!": ("a RAR archive", "Unpack it first"),
    b"7z\xbc\xaf": ("a 7z archive", "Unpack it first"),
    b"{\\rtf": ("rich text", "Save it as plain text"),
}


class NotTextError(InputError):
    """The file is of a kind that is not read."""


def table_text(content: bytes, name: str) -> str:
    if content.startswith(b"PK\x03\x04"):
        if is_workbook(io.BytesIO(content)):
            return workbook_text(content, name)
        if name.lower().endswith((".xlsx", ".xlsm")):
            raise InputError(f"{name}: the workbook is cut off or damaged. Save it again.")
        raise NotTextError(
            f"{name}: is an archive or a document in a format that is not read. Unpack it, or save it as "
            ".xlsx or CSV."
        )
    for start, (kind, mend) in _NOT_READ.items():
        if content.startswith(start):
            raise NotTextError(f"{name}: is {kind}, a format that is not read. {mend}.")
    try:
        return decode(content, name)
    except InputError as error:
        raise NotTextError(str(error)) from None


def read_table_text(path: Path, limit: int) -> str:
    return table_text(read_bytes(path, limit), str(path))
