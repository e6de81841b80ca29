"""The self-force at periapsis and around the orbit, and what a refusal looks like."""

import numpy as np

import gsfdb

model = gsfdb.Model()

force = model.force(p=10, e=0.5, chi=0)
print(f"F^t = {force.t:.3E}\nF^r = {force.r:.3E}")
print(f"Edot = {model.fluxes(p=10, e=0.5).energy:.3E}")

chi = np.linspace(0, 2 * np.pi, 5)
print("conservative F^r:", model.force(10, 0.5, chi).conservative.r)

try:
    model.force(p=6.5, e=0.4, chi=0)
except ValueError as refusal:
    print("refused:", refusal)
