"""A comparison of codes, site classes and methods as a table and a figure."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seisflow.linear.comparison import Variant
from seisflow.report.terminal.calculation import text_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CODES = {"dbybhy2007": "2007", "tbdy2018": "2018"}
_METHODS = {"elf": "equivalent load", "modal": "modal", "simplified": "chapter 17"}


def comparison_data(variants: Sequence[Variant]) -> list[dict[str, Any]]:
    return [
        {
            "code": variant.code,
            "site": variant.site,
            "soil": variant.soil,
            "method": variant.method,
            "direction": variant.direction,
            "period_s": variant.period,
            "R": variant.behaviour_factor,
            "base_shear_kN": variant.base_shear,
            "base_shear_ratio": variant.base_shear / variant.weight,
            "fails": "; ".join(variant.failures),
        }
        for variant in variants
    ]


def comparison_text(variants: Sequence[Variant]) -> str:
    header = ["Code", "Site", "Its class", "Method", "Along", "T, s", "R", "Vt, kN", "Vt/W", "Fails"]
    return text_table(
        header, [["" if v is None else v for v in row.values()] for row in comparison_data(variants)]
    )


def comparison_csv(variants: Sequence[Variant]) -> str:
    rows, text = comparison_data(variants), io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def plot_comparison(axes: "Axes", variants: Sequence[Variant], direction: str) -> None:
    """Base shear over weight by site class. A hollow marker fails a limit of its code."""
    from seisflow.report.plots.style import series_style

    shown = [variant for variant in variants if variant.direction == direction]
    sites = list(dict.fromkeys(variant.site for variant in shown))
    series = list(dict.fromkeys((variant.code, variant.method) for variant in shown))
    for index, (code, method) in enumerate(series):
        own, style = [v for v in shown if (v.code, v.method) == (code, method)], series_style(index)
        # Side by side, so that equal values do not hide each other.
        places = [sites.index(variant.site) + 0.06 * (index - (len(series) - 1) / 2) for variant in own]
        ratios = [100 * variant.base_shear / variant.weight for variant in own]
        axes.plot(
            places, ratios, markersize=5, label=f"{_CODES.get(code, code)}, {_METHODS[method]}", **style
        )
        failing = [(x, y) for x, y, variant in zip(places, ratios, own, strict=True) if variant.failures]
        if failing:
            style["linestyle"] = ""
            axes.plot(
                *zip(*failing, strict=True),
                markersize=5,
                markerfacecolor="white",
                **style,
            )
    labels = ["\n".join(dict.fromkeys(v.soil for v in shown if v.site == site)) for site in sites]
    axes.set_xticks(range(len(sites)), labels)
    axes.set(xlabel="Site class", ylabel="Base shear over weight, %", title=f"Along {direction}")
    axes.set_xlim(-0.5, len(sites) - 0.5)
    axes.set_ylim(0, 110 * max(variant.base_shear / variant.weight for variant in variants))


def save_comparison(variants: Sequence[Variant], name: str, path: Path) -> None:
    from seisflow.report.plots.style import PAGE_WIDTH, drawing, plain, save_figure

    with drawing(PAGE_WIDTH, 3.2) as figure:
        panels = figure.subplots(1, 2, sharey=True)
        for axes, direction in zip(panels, "xy", strict=True):
            plot_comparison(axes, variants, direction)
        panels[1].set_ylabel("")
        note = "Hollow: fails a limit" if any(variant.failures for variant in variants) else None
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", title=note)
        figure.suptitle(plain(name))
        save_figure(figure, path)
