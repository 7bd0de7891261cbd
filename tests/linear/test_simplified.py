import pytest

from seisflow.building.reader import load_building
from seisflow.errors import InputError
from seisflow.linear.simplified import simplified_design

LOW = {"storeys.count": 4, "walls.length": 12, "walls.thickness": 0.5, "columns": [{"size": [0.6, 0.6]}]}


def simplified(overrides=None):
    return simplified_design(load_building("dual20", LOW | (overrides or {})))


def test_forces_of_a_building_that_qualifies():  # TBDY-2018 (17.9), (17.10), (17.21)
    result = simplified()
    assert result.qualifies
    assert result.base_shear == pytest.approx(1.2 * result.weight / 4)
    assert result.floor_forces / result.base_shear == pytest.approx([0.1, 0.2, 0.3, 0.4])
    assert result.wall_shears["C1-D1"] / result.base_shear == pytest.approx([0.5, 0.45, 0.35, 0.2])


@pytest.mark.parametrize(
    ("overrides", "rule"),
    [
        ({"storeys.count": 6}, "Height"),
        ({"code.importance": 1.2}, "Use class BKS 3"),
        ({"grid.x": [6, 6, 6, 6, 4]}, "Change between neighbouring spans"),
        ({"grid.x": [6, 6, 6, 6, 7]}, "Long side of the plan"),
        ({"storeys.lower_heights": [4.0]}, "Change between storey heights"),
        ({"loads.slab": 0.12}, "Slab thickness"),
        ({"walls": []}, "Walls, where DTS is 1 or 2"),
        ({"walls.at": ["C1-D1", "C2-D2", "A3-A4", "F3-F4"]}, "Walls along x on both sides of the centre"),
        ({"walls.thickness": 0.3}, "Wall area along x"),
        ({"columns": [{"size": [0.35, 0.35]}]}, "Column area"),
        ({"beams.size": [0.25, 0.5]}, "Beam width"),
        (
            {"columns": [{"storeys": 1, "size": [0.7, 0.7]}, {"storeys": "2-top", "size": [0.6, 0.6]}]},
            "Sections keep their size with height",
        ),
    ],
)
def test_each_broken_rule_is_named(overrides, rule):
    result = simplified(overrides)
    assert not result.qualifies
    assert rule in [step.name for step in result.steps if step.passed is False]


def test_the_2007_code_has_no_such_rules():
    with pytest.raises(InputError, match="tbdy2018"):
        simplified({"code.name": "dbybhy2007"})
