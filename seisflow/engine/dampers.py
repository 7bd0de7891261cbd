"""Rayleigh damping, with the part on a fibre wall's initial stiffness carried by elastic twins of its elements.

OpenSees sums a fibre element's initial stiffness anew in every iteration. A twin gives the same forces for less.
"""

from seisflow.engine.program import Command, Program, Twin, elastic_beam
from seisflow.engine.structure import Damping

_SOFT = 1e-9  # a twin has this share of the stiffness, and as many times more damping
_FIRST_TAG = 1_000_000


def rayleigh_commands(program: Program, damping: Damping) -> list[Command]:
    on_initial = damping.stiffness * damping.initial_share
    on_committed = damping.stiffness - on_initial
    everywhere: Command = ["rayleigh", damping.mass, 0.0, on_initial, on_committed]
    # A region whose factors are all zero keeps its old ones. Its mass factor acts on nothing, but counts.
    if not (program.twins and on_initial and (on_committed or damping.mass)):
        return [everywhere]
    walls = [twin.element for twin in program.twins]
    twins = [_FIRST_TAG + element for element in walls]
    return [
        everywhere,
        *map(_element, program.twins),
        ["region", 1, "-eleOnly", *walls, "-rayleigh", damping.mass, 0.0, 0.0, on_committed],
        ["region", 2, "-eleOnly", *twins, "-rayleigh", 0.0, 0.0, on_initial / _SOFT, 0.0],
    ]


def _element(twin: Twin) -> Command:
    arguments = elastic_beam(twin.axial, twin.bending, twin.racking, twin.axes, _SOFT)
    return ["element", "ModElasticBeam2d", _FIRST_TAG + twin.element, *twin.nodes, *arguments]
