"""Numbers as programs, spreadsheets and Fortran write them."""

import math
import re
from collections.abc import Sequence

import numpy as np

from seisflow.errors import InputError
from seisflow.units import Array

NUMBER = r"[-+]?(?:\d{1,20}(?:[.,]\d{1,20}|\.)?|[.,]\d{1,20})(?:[eEdD][-+]?\d{1,3})?"

_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u200b": "", "\ufeff": ""})
_SEPARATORS = str.maketrans(';|"', "   ")
_COMMA_AS_SEPARATOR = re.compile(r",[-+]|\d,\d{1,30}(?:[eE][-+]?\d{1,3})?,\d")
_LOOSE_COMMA = re.compile(r",(?!\d)")
_FORTRAN_D = re.compile(r"[dD](?<=[\d.].)(?=[-+]?\d)")
_SIGN_AFTER_DIGIT = re.compile(r"[-+](?<=\d.)")
_FORTRAN_BARE_EXPONENT = re.compile(r"(\.\d{1,30})([-+]\d{2,3})(?![\d.])")
_FOOTER = re.compile(
    r"[\s\",;]*$|\s*(?:/&|# |//)|(?:\W{0,9}(?:end|eof|son)\b|\s*\*\*)(?![\s,;*]{1,30}[-\d.,;\s]{0,60}\d[.,]\d)",
    re.I,
)
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=[-+]\d{0,30}\.)")


def split_rows(lines: Sequence[str]) -> list[list[str]]:
    """Each line's cells, spelled as `float` takes them. The lines together decide what a comma means."""
    text = "\n".join(lines).translate(_TYPOGRAPHY)
    if "," in text and has_decimal_commas(text):
        text = _LOOSE_COMMA.sub(" ", text).replace(",", ".")
    text = _without_fortran(text.replace(",", " ").translate(_SEPARATORS))
    return [line.split() for line in text.split("\n")]


def spelled_column(cells: Sequence[str], first_line: int, name: str) -> list[str]:
    """Cells that are already apart, spelled as `float` takes them."""
    text = "\n".join(cells).translate(_TYPOGRAPHY)
    if "," in text and "." in text:
        rarer = min(",.", key=text.count)
        if found := re.search(rf"^[-+]?[1-9]\d{{0,2}}[{rarer}]\d{{3}}$", text, re.MULTILINE):
            line = first_line + text.count("\n", 0, found.start())
            raise InputError(
                f"{name}, line {line}: the {rarer!r} in {found[0]} may mark decimals or thousands. "
                "Write the numbers without a mark for thousands."
            )
    return _without_fortran(text.replace(",", ".")).split("\n")


def split_fields(lines: Sequence[str], width: int) -> list[list[str]]:
    """As `split_rows`, for a format whose values touch each other where they fill their columns."""
    whole_fields = re.compile(r"(?: *[-+]?(?:\d*\.\d*(?:[eE][-+]\d+)?|\d+)\|)+")

    def spaced(line: str) -> str:
        line = line.rstrip()
        fields = "".join(f"{line[start : start + width]}|" for start in range(0, len(line), width))
        return fields if not len(line) % width and whole_fields.fullmatch(fields) else line

    return split_rows([spaced(line) if _touch(line, width) else line for line in lines])


def _touch(line: str, width: int) -> bool:
    return len(line.split()) < len(line.rstrip()) / width


def _without_fortran(text: str) -> str:
    text = _FORTRAN_D.sub("e", text)
    if _SIGN_AFTER_DIGIT.search(text):  # rare, and far quicker to look for than to mend
        text = _RUN_TOGETHER.sub(" ", _FORTRAN_BARE_EXPONENT.sub(r"\1e\2", text))
    return text


def has_decimal_commas(text: str) -> bool:
    if ";" in text:
        return True
    if "." in text:
        # A few odd cells among the others are damage, which must be refused and not read as more columns.
        return text.count(",") > 20 * text.count(".") and not _COMMA_AS_SEPARATOR.search(text)
    return not _COMMA_AS_SEPARATOR.search(text)


def is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return "_" not in cell


def to_values(rows: Sequence[Sequence[str]], first_line: int, name: str) -> Array:
    """All cells in reading order. `first_line` is the first row's line number, for messages."""
    cells = [cell for row in rows for cell in row]
    try:
        values = np.array([float(cell) for cell in cells])
        if np.isfinite(values).all() and "_" not in "".join(cells):
            return values
    except ValueError:
        pass
    line, cell = next(
        (line, cell)
        for line, row in enumerate(rows, first_line)
        for cell in row
        if not (is_number(cell) and math.isfinite(float(cell)))
    )
    fault = f"{cell[:30]!r} is not a finite number" if cell else "a cell is empty"
    raise InputError(f"{name}, line {line}: {fault}. Correct it, or get the file again.")


def even_table(rows: Sequence[Sequence[str]], width: int, first_line: int, name: str) -> Array:
    values = to_values(rows, first_line, name)
    for line, row in enumerate(rows, first_line):
        if len(row) not in (0, width):
            raise InputError(f"{name}, line {line}: {len(row)} values, not {width}. Get the file again.")
    return values.reshape(-1, width)


def without_footer(lines: Sequence[str]) -> Sequence[str]:
    """Drops closing remarks such as *** End Data ***, but no cell that stands for a lost value."""
    end = len(lines)
    while end and _FOOTER.match(lines[end - 1]):
        end -= 1
    return lines[:end]


def read_series(lines: Sequence[str], start: int, name: str) -> Array:
    """The numbers from line index `start` to the end of the file."""
    values = to_values(split_rows(without_footer(lines[start:])), start + 1, name)
    refuse_cut_number(values, lines, name)
    return values


def refuse_cut_number(values: Array, lines: Sequence[str], name: str) -> None:
    """A file cut inside its last number keeps its point count, but 1.8E-05 has become 1.8."""
    unfinished = lines[-1][-1:].isdigit() or lines[-1].endswith(".")
    if unfinished and values.size > 20 and abs(values[-1]) / 5 > np.abs(values[-21:-1]).max() > 0:
        raise InputError(
            f"{name}, line {len(lines)}: the file seems cut off inside its last number, {values[-1]:g}. "
            "Get it again or, if the value is right, end the line."
        )


def leading_number(text: str) -> float | None:
    found = re.match(rf"[\s\"]*({NUMBER})", text)
    value = float(found[1].lower().replace(",", ".").replace("d", "e")) if found else math.nan
    return value if math.isfinite(value) else None


def header_number(text: str | None, entry: str, name: str) -> float:
    """A positive number that the format cannot do without."""
    value = leading_number(text or "")
    if value is None or value <= 0:
        raise InputError(
            f"{name}: the header's {entry} is missing or not a positive number. Get the file again."
        )
    return value


def labelled_fields(lines: Sequence[str]) -> dict[str, str]:
    """`LABEL: value` lines, by label in capitals."""
    parts = (line.partition(":") for line in lines)
    return {label.strip(' \t"').upper(): value.strip(' \t",;') for label, colon, value in parts if colon}


def find_line(lines: Sequence[str], pattern: str, within: int = 120) -> int | None:
    """The index of the first header line that has the pattern."""
    found = (index for index, line in enumerate(lines[:within]) if re.search(pattern, line[:400], re.I))
    return next(found, None)
