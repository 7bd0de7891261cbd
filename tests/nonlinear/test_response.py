from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage, signal

from seisflow import AnalysisError, InputError, SeisflowWarning, load_building
from seisflow.engine.history import run_history
from seisflow.engine.statics import push
from seisflow.nonlinear.planar import planar_structure
from seisflow.nonlinear.response import reduce_traces, respond, spike_ratios
from seisflow.nonlinear.shaken_model import shaken_model

BEAMS = {"beams": [{"size": [0.3, 0.5]}]}
FRAMES = BEAMS | {"walls": []}
NEVER_YIELDS = {"analysis.model": "hinge", "analysis.yield_moments": [[1, 1e8]]}


def model_of(wall_file, overrides):
    return shaken_model(load_building(wall_file, overrides)).model


def superposition(model, ratios, motion):
    """Peak storey shears and sways by exact modal superposition, on a flexibility matrix from static pushes."""
    masses, count = np.array(model.program.masses), len(model.program.masses)
    pushes = [push(model.program, np.eye(count)[floor], [1e-7], 1e-7, floor) for floor in range(count)]
    flexibility = np.array([p.sway[-1] / p.base_shear[-1] for p in pushes])
    wall_share = np.array([(p.wall_shear[-1] - p.wall_shear[0]) / p.base_shear[-1] for p in pushes])
    roots, vectors = np.linalg.eigh(np.sqrt(np.outer(masses, masses)) * flexibility)
    time = np.arange(0, len(motion) * 0.01 + model.timing.free_vibration, 0.0005)
    ground = np.interp(time, 0.01 * np.arange(len(motion)), motion * 9.81, right=0)
    sway, forces = 0, 0
    for omega, shape in zip(roots**-0.5, vectors.T / np.sqrt(masses), strict=True):
        oscillator = signal.lsim(([-1], [1, 2 * ratios(omega) * omega, omega**2]), ground, time)[1]
        part = np.outer(oscillator * (shape @ masses), shape)
        sway, forces = sway + part, forces + omega**2 * part * masses
    shears = np.cumsum(forces[:, ::-1], axis=1)[:, ::-1]
    return np.abs(shears).max(axis=0), np.abs(sway).max(axis=0), np.abs(forces @ wall_share).max()


def rayleigh(omega):
    first, second = 2 * np.pi / 0.5, 2 * np.pi / 0.1
    return 0.025 * (first * second / omega + omega) / (first + second)


@pytest.mark.parametrize(
    "overrides",
    [
        {"analysis.model": "elastic"},
        NEVER_YIELDS,
        {"analysis.model": "fibre"},
        {"analysis.model": "elastic", "damping.model": "rayleigh-initial"},
        BEAMS | {"analysis.model": "elastic"},
        FRAMES | {"analysis.model": "elastic"},
        BEAMS | {"analysis.model": "fibre"},
        FRAMES | {"analysis.model": "fibre"},
    ],
    ids=str,
)
def test_kept_elastic_each_model_matches_modal_superposition(wall_file, make_burst, overrides):
    model = model_of(wall_file, overrides | {"analysis.time_step": 0.001, "damping.periods": [0.5, 0.1]})
    motion = make_burst(3, 1.0) * (1e-4 if overrides["analysis.model"] == "fibre" else 1)
    peaks = respond(model, motion, 0.01).peaks
    shears, sways, wall_base = superposition(model, rayleigh, motion)
    assert peaks["displacement"] == pytest.approx(sways, rel=0.01)
    assert peaks["total_shear"] == pytest.approx(shears, rel=0.01)
    if model.lone_wall:
        assert peaks["wall_shear"] == pytest.approx(shears, rel=0.01)
    elif model.gauge:
        assert peaks["wall_shear"][0] == pytest.approx(wall_base, rel=0.01)


def test_modal_damping_gives_every_mode_its_ratio(wall_file, make_burst):
    settings = {"analysis.model": "elastic", "analysis.time_step": 0.001, "damping.model": "modal"}
    model, motion = model_of(wall_file, settings | {"damping.ratio": 0.05}), make_burst(3, 1.0)
    response = respond(model, motion, 0.01)
    assert response.peaks["wall_shear"] == pytest.approx(
        superposition(model, lambda _: 0.05, motion)[0], rel=0.01
    )
    assert response.equilibrium_error < 0.005


