"""The verdict on one run, and the cautions that go with it, in plain words."""

from dataclasses import dataclass

import numpy as np

from seisflow.codes.walls import MP_OVER_MR, is_slender
from seisflow.nonlinear.statistics import CONFIDENCE, Comparison, describe, modal_shares
from seisflow.plurals import counted, plural
from seisflow.report.findings.judged_run import JudgedRun
from seisflow.report.wording import FORM_NAMES, MARKS, listed, number, spans

MEAN_ERROR, RECORD_ERROR = 0.05, 0.20  # changes on refining beyond which a result is in doubt
_SUITE_RATIOS = (0.8, 1.3)  # of the mean spectrum to the target, beyond which a mode's excitation is named


@dataclass(frozen=True)
class Verdict:
    headline: str
    findings: tuple[str, ...]
    cautions: tuple[str, ...]


def run_verdict(run: JudgedRun) -> Verdict:
    cautions = (*_record_cautions(run), *_suite_cautions(run), *_model_cautions(run))
    if not run.finished:
        return Verdict("No verdict: no record's analysis has finished.", (), cautions)
    stamp = f" ({run.stamp.lower()})" if run.stamp else ""
    if not run.has_wall:
        return Verdict(f"{_frame_headline(run)}{stamp}.", (_drift(run), _modes(run)), cautions)
    findings = (_design(run), _rules(run), _beta_v(run), _strength(run), _modes(run), _drift(run))
    return Verdict(f"{_wall_headline(run)}{stamp}.", findings, cautions)


def _demand(run: JudgedRun) -> str:
    return "mean peak" if run.finished > 1 else "peak"


def _wall_headline(run: JudgedRun) -> str:
    demand, code = run.against_design, run.info["code"]
    worst = f"{demand.ratio[demand.worst]:.2f} times, in storey {demand.worst + 1}"
    shear = f"The wall's {_demand(run)} shear"
    if not demand.short_storeys:
        return f"{shear} stays within what {code} designed it for: at most {worst}"
    count = f"{len(demand.short_storeys)} of {counted(len(run.storeys), 'storey')}"
    return f"{shear} exceeds what {code} designed it for in {count}: up to {worst}"


def _frame_headline(run: JudgedRun) -> str:
    return (
        f"With no wall along {run.info['direction']} there is no βv. The {_demand(run)} base shear is "
        f"{run.shear[0].mean():.0f} kN, {run.against_design.ratio[0]:.2f} times the reduced "
        f"design base shear of {run.info['code']}"
    )


def _exceeding(run: JudgedRun, demand: Comparison) -> str:
    count = round(demand.exceeding_anywhere * run.finished)
    return f"It is exceeded in some storey under {count} of {counted(run.finished, 'record')}."


def _design(run: JudgedRun) -> str:
    demand, shear = run.against_design, describe(run.shear)
    text = f"At the base the {_demand(run)} shear is {shear.mean[0]:.0f} kN"
    if run.finished > 1:
        text += f" ({CONFIDENCE:.0%} interval {shear.mean_low[0]:.0f} to {shear.mean_high[0]:.0f})"
    text += f", {demand.ratio[0]:.2f} times the design shear of {demand.capacity[0]:.0f} kN."
    if demand.short_storeys:
        noun = plural("storey", len(demand.short_storeys))
        text += f" The design shear falls short in {noun} {spans(demand.short_storeys)}."
    text += f" {_exceeding(run, demand)}"
    if (demand.ratio_high > 1).any() and not (demand.ratio_low > 1).any():
        text += " The interval on the mean reaches both sides of it, so more records could turn the verdict."
    return text


def _beta_v(run: JudgedRun) -> str:
    means = {form: run.beta_v(form).mean(axis=1) for form in FORM_NAMES}
    largest = " and ".join(
        f"{mean.max():.2f} with {FORM_NAMES[form]} (storey {mean.argmax() + 1})"
        for form, mean in means.items()
    )
    code = f" against the code's {run.info['code_beta_v']:.1f}"
    if not is_slender(run.column("level")[-1], run.info["wall_length"]):
        code = ", though the codes apply none to so squat a wall"
    text = f"βv at the base, where its two forms agree, is {means['base'][0]:.2f}{code}."
    if len(run.storeys) > 1:
        text += f" Over the height it reaches {largest}."
    text += f" Mp is {run.info['mp_basis']}"
    on_code_basis = means["base"][0] * run.column("mp")[0] / (MP_OVER_MR * run.column("mr")[0])
    if abs(on_code_basis - means["base"][0]) > 0.005:
        text += f"; with the codes' 1.25·Mr, βv at the base is {on_code_basis:.2f}"
    return f"{text}."


