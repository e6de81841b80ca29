"""What the Python package adds to the library's time, in CPU time.

Each call is timed whole, and as its compiled part alone, in interleaved rounds.
Usage: python bench/python_overhead.py
"""

import statistics
import time
import warnings
from collections.abc import Callable

import gsfdb
from gsfdb import _core

ROUNDS = 11


def cpu_seconds(work: Callable[[], object], calls: int) -> float:
    start = time.process_time()
    for _ in range(calls):
        work()
    return (time.process_time() - start) / calls


def compare(
    name: str,
    whole: Callable[[], object],
    compiled: Callable[[], object],
    calls: int,
    rows: int = 1,
) -> None:
    whole()  # The first call may build a table.
    pairs = [(cpu_seconds(whole, calls), cpu_seconds(compiled, calls)) for _ in range(ROUNDS)]
    microseconds = 1e6 * statistics.median(pair[0] for pair in pairs) / rows
    ratio = statistics.median(pair[0] / pair[1] for pair in pairs)
    print(f"{name}: {microseconds:.3g} us, {ratio:.2f} times its compiled part")


def main() -> None:
    warnings.simplefilter("ignore", gsfdb.InspiralWarning)
    model = gsfdb.Model()

    def compiled_run(settings: _core.Settings, p: float, e: float) -> object:
        settings.set_start(p, e, 0, 0)
        settings.model = _core.InspiralModel.averaged
        return _core.evolve(model._core, settings)

    def compiled_year() -> object:
        settings = _core.Settings.binary(1e6, 10)
        settings.duration, settings.step = 1, 10 / _core.year_seconds
        return compiled_run(settings, 10, 0.4)

    compare(
        "an averaged inspiral from (11, 0.18) to the edge, with 101 rows",
        lambda: gsfdb.evolve(model, 11, 0.18, 1e-5, method="averaged"),
        lambda: compiled_run(_core.Settings(1e-5), 11, 0.18),
        calls=30,
    )
    compare(
        "each row of a year at steps of 10 s",
        lambda: gsfdb.evolve_binary(
            model, 10, 0.4, primary_mass=1e6, secondary_mass=10, years=1, step=10, method="averaged"
        ),
        compiled_year,
        calls=1,
        rows=3_155_761,
    )
    hybrid = _core.ForceKind.hybrid
    compare(
        "one force, from numbers",
        lambda: model.force(10.0, 0.5, 1.0),
        lambda: _core.force((10.0, 0.5, 1.0), model._core, hybrid),
        calls=3000,
    )
    compare(
        "the mean rates, from numbers",
        lambda: model.mean_rates(10.0, 0.5, 1e-5),
        lambda: _core.mean_rates((10.0, 0.5, 1e-5), model._core, False),
        calls=3000,
    )


if __name__ == "__main__":
    main()
