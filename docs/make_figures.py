"""Draws the manual's general figures from the default database.

Usage: python docs/make_figures.py [FOLDER], after pip install '.[plots]'.
The tutorials draw their own: python docs/run_page.py PAGE FOLDER. So does averaging_figure.py.
"""

import sys
import warnings
from functools import partial
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

import gsfdb
from gsfdb import plots

FIGURES = Path(__file__).parent / "figures"
BINARY = {"primary_mass": 1e6, "secondary_mass": 10}
MASS_RATIO = BINARY["secondary_mass"] / BINARY["primary_mass"]
TITLE = r"$10\,M_\odot$ into $10^6\,M_\odot$"


def measured_error_map(model: gsfdb.Model) -> Figure:
    """The estimated errors, with those that `gsfdb verify` measured as dots on the same scale."""
    figure = plots.error_map(model)
    checks = np.genfromtxt(FIGURES / "verification.csv", delimiter=",", names=True)
    for axes, name in zip(figure.axes, ("force", "flux"), strict=False):
        shades = axes.collections[0]
        axes.scatter(
            checks["p"] - 6 - 2 * checks["e"],
            checks["e"],
            c=checks[f"{name}_error"],
            norm=shades.norm,
            edgecolors="white",
            clip_on=False,
        )
        axes.set_title(f"{name.capitalize()} error: estimated, and measured (dots)", size="medium")
    return figure


def frequencies(model: gsfdb.Model, method: str, orbit: np.ndarray) -> np.ndarray:
    rates = model.mean_rates(*orbit, MASS_RATIO, distant_time=True, method=method)
    return np.array([rates.dchi_dt, rates.dphi_dt])


def same_start(model: gsfdb.Model, method: str, orbit: np.ndarray) -> np.ndarray:
    """The orbit at which this model has the frequencies of the post-adiabatic one, by Newton."""
    wanted = frequencies(model, "post-adiabatic", orbit)
    for _ in range(5):
        found = frequencies(model, method, orbit)
        slopes = [(frequencies(model, method, orbit + step) - found) for step in 1e-6 * np.eye(2)]
        orbit = orbit + 1e-6 * np.linalg.solve(np.transpose(slopes), wanted - found)
    return orbit


def dephasing(model: gsfdb.Model) -> Figure:
    """All runs start with the same two frequencies, which do not depend on the gauge."""
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    for axes, e in zip(figure.subplots(1, 3, sharey=True), (0.1, 0.4, 0.7), strict=True):
        start = np.array([10, e])
        end = gsfdb.evolve_binary(model, *start, **BINARY, method="post-adiabatic").last.t
        times = np.linspace(0, 0.98 * end, 400)

        def phi(orbit: np.ndarray, times: np.ndarray = times, **settings: object) -> np.ndarray:
            settings = {"method": "post-adiabatic", "elements": "mean", **BINARY, **settings}
            return gsfdb.evolve_binary(model, *orbit, times=times, **settings).phi

        reference = phi(start)
        for method, style in (("averaged", "-"), ("adiabatic", "--")):
            other = phi(same_start(model, method, start), method=method)
            axes.plot(times, other - reference, style, label=f"{method} model")
        error = np.abs(phi(start, second_order_shift=1) - reference)
        axes.fill_between(
            times, -error, error, color="0.3", label="estimated error of the reference"
        )
        axes.set(xlabel="years", title=f"$p_0 = 10$, $e_0 = {e}$", xmargin=0)
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel(r"$\varphi - \varphi_\mathrm{post\,adiabatic}$ (rad)")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.suptitle(f"Phases against the post-adiabatic model, from equal frequencies: {TITLE}")
    return figure


def phase_error_map(model: gsfdb.Model) -> Figure:
    """Over the whole inspiral, where it does not depend on the mass ratio, and over a year."""
    gap, e = np.meshgrid(np.geomspace(0.3, 25, 22), np.linspace(0.03, 0.88, 18))
    p = 6 + 2 * e + gap
    spans = {"to the inner edge": {}, f"for a year at most, {TITLE}": {"years": 1}}
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    for axes, (name, span) in zip(figure.subplots(1, 2, sharey=True), spans.items(), strict=True):
        estimate = np.vectorize(partial(gsfdb.phase_error, model, **BINARY, **span))
        error = np.clip(estimate(p, e), 1.01e-3, None)
        levels = np.logspace(-3, 2, 11)
        shades = axes.contourf(p, e, error, levels=levels, norm=LogNorm(), extend="max")
        axes.clabel(axes.contour(p, e, error, levels=[0.1, 1], colors="white"), fmt="%g rad")
        axes.set(xscale="log", xlabel="$p_0/M$", title=name, xlim=(6, 30))
        axes.set_xticks([6, 8, 10, 14, 20, 30], ["6", "8", "10", "14", "20", "30"])
        axes.minorticks_off()
    figure.axes[0].set_ylabel("$e_0$")
    figure.colorbar(shades, ticks=levels[::2], label="rad")
    figure.suptitle("The estimated error of the post-adiabatic phase, by the start of the run")
    return figure


def strain(model: gsfdb.Model) -> Figure:
    """The first and the last hours of one inspiral."""
    p, e, hours = 10, 0.6, 2.5
    source = {**BINARY, "method": "post-adiabatic", "inclination": 1, "distance": 1}
    end = gsfdb.waveform(model, p, e, **source, times=[0, 1e10]).last.t
    figure = Figure(figsize=(8, 4.6), layout="constrained")
    offsets = np.arange(0, 3600 * hours, 4)
    starts = {"the start": 0, "the edge of the domain": end - 3600 * hours}
    for axes, (name, start) in zip(figure.subplots(2, sharey=True), starts.items(), strict=True):
        h = gsfdb.waveform(model, p, e, **source, times=start + offsets)
        for values, label in ((h.plus, r"$h_+$"), (h.cross, r"$h_\times$")):
            axes.plot((h.t - (end if start else 0)) / 3600, 1e22 * values, lw=1, label=label)
        axes.set(xlabel=f"hours from {name}", ylabel=r"strain / $10^{-22}$", xmargin=0)
        where = f"$p$ = {h.last.p:.2f}, $e$ = {h.last.e:.2f}"
        axes.set_title(where, loc="right", size="medium")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.suptitle(f"Post-adiabatic waves of {TITLE} at 1 Gpc, seen 1 rad from the pole")
    return figure


def main(folder: Path) -> None:
    matplotlib.use("agg")
    warnings.simplefilter("ignore", gsfdb.InspiralWarning)  # The runs are meant to reach the edge.
    model = gsfdb.Model()
    eccentricities = [e for e in (0.1, 0.3, 0.5, 0.7) if e <= model.domain.e_max]
    inspirals = plots.tracks(
        {
            f"$e_0 = {e}$": gsfdb.evolve_binary(
                model, 12, e, **BINARY, method="post-adiabatic", samples=4000
            )
            for e in eccentricities
        }
    )
    inspirals.suptitle(f"Post-adiabatic inspirals of {TITLE}")
    figures = {
        "force": plots.force(model, p=10, e=0.5),
        "error_map": measured_error_map(model),
        "inspiral": inspirals,
        "dephasing": dephasing(model),
        "phase_error": phase_error_map(model),
        "waveform": strain(model),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, figure in figures.items():
        figure.savefig(folder / f"{name}.png", dpi=120)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else FIGURES)
