"""Fits T(p) of second_order_flux.cpp to the published second-order flux on circular orbits.

Usage: python fit_circular_flux.py FILE, with gsfdb installed.

FILE has a header and the columns r and F2, where Edot = nu^2 F1 + nu^3 F2 at infinity, at a fixed
r = ((m1 + m2) Omega)^(-2/3). The data are those of Warburton and others (arXiv:2107.01298), and
come with the Black Hole Perturbation Toolkit's WaSABI. Their point at r = 50 is 5% off the
post-Newtonian value, so only r <= 30 is used.

The coefficients are strongly correlated, and move with the weights of the points, for which no
errors are published. So judge a fit by its residuals, which are printed beside the served ones.
"""

import sys
from pathlib import Path

import numpy as np

import gsfdb

# The first row of `series_table`, and n_phi at e = 0.
A_1, A_2, A_25, A_3 = -2.25, 2.410466, 4.31969, -71.9326
N_PHI = -4.0
SERVED = np.array([-4.4913, -28.339, 147.448, -233.932, 0.37669])  # Those of `calibration`.


def main(path: Path) -> None:
    lines = [line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]
    p, second_order = np.loadtxt(lines[1:], unpack=True)
    p, second_order = p[p <= 30], second_order[p <= 30]

    model = gsfdb.Model()
    shifts = model.binding(p, 0)
    w = shifts.delta_ln_omega
    step = 1e-5
    outer, inner = (model.fluxes(p * np.exp(sign * step), 0).angular_momentum for sign in (1, -1))
    slope = np.log(outer / inner) / (-3 * step)  # d ln(Ldot) / d ln(Omega)
    g_phi = second_order / model.fluxes(p, 0).energy + w * slope

    known = w + N_PHI * shifts.delta_angular_momentum * np.sqrt(p - 3) / p
    known += A_1 / p + A_2 / p**2 + A_25 / p**2.5 + A_3 / p**3
    terms = np.stack([p ** (-k / 2) for k in (1, 2, 3, 4)] + [1 / (p - 6)], axis=1)
    scale = A_3 / p**3
    fit = np.linalg.lstsq(terms, (g_phi - known) / scale, rcond=None)[0]
    residuals = [known + scale * (terms @ c) - g_phi for c in (fit, SERVED)]

    print("T = 1 {:+.4f} v {:+.3f} v^2 {:+.3f} v^3 {:+.3f} v^4 {:+.5f}/(p - 6)".format(*fit))
    print("     p     g_phi  residual    served")
    for row in zip(p, g_phi, *residuals, strict=True):
        print("{:6.2f} {:9.5f} {:9.1e} {:9.1e}".format(*row))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
