"""An adiabatic inspiral from gsfdb's averaged rates and SciPy's solve_ivp."""

import numpy as np
from scipy.integrate import solve_ivp

import gsfdb

MASS_RATIO = 1e-5
FINAL_P = 9.0

model = gsfdb.Model()


def rates(t, state):
    p, e, _phi = state
    if not model.contains(p, e):
        return [np.nan] * 3  # A trial step left the domain; NaN makes solve_ivp shorten it.
    mean = model.averages(p, e)
    return [MASS_RATIO * mean.dp_dt, MASS_RATIO * e * mean.dlne_dt, model.constants(p, e).omega_phi]


def arrived(t, state):
    return state[0] - FINAL_P


arrived.terminal = True

track = solve_ivp(
    rates, (0, 1e9), [12.0, 0.4, 0.0], method="DOP853", events=arrived, rtol=1e-11, atol=1e-12
)
p, e, phi = track.y[:, -1]
print(f"t = {track.t[-1]:.10g}\np = {p:.10g}\ne = {e:.10g}\nphi = {phi:.10g}")
