"""Reads results.h5 as pandas tables. Nothing is read until it is asked for."""

import contextlib
import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd

from seisflow.building.schema import Building
from seisflow.building.settings import BetaForm
from seisflow.errors import InputError
from seisflow.nonlinear.quantities import BETA_FORMS, DESIGN_COLUMNS, MODAL_PARTS, RUN_COLUMNS
from seisflow.study.hdf5 import open_results, read_columns


class Variant:
    """One building under one scaled suite. A record whose analysis failed or is still to run has NaN peaks."""

    def __init__(self, parent: h5py.Group, name: str) -> None:
        self._parent, self._name = parent, name

    @property
    def _group(self) -> h5py.Group:
        """Opened for each use, since HDF5 holds every open group in memory."""
        return self._parent[self._name]

    @property
    def number(self) -> int:
        return int(self._name)

    @property
    def axes(self) -> dict[str, Any]:
        """The value of each axis of the sweep."""
        return dict(json.loads(self._group.attrs["axes"]))

    @property
    def problem(self) -> str:
        """Why the variant could not be designed or modelled; it then has no tables. Empty if it could."""
        return str(self._group.attrs["problem"])

    @property
    def building(self) -> Building:
        return Building.model_validate_json(self._member("input")[()])

    @property
    def info(self) -> dict[str, Any]:
        """Single values: the wall, the model, its damping, the suite, the design's totals."""
        attributes = self._member("info").attrs
        return {
            key: value.item() if isinstance(value, np.generic) else value for key, value in attributes.items()
        }

    @property
    def has_wall(self) -> bool:
        return "beta_v" in self._group

    @property
    def failures(self) -> int:
        if self.problem:
            return 1
        runs = self._member("tables/runs")
        return sum(
            list(runs[name].asstr()[()]).count("failed")
            for name in ("status", "refined_status")
            if name in runs
        )

    @property
    def quantities(self) -> tuple[str, ...]:
        """What `peaks` can give for this model."""
        return tuple(self._member("response"))

    def table(self, name: str) -> pd.DataFrame:
        """One of the stored tables, indexed by its first column."""
        columns = read_columns(self._member(f"tables/{name}"))
        return pd.DataFrame(columns).set_index(next(iter(columns)))

    @property
    def design(self) -> pd.DataFrame:
        return self.table("design")

    @property
    def runs(self) -> pd.DataFrame:
        return self.table("runs")

    def peaks(self, quantity: str = "wall_shear") -> pd.DataFrame:
        """Storeys by records."""
        return self._by_storey(self._member(f"response/{quantity}")[()])

    def beta_v(self, form: BetaForm | None = None) -> pd.DataFrame:
        """Storeys by records, in the given form or else that of `analysis.beta_form`."""
        chosen = form or self.info["beta_form"]
        table = self._by_storey(self._member(f"beta_v/{chosen}")[()])
        table.attrs["form"] = BETA_FORMS[chosen]
        return table

    def modal_parts(self) -> dict[str, pd.DataFrame]:
        """Each mode's signed part of the storey's shear at the instant of its peak, in kN."""
        parts = self._member("modal_parts")[()]
        return {name: self._by_storey(part) for name, part in zip(MODAL_PARTS, parts, strict=True)}

    def numerical_error(self) -> pd.DataFrame | None:
        """The relative change of the peak shear, and so of βv, on refining; None without `verify`.

        `mean` is the change of the mean over the records that finished both ways, `worst` that of a single record.
        """
        if "refined_shear" not in self._group:
            return None
        usual = self.peaks("wall_shear" if self.has_wall else "total_shear")
        refined = self._by_storey(self._group["refined_shear"][()])
        both = usual.notna() & refined.notna()
        return pd.DataFrame(
            {
                "mean": refined[both].mean(axis=1) / usual[both].mean(axis=1) - 1,
                "worst": (refined / usual - 1).abs().max(axis=1),
                "records": both.sum(axis=1),
            }
        )

    def hinges(self) -> pd.DataFrame:
        """A row for each record and storey in which the wall yielded."""
        names = ("yielded", "wall_axial", "wall_moment", "plastic_rotation", "yield_time")
        table = pd.DataFrame({name: self.peaks(name).T.stack() for name in names})
        return table[table["yielded"] == 1].drop(columns="yielded")

    def history(self, record: str, quantity: str = "wall_shear") -> pd.DataFrame:
        """Time by storeys. Stored only where `analysis.histories` is true."""
        records = self._records()
        if record not in records:
            raise InputError(f"There is no record {record!r}. The records are: {', '.join(records)}.")
        if "histories" not in self._group:
            raise InputError("No histories were stored. Run again with analysis.histories = true.")
        place = f"histories/{records.index(record) + 1}"
        values, time = self._member(f"{place}/{quantity}")[()], self._member(f"{place}/time")[()]
        storeys = pd.RangeIndex(1, values.shape[1] + 1, name="storey")
        return pd.DataFrame(values, index=pd.Index(time, name="time"), columns=storeys)

    def tidy(self) -> pd.DataFrame:
        """A row for each record and storey."""
        runs, design = (read_columns(self._member(f"tables/{name}")) for name in ("runs", "design"))
        storeys, records = len(design["storey"]), len(runs["record"])
        columns: dict[str, Any] = {name: np.repeat(runs[name], storeys) for name in RUN_COLUMNS}
        columns |= {name: np.tile(design[name], records) for name in DESIGN_COLUMNS if name in design}
        columns["failed_checks"] = self.info["failed_checks"]
        columns |= {name: values[()].T.ravel() for name, values in self._group["response"].items()}
        columns |= {f"beta_v_{form}": v[()].T.ravel() for form, v in self._group.get("beta_v", {}).items()}
        return pd.DataFrame(columns)

    def _records(self) -> list[str]:
        return list(self._member("tables/runs/record").asstr()[()])

    def _by_storey(self, values: Any) -> pd.DataFrame:
        storeys = pd.RangeIndex(1, len(values) + 1, name="storey")
        return pd.DataFrame(values, index=storeys, columns=pd.Index(self._records(), name="record"))

    def _member(self, path: str) -> Any:
        with contextlib.suppress(KeyError):
            return self._parent[f"{self._name}/{path}"]
        if self.problem:
            raise InputError(f"Variant {self.number} has no results: {self.problem}")
        parent, _, name = path.rpartition("/")
        if parent and parent in self._group:
            raise InputError(f"The results hold no {name!r}. There are: {', '.join(self._group[parent])}.")
        raise InputError(
            f"The results hold no {path}: the model has no wall, or the analysis did not finish."
        )


