from dataclasses import replace

import numpy as np
import pytest

from seisflow.engine.assembly import assemble
from seisflow.engine.history import Shaking, run_history
from seisflow.engine.structure import Damping
from seisflow.engine.timing import Timing


@pytest.mark.parametrize(
    ("mass", "share", "copies", "lopsided"),
    [
        (0.3, 0.05, 1, False),
        (0.0, 0.05, 1, False),
        (0.3, 1.0, 2, False),
        (0.0, 1.0, 1, False),
        (0.3, 1.0, 1, True),
    ],
)
def test_twins_damp_as_opensees_does_on_the_initial_stiffness(
    cantilever, wall_section, make_burst, mass, share, copies, lopsided
):
    """A twin is made after gravity has shortened the wall, so its length differs by about 1e-5."""
    section = replace(wall_section, layers=wall_section.layers[4:]) if lopsided else wall_section
    program = assemble(cantilever(4, section=section, copies={"w": copies}))
    damping, shaking = Damping(mass, 0.004, share), Shaking(2 * make_burst(2), 0.01, Timing(0.005))
    twinned, plain = (
        (traces.legs["w"].forces, traces.acceleration, traces.support_shear)
        for traces in (
            run_history(each, damping, shaking, 0) for each in (program, replace(program, twins=[]))
        )
    )
    # The checks of equilibrium read the damping of the two lowest elements, which keep their own.
    assert [twin.element for twin in program.twins] == program.legs["w"].elements[2:]
    for found, expected in zip(twinned, plain, strict=True):
        assert found == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())
