"""Times a 200-period spectrum of an 8 000-point record in seisflow, eqsig, pyRotd and gmspy, on one core.

pip install eqsig pyrotd gmspy
python scripts/benchmarks/spectra.py
"""

import argparse
import importlib.metadata
import importlib.util
import os
import platform
import sys
import time
import types

for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"):
    os.environ[variable] = "1"

import numpy as np  # noqa: E402

from seisflow.motions.motion import Motion  # noqa: E402
from seisflow.motions.spectra import response_spectrum  # noqa: E402

DT, POINTS, DAMPING = 0.005, 8000, 0.05
PERIODS = np.geomspace(0.01, 10, 200)


def record(seed):
    """Smoothed noise that swells and dies away. Each round has its own, so no cache can answer."""
    noise = np.convolve(np.random.default_rng(seed).normal(size=POINTS), np.hanning(15), "same")
    return 0.04 * noise * np.hanning(POINTS)


def contenders():
    if importlib.util.find_spec("pkg_resources") is None:
        # pyRotd 0.6 asks pkg_resources, which setuptools has dropped, for its own version and nothing else.
        sys.modules["pkg_resources"] = types.SimpleNamespace(get_distribution=importlib.metadata.distribution)
    try:
        import eqsig.sdof
        import gmspy
        import pyrotd
    except ImportError as error:
        sys.exit(f"{error}. Install the three with: pip install eqsig pyrotd gmspy")
    pyrotd.processes = 1
    return {
        "seisflow": lambda values: response_spectrum(Motion("timed", DT, values), PERIODS, DAMPING),
        "eqsig": lambda values: eqsig.sdof.pseudo_response_spectra(values, DT, PERIODS, DAMPING)[2],
        "pyrotd": lambda values: pyrotd.calc_spec_accels(DT, values, 1 / PERIODS, DAMPING).spec_accel,
        "gmspy": lambda values: gmspy.elas_resp_spec(DT, values, PERIODS.copy(), DAMPING)[:, 0],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=15)
    rounds = parser.parse_args().rounds
    functions = contenders()
    # The first call is not timed: it holds gmspy's compilation.
    spectra = {name: function(record(0)) for name, function in functions.items()}
    times = {name: [] for name in functions}
    for seed in range(1, rounds + 1):
        values = record(seed)
        for name, function in functions.items():
            start = time.perf_counter()
            function(values)
            times[name].append(time.perf_counter() - start)
    medians = {name: float(np.median(taken)) for name, taken in times.items()}
    print(f"{platform.platform()}, Python {platform.python_version()}, median of {rounds} rounds")
    print(f"{'':20}{'ms':>8}  largest difference from seisflow, 0.05 to 10 s")
    for name, median in medians.items():
        difference = np.abs(spectra[name] / spectra["seisflow"] - 1)[PERIODS >= 0.05].max()
        print(f"{name + ' ' + importlib.metadata.version(name):20}{1000 * median:8.1f}  {difference:.2%}")
    ours = medians.pop("seisflow")
    fastest = min(medians, key=medians.get)
    print(f"seisflow is {medians[fastest] / ours:.1f} times as fast as {fastest}, the fastest of the others")


if __name__ == "__main__":
    main()
