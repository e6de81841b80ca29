import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest
from support import assert_equal

import gsfdb


def test_threads_get_the_serial_results(model):
    p = np.random.default_rng(1).uniform(9, 15, (4, 5000))
    with ThreadPoolExecutor(4) as pool:
        rows = list(pool.map(lambda row: model.force(row, 0.3, 1).r, p))
    assert_equal(rows, model.force(p, 0.3, 1).r)


def test_an_array_query_releases_the_gil(model):
    # With so long an interval, the worker hands control back only by releasing the GIL itself.
    # The core is called directly, as NumPy releases it too.
    columns = [np.full(500_000, value) for value in (10.0, 0.3, 1.0)]
    arguments = columns, None, model._core, gsfdb._core.ForceKind.hybrid
    results = []
    worker = threading.Thread(target=lambda: results.append(gsfdb._core.force(*arguments)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        worker.start()
        finished_first = bool(results)
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert results
    assert not finished_first


EXIT_BESIDE_DAEMONS = """
import os, sys, threading, time
import numpy as np
import gsfdb

model = gsfdb.Model()
few, many = np.full(100, 10.0), np.full(1_000_000, 10.0)

def repeat(work):
    while True:
        try:
            work()
        except ValueError:
            pass

for work in (
    lambda: gsfdb.evolve(model, 12, 0.3, 2e-7, max_cycles=1e9),
    lambda: gsfdb.evolve(model, 12, 0.3, 1e-5, method="adiabatic"),
    lambda: model.derivatives(many, 0.3, 1),
    lambda: model.force(few, 0.3, 1),
    lambda: model.force(few, 2, 1),
    lambda: gsfdb.evolve(model, 12, 0.3, 1e-6, extra_force=lambda *_: (model.alpha([9], 0)[0], 0)),
    lambda: gsfdb.evolve(
        model, 12, 0.3, 1e-5, method="adiabatic", extra_rates=lambda p, e: (-1e-9 * p, 0, 0, 0)
    ),
    gsfdb.Model,
):
    threading.Thread(target=repeat, args=[work], daemon=True).start()

class SlowExit:
    # Gives each thread time to ask for the GIL while Python is exiting.
    def __del__(self, sleep=time.sleep, finalizing=sys.is_finalizing, write=os.write):
        sleep(0.3)
        write(1, b"%d" % finalizing())

sys.modules["slow_exit"] = SlowExit()
time.sleep(0.1)
"""


def test_python_exits_beside_daemon_threads():
    run = subprocess.run(
        [sys.executable, "-c", EXIT_BESIDE_DAEMONS], capture_output=True, text=True, timeout=120
    )
    assert (run.returncode, run.stdout, run.stderr) == (0, "1", "")


FORK_BESIDE_A_THREAD = """
import multiprocessing, threading, time, warnings
import gsfdb

warnings.simplefilter("ignore")

def first_uses():
    run = {"duration": 1e3, "samples": 3}
    methods = "averaged", "post-adiabatic", "osculating"
    phases = [gsfdb.evolve(model, 10, 0.4, 1e-5, method=m, **run).last.phi for m in methods]
    return *phases, gsfdb.waveform(model, 10, 0.4, 1e-5, **run).plus[-1]

for delay in (0.002, 0.03):
    model = gsfdb.Model()
    builder = threading.Thread(target=first_uses)
    builder.start()
    time.sleep(delay)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.apply_async(first_uses).get(timeout=30) == first_uses())
    builder.join()
"""


def test_a_process_pool_may_fork_while_a_thread_builds_tables():
    run = subprocess.run(
        [sys.executable, "-c", FORK_BESIDE_A_THREAD], capture_output=True, text=True, timeout=120
    )
    assert (run.stdout, run.stderr) == (2 * "True\n", "")


class CtrlC(Exception):
    """Stands in for KeyboardInterrupt, which would end pytest if it came late."""


@contextmanager
def interrupted():
    """Expects the block to stop at a signal that comes after 0.05 s of processor time."""

    def handler(*_):
        raise CtrlC

    before = signal.signal(signal.SIGPROF, handler)
    signal.setitimer(signal.ITIMER_PROF, 0.05)
    try:
        with pytest.raises(CtrlC) as interrupt:
            yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
    assert interrupt.value.__context__ is None


def test_ctrl_c_interrupts_a_long_run(model):
    # Uninterrupted, this run would take many minutes.
    with interrupted():
        gsfdb.evolve(model, 12, 0.3, 2e-7, max_cycles=1e9)


def test_ctrl_c_interrupts_a_run_with_a_force_of_ones_own(model):
    with interrupted():
        gsfdb.evolve(model, 12, 0.3, 2e-7, max_cycles=1e9, extra_force=lambda *_: (0, 0))


def test_ctrl_c_interrupts_an_array_query(model):
    # A query that ran to its end, seconds later, would raise ValueError for the last orbit.
    p = np.full(3_000_000, 10.0)
    p[-1] = 1
    with interrupted():
        model.derivatives(p, 0.7, 1)
    assert np.isfinite(model.force(p[:3], 0.7, 1).r).all()
