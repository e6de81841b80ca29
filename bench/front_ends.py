"""A million forces through Python and through `gsfdb query --input`, in CPU time.

Usage: python bench/front_ends.py build/gsfdb
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import gsfdb

COUNT = 1_000_000


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def stream(command: str, file: Path, output_format: str) -> tuple[float, float]:
    """The command's CPU seconds and peak megabytes, from GNU time."""
    query = [command, "query", "--input", str(file), "--format", output_format]
    report = subprocess.run(
        ["time", "--format", "%U %S %M", *query],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        check=True,
    )
    user, system, kilobytes = map(float, report.stderr.split())
    return user + system, kilobytes / 1024


def main(command: str) -> None:
    model = gsfdb.Model()
    domain = model.domain
    random = np.random.default_rng(1)
    e = random.uniform(0, domain.e_max, COUNT)
    least = 6 + 2 * e + domain.gap_min
    p = least * (domain.p_max / least) ** random.uniform(0, 1, COUNT)
    chi = random.uniform(0, 2 * np.pi, COUNT)

    scattered = cpu_seconds(lambda: model.force(p, e, chi))
    print(f"Python, scattered orbits: {scattered:.2f} s")
    print(f"Python, one orbit: {cpu_seconds(lambda: model.force(10, 0.5, chi)):.2f} s")
    single = cpu_seconds(lambda: [model.force(10.0, 0.5, x) for x in chi[:10_000].tolist()])
    print(f"Python, one call with numbers: {100 * single:.1f} us")

    with tempfile.TemporaryDirectory() as folder:
        for rows, output_format in [(1000, "csv"), *((COUNT, f) for f in ("csv", "json", "table"))]:
            file = Path(folder) / f"{rows}.txt"
            if not file.exists():
                np.savetxt(file, np.column_stack([p, e, chi])[:rows], header="p e chi")
            seconds, megabytes = stream(command, file, output_format)
            print(
                f"{rows} rows as {output_format}: {seconds:.2f} s "
                f"({seconds / scattered:.1f} times Python's million), {megabytes:.0f} MB"
            )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
