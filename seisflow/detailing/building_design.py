"""From a building to its linear analysis and its bars."""

from dataclasses import replace

import numpy as np

from seisflow.building.schema import Building
from seisflow.building.settings import Direction
from seisflow.codes import Edition, code_for
from seisflow.codes.checks import Checks
from seisflow.codes.edition import MemberKind
from seisflow.codes.steps import Step, at_least, figure
from seisflow.detailing.beams import design_beam, joint_strengths
from seisflow.detailing.columns import check_prop, design_column
from seisflow.detailing.design_result import Design
from seisflow.detailing.wall_checks import wall_steps
from seisflow.detailing.walls import design_wall
from seisflow.linear.earthquake import earthquake
from seisflow.linear.forces import member_forces
from seisflow.linear.irregularity import irregularity
from seisflow.linear.model import AXES, LinearModel, linear_model
from seisflow.plurals import plural

_DIRECTIONS: tuple[Direction, ...] = ("x", "y")
_SLAB_RULES = {
    "flange": "T and L sections with the effective flange of TS 500 6.3.6",
    "strip": "the slab's own bending stiffness, out to the middle of each bay",
    "none": "bare rectangles",
}


def design(building: Building) -> Design:
    """Analyses the building to its code, chooses the bars that the file leaves out, and checks every member.

    A member that is too small does not stop it: see `Design.failed_checks`.
    """
    edition = code_for(building)
    model = linear_model(building, edition)
    layout, irregular = model.layout, irregularity(model)
    earthquakes = [earthquake(model, edition, direction, irregular) for direction in _DIRECTIONS]
    forces = member_forces(model, [quake.actions for quake in earthquakes])

    beam_checks, column_checks = Checks("Beams"), Checks("Columns")
    beams = {
        beam.name: design_beam(
            model, edition, beam, forces[beam.name], earthquakes[AXES[beam.plan.along]].behaviour, beam_checks
        )
        for beam in layout.beams
    }
    joints = joint_strengths(model, beams)
    x, y = (edition.frame_shear_factor(quake.behaviour) for quake in earthquakes)
    columns = {}
    for column in layout.columns:
        if column.name in model.supports:
            columns[column.name] = design_column(
                model, edition, column, forces[column.name], joints[column.name], (x, y), column_checks
            )
        else:
            check_prop(model, edition, column, column_checks)

    walls = {
        wall.name: design_wall(model, edition, wall, forces[wall.name], earthquakes) for wall in layout.walls
    }
    calculations = {
        name: wall_steps(
            model,
            edition,
            wall,
            joints[name],
            earthquakes[AXES[wall.result.wall.plan.along]].result.walls_only,
        )
        for name, wall in walls.items()
    }
    steps = [
        *edition.site_steps(float(layout.levels[-1])),
        *_model_steps(model, edition),
        *(step for quake in earthquakes for step in quake.steps),
        *_under_shared_headings(calculations),
        *column_checks.steps,
        *beam_checks.steps,
    ]
    return Design(
        building,
        layout,
        model.gravity,
        {direction: quake.result for direction, quake in zip(_DIRECTIONS, earthquakes, strict=True)},
        {name: wall.result for name, wall in walls.items()},
        columns,
        {name: beam.bars for name, beam in beams.items()},
        tuple(steps),
    )


def _model_steps(model: LinearModel, edition: Edition) -> list[Step]:
    topic, building, gravity, clauses = "Model", model.building, model.gravity, edition.clauses
    dead, live, snow = (float(case.per_floor.sum()) for case in (gravity.dead, gravity.live, gravity.snow))
    weight = f"G + n·Q = {figure(dead)} + {building.loads.live_share:g} × {figure(live)}"
    weight += f", and 0.3·S = 0.3 × {figure(snow)}" if snow else ""
    kinds: tuple[MemberKind, ...] = ("beam", "coupling beam", "column", "wall")
    ranges = {
        kind: dict.fromkeys(edition.stiffness(kind, np.array([0.0, 0.0 if "beam" in kind else 1.0]))[0])
        for kind in kinds
    }
    factors = ", ".join(f"{kind} {' to '.join(f'{f:g}' for f in values)}" for kind, values in ranges.items())
    return [
        Step(topic, "Seismic weight, W", float(model.weights.sum()), "kN", clauses["weight"], weight),
        at_least(
            topic,
            "Concrete strength",
            building.materials.concrete,
            edition.detailing.concrete,
            "MPa",
            clauses["concrete"],
        ),
        Step(
            topic,
            "Stiffness",
            "cracked" if edition.cracked else "gross",
            "",
            clauses["stiffness"],
            factors if edition.cracked else "",
        ),
        Step(
            topic,
            "Slab's share of beam stiffness",
            building.code.slab,
            working=_SLAB_RULES[building.code.slab],
        ),
        Step(
            topic,
            "Accidental eccentricity",
            building.code.eccentricity,
            "",
            clauses["eccentricity"],
            "of the plan, to either side",
        ),
        *(
            Step(topic, "Load combination", "", "", clauses["combinations"], str(each))
            for each in edition.combinations()
        ),
        Step(topic, "Earthquake effect, E", "", "", clauses["combinations"], "Ex + 0.3·Ey or 0.3·Ex + Ey"),
    ]


def _under_shared_headings(calculations: dict[str, list[Step]]) -> list[Step]:
    """Walls whose calculations read the same are reported once."""
    alike: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for name, steps in calculations.items():
        text = tuple((step.shown, step.working) for step in steps)
        alike.setdefault(text, []).append(name)
    return [
        replace(step, topic=f"{plural('Wall', len(names))} {', '.join(names)}")
        for names in alike.values()
        for step in calculations[names[0]]
    ]
