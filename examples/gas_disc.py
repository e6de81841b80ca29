"""Physics of your own: the dephasing by a gas disc's torque, from the rates to the mismatch."""

import numpy as np

import gsfdb

model = gsfdb.Model()
source = {"primary_mass": 1e6, "secondary_mass": 10, "years": 1, "method": "post-adiabatic"}
mass_ratio = source["secondary_mass"] / source["primary_mass"]


def migration(p, e):
    """A toy disc, whose torque is a small share of the waves', and a larger one further out.

    On a circular orbit it adds that share to dp/dt. p and e are arrays.
    """
    share = 1e-5 * (p / 10) ** 6
    dp_dt = share * mass_ratio * model.averages(p, e).dp_dt
    return dp_dt, 0, 0, 0  # Nothing is added to dlne/dt, dchi/dt and dphi/dt.


vacuum = gsfdb.evolve_binary(model, 11, 0, **source)
disc = gsfdb.evolve_binary(model, 11, 0, **source, extra_rates=migration)
print(f"dephasing = {disc.last.phi - vacuum.last.phi:.3f} rad")

observer = {"inclination": 1, "step": 50}
h_vacuum = gsfdb.waveform(model, 11, 0, **source, **observer).complex
h_disc = gsfdb.waveform(model, 11, 0, **source, **observer, extra_rates=migration).complex

# For white noise, with no shift in time or phase.
overlap = np.vdot(h_vacuum, h_disc).real / (np.linalg.norm(h_vacuum) * np.linalg.norm(h_disc))
print(f"mismatch = {1 - overlap:.3f}")
