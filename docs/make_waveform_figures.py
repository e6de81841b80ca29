"""Draws the figures of docs/waveforms.md.

Usage: python docs/make_waveform_figures.py [FOLDER]
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import gsfdb

BINARY = {"primary_mass": 1e6, "secondary_mass": 10}
TITLE = r"$10\,M_\odot$ into $10^6\,M_\odot$"


def strain(model: gsfdb.Model) -> Figure:
    """The first and the last hours of one inspiral."""
    p, e, hours = 10, 0.6, 2.5
    observer = {"inclination": 1, "distance": 1}
    end = gsfdb.waveform(model, p, e, **BINARY, times=[0, 1e10], **observer).last.t
    figure = Figure(figsize=(8, 4.6), layout="constrained")
    offsets = np.arange(0, 3600 * hours, 4)
    starts = {"the start": 0, "the edge of the domain": end - 3600 * hours}
    for axes, (name, start) in zip(figure.subplots(2, sharey=True), starts.items(), strict=True):
        h = gsfdb.waveform(model, p, e, **BINARY, times=start + offsets, **observer)
        for values, label in ((h.plus, r"$h_+$"), (h.cross, r"$h_\times$")):
            axes.plot((h.t - (end if start else 0)) / 3600, 1e22 * values, lw=1, label=label)
        axes.set(xlabel=f"hours from {name}", ylabel=r"strain / $10^{-22}$", xmargin=0)
        where = f"$p$ = {h.last.p:.2f}, $e$ = {h.last.e:.2f}"
        axes.set_title(where, loc="right", size="medium")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.suptitle(f"{TITLE} at 1 Gpc, seen 1 rad from the pole")
    return figure


def dephasing(model: gsfdb.Model) -> Figure:
    """Each pair starts with the same two frequencies, which do not depend on the gauge."""
    figure = Figure(figsize=(8, 3.4), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True)
    mass_ratio = BINARY["secondary_mass"] / BINARY["primary_mass"]
    for e in (0.1, 0.4, 0.7):
        forced = gsfdb.evolve_binary(model, 10, e, **BINARY, method="averaged", elements="mean")
        rates = model.mean_rates(10, e, mass_ratio, distant_time=True)
        clock = 1 + mass_ratio * model.alpha(10, e)
        start = gsfdb.orbits_with_frequencies(clock * rates.dchi_dt, clock * rates.dphi_dt)[0]
        times = np.linspace(0, 0.999 * forced.last.t, 1000)
        forced = gsfdb.evolve_binary(
            model, 10, e, **BINARY, method="averaged", elements="mean", times=times
        )
        plain = gsfdb.evolve_binary(model, *start, **BINARY, method="adiabatic", times=times)
        # The adiabatic rows hold the particle's own phases, and the geodesic's motion is taken off.
        mean = model.mean_elements(plain.p, plain.e, plain.chi, plain.phi, 0)
        panels[0].plot(times, forced.phi - mean.phi, label=f"$e_0$ = {e}")
        panels[1].plot(times, forced.chi - mean.chi)
    for axes, phase in zip(panels, (r"\varphi", r"\chi"), strict=True):
        axes.set(xlabel="years", ylabel=f"$\\Delta{phase}$ (rad)")
        axes.grid(alpha=0.3)
    panels[0].legend(frameon=False)
    figure.suptitle(f"Self-forced less adiabatic phases: {TITLE}, from $p$ = 10")
    return figure


if __name__ == "__main__":
    warnings.simplefilter("ignore", gsfdb.InspiralWarning)  # The runs are meant to reach the edge.
    database = gsfdb.Model()
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "figures"
    strain(database).savefig(folder / "waveform.png", dpi=120)
    dephasing(database).savefig(folder / "dephasing.png", dpi=120)
