"""What `seisflow run` adds to the engine's own time, and what a second worker gains. Needs two idle cores.

python scripts/benchmarks/runner.py SUITE
"""

import json
import sys
import tempfile
from pathlib import Path

from timing import Contender, command, on_one_core, take_turns, verdict

import seisflow
from seisflow.motions.suites import load_suite


def each_script(folder: Path, at_once: int) -> list[str]:
    line = f'printf "%s\\0" "$1"/*.py | xargs -0 -n 1 -P {at_once} "$0"'
    return ["sh", "-c", line, sys.executable, str(folder)]


def main(suite: str, folder: Path) -> bool:
    motions = load_suite(suite, None, None).motions
    for number, motion in enumerate(motions):
        (folder / f"{number}.py").write_text(seisflow.export("tower50", suite, motion.id), encoding="utf-8")
    run = command("run", "tower50", "--records", suite)
    scripts = Contender(on_one_core(each_script(folder, 1)), share=1.0)
    paired = Contender(each_script(folder, 2), share=0.53)  # shows what this machine's second core is worth
    one = Contender(on_one_core([*run, "--out", str(folder / "one"), "--jobs", "1"]), share=1.0)
    two = Contender([*run, "--out", str(folder / "two"), "--jobs", "2"], share=0.53)
    take_turns(scripts, paired, one, two)
    bare = sum(json.loads(line)["analyze_s"] for line in scripts.output.splitlines())
    print(
        f"{len(motions)} records: bare analyze {bare:.1f} s of CPU time; "
        f"run on one core {one.seconds:.1f} s, on two {two.seconds:.1f} s"
    )
    print(f"The bare scripts, two at a time: {scripts.seconds / paired.seconds:.2f} times as fast")
    memory = seisflow.load_results(folder / "one").only.runs["memory"].max()
    overhead, gain = one.seconds / bare, one.seconds / two.seconds
    return all(
        [
            verdict("Run over bare analyze", overhead, overhead <= 1.10, "at most 1.10"),
            verdict("Two workers over one", gain, gain >= 1.85, "at least 1.85"),
            verdict("Largest worker, MB", memory, memory < 500, "under 500"),
        ]
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(sys.argv[1], Path(scratch)))
