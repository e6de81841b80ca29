"""The last year of a spinning 10 solar-mass body around a million, in the post-adiabatic model."""

import warnings

import gsfdb

# The expansion in the mass ratio fails in the last few cycles before the edge, and warns.
warnings.simplefilter("ignore", gsfdb.ExpansionWarning)

model = gsfdb.Model()
binary = {
    "primary_mass": 1e6,
    "secondary_mass": 10,
    "secondary_spin": 0.7,
    "method": "post-adiabatic",
}

p = gsfdb.p_ending_at_edge(model, e=0.4, years=1, **binary)
track = gsfdb.evolve_binary(model, p, e=0.4, step=100, **binary)  # A row every 100 seconds.

print(f"From p = {p:.6f}, it meets the edge {track.end} after {track.last.t:.6f} years.")
print(f"The last of {len(track.t)} rows has e = {track.e[-1]:.4f} and phi = {track.phi[-1]:.1f}.")
print(f"The estimated error of that phase is {gsfdb.phase_error(model, p, 0.4, **binary):.2f} rad.")
