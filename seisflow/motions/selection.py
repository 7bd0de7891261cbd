"""Picks from a library the records whose spectra have the target's shape."""

import warnings
from collections import Counter
from dataclasses import dataclass

import numpy as np

from seisflow.errors import InputError, SeisflowWarning
from seisflow.motions.motion import Motion
from seisflow.motions.scaling import Method, log_grid, scale_suite, scaled_spectra, target_at
from seisflow.motions.spectra import Target
from seisflow.motions.suite import FACTOR_LIMITS, Suite
from seisflow.units import Array

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Limits:
    """Each range is (least, most). A record whose value is unknown does not pass a limit on it."""

    magnitude: Bounds | None = None
    distance: Bounds | None = None  # km
    vs30: Bounds | None = None  # m/s
    factor: Bounds | None = None
    per_event: int | None = None


def misfits(
    suite: Suite, factors: tuple[float, ...], target: Target, period_range: Bounds, paired: bool = False
) -> Array:
    """Root mean square of ln(scaled spectrum / target) over log-spaced periods, for each record or pair."""
    periods = log_grid(period_range)
    residuals = np.log(scaled_spectra(suite, factors, periods, paired) / target_at(target, periods))
    return np.asarray(np.sqrt((residuals**2).mean(axis=1)))


def select_records(
    library: Suite,
    count: int,
    target: Target,
    period_range: Bounds,
    t1: float,
    limits: Limits = Limits(),
    method: Method = "least-squares",
    paired: bool = False,
) -> Suite:
    """The `count` best records (or pairs), best first and with their factors; one from each recording."""
    if count < 1:
        raise InputError(f"The count of records to select must be 1 or more, not {count}.")
    if method in ("suite", "joint"):
        raise InputError(f"Selection judges each record alone. Select first, then scale by {method}.")
    factors = scale_suite(library, target, method, period_range, t1, paired)
    groups = library.groups(paired)
    chosen: list[tuple[int, ...]] = []
    left_out: Counter[str] = Counter()
    for place in np.argsort(misfits(library, factors, target, period_range, paired), kind="stable"):
        first = groups[place][0]
        taken = [library.motions[group[0]] for group in chosen]
        if reason := _objection(library.motions[first], factors[first], taken, limits):
            left_out[reason] += 1
            continue
        chosen.append(groups[place])
        if len(chosen) == count:
            break
    reasons = ", ".join(f"{number} {reason}" for reason, number in left_out.most_common())
    if len(chosen) < count:
        raise InputError(
            f"{library.name}: only {len(chosen)} of its {len(groups)} {'pairs' if paired else 'records'} "
            f"qualify, and {count} are asked for{f' (left out: {reasons})' if reasons else ''}. "
            "Widen the limits, add records, or lower the count."
        )
    if any("unknown" in reason for reason in left_out):
        warnings.warn(f"{library.name}: passed over {reasons}.", SeisflowWarning, stacklevel=2)
    indices = [index for group in chosen for index in group]
    return Suite(library.name, tuple(library.motions[i] for i in indices), tuple(factors[i] for i in indices))


def _objection(motion: Motion, factor: float, taken: list[Motion], limits: Limits) -> str | None:
    for name, value, bounds in (
        ("magnitude", motion.magnitude, limits.magnitude),
        ("distance", motion.distance, limits.distance),
        ("Vs30", motion.vs30, limits.vs30),
        ("scale factor", factor, limits.factor),
        ("scale factor", factor, FACTOR_LIMITS),
    ):
        if bounds and value is None:
            return f"of unknown {name}"
        if bounds and value is not None and not bounds[0] <= value <= bounds[1]:
            return f"outside the {name} range"
    if motion.pair and any(other.pair == motion.pair for other in taken):
        return "from a recording already chosen"
    same_event = sum(other.event_key == motion.event_key for other in taken)
    if limits.per_event is not None and motion.event_key and same_event >= limits.per_event:
        return "over the limit for one earthquake"
    return None
