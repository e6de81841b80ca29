"""The CPU time of the Python package's calls, on its own or beside another copy of the package.

Usage: python bench/python_overhead.py [FOLDER]
FOLDER holds the other copy, as `pip install --target FOLDER` leaves it. The two take turns, each in
a process of its own, and the best round of each counts.
"""

import math
import os
import subprocess
import sys
import time
import timeit
import warnings

ROUNDS = 40
# Each statement, and how often one round repeats it.
CALLS = {
    "model.force(10.0, 0.5, 1.0)": 2000,
    "model.rates(10.0, 0.5, 1.0)": 2000,
    "model.mean_rates(10.0, 0.5, 1e-5)": 2000,
    "gsfdb.evolve(model, 11, 0.18, 1e-6, duration=1e8, method='averaged')": 10,
    "gsfdb.evolve(model, 11, 0.18, 1e-5, method='post-adiabatic')": 10,
    "gsfdb.evolve(model, 11, 0.18, 1e-5, method='post-adiabatic', extra_rates=drag)": 1,
}


def serve() -> None:
    """Times each statement that arrives on standard input. An older copy may refuse some."""
    import gsfdb

    warnings.simplefilter("ignore", gsfdb.InspiralWarning)
    names = {"gsfdb": gsfdb, "model": gsfdb.Model(), "drag": lambda p, e: (-1e-8 * p**0.5, 0, 0, 0)}
    for statement in map(str.strip, sys.stdin):
        timer = timeit.Timer(statement, timer=time.process_time, globals=names)
        try:
            print(timer.timeit(CALLS[statement]) / CALLS[statement], flush=True)
        except (TypeError, ValueError):
            print("nan", flush=True)


def start(environment: dict[str, str]) -> subprocess.Popen[str]:
    command = [sys.executable, __file__, "--serve"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen(command, env=os.environ | environment, text=True, **pipes)


def seconds(server: subprocess.Popen[str], statement: str) -> float:
    print(statement, file=server.stdin, flush=True)
    return float(server.stdout.readline())


def main(folders: list[str]) -> None:
    servers = [start({}), *(start({"PYTHONPATH": folder}) for folder in folders)]
    for statement in CALLS:
        rounds = [[seconds(server, statement) for server in servers] for _ in range(ROUNDS)]
        ours, *others = map(min, zip(*rounds, strict=True))
        ratios = "".join(
            f", {other / ours:.2f} times as fast as the other"
            for other in others
            if not math.isnan(other)
        )
        print(f"{statement}: {1e6 * ours:.3g} us{ratios}")
    for server in servers:
        server.communicate()


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    else:
        main(sys.argv[1:])
