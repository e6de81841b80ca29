"""The flux solver beside pybhpt's Teukolsky modes, at equal accuracy on one thread.

Usage: pip install pybhpt; python bench/fluxes_beside_pybhpt.py build/gsfdb
"""

import itertools
import json
import resource
import subprocess
import sys
import time

from pybhpt.flux import FluxMode
from pybhpt.geo import KerrGeodesic
from pybhpt.teuk import TeukolskyMode

TOLERANCE = 1e-10


def our_flux(command: str, p: float, e: float, tolerance: float) -> tuple[float, float]:
    """The energy flux and the CPU seconds of the whole command, start-up included."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = spent()
    options = f"--p {p} --e {e} --tol {tolerance} --show fluxes --threads 1 --format json"
    output = subprocess.run([command, "solve", *options.split()], check=True, capture_output=True)
    return json.loads(output.stdout)[0]["Edot"], spent() - start


def their_flux(p: float, e: float, scale: float) -> tuple[float, float]:
    """A lean sum over l, m and n: it stops at the first modes that are too small to matter."""
    start = time.process_time()
    orbit = KerrGeodesic(0, p, e, 1, nsamples=64)
    negligible = 0.01 * TOLERANCE * scale

    def mode(ell: int, m: int, n: int) -> float:
        solution = TeukolskyMode(-2, ell, m, 0, n, orbit)
        solution.solve(orbit)
        return 2 * float(sum(FluxMode(orbit, solution).energy.values()))

    def spectrum(ell: int, m: int, first: int, step: int) -> float:
        fluxes: list[float] = []
        for n in itertools.count(first, step):
            fluxes.append(mode(ell, m, n))
            if len(fluxes) > 1 and fluxes[-1] < fluxes[-2] < negligible:
                break
        return sum(fluxes)

    total = 0.0
    for ell in itertools.count(2):
        level = 0.0
        for m in range(ell, -1, -1):
            peak = max(1, round(2 * m * e))
            part = spectrum(ell, m, peak, 1) + (spectrum(ell, m, peak - 1, -1) if m else 0)
            level += part
            if part < negligible:
                break
        total += level
        if level < TOLERANCE * scale:
            break
    return total, time.process_time() - start


def main(command: str) -> None:
    p, e = 10, 0.1
    exact, _ = our_flux(command, p, e, 1e-13)
    ours, our_seconds = our_flux(command, p, e, TOLERANCE)
    theirs, their_seconds = their_flux(p, e, exact)
    print(
        f"({p}, {e}): gsfdb {our_seconds:.3f} s, off by {abs(ours / exact - 1):.0e}; "
        f"pybhpt {their_seconds:.2f} s, off by {abs(theirs / exact - 1):.0e}; "
        f"ratio {their_seconds / our_seconds:.0f}"
    )


if __name__ == "__main__":
    main(sys.argv[1])
