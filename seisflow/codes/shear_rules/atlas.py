"""seisflow's own rule: the formula as `seisflow fit` fits it to the mean peak shears of the ready study `atlas`."""

from dataclasses import dataclass

from seisflow.codes.shear_rules.formula import (
    CANTILEVERS,
    COUPLED,
    RANGE_NAMES,
    WALL_FRAMES,
    Formula,
    system_of,
)
from seisflow.codes.shear_rules.rule import Answer, WallCase, unless_ductile, unless_slender


@dataclass(frozen=True)
class Fit:
    formula: Formula
    scatter: float  # the CoV of demand over the rule at the base, in buildings left out of the fit
    ranges: tuple[tuple[float, float], ...]  # of each of RANGE_NAMES, rounded outwards


FITS = {
    CANTILEVERS: Fit(Formula(0.83, 1.46, 0.71), 0.08, ((0, 1),) * 6),
    WALL_FRAMES: Fit(Formula(0.83, 1.46, 0.71), 0.08, ((0, 1),) * 6),
    COUPLED: Fit(Formula(0.83, 1.46, 0.71), 0.08, ((0, 1),) * 6),
}


def fitted_to_atlas(case: WallCase) -> Answer:
    system, wall = system_of(case.coupled, case.walls_only), case.predictors
    fit = FITS[system]
    working = (
        "{:.0f} kN from the first mode and {:.0f} kN from the higher modes, ".format(*fit.formula.parts(wall))
        + f"with Mp/M1 = {wall.strength:.2f} and Vm/Vcr = {wall.cracking:.2f}. It estimates the mean demand on "
        f"{system} with a CoV of {fit.scatter:.2f}, and has no margin"
    )
    outside = [*unless_ductile(case), *unless_slender(case)]
    if case.whole != case.coupled:
        outside.append("fitted to single walls, and to coupled walls as a whole")
    if case.coupled and not case.walls_only:
        outside.append("fitted to coupled walls without frames")
    if not case.cracked:
        outside.append("fitted to modes from cracked stiffness")
    outside += [f"fitted to buildings without {each}" for each in case.irregularities]
    outside += [
        f"fitted to {name} from {least:g} to {largest:g}"
        for name, value, (least, largest) in zip(
            RANGE_NAMES.values(), wall.ranged.values(), fit.ranges, strict=True
        )
        if not least <= value <= largest
    ]
    return Answer(fit.formula.shear(wall, case.feet / case.height), working, tuple(outside))
