"""Writes a model and one response history as a script that needs nothing but OpenSeesPy."""

import inspect
import textwrap

from seisflow.engine import opensees, stepping
from seisflow.engine.history import Shaking, excitation_commands, shake_arguments, tolerance_for
from seisflow.engine.program import Command, Program
from seisflow.engine.statics import static_tolerance
from seisflow.engine.structure import Damping

_FUNCTIONS = (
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
from collections.abc import Callable
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any


{blas}

load_bundled_blas()
import openseespy.opensees as ops


{functions}

# The model and its gravity loads
{model}
if not apply_gravity(ops, {static_tolerance!r}):
    sys.exit("The model cannot carry its gravity loads.")

# Damping, and the scaled ground acceleration in m/s²
start_transient(ops, {tolerance!r})
{excitation}
{stepping}

with tempfile.TemporaryDirectory() as folder:
    sway, shear = Path(folder, "sway"), Path(folder, "shear")
    floors, wall, copies = {floors}, {wall}, {copies}
    ops.recorder("EnvelopeNode", "-file", str(sway), "-precision", 15, "-node", *floors, "-dof", 1, "disp")
    if wall:
        ops.recorder("EnvelopeElement", "-file", str(shear), "-precision", 15, "-ele", *wall, "-dof", 4, "force")
    started = time.process_time()
    stopped, retries, _ = shake(ops, **STEPPING)
    seconds = time.process_time() - started
    ops.wipe()  # closes the recorders
    if stopped:
        sys.exit(stopped)
    peaks = {{"displacement_m": [float(value) for value in sway.read_text().splitlines()[-1].split()]}}
    if wall:
        peaks["wall_shear_kN"] = [float(value) / copies for value in shear.read_text().splitlines()[-1].split()]
print(json.dumps(peaks | {{"retries": retries, "analyze_s": seconds}}))
"""


def history_script(program: Program, damping: Damping, shaking: Shaking, title: str) -> str:
    return _SCRIPT.format(
        # Users' names stand in the title, and must not get out of the comment.
        title="# "
        + "".join(letter if letter.isprintable() else " " for letter in title).replace("coding", "Coding"),
        blas=inspect.getsource(opensees.load_bundled_blas),
        functions="\n\n".join(inspect.getsource(function) for function in _FUNCTIONS),
        model=_calls(program.commands),
        static_tolerance=static_tolerance(program),
        tolerance=tolerance_for(program, shaking),
        excitation=_calls(excitation_commands(program, damping, shaking)),
        floors=program.floors,
        wall=program.wall.lowest_elements if program.wall else [],
        copies=program.wall.copies if program.wall else 1,
        stepping=_wrapped(f"STEPPING = {shake_arguments(program, shaking)!r}"),
    )


def _calls(commands: list[Command]) -> str:
    calls = (f"ops.{name}({', '.join(map(repr, arguments))})" for name, *arguments in commands)
    return "\n".join(map(_wrapped, calls))


def _wrapped(line: str) -> str:
    return textwrap.fill(line, 110, subsequent_indent="    ", break_on_hyphens=False)
