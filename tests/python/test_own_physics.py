"""extra_rates, extra_force and parts."""

import gc
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import assert_close, assert_equal

import gsfdb

Q = 1e-4
MEAN_METHODS = ["adiabatic", "averaged", "post-adiabatic"]


def with_rates(model, rates):
    return gsfdb.evolve(model, 11, 0.3, Q, duration=1e5, method="adiabatic", extra_rates=rates)


def with_force(model, force):
    return gsfdb.evolve(model, 11, 0.3, Q, duration=300, extra_force=force)


@pytest.mark.parametrize("method", MEAN_METHODS)
@pytest.mark.parametrize("strength", [1, -1, -2], ids=["drag", "stall", "push"])
def test_large_extra_rates_agree_with_scipy(model, method, strength):
    def extra(p, e):
        ours = model.averages(p, e)
        return strength * Q * ours.dp_dt, strength * Q * ours.dlne_dt, 1e-3 * Q / p, -Q * e / p

    def equations(_t, state):
        p, e = state[:2]
        ours = vars(model.mean_rates(p, e, Q, method=method)).values()
        return np.add(list(ours), extra(p, e)) * [1, e, 1, 1]

    times = np.linspace(0, 3e5, 7)
    theirs = solve_ivp(
        equations, (0, 3e5), [10, 0.4, 0, 0], "DOP853", times, rtol=1e-12, atol=1e-12
    )
    ours = gsfdb.evolve(
        model, 10, 0.4, Q, times=times, method=method, elements="mean", extra_rates=extra
    )
    assert_close([ours.p, ours.e], theirs.y[:2], rtol=1e-7)
    assert_close([ours.chi, ours.phi], theirs.y[2:], rtol=0, atol=1e-3)


def test_rates_are_called_a_few_times_on_arrays(model):
    calls = []

    def rates(p, e):
        calls.append((p, e))
        return gsfdb.MeanRates(-1e-6 / p, 0, 0.0, np.zeros_like(e))

    with_rates(model, rates)
    assert 0 < len(calls) < 200
    for p, e in calls:  # They are the caller's to keep.
        assert model.contains(p, e).all()


def test_rates_are_in_units_of_m_with_masses_too(model):
    run = {"primary_mass": 1e6, "secondary_mass": 10, "years": 0.01, "method": "adiabatic"}
    plain, turned = (
        gsfdb.evolve_binary(model, 11, 0, **run, extra_rates=rates).last.phi
        for rates in (None, lambda p, e: (0, 0, 0, 1e-4))
    )
    assert_close(turned - plain, 1e-4 * 0.01 * 31_557_600 / 4.925491, rtol=1e-5)


def test_the_search_for_a_start_feels_the_rates(model):
    def doubling(p, e):
        ours = model.averages(p, e)
        return 1e-6 * ours.dp_dt, 1e-6 * ours.dlne_dt, 0, 0

    run = {"duration": 1e7, "method": "adiabatic", "elements": "mean"}
    dragged = gsfdb.p_ending_at_edge(model, 0.3, mass_ratio=1e-6, extra_rates=doubling, **run)
    assert_close(dragged, gsfdb.p_ending_at_edge(model, 0.3, mass_ratio=2e-6, **run), rtol=1e-6)


@pytest.mark.parametrize(
    ("cancelled", "kept"), [("conservative", "dissipative"), ("dissipative", "conservative")]
)
def test_a_force_that_cancels_one_part_leaves_the_other(model, cancelled, kept):
    def cancel(p, e, chi):
        part = getattr(model.force(p, e, chi), cancelled)
        return -part.r, -part.phi

    def phases(**physics):
        track = gsfdb.evolve(model, 10, 0.4, Q, duration=3e4, tolerance=1e-8, **physics)
        return np.array([track.chi, track.phi])

    assert_close(phases(extra_force=cancel), phases(parts=kept), rtol=0, atol=1e-5)
    assert abs(phases() - phases(parts=kept)).max() > 0.1


