"""The model under gravity: its modes, and pushes along a path of floor displacements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seisflow.engine import opensees
from seisflow.engine.assembly import BEAM_PATTERN, GRAVITY_PATTERN
from seisflow.engine.program import FAR, Command, LegTraces, Program, execute
from seisflow.engine.stepping import apply_gravity, recover, use_algorithm
from seisflow.errors import AnalysisError
from seisflow.units import Array, G

GRAVITY_STEPS = 5
MOST_MODES = 20  # for each freedom of a floor
_PUSH_TOLERANCE = 1e-5  # of the largest base shear so far
_LAST_RESORT = 100  # times that, for a step in which a section snaps as it cracks
_TRACE_MASS = 1e-8  # of a floor's
_HELD, _ADDED = BEAM_PATTERN + 1, BEAM_PATTERN + 2  # the patterns of a push


@dataclass(frozen=True)
class Modes:
    periods: Array
    shapes: Array  # [mode, freedom, floor], of unit modal mass
    # φᵀ·K·φ of the members, which is what damping acts on: with their tangent, and with their initial stiffness.
    tangent_stiffness: Array
    initial_stiffness: Array


@dataclass(frozen=True)
class Pushed:
    """The state after a converged step."""

    sway: Array  # [axis, floor], from that under gravity
    base_shear: Array  # [axis]
    legs: dict[str, LegTraces]  # with one row
    racking: Array  # [member of `Program.racking`, (chord rotation, shear)]


class StoppedError(AnalysisError):
    """A push could not go on."""


def static_tolerance(program: Program) -> float:
    return 1e-7 * max(program.gravity_load, program.mass * G)


def loaded_model(program: Program) -> Any:
    """The engine, holding the model under its gravity loads."""
    ops, tolerance = opensees.load(), static_tolerance(program)
    ops.wipe()
    execute(ops, program.commands)
    carried = apply_gravity(ops, tolerance, GRAVITY_STEPS)
    if carried and program.beam_commands:
        execute(ops, program.beam_commands)
        carried = apply_gravity(ops, tolerance, 1)
    if not carried:
        raise AnalysisError(
            "The model cannot carry its gravity loads. Enlarge its sections or check the loads."
        )
    return ops


def mode_count(program: Program) -> int:
    return min(len(program.floors), MOST_MODES) * len(program.masses)


def eigen_commands(program: Program, count: int) -> list[Command]:
    """ARPACK needs more masses than modes, so the joints get a trace of mass while it works."""
    trace, own = (
        _TRACE_MASS * min(program.masses[0]),
        dict(zip(program.floors, program.masses[0], strict=True)),
    )
    return [
        *(["mass", node, own.get(node, 0.0), trace, trace] for node in program.joints),
        ["eigen", count],
        *(["mass", node, own.get(node, 0.0), 0.0, 0.0] for node in program.joints),
    ]


def natural_modes(program: Program, work: bool = True) -> Modes:
    """Of the tangent stiffness under gravity. Without `work`, the members' stiffness is taken to be the model's."""
    ops, count = loaded_model(program), mode_count(program)
    replies = {name: getattr(ops, name)(*arguments) for name, *arguments in eigen_commands(program, count)}
    squares = np.array(replies["eigen"])
    if squares.min() <= 0:
        raise AnalysisError(
            "The model is unstable under gravity: P-Delta takes away all of its lateral stiffness. Stiffen it, "
            'analyse it with its frames (analysis.system = "building"), or set analysis.p_delta = false.'
        )
    nodes = ops.getNodeTags()
    vectors = np.array([[ops.nodeEigenvector(node, mode + 1) for node in nodes] for mode in range(count)])
    shapes = vectors[:, [nodes.index(node) for node in program.floors], : len(program.masses)].swapaxes(1, 2)
    scales = 1 / np.sqrt((shapes**2 * program.masses).sum(axis=(1, 2)))[:, None, None]
    by_node = dict(zip(nodes, (vectors * scales).swapaxes(0, 1), strict=True))
    stiffness = _member_work(ops, by_node) if work else (squares, squares)
    return Modes(2 * np.pi / np.sqrt(squares), shapes * scales, *stiffness)


def _member_work(ops: Any, shapes: dict[int, Array]) -> tuple[Array, Array]:
    """Each node moves through its [mode, freedom] as a velocity, against a damping of the stiffness alone."""
    found = np.zeros((2, len(next(iter(shapes.values())))))
    for mode in range(found.shape[1]):
        for node, shape in shapes.items():
            for freedom, value in enumerate(shape[mode].tolist(), 1):
                ops.setNodeVel(node, freedom, value, "-commit")
        for kind, factors in enumerate(((1.0, 0.0), (0.0, 1.0))):
            ops.rayleigh(0.0, *factors, 0.0)
            ops.reactions("-rayleigh")
            found[kind, mode] = sum(shape[mode] @ ops.nodeReaction(node) for node, shape in shapes.items())
    return found[0], found[1]


def push(
    program: Program, patterns: Array, path: Array, increment: float, floors: Sequence[int]
) -> Iterator[Pushed]:
    """Moves a floor along each axis through the rows of `path`, under lateral forces of the shapes `patterns`.

    It gives the state under gravity first. Raises StoppedError where no equilibrium is found.
    """
    ops, tolerance, axes = loaded_model(program), 10 * static_tolerance(program), range(len(program.axes))
    controls = [program.floors[floor] for floor in floors]
    loaded = -1

    def sways() -> Array:
        return np.array([[ops.nodeDisp(node, axis + 1) for node in program.floors] for axis in axes])

    def state() -> Pushed:
        legs = {}
        for name, leg in program.legs.items():
            forces, deformations = (
                np.array([[ops.eleResponse(element, query) for element in leg.elements]])
                for query in ("basicForce", "basicDeformation")
            )
            legs[name] = LegTraces(forces / leg.copies, deformations)
        racking = [
            [ops.eleResponse(tap.element, "section", 2, query)[0] for query in ("deformation", "force")]
            for tap in program.racking
        ]
        return Pushed(sways() - origin, shears.copy(), legs, np.reshape(racking, (-1, 2)) / (FAR, 1))

    def load_along(axis: int) -> None:
        """The base shears so far are held, and the time counts what is added along the axis."""
        nonlocal loaded
        for tag, series, amounts in (
            (_HELD, _HELD, shears),
            (_ADDED, GRAVITY_PATTERN, np.eye(len(axes))[axis]),
        ):
            if loaded >= 0:
                ops.remove("loadPattern", tag)
            ops.pattern("Plain", tag, series)
            for node, forces in zip(
                program.floors, (patterns.T * amounts / patterns.sum(axis=1)).tolist(), strict=True
            ):
                ops.load(node, *forces, *[0.0] * (3 - len(forces)))
        ops.setTime(0.0)
        loaded = axis

    def left(axis: int, target: Array) -> float:
        return float(target[axis] + origin[axis, floors[axis]] - ops.nodeDisp(controls[axis], axis + 1))

    def advance(size: float) -> bool:
        before = ops.getTime()
        ops.integrator("DisplacementControl", controls[loaded], loaded + 1, size)
        done = bool(ops.analyze(1) == 0)
        shears[loaded] += (ops.getTime() - before) * done
        return done

    origin, shears = sways(), np.zeros(len(axes))
    ops.timeSeries("Constant", _HELD)
    yield state()
    for start, end in zip(np.vstack([np.zeros(len(axes)), path]), path, strict=False):
        count = math.ceil(float(np.abs(end - start).max()) / increment - 1e-9)
        for target in np.linspace(start, end, count + 1)[1:]:
            for axis in axes:
                size = left(axis, target)
                if abs(size) < 1e-6 * increment:
                    continue
                if axis != loaded:
                    load_along(axis)
                tolerance = max(tolerance, _PUSH_TOLERANCE * float(np.abs(shears).max()))
                use_algorithm(ops, "Newton", tolerance, 20)
                # What a failed recovery did get through is not asked for again.
                if not (
                    advance(size)
                    or any(
                        recover(ops, advance, left(axis, target), each * tolerance)
                        for each in (1, _LAST_RESORT)
                    )
                ):
                    raise StoppedError("no convergence")
            yield state()
