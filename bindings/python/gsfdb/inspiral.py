"""Inspirals driven by the database. docs/inspirals.md describes the models, and what they lack."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

from gsfdb import _core
from gsfdb._arguments import SECONDS, YEARS, count, number, real_array
from gsfdb._broadcasting import masked
from gsfdb._settings import (
    TIME_IN_M,
    ElementKind,
    Method,
    Physics,
    Unpack,
    in_either_units,
    in_units_of_m,
    inspiral_settings,
    with_masses,
)
from gsfdb.exceptions import InspiralWarning, _category
from gsfdb.model import Model
from gsfdb.results import Array

SOLAR_MASS_SECONDS = _core.solar_mass_seconds
YEAR_SECONDS = _core.year_seconds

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
    `end` says why: it ran for the time asked, or it met that edge of the domain. With times of
    both signs they are those of the forward run, unless only the backward one met an edge.
    """

    t: Array
    p: Array
    e: Array
    chi: Array
    phi: Array
    last: InspiralPoint
    end: End
    time_unit: Literal["M", "years"] = "M"
    t_seconds: Array | None = None
    """With masses, t in seconds."""


def evolve(
    model: Model,
    p: float,
    e: float,
    mass_ratio: float,
    *,
    chi: float = 0.0,
    phi: float = 0.0,
    method: Method = "osculating",
    elements: ElementKind = "osculating",
    duration: float | None = None,
    samples: float | None = None,
    step: float | None = None,
    times: ArrayLike | None = None,
    distant_time: bool = False,
    tolerance: float | None = None,
    max_cycles: float | None = None,
    **physics: Unpack[Physics],
) -> Inspiral:
    """Evolve an orbit from t = 0, with times in units of M.

    mass_ratio: mu/M.
    chi, phi: the phase from periapsis and the azimuth at t = 0.
    method: which model to follow. All but the first are fast at any mass ratio.
        "osculating", the default, follows the first-order force through every cycle.
        "averaged" averages that force over the orbit.
        "adiabatic" uses the fluxes alone.
        "post-adiabatic" adds the conservative shifts and the second-order fluxes. Take this one
        when the phase matters. At e = 0 it reproduces a published second-order calculation; for
        e > 0 its second-order flux is a calibrated series, whose error `phase_error` estimates.
    elements: with "mean", the start and the rows are free of oscillations. The osculating method
        has no such elements.
    duration: negative runs backwards; by default it runs to the domain's edge.
    samples: how many points to return, even in t, ends included; 101 by default.
    step: in place of `samples`, a point at each multiple of this time, from 0 on.
    times: the times to return, in any order and of either sign, in place of the last three.
        Those past the domain's edge are left out.
    distant_time: count time on a distant observer's clock, which advances by (1 + alpha mu/M) dt.
        The adiabatic and post-adiabatic methods always do.
    tolerance: the integrator's. The default converges the phase to 0.01 rad at mu/M = 1e-5.
    max_cycles: an osculating run of more radial cycles is refused; ten million by default.
    secondary_spin: the small body's spin chi_2 = S / mu^2, along the orbit's angular momentum, for
        the post-adiabatic method. It is 0 by default.
    second_order_shift: adds this multiple of the uncertain term to the post-adiabatic method's
        second-order flux, to marginalize over. It is 0 by default, and 1 gives the estimated error.
    extra_rates: a function f(p, e) of two arrays of mean elements, for any method but "osculating".
        It returns four terms to add to the rates of `Model.mean_rates`, each an array or a number:
        dp_dt, dlne_dt, dchi_dt and dphi_dt. They include the mass ratio, and are in units of 1/M
        even when the masses are given.
    extra_force: a function f(p, e, chi) of three numbers, for the osculating method. It returns F^r
        and F^phi to add, in the units of `Model.force`. F^t follows from orthogonality.
    parts: "all", the default, "dissipative" or "conservative": the parts of our force that the
        osculating method feels. A run that cannot reach an edge needs a duration.

    The osculating and averaged phases are precise, but they are not the true ones, since the
    first-order force is only half of the post-adiabatic order. On a circular inspiral from about
    p = 10 to 6.5 they are 20.9 rad ahead of the complete phase, and the adiabatic one 2.1 behind.

    An exception in your own function reaches the caller unchanged. Bad settings raise ValueError,
    and doubtful ones give an InspiralWarning. It releases the GIL, and Ctrl-C interrupts it.
    """
    settings = inspiral_settings(
        in_units_of_m(mass_ratio, duration),
        p,
        e,
        chi=chi,
        phi=phi,
        method=method,
        elements=elements,
        distant_time=distant_time,
        tolerance=tolerance,
        max_cycles=max_cycles,
        physics=physics,
    )
    if step is not None:
        settings.step = number("step", step, TIME_IN_M)
    listed = None if times is None else real_array("times", times, TIME_IN_M)
    (t, p_t, e_t, chi_t, phi_t), last, end = _run(model, settings, samples, listed)
    return Inspiral(t, p_t, e_t, chi_t, phi_t, last, end)


