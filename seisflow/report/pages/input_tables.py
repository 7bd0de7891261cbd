"""The tables of what went into a run: the design, the modes and the records."""

from seisflow.report.findings.judged_run import JudgedRun
from seisflow.report.pages.run_tables import storey_column
from seisflow.report.plots.structure import section_spans
from seisflow.report.table import Table, numbers, words
from seisflow.report.wording import spans

_LISTED_MODES = 8
_WALL_FORCES = {
    "axial": "N (kN)",
    "vd": "Vd (kN)",
    "md": "Md (kN·m)",
    "mr": "Mr (kN·m)",
    "mp": "Mp (kN·m)",
    "design_shear": "Design shear (kN)",
    "shear_strength": "Vr (kN)",
    "shear_limit": "Limit of the section (kN)",
}


def section_table(run: JudgedRun) -> Table:
    groups = section_spans(run)
    rows = run.design.iloc[[storeys[0] - 1 for storeys in groups]]
    columns = [
        words("Storeys", map(spans, groups)),
        numbers("Thickness (m)", rows["thickness"]),
        numbers("End zone (m)", rows["end_length"]),
        words("Bars in each end", rows["end_bars"]),
        words("Web bars", rows["web_bars"]),
        words("Horizontal bars", rows["horizontal"]),
        words("Hoops", rows["hoops"]),
    ]
    caption = f"Wall {run.info['wall']}, {run.info['wall_length']:g} m long. Bars and spacings are in mm."
    return Table("sections", caption, columns)


def mode_table(run: JudgedRun) -> Table:
    modes = run.variant.table("modes").head(_LISTED_MODES)
    design = run.variant.table("design_modes").reindex(modes.index)
    columns = [
        numbers("Mode", modes.index, "d"),
        numbers("Period (s)", modes["period"], ".3f"),
        numbers("Mass (%)", 100 * modes["mass_ratio"], ".1f"),
        numbers("Damping (%)", 100 * modes["damping"], ".1f"),
        numbers("Suite / target", modes["suite_ratio"]),
        numbers("Design model: period (s)", design["period"], ".3f"),
        numbers("Design model: mass (%)", 100 * design["mass_ratio"], ".1f"),
    ]
    caption = (
        "Modes of the analysed model under gravity, beside those of the 3D design model in this direction."
    )
    return Table("modes", caption, columns, "Artificial records" if run.artificial else "")


def record_table(run: JudgedRun) -> Table:
    runs = run.runs
    columns = [
        words("Record", runs.index),
        words("Event", runs["event"].where(~runs["artificial"] | (runs["event"] != ""), "artificial")),
        numbers("Step (s)", runs["dt"], "g"),
        numbers("Points", runs["points"], "d"),
        numbers("PGA (g)", runs["pga"], ".3f"),
        numbers("Scale factor", runs["scale"], ".3f"),
        numbers("Scaled PGA (g)", runs["pga"] * runs["scale"], ".3f"),
    ]
    return Table("records", "The records.", columns, "Artificial records" if run.artificial else "")


def source_table(run: JudgedRun) -> Table:
    runs = run.runs
    columns = [
        words("Record", runs.index),
        words("Source", runs["source"]),
        words("Checksum", runs["checksum"]),
    ]
    return Table("record_sources", "Where each record came from.", columns, folded=True)


def suite_check_table(run: JudgedRun) -> Table:
    checks = run.variant.table("suite_checks").reset_index()
    columns = [words(str(name).capitalize(), values) for name, values in checks.items()]
    stamp = "Artificial records" if run.artificial else ""
    return Table("suite_checks", "The code's rules for a suite of records.", columns, stamp)


def design_table(run: JudgedRun) -> Table:
    columns = [
        storey_column(run),
        numbers("Level (m)", run.column("level")),
        numbers("Storey shear (kN)", run.column("storey_shear"), ".0f"),
    ]
    caption = "The design's storey shears."
    if run.has_wall:
        columns += [numbers(heading, run.column(name), ".0f") for name, heading in _WALL_FORCES.items()]
        caption = (
            f"The design of wall {run.info['wall']} to {run.info['code']}. Mp is {run.info['mp_basis']}."
        )
    return Table("design", caption, columns, folded=True)


def calculation_tables(run: JudgedRun) -> list[Table]:
    """One for each topic. Those with a failed check start open."""
    tables = []
    for index, (topic, lines) in enumerate(run.variant.table("calculation").groupby("topic", sort=False), 1):
        columns = [
            words("Quantity", lines["name"]),
            words("Value", (lines["value"] + " " + lines["unit"]).str.strip()),
            words("Clause", lines["clause"]),
            words("Working", lines["working"]),
            words("Check", lines["verdict"]),
        ]
        passed = "failed" not in columns[-1].values
        tables.append(Table(f"calculation_{index}", f"{topic}.", columns, folded=passed))
    return tables
