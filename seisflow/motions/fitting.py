"""The factors that pass a code with the least misfit."""

from collections.abc import Sequence

import numpy as np

from seisflow.codes.record_rules import RecordRules
from seisflow.motions.measures import BRACKET
from seisflow.motions.motion import Motion
from seisflow.motions.scaling import (
    JOINT_BOUNDS,
    lift_to_code,
    log_grid,
    period_grid,
    required_ratio,
    scale_suite,
    scaled_spectra,
    target_at,
)
from seisflow.motions.spectra import Target
from seisflow.motions.suite import Suite
from seisflow.units import Array

_DECIMALS = 3  # of a factor over its start; the digits beyond vary from machine to machine
_MARGIN = 0.002  # on each misfit, which leaves room for that rounding


def fit_to_code(
    suite: Suite,
    target: Target,
    rules: RecordRules,
    period_range: tuple[float, float],
    modes: Sequence[Sequence[float]],
    paired: bool = False,
) -> tuple[float, ...]:
    """A factor for each motion. `modes` holds groups of periods that matter most, such as a model's first three.

    It starts from the logarithmic fit, lifted to the code, and lowers the root mean square of ln(mean/target) over
    the range and at the modes. Neither that nor the largest misfit may grow, over the range or in any group.
    """
    from scipy.optimize import minimize

    groups, needed = suite.groups(paired), required_ratio(rules, paired)
    aim = needed if paired else 1.0  # over the target
    own = np.array(scale_suite(suite, target, "log", period_range, 0.0, paired)) * aim
    lift = lift_to_code(suite, own.tolist(), target, rules, paired)
    start = (own * lift).tolist()

    def shares(periods: Array) -> Array:
        """[period, group]: what each adds to the mean spectrum over the target, at the start."""
        return (
            scaled_spectra(suite, start, periods, paired).T
            / target_at(target, periods)[:, None]
            / len(groups)
        )

    bands = [shares(each) / aim for each in (log_grid(period_range), *map(np.array, modes))]
    code = shares(period_grid(rules.period_range)) / needed
    if rules.min_mean_pga:
        peaks = [sum(start[i] * suite.motions[i].pga for i in group) / len(start) for group in groups]
        code = np.vstack([code, np.array(peaks) / rules.min_mean_pga])

    def misfits(multipliers: Array) -> Array:
        """[band, kind]: the root mean square and the largest."""
        logs = [np.log(band @ multipliers) for band in bands]
        return np.array([(np.sqrt(np.mean(each**2)), np.abs(each).max()) for each in logs])

    ones = np.ones(len(groups))
    limits, weights = misfits(ones), np.array([1.0, *[1 / len(modes)] * len(modes)] if modes else [1.0])
    widest = np.concatenate(
        [np.full(len(band), np.exp(limit - _MARGIN)) for band, limit in zip(bands, limits[:, 1], strict=True)]
    )
    rows = np.vstack([code, *bands, -np.vstack(bands)])
    floor = np.concatenate([np.ones(len(code)), 1 / widest, -widest])
    least = [max(_least_factor(suite.motions[i], rules) / start[i] for i in group) for group in groups]
    low, high = JOINT_BOUNDS[0] / lift, max(JOINT_BOUNDS[1] / lift, 1.0)
    constraints = [
        {"type": "ineq", "fun": lambda x: rows @ x - floor, "jac": lambda x: rows},
        {"type": "ineq", "fun": lambda x: limits[:, 0] - _MARGIN - misfits(x)[:, 0]},
    ]
    bounds = [(max(low, each) if each <= 1 else low, high) for each in least]
    found = minimize(
        lambda x: weights @ misfits(x)[:, 0] ** 2,
        ones,
        method="SLSQP",
        bounds=bounds,
        constraints=constraints,
        options={"ftol": 1e-10, "maxiter": 300},
    )  # type: ignore[call-overload]
    multipliers = np.round(found.x, _DECIMALS)
    multipliers *= max(1.0, 1 / float((code @ multipliers).min()))
    if not (misfits(multipliers) <= limits).all():
        multipliers = ones
    by_motion = {
        index: multiplier for group, multiplier in zip(groups, multipliers, strict=True) for index in group
    }
    return tuple(float(factor * by_motion[index]) for index, factor in enumerate(start))


def _least_factor(motion: Motion, rules: RecordRules) -> float:
    """With which its bracketed duration is as long as the code asks, with a little to spare."""
    gap, sizes = int(np.ceil((rules.min_duration or 0.0) / motion.dt)), np.abs(motion.acceleration)
    if not 0 < gap < motion.npts:
        return 0.0
    before, after = np.maximum.accumulate(sizes), np.maximum.accumulate(sizes[::-1])[::-1]
    return 1.01 * BRACKET / max(float(np.minimum(before[:-gap], after[gap:]).max()), 1e-12)
