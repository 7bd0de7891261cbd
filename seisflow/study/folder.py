"""A results folder: who may write in it, and what becomes of the results that it already holds."""

import fcntl
import os
import shutil
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from seisflow.errors import InputError, SeisflowWarning
from seisflow.files import replacing
from seisflow.study.hdf5 import open_results
from seisflow.study.job_files import JobFiles

# What is made from results.h5, and must not stay beside another one.
_DERIVED = (
    "beta_v.csv",
    "beta_v_base.csv",
    "beta_v_storey.csv",
    "shear.csv",
    "drift.csv",
    "sweep.csv",
    "README.txt",
    "report.html",
)
_PAPER_MARKS = ("figures/captions.txt", "tables/captions.txt")
_REPORT_MARK = b'<meta name="generator" content="seisflow">'
_LOCK_PATIENCE = 1.0  # s; `status` holds the lock for an instant


@dataclass(frozen=True)
class Folder:
    path: Path

    @property
    def results(self) -> Path:
        return self.path / "results.h5"

    @property
    def jobs(self) -> JobFiles:
        return JobFiles(self.path / "jobs")

    @property
    def designs(self) -> Path:
        return self.path / "jobs" / "designs"

    @property
    def _lock(self) -> Path:
        return self.path / "jobs" / "lock"

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """The system frees the lock when its holder ends, however it ends, so it is never stale."""
        try:
            self.designs.mkdir(parents=True, exist_ok=True)
            lock = self._lock.open("a")
        except OSError as error:
            raise InputError(
                f"{self.path}: cannot be written ({error.strerror}). Choose another --out."
            ) from None
        with lock:
            deadline = time.monotonic() + _LOCK_PATIENCE
            while not _locks(lock.fileno(), fcntl.LOCK_EX):
                if time.monotonic() > deadline:
                    raise InputError(
                        f"{self.path}: another batch is running here. Wait, or choose another --out."
                    )
                time.sleep(0.05)
            for place in (self.path, self.jobs.folder, self.designs):
                for leftover in place.glob(".*.[0-9]*.part"):
                    leftover.unlink()
            yield

    def note_workers(self, workers: int) -> None:
        self._lock.write_text(f"{workers} workers, process {os.getpid()}\n")

    def running_workers(self) -> int | None:
        """Of the batch that is running here; None if there is none."""
        if not self._lock.exists():
            return None
        with self._lock.open() as lock:
            return None if _locks(lock.fileno(), fcntl.LOCK_SH) else int((lock.read().split() or ["1"])[0])

    def refuse_foreign_files(self) -> None:
        """Files that are named like our outputs, in a folder that seisflow has not written in, are someone's own."""
        report = self.path / "report.html"
        if self.results.exists() or (report.is_file() and _REPORT_MARK in report.read_bytes()):
            return
        for path in self._derived():
            raise InputError(f"{path}: would be replaced, and is not seisflow's. Choose another --out.")

    def _derived(self) -> list[Path]:
        files = [self.path / name for name in _DERIVED if (self.path / name).exists()]
        return files + [(self.path / mark).parent for mark in _PAPER_MARKS if (self.path / mark).exists()]

    def refuse_other_study(self, name: str) -> None:
        self.refuse_foreign_files()
        if self.results.exists():
            with open_results(self.results) as file:
                if file.attrs["name"] != name:
                    raise InputError(
                        f'{self.path}: holds the results of "{file.attrs["name"]}", not of "{name}". '
                        "Choose another --out."
                    )

    def set_aside_unless_continued(self, fingerprint: str, finished: set[str]) -> None:
        """Keep the present results under earlier/, unless the new ones will hold all that they do."""
        if not self.results.exists():
            return
        with open_results(self.results) as file:
            tables = [variant["tables/runs"] for variant in file["variants"].values() if "tables" in variant]
            done = {
                key
                for runs in tables
                for kind in (("", "refined_") if "refined_job" in runs else ("",))
                for key, status in zip(
                    *(runs[kind + name].asstr()[()] for name in ("job", "status")), strict=True
                )
                if status == "done"
            }
            if not done or (file.attrs["fingerprint"] == fingerprint and done <= finished):
                return
        archive = next(p for n in count(1) if not (p := self.path / "earlier" / str(n)).exists())
        archive.mkdir(parents=True)
        # A link, not a move: a kill before the new file is written must not leave the folder without one.
        _link_or_copy(self.results, archive / self.results.name)
        for path in self._derived():
            path.rename(archive / path.name)
        warnings.warn(
            f"{self.path} held results of another input or version. They are kept in {archive}.",
            SeisflowWarning,
            stacklevel=2,
        )


def _link_or_copy(source: Path, target: Path) -> None:
    try:
        target.hardlink_to(source)
    except OSError:
        with replacing(target) as scratch:
            shutil.copyfile(source, scratch)


def _locks(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
