"""The post-adiabatic model's settings and queries. The library's tests check its physics."""

from pathlib import Path

import numpy as np
import pytest
from support import assert_close, assert_equal, flat

import gsfdb

Q = 1e-5
NU = Q / (1 + Q) ** 2
RUN = {"method": "post-adiabatic", "elements": "mean"}


def test_the_binding_meets_the_first_law(model):
    p = np.array([7.0, 10.0, 30.0])
    assert_close(model.binding(p, 0).delta_ln_omega, p * model.precession(p) / 4, rtol=2e-4)


def test_the_error_of_the_phase_is_the_effect_of_a_unit_shift(model):
    run = {"primary_mass": 1e6, "secondary_mass": 10, "years": 1, **RUN}
    plain, shifted = (
        gsfdb.evolve_binary(model, 10, 0.4, second_order_shift=shift, **run).last.phi
        for shift in (0, 1)
    )
    assert_close(gsfdb.phase_error(model, 10, 0.4, **run), abs(shifted - plain), rtol=1e-3)
    assert_close(gsfdb.phase_error(model, 10, 0.4, Q, duration=8.6e6), 0.125, rtol=0, atol=0.005)


def test_mean_rates_broadcast_over_the_spin_and_the_shift(model):
    spins, shifts = np.array([[-0.5], [0.7]]), np.array([0.0, 2.0])
    rates = model.mean_rates(
        10, 0.4, Q, method="post-adiabatic", secondary_spin=spins, second_order_shift=shifts
    )
    assert len(np.unique(rates.dp_dt)) == 4
    physics = {"secondary_spin": 0.7, "second_order_shift": 2}
    one = model.mean_rates(10, 0.4, Q, method="post-adiabatic", **physics)
    assert_equal(flat(one), np.array(flat(rates))[:, 1, 1])
    track = gsfdb.evolve(model, 10, 0.4, Q, times=[-100, 100], **RUN, **physics)
    assert_close(np.diff([track.p, track.phi]).ravel() / 200, [one.dp_dt, one.dphi_dt], rtol=1e-7)


def test_the_spin_fluxes_add_up(model):
    assert model.has_spin_fluxes
    slopes = model.spin_fluxes([8, 20], 0.3)
    assert_close(slopes.energy_infinity + slopes.energy_horizon, slopes.energy, rtol=1e-4)


def test_a_start_has_the_shifts_of_its_model(model):
    p, e = np.array([8.0, 15.0]), 0.4
    geodesic, shifts = model.constants(p, e), model.binding(p, e)
    energy = geodesic.energy + NU * shifts.delta_energy
    momentum = geodesic.angular_momentum + NU * shifts.delta_angular_momentum
    assert_close(model.orbit_with_constants(energy, momentum, Q), np.broadcast_arrays(p, e), 1e-8)
    unshifted = model.orbit_with_constants(energy, momentum, Q, method="adiabatic")
    assert_close(unshifted, gsfdb.orbit_with_constants(energy, momentum), rtol=1e-12)

    rates = model.mean_rates(8, e, Q, method="post-adiabatic", secondary_spin=0.7)
    found = model.orbits_with_frequencies(rates.dchi_dt, rates.dphi_dt, Q, secondary_spin=0.7)
    assert_close(found, [(8, e)], rtol=1e-8)


@pytest.mark.parametrize("name", ["secondary_spin", "second_order_shift"])
def test_the_other_methods_refuse_its_settings(model, name):
    with pytest.raises(ValueError, match="post-adiabatic"):
        gsfdb.evolve(model, 10, 0.4, Q, method="averaged", **{name: 1})
    with pytest.raises(ValueError, match="post-adiabatic"):
        model.mean_rates(10, 0.4, Q, **{name: 1})
    with pytest.raises(ValueError, match="nan"):
        gsfdb.evolve(model, 10, 0.4, Q, **RUN, **{name: np.nan})


def test_a_database_without_its_data_says_so():
    bare = gsfdb.Model(Path(__file__).with_name("inner.sqlite"))
    assert not bare.has_spin_fluxes
    with pytest.raises(RuntimeError, match="redshift"):
        gsfdb.evolve(bare, 6.9, 0.1, Q, **RUN)
    with pytest.raises(RuntimeError, match="spin"):
        bare.spin_fluxes(6.9, 0.1)


def test_its_warnings_have_categories(model):
    with pytest.warns(gsfdb.ExpansionWarning):
        gsfdb.evolve(model, 7, 0.1, 5e-3, **RUN)
    with pytest.warns(gsfdb.SpinWarning):
        gsfdb.evolve(model, 30, 0.1, Q, duration=1e3, secondary_spin=1e4, **RUN)
