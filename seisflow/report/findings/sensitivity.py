"""How far other modelling choices move a wall's βv."""

from dataclasses import dataclass

import pandas as pd

from seisflow.report.findings.judged_run import JudgedRun
from seisflow.report.findings.judged_walls import JudgedWalls
from seisflow.report.wording import listed
from seisflow.study.results import Results
from seisflow.study.sensitivity import SOURCES
from seisflow.study.variant import Variant

AS_GIVEN = "as given"


@dataclass(frozen=True)
class Sensitivity:
    rows: pd.DataFrame  # the first is the run as it was given

    @property
    def span(self) -> tuple[float, float]:
        """A case with unfinished records counts by its change on those that did finish."""
        values = self.rows["beta_v_at_base_mean"].iloc[0] * (1 + self.rows["change"])
        return float(values.min()), float(values.max())

    @property
    def statement(self) -> str:
        rows = self.rows.dropna(subset="design_ratio_largest")
        short = rows["design_ratio_largest"] > 1
        turned = [
            f"{row['choice']} {row['value']}" for row in rows[short != short.iloc[0]].to_dict("records")
        ]
        if turned:
            text = f"The verdict does not hold through all modelling choices: it turns with {listed(turned)}."
        else:
            ratios = rows["design_ratio_largest"]
            text = (
                f"The verdict holds through all {len(rows) - 1} other modelling choices: the largest ratio of "
                f"demand to design shear stays between {ratios.min():.2f} and {ratios.max():.2f}."
            )
        unfinished = [
            f"{row['choice']} {row['value']}"
            for row in self.rows[1:].to_dict("records")
            if row["finished"] != row["records"]
        ]
        return text + (f" Some records did not finish with {listed(unfinished)}." if unfinished else "")


def sensitivity_of(results: Results, subject: JudgedRun) -> Sensitivity | None:
    if not (results.sensitivity and subject.has_wall and subject.finished):
        return None
    rows = [{"choice": AS_GIVEN, "value": ""} | _row(subject, subject.variant)]
    for case in results.sensitivity:
        found = (
            {"problem": case.problem}
            if case.problem
            else _row(subject, case.of(subject.info["wall"], subject.info["direction"]))
        )
        rows.append(case.axes | found | {"range": SOURCES.get(case.axes["choice"], "")})
    return Sensitivity(pd.DataFrame(rows))


def _row(subject: JudgedRun, view: Variant) -> dict[str, object]:
    """The change is taken over the records that finished both ways."""
    run, given, own = JudgedRun(view), subject.variant.beta_v("base").iloc[0], view.beta_v("base").iloc[0]
    both = given.notna() & own.notna()
    row: dict[str, object] = {"wall": subject.name, "records": len(run.runs), "finished": run.finished}
    if not both.any():
        return row
    worst = JudgedWalls(view).governing
    return row | {
        "beta_v_at_base_mean": own.mean(),
        "change": own[both].mean() / given[both].mean() - 1,
        "design_ratio_largest": float(run.against_design.ratio.max()),
        "governing_wall": worst.name,
        "governing_design_ratio_largest": float(worst.against_design.ratio.max()),
    }
