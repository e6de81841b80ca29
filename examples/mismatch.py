"""From two masses to a post-adiabatic strain, its error, and how far the other models stray."""

import numpy as np

import gsfdb

model = gsfdb.Model()
binary = {"primary_mass": 1e6, "secondary_mass": 10, "years": 1, "elements": "mean"}
observer = {"inclination": 1, "distance": 1, "step": 20}  # In radians, Gpc and seconds.
p, e, mass_ratio = 10, 0.4, 1e-5
h = gsfdb.waveform(model, p, e, **binary, **observer, method="post-adiabatic").complex
print(f"largest strain = {np.abs(h).max():.3e}")
print(f"estimated error of the phase, in radians = {gsfdb.phase_error(model, p, e, **binary):.3f}")

# p and e mean something else in each model, so the others start from the same frequencies.
rates = model.mean_rates(p, e, mass_ratio, method="post-adiabatic")
for method in ("adiabatic", "averaged"):
    start = model.orbits_with_frequencies(rates.dchi_dt, rates.dphi_dt, mass_ratio, method=method)[
        0
    ]
    other = gsfdb.waveform(model, *start, **binary, **observer, method=method).complex
    # For white noise, with no shift in time or phase.
    overlap = np.vdot(h, other).real / (np.linalg.norm(h) * np.linalg.norm(other))
    print(f"mismatch of the {method} model = {1 - overlap:.3f}")
# The averaged model has the whole first-order force, and yet strays further: without the
# second-order fluxes, that force is only half of the post-adiabatic order.
