"""What programs written against release 0.1.0 rely on. The lists are from its docs/api.md and its study scripts."""

import inspect
from importlib import import_module

import pytest

import seisflow

BATCH = "records out * overrides jobs verify scheduler retry time_limit paper progress"
SIGNATURES = {
    "load_building": "model overrides",
    "design": "model overrides",
    "run": f"model {BATCH}",
    "sweep": f"study {BATCH}",
    "load_results": "path",
    "write_report": "results out * paper",
    "pushover": "model drift pattern overrides",
    "moment_curvature": "model storey overrides",
    "export": "model records record overrides",
    "read_record": "path dt units layout",
    "response_spectrum": "motion periods damping",
    "measure": "motion",
}
IMPORTS = {
    "analysis.design": "design",
    "analysis.linear.by_hand": "equivalent_load simplified_load",
    "building.reader": "load_building",
    "building.seismic": "Code Site",
    "codes": "code_at lateral",
    "codes.soils": "PAIRED",
    "report.style": "ACCENT INK PAGE_WIDTH drawing save_figure series_style",
    "units": "G",
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_call_of_that_release_still_binds(name):
    positional, _, keywords = (part.split() for part in SIGNATURES[name].partition("*"))
    bound = inspect.signature(getattr(seisflow, name)).bind(*positional, **{key: key for key in keywords})
    assert bound.arguments == {key: key for key in positional + keywords}


@pytest.mark.parametrize("module", IMPORTS)
def test_its_study_scripts_find_what_they_import(module):
    assert set(IMPORTS[module].split()) <= set(dir(import_module(f"seisflow.{module}")))
