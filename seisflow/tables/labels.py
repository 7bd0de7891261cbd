"""What the names of a table's columns say about their numbers, in English or Turkish."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from seisflow.tables.titles import stated_step
from seisflow.tables.unit_names import UNIT, Unit, is_amount, plain, unit_named, unit_of

ABSCISSAS = ("time", "period", "frequency")

_BRACKETED = r"[(\[{]([^()\[\]{}]*)[)\]}]"
_LENGTH = r"(?:[cm]?m|in|ft)"
_END = r"(?![a-z])"
_QUANTITIES = {
    "remark": r"^(?:notes?|not(?:lar)?|remarks?|comments?|a[çc]iklama\w*|yorum\w*)$",
    "time": rf"^(?:t|time|times|zaman|s[uü]re|sec|seconds?){_END}",
    "period": rf"^(?:(?:natural|spectral|vibration|do[gğ]al|titre[sş]im)[ _])?(?:period|periy?o[dt]|tn{_END})",
    "frequency": r"^(?:\w+[ _]){0,2}(?:freq|frekans)|^(?:f[nr]?|omega|ω|1/t)(?:$| ?[(\[])"
    r"|(?:^|[(\[_ ,/])(?:hz|hertz|cps|rad/s\w*)[)\]]?$",
    "fourier": r"fourier|^fas(?![a-z])",
    "spectrum": rf"^(?:psa|sa[er]?|saed|se){_END}",
    "acceleration": r"(?<![a-z])(?:acc|ivme|aceler)",
    "velocity": rf"(?<![a-z])(?:veloc|(?:vel|hiz|hizi){_END})|(?:^|[(\[_ ]){_LENGTH}[/_]s(?:ec|n)?(?:[)\]]|$)",
    "displacement": rf"(?<![a-z])(?:disp|dsp|deforma|deplasman|yer[ _]?de[gğ]i)|[(\[_]{_LENGTH}(?:[)\]]|$)",
    "spectral velocity": rf"(?<![a-z])p?sv{_END}",
    "spectral displacement": rf"(?<![a-z])sde?{_END}",
    "counts": r"(?<![a-z])(?:counts|volts)[)\]]?$",
}
_OTHER_UNITS = rf"m?s|msec|sec\w*|sn|saniye|hz|1/s|rad/s\w*|{_LENGTH}(?:/s(?:ec|n)?)?|counts|-"
_VERTICAL = re.compile(
    r"up|dwn|down|dn|ud?\d?|v\d?|z|ver|vrt|vert\w*|d[üu][sş]ey|dikey|saed"
    r"|[bcehs][nlgh][zu]|(?:acc?|accel|ivme)(?:[zuv]|ud|up)|[au]z|[zv]acc"
)
_HORIZONTAL = re.compile(
    r"[nsewxylthr]\d?|(?:ns|ew|sn|we|kg|db|fn|fp)\d?|\d{1,3}|[ns]\d\d[ew]|[bcehs][nlgh][ne12]|a[xy]"
    r"|(?:north|south|east|west|long|trans|hor|radial|yatay|kuzey|do[gğ]u)\w*"
)


@dataclass(frozen=True)
class Label:
    """A column's heading, its name without the unit, and what it measures if it says so."""

    text: str = ""
    name: str = ""
    quantity: str | None = None
    units: Unit | None = None  # of acceleration

    @property
    def milliseconds(self) -> bool:
        return bool(re.search(r"[(\[_ ](?:ms(?:ec|n)?|millis\w+|milisaniye)\b", plain(self.text)))

    @property
    def measured(self) -> bool:
        return bool(self.units) or self.quantity not in (None, "remark")

    @property
    def brackets(self) -> list[str]:
        return re.findall(_BRACKETED, plain(self.text))


def label_of(text: str) -> Label:
    lower, name = plain(text), re.sub(_BRACKETED, "", text).strip()
    quantity = next((kind for kind, pattern in _QUANTITIES.items() if re.search(pattern, lower)), None)
    units = _units_in(lower)
    if units and quantity in ABSCISSAS:  # as "T (g)", the transverse component
        quantity = None
    return Label(text.strip(), name, quantity, units)


