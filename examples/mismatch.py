"""From two masses to a strain, and its mismatch with the adiabatic waveform."""

import numpy as np

import gsfdb

model = gsfdb.Model()
binary = {"primary_mass": 1e6, "secondary_mass": 10, "years": 0.1, "step": 10}
observer = {"inclination": 1, "distance": 1}  # In radians and Gpc.
h = gsfdb.waveform(model, 10, 0.4, **binary, **observer).complex
adiabatic = gsfdb.waveform(model, 10, 0.4, **binary, **observer, method="adiabatic").complex

# For white noise, with no shift in time or phase.
overlap = np.vdot(h, adiabatic).real / (np.linalg.norm(h) * np.linalg.norm(adiabatic))
print(f"largest strain = {np.abs(h).max():.3e}")
print(f"mismatch = {1 - overlap:.3f}")
