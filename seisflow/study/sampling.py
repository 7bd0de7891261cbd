"""Variants drawn from ranges, where every combination would be too many."""

import math
import warnings
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictInt, model_validator

from seisflow.building.fields import Count, Name, Number, Table, within
from seisflow.building.toml_input import entry, override
from seisflow.errors import InputError

Step = tuple[Any, dict[str, Any]]  # a value's label, and the entries that it sets


class Sample(Table):
    count: Annotated[Count, within(1, 10_000)]
    name: Name | None = None
    model: str | None = None
    method: Literal["sobol", "latin-hypercube"] = "sobol"
    seed: Annotated[Count, within(0, 2**31)] = 0
    size: tuple[str, ...] = ()
    set: dict[str, Any] = Field(default_factory=dict)
    ranges: dict[str, Any] = Field(default_factory=dict)


class Range(Table):
    """Between two whole numbers, and with no `times`, it gives whole numbers."""

    low: StrictInt | Number = Field(alias="from")
    high: StrictInt | Number = Field(alias="to")
    log: bool = False
    times: dict[str, Number] = Field(default_factory=dict)  # other entries, each with its power

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.low > self.high or (self.log and self.low <= 0):
            raise ValueError("from must not exceed to, and with log it must be above 0")
        return self

    def at(self, share: float, data: Mapping[str, Any]) -> float:
        whole = isinstance(self.low, int) and isinstance(self.high, int) and not self.times
        low, high = self.low, self.high + whole
        value = low * (high / low) ** share if self.log else low + (high - low) * share
        if whole:
            return min(math.floor(value), self.high)
        return float(
            f"{value * math.prod(entry(data, key) ** power for key, power in self.times.items()):.3g}"
        )


def draw(sample: Sample, ranges: Mapping[str, Range | list[Step]], base: Mapping[str, Any]) -> Iterator[Step]:
    """The labels and the entries of each variant. A range sees the entries that were drawn before it."""
    from scipy.stats import qmc

    engine = qmc.Sobol if sample.method == "sobol" else qmc.LatinHypercube
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # Sobol's points are evenest in powers of two
        points = engine(len(ranges), seed=sample.seed).random(sample.count)
    for point in points.tolist():
        labels, entries = dict[str, Any](), dict[str, Any]()
        for (key, own), share in zip(ranges.items(), point, strict=True):
            if isinstance(own, Range):
                try:
                    labels[key] = entries[key] = own.at(share, override(base, entries) if own.times else base)
                except InputError as error:
                    raise InputError(f"ranges.{key}: times: {error}") from None
            else:
                labels[key], chosen = own[int(share * len(own))]
                entries |= chosen
        yield labels, entries
