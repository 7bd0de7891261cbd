"""The reduced frame against fibre frames: the time of the whole command on one core, and the difference in response.

    python scripts/benchmarks/frames.py OUT [BUILDING ...]

Each building is run under the 11 shortest records of p695 with analysis.frames = "fibre" and "reduced", in turns. The
reduction was worked out on the first two buildings; the other three were not in view. Allow an hour for all five.
"""

import shutil
import sys
from pathlib import Path

import numpy as np
from timing import Contender, command, on_one_core, set_options, take_turns

import seisflow

BUILDINGS = {
    "dual20": ("dual20",),
    "tower50-dual": ("tower50-dual",),
    "unequal-bays": (
        "dual20",
        "storeys.count=14",
        "grid.x=[4,7.5,6,3.5,8]",
        "grid.y=[5,7,6,4,6]",
        "walls.length=8",
        "walls.thickness=0.35",
    ),
    "weak-walls": ("dual20", "storeys.count=14", "walls.length=4", "walls.thickness=0.3"),
    "8-storeys": ("dual20", "storeys.count=8", "walls.length=6", "walls.thickness=0.4"),
}


def compare(name: str, out: Path) -> str:
    (model, *settings), runs = BUILDINGS[name], {}
    for frames, share in (("fibre", 8.0), ("reduced", 1.0)):
        shutil.rmtree(out / name / frames, ignore_errors=True)
        sets = set_options(*settings, f"analysis.frames={frames}")
        run = command(
            "run", model, "--records", "p695-short", "--jobs", 1, "--out", out / name / frames, *sets
        )
        runs[frames] = Contender(on_one_core(run), share, may_fail=True)
    take_turns(*runs.values())
    fibre, reduced = (seisflow.load_results(out / name / frames) for frames in runs)
    both = fibre.peaks().notna().all() & reduced.peaks().notna().all()

    def mean(results, quantity: str):
        return results.peaks(quantity).loc[:, both].mean(axis=1).to_numpy()

    shear = mean(reduced, "wall_shear") / mean(fibre, "wall_shear") - 1
    drift = mean(reduced, "drift").max() / mean(fibre, "drift").max() - 1
    slow, fast = (each.seconds for each in runs.values())
    return (
        f"{name}: {slow:.0f} s against {fast:.0f} s, {slow / fast:.1f} times as fast. Mean wall shear "
        f"{shear[0]:+.1%} at "
        f"the base, and {shear[np.abs(shear).argmax()]:+.1%} in the worst storey ({np.abs(shear).argmax() + 1}). "
        f"Largest mean drift {drift:+.1%}. {both.sum()} records finished both ways; {fibre.failures} failed with "
        f"fibres, and {reduced.failures} reduced."
    )


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(BUILDINGS):
        sys.exit(__doc__)
    for building in sys.argv[2:] or BUILDINGS:
        print(compare(building, Path(sys.argv[1])), flush=True)
