"""The tables of what went into a run: the design, the modes and the records."""

import math

from seisflow.building.bars import WallBars
from seisflow.plurals import spans
from seisflow.report.findings.judged_run import JudgedRun
from seisflow.report.pages.run_tables import storey_column
from seisflow.report.plots.drawings import storey_runs
from seisflow.report.plots.structure import stored_sections
from seisflow.report.table import Table, numbers, words

_LISTED_MODES = 8
_BARS = {
    "end_bars": "Bars in each end",
    "web_bars": "Web bars",
    "horizontal": "Horizontal bars",
    "hoops": "Hoops",
}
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
    sections = stored_sections(run)
    rows = [(spans(storeys), panel) for storeys in storey_runs(sections) for panel in sections[storeys[0]]]
    bars = [panel.bars if isinstance(panel.bars, WallBars) else None for _, panel in rows]
    columns = [
        words("Storeys", [storeys for storeys, _ in rows]),
        words(
            "From, to (m)", ["({:g}, {:g})–({:g}, {:g})".format(*p.plan.start, *p.plan.end) for _, p in rows]
        ),
        numbers("Thickness (m)", [panel.thickness for _, panel in rows]),
        numbers("End zone (m)", [each.end_length if each else math.nan for each in bars]),
        *(
            words(heading, [(getattr(each, key) or "") if each else "as given" for each in bars])
            for key, heading in _BARS.items()
        ),
    ]
    caption = f"The legs of {run.called}. Bars and spacings are in mm."
    return Table("sections", caption, columns, folded=len(rows) > 12)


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
        "Modes of the analysed model under gravity, beside those of the 3D design model in this direction. "
        "The design's include modes that mainly twist or sway the other way, so pair the two by mass, not by row."
    )
    return Table("modes", caption, columns, run.kind_of_records)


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
    return Table("records", "The records.", columns, run.kind_of_records)


def source_table(run: JudgedRun) -> Table:
    runs = run.runs
    columns = [
        words("Record", runs.index),
        words("Source", runs["source"]),
        words("Checksum", runs["checksum"]),
    ]
    if run.spatial:
        columns += [words("Along y", runs["second_source"]), words("Its checksum", runs["second_checksum"])]
    return Table("record_sources", "Where each record came from.", columns, folded=True)


def suite_check_table(run: JudgedRun) -> Table:
    checks = run.variant.table("suite_checks")[["clause", "verdict", "detail"]].reset_index()
    columns = [words(str(name).capitalize(), values) for name, values in checks.items()]
    stamp = run.kind_of_records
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
        caption = f"The design of {run.called} to {run.info['code']}. Mp is {run.info['mp_basis']}."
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
