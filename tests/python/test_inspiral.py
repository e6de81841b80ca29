import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import assert_close, assert_equal

import gsfdb

MASSES = {"primary_mass": 1e6, "secondary_mass": 10}


def test_it_stops_on_the_inner_edge_and_says_so(model):
    track = gsfdb.evolve(model, 10, 0.3, 1e-6, method="adiabatic", samples=7)
    assert track.end == "gap_min"
    assert_close(track.t, np.linspace(0, track.last.t, 7))
    assert_close([track.p[0], track.e[0], track.phi[0]], [10, 0.3, 0])
    assert_close(track.p[-1] - 6 - 2 * track.e[-1], model.domain.gap_min, rtol=1e-6)


def test_a_light_particle_follows_the_geodesic(model):
    constants = model.constants(10, 0.3)
    period = 2 * np.pi / constants.omega_r
    track = gsfdb.evolve(model, 10, 0.3, 1e-12, chi=1, times=[-period, -3 * period])
    assert track.end == "duration"
    assert_close(track.chi, 1 - 2 * np.pi * np.array([1, 3]), rtol=1e-6)
    assert_close(track.phi, constants.omega_phi * track.t, rtol=1e-6)


def test_distant_time_is_rescaled_by_alpha(model):
    local, distant = (
        gsfdb.evolve(model, 12, 0.0, 1e-4, duration=100, method="averaged", distant_time=flag)
        for flag in (False, True)
    )
    assert_close(local.last.phi / distant.last.phi - 1, 1e-4 * model.alpha(12, 0), rtol=1e-2)


def test_the_adiabatic_clock_is_a_distant_observers_already(model):
    run = {"duration": 1e6, "method": "adiabatic"}
    local, distant = (
        gsfdb.evolve(model, 10, 0.4, 1e-5, distant_time=flag, **run) for flag in (False, True)
    )
    assert_equal(distant.phi, local.phi)


def test_the_adiabatic_method_takes_and_gives_mean_elements(model):
    track = gsfdb.evolve(
        model, 10, 0.4, 1e-12, chi=1, duration=500, method="adiabatic", elements="mean"
    )
    geodesic = model.constants(10, 0.4)
    assert_close(track.chi, 1 + geodesic.omega_r * track.t, rtol=1e-8)
    assert_close(track.phi, geodesic.omega_phi * track.t, rtol=1e-8)


def test_too_many_rows_are_refused_before_the_run(model):
    calls = []

    def force(*point):
        calls.append(point)
        return 0, 0

    with pytest.raises(ValueError, match="rows"):
        gsfdb.evolve(model, 10, 0.4, 1e-6, step=0.1, extra_force=force)
    assert len(calls) < 10_000  # The whole run makes ten million.


def test_solar_masses_and_years(model):
    masses = {**MASSES, "method": "adiabatic"}
    track = gsfdb.evolve_binary(model, 12, 0.3, years=0.5, samples=3, **masses)
    # A solar mass is 4.925491 microseconds, and a Julian year 31,557,600 seconds.
    duration = 0.5 * 31_557_600 / 4.925491
    same = gsfdb.evolve(
        model, 12, 0.3, 1e-5, duration=duration, method="adiabatic", distant_time=True
    )
    assert track.time_unit == "years"
    assert_close([*track.t, track.last.t], [0, 0.25, 0.5, 0.5])
    assert_close(track.t_seconds, [0, 7_889_400, 15_778_800])
    assert_close(track.phi[-1], same.last.phi, rtol=1e-7)
    listed = gsfdb.evolve_binary(model, 12, 0.3, times=[0.25, 0.5], **masses)
    assert_equal(listed.p, track.p[1:])