def test_a_very_stiff_wall_moves_with_the_ground(wall_file, make_burst):
    """OpenSees gives accelerations relative to the ground."""
    model = model_of(
        wall_file, {"analysis.model": "elastic", "storeys.count": 1, "analysis.mass_share": 0.001}
    )
    peaks = respond(model, make_burst(1), 0.01).peaks
    assert peaks["floor_acceleration"][0] == pytest.approx(0.4, rel=0.01)
    assert peaks["wall_shear"][0] == pytest.approx(0.4 * 9.81 * model.program.masses[0], rel=0.01)


@pytest.mark.parametrize("overrides", [{}, BEAMS, FRAMES, {"damping.model": "modal"}], ids=str)
def test_base_shear_balances_floor_inertia_after_yielding(wall_file, make_burst, overrides):
    response = respond(model_of(wall_file, overrides), 2 * make_burst(2), 0.01)
    assert response.equilibrium_error < 0.01
    assert response.peaks.get("yielded", [1])[0] == 1


@pytest.fixture
def shaken(wall_file, make_burst):
    model = model_of(wall_file, {})
    shaking = model.shaking(2 * make_burst(2), 0.01)
    return model, run_history(model.program, model.damping, shaking)


def test_a_spike_and_a_gap_in_equilibrium_are_flagged(shaken):
    model, traces = shaken
    assert reduce_traces(model, traces).flags == ""
    shear = traces.wall_shear.copy()
    shear[100, 2] = 2 * np.abs(shear[:, 2]).max()
    spoilt = replace(traces, wall_shear=shear, support_shear=1.05 * traces.support_shear)
    flags = reduce_traces(model, spoilt).flags
    assert "storey 3" in flags and "differ by 5.0%" in flags


def test_a_jump_to_a_false_equilibrium_is_a_failure(shaken):
    model, traces = shaken
    traces.wall_deformation[200:, -1, 0] -= 0.1
    with pytest.raises(AnalysisError, match="false equilibrium in storey 4"):
        reduce_traces(model, traces)


def test_a_resolved_wave_is_no_spike():
    wave = np.cos(np.arange(200) * 2 * np.pi / 20)[:, None]
    assert spike_ratios(wave, wave)[0] < 1.06


def test_the_spike_filter_is_a_running_median_of_five():
    noise = np.random.default_rng(0).normal(size=(9, 300))
    filtered = ndimage.median_filter(noise, size=(5, 1), mode="nearest")
    assert spike_ratios(noise, noise) == pytest.approx(
        np.abs(noise).max(axis=0) / np.abs(filtered).max(axis=0)
    )


def test_damping_is_never_negative_while_concrete_cracks(wall_file):
    model = model_of(wall_file, {})
    concretes = [c for c in model.program.commands if c[1:2] == ["Concrete02"]]
    share = model.damping.initial_share
    assert concretes and all(share * 2 * c[3] / c[4] > (1 - share) * c[-1] for c in concretes)


def test_the_modal_parts_add_up_and_a_slow_push_is_first_mode(wall_file):
    model = model_of(wall_file, {"analysis.model": "elastic"})
    response = respond(model, 0.1 * np.sin(np.linspace(0, np.pi, 500)), 0.01)
    assert response.modal_parts.sum(axis=0) == pytest.approx(response.peaks["wall_shear"])
    # Under a static ground acceleration, each mode takes its effective mass's share of the base shear.
    shares = response.modal_parts[:, 0] / response.peaks["wall_shear"][0]
    assert shares == pytest.approx(model.mass_ratios, abs=0.01)


