"""The 20-record βv table of Boza's thesis beside ours.

    python scripts/study1_tower50.py RECORDS [OUT]

RECORDS is the folder or zip that PEER delivers (see records/README.md), or a suite CSV with the thesis's ids.
It runs tower50-published at 0, 2 and 5% damping, and writes table.csv, parts.csv and comparison.png into OUT.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from comparison import Case, print_cases, published

import seisflow
from seisflow.report.plots.style import ACCENT, INK, PAGE_WIDTH, drawing, save_figure, series_style

SOURCE = "Boza, Tables 7.1 and 7.2"
DAMPING = (0.0, 0.02, 0.05)
CALIBRATED = 0.02


def printed(name: str) -> pd.DataFrame:
    return pd.DataFrame(published(name)).astype(float).astype({"storey": int}).set_index("storey")


BETA, DESIGN = printed("tower50_beta_v.csv"), printed("tower50_design.csv")
DENOMINATOR = DESIGN["Mp_kNm"] / DESIGN["Md_kNm"] * DESIGN["Vd_kN"]
SHEAR = BETA.mean(axis=1) * DENOMINATOR


def thesis_records(records: Path) -> dict[str, str]:
    if records.suffix.lower() == ".csv":
        return {"records.suite": str(records.resolve())}
    return {"records.suite": "thesis20", "records.folder": str(records.resolve())}


def analyse(records: Path, out: Path, damping: float = CALIBRATED):
    overrides = thesis_records(records) | {"damping.ratio": damping}
    variant = seisflow.run("tower50-published", out=out / f"damping-{damping:g}", overrides=overrides).only
    if variant.failures or set(variant.runs.index) != set(BETA.columns):
        sys.exit("The comparison needs all twenty records of the thesis, each run to its end.")
    return variant


def agreement(variant) -> tuple[pd.Series, float]:
    """Our mean shear over the printed one, and the correlation of the βv profiles over the printed denominator."""
    shear = variant.peaks().mean(axis=1)
    return shear / SHEAR, float(np.corrcoef(shear / DENOMINATOR, BETA.mean(axis=1))[0, 1])


def cases(variant) -> list[Case]:
    ratio, correlation = agreement(variant)
    worst, name = (ratio - 1).abs().idxmax(), "tower50-published (2% damping is a calibration)"
    return [
        Case(f"{name}, mean shear at the base", SOURCE, SHEAR[1], ratio[1] * SHEAR[1], "kN", 0.10),
        Case(f"tower50-published, mean shear in the worst storey, {worst}", SOURCE, SHEAR[worst],
             ratio[worst] * SHEAR[worst], "kN", 0.20),
        Case("tower50-published, correlation of the βv profiles", SOURCE, 1.0, correlation, "", 0.02, False),
    ]  # fmt: skip


def parts(variant) -> pd.DataFrame:
    """The three things that can differ, each as printed and as we find it."""
    design, shear = variant.design, variant.peaks().mean(axis=1)
    pairs = {
        "Vd_kN": (DESIGN["Vd_kN"], design["vd"]),
        "Md_kNm": (DESIGN["Md_kNm"], design["md"]),
        "Mp_kNm": (DESIGN["Mp_kNm"], design["mp"]),
        "mean_Ve_kN": (SHEAR, shear),
        "mean_beta_v_storey_form": (BETA.mean(axis=1), variant.beta_v("storey").mean(axis=1)),
    }
    columns = {
        f"{name}_{who}": pair[i] for name, pair in pairs.items() for i, who in enumerate(("printed", "ours"))
    }
    return pd.DataFrame(columns | {"our_Ve_over_printed_denominator": shear / DENOMINATOR})


def table(variant) -> pd.DataFrame:
    """The thesis's layout, three times side by side. Its printed MAX is often not the row's, so it is recomputed."""
    blocks = {
        "printed": BETA,
        "our Ve over the printed Mp/Md·Vd": variant.peaks()[BETA.columns].div(DENOMINATOR, axis=0),
        "ours, Mp/Md storey by storey": variant.beta_v("storey")[BETA.columns],
    }
    return pd.concat(
        {name: b.assign(mean=b.mean(axis=1), max=b.max(axis=1)) for name, b in blocks.items()}, axis=1
    )


def draw(variants, path: Path) -> None:
    variant, storeys = variants[CALIBRATED], BETA.index
    design = variant.design
    with drawing(PAGE_WIDTH, 3.6) as figure:
        demand, shears, betas = figure.subplots(1, 3, sharey=True)
        demand.plot(DENOMINATOR / 1000, storeys, color=INK, linewidth=2, label="printed")
        demand.plot(
            design["mp"] / design["md"] * design["vd"] / 1000, storeys, "--", color=ACCENT, label="ours"
        )
        demand.set(xlabel="Mp/Md · Vd (MN)", ylabel="Storey", ylim=(1, 50))
        shears.plot(SHEAR / 1000, storeys, color=INK, linewidth=2, label="printed")
        for index, (damping, each) in enumerate(variants.items(), 1):
            style = series_style(index) | {"markevery": 7}
            shears.plot(
                each.peaks().mean(axis=1) / 1000, storeys, label=f"ours, {damping:.0%} damping", **style
            )
        shears.set(xlabel="Mean Ve (MN)")
        betas.plot(BETA.mean(axis=1), storeys, color=INK, linewidth=2, label="printed")
        betas.plot(
            variant.peaks().mean(axis=1) / DENOMINATOR, storeys, "-.", color=ACCENT, label="our Ve only"
        )
        betas.plot(variant.beta_v("storey").mean(axis=1), storeys, "--", color="#0060a8", label="all ours")
        betas.set(xlabel="Mean βv, Mp/Md storey by storey")
        for axes in (demand, shears, betas):
            axes.set_xlim(left=0)
            axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, columnspacing=1)
        save_figure(figure, path)


def main(records: Path, out: Path) -> int:
    variants = {damping: analyse(records, out, damping) for damping in DAMPING}
    table(variants[CALIBRATED]).to_csv(out / "table.csv", float_format="%.2f", encoding="utf-8-sig")
    parts(variants[CALIBRATED]).to_csv(out / "parts.csv", float_format="%.6g")
    draw(variants, out / "comparison.png")
    print(parts(variants[CALIBRATED]).loc[[1, 10, 20, 30, 40, 48]].T.round(2).to_string(), end="\n\n")
    for damping, variant in variants.items():
        ratio, correlation = agreement(variant)
        beta = (variant.peaks().mean(axis=1) / DENOMINATOR)[[1, 40, 48]].round(2).tolist()
        print(
            f"{damping:.0%} damping: βv at storeys 1, 40, 48 over the printed denominator {beta}; "
            f"{ratio.min():.2f} to {ratio.max():.2f} of the printed mean; correlation {correlation:.3f}"
        )
    return print_cases(cases(variants[CALIBRATED]))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2] if len(sys.argv) > 2 else "results/study1")))
