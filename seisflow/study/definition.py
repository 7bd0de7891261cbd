"""Study files: a base model, and axes over its entries."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from seisflow.building.fields import Table
from seisflow.building.reader import PATH_ENTRIES, beside, building_data, building_from
from seisflow.building.schema import Building
from seisflow.building.toml_input import find_file, override, read_toml, validate
from seisflow.errors import InputError
from seisflow.nonlinear.quantities import DESIGN_COLUMNS, QUANTITIES, RUN_COLUMNS

MAX_VARIANTS = 10_000
_RESULT_COLUMNS = (*QUANTITIES, *RUN_COLUMNS, *DESIGN_COLUMNS, "variant", "failed_checks", "problem")


@dataclass(frozen=True)
class VariantInput:
    axes: dict[str, Any]
    building: Building | None
    problem: str = ""  # why there is no building


@dataclass(frozen=True)
class Study:
    name: str
    kind: Literal["run", "sweep"]
    variants: tuple[VariantInput, ...]
    definition: dict[str, Any]  # as it is stored with the results
    cases: tuple[VariantInput, ...] = ()  # a run's one variant with other modelling choices
    planar_twins: bool = True  # whether a 3D model is also shaken in each plane, to compare


class _StudyFile(Table):
    name: Annotated[str, Field(min_length=1, max_length=200)]
    model: str
    set: dict[str, Any] = Field(default_factory=dict)
    axes: dict[str, Any]


def single_run(building: Building) -> Study:
    return Study(building.name, "run", (VariantInput({}, building),), {"model": building.name})


def load_study(study: str | Path, overrides: Mapping[str, object] | None = None) -> Study:
    """Read a study file, or a ready study by its name. `overrides` apply to its base model."""
    path = find_file(study, folder="studies")
    file = validate(_StudyFile, {"name": path.stem} | read_toml(path), str(study))
    axes = {name: _steps(name, values, str(study)) for name, values in _dotted(file.axes).items()}
    if math.prod(map(len, axes.values())) > MAX_VARIANTS:
        raise InputError(f"{study}: axes: they give over {MAX_VARIANTS} variants. Split the study.")
    fixed = _with_paths(_dotted(file.set), path.parent) | dict(overrides or {})
    varied = [
        key for steps in axes.values() for key in dict.fromkeys(key for _, step in steps for key in step)
    ]
    if twice := [key for key in varied if varied.count(key) > 1 or key in (overrides or {})]:
        raise InputError(f"{study}: {twice[0]} is set twice, by an axis and by another axis or an option.")
    base = override(building_data(find_file(file.model, path.parent)), fixed)
    variants = []
    for steps in itertools.product(*axes.values()):
        labels = {name: label for name, (label, _) in zip(axes, steps, strict=True)}
        changes = _with_paths({key: value for _, step in steps for key, value in step.items()}, path.parent)
        try:
            variants.append(VariantInput(labels, building_from(override(base, changes), file.model)))
        except InputError as error:
            variants.append(VariantInput(labels, None, str(error)))
    if all(variant.building is None for variant in variants):
        raise InputError(f"{study}: no variant is valid. The first: {variants[0].problem}")
    return Study(file.name, "sweep", tuple(variants), {"model": file.model, "set": fixed, "axes": file.axes})


def _dotted(table: Mapping[str, Any]) -> dict[str, Any]:
    """TOML reads an unquoted `a.b` as nested tables; this undoes that."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, dict):
            flat |= {f"{key}.{inner}": item for inner, item in _dotted(value).items()}
        else:
            flat[key] = value
    return flat


def _steps(name: str, values: Any, source: str) -> list[tuple[Any, dict[str, Any]]]:
    """Each value of an axis: its label, and the entries that it sets."""
    if not isinstance(values, list) or not values:
        raise InputError(f"{source}: axes.{name}: give a list of values, as [4, 6, 8].")
    if name in _RESULT_COLUMNS:
        raise InputError(f"{source}: axes.{name}: the results have a column of that name. Choose another.")
    steps = []
    for value in values:
        if isinstance(value, dict) and value and name.split(".")[0] not in Building.model_fields:
            entries = _dotted(value)
            steps.append((entries.pop("label", next(iter(entries.values()))), entries))
        else:
            steps.append((value, {name: value}))
    labels = [repr(label) for label, _ in steps]
    if len(set(labels)) < len(labels):
        raise InputError(
            f"{source}: axes.{name}: a value is listed twice. Drop it, or give each table a label."
        )
    return steps


def _with_paths(entries: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Files that a study names are looked for beside it."""
    return entries | {
        key: beside(folder, value)
        for key, value in entries.items()
        if tuple(key.split(".")) in PATH_ENTRIES and isinstance(value, str)
    }
