"""gsfdb.few inside the real FastEMRIWaveforms, whose trajectories need none of its data files."""

import os
import pickle
import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest
from support import assert_close, assert_equal

import gsfdb

os.environ["FEW_FILE_ALLOW_DOWNLOAD"] = "no"
EMRIInspiral = pytest.importorskip("few.trajectory.inspiral").EMRIInspiral

pytestmark = pytest.mark.filterwarnings("ignore::gsfdb.AveragingWarning")


@pytest.fixture(scope="module")
def inspiral(model):
    return EMRIInspiral(func=gsfdb.few.SelfForce, model=model)


def mean_track(model, masses, p, e, method="averaged", **more):
    binary = {"primary_mass": masses[0], "secondary_mass": masses[1]}
    return gsfdb.evolve_binary(model, p, e, method=method, elements="mean", **binary, **more)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("masses", "p", "e"),
    [((1e6, 10), 10, 0.4), ((1e6, 10), 12, 0), ((1e6, 1), 8.5, 0.7), ((1e5, 30), 35, 0.3)],
)
def test_a_year_agrees_with_our_mean_elements(model, inspiral, masses, p, e, direction):
    rows = inspiral(*masses, 0, p, e, 1, T=1, integrate_backwards=direction < 0)
    t, p_t, e_t, x, phi, theta, chi = rows
    assert_close(t[-1], 365.256363 * 86400)  # Its year is the sidereal one.
    ours = mean_track(model, masses, p, e, times=direction * t / gsfdb.inspiral.YEAR_SECONDS)
    assert_close([p_t, e_t], [ours.p, ours.e], rtol=1e-7)
    assert_equal(x, 1)
    # Version 2.0 counts a backward run's phases from its end.
    phases = [phase - phase[0] for phase in (phi, theta, chi)]
    assert_close(phases, [ours.phi, ours.phi, ours.chi], rtol=0, atol=0.01)


@pytest.mark.parametrize(
    ("p", "e", "direction", "end"),
    [
        (7.835, 0.89999, 1, "gap_min"),
        (9, 0.4, 1, "gap_min"),
        (7, 0, 1, "gap_min"),
        (9, 0.8, 1, "gap_min"),
        (12, 0.7, -1, "e_max"),
        (199, 0.1, -1, "p_max"),
    ],
)
def test_it_stops_at_our_edges(model, inspiral, p, e, direction, end):
    rows = inspiral(1e6, 10, 0, p, e, 1, T=1e4, integrate_backwards=direction < 0)
    ours = mean_track(model, (1e6, 10), p, e, years=direction * np.inf)
    assert ours.end == end
    last = [direction * rows[0][-1] / gsfdb.inspiral.YEAR_SECONDS, rows[1][-1], rows[2][-1]]
    assert_close(last, [ours.last.t, ours.last.p, ours.last.e], rtol=1e-6)
    assert_equal(inspiral.func.bounds_p(0.3), model.p_range(0.3))


def test_a_forward_run_stops_at_e_max():
    # Near the separatrix e rises, but not at the shipped e_max. This file is from gsfdb build with
    # --p-max 7 --e-max 0.2 --nodes 4x3 --tol 1e-2 --flux-nodes 10x6 --flux-tol 1e-6 --no-redshift
    # --no-amplitudes.
    model = gsfdb.Model(Path(__file__).with_name("inner.sqlite"))
    rows = EMRIInspiral(func=gsfdb.few.SelfForce, model=model)(1e6, 10, 0, 6.5, 0.1999, 1, T=1e4)
    ours = mean_track(model, (1e6, 10), 6.5, 0.1999, years=np.inf)
    assert ours.end == "e_max"
    last = [rows[0][-1] / gsfdb.inspiral.YEAR_SECONDS, rows[1][-1], rows[2][-1]]
    assert_close(last, [ours.last.t, ours.last.p, ours.last.e], rtol=1e-6)


def test_a_run_returns_from_the_inner_edge(inspiral):
    t, p, e, *_ = inspiral(1e6, 10, 0, 9, 0.4, 1, T=5)
    years = t[-1] / (365.256363 * 86400)
    back = inspiral(1e6, 10, 0, p[-1], e[-1], 1, T=years, integrate_backwards=True)
    assert_close([back[1][-1], back[2][-1]], [9, 0.4], rtol=1e-6)


def test_it_reports_our_domain(model, inspiral):
    equations, domain = inspiral.func, model.domain
    e = np.array([0, 0.3, domain.e_max])
    assert_equal([equations.min_p(e), equations.max_p(e)], model.p_range(e))
    assert_equal(equations.min_e(np.array([7.0, 20.0])), [0, 0])
    assert_close(equations.max_e([7, 20]), [(1 - domain.gap_min) / 2, domain.e_max])
    assert_equal(equations.bounds_e(20), [0, domain.e_max])