def _rules(run: JudgedRun) -> str:
    ranked = sorted(run.rules, key=lambda rule: -rule.demand.ratio.max())
    safe = [rule for rule in ranked if not rule.demand.short_storeys]
    named = ", ".join(f"{rule.label} ({rule.demand.ratio.max():.2f})" for rule in safe or ranked[-1:])
    marks = f" ({MARKS}.)" if "†" in named or "*" in named else ""
    if not safe:
        opening = f"No rule covers the {_demand(run)} shear in every storey. The nearest"
    else:
        opening = f"Of {len(ranked)} rules, those that cover the {_demand(run)} shear in every storey"
    return f"{opening}, with the largest ratio of demand to design shear: {named}.{marks}"


def _strength(run: JudgedRun) -> str:
    demand = run.against_strength
    return (
        f"The {_demand(run)} shear reaches {demand.ratio[demand.worst]:.2f} times the wall's design shear "
        f"strength, in storey {demand.worst + 1}. {_exceeding(run, demand)}"
        + (
            " The model cannot fail in shear, so it carries on past that."
            if demand.exceeding_anywhere
            else ""
        )
    )


def _modes(run: JudgedRun) -> str:
    def higher(records: np.ndarray | slice) -> float:
        return float(1 - modal_shares(run.modal_parts[:, :1, records])[0, 0])

    whose = "the base shear at its peak"
    if run.has_wall and run.info["system"] == "building":
        whose = "the building's base shear when the wall's peaks"
    share = higher(slice(None))
    text = f"Modes above the first give {share:z.0%} of {whose}"
    text += "; the first works against them." if share > 1.005 else "."
    if run.has("yielded"):
        after, yielded = run.peak_after_yield, int(run.peaks("yielded")[0].sum())
        text += f" The base yields under {yielded} of {counted(run.finished, 'record')}."
        if after.all():
            text += " The peak follows yield in each."
        elif after.any():
            text += f" Where the peak follows yield ({counted(int(after.sum()), 'record')}), "
            text += f"those modes give {higher(after):z.0%}."
    return text


def _drift(run: JudgedRun) -> str:
    drift = run.peaks("drift").mean(axis=1)
    return f"The {_demand(run)} drift ratio is at most {drift.max():.2%}, in storey {drift.argmax() + 1}."


def _record_cautions(run: JudgedRun) -> list[str]:
    runs, cautions = run.runs, []
    total = counted(len(runs), "record")
    if failed := run.records("failed"):
        causes = [f"{name} ({cause.rstrip('.')})" for name, cause in runs.loc[failed, "cause"].items()]
        bias = " They enter no statistic. The strongest records tend to fail, so the demand may be too low."
        cautions.append(
            f"The analysis failed for {len(failed)} of {total}: {listed(causes, 3, '; ')}."
            + (bias if run.finished else "")
        )
    if pending := run.records("pending"):
        cautions.append(f"Still to run, and in no statistic: {len(pending)} of {total} ({listed(pending)}).")
    if flags := [f"in {name}, {flag.rstrip('.')}" for name, flag in runs["flags"].items() if flag]:
        cautions.append(f"Numerical warnings on records that are counted: {listed(flags, 3, '; ')}.")
    if "refined_status" in runs and (unverified := list(runs.index[runs["refined_status"] != "done"])):
        cautions.append(f"The refined analysis did not finish for {listed(unverified)}.")
    if refinement_in_doubt(run):
        cautions.append(f"The result depends on the step or the mesh. {_refinement(run)}")
    return cautions


def refinement_in_doubt(run: JudgedRun) -> bool:
    error = run.numerical_error
    return error is not None and bool(
        error["mean"].abs().max() > MEAN_ERROR or error["worst"].max() > RECORD_ERROR
    )