def evolve_binary(
    model: Model,
    p: float,
    e: float,
    *,
    primary_mass: float,
    secondary_mass: float,
    years: float | None = None,
    chi: float = 0.0,
    phi: float = 0.0,
    method: Method = "osculating",
    elements: ElementKind = "osculating",
    samples: float | None = None,
    step: float | None = None,
    times: ArrayLike | None = None,
    distant_time: bool = True,
    tolerance: float | None = None,
    max_cycles: float | None = None,
    **physics: Unpack[Physics],
) -> Inspiral:
    """Like `evolve`, in solar masses and Julian years, but with `step` in seconds.

    `years` is the duration. Time is by default a distant observer's; for a source at redshift z,
    pass the masses times 1 + z. p stays in units of the primary's mass. Masses, times and p may
    also be given with astropy's units.
    """
    settings = inspiral_settings(
        with_masses(primary_mass, secondary_mass, years, "years"),
        p,
        e,
        chi=chi,
        phi=phi,
        method=method,
        elements=elements,
        distant_time=distant_time,
        tolerance=tolerance,
        max_cycles=max_cycles,
        physics=physics,
    )
    if step is not None:
        step = number("step", step, SECONDS)
        if not 0 < step < math.inf:
            raise ValueError(f"step = {step} seconds is not positive and finite")
        settings.step = step / YEAR_SECONDS
    listed = None if times is None else real_array("times", times, YEARS)
    (t, p_t, e_t, chi_t, phi_t), last, end = _run(model, settings, samples, listed)
    if step is None:
        seconds = t * YEAR_SECONDS
    else:  # Exact multiples, as a Fourier transform expects.
        seconds = np.arange(len(t), dtype=np.float64)
        seconds[1:] *= math.copysign(step, last.t)
    return Inspiral(t, p_t, e_t, chi_t, phi_t, last, end, "years", seconds)


def p_ending_at_edge(
    model: Model,
    e: float,
    *,
    mass_ratio: float | None = None,
    duration: float | None = None,
    primary_mass: float | None = None,
    secondary_mass: float | None = None,
    years: float | None = None,
    chi: float = 0.0,
    method: Method = "osculating",
    elements: ElementKind = "osculating",
    distant_time: bool | None = None,
    tolerance: float | None = None,
    max_cycles: float | None = None,
    **physics: Unpack[Physics],
) -> float:
    """The p from which an inspiral that starts at this e meets the inner edge in the given time.

    Give `mass_ratio` and `duration`, as to `evolve`; or the two masses and `years`, as to
    `evolve_binary`. The other arguments and their defaults are those of that function.
    """
    source = in_either_units(mass_ratio, duration, primary_mass, secondary_mass, years, "years")
    if source.settings.duration is None:
        raise TypeError(
            "give either mass_ratio and duration, or primary_mass, secondary_mass and years"
        )
    settings = inspiral_settings(
        source,
        math.nan,
        e,
        chi=chi,
        phi=0.0,
        method=method,
        elements=elements,
        distant_time=source.has_masses if distant_time is None else distant_time,
        tolerance=tolerance,
        max_cycles=max_cycles,
        physics=physics,
    )
    # The search gives no warnings, but a run of no length gives those about the masses.
    instant = in_either_units(
        mass_ratio, None, primary_mass, secondary_mass, None, "years"
    ).settings
    instant.duration = 0
    instant.set_start(_checked(model).domain.p_max, 0, 0, 0)
    instant.model = _core.InspiralModel.adiabatic
    _run(model, instant, None, None)
    return _core.p_ending_at_edge(model._core, settings)


def phase_error(
    model: Model,
    p: float,
    e: float,
    mass_ratio: float | None = None,
    *,
    duration: float | None = None,
    primary_mass: float | None = None,
    secondary_mass: float | None = None,
    years: float | None = None,
    chi: float = 0.0,
    phi: float = 0.0,
    method: Method = "post-adiabatic",
    elements: ElementKind = "osculating",
    tolerance: float | None = None,
    **physics: Unpack[Physics],
) -> float:
    """The estimated error, in radians, of phi at the end of a post-adiabatic inspiral.

    Describe the run as to `evolve` or to `evolve_binary`, without `samples`, `step` and `times`.
    The estimate is the change of the mean phase when `second_order_shift` rises by 1. It is 0 at
    e = 0, and does not cover what the model leaves out, which docs/post-adiabatic.md lists.
    """
    settings = inspiral_settings(
        in_either_units(mass_ratio, duration, primary_mass, secondary_mass, years, "years"),
        p,
        e,
        chi=chi,
        phi=phi,
        method=method,
        elements=elements,
        distant_time=True,
        tolerance=tolerance,
        max_cycles=None,
        physics=physics,
    )
    return _core.phase_error(_checked(model)._core, settings)


def _checked(model: Model) -> Model:
    if not isinstance(model, Model):
        raise TypeError(f"model must be a gsfdb.Model(), not {model!r}")
    return model


def _run(
    model: Model,
    settings: _core.Settings,
    samples: float | None,
    times: Array | None,
    compute: Callable[..., Any] = _core.evolve,
) -> tuple[list[Array], InspiralPoint, End]:
    """The rows that `compute` gives, t first, the last point, and the end."""
    if times is not None:
        if times.ndim != 1 or times.size == 0:
            raise ValueError(
                f"times must be a list of one time or more, not of shape {times.shape}"
            )
        if settings.duration is not None or settings.step is not None:
            raise ValueError("times take the place of a duration and a step; give them alone")
        settings.set_times(np.ma.filled(times, 0.0))  # Every run covers t = 0.
    if samples is not None:
        if times is None and settings.step is None:
            settings.samples = count("samples", samples, 2, _core.samples_max)
        else:
            rival = "step" if times is None else "times"
            warnings.warn(f"samples is ignored beside {rival}", InspiralWarning, stacklevel=3)

    table, last, end, doubts = compute(_checked(model)._core, settings)
    for kind, message in doubts:
        warnings.warn(message, _category(kind), stacklevel=3)
    rows = list(table)
    if np.ma.isMaskedArray(times):
        mask = np.ma.getmaskarray(times)[np.isin(np.ma.filled(times, 0.0), rows[0])]
        rows = [masked(row, mask) for row in rows]
    return rows, InspiralPoint(*last), cast(End, end)
