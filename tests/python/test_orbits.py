import numpy as np
import pytest
from support import assert_close

import gsfdb


def test_constants_lead_back_to_their_orbits(model):
    p, e = np.array([[8.0], [30.0]]), np.array([0.1, 0.4, 0.7])
    constants = model.constants(p, e)
    found = gsfdb.orbit_with_constants(constants.energy, constants.angular_momentum)
    assert_close(found, np.broadcast_arrays(p, e), rtol=1e-10)
    with pytest.raises(ValueError, match=r"1\.5.*flat index 1"):
        gsfdb.orbit_with_constants([0.97, 1.5], 4)


@pytest.mark.parametrize(("orbit", "count"), [((10, 0.4), 1), ((6.45, 0.2), 2)])
def test_frequencies_lead_back_to_one_orbit_or_two(model, orbit, count):
    given = model.constants(*orbit)
    found = gsfdb.orbits_with_frequencies(given.omega_r, given.omega_phi)
    assert len(found) == count
    assert_close(found[0], orbit)
    last = model.constants(*found[-1])
    assert_close([last.omega_r, last.omega_phi], [given.omega_r, given.omega_phi], rtol=1e-9)
    with pytest.raises(ValueError, match=r"0\.03"):
        gsfdb.orbits_with_frequencies(0.03, 0.02)


@pytest.mark.parametrize(
    "orbit", [(10, 0.9), (7.02, 0.5), (7.82, 0.9), (200, 0.3), (200, 0), (6.02, 0)]
)
def test_an_orbit_on_an_edge_survives_the_round_trip(model, orbit):
    given = model.constants(*orbit)
    for finder in (gsfdb, model):
        candidates = finder.orbits_with_frequencies(given.omega_r, given.omega_phi)
        nearest = min(candidates, key=lambda found: abs(found.e - orbit[1]))
        for found in (finder.orbit_with_constants(given.energy, given.angular_momentum), nearest):
            start = gsfdb.evolve(model, *found, 1e-9, duration=0).last
            assert_close([start.p, start.e], orbit, rtol=1e-9, atol=1e-6)


def test_the_periapsis_advance_matches_the_post_newtonian_series(model):
    assert_close(model.precession([20, 50]), [0.047987, 0.0064937323], rtol=1e-4)
