"""Writes a model and one response history as a script that needs nothing but OpenSeesPy."""

import inspect
import textwrap

from seisflow.engine import opensees, stepping
from seisflow.engine.history import Shaking, excitation_commands, is_damped, shake_arguments, tolerance_for
from seisflow.engine.program import Command, Program
from seisflow.engine.statics import GRAVITY_STEPS, static_tolerance
from seisflow.engine.structure import Damping

_FUNCTIONS = (
    stepping.without_notices,
    stepping.use_algorithm,
    stepping.recover,
    stepping.apply_gravity,
    stepping.start_transient,
    stepping.watch_for_calm,
    stepping.ground_resampler,
    stepping.shake,
)
_SCRIPT = """\
{title}
# Units: kN, m, s, t. Run it with Python; it prints the peaks of each storey, and the CPU time, as JSON.

import ctypes
import importlib.util
import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from io import StringIO
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any


{blas}

load_bundled_blas()
import openseespy.opensees as ops


{functions}

# The model and its gravity loads. Beams join the walls and columns once those carry their axial forces.
{model}

# Damping, and the scaled ground acceleration in m/s²
start_transient(ops, {tolerance!r}, {damped})
{excitation}
{stepping}

# The followed wall: for each storey, the lowest element of each leg and the share of it that is this wall's.
{wall}
with tempfile.TemporaryDirectory() as folder:
    sway, shear = Path(folder, "sway"), Path(folder, "shear")
    floors, freedom, elements = {floors}, {freedom}, [element for legs in WALL for element, _ in legs]
    ops.recorder("EnvelopeNode", "-file", str(sway), "-precision", 15, "-node", *floors, "-dof", freedom, "disp")
    # One leg's envelope is the wall's. Several are summed step by step.
    kind = "EnvelopeElement" if len(elements) == len(WALL) else "Element"
    if elements:
        ops.recorder(kind, "-file", str(shear), "-precision", 15, "-ele", *elements, "-dof", 4, "force")
    started = time.process_time()
    stopped, retries, _ = shake(ops, **STEPPING)
    seconds = time.process_time() - started
    ops.wipe()  # closes the recorders
    if stopped:
        sys.exit(stopped)
    peaks = {{"displacement_m": [float(value) for value in sway.read_text().splitlines()[-1].split()]}}
    if elements:
        rows = (map(float, line.split()) for line in shear.read_text().splitlines())
        shears = [[abs(sum(share * next(row) for _, share in legs)) for legs in WALL] for row in rows]
        peaks["wall_shear_kN"] = [max(storey) for storey in zip(*shears)]
print(json.dumps(peaks | {{"retries": retries, "analyze_s": seconds}}))
"""
_STAGE = """\
with without_notices():
{commands}
if not apply_gravity(ops, {tolerance!r}, {steps}):
    sys.exit("The model cannot carry its gravity loads.")"""


def history_script(
    program: Program,
    damping: Damping,
    shaking: Shaking,
    title: str,
    ground: int,
    axis: int,
    legs: list[list[str]],
) -> str:
    """It prints the sway along `axis`, and the shear of the `legs` of each storey, from the storey `ground` up."""
    stages = [(program.commands, GRAVITY_STEPS), (program.beam_commands, 1)]
    wall = [
        [
            (taps.elements[taps.within(storey).start], 1 / taps.copies)
            for taps in map(program.legs.__getitem__, names)
        ]
        for storey, names in enumerate(legs, ground)
    ]
    return _SCRIPT.format(
        # Users' names stand in the title, and must not get out of the comment.
        title="# "
        + "".join(letter if letter.isprintable() else " " for letter in title).replace("coding", "Coding"),
        blas=inspect.getsource(opensees.load_bundled_blas),
        functions="\n\n".join(inspect.getsource(function) for function in _FUNCTIONS),
        model="\n".join(
            _STAGE.format(commands=_calls(commands), tolerance=static_tolerance(program), steps=steps)
            for commands, steps in stages
            if commands
        ),
        tolerance=tolerance_for(program, shaking),
        damped=is_damped(damping),
        excitation=f"with without_notices():\n{_calls(excitation_commands(program, damping, shaking))}",
        floors=program.floors[ground:],
        freedom=program.axes.index(axis) + 1,
        wall=_wrapped(f"WALL = {wall}"),
        stepping=_wrapped(f"STEPPING = {shake_arguments(program, shaking)!r}"),
    )


def _calls(commands: list[Command]) -> str:
    calls = (f"    ops.{name}({', '.join(map(repr, arguments))})" for name, *arguments in commands)
    return "\n".join(map(_wrapped, calls))


def _wrapped(line: str) -> str:
    return textwrap.fill(line, 110, subsequent_indent="        ", break_on_hyphens=False)
