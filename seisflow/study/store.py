"""Writes results.h5 from a plan and its ended jobs. The file is replaced whole, never changed in place."""

import json
import platform
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from seisflow.engine.opensees import engine_version
from seisflow.files import replacing
from seisflow.motions.scaling import ratios_at, scaled_spectra
from seisflow.motions.spectra import MAX_PERIOD
from seisflow.nonlinear.amplification import capacity_shear
from seisflow.nonlinear.quantities import BETA_FORMS, MODAL_PARTS, QUANTITIES, quantities_of
from seisflow.nonlinear.scaled_suite import ScaledSuite
from seisflow.study.hdf5 import FORMAT, FORMAT_VERSION, Columns, keep_cache_small, write_columns
from seisflow.study.job_files import JobFiles, JobResult
from seisflow.study.plan import Plan, PlannedVariant
from seisflow.units import Array
from seisflow.version import __version__

_SPECTRUM_PERIODS = np.geomspace(0.02, 20, 120)  # s


def write_results(path: Path, plan: Plan, files: JobFiles, command: str) -> None:
    # Through a Python file, a full disk is an ordinary OSError.
    with replacing(path) as scratch, scratch.open("w+b") as stream, h5py.File(stream, "w") as file:
        keep_cache_small(file)
        file.attrs.update(
            format=FORMAT,
            format_version=FORMAT_VERSION,
            name=plan.study.name,
            kind=plan.study.kind,
            command=command,
            study=json.dumps(plan.study.definition, default=str),
            created=datetime.now(UTC).isoformat(timespec="seconds"),
            fingerprint=plan.fingerprint,
            seisflow_version=__version__,
            opensees_version=engine_version(),
            python_version=platform.python_version(),
        )
        for number, variant in enumerate(plan.variants, 1):
            group = file.create_group(f"variants/{number:05}")
            group.attrs.update(axes=json.dumps(variant.input.axes, default=str), problem=variant.problem)
            if variant.input.building:
                group["input"] = variant.input.building.model_dump_json()
            if variant.scaled:
                _write_variant(group, variant, variant.scaled, files)


def _write_variant(group: h5py.Group, variant: PlannedVariant, scaled: ScaledSuite, files: JobFiles) -> None:
    building, described = variant.input.building, variant.described()
    assert building
    info, tables = described["info"], described["tables"]
    info |= _suite_info(scaled) | {"name": building.name, "intensity": building.records.intensity}
    group.create_group("info").attrs.update(info | {"warnings": "\n".join(variant.warnings)})

    results = [files.load(job.key) for job in variant.jobs]
    refined = [files.load(job.key) for job in variant.refined_jobs]
    periods = np.minimum(tables["modes"]["period [s]"], MAX_PERIOD)
    tables["modes"]["suite_ratio"] = ratios_at(scaled.suite, scaled.factors, scaled.target, periods)
    for name, columns in (
        tables | _suite_tables(scaled) | {"runs": _runs(variant, results, refined)}
    ).items():
        write_columns(group, f"tables/{name}", columns)

    design, has_wall = tables["design"], "wall" in info
    missing = np.full(len(design["storey"]), np.nan)

    def by_record(source: list[JobResult], name: str) -> Array:
        return np.array([result.peaks.get(name, missing) for result in source]).T

    response = group.create_group("response", track_order=True)
    for name in quantities_of(info["model"] if has_wall else None):
        _dataset(response, name, by_record(results, name), *QUANTITIES[name])
    no_parts = np.tile(missing, (len(MODAL_PARTS), 1))
    parts = np.stack([no_parts if r.modal_parts is None else r.modal_parts for r in results], axis=2)
    _dataset(group, "modal_parts", parts, "kN", f"part ({', '.join(MODAL_PARTS)}) by storey by record")
    if refined:
        shear = by_record(refined, "wall_shear" if has_wall else "total_shear")
        _dataset(group, "refined_shear", shear, "kN", "peak shear with half the step and a finer mesh")
    for form, meaning in BETA_FORMS.items() if has_wall else ():
        vd, md, mp = (np.array(design[label]) for label in ("vd [kN]", "md [kN·m]", "mp [kN·m]"))
        beta = by_record(results, "wall_shear") / capacity_shear(vd, md, mp, form)[:, None]
        _dataset(group, f"beta_v/{form}", beta, "1", f"Ve / (Mp/Md · Vd), with {meaning}")
    for number, (job, result) in enumerate(zip(variant.jobs, results, strict=True), 1):
        if building.analysis.histories and result.status == "done":
            for name, values in files.histories(job.key).items():
                unit = "s" if name == "time" else QUANTITIES[name][0]
                _dataset(group, f"histories/{number}/{name}", values, unit, f"of record {job.motion.id}")


def _dataset(parent: h5py.Group, name: str, values: Array, units: str, meaning: str) -> None:
    parent.create_dataset(name, data=values).attrs.update(units=units, meaning=meaning)


def _suite_info(scaled: ScaledSuite) -> dict[str, Any]:
    return {
        "suite": scaled.suite.name,
        "artificial": scaled.suite.artificial,
        "scaling": scaled.method,
        "scaling_from": scaled.period_range[0],
        "scaling_to": scaled.period_range[1],
        "code_range_from": scaled.rules.period_range[0],
        "code_range_to": scaled.rules.period_range[1],
        "lift": scaled.lift,
    }


def _suite_tables(scaled: ScaledSuite) -> dict[str, Columns]:
    checks = scaled.checks
    spectra = scaled_spectra(scaled.suite, scaled.factors, _SPECTRUM_PERIODS)
    return {
        "suite_checks": {
            "check": [check.name for check in checks],
            "clause": [check.clause for check in checks],
            "verdict": [
                {True: "passed", False: "failed", None: "unchecked"}[check.passed] for check in checks
            ],
            "detail": [check.detail for check in checks],
        },
        "spectra": {"period [s]": _SPECTRUM_PERIODS, "target [g]": scaled.target(_SPECTRUM_PERIODS)}
        | {f"record_{number} [g]": spectrum for number, spectrum in enumerate(spectra, 1)},
    }


def _runs(variant: PlannedVariant, results: list[JobResult], refined: list[JobResult]) -> Columns:
    def of(items: Any, *labels: str, prefix: str = "") -> dict[str, list[Any]]:
        return {prefix + label: [getattr(item, label.split()[0]) for item in items] for label in labels}

    motions = [job.motion for job in variant.jobs]
    columns: dict[str, list[Any]] = {"record": [motion.id for motion in motions]}
    columns |= of(motions, "source", "event", "checksum", "artificial", "matched", "dt [s]", "pga [g]")
    columns |= {"points": [motion.npts for motion in motions], "scale": [job.factor for job in variant.jobs]}
    columns |= {"job": [job.key for job in variant.jobs]} | of(variant.jobs, "estimate [s]")
    columns |= of(results, "status", "cause", "log", "flags", "retries", "equilibrium_error")
    columns |= of(results, "seconds [s]", "memory [MB]")
    if refined:
        columns["refined_job"] = [job.key for job in variant.refined_jobs]
        columns |= of(variant.refined_jobs, "estimate [s]", prefix="refined_")
        columns |= of(refined, "status", "cause", prefix="refined_")
    return columns
