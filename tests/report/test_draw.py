import numpy as np
import pytest
from matplotlib.figure import Figure

from seisflow.building.layout import lay_out
from seisflow.building.reader import load_building
from seisflow.cli.app import run_command
from seisflow.report.plots.drawings import draw_plan


@pytest.mark.parametrize(
    ("model", "titles"),
    [
        ("cantilever16", ["Elevation along x", "Sections of wall"]),
        ("core30", ["Plan of storeys 1–30", "Elevation along x", "Elevation along y", "Sections of core"]),
        ("apartment12", ["Plan of storey -1", "Plan of storeys 1–12", "Sections of lift"]),
    ],
)
def test_a_sheet_has_plans_elevations_and_sections(tmp_path, model, titles):
    assert run_command(["draw", model, "--out", str(tmp_path / "sheet.svg")]) == 0
    text = (tmp_path / "sheet.svg").read_text(
        encoding="utf-8"
    )  # each text stands beside its outline as a comment
    assert [title for title in (model, *titles) if title not in text] == []


def test_the_plan_is_to_scale(wall_file):
    building, axes = load_building(wall_file), Figure().subplots()
    draw_plan(axes, building, lay_out(building), 0, picked=["B1-C1"])
    (picked,) = (each for each in axes.collections if each.get_label() == "Analysed wall")
    # 4 m by 0.3 m, in the middle of the bay from 5 to 10 m.
    np.testing.assert_allclose(picked.get_paths()[0].get_extents().get_points(), [(5.5, -0.15), (9.5, 0.15)])
    assert axes.get_aspect() == 1


def test_a_drawing_replaces_only_a_drawing(wall_file, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert [run_command(["draw", "wall.toml"]) for _ in range(2)] == [0, 0]
    assert (tmp_path / "wall.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "wall.png").write_bytes(b"a photograph")
    assert run_command(["draw", "wall.toml"]) == 2 and "--out" in capsys.readouterr().err
    assert (tmp_path / "wall.png").read_bytes() == b"a photograph"
