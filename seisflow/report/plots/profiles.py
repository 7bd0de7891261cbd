"""The response over the height."""

import numpy as np
from matplotlib.axes import Axes

from seisflow.building.settings import BetaForm
from seisflow.errors import InputError
from seisflow.nonlinear.statistics import CONFIDENCE, describe, modal_shares
from seisflow.report.findings.judged_run import JudgedRun, judge
from seisflow.report.plots.axes import as_one_line, legend_below, line_style, stamp, storey_axes
from seisflow.report.plots.style import FAINT, INK
from seisflow.report.wording import FORM_NAMES, PART_NAMES
from seisflow.study.results import Variant
from seisflow.units import Array

_BAND = "#9db9d3"


def draw_demand(axes: Axes, run: JudgedRun, peaks: Array, records: bool = True) -> None:
    """The mean with its interval and, behind it, each record."""
    if not run.finished:
        return
    storeys, statistics = run.storeys, describe(peaks)
    marker = "o" if len(storeys) == 1 else ""
    if run.finished == 1:
        axes.plot(statistics.mean, storeys, color=INK, linewidth=1.6, marker=marker, label="The one record")
        return
    if records:
        x, y = as_one_line(peaks.T), as_one_line(np.tile(storeys, (run.finished, 1)))
        axes.plot(
            x, y, color=FAINT, linewidth=0.5, marker=marker, zorder=1, label=f"Records ({run.finished})"
        )
    axes.plot(statistics.mean, storeys, color=INK, linewidth=1.6, marker=marker, zorder=3, label="Mean")
    axes.fill_betweenx(
        storeys if len(storeys) > 1 else [0.97, 1.03],
        np.resize(np.maximum(statistics.mean_low, 0), max(len(storeys), 2)),
        np.resize(statistics.mean_high, max(len(storeys), 2)),
        color=_BAND,
        alpha=0.6,
        linewidth=0,
        zorder=1.5,
        label=f"{CONFIDENCE:.0%} interval of the mean",
    )


def draw_lines(axes: Axes, run: JudgedRun, lines: dict[str, Array], first: int = 1) -> None:
    for index, (label, values) in enumerate(lines.items(), first):
        axes.plot(values, run.storeys, label=label, **line_style(index, len(values)))


def finish(axes: Axes, run: JudgedRun, label: str, from_zero: bool = True) -> None:
    storey_axes(axes, len(run.storeys), label, from_zero)
    if axes.get_legend_handles_labels()[0]:
        legend_below(axes)
    stamp(axes, run.stamp)


def plot_shear(axes: Axes, variant: Variant) -> None:
    """The peak shear of the wall, or of the storey where there is none, against the design."""
    run = judge(variant)
    draw_demand(axes, run, run.shear)
    lines = {f"Design, {run.info['code']}": run.against_design.capacity}
    if run.has_wall:
        lines |= {"Vd, linear analysis": run.column("vd"), "Shear strength": run.against_strength.capacity}
    draw_lines(axes, run, lines)
    finish(axes, run, f"Peak {'wall' if run.has_wall else 'storey'} shear (kN)")


def plot_moment(axes: Axes, variant: Variant) -> None:
    run = judge(variant)
    draw_demand(axes, run, run.peaks("wall_moment") / 1000)
    names = {"Design envelope": "moment_envelope", "Md, linear analysis": "md", "Mp": "mp"}
    draw_lines(axes, run, {label: run.column(name) / 1000 for label, name in names.items()})
    finish(axes, run, "Peak wall moment (MN·m)")


def plot_drift(axes: Axes, variant: Variant) -> None:
    run = judge(variant)
    draw_demand(axes, run, 100 * run.peaks("drift"))
    finish(axes, run, "Peak storey drift ratio (%)")


def plot_beta_v(axes: Axes, variant: Variant, form: BetaForm | None = None) -> None:
    """βv in the given form, or else that of `analysis.beta_form`, against the code's value."""
    run = judge(variant)
    chosen: BetaForm = form or run.info["beta_form"]
    draw_demand(axes, run, run.beta_v(chosen))
    code = run.info["code_beta_v"]
    draw_lines(axes, run, {f"The code's {code:.1f}": np.full(len(run.storeys), code)})
    finish(axes, run, f"βv with {FORM_NAMES[chosen]} (–)")


def plot_yielding(axes: Axes, variant: Variant) -> None:
    """The share of the records under which the wall yielded in each storey."""
    run = judge(variant)
    edges = np.arange(len(run.storeys) + 1) + 0.5
    shares = 100 * describe(run.peaks("yielded")).mean
    axes.stairs(shares, edges, orientation="horizontal", fill=True, color=_BAND, label="Yielded")
    axes.stairs(shares, edges, orientation="horizontal", color=INK)
    critical = np.interp(run.info["critical_height"], [0, *run.column("level")], edges)
    axes.axhline(
        float(critical), color=INK, linestyle="--", linewidth=0.8, label="Top of the critical height"
    )
    finish(axes, run, "Records under which the wall yields (%)")
    axes.set_xlim(0, 102)


def plot_modal_shares(axes: Axes, variant: Variant) -> None:
    """Each mode's share of the shear at the instant of the storey's peak."""
    run = judge(variant)
    shares = zip(PART_NAMES[: len(run.storeys)], 100 * modal_shares(run.modal_parts), strict=False)
    draw_lines(axes, run, dict(shares), first=0)
    axes.axvline(0, color=INK, linewidth=0.5)
    whose = "storey" if run.info["system"] == "building" else "wall"
    finish(axes, run, f"Share of the {whose} shear at the peak (%)", from_zero=False)


def plot_numerical_error(axes: Axes, variant: Variant) -> None:
    """The change of the peak shear with half the step and a finer mesh."""
    run = judge(variant)
    if run.numerical_error is None:
        raise InputError("The results hold no refined analysis. Run again with --verify.")
    error = 100 * run.numerical_error[["mean", "worst"]].to_numpy()
    draw_lines(axes, run, {"Of the mean": error[:, 0], "Largest of a record, unsigned": error[:, 1]}, first=0)
    axes.axvline(0, color=INK, linewidth=0.5)
    finish(axes, run, "Change of the peak shear on refining (%)", from_zero=False)
