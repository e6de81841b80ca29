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
        ({**BINARY, "multipoles": (2, 2)}, TypeError, "pair"),
        ({**BINARY, "multipoles": []}, ValueError, "empty"),
        ({**BINARY, "pad": True}, ValueError, "finite duration"),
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


def test_multipoles_add_up_to_the_strain_of_their_list(small):
    source = {"duration": 500, "step": 5}
    h = gsfdb.multipoles(small, 10, 0.4, 1e-5, **source, multipoles=[(2, 2), (2, -2)])
    assert list(h) == [(2, 2), (2, -2)]
    assert_equal(h[2, -2], h[2, 2].conj())
    theta = 1.2
    y = np.sqrt(5 / (64 * np.pi)) * (1 + np.array([1, -1]) * np.cos(theta)) ** 2
    strain = gsfdb.waveform(small, 10, 0.4, 1e-5, **source, inclination=theta, multipoles=h)
    assert_equal(strain.t, h.t)
    assert_close(strain.complex, y[0] * h[2, 2] + y[1] * h[2, -2], rtol=1e-12)

    every = pickle.loads(pickle.dumps(gsfdb.multipoles(small, 10, 0.4, 1e-5, **source)))
    assert len(every) == 32
    assert_equal(every[2, 2], h[2, 2])
    with pytest.raises(KeyError):
        h[3, 3]


def test_along_our_own_rows(small):
    times = np.arange(12) * 10.0
    rows = gsfdb.evolve(small, 10, 0.4, 1e-5, method="averaged", times=times, distant_time=True)
    own = gsfdb.waveform(small, 10, 0.4, 1e-5, times=times, inclination=1).complex
    elements = np.reshape([rows.p, rows.e, rows.chi, rows.phi], (4, 3, 4))
    assert_equal(gsfdb.waveform_along(small, *elements, inclination=1).complex, own.reshape(3, 4))

    one = gsfdb.waveform_along(small, 10, 0.4, 0, 0, inclination=1, secondary_mass=10, distance=2)
    assert_close(one.complex, own[0] * 10 * 1476.625 / (2 * u.Gpc.to(u.m)), rtol=1e-6)
    holed = gsfdb.waveform_along(small, np.ma.masked_less([3, 10], 6), 0.4, 0, 0, inclination=1)
    assert holed.plus.tolist() == [None, own[0].real]
    with pytest.raises(ValueError, match=r"point 1 .* p = 3"):
        gsfdb.waveform_along(small, [10, 3], 0.4, 0, 0)
    with pytest.warns(gsfdb.InspiralWarning, match="degrees"):
        gsfdb.waveform_along(small, 10, 0.4, 0, 0, inclination=60)


def test_padding(small):
    with pytest.warns(gsfdb.EdgeWarning):
        h = gsfdb.waveform(small, 9, 0.4, 1e-3, duration=1e5, step=2, pad=True)
    assert_equal(h.t, np.arange(50_001) * 2)
    assert_equal(h.complex != 0, h.t <= h.last.t)


def test_a_users_rates_and_their_exceptions(small):
    def spin_up(p, e):
        return 0 * p, 0 * p, 0 * p, 0 * p + 1e-3

    source = {"duration": 1000, "step": 5, "multipole": (2, 2), "method": "adiabatic"}
    plain = gsfdb.waveform(small, 10, 0, 1e-5, **source)
    turned = gsfdb.waveform(small, 10, 0, 1e-5, **source, extra_rates=spin_up)
    assert_close(turned.complex, plain.complex * np.exp(-2e-3j * plain.t))
    with pytest.raises(ZeroDivisionError):
        gsfdb.waveform(small, 10, 0, 1e-5, **source, extra_rates=lambda p, e: 1 / 0)


def test_the_example():
    command = [sys.executable, "-W", "error", ROOT / "examples/mismatch.py"]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    strain, error, adiabatic, averaged = (float(line.split("=")[1]) for line in output.splitlines())
    assert 1e-22 < strain < 3e-22
    assert 0.001 < error < 0.13
    assert 0.01 < adiabatic < averaged
