from pathlib import Path

import numpy as np
import pytest
from support import assert_close

import gsfdb

STORE = Path(__file__).parents[1] / "store"


@pytest.fixture(scope="module")
def small():
    return gsfdb.Model(STORE / "format2.sqlite")


def test_redshift_agrees_with_published_circular_values(small):
    assert small.has_redshift
    p = np.array([10.0, 12.0, 14.0])
    redshift = small.redshift(p, 0)
    assert_close(redshift.u0, (1 - 3 / p) ** -0.5, rtol=1e-13)
    assert_close(redshift.u1, [-0.12912227, -0.10193557, -0.08438195], rtol=5e-3)
    assert_close(redshift.z1, -redshift.u1 / redshift.u0**2, rtol=1e-13)


def test_redshift_derivatives_are_those_of_its_values(small):
    slopes = small.redshift_derivatives(12, 0.1)
    steps = np.array([-1e-5, 1e-5])
    assert_close(np.diff(small.redshift(12 + steps, 0.1).z1) / 2e-5, slopes.d_dp.z1, rtol=1e-6)
    assert_close(np.diff(small.redshift(12, 0.1 + steps).u1) / 2e-5, slopes.d_de.u1, rtol=1e-6)


def test_amplitudes_carry_the_flux_at_infinity(small):
    assert small.amplitude_lmax == 10
    modes, orbit = small.amplitudes(12, 0.1), small.constants(12, 0.1)
    omega = modes.m * orbit.omega_phi + modes.n * orbit.omega_r
    power = np.where(modes.m > 0, 2, 1) * omega**2 * np.abs(modes.value) ** 2 / (16 * np.pi)
    assert_close(power.sum(), small.fluxes(12, 0.1).energy_infinity, rtol=2e-3)
    assert small.amplitudes(12, 0.1, lmax=3.0).l.max() == 3
    with pytest.raises(ValueError, match="lmax = 11"):
        small.amplitudes(12, 0.1, lmax=11)


def test_a_format_1_file_says_what_it_lacks():
    old = gsfdb.Model(STORE / "format1.sqlite")
    assert not old.has_redshift
    assert old.amplitude_lmax == 0
    with pytest.raises(RuntimeError, match="holds no redshift"):
        old.redshift(12, 0.1)
    with pytest.raises(RuntimeError, match="holds no waveform amplitudes"):
        old.amplitudes(12, 0.1)


def test_the_redshift_is_even_in_e(model):
    e = np.array([1e-3, 1e-5, 1e-7])
    limit = model.redshift_derivatives(10, 0).d_de2.z1
    assert_close(model.redshift_derivatives(10, e).d_de.z1 / e, np.full(3, 2 * limit), rtol=1e-4)
    assert_close(2 * limit, -0.1382, rtol=1e-3)
