"""What the lines above a table state about its numbers."""

import re
from collections.abc import Sequence

from seisflow.tables.numbers import NUMBER, leading_number
from seisflow.tables.unit_names import UNIT, Unit, is_amount, plain, unit_of

_UNIT_WORD = r"(?:units?|birim\w*|unidad\w*)"
_GAP = r"[\s:=,;(\[\"]+"
_PEAK = r"pga|peak|max|tepe|en büyük"


def stated_units(titles: Sequence[str]) -> Unit | None:
    """A unit that is given for the values. That of a peak is not: the values may be in another."""
    lines = [plain(title) for title in titles]
    about_values = [line for line in lines if not re.search(_PEAK, line)]
    said = _all(rf"{_UNIT_WORD}(?: (?:of|are|in|is))?{_GAP}(?:s(?:ec)? and )?{UNIT}", lines)
    said += _all(rf"\b(?:acc\w*|ivme\w*|values|data)(?: (?:are|is))? in {UNIT}", about_values)
    said += [m for m in _all(rf"\b(?:acc\w*|ivme\w*){_GAP}{UNIT}", about_values) if not m["before"]]
    said += _all(rf"(?<![\w/]){UNIT} cinsinden", about_values)
    # Column names that could not be matched to the columns still say what the numbers are in.
    names = [line for line in lines[-2:] if not re.search(f"[=:]|{_PEAK}", line)]
    found = {unit_of(match) for match in said} or {
        Unit(match[0], None) if match["before"] else unit_of(match)
        for match in _all(rf"(?<=[(\[]) ?{UNIT} ?(?=[)\]])", names)
    }
    if len(found) > 1:
        return Unit(" and ".join(sorted(unit.name for unit in found)), None)
    return found.pop() if found else None


def unit_of_peak(titles: Sequence[str], peak: float) -> Unit | None:
    """That of a line such as "Peak acceleration (g): 0.31", if the values have that very peak."""
    for match in _all(
        rf"(?:{_PEAK}).*?[(\[]{UNIT}[)\]][\s:=,;]+(?P<peak>{NUMBER})", list(map(plain, titles))
    ):
        if abs(abs(leading_number(match["peak"]) or 0) - peak) <= 0.05 * peak:
            return unit_of(match)
    return None


def mentioned_units(titles: Sequence[str]) -> set[Unit]:
    """Every unit of acceleration in the titles, but for those of amounts."""
    lines = [plain(title) for title in titles]
    return {
        unit_of(m) for m in _all(rf"(?<![^\W_])(?<![\d.,])(?<!\d ){UNIT}(?! ?=)", lines) if not m["before"]
    }


def _all(pattern: str, lines: Sequence[str]) -> list[re.Match[str]]:
    return [match for line in lines for match in re.finditer(pattern, line) if not is_amount(match)]


def _stated(label: str, titles: Sequence[str], unit: str = "") -> re.Match[str] | None:
    pattern = rf"\b(?:{label}) ?(?:[(\[]([^)\]]*)[)\]])?(?: ?[=:;\t,][ \t\"]*| )({NUMBER}) *({unit})?"
    return re.search(pattern, "\n".join(map(plain, titles)))


def stated_step(titles: Sequence[str]) -> float | None:
    """From a step, or from a rate whose unit is given."""
    steps = (
        r"dt|δt|delta[ _]?t|time[ _]?(?:step|interval|increment)|sampl(?:e|ing)[ _](?:interval|period)"
        r"|zaman a(?:dimi|raliği)|örnekleme araliği"
    )
    if (found := _stated(steps, titles, "ms")) and (step := leading_number(found[2])) is not None:
        return step / 1000 if found[3] or (found[1] or "").startswith("ms") else step
    rates = r"sampl(?:e|ing)[ _]?(?:rate|freq\w*)|örnekleme (?:hizi|frekansi|orani)|(?:vel\.|\w+) de muestreo"
    per_second = r"hz|sps|\w+ ?/ ?s"
    found = _stated(rates, titles, per_second)
    if found and (found[3] or re.match(per_second, found[1] or "")) and (rate := leading_number(found[2])):
        return 1 / rate
    return None


def stated_count(titles: Sequence[str]) -> int | None:
    found = re.search(r"\b(?:npts|ndata|number of points)\s*[=:]\s*(\d{1,12})", "\n".join(titles), re.I)
    return int(found[1]) if found else None


def stated_factor(titles: Sequence[str]) -> str | None:
    """A factor other than 1, which the values may or may not include."""
    label = r"scal(?:e|ing)(?:[ _]factor)?|multipl(?:ier|y by)|(?:ölçek )?(?:çarpani?|katsayisi)"
    found = _stated(label, titles)
    return found[0].strip() if found and leading_number(found[2]) != 1 else None


def stated_text(label: str, titles: Sequence[str]) -> str:
    """The text after a label that starts a line, as in "Station: Bolu"."""
    pattern = rf"[\W_]*(?:{label})\"?\s*(?:[:=]|[,;\t](?![^,;\t]*[,;\t]+\s*\w))(.*)"
    found = (re.match(pattern, title.replace("İ", "i"), re.IGNORECASE) for title in titles)
    starts = ((title, match.start(1)) for title, match in zip(titles, found, strict=True) if match)
    return next((title[start:].strip(' \t",;') for title, start in starts), "")


def is_statement(line: str) -> bool:
    """Whether a line gives the step, the count or the like, and so is no row of the table."""
    known = r"\W*(?:npts|ndata|number of|damping|s[öo]n[üu]m|magnitude|station|vs ?30)"
    return stated_step([line]) is not None or bool(stated_factor([line]) or re.match(known, plain(line)))
