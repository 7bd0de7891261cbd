"""Time a job and peak memory of a sweep, from 200 to 2 000 small jobs. Every ten jobs have a design of their own.

python scripts/benchmarks/growth.py [WORKERS]
"""

import sys
import tempfile
from pathlib import Path

from timing import Contender, command, small_study, take_turns, verdict


def main(workers: str, folder: Path) -> bool:
    sweeps = {}
    for jobs in (200, 2000):
        study = small_study(folder / str(jobs), jobs // 10, seconds=0.5)
        sweep = command("sweep", study, "--out", study.parent / "out", "--jobs", workers)
        sweeps[jobs] = Contender(sweep, share=jobs / 1000)
    take_turns(*sweeps.values())
    for jobs, sweep in sweeps.items():
        print(f"{jobs} jobs: {sweep.seconds / jobs:.3f} s a job, {sweep.memory:.0f} MB", flush=True)
    small, large = sweeps.values()
    growth = {"Time a job": large.seconds / 10 / small.seconds, "Peak memory": large.memory / small.memory}
    passed = [verdict(f"{name}, 2 000 over 200", g, g <= 1.10, "at most 1.10") for name, g in growth.items()]
    return all(passed)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(sys.argv[1] if len(sys.argv) > 1 else "1", Path(scratch)))