def test_the_averaged_model_follows_the_osculating_one(model):
    start = {"chi": 2, "phi": -1, "duration": 1e6, "samples": 20}
    full, averaged, adiabatic = (
        gsfdb.evolve(model, 11, 0.3, 1e-4, method=method, **start)
        for method in ("osculating", "averaged", "adiabatic")
    )
    assert_equal([averaged.chi[0], averaged.phi[0]], [2, -1])
    assert_close(averaged.phi, full.phi, rtol=0, atol=0.05)
    assert abs(adiabatic.phi[-1] - full.phi[-1]) > 10


def test_mean_elements_convert_to_the_osculating_rows(model):
    run = {"method": "averaged", "duration": 1e6}
    start = model.mean_elements(11, 0.3, 2, -1, 1e-4)
    mean = gsfdb.evolve(
        model, start.p, start.e, 1e-4, chi=start.chi, phi=start.phi, elements="mean", **run
    )
    track = gsfdb.evolve(model, 11, 0.3, 1e-4, chi=2, phi=-1, **run)
    back = model.osculating_elements(mean.p, mean.e, mean.chi, mean.phi, 1e-4)
    assert_close(back, [track.p, track.e, track.chi, track.phi], rtol=1e-7, atol=1e-6)
    assert abs(mean.p - track.p).max() > 1e-5


@pytest.mark.parametrize("distant_time", [False, True])
def test_the_mean_rates_drive_another_integrator(model, distant_time):
    def rates(_t, state):
        mean = model.mean_rates(state[0], state[1], 1e-4, distant_time=distant_time)
        return [mean.dp_dt, state[1] * mean.dlne_dt, mean.dchi_dt, mean.dphi_dt]

    theirs = solve_ivp(rates, (0, 1e6), [11, 0.3, 0, 0], "DOP853", rtol=1e-11, atol=1e-12)
    run = {"method": "averaged", "elements": "mean", "distant_time": distant_time}
    ours = gsfdb.evolve(model, 11, 0.3, 1e-4, duration=1e6, **run).last
    assert_close(theirs.y[:, -1], [ours.p, ours.e, ours.chi, ours.phi], rtol=1e-8)


@pytest.mark.parametrize("years", [0.001, -0.001, 0.007])
def test_a_step_in_seconds_gives_its_exact_multiples(model, years):
    run = {**MASSES, "method": "averaged"}
    track = gsfdb.evolve_binary(model, 10, 0.4, years=years, step=1.8, **run)
    rows = round(abs(years) * 31_557_600 / 1.8) + 1  # The step divides the duration.
    assert_equal(track.t_seconds, np.sign(years) * 1.8 * np.arange(rows))
    assert_close(track.t * 31_557_600, track.t_seconds, rtol=1e-14)
    assert_equal(track.phi, gsfdb.evolve_binary(model, 10, 0.4, times=track.t, **run).phi)
    assert track.phi.flags.c_contiguous


def test_a_step_in_units_of_m(model):
    track = gsfdb.evolve(model, 10, 0.4, 1e-5, duration=100, step=30)
    assert_equal(track.t, [0, 30, 60, 90])
    assert track.last.t == 100
    assert track.t_seconds is None


def test_the_start_a_year_from_the_edge(model):
    p = gsfdb.p_ending_at_edge(model, 0.4, years=1, method="adiabatic", **MASSES)
    assert_close(p, 9.553446, rtol=0, atol=1e-6)
    track = gsfdb.evolve_binary(model, p, 0.4, method="adiabatic", **MASSES)
    assert track.end == "gap_min"
    assert_close(track.last.t, 1)


def test_the_start_a_time_in_m_from_the_edge(model):
    run = {"method": "averaged", "elements": "mean"}
    p = gsfdb.p_ending_at_edge(model, 0.2, mass_ratio=1e-7, duration=1e8, **run)
    assert_close(gsfdb.evolve(model, p, 0.2, 1e-7, **run).last.t, 1e8)
    for wrong in ({}, {"mass_ratio": 1e-5, "years": 1}, {**MASSES, "years": 1, "duration": 1}):
        with pytest.raises(TypeError, match="give either"):
            gsfdb.p_ending_at_edge(model, 0.2, **wrong)
