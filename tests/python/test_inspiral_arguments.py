"""Every kind of input that an inspiral may get, and the warnings."""

import warnings

import astropy.constants
import astropy.units as u
import numpy as np
import pytest
from astropy.time import TimeDelta
from support import assert_close, assert_equal

import gsfdb

# Each value is exact in single precision.
COMMON = {"e": 0.25, "chi": 1.5, "tolerance": 2.0**-17, "max_cycles": 2.0**20}
START = {"p": 11.0, "phi": 0.75, **COMMON}
IN_M = {"mass_ratio": 2.0**-17, "duration": 2.0**20}
PHYSICAL = {"primary_mass": 1e6, "secondary_mass": 10.0, "years": 0.75}
CALLS = {
    "evolve": (gsfdb.evolve, {**START, **IN_M, "step": 2.0**17}),
    "evolve_binary": (gsfdb.evolve_binary, {**START, **PHYSICAL, "step": 2.0**21}),
    "samples": (gsfdb.evolve, {**START, **IN_M, "samples": 8.0}),
    "edge_in_m": (gsfdb.p_ending_at_edge, {**COMMON, **IN_M}),
    "edge_in_years": (gsfdb.p_ending_at_edge, {**COMMON, **PHYSICAL}),
}
each_argument = pytest.mark.parametrize(
    ("call", "name"), [(call, name) for call in CALLS for name in CALLS[call][1]]
)
METHODS = ["osculating", "adiabatic", "averaged"]


def rows(track):
    return np.array([track.t, track.p, track.e, track.chi, track.phi])


def outcome(model, call, **changes):
    function, arguments = CALLS[call]
    result = function(model, method="averaged", **(arguments | changes))
    return result if isinstance(result, float) else rows(result)


@pytest.fixture
def binary(model):
    def run(p=11, e=0.25, **changes):
        settings = {"primary_mass": 1e6, "secondary_mass": 10, "method": "averaged", **changes}
        return gsfdb.evolve_binary(model, p, e, **settings)

    return run


@each_argument
def test_any_real_number_is_computed_in_doubles(model, call, name):
    value = CALLS[call][1][name]
    expected = outcome(model, call)
    for same in (np.float32(value), np.array(value, "f4"), np.float32(value) * u.one):
        assert_equal(outcome(model, call, **{name: same}), expected)


@each_argument
def test_a_wrong_kind_of_value_is_refused_by_name(model, call, name):
    value = CALLS[call][1][name]
    for bad in (str(value), value + 0j, [value, value]):
        with pytest.raises(TypeError, match=f"^{name} must"):
            outcome(model, call, **{name: bad})
    with pytest.raises(ValueError, match=f"^{name} has the unit 'K'"):
        outcome(model, call, **{name: value * u.K})
    with pytest.raises(ValueError, match=f"^{name} is masked"):
        outcome(model, call, **{name: np.ma.masked})
    with pytest.raises(ValueError, match=r"nan|not a number"):
        outcome(model, call, **{name: np.nan})


@pytest.mark.parametrize(
    ("name", "quantity"),
    [
        ("primary_mass", (1e6 * u.solMass).to(u.kg)),
        ("secondary_mass", 10 * astropy.constants.M_sun),
        ("years", 0.75 * u.yr),
        ("years", 273.9375 * u.day),
        ("years", TimeDelta(273.9375 * u.day)),
        ("step", 2.0**21 / 3600 * u.hour),
        ("chi", np.degrees(1.5) * u.deg),
        ("phi", np.degrees(0.75) * u.deg),
        ("p", 11e6 * astropy.constants.GM_sun / astropy.constants.c**2),
    ],
)
def test_units_are_converted(model, name, quantity):
    for call in ("evolve_binary", "edge_in_years"):
        if name in CALLS[call][1]:
            assert_close(outcome(model, call, **{name: quantity}), outcome(model, call), 1e-9)


def test_times_with_a_unit_are_converted(binary):
    expected = rows(binary(times=np.array([10, 20]) / 365.25))
    for times in ([10, 20] * u.day, [10 * u.day, 480 * u.hour]):
        assert_close(rows(binary(times=times)), expected, rtol=1e-9)


@pytest.mark.parametrize("time", [{"duration": 1 * u.yr}, {"step": 1 * u.s}, {"times": [1] * u.s}])
def test_a_physical_time_needs_masses(model, time):
    with pytest.raises(ValueError, match="evolve_binary"):
        gsfdb.evolve(model, 11, 0.25, 1e-5, **time)


def test_a_whole_float_is_a_count(binary):
    assert len(binary(years=1 * u.yr, samples=1e3).t) == 1000


@pytest.mark.parametrize("method", METHODS)
def test_times_come_in_any_order_and_return_as_given(binary, method):
    times = [0.003, -0.002, 0, -0.001, 0.0007, 0.003]
    track = binary(times=times, method=method)
    assert track.t.tolist() == times
    for time, row in zip(times, rows(track).T, strict=True):
        assert_equal(row, rows(binary(times=[time], method=method))[:, 0])


def test_many_shuffled_times_give_the_sorted_rows(binary):
    times = np.linspace(-1, 1, 300_000)
    order = np.random.default_rng(1).permutation(len(times))
    assert_equal(rows(binary(times=times[order])), rows(binary(times=times))[:, order])


def test_times_before_the_start(binary):
    track = binary(times=[-0.2, -0.1, 0])
    assert track.t.tolist() == [-0.2, -0.1, 0]
    assert track.p[0] > track.p[1] > track.p[2] == 11


