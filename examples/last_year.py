"""The last year of a 10 solar-mass body around a million, under the averaged self-force."""

import warnings

import gsfdb

# At this mass ratio the averaging fails in the last few cycles before the edge, and warns.
warnings.simplefilter("ignore", gsfdb.AveragingWarning)

model = gsfdb.Model()
binary = {"primary_mass": 1e6, "secondary_mass": 10, "method": "averaged"}

p = gsfdb.p_ending_at_edge(model, e=0.4, years=1, **binary)
track = gsfdb.evolve_binary(model, p, e=0.4, step=100, **binary)  # A row every 100 seconds.

print(f"From p = {p:.6f}, it meets the edge {track.end} after {track.last.t:.6f} years.")
print(f"The last of {len(track.t)} rows has e = {track.e[-1]:.4f} and phi = {track.phi[-1]:.1f}.")
