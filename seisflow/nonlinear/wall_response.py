"""Storey by storey, what the followed wall went through."""

import math
from dataclasses import dataclass

import numpy as np

from seisflow.engine.history import Traces
from seisflow.engine.program import WallTaps
from seisflow.engine.structure import Law
from seisflow.errors import AnalysisError
from seisflow.sections.materials import PEAK_STRAIN
from seisflow.units import Array

_LARGEST_STRAIN_STEP = 0.02  # at the wall's centre; ten times its yield strain cannot come in one step


@dataclass(frozen=True)
class Gauge:
    """What turns a wall's deformations into strains and yielding. Lists are by storey."""

    law: Law
    length: float
    hinge_length: float
    outer_bars: list[float]  # m from the wall's centre
    yield_strain: float
    yield_curvatures: list[float]


def wall_peaks(traces: Traces, taps: WallTaps, gauge: Gauge) -> dict[str, Array]:
    storeys = np.array(taps.storeys)
    rows = [
        _storey(traces, np.flatnonzero(storeys == storey).tolist(), taps, gauge, storey)
        for storey in range(len(taps.lowest))
    ]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def foot_moments(traces: Traces, taps: WallTaps) -> Array:
    """[row, storey], with the sign of the shear that causes them."""
    return traces.wall_force[:, taps.lowest, 1]


def _storey(
    traces: Traces, elements: list[int], taps: WallTaps, gauge: Gauge, storey: int
) -> dict[str, float]:
    span = slice(elements[0], elements[-1] + 1)
    size, forces = taps.lengths[span.start], traces.wall_force[:, span]
    stretch, foot, head = np.moveaxis(traces.wall_deformation[:, span] / size, 2, 0)

    if np.abs(np.diff(stretch, axis=0)).max(initial=0.0) > _LARGEST_STRAIN_STEP:
        raise AnalysisError(
            f"the wall jumped to a false equilibrium in storey {storey + 1}; shorten the time step"
        )

    # Strain at a point follows the mesh once a section softens; over a hinge's length it does not.
    window = min(max(round(gauge.hinge_length / size), 1), len(elements))
    strain, curvature = (
        np.lib.stride_tricks.sliding_window_view(values, window, axis=1).mean(axis=2)
        for values in (stretch, head - foot)
    )
    peaks = {
        "wall_moment": float(np.abs(forces[:, :, 1:]).max()),
        "wall_axial": float(-forces[:, :, 0].min()),
        "curvature": float(np.abs(curvature).max()),
    }
    if gauge.law == "elastic":
        return peaks

    beyond = np.maximum(np.abs(head - foot) - gauge.yield_curvatures[storey], 0.0)
    peaks["plastic_rotation"] = float(np.abs((np.sign(head - foot) * beyond).sum(axis=1)).max() * size)
    yielding = beyond.any(axis=1)
    if gauge.law == "fibre":
        bar, edge, local = gauge.outer_bars[storey], gauge.length / 2, np.abs(head - foot)
        peaks["steel_strain"] = max(float((strain + np.abs(curvature) * bar).max()), 0.0)
        peaks["concrete_strain"] = max(float((np.abs(curvature) * edge - strain).max()), 0.0)
        yielding |= (
            (stretch + local * bar > gauge.yield_strain) | (local * edge - stretch > PEAK_STRAIN)
        ).any(axis=1)
    peaks["yielded"] = float(yielding.any())
    peaks["yield_time"] = float(traces.time[yielding.argmax()]) if yielding.any() else math.nan
    return peaks
