"""What the name of a record's file says about it."""

import re
from pathlib import Path

from seisflow.tables.unit_names import plain

_ALWAYS_VERTICAL = r"ud\d?|dwn|vert|vrt|verti[ck]ale?|d[üu][sş]ey|dikey|[bhes][nlgh]z"
_VERTICAL_AT_THE_END = r"up|down|dn|ver|[uvz]|acc?[uvz]|[au]z"
_SAYS_NOTHING = (
    r"acc\w*|ivme|g|gal|cms?2?|ms2|s2|cor\w*|proc\w*|filt\w*|raw|scaled|matched|comp\w*|dir|axis|at2"
)


def nga_number(file_name: str) -> int | None:
    found = re.match(r"(?:RSN|NGA_?(?:no_)?)(\d{1,7})(?!\d)", file_name, re.IGNORECASE)
    return int(found[1]) if found else None


def is_search_results(path: Path) -> bool:
    return path.name.lower().startswith("_searchresults")


def stem_of(path: Path) -> str:
    """K-NET's components, and those of many SAC files, differ only in their suffix."""
    return (
        path.name if re.fullmatch(r"(?i)\.(?:(?:EW|NS|UD)\d?|[BHE][NLH][ENZ12])", path.suffix) else path.stem
    )


def is_named_vertical(path: Path) -> bool:
    stem = re.sub(r"_SF_[\d.]+$", "", stem_of(path))  # the factor that a copy was scaled by
    words = re.findall(r"[^\W_]+", re.sub(r"(?<![a-z])u-d(?![a-z])", "ud", plain(stem)))
    if any(re.fullmatch(_ALWAYS_VERTICAL, word) for word in words):
        return True
    while len(words) > 1 and re.fullmatch(_SAYS_NOTHING, words[-1]):
        words.pop()
    # PEER joins the component to the station, as in ELCDWN and G02UP.
    if words and re.fullmatch(rf"{_VERTICAL_AT_THE_END}|.*dwn|.*\d(?:up|ud)", words[-1]):
        return True
    # Longitudinal, vertical and transverse are L1, V2 and T3. But v2 alone is more often a version.
    numbered = re.fullmatch(r"(.*[-_.])([Vv])\d", stem)
    return numbered is not None and (
        numbered[2] == "V"
        or any(path.with_stem(f"{numbered[1]}{axis}{number}").exists() for axis in "lt" for number in "123")
    )