def test_strain_and_curvature_follow_the_moment_before_cracking(wall_file):
    setup = shaken_model(load_building(wall_file, {"storeys.count": 1}))
    peaks = respond(setup.model, 0.05 * np.sin(np.linspace(0, np.pi, 200)), 0.01).peaks
    section = setup.structure.frames[0].piers[0].sections[0]
    concrete = (3250 * 30**0.5 + 14000) * 1000
    axial = concrete * 1.2 + 2e8 * section.steel_area
    bending = concrete * 1.6 + 2e8 * sum(bar.area * bar.position**2 for bar in section.layers)
    # The gauge is the lowest 1.875 m of the 3 m wall.
    curvature = peaks["wall_shear"][0] * (3 - 1.875 / 2) / bending
    assert peaks["wall_moment"][0] == pytest.approx(3 * peaks["wall_shear"][0], rel=0.01)
    assert peaks["curvature"][0] == pytest.approx(curvature, rel=0.02)
    assert peaks["concrete_strain"][0] == pytest.approx(setup.wall.axial[0] / axial + 2 * curvature, rel=0.02)
    assert (peaks["yielded"][0], peaks["plastic_rotation"][0]) == (0, 0)


def test_a_hinge_turns_by_what_the_elastic_wall_cannot(wall_file):
    settings = {"storeys.count": 1, "analysis.model": "hinge", "analysis.yield_moments": [[1, 800]]}
    model = model_of(wall_file, settings | {"analysis.hardening": 0.0001, "analysis.shear_stiffness": 1})
    peaks = respond(model, 0.3 * np.sin(np.linspace(0, np.pi, 100)), 0.01).peaks
    concrete = (3250 * 30**0.5 + 14000) * 1000
    elastic = peaks["wall_shear"][0] * (27 / (3 * 0.5 * concrete * 1.6) + 3 / (0.4 * concrete))
    assert peaks["yielded"][0] == 1
    assert peaks["plastic_rotation"][0] == pytest.approx(
        (peaks["displacement"][0] - elastic) / (3 - 0.375 / 2), rel=0.05
    )


@pytest.mark.parametrize("direction", "xy")
def test_the_planar_building_has_the_weight_and_period_of_the_3d_one(wall_file, direction):
    """Two separate models: with the same cracked stiffness, they differ by joints and shear deformation only."""
    settings = {"analysis.model": "elastic", "analysis.flexural_stiffness": 0.5, "analysis.p_delta": False}
    shape = {
        "walls.length": None,
        "grid.y": [4, 5, 6],
        "storeys.count": 10,
        "code.slab": "none",
        "analysis.direction": direction,
    }
    setup = shaken_model(load_building(wall_file, BEAMS | settings | shape))
    assert setup.model.periods[0] == pytest.approx(setup.design_period, rel=0.04)
    assert setup.model.program.gravity_load == pytest.approx(setup.design.weight, rel=1e-4)


def test_expected_strengths_are_those_of_table_5_1(wall_file):
    setup = shaken_model(load_building(wall_file, {"analysis.strengths": "expected"}))
    section = planar_structure(setup.design).frames[0].piers[0].sections[0]
    assert (section.fc, section.layers[0].steel.fy) == pytest.approx((1.3 * 30, 1.2 * 420))


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"analysis.wall": "A2-A3"}, "not a wall along x.*B1-C1, B4-C4"),
        (FRAMES | {"analysis.system": "wall"}, "no wall runs along x"),
        (BEAMS | {"analysis.mass_share": 0.5}, 'need system = "wall"'),
    ],
)
def test_settings_that_do_not_fit_the_building_are_refused(wall_file, overrides, words):
    with pytest.raises(InputError, match=words):
        model_of(wall_file, overrides)


UNLIKE = {
    "walls": [
        {"at": ["B1-C1", "B4-C4", "A2-A3", "D2-D3"], "thickness": 0.3},
        {"at": ["B2-C2", "B3-C3"], "thickness": 0.3, "length": 2.5},
    ]
}


def test_unlike_walls_are_analysed_together_by_default(wall_file):
    structure = shaken_model(load_building(wall_file, UNLIKE)).structure
    assert [(f.piers[0].sections[0].depth, f.copies) for f in structure.frames] == [(5, 2), (2.5, 2)]


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (UNLIKE | {"analysis.system": "wall"}, "Unlike walls"),
        ({"walls.at": ["B1-C1", "B2-C2", "A2-A3", "D2-D3"]}, "twists"),
        ({"analysis.time_step": 0.02}, "coarse"),
        ({"analysis.axial_forces": [[1, 55], [4, 10]]}, "Is it in kN"),
    ],
)
def test_a_model_that_would_mislead_gives_a_warning(wall_file, overrides, words):
    with pytest.warns(SeisflowWarning, match=words):
        model_of(wall_file, overrides)
