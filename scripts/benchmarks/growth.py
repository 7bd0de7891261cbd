"""Time a job and peak memory of a sweep, from 200 to 2 000 small jobs. Every ten jobs have a design of their own.

python scripts/benchmarks/growth.py [WORKERS]
"""

import sys
import tempfile
from pathlib import Path

from timing import Contender, command, small_study, take_turns


def main(workers: str, folder: Path, sizes: tuple[int, int] = (200, 2000)) -> None:
    sweeps = {}
    for jobs in sizes:
        study = small_study(folder / str(jobs), jobs // 10, seconds=0.5)
        sweep = command("sweep", study, "--out", study.parent / "out", "--jobs", workers)
        sweeps[jobs] = Contender(sweep, share=jobs / 1000)
    take_turns(*sweeps.values())
    for jobs, sweep in sweeps.items():
        print(f"{jobs} jobs: {sweep.seconds / jobs:.3f} s a job, {sweep.memory:.0f} MB", flush=True)
    small, large = sweeps.values()
    print(
        f"The larger over the smaller: {large.seconds / small.seconds * sizes[0] / sizes[1]:.2f} times the time a job, "
        f"{large.memory / small.memory:.2f} times the peak memory"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1] if len(sys.argv) > 1 else "1", Path(scratch))
