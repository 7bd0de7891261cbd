"""The records that a building file asks for, scaled as it says."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seisflow.building.schema import Building
from seisflow.codes import code_for
from seisflow.codes.record_rules import RecordRules
from seisflow.motions.checks import SuiteCheck, check_suite
from seisflow.motions.scaling import Method, default_range, lift_to_code, scale_suite
from seisflow.motions.spectra import Target
from seisflow.motions.suite import Suite, check_factors
from seisflow.motions.suites import load_suite

DEFAULT_SUITE = "artificial"
_TARGET_SAMPLES = np.geomspace(0.01, 20, 400)  # s; two targets that agree here are the same


@dataclass(frozen=True)
class ScaledSuite:
    suite: Suite
    factors: tuple[float, ...]  # with the lift and the intensity
    method: Method
    period_range: tuple[float, float]
    lift: float
    target: Target
    rules: RecordRules
    checks: tuple[SuiteCheck, ...]


class SuiteLibrary:
    """Reads or generates each suite once, however many variants use it."""

    def __init__(self) -> None:
        self._suites: dict[tuple[object, ...], Suite] = {}

    def suite_for(self, building: Building) -> Suite:
        records, target = building.records, code_for(building).shaking
        name = records.suite or DEFAULT_SUITE
        key = (name, records.folder, target(_TARGET_SAMPLES).tobytes() if name == DEFAULT_SUITE else None)
        if key not in self._suites:
            self._suites[key] = load_suite(name, target, Path(records.folder) if records.folder else None)
        return self._suites[key]


def scale_for(building: Building, suite: Suite, period: float) -> ScaledSuite:
    """`period` is the design's first period. A suite that brings its own factors keeps them, unless told not to."""
    records, code = building.records, code_for(building)
    rules = code.record_rules(period)
    method = records.scaling or ("given" if suite.factors else "least-squares")
    period_range = records.periods or default_range(rules)
    factors = scale_suite(suite, code.shaking, method, period_range, period)
    lift = lift_to_code(suite, factors, code.shaking, rules) if records.meet_code else 1.0
    check_factors(suite, (factor * lift for factor in factors))
    # The last digits of a fit vary with the BLAS and its threads, and must not make a finished job look new.
    final = tuple(float(f"{factor * lift * records.intensity:.8g}") for factor in factors)
    checks = check_suite(suite, final, code.shaking, rules)
    return ScaledSuite(suite, final, method, period_range, lift, code.shaking, rules, checks)