def test_a_force_may_be_any_pair_of_numbers(model):
    pairs = (1.0, 0.0), [1, 0], np.array([1, 0], "f4")
    first, *others = (with_force(model, lambda *_, pair=pair: pair).phi for pair in pairs)
    assert_equal(others, [first, first])


@pytest.mark.parametrize("run", [with_rates, with_force])
@pytest.mark.parametrize("kind", [ValueError, TypeError, StopIteration, KeyboardInterrupt])
def test_an_exception_reaches_the_caller_unchanged(model, run, kind):
    mine = kind("mine")

    def fail(*_):
        raise mine

    with pytest.raises(kind) as caught:
        run(model, fail)
    assert caught.value is mine
    assert caught.traceback[-1].name == "fail"


def test_an_exception_leaves_a_waveform_and_a_search_unchanged(model):
    def late(p, e):
        return 0, 0, 0, 0 if p.min() > 9 else 1 / 0

    run = {"method": "adiabatic", "extra_rates": late}
    with pytest.raises(ZeroDivisionError):
        gsfdb.waveform(model, 10, 0.3, Q, threads=2, **run)
    with pytest.raises(ZeroDivisionError):
        gsfdb.p_ending_at_edge(model, 0.3, mass_ratio=Q, duration=1e6, **run)


@pytest.mark.parametrize(
    "rates",
    [
        lambda p, e: None,
        lambda p, e: (p, e),
        lambda p, e: (np.append(p, 1), 0, 0, 0),
        lambda p, e: (p[:, np.newaxis], 0, 0, 0),
        lambda p, e: (1j * p, 0, 0, 0),
        lambda p, e: (0, "0", 0, 0),
        lambda p, e: (0, 0, np.nan, 0),
        lambda p, e: (0, 0, 0, np.inf * p),
        lambda p, e: (np.ma.masked_greater(p, 0), 0, 0, 0),
    ],
)
def test_bad_rates_are_named_with_their_orbit(model, rates):
    with pytest.raises(ValueError, match=r"extra_rates.*p = 1[01].*e = 0\.[23]"):
        with_rates(model, rates)


@pytest.mark.parametrize("force", [None, 1.0, (0, 0, 0), ([0, 0], 0), (0, 1j), (np.nan, 0)])
def test_a_bad_force_is_named_with_its_orbit(model, force):
    with pytest.raises(ValueError, match=r"extra_force.*p = 1[01].*e = 0\.[23]"):
        with_force(model, lambda *_: force)


@pytest.mark.parametrize(
    ("settings", "error", "message"),
    [
        ({"extra_rates": lambda p, e: (0, 0, 0, 0)}, ValueError, "extra.rates"),
        ({"extra_force": lambda *_: (0, 0), "method": "averaged"}, ValueError, "extra.force"),
        ({"parts": "dissipative", "method": "adiabatic"}, ValueError, "parts"),
        ({"parts": "conservative"}, ValueError, "duration"),
        ({"parts": "both"}, ValueError, "'all' or 'dissipative' or 'conservative'"),
        ({"extra_rates": 0}, TypeError, "extra_rates must be a function"),
        ({"extra_rate": None}, TypeError, "unexpected keyword argument 'extra_rate'"),
    ],
)
def test_refusals(model, settings, error, message):
    with pytest.raises(error, match=message):
        gsfdb.evolve(model, 11, 0.3, Q, **settings)


def test_the_function_is_let_go(model):
    def rates(p, e):
        return 0, 0, 0, 0

    with_rates(model, rates)
    reference = weakref.ref(rates)
    del rates
    gc.collect()
    assert reference() is None


def test_threads_with_functions_get_the_serial_results(model):
    def run(size):
        pushed = with_force(model, lambda p, e, chi: (size * model.alpha([p], e)[0], 0))
        dragged = with_rates(model, lambda p, e: (-1e-8 * size * model.alpha(p, e), 0, 0, 0))
        return pushed.last.phi, dragged.last.phi

    with ThreadPoolExecutor(3) as pool:
        assert_equal(list(pool.map(run, range(3))), list(map(run, range(3))))
