"""Every kind of input that a query may get, in every query."""

import inspect
import subprocess
import sys
import typing
from decimal import Decimal
from fractions import Fraction

import astropy.units as u
import numpy as np
import pytest
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked
from support import assert_close, assert_equal, flat

import gsfdb

# Each value is exact in single precision.
ORBIT = {"p": 10.0, "e": 0.25}
POINT = {**ORBIT, "chi": 1.5}
ELEMENTS = {**POINT, "phi": 0.75, "mass_ratio": 2.0**-12}
QUERIES = {
    "force": POINT,
    "derivatives": POINT,
    "rates": POINT,
    "force_error": ORBIT,
    "fluxes": ORBIT,
    "averages": ORBIT,
    "constants": ORBIT,
    "alpha": ORBIT,
    "contains": ORBIT,
    "p_range": {"e": 0.25},
    "precession": {"p": 10.0},
    "mean_rates": {**ORBIT, "mass_ratio": 2.0**-12},
    "mean_elements": ELEMENTS,
    "osculating_elements": ELEMENTS,
    "orbit_with_constants": {"energy": 0.96875, "angular_momentum": 4.0},
}
SCALAR_QUERIES = {
    "harmonics": ORBIT,
    "orbits_with_frequencies": {"omega_r": 5 / 256, "omega_phi": 1 / 32},
}
ANGLES = ("chi", "phi")


def each_argument(queries):
    cases = [(query, name) for query, arguments in queries.items() for name in arguments]
    return pytest.mark.parametrize(("query", "name"), cases)


@pytest.fixture
def varied(model, query, name):
    """The query as a function of the named argument, and a good value of that."""
    arguments = (QUERIES | SCALAR_QUERIES)[query]
    function = getattr(model, query, None) or getattr(gsfdb, query)
    return lambda value: flat(function(**{**arguments, name: value})), arguments[name]


@each_argument(QUERIES | SCALAR_QUERIES)
def test_any_real_number_gives_the_same_doubles(varied):
    call, value = varied
    expected = call(value)
    kinds = [np.longdouble, np.array, Fraction, Decimal, u.Quantity, np.ma.array, np.float32]
    for same in (kind(value) for kind in kinds):
        assert_equal(call(same), expected)
        assert list(map(type, call(same))) == list(map(type, expected))
    assert_close(call(100 * value * u.percent), expected, rtol=1e-9)


@each_argument(QUERIES | SCALAR_QUERIES)
def test_only_angles_take_a_unit(varied, name):
    call, value = varied
    for unit in (u.km, u.s, u.solMass):
        with pytest.raises(ValueError, match=f"^{name} has the unit '{unit}', but must be"):
            call(value * unit)
    if name in ANGLES:
        assert_close(call(np.degrees(value) * u.deg), call(value), rtol=1e-11)
    else:
        with pytest.raises(ValueError, match="pure number"):
            call(value * u.rad)


@each_argument(QUERIES | SCALAR_QUERIES)
def test_what_is_no_real_number_is_refused_by_name(varied, name):
    call, value = varied
    for bad in (
        value + 1j,
        str(value),
        None,
        [value, None],
        {value},
        u.deg,
        np.timedelta64(1, "s"),
    ):
        with pytest.raises(TypeError, match=f"^{name} must hold real numbers, not"):
            call(bad)


@each_argument(QUERIES)
@pytest.mark.parametrize("masked", [np.ma.array, Masked, MaskedColumn])
def test_masked_entries_are_not_checked_and_stay_masked(varied, masked):
    call, value = varied
    rows = call(masked([value, np.nan, -1e9, value], mask=[False, True, True, False]))
    for row, expected in zip(rows, call(value), strict=True):
        assert row.mask.tolist() == [False, True, True, False]
        assert_equal(row.compressed(), [expected] * 2)
    assert all(row is np.ma.masked for row in call(np.ma.masked))


@each_argument(SCALAR_QUERIES)
def test_one_number_is_neither_an_array_nor_masked(varied, name):
    call, value = varied
    with pytest.raises(TypeError, match=f"^{name} must be one number"):
        call([value, value])
    with pytest.raises(ValueError, match=f"^{name} is masked"):
        call(np.ma.masked)


