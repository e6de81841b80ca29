"""Draws figures/averaging.png from figures/averaging.csv, which build/bench/averaging prints.

Usage: python docs/averaging_figure.py, with NumPy and Matplotlib.
"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

FIGURES = Path(__file__).parent / "figures"


def main() -> None:
    runs = np.genfromtxt(FIGURES / "averaging.csv", delimiter=",", names=True)
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    axes = figure.subplots()
    warned = runs[runs["warned"] == 1]
    axes.scatter(
        warned["mass_ratio"],
        warned["phi_error"],
        s=14,
        edgecolors="#D55E00",
        facecolors="none",
        label="the whole of a run that warns",
    )
    axes.scatter(
        runs["mass_ratio"],
        runs["error_before_warning"],
        s=8,
        color="#0072B2",
        label="before any warning",
    )
    axes.axhline(0.2, color="grey", linestyle=":", label="0.2 rad")
    axes.set(xscale="log", yscale="log", xlabel=r"$\mu/M$", ylim=(1e-7, None))
    axes.set_ylabel(r"largest $|\varphi_\mathrm{averaged} - \varphi_\mathrm{osculating}|$, rad")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(FIGURES / "averaging.png", dpi=120)


if __name__ == "__main__":
    main()