def test_masked_times_give_masked_rows(binary):
    with pytest.warns(gsfdb.EdgeWarning):
        track = binary(times=np.ma.masked_invalid([0.2, 99, np.nan, -0.1]), method="adiabatic")
    expected = binary(times=[0.2, -0.1], method="adiabatic")
    for name in ("t", "t_seconds", "p", "e", "chi", "phi"):
        assert getattr(track, name).mask.tolist() == [False, True, False]
        assert_equal(getattr(track, name).compressed(), getattr(expected, name))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"p": 6.5}, "p = 6.5"),
        ({"mass_ratio": -1}, "-1"),
        ({"method": "kludge"}, "'kludge'"),
        ({"method": None}, "None"),
        ({"elements": "mean"}, "averaged"),
        ({"samples": 0}, "samples = 0 "),
        ({"samples": 10.5}, "samples = 10.5 is not a whole number"),
        ({"samples": 2**40}, "samples = 1099511627776 "),
        ({"tolerance": 1}, "tolerance"),
        ({"max_cycles": 10}, "cycles"),
        ({"step": 0}, "step"),
        ({"step": 1e-6, "duration": 1000}, "rows, more than the limit"),
        ({"times": []}, "times"),
        ({"times": [np.inf]}, "inf"),
        ({"times": [1], "duration": 2}, "times"),
        ({"times": [1], "step": 2}, "times"),
    ],
)
def test_bad_settings_are_refused(model, settings, message):
    with pytest.raises(ValueError, match=message):
        gsfdb.evolve(model, **{"p": 10, "e": 0.4, "mass_ratio": 1e-3, **settings})


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"primary_mass": 1}, "solar masses"),
        ({"step": -10}, "-10.* s"),
        ({"times": [0.1, np.inf]}, "inf years"),
    ],
)
def test_refusals_speak_in_the_callers_units(binary, settings, message):
    with pytest.raises(ValueError, match=message):
        binary(**settings)


def test_too_long_a_time_to_the_edge_is_refused_in_years(model):
    with pytest.raises(ValueError, match="987654 years"):
        gsfdb.p_ending_at_edge(model, 0.3, **PHYSICAL | {"years": 987654})


def test_a_path_is_no_model():
    with pytest.raises(TypeError, match=r"^model must be a gsfdb\.Model"):
        gsfdb.evolve("gsfdb.sqlite", 10, 0.4, 1e-3)


@pytest.mark.parametrize("rival", [{"times": [0, 0.1]}, {"step": 3e6, "years": 0.1}])
def test_ignored_samples_give_a_warning(binary, rival):
    with pytest.warns(gsfdb.InspiralWarning, match="samples is ignored") as caught:
        assert len(binary(samples=101, **rival).t) == 2
    assert caught[0].filename == __file__


def test_an_early_edge_gives_a_warning_in_the_callers_units(model, binary):
    with pytest.warns(gsfdb.EdgeWarning, match="gap_min") as caught:
        track = binary(years=100, method="adiabatic")
    assert f"{track.last.t:.9f}"[:5] in str(caught[0].message)
    assert "years" in str(caught[0].message)
    assert caught[0].filename == __file__
    with pytest.warns(gsfdb.EdgeWarning, match="gap_min"):
        gsfdb.evolve(model, 6.62, 0.3, 1e-5, duration=-1e4)


def test_mean_elements_run_from_an_edge_into_the_domain(model):
    run = {"duration": -1e6, "method": "averaged", "elements": "mean"}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gsfdb.AveragingWarning)
        track = gsfdb.evolve(model, 6.62, 0.3, 1e-5, **run)
    assert (track.end, track.last.t) == ("duration", -1e6)
    assert track.last.p > 7


def test_failing_averaging_gives_a_warning(model):
    with pytest.warns(gsfdb.AveragingWarning, match="averaging fails"):
        gsfdb.evolve(model, 9, 0.5, 1e-3, method="averaged", elements="mean")


@pytest.mark.parametrize(
    "call",
    [
        lambda model, ratio: gsfdb.evolve(model, 20, 0.3, ratio, duration=10),
        lambda model, ratio: gsfdb.p_ending_at_edge(
            model, 0.3, mass_ratio=ratio, duration=1e6, method="adiabatic"
        ),
        lambda model, ratio: model.mean_rates(20, 0.3, ratio),
        lambda model, ratio: model.mean_elements(20, 0.3, 0, 0, [1e-5, ratio]),
        lambda model, ratio: model.osculating_elements(20, 0.3, 0, 0, ratio),
    ],
)
def test_a_mass_ratio_above_a_hundredth_gives_a_warning(model, call):
    call(model, 0.01)  # Here a warning would be an error.
    for ratio in (0.0101, 0.5):
        with pytest.warns(gsfdb.InspiralWarning, match=f"{ratio} is not small") as caught:
            call(model, ratio)
        assert caught[0].filename == __file__


def test_masses_in_kilograms_give_a_warning(model, binary):
    with pytest.warns(gsfdb.InspiralWarning, match="kilograms"):
        binary(primary_mass=2 * 10**36, secondary_mass=2e31, years=1)
    with pytest.warns(gsfdb.InspiralWarning, match="kilograms"):
        gsfdb.p_ending_at_edge(
            model, primary_mass=2e36, secondary_mass=2e31, years=1, e=0.3, method="adiabatic"
        )
