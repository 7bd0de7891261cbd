"""The files that the engine's binary recorders write, and their content as arrays."""

import os
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seisflow.errors import AnalysisError, MachineError
from seisflow.system import PORTABLE
from seisflow.units import Array

_ROWS_AT_ONCE = 256


@dataclass(frozen=True)
class RecorderFile:
    path: str  # for the recorder's -binary option

    def read(self, rows: int, columns: int) -> Array:
        """Empties the file, which the engine must have closed. A line feed ends each row of doubles."""
        row = np.dtype([("values", "=f8", (columns,)), ("end", "u1")])
        by_column, block, done = np.empty((columns, rows)), np.empty(_ROWS_AT_ONCE, row), 0
        with Path(self.path).open("r+b") as file:
            while count := file.readinto(block.data) // row.itemsize:
                if done + count > rows or np.any(block["end"][:count] != ord("\n")):
                    raise AnalysisError("the engine's recorder wrote rows that were not asked for")
                by_column[:, done : done + count] = block["values"][:count].T
                done += count
            file.truncate(0)
        if done != rows:
            raise MachineError(f"the engine recorded {done} of {rows} steps; is the memory or the disk full?")
        if not np.isfinite(by_column).all():
            raise AnalysisError("the engine gave values that are not finite")
        return by_column.T  # peaks are taken down the columns, which is quickest where each lies in one piece


@contextmanager
def recorder_files(names: Iterable[str]) -> Iterator[dict[str, RecorderFile]]:
    """An empty file for each name, which lasts as long as the block. The block may run in another folder."""
    with ExitStack() as stack:
        if sys.platform == "linux" and not PORTABLE and _has_nameless_files():
            # They vanish however the process ends. Recorders flush every row, which costs least in memory.
            opened = {name: stack.enter_context(os.fdopen(os.memfd_create("recorder"))) for name in names}
            yield {name: RecorderFile(f"/dev/fd/{file.fileno()}") for name, file in opened.items()}
            return
        # On Windows the engine cannot be trusted with a path that has accents, as a user's folder may.
        stack.enter_context(
            chdir(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        )
        files = {name: RecorderFile(f"{number}.bin") for number, name in enumerate(names)}
        for file in files.values():
            Path(file.path).touch()
        yield files


def _has_nameless_files() -> bool:
    return hasattr(os, "memfd_create") and Path("/dev/fd").is_dir()
