"""Steps an analysis, and recovers from hard steps.

Exported scripts carry this file's functions word for word, so they use nothing but each other, `ops` and these imports.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from io import StringIO
from itertools import accumulate, pairwise
from typing import Any


@contextmanager
def without_notices() -> Iterator[None]:
    """Holds back the engine's banners, and its remark on each racking section, which lies outside by design."""
    stream, started = sys.stderr, [""]

    class Filter(StringIO):
        def write(self, text: str) -> int:
            # Each line goes on at once, since the engine may end the process after it.
            *lines, started[0] = (started[0] + text).split("\n")
            stream.writelines(f"{x}\n" for x in lines if "outside [0,1]" not in x and "ModElastic" not in x)
            return len(text)

    with redirect_stderr(Filter()):
        yield


def use_algorithm(ops: Any, algorithm: str, tolerance: float, iterations: int) -> None:
    ops.test("NormUnbalance", tolerance, iterations)
    ops.algorithm(algorithm)


def recover(ops: Any, advance: Callable[[float], bool], size: float, tolerance: float, depth: int = 0) -> int:
    """Get past a step on which Newton's method failed, never with a looser tolerance.

    Returns the number of steps that it took, or 0 if nothing worked.
    """
    for algorithm in ("KrylovNewton", "NewtonLineSearch"):
        use_algorithm(ops, algorithm, tolerance, 40)
        if advance(size):
            return 1
    if depth == 3:
        # Slow, but the only one that gets past a section that snaps as it cracks or spalls.
        ops.test("NormUnbalance", tolerance, 2000)
        ops.algorithm("ModifiedNewton", "-initial")
        return int(advance(size))
    steps = 0
    for _ in range(4):
        use_algorithm(ops, "Newton", tolerance, 20)
        taken = 1 if advance(size / 4) else recover(ops, advance, size / 4, tolerance, depth + 1)
        if not taken:
            return 0
        steps += taken
    return steps


def apply_gravity(ops: Any, tolerance: float, steps: int) -> bool:
    """Brings on the loads of the last pattern, and then holds them."""
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    use_algorithm(ops, "Newton", tolerance, 20)
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")

    def advance(size: float) -> bool:
        ops.integrator("LoadControl", size)
        return bool(ops.analyze(1) == 0)

    if not all(advance(1 / steps) or recover(ops, advance, 1 / steps, tolerance) for _ in range(steps)):
        return False
    ops.loadConst("-time", 0.0)
    return True


def start_transient(ops: Any, tolerance: float, damped: bool) -> None:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    use_algorithm(ops, "Newton", tolerance, 20)
    # A first guess that keeps the velocity needs fewer iterations than one that keeps the displacement. But the
    # velocity of a freedom with neither mass nor damping swings from step to step, and is then no guess at all.
    ops.integrator("Newmark", 0.5, 0.25, "-form", "V" if damped else "D")
    ops.analysis("Transient")


def watch_for_calm(ops: Any, elements: list[int], earliest: float) -> Callable[[], bool]:
    """Gives a test of whether each element's shear has stayed under two thirds of its peak for 2 s.

    It knows only what it saw when it was called, and says no until the time `earliest`.
    """
    limits = [0.0] * len(elements)

    def is_calm() -> bool:
        nonlocal earliest
        now = ops.getTime()
        for index, element in enumerate(elements):
            shear = abs(ops.eleForce(element, 1))
            if shear > limits[index]:
                limits[index], earliest = max(limits[index], 2 / 3 * shear), max(earliest, now + 2.0)
        return bool(now > earliest)

    return is_calm


def ground_resampler(
    ops: Any, tag: int, freedom: int, ground: list[float], step: float
) -> Callable[[int, int], None]:
    """Gives a function that fits the excitation `tag` to strides of so many steps, from a given step on.

    `ground` is its acceleration at each step. A stride takes the mean over its length, and the first makes up for
    the change. Mere samples would leave the ground with a false velocity, and a tall wall with a false sway.
    """
    sums, start, last_stride, values = [0.0, *accumulate(ground)], 0, 1, ground

    def impulse(half_steps: int) -> float:
        return sum(sums[min((half_steps + shift) // 2, len(ground))] for shift in (1, 2)) / 2

    def resample(done: int, stride: int) -> None:
        nonlocal start, last_stride, values
        if stride == last_stride:
            return
        now = values[(done - start) // last_stride]
        impulses = [impulse(2 * done + last_stride) + (stride - last_stride) / 2 * now]
        impulses += [
            impulse(2 * at + stride) for at in range(done + stride, len(ground) + 2 * stride, stride)
        ]
        start, last_stride, values = done, stride, [now, *((b - a) / stride for a, b in pairwise(impulses))]
        ops.remove("loadPattern", tag)
        ops.remove("timeSeries", tag)
        ops.timeSeries("Path", tag, "-dt", stride * step, "-values", *values, "-startTime", done * step)
        ops.pattern("UniformExcitation", tag, freedom, "-accel", tag)

    return resample


def shake(
    ops: Any,
    steps: int,
    step: float,
    tolerance: float,
    roof: tuple[int, int],
    sway_limit: float,
    coda: dict[str, Any] | None = None,
    iterations: int = 12,
    fine: tuple[tuple[int, int], ...] = (),
) -> tuple[str, int, int]:
    """Run the response history. Returns why it stopped early (empty if it did not), its retries and its steps.

    `coda` holds the stride, or how many steps are taken as one while all is calm, and what is needed to do so.
    `roof` is its node and the number of its sways. The steps in the ranges `fine` are taken in quarters.
    """
    if coda:
        is_calm = watch_for_calm(ops, coda["elements"], coda["earliest"])
        resamplers = [
            ground_resampler(ops, tag, freedom, ground, step) for tag, freedom, ground in coda["grounds"]
        ]
    done = retries = committed = 0
    stride, block = 1, 12 if coda or fine else 500

    def advance(size: float) -> bool:
        return bool(ops.analyze(1, size) == 0)

    use_algorithm(ops, "Newton", tolerance, iterations)
    while done < steps:
        if coda:
            stride = coda["stride"] if is_calm() and steps - done >= coda["stride"] else 1
            for resample in resamplers:
                resample(done, stride)
        if stride == 1 and any(first < done + block and done < last for first, last in fine):
            for _ in range(4 * min(steps - done, block)):
                use_algorithm(ops, "Newton", tolerance, iterations)
                taken = 1 if advance(step / 4) else recover(ops, advance, step / 4, tolerance)
                if not taken:
                    return f"no convergence at t = {ops.getTime():.3f} s", retries, committed
                committed += taken
            done += min(steps - done, block)
            continue
        failed = ops.analyze(min(steps - done, block) // stride, stride * step) != 0
        reached = round(ops.getTime() / step)
        committed, done = committed + (reached - done) // stride, reached
        if max(map(abs, ops.nodeDisp(roof[0])[: roof[1]])) > sway_limit:
            cause = f"collapse: the roof swayed over {sway_limit:.3g} m by t = {ops.getTime():.2f} s"
            return cause, retries, committed
        if failed:
            retries += 1
            taken = recover(ops, advance, stride * step, tolerance)
            if not taken:
                return f"no convergence at t = {ops.getTime():.3f} s", retries, committed
            committed, done = committed + taken, done + stride
            use_algorithm(ops, "Newton", tolerance, iterations)
    return "", retries, committed
