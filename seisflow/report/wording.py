"""Numbers and lists as they stand in sentences."""

import math
from collections.abc import Sequence

from seisflow.building.settings import BetaForm

FORM_NAMES: dict[BetaForm, str] = {"base": "Mp/Md at the base", "storey": "Mp/Md storey by storey"}
MARKS = "† outside its range; * not checked against its source"
SWEEP_MARKS = "† outside its range for some variant; * not checked against its source"
MISSING = "–"
PART_NAMES = ("Mode 1", "Mode 2", "Mode 3", "Modes 4 and up")


def number(value: float, spec: str = ".2f") -> str:
    return MISSING if math.isnan(value) else format(value, spec)


def listed(items: Sequence[str], most: int = 6, separator: str = ", ") -> str:
    more = f"{separator}and {len(items) - most} more" if len(items) > most else ""
    return separator.join(items[:most]) + more


def marked(title: str, in_range: bool, checked: bool) -> str:
    return title + ("" if in_range else "†") + ("" if checked else "*")


def capital(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the rest as it is."""
    return text[:1].upper() + text[1:]
