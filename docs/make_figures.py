"""Draws the figures of the README and the manual from the default database.

Usage: python docs/make_figures.py [FOLDER], after pip install '.[plots]'.
"""

import sys
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

import gsfdb
from gsfdb import plots

FIGURES = Path(__file__).parent / "figures"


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


def main(folder: Path) -> None:
    matplotlib.use("agg")
    model = gsfdb.Model()
    eccentricities = [e for e in (0.1, 0.3, 0.5, 0.7) if e <= model.domain.e_max]
    inspirals = plots.tracks(
        {
            f"$e_0 = {e}$": gsfdb.evolve_binary(
                model, 12, e, primary_mass=1e6, secondary_mass=10, method="adiabatic", samples=4000
            )
            for e in eccentricities
        }
    )
    inspirals.suptitle(r"Adiabatic inspirals of $10\,M_\odot$ into $10^6\,M_\odot$")
    figures = {
        "force": plots.force(model, p=10, e=0.5),
        "error_map": measured_error_map(model),
        "inspiral": inspirals,
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, figure in figures.items():
        figure.savefig(folder / f"{name}.png", dpi=120)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else FIGURES)
