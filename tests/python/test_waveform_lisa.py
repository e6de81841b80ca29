"""EMRIWaveform: its convention, and its work inside LISA's response."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import assert_close, assert_equal

import gsfdb
from gsfdb.lisa import SIDEREAL_YEAR_SECONDS as YEAR

ROOT = Path(__file__).parents[2]
SOURCE = {"m1": 1e6, "m2": 10, "a": 0, "p0": 10, "e0": 0.4, "x0": 1, "dist": 2}
SOURCE |= {"qS": 0.8, "phiS": 2.0, "qK": 1.2, "phiK": 0.5}
SOURCE |= {"Phi_phi0": 1.0, "Phi_theta0": 7, "Phi_r0": 2.0}
HOUR = {"T": 3600 / YEAR, "dt": 10}


@pytest.fixture(scope="module")
def generator(model):
    return gsfdb.EMRIWaveform(model)


def direction(colatitude, longitude):
    sine = np.sin(colatitude)
    return np.array([sine * np.cos(longitude), sine * np.sin(longitude), np.cos(colatitude)])


@pytest.mark.parametrize("x0", [1, -1])
@pytest.mark.parametrize("sky", [(0.8, 2.0, 1.2, 0.5), (2.5, 0.3, 0.4, 4.0), (1.0, 5.0, 2.9, 5.5)])
def test_a_wide_circular_orbit_gives_the_quadrupole_formula_on_the_sky(generator, sky, x0):
    """This follows the particle through space, and uses none of the convention's angles."""
    p, phi0 = 199, 0.7
    source = SOURCE | dict(zip(["qS", "phiS", "qK", "phiK"], sky, strict=True))
    source |= {"p0": p, "e0": 0, "x0": x0, "Phi_phi0": phi0}
    h = generator(*source.values(), T=1e5 / YEAR, dt=1e3, multipoles=[(2, 2), (2, -2)])

    to_source, axis = direction(*sky[:2]), direction(*sky[2:])
    # The observer lies at the azimuth -pi/2 about the prograde axis.
    y = to_source - (to_source @ axis) * axis
    y /= np.linalg.norm(y)
    phi = x0 * (phi0 + 1e3 * np.arange(100) / (1e6 * gsfdb.inspiral.SOLAR_MASS_SECONDS) / p**1.5)
    n = np.outer(np.cos(phi), np.cross(y, axis)) + np.outer(np.sin(phi), y)
    v = np.cross(axis, n)
    # The response's axes: towards the west on the sky, and towards the north.
    west = np.array([np.sin(sky[1]), -np.cos(sky[1]), 0])
    null = west - 1j * np.cross(-to_source, west)
    size = 10 * 1476.625 / (2 * 3.0856776e25)
    expected = size * 2 / p * ((v @ null) ** 2 - (n @ null) ** 2)
    assert np.linalg.norm(h - expected) < 0.04 * np.linalg.norm(expected)


@pytest.mark.parametrize("method", ["post-adiabatic", "adiabatic", "averaged", "osculating"])
def test_it_starts_from_mean_elements_with_the_reduced_mass_in_front(model, method):
    # The axis points to the observer, and then the polarization angle is pi/2.
    source = SOURCE | {"qK": np.pi - SOURCE["qS"], "phiK": SOURCE["phiS"] + np.pi}
    h = gsfdb.EMRIWaveform(model, method=method)(**source, **HOUR)
    ours = gsfdb.waveform(
        *(model, 10, 0.4),
        **{"primary_mass": 1e6, "secondary_mass": 10, "times": 10 * np.arange(360), "distance": 2},
        **{"chi": 2, "phi": 1, "azimuth": -np.pi / 2, "elements": "mean"},
        method="averaged" if method == "osculating" else method,
    )
    reduced = 1 if method == "post-adiabatic" else 1 / (1 + 1e-5)
    assert_close(h, -reduced * ours.complex, rtol=5e-6 if method == "osculating" else 1e-12)