def _units_in(heading: str) -> Unit | None:
    found = next(
        (
            found
            for found in re.finditer(rf"(?:(?<=[(\[{{])|(?<=, )) ?{UNIT} ?(?:[)\]}},;]|$)", heading)
            if not is_amount(found)
        ),
        None,
    ) or re.search(rf"(?:^|(?<=[\s_,/:])){UNIT}$", heading)
    if found is None and re.match(
        r"(?:p?sa|acc|ivme|spe[ck]tral)", heading
    ):  # as "Sa_ms2_mean" or "Sa (in g)"
        inside = re.finditer(rf"(?<![^\W_])(?<!\d[.,]){UNIT}", heading)
        found = next((found for found in inside if not found["before"]), None)
    if found is None:
        return None
    rest = heading[: found.start()] + heading[found.end() :]
    multiple_elsewhere = re.search(r"(?:(?<![a-z])x|[*/]) ?(?:10+|0[.,]0*1|1e-?\d)(?![\d.,%])", rest)
    # In a title, as "Kobe scaled to 0.1 g", the number may as well be the record's peak.
    words = _words(rest)
    names_a_column = len(words) < 3 and all(re.match("a$|acc|ivme|p?sa", w) or is_direction(w) for w in words)
    in_a_sentence = found["before"] and not (is_amount(found) or found["lead"] or names_a_column)
    return Unit(heading, None) if multiple_elsewhere or in_a_sentence else unit_of(found)


def _words(component: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(component))


def is_vertical(component: str) -> bool:
    return any(_VERTICAL.fullmatch(word) for word in _words(component))


def is_direction(component: str) -> bool:
    return is_vertical(component) or any(_HORIZONTAL.fullmatch(word) for word in _words(component))


def column_labels(titles: Sequence[str], places: Sequence[int], delimiter: str | None) -> list[Label] | None:
    """For the columns at these places in a row. None if no title names them.

    The names are in the last title, or else in one just above it that starts with time, period or frequency.
    """
    rows = [_names(title, places, delimiter) for title in titles[-4:]]
    for index in reversed(range(len(rows))):
        names, below = rows[index], rows[index + 1 : index + 2]
        if names and below and below[0] and _are_units(below[0]):
            units = (unit.strip("()[]-") for unit in below[0])
            return [label_of(f"{n} ({unit})" if unit else n) for n, unit in zip(names, units, strict=True)]
        above = rows[index - 1] if index else None
        if names and label_of(names[0]).quantity in ABSCISSAS and not (above and _are_units(names)):
            return [label_of(name) for name in names]
    return [label_of(name) for name in rows[-1]] if rows and rows[-1] else None


def _are_units(cells: Sequence[str]) -> bool:
    bare = [cell.strip("()[] ") for cell in cells]
    other = [bool(re.fullmatch(_OTHER_UNITS, plain(cell))) for cell in bare if cell]
    return any(map(unit_named, bare)) or (bool(other) and all(other))


def _names(title: str, places: Sequence[int], delimiter: str | None) -> list[str] | None:
    if stated_step([title]):
        return None
    title = re.sub(r"(?i)^[#%/! ]*(?:(?:columns?|fields|s[uü]tunlar)\s*[:=])?", "", title)
    if delimiter and delimiter in title:
        cells = [cell.strip(' "') for cell in next(csv.reader([title], delimiter=delimiter), [])]
        named = [cells[place] if place < len(cells) else "" for place in places]
        led = any(label_of(c).quantity in ABSCISSAS and not re.search("[=:]", c) for c in named[:2])
        fits = not any(cells[places[-1] + 1 :]) and not re.search("[=:]", title)
        if (led or fits) and (all(named[1:]) or _are_units(named)):
            return named
    splits = [next(csv.reader([title], delimiter=delimiter), []) for delimiter in ";\t,|"]
    splits += [re.split(gap, title) for gap in (r"\s{2,}", r"(?<=[)\]])\s+(?![\s(\[])", r"\s+(?![\s(\[])")]
    for split in splits:
        cells = [cell.strip(' "\t') for cell in split if cell.strip(' "\t')]
        if re.search("[=:]", title) and not (cells[1:] and _is_plain_abscissa(cells[0])):
            continue
        if len(cells) == len(places) + 1 and label_of(cells[-1]).quantity == "remark":
            cells.pop()
        if len(cells) == len(places):
            return cells
    return None


def _is_plain_abscissa(cell: str) -> bool:
    label = label_of(cell)
    return label.quantity in ABSCISSAS and bool(label.brackets) and not re.search("[=:]", cell)
