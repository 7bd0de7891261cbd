"""A U wall, a T wall, a coupled wall and two coupling beams against their tests, through the public input.

    python scripts/verification/flanged_and_coupled.py FOLDER

FOLDER holds slender_walls.csv and flanged/TUB_protocol.csv. Nothing is fitted to these specimens, but TW2 is one of
the 61 walls that were in view when the laws were chosen. Lengths are in mm.
TUB has P-Delta, as every building has by default. A load that a tendon applies has none, so that case is given too.
"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import numpy as np
import pandas as pd
import slender_walls
from comparison import Case, print_cases
from specimens import MM, bars, building, layers, pushed

BEYER, NAISH = "Beyer, Dazio and Priestley 2008", "Naish, Fry, Klemencic and Wallace 2013"
TUB_PEAKS = {"EW": (454, -459), "NS": (362, -432)}  # kN; north compresses the web
TUB_DIAGONAL = {"EW": (399, -314), "NS": (227, -295)}
SANTHAKUMAR_PATH = (
    *(0.39, -2.14, 4.39, -7.12, 11.5, -15.08, 4.3, -10.23),
    *(60.02, -51.92, 71.02, -65.48, 101.57, -101.69, 129.12, -189.92),
)


def tub(direction: str, p_delta: bool = True):
    """The web runs along x, at the north. Above the wall come its collar, and the lever of the EW actuator."""

    def leg(rows, hoop_zone: float):
        wall = {"layers": layers(rows), "horizontal_ratio": bars(2, 6) / (100 * 125), "horizontal_fy": 518}
        wall |= {"hoop_ratio": 0.02, "end_length": hoop_zone * MM, "bar_diameter": 12}
        collar = wall | {
            "layers": layers((at, 3 * area, fy) for at, area, fy in rows),
            "horizontal_ratio": 0.01,
        }
        return [wall | {"storeys": 1}, collar | {"storeys": "2-3", "thickness": 0.3}]

    def spread(area: float, start: float, end: float, count: int, fy: float):
        return [(start + (end - start) * (i + 0.5) / count, area / count, fy) for i in range(count)]

    web = [
        *spread(565 / 2, 0, 75, 2, 471),
        *spread(313, 75, 1125, 6, 518),
        *spread(565 / 2, 1125, 1200, 2, 471),
    ]
    flange = [
        *spread(677, 0, 175, 3, 471),
        *spread(239, 175, 925, 4, 518),
        *spread(565 / 2, 925, 1000, 2, 471),
    ]
    return building(
        "TUB",
        [2650, 300, 400],
        54.7,
        grid={"x": [1.2], "y": [1.0]},
        loads={"floor_weight": 0, "roof_weight": 780},
        materials={"cover": 0.01},
        walls=[
            {"at": ["A2-B2"], "thickness": 0.1, "sections": leg(web, 75)},
            {"at": ["A1-A2", "B1-B2"], "thickness": 0.1, "sections": leg(flange, 175)},
        ],
        analysis={"direction": direction, "p_delta": p_delta},
    )


def tub_cases(folder: Path) -> tuple[list[Case], list[str]]:
    """Each axis alone in a plane, and then the whole measured path in 3D."""
    protocol = pd.read_csv(folder / "flanged" / "TUB_protocol.csv").set_axis(
        ["step", "EW", "NS", "leg"], axis=1
    )
    patterns, cases, notes = {"x": [0, 0, 1], "y": [0, 1, 0]}, [], []
    for leg, (name, way) in enumerate((("EW", "x"), ("NS", "y")), 1):
        curve = pushed(
            tub(way), pattern=patterns[way], path=protocol[protocol.leg == leg][name].to_numpy() * MM
        )
        plain = pushed(
            tub(way, False), pattern=patterns[way], path=protocol[protocol.leg == leg][name].to_numpy() * MM
        )["base_shear_kN"]
        notes.append(
            f"TUB in a plane, {name}, without P-Delta: {plain.max():+.0f} and {plain.min():+.0f} kN."
        )
        cases += _peaks(f"TUB in a plane, {name}", BEYER, TUB_PEAKS[name], curve["base_shear_kN"])
    path = protocol[["EW", "NS"]].to_numpy()[1:] * MM
    curve = pushed(tub("both"), pattern=patterns, path=path)
    sways = curve[["roof_displacement_m", "roof_displacement_y_m"]].to_numpy()
    travelled = [np.cumsum(np.abs(np.diff(each, axis=0, prepend=0)).max(axis=1)) for each in (path, sways)]
    legs = protocol.leg.to_numpy()[1:][
        np.searchsorted(travelled[0], travelled[1] - 1e-6).clip(max=len(path) - 1)
    ]
    for leg, (name, column) in enumerate((("EW", "base_shear_kN"), ("NS", "base_shear_y_kN")), 1):
        cases += _peaks(f"TUB in 3D, {name}", BEYER, TUB_PEAKS[name], curve[column][legs == leg])
        ours, measured = curve[column][legs == 3], TUB_DIAGONAL[name]
        notes.append(
            f"TUB on the diagonal, {name}: {ours.max():+.0f} and {ours.min():+.0f} kN, measured {measured[0]:+} "
            f"and {measured[1]:+}."
        )
    done = travelled[1][-1] / travelled[0][-1]
    return cases, notes + [f"TUB in 3D ends after {done:.0%} of its path: {curve.attrs['stopped']}."] * bool(
        curve.attrs["stopped"]
    )


def _peaks(name: str, source: str, measured, forces, tolerance: float = 0.10) -> list[Case]:
    return [
        Case(f"{name}, {sense}", source, peak, ours, "kN", tolerance)
        for sense, peak, ours in zip(("forward", "back"), measured, (forces.max(), forces.min()), strict=True)
    ]


def tw2_case(folder: Path) -> Case:
    (row,) = pd.read_csv(folder / "slender_walls.csv").query("specimen == 'TW2'").itertuples()
    return Case(
        "TW2", "Thomsen and Wallace 1995", row.peak_kN, slender_walls.simulate(row)["our_peak_kN"], "kN", 0.10
    )


def santhakumar_cases() -> list[Case]:
    length, sections = 2 * 609.6 + 381, []
    for storeys, pairs, ratio in (
        ("1-2", 5, 0.0082),
        ("3", 4, 0.0061),
        ("4-5", 3, 0.0061),
        ("6-7", 2, 0.0041),
    ):
        rows = [(at, bars(2, 15.875), 304.7, 471.6) for at in (*(21, 56, 91, 127, 162)[:pairs], 588)]
        rows += [(at, area, 343.4, 487.5) for at, area in ((252, 42), (412, 21), (483, bars(2, 6.35)))]
        rows += [(length - at, *rest) for at, *rest in rows]
        sections.append(
            {"storeys": storeys, "layers": layers(rows), "horizontal_ratio": ratio, "horizontal_fy": 351.6}
        )
    # Four bars of the diagonal's area and mean strength stand for its two sizes.
    door = {"width": 0.381, "beam_depth": 0.3048, "beam_width": 0.0762, "diagonal": "4x8.095", "slope": 30}
    door |= {"top": "2x4.76", "bottom": "2x4.76", "hoops": "2x4.76@100"}
    wall = {"length": length * MM, "thickness": 0.1016, "floor_load": [0] * 6 + [222.4]}
    model = building(
        "wall B",
        [762] * 7,
        30.0,
        wall=wall | {"openings": [door], "sections": sections},
        materials={"steel": 324.4, "cover": 0.01},
    )
    curve = pushed(model, pattern=[0, 0, 1, 0, 1, 0, 1], path=np.array(SANTHAKUMAR_PATH) * MM)
    return _peaks("Coupled wall B", "Santhakumar 1974", (298, -302), curve["base_shear_kN"])


def beam_cases() -> list[Case]:
    """Each beam joins two strong piers, which are cycled until it reaches the rotation of its measured peak."""
    cases = []
    for name, depth, span, slope, rotation, peaks in (
        ("CB24F", 381, 914, 15.7, 0.03, (668, -761)),
        ("CB33D", 457, 1524, 12.3, 0.06, (537, -513)),
    ):
        length = 2 * 2000 + span
        rows = [(at, 3000, 483) for pier in (0, 2000 + span) for at in (pier + 100, pier + 1000, pier + 1900)]
        door = {"width": span * MM, "beam_depth": depth * MM, "beam_width": 0.305, "diagonal": "6x22.23"}
        door |= {"slope": slope, "top": "2x9.5", "bottom": "2x9.5", "hoops": "3x9.5@76"}
        section = {"layers": layers(rows), "horizontal_ratio": 0.01, "hoop_ratio": 0.02}
        wall = {
            "length": length * MM,
            "thickness": 0.6,
            "floor_load": 0,
            "openings": [door],
            "sections": [section],
        }
        model = building(name, [4000], 47.2, wall=wall, materials={"steel": 483, "cover": 0.02})
        curve = pushed(model, cycles=[rotation / 4, rotation])
        within = curve[curve["coupling_rotation"].abs() <= rotation]
        cases += _peaks(name, NAISH, peaks, within["coupling_shear_kN"], 0.15)
    return cases


def compare(folder: Path) -> tuple[list[Case], list[str]]:
    cases, notes = tub_cases(folder)
    return [*cases, tw2_case(folder), *santhakumar_cases(), *beam_cases()], notes


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(print_cases(*compare(Path(sys.argv[1]))))
