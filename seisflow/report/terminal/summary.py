"""The results in a terminal, verdict first."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace

from seisflow.nonlinear.statistics import describe
from seisflow.report.findings.judged_run import JudgedRun, judge
from seisflow.report.findings.run_verdict import (
    Verdict,
    model_statement,
    numerics_statement,
    run_verdict,
    suite_statement,
    unbuilt_verdict,
)
from seisflow.report.findings.sweep_rows import summarise_sweep
from seisflow.report.findings.sweep_verdict import rule_error_table, sweep_statement, sweep_verdict
from seisflow.report.pages.run_tables import verdict_table
from seisflow.report.table import Column, aligned, numbers
from seisflow.report.wording import FORM_NAMES, MARKS
from seisflow.study.results import Results

_WIDTH = 100
_LISTED_STOREYS = 6
_RULE_HEADINGS = (
    "Rule",
    "V (kN)",
    "V/Vd",
    "As βv",
    "Demand/V",
    "Largest",
    "Storey",
    "",
    "Over (%)",
    "Short in",
)


def summary(results: Results) -> str:
    name = results.info["name"]
    if results.is_sweep:
        sweep = summarise_sweep(results)
        blocks = _verdict(name, sweep_verdict(sweep))
        if sweep.rules:
            table = rule_error_table(sweep)
            blocks.append(_table(table.columns, table.full_caption))
        blocks.append(_wrapped(sweep_statement(sweep)))
    elif results.only.problem:
        blocks = _verdict(name, unbuilt_verdict(results.only.problem))
    else:
        run = judge(results.only)
        blocks = _verdict(name, run_verdict(run))
        if run.finished:
            blocks += [_rules(run) if run.has_wall else "", _storeys(run)]
        statements = (suite_statement(run), numerics_statement(run), model_statement(run))
        blocks.append("\n".join(map(_wrapped, statements)))
    text = "\n\n".join(filter(None, blocks))
    # A name from a file must not steer the terminal.
    return "".join(character if character.isprintable() or character == "\n" else " " for character in text)


def _wrapped(text: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(
        text, _WIDTH, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )


def _verdict(name: str, verdict: Verdict) -> list[str]:
    return [
        _wrapped(f"{name}: {verdict.headline}"),
        "\n".join(_wrapped(finding, "- ") for finding in verdict.findings),
        "\n".join(_wrapped(caution, "! ") for caution in verdict.cautions),
    ]


def _table(columns: Sequence[Column], note: str) -> str:
    return "\n".join([*aligned(columns), _wrapped(note)])


def _rules(run: JudgedRun) -> str:
    pairs = zip(verdict_table(run).columns, _RULE_HEADINGS, strict=True)
    note = (
        "V is the shear at the base; as βv it has Mp/Md at the base. Largest is the worst storey's ratio. "
        f"Over is the share of records that exceed the rule in some storey. {MARKS}."
    )
    return _table([replace(column, heading=heading) for column, heading in pairs if heading], note)


def _storeys(run: JudgedRun) -> str:
    last = len(run.storeys) - 1
    rows = sorted({round(step * last / (_LISTED_STOREYS - 1)) for step in range(_LISTED_STOREYS)})
    shear = describe(run.shear[rows])
    named = {"Mean": shear.mean, "Median": shear.median, "84%": shear.p84, "Max": shear.maximum}
    named |= {"TBDY tall": shear.tall_demand, "Design": run.against_design.capacity[rows]}
    columns = [numbers("Storey", run.storeys[rows], "d")]
    columns += [numbers(heading, values, ".0f") for heading, values in named.items()]
    note = f"Peak {'wall' if run.has_wall else 'storey'} shear in kN"
    if run.has_wall:
        columns += [numbers(f"βv, {form} form", run.beta_v(form)[rows].mean(axis=1)) for form in FORM_NAMES]
        note += f", and mean βv with {' and with '.join(FORM_NAMES.values())}"
    return _table(columns, f"{note}.")