class Results:
    """A results file as it stood when it was opened; a batch may go on meanwhile."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = open_results(path)
        parent = self._file["variants"]
        self.variants = tuple(Variant(parent, name) for name in parent)

    @property
    def info(self) -> dict[str, Any]:
        """The study's name and kind, the command that ran it, and the versions used."""
        return dict(self._file.attrs)

    @property
    def is_sweep(self) -> bool:
        return bool(self._file.attrs["kind"] == "sweep")

    @property
    def failures(self) -> int:
        """Failed analyses, and variants that could not be designed."""
        return sum(variant.failures for variant in self.variants)

    @property
    def only(self) -> Variant:
        """The one variant of a single run."""
        if len(self.variants) != 1:
            raise InputError(f"{self.path} holds {len(self.variants)} variants. Use .variants[i] or .tidy().")
        return self.variants[0]

    def beta_v(self, form: BetaForm | None = None) -> pd.DataFrame:
        return self.only.beta_v(form)

    def peaks(self, quantity: str = "wall_shear") -> pd.DataFrame:
        return self.only.peaks(quantity)

    def tidy(self) -> pd.DataFrame:
        """A row for each variant, record and storey. A variant that could not be designed has one row."""
        frames = []
        for variant in self.variants:
            rows = pd.DataFrame({"status": ["not designed"]}) if variant.problem else variant.tidy()
            labels = {
                key: json.dumps(v) if isinstance(v, list | dict) else v for key, v in variant.axes.items()
            }
            front = pd.DataFrame([{"variant": variant.number} | labels] * len(rows))
            frames.append(pd.concat([front, rows], axis=1))
        return pd.concat(frames, ignore_index=True)

    def close(self) -> None:
        self._file.close()


def load_results(path: str | Path) -> Results:
    """Open a results folder, or its results.h5."""
    location = Path(path)
    return Results(location / "results.h5" if location.is_dir() else location)
