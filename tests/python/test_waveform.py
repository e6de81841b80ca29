"""The Python face of the waveforms. tests/waveform checks the physics."""

import pickle
import subprocess
import sys
import threading
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from support import assert_close, assert_equal
from test_threads_and_signals import interrupted

import gsfdb

ROOT = Path(__file__).parents[2]
SMALL = ROOT / "tests/waveform/small.sqlite"
BINARY = {"primary_mass": 1e6, "secondary_mass": 10}
M_SECONDS = 1e6 * gsfdb.inspiral.SOLAR_MASS_SECONDS


@pytest.fixture(scope="module")
def small():
    return gsfdb.Model(SMALL)


def test_a_circular_orbit_seen_from_the_pole(small):
    h = gsfdb.waveform(small, 10, 0, 1e-12, duration=100, step=5, lmax=2, azimuth=0.3)
    assert (h.end, h.time_unit, h.last.t) == ("duration", "M", 100)
    assert_equal(h.t, np.arange(21) * 5)
    a_22 = -5.60320396e-01 + 1.52880419e-01j  # From tests/data/waveform_modes.tsv.
    h_22 = a_22 * np.exp(-2j * h.t * 10**-1.5)
    assert_close(h.complex, np.sqrt(5 / (4 * np.pi)) * np.exp(0.6j) * h_22, rtol=1e-4)
    alone = gsfdb.waveform(small, 10, 0, 1e-12, times=h.t, multipole=(2, -2))
    assert_close(alone.complex, h_22.conj(), rtol=1e-4)
    assert_equal(pickle.loads(pickle.dumps(h)).cross, h.cross)


@pytest.mark.parametrize("method", ["averaged", "adiabatic", "osculating"])
def test_masses_give_seconds_and_a_distance_gives_the_strain(small, method):
    common = {"inclination": 1, "chi": 2, "phi": 3, "method": method}
    h = gsfdb.waveform(small, 10, 0.4, **BINARY, years=-1e-4, step=10, distance=2, **common)
    assert h.time_unit == "seconds"
    assert_equal(h.t, -10 * np.arange(316))
    plain = gsfdb.waveform(small, 10, 0.4, 1e-5, times=h.t / M_SECONDS, **common)
    scale = 10 * 1476.625 / (2 * u.Gpc.to(u.m))
    assert_close(h.complex, scale * plain.complex, rtol=1e-6)


def test_astropy_units(small):
    plain = gsfdb.waveform(small, 10, 0.4, **BINARY, times=[60, 0], inclination=np.pi, distance=0.5)
    masses = {name: mass * u.M_sun for name, mass in BINARY.items()}
    given = {"times": [1, 0] * u.min, "inclination": 180 * u.deg, "distance": 500 * u.Mpc}
    assert_close(gsfdb.waveform(small, 10, 0.4, **masses, **given).complex, plain.complex)


def test_threads_change_nothing(small):
    one, three = (
        gsfdb.waveform(small, 10, 0.4, **BINARY, years=0.02, step=10, threads=n) for n in (1, 3)
    )
    assert_equal(one.complex, three.complex)


def test_warnings(small):
    with pytest.warns(gsfdb.InspiralWarning) as caught:
        h = gsfdb.waveform(small, 10, 0.4, **BINARY, years=10, step=1e4)
    assert [w.category for w in caught] == [gsfdb.EdgeWarning, gsfdb.AliasingWarning]
    assert {w.filename for w in caught} == {__file__}
    assert h.end == "gap_min"


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({}, TypeError, "give either"),
        ({"mass_ratio": 1e-5, "years": 1}, TypeError, "give either"),
        ({**BINARY, "duration": 1}, TypeError, "give either"),
        ({**BINARY, "multipole": 2}, TypeError, "pair"),
        ({**BINARY, "multipole": (2, 3)}, ValueError, "m = 3"),
        ({**BINARY, "lmax": 2.5}, ValueError, "lmax = 2.5"),
        ({**BINARY, "distance": -1}, ValueError, "distance"),
        ({**BINARY, "step": 0.01}, ValueError, "held in memory"),
    ],
)
def test_refusals(small, given, error, message):
    with pytest.raises(error, match=message):
        gsfdb.waveform(small, 10, 0.4, **given)


def test_a_database_without_amplitudes():
    with pytest.raises(RuntimeError, match="amplitudes"):
        gsfdb.waveform(gsfdb.Model(ROOT / "tests/store/format1.sqlite"), 10, 0.1, 1e-5)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_interrupts_it(small, threads):
    # A run that went to its end, many seconds later, would warn of the edge instead.
    with interrupted():
        gsfdb.waveform(small, 10, 0.4, **BINARY, years=10, step=0.5, threads=threads)


def test_it_releases_the_gil(small):
    worker = threading.Thread(
        target=gsfdb.waveform, args=(small, 12, 0.4), kwargs={**BINARY, "years": 0.3, "step": 10}
    )
    # With so long an interval, this thread runs again only once the other lets go of the GIL.
    before = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        worker.start()
        ran_beside_it = worker.is_alive()
    finally:
        sys.setswitchinterval(before)
    worker.join()
    assert ran_beside_it


def test_the_example():
    command = [sys.executable, "-W", "error", ROOT / "examples/mismatch.py"]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    strain, mismatch = (float(line.split("=")[1]) for line in output.splitlines())
    assert 1e-22 < strain < 3e-22
    assert 0.5 < mismatch < 1.5
