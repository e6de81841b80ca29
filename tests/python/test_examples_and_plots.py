import re
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import assert_close, assert_equal

import gsfdb
from gsfdb import plots

ROOT = Path(__file__).parents[2]


def python(*arguments):
    return subprocess.run(
        [sys.executable, *arguments], cwd="/", stdout=subprocess.PIPE, text=True, check=True
    ).stdout


@pytest.fixture(autouse=True)
def _no_windows():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def test_the_force_example():
    output = python(ROOT / "examples/force.py")
    assert output.startswith("F^t = -3.659E-03\nF^r = 3.385E-02\nEdot = 9.287E-05\n")
    assert "refused: p = 6.5" in output


def test_scipy_agrees_with_our_evolver(model):
    lines = python(ROOT / "examples/scipy_inspiral.py").splitlines()
    t, p, e, phi = (float(line.split("=")[1]) for line in lines)
    ours = gsfdb.evolve(model, 12, 0.4, 1e-5, duration=t, method="adiabatic").last
    assert p == 9
    assert_close([p, e], [ours.p, ours.e], rtol=1e-7)
    # The example integrates the mean azimuth, and ours also oscillates about it, by some 2e.
    assert abs(phi - ours.phi) < 2


def test_the_example_of_a_last_year():
    output = python("-W", "error", ROOT / "examples/last_year.py")
    assert "nan" not in output
    assert "315577 rows" in output
    assert "gap_min after 1.000000 years" in output


def test_the_example_of_a_gas_disc():
    output = python("-W", "error", ROOT / "examples/gas_disc.py")
    dephasing, mismatch = map(float, re.findall(r"= (\S+)", output))
    assert 0.1 < dephasing < 1
    # The phase of m = 2 falls behind as t^2 or a little faster, and mismatch = <lag^2> / 2.
    assert_close(mismatch, (2 * dephasing) ** 2 / 10, rtol=0.2)


def test_matplotlib_is_optional():
    script = """import sys
sys.modules["matplotlib"] = None
import gsfdb
try:
    import gsfdb.plots
except ImportError as error:
    print(error)"""
    assert "pip install matplotlib" in python("-c", script)


def test_the_force_plot_shows_the_served_force(model):
    lines = {line.get_label(): line for line in plots.force(model, 9, 0.3).axes[1].lines}
    chi, drawn = lines["dissipative"].get_data()
    assert_equal(drawn, model.force(9, 0.3, chi).dissipative.r)


def test_the_error_map_spans_the_domain(model):
    axes = plots.error_map(model).axes[0]
    assert_close(axes.get_xlim(), [model.domain.gap_min, model.domain.p_max - 6])
    assert_close(axes.get_ylim(), [0, model.domain.e_max])


def test_tracks_share_one_unit_of_time(model):
    track = gsfdb.evolve(model, 10, 0.3, 1e-5, method="adiabatic")
    drawn = plots.tracks(track).axes[0].lines[0].get_xydata()
    assert_equal(drawn, np.column_stack([track.p, track.e]))
    in_years = gsfdb.evolve_binary(model, 10, 0.3, primary_mass=1e6, secondary_mass=1, years=1e-4)
    with pytest.raises(ValueError, match="unit of time"):
        plots.tracks({"a": track, "b": in_years})


def test_one_script_draws_every_figure(tmp_path):
    python(ROOT / "docs/make_figures.py", tmp_path)
    for name in ("force", "error_map", "inspiral"):
        assert plt.imread(tmp_path / f"{name}.png").std() > 0.05


def test_the_manual_runs_as_written():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    script = "".join(blocks) + "print(F.r.count(), len(orbits), track.end)"
    assert python("-c", script) == "1 1 duration\n"
