import multiprocessing
import os
import pickle
import re
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from operator import methodcaller
from pathlib import Path

import numpy as np
import pytest
from support import assert_close, assert_equal, flat

import gsfdb

REFERENCE = Path(__file__).parents[1] / "data"
CHI = np.linspace(0, 2 * np.pi, 64, endpoint=False)


def reference_rows(name, p, e):
    lines = [line for line in (REFERENCE / name).read_text().splitlines() if line[0] != "#"]
    table = np.genfromtxt(lines, names=True)
    rows = table[(table["p"] == p) & (table["e"] == e)]
    assert len(rows) > 0
    return rows


def test_the_database_is_inside_the_package(model):
    assert Path(gsfdb.__file__).resolve().parent in model.database.parents


def test_each_part_of_the_force_matches_the_reference(model):
    rows = reference_rows("forces.tsv", 10, 0.5)
    force = model.force(10, 0.5, np.pi * rows["chi_over_pi"])
    for name, served in [
        ("Ft_cons", force.conservative.t),
        ("Ft_diss", force.dissipative.t),
        ("Fr_cons", force.conservative.r),
        ("Fr_diss", force.dissipative.r),
    ]:
        assert_close(served, rows[name], rtol=0, atol=1e-5 * abs(rows[name]).max())
    assert_close(force.phi, force.conservative.phi + force.dissipative.phi, rtol=1e-12)
    assert_equal(force.error, model.force_error(10, 0.5))


def test_fluxes_frequencies_and_alpha_match_the_reference(model):
    (row,) = reference_rows("orbits.tsv", 10, 0.5)
    fluxes, constants = model.fluxes(10, 0.5), model.constants(10, 0.5)
    assert_close(fluxes.energy, row["Edot_inf"] + row["Edot_hor"], rtol=1e-8)
    assert_close(fluxes.angular_momentum, row["Ldot_inf"] + row["Ldot_hor"], rtol=1e-8)
    assert_close(fluxes.angular_momentum_infinity, row["Ldot_inf"], rtol=1e-7)
    assert_close(fluxes.energy_horizon, row["Edot_hor"], rtol=1e-5)
    assert_close([constants.omega_r, constants.omega_phi], [row["Omega_r"], row["Omega_phi"]])
    assert_close(model.alpha(10, 0.5), row["alpha"], rtol=1e-6)


@pytest.mark.parametrize("kind", ["hybrid", "lorenz"])
def test_harmonics_sum_to_the_force(model, kind):
    series = model.harmonics(9, 0.3, kind)
    angles = np.outer(CHI, np.arange(len(series.radial_cons)))
    total = np.cos(angles) @ series.radial_cons + np.sin(angles) @ series.radial_diss
    r = 9 / (1 + 0.3 * np.cos(CHI))
    assert_close(total, r**2 * model.force(9, 0.3, CHI, kind).r, rtol=1e-6)


@pytest.mark.parametrize(("axis", "name"), [(0, "d_dp"), (1, "d_de"), (2, "d_dchi")])
def test_derivatives_match_differences(model, axis, name):
    point, step = np.array([9, 0.3, 1.0]), 1e-4 * np.eye(3)[axis]
    ahead, behind = (np.array(flat(model.force(*x))[:3]) for x in (point + step, point - step))
    assert_close(flat(getattr(model.derivatives(*point), name)), (ahead - behind) / 2e-4, 1e-4)


@pytest.mark.parametrize("method", ["force", "derivatives", "rates"])
def test_broadcasting_agrees_with_single_calls(model, method):
    query = getattr(model, method)
    p, e, chi = np.array([[9], [12]]), [0.0, 0.2, 0.4], -7.5
    table = np.array(flat(query(p, e, chi)))
    assert table.shape[1:] == (2, 3)
    for i, j in np.ndindex(2, 3):
        single = flat(query(int(p[i, 0]), e[j], chi))
        assert all(type(value) is float for value in single)
        assert_equal(table[:, i, j], single)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ((1.5e10, 0.1, 0), "units of M"),
        ((6.5, 0.4, 0), "p = 6.5"),
        ((10, -0.1, 0), "e = -0.1"),
        ((np.nan, 0.1, 0), "nan"),
        ((10, 0.1, np.inf), "chi"),
        (([10, 11, 5], 0.1, 0), "flat index 2"),
    ],
)
def test_a_refusal_names_its_cause_and_harms_nothing(model, point, message):
    before = model.force(10, 0.3, 1)
    with pytest.raises(ValueError, match=re.escape(message)):
        model.force(*point)
    assert model.force(10, 0.3, 1) == before


def test_the_reported_bounds_are_accepted(model):
    for e in np.linspace(0, model.domain.e_max, 41):
        least, greatest = model.p_range(e)
        assert np.isfinite(model.force([least, greatest], e, 1).r).all()
        trials = [least - 1e-9, least, greatest, greatest + 1e-9, np.nan]
        assert model.contains(trials, e).tolist() == [False, True, True, False, False]
    assert model.contains(10, 0.1) is True


@pytest.mark.parametrize("e", [-0.0, 1e-300, 1e-12])
def test_nearly_circular_orbits_are_continuous(model, e):
    for query in (model.force, model.rates):
        circular = np.array(flat(query(10, 0.0, CHI)))
        assert np.isfinite(circular).all()
        assert_close(flat(query(10, e, CHI)), circular, rtol=1e-9, atol=1e-11)
    assert_close(flat(model.averages(10, e)), flat(model.averages(10, 0)), rtol=1e-9)


def test_pickled_models_agree_in_spawned_processes(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(model.database, "copy.sqlite")
    copy = gsfdb.Model("copy.sqlite")
    monkeypatch.chdir("/")
    assert pickle.loads(pickle.dumps(copy)).database == tmp_path / "copy.sqlite"

    query = methodcaller("force", 10, 0.3, CHI)
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        for force in pool.map(query, [model, copy]):
            assert_equal(flat(force), flat(query(model)))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_path_need_not_be_utf8(model, tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.sqlite")
    path.write_text("p,e\n10,0.5\n")
    with pytest.raises(RuntimeError, match=r"caf.\.sqlite"):
        gsfdb.Model(path)
    shutil.copy(model.database, path)
    assert_equal(gsfdb.Model(path).force(10, 0.5, 1).r, model.force(10, 0.5, 1).r)


def test_the_environment_names_the_database(model, tmp_path, monkeypatch):
    other = tmp_path / "other.sqlite"
    monkeypatch.setenv("GSFDB_DATABASE", str(other))
    with pytest.raises(FileNotFoundError, match=r"other\.sqlite"):
        gsfdb.Model()
    other.write_text("p,e\n10,0.5\n")
    with pytest.raises(RuntimeError, match=r"other\.sqlite"):
        gsfdb.Model()
    shutil.copy(model.database, other)
    assert gsfdb.Model().database == other
