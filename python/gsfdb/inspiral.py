"""Inspirals driven by the database.

The force is the first-order, geodesic, Lorenz-gauge one. Without second-order fluxes the phase is
not complete at first post-adiabatic order, and p and e depend on the gauge.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

from gsfdb import _core
from gsfdb._arguments import GEOMETRIC, YEARS, member, real_array
from gsfdb.model import Model
from gsfdb.results import Array

# G M_sun / c^3, from the nominal G M_sun of IAU 2015 Resolution B3; and the Julian year.
SOLAR_MASS_SECONDS = 1.3271244e20 / 299_792_458.0**3
YEAR_SECONDS = 365.25 * 86_400

Method: TypeAlias = Literal["osculating", "adiabatic"]
End: TypeAlias = Literal["duration", "gap_min", "p_max", "e_max"]


@dataclass(frozen=True)
class InspiralPoint:
    """One moment of an inspiral."""

    t: float
    p: float
    e: float
    chi: float
    phi: float


@dataclass(frozen=True)
class Inspiral:
    """A track. The particle is at r = p / (1 + e cos chi) and the azimuth phi.

    p is in units of M, and t in `time_unit`. Both phases accumulate. It stopped at `last`, and
    `end` says why: it ran for the time asked, or it met that edge of the domain.
    """

    t: Array
    p: Array
    e: Array
    chi: Array
    phi: Array
    last: InspiralPoint
    end: End
    time_unit: Literal["M", "years"] = "M"


def evolve(
    model: Model,
    p: float,
    e: float,
    mass_ratio: float,
    *,
    chi: float = 0.0,
    method: Method = "osculating",
    duration: float | None = None,
    samples: int = 101,
    times: ArrayLike | None = None,
    distant_time: bool = False,
    tolerance: float | None = None,
    max_cycles: float | None = None,
) -> Inspiral:
    """Evolve an orbit from t = 0 and phi = 0, with times in units of M.

    mass_ratio: mu/M.
    method: "osculating" uses the full hybrid force; "adiabatic" uses the fluxes alone, and takes
        milliseconds at any mass ratio.
    duration: negative runs backwards; by default it runs to the domain's edge.
    samples: how many points to return, even in t, ends included.
    times: the times to return, in place of `duration` and `samples`. They must lead away from 0.
        Those past the domain's edge are left out.
    distant_time: count time on a distant observer's clock, which advances by (1 + alpha mu/M) dt.
    tolerance: the integrator's. The default converges the phase to 0.01 rad at mu/M = 1e-5.
    max_cycles: an osculating run of more radial cycles is refused; ten million by default.

    It releases the GIL, and Ctrl-C interrupts it. Bad settings raise ValueError.
    """
    listed: list[float] = []
    if times is not None:
        array = real_array("times", times, GEOMETRIC)
        if array.ndim != 1 or array.size == 0 or duration is not None:
            raise ValueError("times must be a list of one time or more, given without a duration")
        listed = [float(t) for t in array]
    kind = member(_core.InspiralModel, "method", method)
    (t, p_t, e_t, chi_t, phi_t), last, end = _core.evolve(
        model._core,
        (p, e),
        mass_ratio,
        chi,
        kind,
        duration,
        samples,
        listed,
        bool(distant_time),
        tolerance,
        max_cycles,
    )
    return Inspiral(t, p_t, e_t, chi_t, phi_t, InspiralPoint(*last), cast(End, end))


def evolve_binary(
    model: Model,
    p: float,
    e: float,
    *,
    primary_mass: float,
    secondary_mass: float,
    years: float | None = None,
    chi: float = 0.0,
    method: Method = "osculating",
    samples: int = 101,
    times: ArrayLike | None = None,
    distant_time: bool = True,
    tolerance: float | None = None,
    max_cycles: float | None = None,
) -> Inspiral:
    """Like `evolve`, with masses in solar masses and every time in Julian years.

    `years` is the duration. Time is by default a distant observer's; for a source at redshift z,
    pass the masses times 1 + z. p stays in units of the primary's mass.
    """
    if not 0 < secondary_mass <= primary_mass < math.inf:
        raise ValueError(
            f"secondary_mass = {secondary_mass} and primary_mass = {primary_mass} must be finite, "
            "with 0 < secondary_mass <= primary_mass (in solar masses)"
        )
    years_per_m = primary_mass * SOLAR_MASS_SECONDS / YEAR_SECONDS
    track = evolve(
        model,
        p,
        e,
        secondary_mass / primary_mass,
        chi=chi,
        method=method,
        duration=None if years is None else years / years_per_m,
        samples=samples,
        times=None if times is None else real_array("times", times, YEARS) / years_per_m,
        distant_time=distant_time,
        tolerance=tolerance,
        max_cycles=max_cycles,
    )
    last = replace(track.last, t=track.last.t * years_per_m)
    return replace(track, t=np.multiply(track.t, years_per_m), last=last, time_unit="years")
