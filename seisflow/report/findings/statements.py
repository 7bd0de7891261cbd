"""What was analysed, and how well the numbers were found."""

from seisflow.plurals import counted
from seisflow.report.findings.judged_run import JudgedRun
from seisflow.report.wording import capital, number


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
    kind = counted(
        len(run.runs) // (1 + run.spatial),
        f"{run.kind_of_records.lower().removesuffix('records')}{'pair' if run.spatial else 'record'}",
    )
    return f"The suite {run.info['suite']} ({kind}) {verdict}. Its mean spectrum over the target is {ratios}."


def numerics_statement(run: JudgedRun) -> str:
    done = run.runs[run.done]
    text = f"{run.finished} of {counted(len(run.runs), 'record')} finished"
    if not run.finished:
        return f"{text}."
    flagged = int((done["flags"] != "").sum())
    return (
        f"{text}, with {counted(int(done['retries'].sum()), 'retried step')}. The largest equilibrium "
        f"error is {number(done['equilibrium_error'].max(), '.1e')} of the peak base shear or moment. Flagged for a "
        f"spike, a late peak or equilibrium: {counted(flagged, 'record')}. {refinement_statement(run)}"
    )


def refinement_statement(run: JudgedRun) -> str:
    error = run.numerical_error
    if error is None:
        hint = "no refined analysis finished" if "refined_status" in run.runs else "--verify measures it"
        return f"The numerical error is unknown: {hint}."
    mean, subject = error["mean"], "shear, and βv in either form," if run.has_wall else "shear"
    means = (
        "Half the step, a finer mesh and the full frames"
        if run.reduced_frames
        else "Half the step and a finer mesh"
    )
    return (
        f"{means} change the mean {subject} by {mean.iloc[0]:+z.1%} at the base "
        f"and by at most {mean.abs().max():.1%} (storey {mean.abs().idxmax()}); a single record's by at "
        f"most {error['worst'].max():.1%}."
    )


def model_statement(run: JudgedRun) -> str:
    info = run.info
    subject = f"{capital(run.called)} alone" if info["system"] == "wall" else "The whole building"
    if run.name == "wall" and run.has_wall:
        subject = "A lone wall"
    way = "in 3D" if run.spatial else f"along {info['direction']}"
    laws = [f"{info['strengths']} strengths", f"{info.get('shear', 'elastic')} shear"]
    laws += [f"{info['frames']} frames"] if info.get("frames") and info["model"] != "elastic" else []
    step = info["time_step"]
    longest = info.get("coda_time_step", step)  # not in every file of format 1
    return (
        f"{subject}, {way}; {counted(info.get('storeys', len(run.storeys)), 'storey')}; {info['model']} model "
        f"with {', '.join(laws)}, {'with' if info['p_delta'] else 'without'} P-Delta. "
        f"Damping: {info['damping'].rstrip('.')}. Time step: {step:g} s"
        + (f", and {longest:g} s in a quiet coda." if longest > step else ".")
    )
