"""One response history, reduced to its peaks and checked against itself."""

from dataclasses import dataclass

import numpy as np

from seisflow.engine.history import COLLAPSE_DRIFT, Traces, run_history
from seisflow.errors import AnalysisError
from seisflow.nonlinear.dynamics import Model
from seisflow.nonlinear.quantities import MODAL_PARTS
from seisflow.nonlinear.wall_response import foot_moments, wall_peaks
from seisflow.units import Array, G

SPIKE_LIMIT = 1.15
EQUILIBRIUM_LIMIT = 0.02


@dataclass(frozen=True)
class Response:
    peaks: dict[str, Array]  # by storey; the names are those of QUANTITIES
    modal_parts: Array  # [part, storey]
    histories: dict[str, Array]  # "time", and [step, storey] for the rest; empty unless asked for
    retries: int
    equilibrium_error: float  # the largest gap between base shear and floor inertia, over the peak base shear
    long_step_storeys: list[int]  # those whose shear peaked on a long step of the coda

    @property
    def flags(self) -> str:
        """Reasons to doubt the numbers, in words."""
        flags, spikes = [], self.peaks["spike_ratio"]
        if spikes.max() > SPIKE_LIMIT:
            flags.append(
                f"the peak shear of storey {spikes.argmax() + 1} looks like a numerical spike "
                f"({spikes.max():.2f} times the filtered peak)"
            )
        if self.equilibrium_error > EQUILIBRIUM_LIMIT:
            flags.append(f"base shear and floor inertia differ by {self.equilibrium_error:.1%}")
        if self.long_step_storeys:
            flags.append(
                f"the shear of storey {self.long_step_storeys[0]} peaks on a long step after the strong shaking "
                "(analysis.time_step keeps all steps short)"
            )
        return "; ".join(flags)


def respond(model: Model, acceleration: Array, dt: float) -> Response:
    """Shake the model with an acceleration in g. Raises AnalysisError if it does not get through."""
    shaking = model.shaking(acceleration, dt)
    return reduce_traces(model, run_history(model.program, model.damping, shaking))


def reduce_traces(model: Model, traces: Traces) -> Response:
    program, taps = model.program, model.program.wall
    absolute = traces.acceleration + traces.ground[:, None]
    total = _storey_sums(_floor_forces(model, absolute, traces.velocity))
    series = {
        "total_shear": total,
        "displacement": traces.displacement,
        "drift": np.diff(traces.displacement, axis=1, prepend=0.0) / np.array(program.heights),
        "floor_acceleration": absolute / G,
    } | ({"wall_shear": traces.wall_shear} if taps else {})
    peaks = {name: np.abs(values).max(axis=0) for name, values in series.items()}
    if peaks["drift"].max() > COLLAPSE_DRIFT:
        raise AnalysisError(
            f"collapse: storey {peaks['drift'].argmax() + 1} drifted {peaks['drift'].max():.0%}"
        )

    shear = traces.wall_shear if taps else total
    step = model.timing.step
    whole_steps = np.abs(traces.time / step - np.round(traces.time / step)) < 1e-4
    instants = np.abs(shear).argmax(axis=0)
    peaks |= {"peak_time": traces.time[instants], "spike_ratio": spike_ratios(shear, shear[whole_steps])}
    if taps and model.gauge:
        peaks |= wall_peaks(traces, taps, model.gauge)
        series["wall_moment"] = foot_moments(traces, taps)
    return Response(
        peaks,
        _modal_parts(model, (shear if model.lone_wall else total)[instants]),
        _evenly_spaced(traces.time, series, step) if model.histories else {},
        traces.retries,
        float(np.abs(total[:, 0] - traces.support_shear).max() / peaks["total_shear"][0]),
        (np.flatnonzero(np.diff(traces.time, prepend=0.0)[instants] > 1.001 * step) + 1).tolist(),
    )


def _evenly_spaced(time: Array, series: dict[str, Array], step: float) -> dict[str, Array]:
    """Substeps are left out, and the long steps of the coda are filled in along straight lines."""
    even = step * np.arange(1, round(time[-1] / step) + 1, dtype=np.float64)
    return {"time": even} | {
        name: np.column_stack([np.interp(even, time, column) for column in values.T])
        for name, values in series.items()
    }


def spike_ratios(shear: Array, evenly_spaced: Array) -> Array:
    """Each storey's peak over that of its running median of five, which has no pulses of one or two steps."""
    padded = np.pad(evenly_spaced, ((2,), (0,)), mode="edge")
    # Of four values the least and the greatest cannot be the median of five. This is far quicker than sorting.
    lower, upper = np.minimum(padded[:-1], padded[1:]), np.maximum(padded[:-1], padded[1:])
    first, second = np.maximum(lower[:-3], lower[3:]), np.minimum(upper[:-3], upper[3:])
    filtered = np.clip(evenly_spaced, np.minimum(first, second), np.maximum(first, second))
    ratios: Array = np.abs(shear).max(axis=0) / np.maximum(np.abs(filtered).max(axis=0), 1e-30)
    return ratios


def _floor_forces(model: Model, absolute: Array, velocity: Array) -> Array:
    """What the floors load the members with: their inertia, less the damping that acts on the masses."""
    damping, masses = model.damping, np.array(model.program.masses)
    per_mass = absolute + damping.mass * velocity
    if damping.modal:
        shapes = np.array(model.shapes)
        rates = 4 * np.pi * np.array(damping.modal) / np.array(model.periods)
        per_mass += ((velocity * masses) @ shapes.T * rates) @ shapes
    forces: Array = -masses * per_mass
    return forces


def _storey_sums(forces: Array) -> Array:
    return np.cumsum(forces[..., ::-1], axis=-1)[..., ::-1]


def _modal_parts(model: Model, shears: Array) -> Array:
    """Row i of `shears` is the shear profile when storey i peaks. Its floor forces are split as Σ M·φ·(φᵀ·f)."""
    shapes = np.array(model.shapes[: len(MODAL_PARTS) - 1])
    own = np.diagonal(shears)
    amounts = -np.diff(shears, axis=1, append=0.0) @ shapes.T
    parts = np.zeros((len(MODAL_PARTS), len(own)))
    parts[: len(shapes)] = amounts.T * _storey_sums(shapes * np.array(model.program.masses))
    parts[-1] = own - parts.sum(axis=0)
    signed: Array = parts * np.sign(own)
    return signed
