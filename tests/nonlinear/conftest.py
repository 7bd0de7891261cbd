import warnings

import pytest

from seisflow import SeisflowWarning
from seisflow.building.reader import building_from
from seisflow.nonlinear.shaken_model import shaken_model

FOUR_WALLS = {
    "name": "small",
    "storeys": {"count": 4},
    "grid": {"x": [5, 5, 5], "y": [5, 5, 5]},
    "walls": [{"at": ["B1-C1", "B4-C4", "A2-A3", "D2-D3"], "thickness": 0.3, "length": 4.0}],
    "code": {"name": "tbdy2018"},
    "site": {"sds": 1.0, "sd1": 0.4},
}


@pytest.fixture(scope="session")
def building():
    """Four storeys on four walls, with any of its tables replaced. Keywords go under [analysis]."""

    def build(tables=(), **analysis):
        return building_from(FOUR_WALLS | dict(tables) | {"analysis": analysis}, "small")

    return build


@pytest.fixture(scope="session")
def prepare(building):
    """The same, ready for shaking."""

    def build(tables=(), **analysis):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SeisflowWarning)
            return shaken_model(building(tables, **analysis))

    return build
