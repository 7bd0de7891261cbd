"""What the report of one run holds, and in which order."""

from collections.abc import Callable
from functools import partial
from typing import Any

from seisflow.report.files.document import Chart, Document, Section
from seisflow.report.findings.judged_run import JudgedRun, judge
from seisflow.report.findings.run_verdict import (
    model_statement,
    numerics_statement,
    run_verdict,
    suite_statement,
    unbuilt_verdict,
)
from seisflow.report.pages import input_tables, run_tables
from seisflow.report.pages.provenance import provenance
from seisflow.report.plots import profiles, rules, structure, suite
from seisflow.report.wording import FORM_NAMES, MARKS
from seisflow.study.results import Results


def run_report(results: Results) -> Document:
    variant, title = results.only, results.info["name"]
    if variant.problem:
        return Document(
            title, "", unbuilt_verdict(variant.problem), [Section("Verdict"), provenance(results)]
        )
    run = judge(variant)
    sections = [
        _verdict(run),
        _structure(run),
        _suite(run),
        _response(run) if run.finished else None,
        _cause(run) if run.finished else None,
        _rules(run) if run.has_wall else None,
        _numerics(run),
        Section(
            "Design calculation",
            tables=[input_tables.design_table(run), *input_tables.calculation_tables(run)],
        ),
        provenance(results, [input_tables.source_table(run)]),
    ]
    return Document(title, model_statement(run), run_verdict(run), [each for each in sections if each])


def _chart(
    run: JudgedRun, name: str, caption: str, plot: Callable[..., None], height: float = 3.6, **options: Any
) -> Chart:
    return Chart(name, caption, partial(plot, variant=run.variant, **options), height)


def _verdict(run: JudgedRun) -> Section:
    caption = (
        "Mean peak shear over each rule's design shear; on the shaded side the rule falls short. "
        f"Bars are the 95% interval of the mean. {MARKS}."
    )
    return Section(
        "Verdict",
        [suite_statement(run)],
        [_chart(run, "verdict", caption, rules.plot_verdict, 3.0)] if run.has_wall and run.finished else [],
        [run_tables.verdict_table(run)] if run.has_wall else [],
    )


def _structure(run: JudgedRun) -> Section:
    info = run.info
    text = (
        f"Designed to {info['code']} with R = {info['behaviour_factor']:.3g}. The seismic weight is "
        f"{info['weight']:.0f} kN and the design base shear {info['design_base_shear']:.0f} kN "
        f"(equivalent load {info['elf_base_shear']:.0f} kN, modal analysis before scaling "
        f"{info['modal_base_shear']:.0f} kN)."
    )
    charts = [_chart(run, "plan", "Plan of the first storey.", structure.plot_plan)]
    tables = [input_tables.mode_table(run)]
    if run.has_wall:
        text += f" Walls take {info['wall_shear_share']:.0%} of it."
        caption = f"Sections of wall {info['wall']}, with the end zones shaded."
        charts.append(_chart(run, "sections", caption, structure.plot_sections))
        tables.insert(0, input_tables.section_table(run))
    if info["system"] == "wall":
        text += f" The analysed wall carries {info['mass_share']:.0%} of the building's mass."
    charts.append(_chart(run, "modes", "Modes of the analysed model under gravity.", structure.plot_modes))
    return Section("Building", [text], charts, tables)


def _suite(run: JudgedRun) -> Section:
    info = run.info
    text = f"Scaling: {info['scaling']}"
    if info["scaling"] not in ("given", "sa-t1"):
        text += f", from {info['scaling_from']:.3g} to {info['scaling_to']:.3g} s"
    if info["lift"] != 1:
        text += f", then lifted by {info['lift']:.3f} to meet the code"
    height = max(3.6, 0.7 + 0.115 * min(len(run.runs), suite.MOST_NAMED))
    charts = [
        _chart(run, "spectra", "Scaled spectra, with the periods of the analysed model.", suite.plot_suite),
        _chart(run, "scale_factors", "The factor on each record.", suite.plot_scale_factors, height),
    ]
    tables = [input_tables.suite_check_table(run), input_tables.record_table(run)]
    return Section("Records", [f"{text}."], charts, tables)


def _response(run: JudgedRun) -> Section:
    charts = [_chart(run, "shear", "Peak shear against the design.", profiles.plot_shear)]
    tables, paragraphs = [run_tables.shear_statistics(run)], []
    if run.has_wall:
        paragraphs.append(
            "βv = Ve / (Mp/Md · Vd). Ve is the wall's peak shear, without damping force; Vd and Md come from "
            f"the linear design analysis; Mp is {run.info['mp_basis']}. The codes take Mp/Md at the base. "
            "Taken storey by storey it gives another βv, which can differ several-fold higher up. The shear "
            "strength is the lesser of Vr and the section's limit, from design strengths."
        )
        for form, name in FORM_NAMES.items():
            caption = f"βv with {name}. Mp is {run.info['mp_basis']}."
            charts.append(_chart(run, f"beta_v_{form}", caption, profiles.plot_beta_v, form=form))
            tables.append(run_tables.beta_statistics(run, form))
        tables += run_tables.beta_by_record(run)
        charts.append(_chart(run, "moment", "Peak moment against the design.", profiles.plot_moment))
    charts.append(_chart(run, "drift", "Peak storey drift.", profiles.plot_drift))
    if run.has("yielded"):
        charts.append(_chart(run, "yielding", "Where the wall yields.", profiles.plot_yielding))
        tables.append(run_tables.deformation_table(run))
    return Section("Response", paragraphs, charts, tables)


def _cause(run: JudgedRun) -> Section:
    text = (
        "At the instant of each storey's peak, the forces are split along the modes of the model under "
        "gravity. The shares add up to 100%; a mode that works against the peak has a negative one. After "
        "yield these are no longer the structure's own modes, so read the split as a description of the "
        "forces' shape."
    )
    if run.has_wall and run.info["system"] == "building":
        text += " They are shares of the whole building's storey shear, at the instant when the wall's peaks."
    chart = _chart(run, "modal_shares", "Each mode's share of the peak shear.", profiles.plot_modal_shares)
    return Section("Where the shear comes from", [text], [chart], [run_tables.modal_table(run)])


def _rules(run: JudgedRun) -> Section:
    text = (
        "Every rule is applied to this wall, its bars and its linear analysis, with the rule's own "
        "overstrength and reference shear. The building is not designed again to the other codes. Where a "
        "formula needs q, it is the elastic force over the design force: what is left of R once the forces "
        "are scaled to the code's floor."
    )
    groups = rules.rule_groups([rule.key for rule in run.rules])
    caption = f"Design shears against the analysis. {MARKS}."
    charts = [
        _chart(run, f"rules_{n}", caption, rules.plot_rules, keys=keys) for n, keys in enumerate(groups, 1)
    ]
    return Section("Rules", [text], charts, [run_tables.rule_notes(run), run_tables.rule_shears(run)])


def _numerics(run: JudgedRun) -> Section:
    charts, tables = [], [run_tables.analysis_table(run)]
    if run.numerical_error is not None:
        caption = "The change with half the step and a finer mesh."
        charts.append(_chart(run, "numerical_error", caption, profiles.plot_numerical_error))
        tables.append(run_tables.numerical_error(run))
    return Section("Numerical checks", [numerics_statement(run)], charts, tables)
