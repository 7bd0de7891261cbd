import pytest

from seisflow import load_building
from seisflow.building.gravity import gravity_loads
from seisflow.building.layout import lay_out


def test_the_towers_first_floor_weighs_what_a_hand_count_gives():
    building = load_building("tower50")
    layout = lay_out(building)
    gravity = gravity_loads(building, layout)
    floor = 900 * (0.17 * 25 + 1.2 + 0.3 * 2) + 1909
    members = 25 * (28 * 1.2**2 * 3 + 4 * 7 * 1 * 3 + (360 - 4 * 7) * 0.3 * 0.53)
    assert (len(layout.columns), len(layout.walls), len(layout.beams)) == (28, 4, 56)
    assert gravity.seismic.per_floor[0] == pytest.approx(floor + members)
    assert gravity.live.per_floor[0] == pytest.approx(900 * 2)


def test_a_middle_beam_takes_the_trapezoids_of_the_45_degree_rule():
    building = load_building("tower50")
    live = gravity_loads(building, lay_out(building)).live
    # A 7 m span between a 6 m and a 7 m bay: a trapezoid 3 m deep, and a triangle 3.5 m deep.
    assert live.on_beams["C3/D3"][0] / 2 == pytest.approx((7 + 1) / 2 * 3 + 7 * 3.5 / 2, rel=0.02)
