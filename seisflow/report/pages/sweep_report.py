"""What the report of a sweep holds, and in which order."""

import re
from functools import partial

import numpy as np

from seisflow.report.files.document import Chart, Document, Section
from seisflow.report.findings.sweep_rows import SweepSummary, summarise_sweep
from seisflow.report.findings.sweep_verdict import (
    BETA,
    DRIFT,
    rule_error_table,
    sweep_statement,
    sweep_verdict,
)
from seisflow.report.pages.provenance import provenance
from seisflow.report.plots.ida import INTENSITY, ida_families, plot_ida
from seisflow.report.plots.rules import rule_groups
from seisflow.report.plots.sweep import label_depth, plot_rule_errors, plot_sweep_beta_v, plot_sweep_drift
from seisflow.report.table import Table, numbers, words
from seisflow.report.wording import SWEEP_MARKS
from seisflow.study.results import Results

_VARIANT_COLUMNS = {
    "finished": ("Records finished", ".0f"),
    "period_s": ("T1 (s)", ".2f"),
    "suite_over_target_t1": ("Suite / target at T1", ".2f"),
    "suite_over_target_t2": ("At T2", ".2f"),
    "suite_over_target_t3": ("At T3", ".2f"),
    "base_shear_mean_kN": ("Mean base shear (kN)", ".0f"),
    BETA: ("βv at the base", ".2f"),
    "beta_v_base_form_mean_largest": ("Largest βv, Mp/Md at the base", ".2f"),
    "beta_v_storey_form_mean_largest": ("Largest βv, Mp/Md by storey", ".2f"),
    "governing_design_ratio_largest": ("Largest demand / design, any wall", ".2f"),
    DRIFT: ("Largest drift ratio", ".4f"),
}


def sweep_report(results: Results) -> Document:
    sweep = summarise_sweep(results)
    first = Section("Verdict")
    if sweep.rules:
        caption = (
            "Each rule's error: a mark for each variant, its mean peak shear over the rule's design shear. "
            f"On the shaded side the rule falls short; an arrowhead is off the scale. {SWEEP_MARKS}."
        )
        chart = Chart("rule_errors", caption, partial(plot_rule_errors, results=results), 3.2)
        first = Section("Verdict", charts=[chart], tables=[rule_error_table(sweep)])
    along = [_axis_section(results, sweep, axis) for axis in sweep.axes if len(sweep.having(DRIFT))]
    sections = [first, *along, Section("Variants", tables=_variant_tables(sweep)), provenance(results)]
    return Document(results.info["name"], sweep_statement(sweep), sweep_verdict(sweep), sections)


def _axis_section(results: Results, sweep: SweepSummary, axis: str) -> Section:
    name = f"{sweep.axes.index(axis) + 1}_{re.sub(r'[^A-Za-z0-9]+', '_', axis)[:40]}"
    caption = (
        f"βv at the base against {axis}. A rule's mark is the βv that gives its design shear. Marks are "
        f"means over the other axes. {SWEEP_MARKS}."
    )
    height = 3.6 + label_depth(sweep, axis) / 72
    charts = [
        Chart(
            f"axis_{name}_{n}",
            caption,
            partial(plot_sweep_beta_v, results=results, axis=axis, keys=keys),
            height,
        )
        for n, keys in enumerate(rule_groups(list(sweep.rules)), 1)
    ]
    if axis == INTENSITY and ida_families(sweep):
        charts[:0] = [
            Chart(
                f"ida_{quantity}",
                f"IDA curves of the {quantity}. A curve ends where an analysis failed.",
                partial(plot_ida, results=results, quantity=quantity),
            )
            for quantity in ("shear", "drift")
        ]
    if len(sweep.having(DRIFT)) > len(sweep.having(BETA)):
        plot = partial(plot_sweep_drift, results=results, axis=axis)
        charts.append(Chart(f"axis_{name}_drift", f"Drift against {axis}.", plot, height))
    return Section(f"Along {axis}", charts=charts)


def _variant_tables(sweep: SweepSummary) -> list[Table]:
    rows = sweep.rows
    columns = [
        numbers("Variant", rows.index, "d"),
        *(words(str(axis), values) for axis, values in sweep.settings.items()),
        words("Status", rows["status"]),
        *(
            numbers(heading, rows[key], spec)
            for key, (heading, spec) in _VARIANT_COLUMNS.items()
            if key in rows
        ),
    ]
    caption = "Each variant. Results are means over the records that finished."
    tables = [Table("variants", caption, columns, sweep.stamp, folded=len(rows) > 40)]
    if troubled := sweep.where("problem"):
        columns = [numbers("Variant", troubled, "d"), words("Cause", np.array(rows["problem"][troubled]))]
        tables.append(
            Table("problems", "Why a variant, or the first of its failed records, failed.", columns)
        )
    return tables
