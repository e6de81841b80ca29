"""What a Model returns. G = c = M = 1. The fields are in the order of the C++ structures."""

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
# A float when every argument is a number, else an array of the arguments' broadcast shape.
Values: TypeAlias = Array | Any


@dataclass(frozen=True)
class Domain:
    """The orbits 0 <= e <= e_max, 6 + 2e + gap_min <= p <= p_max, edges included."""

    gap_min: float
    p_max: float
    e_max: float


@dataclass(frozen=True)
class ForceVector:
    """Contravariant Schwarzschild components, in units of (mu/M)^2."""

    t: Values
    r: Values
    phi: Values


@dataclass(frozen=True)
class Force(ForceVector):
    """The Lorenz-gauge self-force and its parts.

    `error` estimates the error of the worst part, relative to its largest value on the orbit.
    """

    conservative: ForceVector
    dissipative: ForceVector
    error: Values


@dataclass(frozen=True)
class ForceDerivatives:
    """The force and its partial derivatives, each at fixed values of the other two arguments."""

    value: Force
    d_dp: ForceVector
    d_de: ForceVector
    d_dchi: ForceVector


@dataclass(frozen=True)
class Harmonics:
    """The force along one orbit as Fourier series, indexed by n, in units of (mu/M)^2.

    r^2 F^r         = sum of radial_cons cos(n chi) + radial_diss sin(n chi)
    F_phi dtau/dchi = sum of torque_cons sin(n chi) + torque_diss cos(n chi)
    """

    radial_cons: Array
    radial_diss: Array
    torque_cons: Array
    torque_diss: Array


@dataclass(frozen=True)
class Fluxes:
    """Mean fluxes, positive: energy in units of (mu/M)^2, angular momentum in units of mu^2/M.

    `eccentric_excess` is (energy - omega_phi angular_momentum) / e^2, which is finite at e = 0.
    `error` estimates the relative error of the worse of the two totals.
    """

    energy: Values
    angular_momentum: Values
    energy_infinity: Values
    angular_momentum_infinity: Values
    energy_horizon: Values
    angular_momentum_horizon: Values
    eccentric_excess: Values
    error: Values


@dataclass(frozen=True)
class OrbitConstants:
    """E and L per unit mass, and the frequencies in Schwarzschild time, in units of 1/M."""

    energy: Values
    angular_momentum: Values
    omega_r: Values
    omega_phi: Values


@dataclass(frozen=True)
class OsculatingRates:
    """Rates in Schwarzschild time, per unit mu/M. chi0 is the osculating periapsis phase."""

    dp_dt: Values
    de_dt: Values
    e_dchi0_dt: Values


@dataclass(frozen=True)
class AveragedRates:
    """The adiabatic rates, per unit mu/M. `dlne_dt` is (de/dt)/e, which is finite at e = 0."""

    dp_dt: Values
    dlne_dt: Values


@dataclass(frozen=True)
class MeanRates:
    """The rates of the mean elements, in units of 1/M. They include the mass ratio.

    `dlne_dt` is (de/dt)/e, which is finite at e = 0.
    """

    dp_dt: Values
    dlne_dt: Values
    dchi_dt: Values
    dphi_dt: Values


@dataclass(frozen=True)
class RedshiftTerms:
    """U = u0 + (mu/M) u1 is the radial period in t over that in proper time, at fixed frequencies.

    1/U = 1/u0 + (mu/M) z1.
    """

    u0: Values
    u1: Values
    z1: Values


@dataclass(frozen=True)
class Redshift(RedshiftTerms):
    """The redshift. `error` estimates the relative error of u1 and z1."""

    error: Values


@dataclass(frozen=True)
class RedshiftDerivatives:
    """The redshift and its partial derivatives, each at a fixed value of the other argument."""

    value: Redshift
    d_dp: RedshiftTerms
    d_de: RedshiftTerms
    d_de2: RedshiftTerms
    """In e^2. It is d_de / (2e), and finite at e = 0."""


@dataclass(frozen=True)
class Binding:
    """The shifts of the post-adiabatic orbit (p, e) from the geodesic (p, e), per unit nu.

    With a total mass of 1, and per unit of the symmetric mass ratio nu, the binding energy is
    E - 1 + nu delta_energy, and the angular momentum L + nu delta_angular_momentum. Both
    frequencies are the geodesic's times 1 + nu delta_ln_omega.
    """

    delta_energy: Values
    delta_angular_momentum: Values
    delta_ln_omega: Values


@dataclass(frozen=True)
class Amplitudes:
    """A_lmn in h+ - i hx = (mu/D) sum A_lmn -2Y_lm exp(-i (m omega_phi + n omega_r) t).

    Only m >= 0 is listed, since A_(l,-m,-n) = (-1)^l conj(A_lmn). `error` estimates the root sum
    square of their errors, over that of the amplitudes.
    """

    l: NDArray[np.int64]  # noqa: E741
    m: NDArray[np.int64]
    n: NDArray[np.int64]
    value: NDArray[np.complex128]
    error: float


class Orbit(NamedTuple):
    """A geodesic. It unpacks into a query, as in `model.fluxes(*orbit)`."""

    p: Values
    e: Values


class Elements(NamedTuple):
    """An orbit and the two phases on it, in radians."""

    p: Values
    e: Values
    chi: Values
    phi: Values
