from dataclasses import replace

import numpy as np
import pytest

from seisflow.engine.assembly import assemble
from seisflow.engine.history import Shaking, run_history
from seisflow.engine.structure import Damping
from seisflow.engine.timing import Timing


def with_pier(structure, copies=1, **changes):
    return replace(
        structure,
        frames=(
            replace(
                structure.frames[0], copies=copies, piers=(replace(structure.frames[0].piers[0], **changes),)
            ),
        ),
    )


@pytest.mark.parametrize(
    ("mass", "share", "copies"), [(0.3, 0.05, 1), (0.0, 0.05, 1), (0.3, 1.0, 2), (0.0, 1.0, 1)]
)
def test_twins_damp_as_opensees_does_on_the_initial_stiffness(cantilever, make_burst, mass, share, copies):
    """A twin is made after gravity has shortened the wall, so its length differs by about 1e-5."""
    program = assemble(with_pier(cantilever(4, shear_stiffness=0.3), copies))
    damping, shaking = Damping(mass, 0.004, share), Shaking(2 * make_burst(2), 0.01, Timing(0.005))
    twinned, plain = (run_history(each, damping, shaking) for each in (program, replace(program, twins=[])))
    assert len(program.twins) == 6
    for name in ("wall_force", "acceleration", "support_shear"):
        expected = getattr(plain, name)
        assert getattr(twinned, name) == pytest.approx(expected, abs=1e-4 * np.abs(expected).max())


def test_a_lopsided_section_gets_no_twin(cantilever):
    structure = cantilever(2)
    section = structure.frames[0].piers[0].sections[0]
    lopsided = replace(section, layers=section.layers[1:])
    assert assemble(structure).twins
    assert not assemble(with_pier(structure, sections=(lopsided, lopsided))).twins
