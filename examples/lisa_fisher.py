"""From a source through LISA's response to its signal-to-noise ratio and Fisher matrix.

It needs the optional packages of pip install '.[lisa]'.
"""

import numpy as np
from fastlisaresponse import ResponseWrapper
from lisatools.detector import EqualArmlengthOrbits
from lisatools.sensitivity import A2TDISens
from numpy.typing import NDArray

import gsfdb

YEARS, STEP = 0.03, 15.0  # The response is most of the cost, so the observation is short.
# In the order of the call. The last two are keywords.
SOURCE = {"m1": 1e6, "m2": 50, "a": 0, "p0": 8.8, "e0": 0.4, "x0": 1, "dist": 0.5}
SOURCE |= {"qS": 0.8, "phiS": 2.0, "qK": 1.2, "phiK": 0.5}
SOURCE |= {"Phi_phi0": 1.0, "Phi_theta0": 0, "Phi_r0": 2.0}
SOURCE |= {"secondary_spin": 0.5, "second_order_shift": 0}
# The steps of the central differences, each of which moves the phase by 0.01 rad or less.
STEPS = {"m1": 0.1, "m2": 1e-4, "p0": 1e-6, "e0": 1e-6, "dist": 1e-3}
STEPS |= dict.fromkeys(["qS", "phiS", "qK", "phiK", "Phi_phi0", "Phi_r0"], 1e-3)
STEPS |= dict.fromkeys(["secondary_spin", "second_order_shift"], 1e-2)
# A black hole's spin is at most 1, and a shift of 1 is the model's own estimate of its error.
PRIORS = {"secondary_spin": 1.0, "second_order_shift": 1.0}

response = ResponseWrapper(
    gsfdb.EMRIWaveform(gsfdb.Model()),
    YEARS,
    STEP,
    index_lambda=8,
    index_beta=7,
    is_ecliptic_latitude=False,
    flip_hx=True,
    orbits=EqualArmlengthOrbits(force_backend="cpu"),
    force_backend="cpu",
    order=11,
    tdi="2nd generation",
    tdi_chan="AE",
)


def whitened(source: dict[str, float]) -> NDArray[np.complex128]:
    """The spectra of the channels A and E, scaled so that the inner product is a plain sum."""
    *positional, spin, shift = source.values()
    channels = np.array(response(*positional, secondary_spin=spin, second_order_shift=shift))
    count = channels.shape[1]
    # Tapering 2% at each end keeps power from leaking to where the noise is far lower.
    ramp = np.minimum(1, 50 * np.minimum(np.arange(count), np.arange(count)[::-1]) / count)
    spectra = STEP * np.fft.rfft(channels * np.sin(np.pi / 2 * ramp) ** 2)
    frequencies = np.fft.rfftfreq(count, STEP)
    band = (frequencies > 1e-4) & (frequencies < 0.025)
    noise = A2TDISens.get_Sn(frequencies[band])
    return (spectra[:, band] * np.sqrt(4 / (count * STEP * noise))).ravel()


def change(name: str) -> NDArray[np.complex128]:
    """Of the signal, over one step of this parameter."""
    up, down = (whitened(SOURCE | {name: SOURCE[name] + side * STEPS[name]}) for side in (1, -1))
    return (up - down) / 2


print(f"signal-to-noise ratio = {np.linalg.norm(whitened(SOURCE)):.1f}")

# In units of the steps, which keeps the matrix's entries of like sizes.
changes = np.array([change(name) for name in STEPS])
fisher = (changes.conj() @ changes.T).real
prior = np.diag([(step / PRIORS.get(name, np.inf)) ** 2 for name, step in STEPS.items()])
covariance = np.linalg.inv(fisher + prior)

print(f"{'parameter':20}{'value':>10}{'error':>10}{'if the others were known':>26}")
for k, (name, step) in enumerate(STEPS.items()):
    error, alone = step * np.sqrt(covariance[k, k]), step / np.sqrt(fisher[k, k])
    print(f"{name:20}{SOURCE[name]:10g}{error:10.1e}{alone:26.1e}")
