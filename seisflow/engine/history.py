"""One response history: the commands that set it up, and the traces that it leaves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seisflow.engine.assembly import GRAVITY_PATTERN
from seisflow.engine.dampers import rayleigh_commands
from seisflow.engine.program import Command, Program, WallTaps, execute
from seisflow.engine.recorder_files import recorder_files
from seisflow.engine.statics import eigen_commands, loaded_model, static_tolerance
from seisflow.engine.stepping import shake, start_transient
from seisflow.engine.structure import Damping
from seisflow.engine.timing import Timing, strong_shaking_end
from seisflow.errors import AnalysisError
from seisflow.units import Array, G

COLLAPSE_DRIFT = 0.1
_TOLERANCE = 5e-4  # unbalanced force over mass times PGA
_GROUND = GRAVITY_PATTERN + 1


@dataclass(frozen=True)
class Shaking:
    acceleration: Array  # g, from t = 0
    dt: float
    timing: Timing

    @property
    def steps(self) -> int:
        return self.timing.steps(self.acceleration, self.dt)

    @property
    def values(self) -> Array:
        """In m/s². OpenSees reads a path's last sample as zero, so one is added."""
        return np.append(self.acceleration * G, 0.0)

    def at(self, time: Array) -> Array:
        return np.interp(time, np.arange(len(self.values)) * self.dt, self.values)


@dataclass(frozen=True)
class Traces:
    """One row for each converged step, substeps included. Floor motions are relative to the ground."""

    time: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    ground: Array  # its acceleration, as the engine applied it
    support_shear: Array  # passed to the ground, with the members' damping forces
    wall_shear: Array  # [row, storey]
    wall_force: Array  # [row, element, (tension, moments of both ends)]
    wall_deformation: Array  # [row, element, (elongation, rotations of both ends from the chord)]
    retries: int


def tolerance_for(program: Program, shaking: Shaking) -> float:
    inertia = sum(program.masses) * float(np.abs(shaking.values).max())
    return max(_TOLERANCE * inertia, 2 * static_tolerance(program))


def shake_arguments(program: Program, shaking: Shaking) -> dict[str, Any]:
    """Those of `stepping.shake`, as plain values."""
    timing, wall, coda = shaking.timing, program.wall, None
    if wall and timing.coda_factor > 1:
        coda = {
            "stride": timing.coda_factor,
            "elements": wall.lowest_elements,
            "earliest": strong_shaking_end(shaking.acceleration, shaking.dt),
            "tag": _GROUND,
            "ground": shaking.at(timing.step * np.arange(shaking.steps + 1.0)).tolist(),
        }
    return {
        "steps": shaking.steps,
        "step": timing.step,
        "tolerance": tolerance_for(program, shaking),
        "roof": program.floors[-1],
        "sway_limit": COLLAPSE_DRIFT * sum(program.heights),
        "coda": coda,
    }


def excitation_commands(program: Program, damping: Damping, shaking: Shaking) -> list[Command]:
    commands = rayleigh_commands(program, damping)
    if damping.modal:
        # The Q form leaves the full damping matrix out of the tangent; the iterations make up for it.
        commands += [*eigen_commands(program, len(damping.modal)), ["modalDampingQ", *damping.modal]]
    return [
        *commands,
        ["timeSeries", "Path", _GROUND, "-dt", shaking.dt, "-values", *shaking.values.tolist()],
        ["pattern", "UniformExcitation", _GROUND, 1, "-accel", _GROUND],
    ]


def run_history(program: Program, damping: Damping, shaking: Shaking, iterations: int = 12) -> Traces:
    """Raises AnalysisError unless the whole motion was run. `iterations` is Newton's limit before a retry."""
    ops = loaded_model(program)
    start_transient(ops, tolerance_for(program, shaking))
    execute(ops, excitation_commands(program, damping, shaking))
    recorders = _recorders(program)
    with recorder_files(recorders) as files:
        for name, (_, kind, *arguments) in recorders.items():
            ops.recorder(kind, "-binary", files[name].path, *arguments)
        stopped, retries, rows = shake(ops, **shake_arguments(program, shaking), iterations=iterations)
        ops.wipe()  # closes the recorders, which until then hold back their last rows
        if stopped:
            raise AnalysisError(f"{stopped}, after {retries} retried steps")
        tables = {name: files[name].read(rows, recorders[name][0]) for name in recorders}
    wall, empty = program.wall or WallTaps(), np.zeros((rows, 0))
    forces = tables.get("force", empty).reshape(rows, len(wall.elements), 3) / wall.copies
    shears = forces[:, :, 1:].sum(axis=2) / np.array(wall.lengths)
    return Traces(
        time=tables["displacement"][:, 0],
        displacement=tables["displacement"][:, 1:],
        velocity=tables["velocity"],
        acceleration=tables["acceleration"],
        ground=-tables["ground_load"][:, 0] / program.masses[0],
        support_shear=-(tables["support"] + tables["support_damping"])[:, ::6].sum(axis=1),
        wall_shear=shears[:, wall.lowest] if program.wall else empty,
        wall_force=forces,
        wall_deformation=tables.get("deformation", empty).reshape(forces.shape),
        retries=retries,
    )


def _recorders(program: Program) -> dict[str, Command]:
    """Each recorder's number of columns, then its kind and arguments."""
    floors, supports, wall = program.floors, program.supports, program.wall
    nodes = ("-node", *floors, "-dof", 1)
    recorders: dict[str, Command] = {
        "displacement": [len(floors) + 1, "Node", "-time", *nodes, "disp"],
        "velocity": [len(floors), "Node", *nodes, "vel"],
        "acceleration": [len(floors), "Node", *nodes, "accel"],
        "ground_load": [1, "Node", "-node", floors[0], "-dof", 1, "unbalance"],
        "support": [6 * len(supports), "Element", "-ele", *supports, "force"],
        "support_damping": [6 * len(supports), "Element", "-ele", *supports, "dampingForces"],
    }
    if wall:
        recorders["force"] = [3 * len(wall.elements), "Element", "-ele", *wall.elements, "basicForce"]
        recorders["deformation"] = [
            3 * len(wall.elements),
            "Element",
            "-ele",
            *wall.elements,
            "basicDeformation",
        ]
    return recorders
