import numpy as np
import pytest
from support import assert_close, assert_equal

import gsfdb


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
        gsfdb.evolve(model, 12, 0.0, 1e-4, duration=100, method="adiabatic", distant_time=flag)
        for flag in (False, True)
    )
    assert_close(local.last.phi / distant.last.phi - 1, 1e-4 * model.alpha(12, 0), rtol=1e-2)


def test_solar_masses_and_years(model):
    masses = {"primary_mass": 1e6, "secondary_mass": 10, "method": "adiabatic"}
    track = gsfdb.evolve_binary(model, 12, 0.3, years=0.5, samples=3, **masses)
    # A solar mass is 4.925491 microseconds, and a Julian year 31,557,600 seconds.
    duration = 0.5 * 31_557_600 / 4.925491
    same = gsfdb.evolve(
        model, 12, 0.3, 1e-5, duration=duration, method="adiabatic", distant_time=True
    )
    assert track.time_unit == "years"
    assert_close([*track.t, track.last.t], [0, 0.25, 0.5, 0.5])
    assert_close(track.phi[-1], same.last.phi, rtol=1e-7)
    listed = gsfdb.evolve_binary(model, 12, 0.3, times=[0.25, 0.5], **masses)
    assert_equal(listed.p, track.p[1:])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"p": 6.5}, "p = 6.5"),
        ({"mass_ratio": -1}, "-1"),
        ({"method": "kludge"}, "'kludge'"),
        ({"samples": 0}, "samples"),
        ({"tolerance": 1}, "tolerance"),
        ({"max_cycles": 10}, "cycles"),
        ({"times": []}, "times"),
        ({"times": [1], "duration": 2}, "times"),
    ],
)
def test_bad_settings_are_refused(model, settings, message):
    with pytest.raises(ValueError, match=message):
        gsfdb.evolve(model, **{"p": 10, "e": 0.4, "mass_ratio": 1e-3, **settings})


def test_swapped_masses_are_refused(model):
    with pytest.raises(ValueError, match="solar masses"):
        gsfdb.evolve_binary(model, 10, 0.3, primary_mass=10, secondary_mass=1e6)
