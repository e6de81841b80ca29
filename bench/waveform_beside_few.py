"""Times waveforms beside the mode sum of FastEMRIWaveforms, on one thread.

Usage: python bench/waveform_beside_few.py [DATABASE]

Its sum is given our trajectory model and our amplitudes, so it needs none of its data files, and
the two waveforms can be compared. It gets the fewest modes that hold all but 1e-5 of the power, and
is timed alone, over a day; its time for each case follows from that for a sample. Ours has every
mode, and includes the trajectory.
"""

import inspect
import os
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from few.summation.interpolatedmodesum import InterpolatedModeSum
from few.trajectory.inspiral import EMRIInspiral
from few.utils.ylm import GetYlms

import gsfdb

BINARY = {"primary_mass": 1e6, "secondary_mass": 10}
INCLINATION, STEP, PART_OF_YEAR, ROUNDS = 1.0, 10.0, 1 / 365.25, 3
CASES: dict[str, dict[str, Any]] = {
    "a day": {"years": PART_OF_YEAR, "step": STEP},
    "1000 in 2 years": {"years": 2, "samples": 1000},
    "a year": {"years": 1, "step": STEP},
}


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def their_sum(model: gsfdb.Model, e: float) -> tuple[int, Callable[[], Any]]:
    """The number of modes with m >= 0, and a function that sums them."""
    inspiral = EMRIInspiral(func=gsfdb.few.SelfForce, model=model)
    t, p_t, e_t, *_ = inspiral(*BINARY.values(), 0, 10.7, e, 1, T=PART_OF_YEAR)
    tables = []
    for orbit in zip(p_t, e_t, strict=True):
        a = model.amplitudes(*orbit)
        tables.append(dict(zip(zip(a.l, a.m, a.n, strict=True), a.value, strict=True)))

    modes = np.array(list(tables[0]))
    harmonics = GetYlms(include_minus_m=True, force_backend="cpu")
    y = harmonics(modes[:, 0], modes[:, 1], INCLINATION, 0.0).reshape(2, -1)
    y[1, modes[:, 1] == 0] = 0  # Both signs of n are listed there.
    power = np.abs(list(tables[0].values())) ** 2 * np.sum(np.abs(y) ** 2, axis=0)
    order = np.argsort(power)
    kept = np.sort(order[np.cumsum(power[order]) > 1e-5 * power.sum()])
    ell, m, n = modes[kept].T
    amplitudes = np.array([[table.get(tuple(mode), 0) for mode in modes[kept]] for table in tables])

    summer = InterpolatedModeSum(force_backend="cpu")
    phases = inspiral.integrator_spline_phase_coeff
    if "k_arr" in inspect.signature(summer.sum).parameters:
        indices = ell, m, 0 * n, n
    else:  # Version 2.0 has no polar phase.
        indices, phases = (ell, m, n), phases[:, [0, 2]]
    given = t, amplitudes, y[:, kept].ravel(), inspiral.integrator_spline_t, phases, *indices
    return len(kept), lambda: summer(*given, T=PART_OF_YEAR, dt=STEP)


def compare(model: gsfdb.Model, e: float) -> None:
    def waveform(case: str) -> gsfdb.Waveform:
        source = {**BINARY, **CASES[case], "inclination": INCLINATION}
        return gsfdb.waveform(model, 10.7, e, **source, elements="mean")

    modes, summed = their_sum(model, e)
    part, h = summed(), waveform("a day").complex
    length = min(len(part), len(h))
    difference = np.linalg.norm(part[:length] - h[:length]) / np.linalg.norm(h[:length])
    for case in CASES:
        rounds = [(timed(partial(waveform, case))[0], timed(summed)[0]) for _ in range(ROUNDS)]
        ours, theirs = np.min(rounds, axis=0)
        samples, sample = len(waveform(case).t), theirs / len(part)
        print(
            f"{e:3} {case:>16} {samples:8} {1e3 * ours:7.1f} {modes:6} "
            f"{1e9 * sample / modes:14.0f} {sample * samples / ours:6.1f} {difference:11.1e}"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", gsfdb.InspiralWarning)
    database = gsfdb.Model(*sys.argv[1:])
    print("                                 ours   theirs")
    print("  e             case  samples      ms  modes ns/mode/sample  ratio  difference")
    for eccentricity in (0.1, 0.4, 0.7):
        compare(database, eccentricity)
