"""Draws figures/averaging.png from figures/averaging.csv, which build/bench/averaging prints.

Usage: python docs/averaging_figure.py, with NumPy and Matplotlib.
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

FIGURES = Path(__file__).parent / "figures"
STYLES = {1e-3: ("#D55E00", "^"), 1e-4: ("#009E73", "s"), 1e-5: ("#0072B2", "o")}


def main() -> None:
    runs = np.genfromtxt(FIGURES / "averaging.csv", delimiter=",", names=True)
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    titles = ("Forwards, to a gap of 0.1", "Backwards, to $p = 13$ or $e = 0.79$")
    for axes, forwards, title in zip(panels, (1, 0), titles, strict=True):
        for mass_ratio, (colour, marker) in STYLES.items():
            some = runs[(runs["forwards"] == forwards) & (runs["mass_ratio"] == mass_ratio)]
            axes.scatter(
                some["p"] - 6 - 2 * some["e"],
                some["phi_error"],
                s=22,
                marker=marker,
                edgecolors=colour,
                facecolors=["none" if warned else colour for warned in some["warned"]],
            )
            if forwards:
                label = rf"$\mu/M = 10^{{{np.log10(mass_ratio):.0f}}}$"
                axes.scatter([], [], s=22, marker=marker, color=colour, label=label)
        axes.axhline(0.05, color="grey", linestyle=":", label="0.05 rad" if forwards else None)
        axes.set(xscale="log", yscale="log", title=title, xlabel="gap at the start, $p - 6 - 2e$")
    panels[0].scatter([], [], s=22, edgecolors="grey", facecolors="none", label="open: it warned")
    panels[0].set_ylabel(
        r"largest $|\varphi_\mathrm{averaged} - \varphi_\mathrm{osculating}|$, rad"
    )
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    figure.savefig(FIGURES / "averaging.png", dpi=120)


if __name__ == "__main__":
    main()
