"""What the report of an assessment holds."""

import math

from seisflow.assessment.lines import Assessment
from seisflow.codes.steps import figure
from seisflow.plurals import counted
from seisflow.report.files.document import Chart, Document, Section
from seisflow.report.findings.cautions import cautions
from seisflow.report.findings.judged_walls import judge_walls
from seisflow.report.findings.statements import model_statement, suite_statement
from seisflow.report.findings.verdict import Verdict, stamped
from seisflow.report.pages.provenance import provenance
from seisflow.report.plots.assessment import plot_assessment
from seisflow.report.table import Table, numbers, words

_REPEAT = (
    "Write them as thickness and horizontal in the wall's sections, and run the assessment again. A thicker or "
    "stronger wall changes the periods and draws other shear, so these sizes are a first trial."
)


def assessment_verdict(assessment: Assessment) -> Verdict:
    walls = judge_walls(assessment.results.only)
    failing = [line for line in assessment.lines if not line.passed]
    measured = [line for line in assessment.lines if line.storey is not None]
    worst = max(measured, key=lambda line: line.ratio, default=None)
    if assessment.failures:
        headline = f"The assessment is incomplete: {assessment.failures} of its analyses did not finish"
    elif failing:
        headline = (
            f"The building fails {len(failing)} of {counted(len(assessment.lines), 'check')} of "
            "TBDY-2018 chapter 13"
        )
    else:
        headline = f"The building passes the {len(assessment.lines)} checks of TBDY-2018 chapter 13 that are made here"
    largest = (
        f"The largest ratio of demand to capacity is {worst.ratio:.2f}: {worst.check.lower()} ({worst.member}) "
        f"in storey {worst.storey}, in stage {worst.stage}."
        if worst
        else ""
    )
    shears = [line for line in failing if line.check == "Wall shear"]
    advice = [f"Stage {line.stage}, to carry the shear. {line.mend}" for line in shears]
    advice += [_REPEAT] if shears else []
    advice += [f"Stage {line.stage}: {line.mend}" for line in failing if line.mend and line not in shears]
    if others := [line.check.lower() for line in failing if not line.mend]:
        advice.append(
            f"Stiffen or strengthen the building for its {', '.join(dict.fromkeys(others))}, and run it again."
        )
    doubts = tuple(caution for caution in cautions(walls) if "βv" not in caution)  # no check here rests on it
    return Verdict(
        stamped(headline, walls.subject.stamp), largest, tuple(advice), doubts, assessment.assumptions
    )


def assessment_table(assessment: Assessment) -> Table:
    lines = assessment.lines
    columns = [
        words("Stage", [line.stage for line in lines]),
        words("Check", [line.check for line in lines]),
        words("Member", [line.member for line in lines]),
        numbers("Storey", [math.nan if line.storey is None else line.storey for line in lines], ".0f"),
        words("Demand", [figure(line.demand) for line in lines]),
        words("Capacity", [f"{figure(line.capacity)} {line.unit}".strip() for line in lines]),
        numbers("Ratio", [line.ratio if line.capacity else math.nan for line in lines]),
        words("Verdict", ["passed" if line.passed else "failed" for line in lines]),
        words("Clause", [line.clause for line in lines]),
    ]
    return Table("assessment", "Demand over capacity, each at its worst member and storey.", columns)


def assessment_report(assessment: Assessment) -> Document:
    run = judge_walls(assessment.results.only).subject
    members = sum(line.storey is not None for line in assessment.lines)
    chart = Chart(
        "assessment",
        "Demand over capacity; the shaded side fails.",
        lambda axes: plot_assessment(axes, assessment),
        1.0 + 0.26 * members,
    )
    sections = [
        Section("Verdict", charts=[chart] if members else [], tables=[assessment_table(assessment)]),
        Section("What the chapter asks, and is not checked here", assessment.not_checked),
        Section(
            "Stage III",
            [suite_statement(run), "report.html, beside this file, shows its results wall by wall."],
        ),
        provenance(assessment.results),
    ]
    return Document(
        f"{assessment.name}: assessment", model_statement(run), assessment_verdict(assessment), sections
    )
