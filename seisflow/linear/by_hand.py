"""The equivalent load from a period and a weight, with no model."""

import math
from dataclasses import dataclass

import numpy as np

from seisflow.building.fields import MAX_STOREYS
from seisflow.codes import Edition, lateral
from seisflow.codes.edition import LateralSystem
from seisflow.codes.steps import Step, at_most
from seisflow.codes.tbdy2018 import simplified
from seisflow.codes.tbdy2018.edition import Tbdy2018
from seisflow.errors import InputError
from seisflow.linear.simplified import base_shear_steps
from seisflow.units import Array

_TOPIC = "Equivalent load"


@dataclass(frozen=True)
class HandCalculation:
    base_shear: float
    floor_forces: Array | None  # for equal floors and storeys; None where their number is not given
    steps: tuple[Step, ...]


def equivalent_load(
    edition: Edition, period: float, weight: float, height: float | None = None, storeys: int | None = None
) -> HandCalculation:
    """R and D are those of `edition.code` or of its system. The period cap needs height and storeys."""
    code = edition.code
    _check_ranges(weight, height, storeys)
    if not 0 < period <= 30:
        raise InputError(
            f"period: {period:g} is out of range. Give the first period in s, above 0 and up to 30."
        )
    listed = edition.listed_behaviour(code.system or "dual")
    if not code.system and (not code.R or (listed.D and not code.D)):
        raise InputError(f"Give {'R and D' if listed.D else 'R'}, or the system whose values are to be used.")
    if height and not code.system and listed.D:
        raise InputError("The cap on the period depends on the system. Give the system with the height.")
    behaviour = edition.as_given(listed)
    system = LateralSystem(code.system or "dual", height, storeys) if height and storeys else None
    load = edition.equivalent_load(weight, period, behaviour, system, _TOPIC)
    steps = edition.site_steps(height)
    for name, value, given in (("R", behaviour.R, code.R), ("D", behaviour.D, code.D)):
        if value:
            origin = "given" if given else f"{code.system}, before the rules on the walls' share"
            steps.append(Step(_TOPIC, name, float(value), "", edition.clauses["R"], origin))
    steps += load.steps
    limit, clause = edition.elf_height_limit(1.0, False), edition.clauses["elf limit"]
    if not height or not storeys:
        working = f"give the height and storeys to apply the period cap and the limit of {limit:g} m"
        steps.append(Step(_TOPIC, "Limits of use", "not checked", "", clause, working))
        return HandCalculation(load.base_shear, None, tuple(steps))
    roof = lateral.roof_force(load.base_shear, storeys)
    steps += [
        Step(_TOPIC, "Roof force, ΔFN", roof, "kN", edition.clauses["floor forces"], "0.0075·N·Vt"),
        at_most(_TOPIC, "Height for the equivalent load method", height, limit, "m", clause, "if regular"),
    ]
    return HandCalculation(
        load.base_shear, lateral.floor_forces(load.base_shear, *_equal_floors(storeys)), tuple(steps)
    )


def simplified_load(
    edition: Edition, weight: float, height: float | None = None, storeys: int | None = None
) -> HandCalculation:
    """Chapter 17 of TBDY-2018. Of its many limits only the height can be checked without a model."""
    if not isinstance(edition, Tbdy2018):
        raise InputError("The simplified rules are those of the 2018 code. Use tbdy2018.")
    _check_ranges(weight, height, storeys)
    shear = simplified.base_shear(edition.design.sds, weight)
    steps = [*edition.site_steps(height), *base_shear_steps(edition.design.sds, weight)]
    topic = steps[-1].topic
    if height:
        steps.append(at_most(topic, "Height", height, simplified.tallest(edition.dts), "m", "17.1.1"))
    steps.append(
        Step(topic, "Limits on the plan and members", "not checked", "", "17.2-17.4", "they need a model")
    )
    forces = lateral.triangular_forces(shear, *_equal_floors(storeys)) if storeys else None
    return HandCalculation(shear, forces, tuple(steps))


def _equal_floors(storeys: int) -> tuple[Array, Array]:
    return np.ones(storeys), np.arange(1.0, storeys + 1)


def _check_ranges(weight: float, height: float | None, storeys: int | None) -> None:
    if not (math.isfinite(weight) and weight > 0):
        raise InputError(f"weight: {weight:g} is out of range. Give the seismic weight in kN, above 0.")
    if (height is None) != (storeys is None):
        raise InputError("Give the height and the number of storeys together.")
    if (
        height is not None
        and storeys is not None
        and not (1 <= storeys <= MAX_STOREYS and 2 <= height / storeys <= 12)
    ):
        raise InputError(
            f"height, storeys: give the whole height in m, for 1 to {MAX_STOREYS} storeys of 2 to 12 m."
        )
