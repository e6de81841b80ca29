"""Times waveforms as a likelihood asks for them, beside another version of the package.

Usage: python bench/waveform_versions.py OTHER_PYTHON

OTHER_PYTHON runs Python with the other version. The two take turns, on one thread and with a warm
model, and p and the inclination change with each call. The other version always runs the averaged
model. Each figure is the least CPU time of several calls.
"""

import subprocess
import sys
import time
import warnings
from typing import Any

import numpy as np

import gsfdb

YEAR = 365.25 * 86_400
# Each with its number of rounds.
CASES: dict[str, tuple[int, dict[str, Any]]] = {
    "a day at 10 s": (8, {"years": 1 / 365.25, "step": 10}),
    "1000 samples in 2 years": (5, {"times": np.linspace(0, 2 * YEAR, 1000)}),
    "a year at 10 s": (4, {"years": 1, "step": 10}),
}
METHODS = ("averaged", "post-adiabatic")


def seconds(model: gsfdb.Model, case: str, e: float, call: int, method: Any) -> float:
    source = {"primary_mass": 1e6, "secondary_mass": 10, "inclination": 1 + 0.02 * call}
    start = time.process_time()
    gsfdb.waveform(model, 10.7 + 0.003 * call, e, **source, **CASES[case][1], method=method)
    return time.process_time() - start


def serve(model: gsfdb.Model) -> None:
    for line in sys.stdin:
        case, e, call = line.split(";")
        print(seconds(model, case, float(e), int(call), METHODS[0]), flush=True)


def compare(model: gsfdb.Model, other: "subprocess.Popen[str]") -> None:
    def others_seconds(case: str, e: float, call: int) -> float:
        assert other.stdin is not None
        assert other.stdout is not None
        print(case, e, call, sep=";", file=other.stdin, flush=True)
        return float(other.stdout.readline())

    print(f"{'':24}{'e':>5}{'other, ms':>11}", *(f"{name + ', ms':>19} ratio" for name in METHODS))
    for case, (rounds, _) in CASES.items():
        for e in (0.1, 0.43, 0.7):
            table = [
                [
                    others_seconds(case, e, call),
                    *(seconds(model, case, e, call, m) for m in METHODS),
                ]
                for call in range(rounds)
            ]
            theirs, *ours = 1e3 * np.min(table, axis=0)
            print(f"{case:24}{e:5}{theirs:11.0f}", *(f"{t:19.1f}{theirs / t:6.1f}" for t in ours))


if __name__ == "__main__":
    warnings.simplefilter("ignore", gsfdb.InspiralWarning)
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if sys.argv[1] == "--serve":
        serve(gsfdb.Model())
    else:
        command = [sys.argv[1], __file__, "--serve"]
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as process:
            compare(gsfdb.Model(), process)
