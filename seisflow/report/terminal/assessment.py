"""An assessment in a terminal."""

from seisflow.assessment.lines import Assessment
from seisflow.report.pages.assessment_report import assessment_table, assessment_verdict
from seisflow.report.terminal.summary import as_text, first_screen, printable, wrapped


def assessment_text(assessment: Assessment) -> str:
    verdict = assessment_verdict(assessment)
    blocks = [
        *first_screen(assessment.name, verdict, as_text(assessment_table(assessment))),
        wrapped(" ".join(verdict.assumptions)),
        "\n".join(["Not checked", *(wrapped(each, "- ") for each in assessment.not_checked)]),
    ]
    return printable("\n\n".join(filter(None, blocks)))
