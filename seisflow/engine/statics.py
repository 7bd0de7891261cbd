"""The planar model under gravity: its modes, and pushes along a path of roof displacements."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seisflow.engine import opensees
from seisflow.engine.assembly import GRAVITY_PATTERN
from seisflow.engine.program import Command, Program, execute
from seisflow.engine.stepping import apply_gravity, recover, use_algorithm
from seisflow.errors import AnalysisError
from seisflow.units import Array, G

MOST_MODES = 20
_TRACE_MASS = 1e-8  # of a floor's


@dataclass(frozen=True)
class Modes:
    periods: Array
    shapes: Array  # [mode, floor], of unit modal mass and positive at the roof
    mass_ratios: Array


@dataclass(frozen=True)
class Push:
    """State after each converged step."""

    sway: Array  # [step, floor]
    base_shear: Array
    wall_shear: Array  # at the base of the followed wall; NaN without one
    stopped: str  # why the path was not finished; empty if it was


def static_tolerance(program: Program) -> float:
    return 1e-8 * max(program.gravity_load, sum(program.masses) * G)


def loaded_model(program: Program) -> Any:
    """The engine, holding the model under its gravity loads."""
    ops = opensees.load()
    ops.wipe()
    execute(ops, program.commands)
    if not apply_gravity(ops, static_tolerance(program)):
        raise AnalysisError(
            "The model cannot carry its gravity loads. Enlarge its sections or check the loads."
        )
    return ops


def eigen_commands(program: Program, count: int) -> list[Command]:
    """ARPACK needs more masses than modes, so the joints get a trace of mass while it works."""
    trace, own = _TRACE_MASS * min(program.masses), dict(zip(program.floors, program.masses, strict=True))
    return [
        *(["mass", node, own.get(node, 0.0), trace, trace] for node in program.joints),
        ["eigen", count],
        *(["mass", node, own.get(node, 0.0), 0.0, 0.0] for node in program.joints),
    ]


def natural_modes(program: Program) -> Modes:
    """Of the tangent stiffness under gravity."""
    ops = loaded_model(program)
    count = min(len(program.floors), MOST_MODES)
    replies = {name: getattr(ops, name)(*arguments) for name, *arguments in eigen_commands(program, count)}
    squares = np.array(replies["eigen"])
    if squares.min() <= 0:
        raise AnalysisError(
            "The model is unstable under gravity: P-Delta takes away all of its lateral stiffness. Stiffen it, "
            'analyse it with its frames (analysis.system = "building"), or set analysis.p_delta = false.'
        )
    shapes = np.array(
        [[ops.nodeEigenvector(node, mode + 1, 1) for node in program.floors] for mode in range(count)]
    )
    masses = np.array(program.masses)
    shapes *= (np.where(shapes[:, -1] < 0, -1, 1) / np.sqrt(shapes**2 @ masses))[:, None]
    return Modes(2 * np.pi / np.sqrt(squares), shapes, (shapes @ masses) ** 2 / masses.sum())


def push(
    program: Program, pattern: Sequence[float], targets: Sequence[float], increment: float, floor: int = -1
) -> Push:
    """Move a floor to each target in turn, under lateral forces of the given shape. Sway counts from gravity's."""
    ops = loaded_model(program)
    ops.pattern("Plain", GRAVITY_PATTERN + 1, GRAVITY_PATTERN)
    for node, force in zip(program.floors, pattern, strict=True):
        ops.load(node, float(force / sum(pattern)), 0.0, 0.0)
    control, tolerance = program.floors[floor], 10 * static_tolerance(program)

    def state() -> list[float]:
        wall = (
            ops.eleResponse(program.wall.elements[0], "force")[3] / program.wall.copies
            if program.wall
            else np.nan
        )
        return [ops.getTime(), wall, *(ops.nodeDisp(node, 1) for node in program.floors)]

    def advance(size: float) -> bool:
        ops.integrator("DisplacementControl", control, 1, size)
        return bool(ops.analyze(1) == 0)

    rows, stopped = [state()], ""
    moves = np.diff(targets, prepend=0.0)
    counts = [math.ceil(abs(move) / increment) for move in moves]
    for size in (
        float(move / count) for move, count in zip(moves, counts, strict=True) for _ in range(count)
    ):
        use_algorithm(ops, "Newton", tolerance, 20)
        if not (advance(size) or recover(ops, advance, size, tolerance)):
            stopped = f"no convergence at a roof displacement of {rows[-1][-1] - rows[0][-1]:.4g} m"
            break
        rows.append(state())
    table = np.array(rows)
    return Push(table[:, 2:] - table[0, 2:], table[:, 0], table[:, 1], stopped)
