"""One component of ground acceleration."""

import hashlib
import math
import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seisflow.errors import InputError
from seisflow.units import Array


@dataclass(frozen=True, eq=False)
class Motion:
    """Evenly spaced samples in g, the first at t = 0. Metadata that is unknown is "" or None."""

    id: str
    dt: float  # s
    acceleration: Array
    event: str = ""
    source: str = ""
    artificial: bool = False
    matched: bool = False  # a real record whose frequency content was altered to fit a spectrum
    station: str = ""
    component: str = ""
    vertical: bool = False
    pair: str = ""  # shared by the components of one recording
    magnitude: float | None = None
    distance: float | None = None  # km
    vs30: float | None = None  # m/s
    lowest_frequency: float | None = None  # Hz; below it, noise or the record's filter has spoilt the motion
    uncorrected: bool = False  # as the instrument gave it, with no filter or baseline correction
    in_structure: str = ""  # where the sensor was, if it was not on the ground

    def __post_init__(self) -> None:
        samples = np.array(self.acceleration, dtype=np.float64)
        name = self.source or f"record {self.id}"
        if not (math.isfinite(self.dt) and self.dt > 0):
            raise InputError(f"{name}: the time step is {self.dt}. Give a positive step in seconds.")
        if samples.ndim != 1 or samples.size < 2:
            raise InputError(f"{name}: a record is one series of at least two accelerations.")
        if not np.isfinite(samples).all():
            first = int(np.argmin(np.isfinite(samples)))
            raise InputError(f"{name}: sample {first + 1} is {samples[first]}. Every value must be finite.")
        samples.setflags(write=False)
        object.__setattr__(self, "acceleration", samples)
        object.__setattr__(self, "dt", float(self.dt))

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of the time step and then the samples, as little-endian float64."""
        return hashlib.sha256(np.append(self.dt, self.acceleration).astype("<f8").tobytes()).hexdigest()

    @property
    def npts(self) -> int:
        return self.acceleration.size

    @property
    def duration(self) -> float:
        return (self.npts - 1) * self.dt

    @property
    def times(self) -> Array:
        return np.arange(self.npts, dtype=np.float64) * self.dt

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def event_key(self) -> str:
        """The earthquake's name without case, accents, spaces or punctuation, for telling earthquakes apart."""
        letters = unicodedata.normalize("NFKD", self.event.casefold().replace("ı", "i"))
        return "".join(letter for letter in letters if letter.isalnum())