def _suite_cautions(run: JudgedRun) -> list[str]:
    cautions = []
    if run.artificial:
        cautions.append(
            "The records are artificial. They scatter less than real ones, so percentiles and intervals "
            "are too narrow. Use real records for numbers that you publish."
        )
    if run.runs["matched"].any():
        cautions.append("Records are matched to the spectrum, so they scatter less than scaled ones.")
    for check, line in run.failed("suite_checks").iterrows():
        cautions.append(f"The suite fails {line['clause']} on {check}: {line['detail']}.")
    modes = run.variant.table("modes").head(3)
    off = [
        f"mode {mode} too {'little' if ratio < 1 else 'much'} ({ratio:.2f} times the target at {period:.2f} s)"
        for mode, period, ratio in modes[["period", "suite_ratio"]].itertuples()
        if ratio < _SUITE_RATIOS[0] or ratio > _SUITE_RATIOS[1]
    ]
    if off:
        cautions.append(f"The suite excites {', '.join(off)}.")
    if run.info["intensity"] != 1:
        cautions.append(f"The records are multiplied by an intensity of {run.info['intensity']:g}.")
    if (level := run.variant.building.site.level) != "DD-2":
        cautions.append(f"The records are scaled to {level}, while the design is for DD-2.")
    return cautions


def _model_cautions(run: JudgedRun) -> list[str]:
    cautions = []
    if run.lone_wall:
        cautions.append(
            "Ve comes from a lone wall, while Vd comes from a wall helped by frames. Part of βv is that "
            'change of system; analysis.system = "building" analyses both together.'
        )
    if run.info["model"] == "elastic":
        cautions.append("The model is kept elastic, so no yielding limits its shear.")
    checks = run.failed("calculation")
    if len(checks):
        topics = [
            f"{topic}: {'; '.join(lines['name'])}" for topic, lines in checks.groupby("topic", sort=False)
        ]
        cautions.append(f"The design fails {counted(len(checks), 'check')}. {listed(topics, 4, '. ')}.")
    return cautions + [line for line in run.info["warnings"].splitlines() if line.strip()]


def suite_statement(run: JudgedRun) -> str:
    checks, modes = run.variant.table("suite_checks"), run.variant.table("modes").head(3)
    failed, unchecked = (list(checks.index[checks["verdict"] == kind]) for kind in ("failed", "unchecked"))
    clause = ", ".join(dict.fromkeys(checks["clause"]))
    verdict = f"fails {clause} ({', '.join(failed)})" if failed else f"passes {clause}"
    if unchecked:
        verdict += f"; not checked: {', '.join(unchecked)}"
    ratios = ", ".join(
        f"{number(line['suite_ratio'])} at T{mode} = {line['period']:.2f} s"
        for mode, line in modes.iterrows()
    )
    kind = counted(len(run.runs), "artificial record" if run.artificial else "record")
    return f"The suite {run.info['suite']} ({kind}) {verdict}. Its mean spectrum over the target is {ratios}."


def numerics_statement(run: JudgedRun) -> str:
    done = run.runs[run.done]
    text = f"{run.finished} of {counted(len(run.runs), 'record')} finished"
    if not run.finished:
        return f"{text}."
    flagged = int((done["flags"] != "").sum())
    return (
        f"{text}, with {counted(int(done['retries'].sum()), 'retried step')}. The largest equilibrium "
        f"error is {number(done['equilibrium_error'].max(), '.1e')} of the peak base shear. Flagged for a "
        f"spike, a late peak or equilibrium: {counted(flagged, 'record')}. {_refinement(run)}"
    )


def _refinement(run: JudgedRun) -> str:
    error = run.numerical_error
    if error is None:
        hint = "no refined analysis finished" if "refined_status" in run.runs else "--verify measures it"
        return f"The numerical error is unknown: {hint}."
    mean, subject = error["mean"], "shear, and βv in either form," if run.has_wall else "shear"
    return (
        f"Half the step and a finer mesh change the mean {subject} by {mean.iloc[0]:+z.1%} at the base "
        f"and by at most {mean.abs().max():.1%} (storey {mean.abs().idxmax()}); a single record's by at "
        f"most {error['worst'].max():.1%}."
    )


def model_statement(run: JudgedRun) -> str:
    info = run.info
    subject = f"Wall {info['wall']} alone" if info["system"] == "wall" else "The whole building"
    if run.has_wall and info["system"] == "building":
        subject += f", with the shear of wall {info['wall']}"
    step = info["time_step"]
    longest = info.get("coda_time_step", step)  # not in every file of format 1
    return (
        f"{subject}, along {info['direction']}; {counted(len(run.storeys), 'storey')}; {info['model']} model "
        f"with {info['strengths']} strengths, {'with' if info['p_delta'] else 'without'} P-Delta. "
        f"Damping: {info['damping'].rstrip('.')}. Time step: {step:g} s"
        + (f", and {longest:g} s in a quiet coda." if longest > step else ".")
    )


def unbuilt_verdict(problem: str) -> Verdict:
    return Verdict("No verdict: the building could not be designed or modelled.", (), (problem,))
