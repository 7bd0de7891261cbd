import numpy as np
import pytest

from seisflow import AnalysisError
from seisflow.engine.assembly import assemble
from seisflow.engine.history import Shaking, excitation_commands, run_history
from seisflow.engine.program import execute
from seisflow.engine.statics import loaded_model
from seisflow.engine.structure import Damping
from seisflow.engine.timing import Timing

DAMPING = Damping(0.3, 0.001, 0.05)


def test_a_three_sample_pulse_is_read_back_whole(cantilever):
    """A path starts at t = 0, and OpenSees reads its last sample as zero."""
    program = assemble(cantilever(1, law="elastic"))
    ops = loaded_model(program)
    shaking = Shaking(np.array([0.1, 0.3, -0.2]), 0.25, Timing(0.25))
    series = next(c for c in excitation_commands(program, DAMPING, shaking) if c[0] == "timeSeries")
    execute(ops, [series])
    ops.pattern("Plain", 9, series[2])
    ops.integrator("LoadControl", 0.0)
    read = []
    for time in (0.0, 0.25, 0.5):
        ops.setTime(time)
        ops.analyze(1)
        read.append(ops.getLoadFactor(9) / 9.81)
    assert read == pytest.approx([0.1, 0.3, -0.2])


def test_the_recorders_hold_every_step(cantilever, make_burst):
    traces = run_history(
        assemble(cantilever(2, law="elastic")), DAMPING, Shaking(make_burst(1), 0.01, Timing(0.005, 0.5)), 0
    )
    assert traces.time == pytest.approx(0.005 * np.arange(1, 401))


def test_forced_retries_give_what_a_clean_run_with_small_steps_gives(cantilever, make_burst):
    program, motion = assemble(cantilever(4)), 2 * make_burst(2, seconds=3.0)
    forced = run_history(program, DAMPING, Shaking(motion, 0.01, Timing(0.0025)), 0, iterations=1)
    clean = run_history(program, DAMPING, Shaking(motion, 0.01, Timing(0.001)), 0)
    assert forced.retries > 100 and clean.retries == 0
    leg = program.legs["w"]
    lowest = [leg.within(storey).start for storey in range(4)]
    found, expected = (
        np.abs(each.legs["w"].forces[:, lowest, 1:].sum(axis=2)).max(axis=0) for each in (forced, clean)
    )
    assert found == pytest.approx(expected, rel=0.02)


def test_a_collapse_is_an_error_and_not_a_peak(cantilever):
    program = assemble(cantilever(2, law="hinge", hardening=1e-4))
    with pytest.raises(AnalysisError, match="collapse"):
        run_history(program, DAMPING, Shaking(np.full(300, 2.0), 0.01, Timing(0.005)), 0)