def test_its_search_for_a_start_agrees_with_ours(model, inspiral):
    from few.utils.utility import get_p_at_t

    p = get_p_at_t(inspiral, 0.5, [1e6, 10, 0.0, 0.4, 1.0], bounds=[8, 11], xtol=1e-6, rtol=1e-8)
    last = mean_track(model, (1e6, 10), p, 0.4).last
    assert_close(last.t, 0.5 * 365.256363 / 365.25, rtol=1e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1e6, 10, 0.9, 10, 0.4, 1), "spin a = 0.9"),
        ((1e6, 10, 0, 10, 0.4, 0.5), r"inclination\) = 0.5"),
        ((1e6, 10, 0, 10, 0.4, -1), r"inclination\) = -1"),
        ((1e6, 10, 0, 6.81, 0.4, 1), "p = 6.81"),
        ((1e6, 10, 0, np.nan, 0.4, 1), "p = nan"),
        ((1e6, 10, 0, 10, 0.95, 1), "e = 0.95"),
        ((10, 1e6, 0, 10, 0.4, 1), "secondary_mass"),
    ],
)
def test_refusals(inspiral, arguments, message):
    with pytest.raises(ValueError, match=message):
        inspiral(*arguments, T=0.1)


@pytest.mark.parametrize("e", [0, 0.4])
def test_the_post_adiabatic_year_agrees_with_ours(model, e):
    physics = {"secondary_spin": 0.7, "second_order_shift": 3}
    source = (1e6, 10, 0, 11, e, 1)
    keywords = EMRIInspiral(func=gsfdb.few.PostAdiabatic, model=model, **physics)
    t, p_t, e_t, _, phi, _, chi = rows = keywords(*source, T=1)
    times = t / gsfdb.inspiral.YEAR_SECONDS
    ours = mean_track(model, (1e6, 10), 11, e, "post-adiabatic", times=times, **physics)
    assert_close([p_t, e_t], [ours.p, ours.e], rtol=1e-7)
    assert_close([phi, chi], [ours.phi, ours.chi], rtol=0, atol=0.01)

    arguments = EMRIInspiral(func=gsfdb.few.PostAdiabatic, model=model)
    assert_equal(arguments(*source, *physics.values(), T=1), rows)
    assert abs(arguments(*source, T=1)[4][-1] - phi[-1]) > 0.1
    assert_equal(pickle.loads(pickle.dumps(keywords))(*source, T=1), rows)
    with pytest.raises(TypeError, match="secondary_spin is given both"):
        keywords(*source, 0.2, T=1)


def test_the_averaged_model_refuses_a_spin(model):
    with pytest.raises(ValueError, match="post-adiabatic"):
        EMRIInspiral(func=gsfdb.few.SelfForce, model=model, secondary_spin=1)(1e6, 10, 0, 11, 0, 1)


@pytest.mark.parametrize(
    ("name", "category"),
    [("SelfForce", gsfdb.AveragingWarning), ("PostAdiabatic", gsfdb.ExpansionWarning)],
)
def test_it_warns_once_where_its_model_fails(model, name, category):
    inspiral = EMRIInspiral(func=getattr(gsfdb.few, name), model=model)
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always", gsfdb.InspiralWarning)
        inspiral(1e6, 10, 0, 10, 0.4, 1, T=1)
        assert not given
        inspiral(1e6, 5e3, 0, 30, 0.85, 1, T=100)
        inspiral(1e6, 5e3, 0, 8, 0.1, 1, T=1)
    assert [warning.category for warning in given] == [category, category]


def test_it_does_not_evolve_the_constants_of_motion():
    with pytest.raises(ValueError, match="integrate_constants_of_motion"):
        EMRIInspiral(func=gsfdb.few.SelfForce, integrate_constants_of_motion=True)


def test_a_pickle_keeps_its_database(model, tmp_path):
    own = gsfdb.Model(shutil.copy(model.database, tmp_path))
    inspiral = EMRIInspiral(func=gsfdb.few.SelfForce, model=own)
    run = (1e6, 10, 0, 10, 0.4, 1)
    unused = pickle.dumps(inspiral)
    rows = inspiral(*run, T=0.1)
    for copy in map(pickle.loads, (unused, pickle.dumps(inspiral))):
        assert copy.func.model.database == own.database
        assert_equal(copy(*run, T=0.1), rows)
