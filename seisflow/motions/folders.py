"""Picks the horizontal ground motions out of a folder of files, such as a download from PEER or CESMD."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from seisflow.errors import InputError, SeisflowWarning
from seisflow.motions.archives import is_zip
from seisflow.motions.file_names import is_search_results
from seisflow.motions.formats.channel import Given, NotARecordError, UnusableError
from seisflow.motions.motion import Motion
from seisflow.motions.reading import read_motions
from seisflow.motions.search_results import search_results, with_search_result

_RECORD_SUFFIXES = (".at2", ".asc", ".v1", ".v2", ".v2c", ".v2a", ".smc", ".ew", ".ns")

_Found = list[tuple[Path, Motion]]
_Skipped = dict[str, list[str]]  # names, by the reason


class NoRecordsError(InputError):
    pass


def horizontal_motions(files: Sequence[Path], given: Given, name: str) -> tuple[Motion, ...]:
    """The horizontal accelerations among the files. Says what it leaves out; a damaged record is refused."""
    skipped: _Skipped = defaultdict(list, vertical=[])
    found = _read(files, given, skipped)
    corrected = {(m.pair, m.component) for _, m in found if m.pair and not m.uncorrected}
    kept: dict[str, tuple[Path, Motion]] = {}
    for path, motion in found:
        if motion.vertical:
            skipped["vertical"].append(motion.id)
        elif motion.in_structure and len(files) + len(found) > 2:  # one channel, named alone, is meant
            skipped["recorded in a structure"].append(motion.id)
        elif motion.uncorrected and (motion.pair, motion.component) in corrected:
            skipped["uncorrected, beside the corrected"].append(path.name)
        elif motion.checksum in kept:
            skipped["copy of another"].append(path.name)
        else:
            kept[motion.checksum] = path, motion
    notes = "; ".join(f"{len(names)} {kind} ({first_few(names)})" for kind, names in skipped.items() if names)
    if not kept:
        mend = " To use a channel all the same, list it in a suite CSV." if found else ""
        raise NoRecordsError(
            f"{name}: holds no horizontal acceleration record of the ground. Found: {notes or 'no files'}.{mend}"
        )
    if notes:
        warnings.warn(f"{name}: skipped {notes}.", SeisflowWarning, stacklevel=2)
    _doubt_third_components(list(kept.values()))
    return _with_unique_names(list(kept.values()))


def _read(files: Sequence[Path], given: Given, skipped: _Skipped) -> _Found:
    listed, found = search_results(files), []
    for path in files:
        if is_search_results(path):
            continue
        if is_zip(path):
            skipped["zip, not unpacked"].append(path.name)
            continue
        try:
            found += [(path, with_search_result(motion, listed)) for motion in read_motions(path, given)]
        except UnusableError as error:
            if len(files) == 1 or (
                isinstance(error, NotARecordError) and path.suffix.lower() in _RECORD_SUFFIXES
            ):
                raise
            skipped[error.kind].append(path.name)
    return found


def first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (", ..." if len(names) > 3 else "")


def _doubt_third_components(found: _Found) -> None:
    if triples := [path.name for path, count in Counter(path for path, _ in found).items() if count == 3]:
        warnings.warn(
            f"{first_few(triples)}: all three components are used as horizontal. If one is vertical, head its column "
            "U, or list the other two in a suite CSV.",
            SeisflowWarning,
            stacklevel=2,
        )


def _with_unique_names(found: _Found) -> tuple[Motion, ...]:
    """Files in different folders may share a name, which must not make them one record or one recording."""
    counts = Counter(motion.id for _, motion in found)
    return tuple(
        motion
        if counts[motion.id] == 1
        else replace(
            motion,
            id=f"{path.parent.name}_{motion.id}{path.suffix}",
            pair=f"{path.parent.name}_{path.name}" if motion.pair == path.stem else motion.pair,
        )
        for path, motion in found
    )