def test_the_number_of_samples(generator):
    for count, step in [(1, 10), (777, 10), (1001, 0.3), (4099, 7.7)]:
        assert len(generator(**SOURCE, T=count * step / YEAR, dt=step)) == count
        assert len(generator(**SOURCE, T=(count + 0.01) * step / YEAR, dt=step)) == count + 1
    plunging = generator(**SOURCE | {"p0": 6.83}, T=0.01, method="adiabatic")
    assert len(plunging) == 31_559
    assert 100 < np.count_nonzero(plunging) < 30_000
    assert not plunging[np.count_nonzero(plunging) :].any()


def test_keywords_and_pickling(model, generator):
    shifted = pickle.loads(pickle.dumps(gsfdb.EMRIWaveform(model, second_order_shift=100)))
    plain = generator(**SOURCE, **HOUR)
    assert_equal(shifted(**SOURCE, **HOUR), generator(**SOURCE, **HOUR, second_order_shift=100))
    assert_equal(shifted(**SOURCE, **HOUR, second_order_shift=0), plain)
    assert not np.array_equal(shifted(**SOURCE, **HOUR), plain)


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({"a": 0.9}, ValueError, "a = 0.9, but the primary cannot spin"),
        ({"x0": 0.5}, ValueError, "x0 = 0.5, but gsfdb has no inclined"),
        ({"qK": np.nan}, ValueError, "qK = nan"),
        ({"T": -1}, ValueError, "T = -1"),
        ({"dt": 1e-9}, ValueError, "limit|outside"),
        ({"eps": 1e-5}, TypeError, "eps"),
    ],
)
def test_refusals(generator, given, error, message):
    with pytest.raises(error, match=message):
        generator(**SOURCE | given)


def test_through_the_response_to_the_tdi_channels(generator):
    wrapper = pytest.importorskip("fastlisaresponse").ResponseWrapper
    orbits = pytest.importorskip("lisatools.detector").EqualArmlengthOrbits(force_backend="cpu")
    lengths = []

    def counted(*source, **keywords):
        h = generator(*source, **keywords)
        lengths.append(len(h))
        return h

    convention = {"flip_hx": True, "is_ecliptic_latitude": False, "force_backend": "cpu"}
    tdi = {"tdi": "2nd generation", "tdi_chan": "AET"}
    response = wrapper(counted, 0.003, 10.0, 8, 7, orbits=orbits, **convention, **tdi)
    a, e, t = np.array(response(*SOURCE.values()))
    assert lengths == [response.n]
    # At these frequencies the channel T hardly sees the waves.
    assert 1e-25 < a.std() < 1e-22
    assert 1e-25 < e.std() < 1e-22
    assert t.std() < 0.1 * a.std()
    # The waves of a source that ends early end in every channel.
    binary = {"primary_mass": 1e6, "secondary_mass": 10, "method": "adiabatic", "elements": "mean"}
    p0 = gsfdb.p_ending_at_edge(generator.model, 0.4, **binary, years=0.0015)
    ended = np.array(response(*(SOURCE | {"p0": p0}).values(), method="adiabatic"))
    assert ended[:, :100].all()
    assert not ended[:, -100:].any()


def test_the_fisher_example():
    pytest.importorskip("fastlisaresponse")
    command = [sys.executable, ROOT / "examples/lisa_fisher.py"]
    lines = subprocess.run(
        command, stdout=subprocess.PIPE, text=True, check=True
    ).stdout.splitlines()
    ratio = float(lines[0].split("=")[1])
    errors = {line.split()[0]: [float(x) for x in line.split()[2:]] for line in lines[2:]}
    assert 10 < ratio < 1000
    assert_close(errors["dist"][1], 0.5 / ratio, rtol=0.06)  # The strain goes as 1 / distance.
    assert all(alone > 0 for _, alone in errors.values())
    assert 0 < errors["secondary_spin"][0] <= 1
    assert 0 < errors["second_order_shift"][0] <= 1
