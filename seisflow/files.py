"""The one place where text files are decoded, and where files are replaced safely."""

import codecs
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from seisflow.errors import InputError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REPLACE_PAUSES = (0.05, 0.2, 0.5, 1.0, 2.0)  # s


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content, refused without reading it all if it is longer than `limit` bytes."""
    try:
        with path.open("rb") as stream:
            content = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if len(content) > limit:
        raise InputError(f"{path}: larger than the limit of {limit / 2**20:g} MB for this kind of file.")
    return content


def decode(content: bytes, name: str) -> str:
    """Text with plain line ends. What is neither marked nor UTF-8 is taken as Turkish Windows text."""
    try:
        text = content.decode(_encoding(content))
    except UnicodeError:
        text = content.decode("utf-8", errors="replace")
        # Legacy text is almost never valid UTF-8 by chance, so a few stray bytes among good letters are only that.
        if sum(letter > "\x7f" for letter in text[:100_000]) <= 2 * text[:100_000].count("\ufffd"):
            text = content.decode("cp1254", errors="replace")
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if "\x00" in text:
        raise InputError(f"{name}: not a text file, and not in a format that is read. Save it as plain text.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Text copied from a web page may keep its code fence. The lines stay, so that their numbers do.
    return re.sub(r"(?m)^```\w*[ \t]*$", "", text) if text.lstrip().startswith("```") else text


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    if head[1::2].count(0) > len(head) / 3:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) / 3:
        return "utf-16-be"
    return "utf-8"


def read_text(path: Path, limit: int) -> str:
    return decode(read_bytes(path, limit), str(path))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of `path` only once it is whole and on the disk."""
    scratch = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield scratch
        with scratch.open("rb+") as stream:
            os.fsync(stream.fileno())
        _replace(scratch, path)
    except OSError as error:
        if error.filename == str(scratch):
            error.filename = str(path)  # the user knows nothing of the scratch file
        raise
    finally:
        scratch.unlink(missing_ok=True)


def _replace(scratch: Path, path: Path) -> None:
    """Windows refuses while a reader or a virus scanner has either file open, which seldom lasts."""
    for pause in _REPLACE_PAUSES:
        try:
            scratch.replace(path)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    scratch.replace(path)


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def write_text(path: Path, text: str, encoding: str = "utf-8") -> None:
    write_bytes(path, text.encode(encoding))


def spreadsheet_text(text: str) -> str:
    """A user's text as a CSV cell that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in ("\t", "\r") else text


def file_name(name: str) -> str:
    """A user's name as one that every file system takes."""
    return re.sub(r"[^\w-]+", "_", name).strip("_")[:80] or "study"
