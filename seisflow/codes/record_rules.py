"""What a code asks of a suite of records, in a form that every edition can fill in."""

from dataclasses import dataclass

PAIR_RATIO = 1.3  # of the SRSS of a pair's spectra to the design spectrum (TBDY-2018 2.5.2.1)


@dataclass(frozen=True)
class RecordRules:
    """Limits for one building. A limit that the edition does not have is None."""

    clause: str
    min_count: int
    period_range: tuple[float, float]  # s
    min_ratio: float  # mean spectrum of single components over the elastic design spectrum
    min_pair_ratio: float | None = None  # the same for the SRSS of pairs
    count_for_mean: int | None = None  # with fewer records the maximum governs, not the mean
    max_per_event: int | None = None
    min_duration: float | None = None  # s
    min_mean_pga: float | None = None  # g
