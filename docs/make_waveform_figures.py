"""Draws the figure of docs/waveforms.md.

Usage: python docs/make_waveform_figures.py [FOLDER]
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import gsfdb

BINARY = {"primary_mass": 1e6, "secondary_mass": 10, "method": "post-adiabatic"}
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
    figure.suptitle(f"Post-adiabatic waves of {TITLE} at 1 Gpc, seen 1 rad from the pole")
    return figure


if __name__ == "__main__":
    warnings.simplefilter("ignore", gsfdb.InspiralWarning)  # The runs are meant to reach the edge.
    database = gsfdb.Model()
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "figures"
    strain(database).savefig(folder / "waveform.png", dpi=120)