@pytest.mark.parametrize(
    "chi",
    [
        90 * u.deg,
        np.float32(90) * u.deg,
        0.25 * u.cycle,
        [90, 90] * u.deg,
        [90 * u.deg, np.pi / 2],
        ([90, 90] * u.deg, [6, 6] * u.hourangle),
        Column([90], unit="deg"),
        MaskedColumn([90], unit="deg"),
        Masked([90] * u.deg),
        np.ma.array([90] * u.deg),
    ],
    ids=lambda chi: type(chi).__name__,
)
def test_an_angle_is_converted_wherever_its_unit_hides(model, chi):
    force = model.force(10, 0.5, chi).r
    assert_close(force, 0.015020, rtol=0, atol=5e-7)
    assert_close(force, model.force(10, 0.5, np.pi / 2).r, rtol=1e-14)


def test_the_units_of_other_libraries_are_not_dropped(model):
    class Foreign(np.ndarray):
        units = u.deg

    with pytest.raises(TypeError, match="chi has the unit 'deg', but only astropy's"):
        model.force(10, 0.5, np.array([90.0]).view(Foreign))


def test_astropy_is_not_imported():
    script = """import sys, gsfdb
gsfdb.Model().force([10], 0.5, 0)
sys.exit("astropy" in sys.modules)"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_masks_broadcast_and_combine(model):
    p = np.ma.masked_less([[9], [1]], 6)
    force = model.force(p, 0.25, [0, np.ma.masked, 2])
    assert force.r.mask.tolist() == [[False, True, False], [True, True, True]]
    assert_equal(force.r.compressed(), model.force(9, 0.25, [0, 2]).r)
    assert np.isnan(force.r.data[force.r.mask]).all()
    force.r[0, 0] = np.ma.masked
    assert force.t.count() == 2
    assert model.force(np.ma.masked, 0.25, [0, 1]).r.count() == 0


def test_a_refusal_counts_masked_entries_in_its_index(model):
    with pytest.raises(ValueError, match=r"p = 5 .*flat index 2"):
        model.force(np.ma.masked_equal([0, 10, 5], 0), 0.25, 1)


def test_any_real_array_is_accepted(model):
    p = np.array([9.0, 10.0, 11.0, 12.0])
    expected = model.force(p, 0.25, 1).r
    packed = np.zeros(4, dtype=[("flag", "u1"), ("p", "f8")])
    packed["p"] = p
    others = [p.astype(kind) for kind in ("f2", "f4", ">f8", int, object)]
    for same in (*others, p[::-1].copy()[::-1], packed["p"], range(9, 13)):
        assert_equal(model.force(same, 0.25, 1).r, expected)
    assert model.force(np.empty((0, 3)), 0.25, 1).r.shape == (0, 3)


def test_bad_shapes_and_choices_are_named(model):
    with pytest.raises(ValueError, match=r"broadcast together: p \(2,\), e \(3,\)"):
        model.force([9, 10], [0.1, 0.2, 0.3], 0)
    with pytest.raises(ValueError, match="rows of p differ"):
        model.force([[9, 10], [11]], 0.1, 0)
    for kind in ("Lorentz", None, ["hybrid"]):
        with pytest.raises(ValueError, match="is not 'hybrid' or 'lorenz'"):
            model.force(10, 0.1, 0, kind=kind)


def test_a_result_too_large_for_memory_says_so(model):
    with pytest.raises(MemoryError, match="do not fit in memory"):
        model.force(10, 0.1, np.broadcast_to(1.0, 10**16))


def test_the_annotations_of_every_function_can_be_read():
    for name in gsfdb.__all__:
        public = getattr(gsfdb, name)
        for function in vars(public).values() if inspect.isclass(public) else [public]:
            if inspect.isfunction(function) and function.__module__.startswith("gsfdb"):
                assert set(typing.get_type_hints(function)) == set(function.__annotations__)
