"""From a study to its jobs: each variant is designed, and its suite scaled."""

import json
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from seisflow.building.schema import Building
from seisflow.engine.timing import Timing
from seisflow.errors import AnalysisError, InputError, SeisflowWarning, collected_warnings
from seisflow.files import write_bytes, write_text
from seisflow.motions.motion import Motion
from seisflow.nonlinear.scaled_suite import ScaledSuite, SuiteLibrary, scale_for
from seisflow.study import tasks
from seisflow.study.definition import Study, VariantInput
from seisflow.study.fingerprints import all_code, digest, job_code
from seisflow.study.hosts import Outcome, Task
from seisflow.study.pools import Pool

_DESIGN_TIME_LIMIT = 1800.0  # s
_JOB_OVERHEAD = 0.1  # s to fork, build the model and store the result, which is most of a small job


@dataclass(frozen=True, slots=True)
class Job:
    key: str  # a hash of all that decides the result
    label: str
    model: Path
    motion: Motion
    factor: float
    estimate: float  # s


@dataclass(frozen=True)
class PlannedVariant:
    input: VariantInput
    problem: str = ""
    description: Path | None = None  # kept on disk, so that memory does not grow with the study
    scaled: ScaledSuite | None = None
    jobs: tuple[Job, ...] = ()
    refined_jobs: tuple[Job, ...] = ()
    warnings: tuple[str, ...] = ()

    def described(self) -> dict[str, Any]:
        assert self.description
        return dict(json.loads(self.description.read_bytes()))


@dataclass(frozen=True)
class Plan:
    study: Study
    variants: tuple[PlannedVariant, ...]
    fingerprint: str  # of all that the results will hold, but for the refined runs
    jobs: dict[str, Job] = field(repr=False)  # variants that share a job run it once


def make_plan(
    study: Study,
    cache: Path,
    pool: Pool,
    verify: bool,
    say: Callable[[str], None],
    meanwhile: Callable[[], object] = tuple,
) -> Plan:
    """A variant's problem is kept and the rest go on. It is raised if no variant is left.

    `meanwhile` is work for this process while the pool designs.
    """
    planner = _Planner(cache, verify)
    planner.read_inputs(variant.building for variant in study.variants if variant.building)
    planner.design(pool, say, meanwhile)
    prefix = "variant {}, " if study.kind == "sweep" else ""
    variants = tuple(planner.plan(variant, prefix.format(n)) for n, variant in enumerate(study.variants, 1))
    if all(variant.problem for variant in variants):
        error = next(iter(planner.problems.values()))
        raise type(error)(f"{study.name}: {error}")
    for doubt in dict.fromkeys(doubt for planned in variants for doubt in planned.warnings):
        warnings.warn(doubt, SeisflowWarning, stacklevel=2)
    unique = {job.key: job for planned in variants for job in (*planned.jobs, *planned.refined_jobs)}
    usual = (job.key for planned in variants for job in planned.jobs)
    return Plan(study, variants, digest(*planner.contents, *usual), unique)


class _Planner:
    def __init__(self, cache: Path, verify: bool) -> None:
        self.cache, self.verify, self.library = cache, verify, SuiteLibrary()
        self.descriptions: dict[Building, Path] = {}
        self.problems: dict[Building, InputError | AnalysisError] = {}
        self.suite_warnings: dict[int, list[str]] = {}
        self.contents: list[str] = []

    def read_inputs(self, buildings: Iterable[Building]) -> None:
        """Records and spectra come first: a wrong path should not wait for the designs."""
        for building in buildings:
            try:
                with collected_warnings() as caught:
                    suite = self.library.suite_for(building)
            except InputError as error:
                self.problems[building] = error
            else:
                self.suite_warnings.setdefault(id(suite), caught)
                self.descriptions[building] = self.cache / f"{_design_key(building, self.verify)}.json"

    def design(self, pool: Pool, say: Callable[[str], None], meanwhile: Callable[[], object]) -> None:
        missing = {path: building for building, path in self.descriptions.items() if not path.exists()}
        if len(missing) > 1:
            say(f"Designing {len(missing)} buildings")
        failed: dict[Path, InputError | AnalysisError] = {}
        for path, outcome in pool.map(
            lambda p: Task(tasks.prepare, (missing[p], self.verify), _DESIGN_TIME_LIMIT), missing, meanwhile
        ):
            if outcome.cause:
                failed[path] = (InputError if outcome.bad_input else AnalysisError)(outcome.cause)
            else:
                _keep(path, outcome)
        self.problems |= {b: failed[path] for b, path in self.descriptions.items() if path in failed}

    def plan(self, variant: VariantInput, prefix: str) -> PlannedVariant:
        building = variant.building
        if building is None or building in self.problems:
            return PlannedVariant(variant, str(self.problems[building]) if building else variant.problem)
        path, suite = self.descriptions[building], self.library.suite_for(building)
        described = json.loads(path.read_bytes())
        try:
            scaled = scale_for(building, suite, described["tables"]["design_modes"]["period [s]"][0])
        except InputError as error:
            self.problems[building] = error
            return PlannedVariant(variant, str(error))
        usual, *refined = described.pop("models")
        jobs = _jobs(self.cache, usual, scaled, prefix)
        checks = _jobs(self.cache, refined[0], scaled, f"{prefix}refined, ") if refined else ()
        doubts = (*described["warnings"], *self.suite_warnings[id(suite)])
        self.contents.append(digest(building.model_dump_json(), described, [m.id for m in suite.motions]))
        return PlannedVariant(variant, "", path, scaled, jobs, checks, doubts)


def _design_key(building: Building, verify: bool) -> str:
    """Variants that differ only in their records share one design."""
    spectrum = Path(building.site.spectrum).read_bytes() if building.site.spectrum else b""
    return digest(building.model_dump_json(exclude={"name", "records"}), spectrum, verify, all_code())


def _keep(path: Path, outcome: Outcome) -> None:
    description, models = outcome.value
    for facts, model in zip(description["models"], models, strict=True):
        facts["key"] = digest(model)
        write_bytes(path.with_name(f"{facts['key']}.model"), model)
    write_text(path, json.dumps(description | {"warnings": outcome.warnings}))


def _jobs(cache: Path, model: dict[str, Any], scaled: ScaledSuite, prefix: str) -> tuple[Job, ...]:
    path, timing, jobs = cache / f"{model['key']}.model", Timing(**model["timing"]), []
    for motion, factor in zip(scaled.suite.motions, scaled.factors, strict=True):
        steps = timing.expected_steps(motion.acceleration, motion.dt)
        key = digest(model["key"], motion.checksum, factor, job_code())
        estimate = _JOB_OVERHEAD + steps * model["cost"]
        jobs.append(Job(key, f"{prefix}record {motion.id}", path, motion, factor, estimate))
    return tuple(jobs)
