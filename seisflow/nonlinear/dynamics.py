"""Sets up a planar structure for shaking: its modes, damping and time step."""

from dataclasses import dataclass, replace

import numpy as np

from seisflow.building import settings
from seisflow.engine.assembly import assemble
from seisflow.engine.history import Shaking
from seisflow.engine.program import Program
from seisflow.engine.section_commands import TENSION_SOFTENING
from seisflow.engine.statics import Modes, natural_modes
from seisflow.engine.structure import Damping, Structure
from seisflow.engine.timing import Timing
from seisflow.nonlinear.wall_response import Gauge
from seisflow.units import Array

_DAMPED_MASS = 0.9  # Rayleigh damping is matched at the mode that reaches this share of the mass
_USUAL_STEP, _SHORTEST_STEP, _SLOW_BUILDING_STEP = 0.005, 0.0025, 0.01  # s
_LONGEST_CODA_STEP = 0.02  # s; a longer one would fold a record's high frequencies onto the building's
_STEPS_PER_PERIOD = 20  # of the second mode
_LONGEST_TAIL = 5.0  # s


@dataclass(frozen=True)
class Model:
    """All that a response history needs besides its motion. It goes through JSON unchanged."""

    program: Program
    periods: list[float]
    shapes: list[list[float]]  # [mode][floor], of unit modal mass
    damping: Damping
    timing: Timing
    gauge: Gauge | None
    lone_wall: bool
    histories: bool = False

    def shaking(self, acceleration: Array, dt: float) -> Shaking:
        return Shaking(acceleration, dt, self.timing)

    @property
    def mass_ratios(self) -> Array:
        masses = np.array(self.program.masses)
        ratios: Array = (np.array(self.shapes) @ masses) ** 2 / masses.sum()
        return ratios

    @property
    def damping_ratios(self) -> Array:
        """Of each mode, before anything cracks or yields."""
        omega = 2 * np.pi / np.array(self.periods)
        ratios: Array = self.damping.mass / (2 * omega) + self.damping.stiffness * omega / 2
        ratios[: len(self.damping.modal)] += self.damping.modal
        return ratios


def dynamic_model(
    structure: Structure,
    gauge: Gauge | None,
    damping: settings.Damping,
    design_period: float,
    step: float | None,
) -> tuple[Model, str]:
    """The model, and its damping in words."""
    program = assemble(structure)
    modes = natural_modes(program)
    timing = _timing(modes.periods, any(frame.spans for frame in structure.frames), step)
    if not program.wall:
        timing = replace(timing, coda_factor=1)  # it is the wall's shear that says when all is calm
    terms, words = _damping(damping, modes, design_period)
    if structure.law == "fibre" and not terms.initial_share:
        # Cracking concrete has a negative tangent. Damping in proportion to it would be negative, and would let a
        # step converge on a crushed wall that nothing crushed. This share of the initial stiffness cancels it.
        terms = replace(terms, initial_share=TENSION_SOFTENING)
    lone = (
        len(structure.frames) == 1 and len(structure.frames[0].piers) == 1 and structure.frames[0].copies == 1
    )
    return Model(program, modes.periods.tolist(), modes.shapes.tolist(), terms, timing, gauge, lone), words


def refined(model: Model, structure: Structure) -> Model:
    """Half the step throughout, twice the fibres and twice the wall elements, with the same damping."""
    program = assemble(replace(structure, fibres=2 * structure.fibres, refinement=2 * structure.refinement))
    timing = Timing(model.timing.step / 2, model.timing.free_vibration)
    return replace(model, program=program, timing=timing, histories=False)


def _timing(periods: Array, framed: bool, given_step: float | None) -> Timing:
    # A flexible building can peak after the ground has stopped, so it swings on for half a period.
    tail, second = min(float(periods[0]) / 2, _LONGEST_TAIL), float(periods[:2][-1])
    if given_step:
        return Timing(given_step, tail)
    usual = _SLOW_BUILDING_STEP if framed and second >= 1 else _USUAL_STEP
    longest = min(second / _STEPS_PER_PERIOD, _LONGEST_CODA_STEP)
    step = usual if longest >= usual else _SHORTEST_STEP
    return Timing(step, tail, max(int(longest / step + 1e-9), 1))


def _damping(given: settings.Damping, modes: Modes, design_period: float) -> tuple[Damping, str]:
    ratio, share = given.ratio, f"{given.ratio * 100:g}%"
    if given.model == "modal":
        # Motions above the last mode would be undamped, so a stiffness term supplies the ratio from there up.
        shortest = min(given.periods) if given.periods else float(modes.periods[-1])
        modal = ratio * np.maximum(1 - shortest / modes.periods, 0.0)
        words = f"modal, {share} in {len(modal)} modes, rising with frequency below {shortest:.3g} s"
        return Damping(stiffness=ratio * shortest / np.pi, modal=tuple(modal.tolist())), words
    last = max(int(np.searchsorted(np.cumsum(modes.mass_ratios), _DAMPED_MASS)), 1)
    periods = given.periods or (design_period, float(modes.periods[: last + 1][-1]))
    first, second = (2 * np.pi / period for period in periods)
    initial = given.model == "rayleigh-initial"
    words = (
        f"Rayleigh on {'initial' if initial else 'committed'} stiffness, "
        f"{share} at {periods[0]:.3g} s and {periods[1]:.3g} s"
    )
    return Damping(
        2 * ratio * first * second / (first + second), 2 * ratio / (first + second), float(initial)
    ), words
