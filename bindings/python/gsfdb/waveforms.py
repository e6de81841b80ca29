"""Gravitational waves along an inspiral. docs/waveforms.md has the conventions."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gsfdb import _core
from gsfdb._arguments import ANGLE, NUMBER, SOLAR_MASSES, Measure, count, number, real_array
from gsfdb._broadcasting import evaluate
from gsfdb._settings import (
    ElementKind,
    Method,
    Physics,
    Source,
    Unpack,
    in_either_units,
    inspiral_settings,
)
from gsfdb.exceptions import _category
from gsfdb.inspiral import End, InspiralPoint, _checked, _run
from gsfdb.model import Model
from gsfdb.results import Array, Values

ComplexArray: TypeAlias = NDArray[np.complex128]
Index: TypeAlias = tuple[int, int]

_GIGAPARSECS = Measure("a distance", {"Gpc": 1, "": 1})
_MANY = 10_000  # Beyond the library's own limits on l and on threads, whose errors say more.


@dataclass(frozen=True)
class Waveform:
    """h_plus and h_cross, in units of mu/D or as the strain at a distance.

    The inspiral stopped at `last`, which holds osculating elements, and `end` says why.
    """

    t: Array
    plus: Array
    cross: Array
    last: InspiralPoint
    end: End
    time_unit: Literal["M", "seconds"]

    @property
    def complex(self) -> ComplexArray:
        """plus - i cross. For a single multipole, this is h_lm."""
        return self.plus - 1j * self.cross


@dataclass(frozen=True)
class Strain:
    """h_plus and h_cross at given elements, with their broadcast shape."""

    plus: Values
    cross: Values

    @property
    def complex(self) -> ComplexArray | complex:
        """plus - i cross. For a single multipole, this is h_lm."""
        return self.plus - 1j * self.cross


@dataclass(frozen=True, eq=False)
class Multipoles(Mapping[Index, ComplexArray]):
    """A mapping from (l, m) to the complex h_lm at the times `t`: `h[2, 2]` is the quadrupole.

    `last`, `end` and `time_unit` are as in `Waveform`.
    """

    t: Array
    _series: dict[Index, ComplexArray]
    last: InspiralPoint
    end: End
    time_unit: Literal["M", "seconds"]

    def __getitem__(self, index: Index) -> ComplexArray:
        return self._series[index]

    def __iter__(self) -> Iterator[Index]:
        return iter(self._series)

    def __len__(self) -> int:
        return len(self._series)


def waveform(
    model: Model,
    p: float,
    e: float,
    mass_ratio: float | None = None,
    *,
    primary_mass: float | None = None,
    secondary_mass: float | None = None,
    duration: float | None = None,
    years: float | None = None,
    step: float | None = None,
    samples: float | None = None,
    times: ArrayLike | None = None,
    inclination: float = 0.0,
    azimuth: float = 0.0,
    distance: float | None = None,
    lmax: int | None = None,
    multipole: tuple[int, int] | None = None,
    chi: float = 0.0,
    phi: float = 0.0,
    method: Method = "averaged",
    elements: ElementKind = "osculating",
    tolerance: float | None = None,
    max_cycles: float | None = None,
    threads: int = 1,
    pad: bool = False,
    multipoles: Iterable[Index] | None = None,
    polarization: float = 0.0,
    **physics: Unpack[Physics],
) -> Waveform:
    """The waves of an inspiral from t = 0, on a distant observer's clock.

    With `mass_ratio`, the length is `duration`, and every time is in units of M. With the two
    masses, in solar masses, it is `years`, and `step`, `times` and the result's t are in seconds.

    inclination, azimuth: the observer's direction, in radians. The pole is the orbit's.
    polarization: the angle psi by which the observer's axes turn; `complex` gains exp(-2i psi).
    distance: with masses, in Gpc, for the strain itself. Otherwise h is in units of mu/D. The
        post-adiabatic model has the reduced mass in front: a factor 1 / (1 + mu/M) either way.
    lmax: the highest l; by default, all that the database holds.
    multipoles: in place of lmax, the only (l, m) to sum. List (l, -m) too if you want it.
    multipole: (l, m), in place of a direction and lmax, for h_lm alone as the result's `complex`.
    elements: with "mean", the start is given in mean elements.
    pad: give zeros for the times past an edge, so that `t` does not depend on where the run ends.
    threads: how many may share the work. The result does not depend on it.

    The other arguments are those of `evolve`. The amplitudes are those of the geodesic with the
    current elements. It releases the GIL, and Ctrl-C interrupts it. A database without amplitudes
    raises RuntimeError, and a step that is too coarse gives an AliasingWarning.
    """
    source = in_either_units(mass_ratio, duration, primary_mass, secondary_mass, years, "seconds")
    settings = inspiral_settings(
        source,
        p,
        e,
        chi=chi,
        phi=phi,
        method=method,
        elements=elements,
        distant_time=True,
        tolerance=tolerance,
        max_cycles=max_cycles,
        physics=physics,
    )
    listed = _set_times(source, step, times)
    waves = _wave_settings(
        inclination=inclination,
        azimuth=azimuth,
        polarization=polarization,
        distance=distance,
        lmax=lmax,
        multipole=multipole,
        multipoles=multipoles,
        pad=pad,
        threads=threads,
    )

    def compute(core: _core.Model, inspiral: _core.Settings) -> Any:
        return _core.waveform(core, inspiral, waves)

    (t, plus, cross), last, end = _run(model, settings, samples, listed, compute)
    return Waveform(t, plus, cross, last, end, "seconds" if source.has_masses else "M")


def multipoles(
    model: Model,
    p: float,
    e: float,
    mass_ratio: float | None = None,
    *,
    multipoles: Iterable[Index] | None = None,
    lmax: int | None = None,
    primary_mass: float | None = None,
    secondary_mass: float | None = None,
    duration: float | None = None,
    years: float | None = None,
    step: float | None = None,
    samples: float | None = None,
    times: ArrayLike | None = None,
    distance: float | None = None,
    chi: float = 0.0,
    phi: float = 0.0,
    method: Method = "averaged",
    elements: ElementKind = "osculating",
    tolerance: float | None = None,
    max_cycles: float | None = None,
    threads: int = 1,
    pad: bool = False,
    **physics: Unpack[Physics],
) -> Multipoles:
    """Several h_lm from one inspiral: those listed in `multipoles`, or else all up to `lmax`.

    An observer sees h_plus - i h_cross = sum of -2Y_lm h_lm. The other arguments are those of
    `waveform`. Each value takes 16 bytes, and more than 1e8 values are refused.
    """
    source = in_either_units(mass_ratio, duration, primary_mass, secondary_mass, years, "seconds")
    settings = inspiral_settings(
        source,
        p,
        e,
        chi=chi,
        phi=phi,
        method=method,
        elements=elements,
        distant_time=True,
        tolerance=tolerance,
        max_cycles=max_cycles,
        physics=physics,
    )
    listed = _set_times(source, step, times)
    waves = _wave_settings(
        distance=distance, lmax=lmax, multipoles=multipoles, pad=pad, threads=threads
    )
    indices: list[Index] = []

    def compute(core: _core.Model, inspiral: _core.Settings) -> Any:
        indices[:], t, (values, *ending) = _core.multipoles(core, inspiral, waves)
        return [t[0], *values.view(np.complex128)], *ending

    (t, *rows), last, end = _run(model, settings, samples, listed, compute)
    series: dict[Index, Any] = dict(zip(indices, rows, strict=True))
    return Multipoles(t, series, last, end, "seconds" if source.has_masses else "M")


def waveform_along(
    model: Model,
    p: ArrayLike,
    e: ArrayLike,
    chi: ArrayLike,
    phi: ArrayLike,
    *,
    inclination: float = 0.0,
    azimuth: float = 0.0,
    polarization: float = 0.0,
    secondary_mass: float | None = None,
    distance: float | None = None,
    lmax: int | None = None,
    multipole: Index | None = None,
    multipoles: Iterable[Index] | None = None,
    threads: int = 1,
) -> Strain:
    """The waves for your own osculating elements, which broadcast together.

    The particle is at r = p / (1 + e cos(chi)) and the azimuth phi. h is in units of mu/D, or the
    strain itself for a `secondary_mass` (solar masses) at a `distance` (Gpc). To match the
    post-adiabatic `waveform`, take the reduced mass for mu. The other keywords are as there.

    An orbit outside the model's domain raises ValueError. It is fastest if neighbouring entries
    have nearly the same p and e, as along an inspiral.
    """
    if (secondary_mass is None) != (distance is None):
        raise TypeError("secondary_mass and distance go together")
    mass = None if distance is None else number("secondary_mass", secondary_mass, SOLAR_MASSES)
    waves = _wave_settings(
        inclination=inclination,
        azimuth=azimuth,
        polarization=polarization,
        distance=distance,
        lmax=lmax,
        multipole=multipole,
        multipoles=multipoles,
        threads=threads,
    )
    doubts: list[tuple[str, str]] = []

    def query(columns: Any, mask: Any = None) -> Any:
        if isinstance(columns, tuple):  # One point, in plain numbers.
            return query(np.array(columns)[:, None])[:, 0].tolist()
        if mask is not None:
            whole = np.empty((2, len(mask)))
            whole[:, ~mask] = query([column[~mask] for column in columns])
            return whole
        p, e, chi, phi = columns
        table, doubts[:] = _core.waveform_along(_checked(model)._core, p, e, chi, phi, mass, waves)
        return table

    strain = Strain(*evaluate(query, ("p", "e", "chi", "phi"), (p, e, chi, phi)))
    for kind, message in doubts:
        warnings.warn(message, _category(kind), stacklevel=2)
    return strain


def _set_times(source: Source, step: object, times: object) -> Array | None:
    """Sets the step, and returns the listed times."""
    if step is not None:
        source.settings.step = number("step", step, source.time)
    return None if times is None else real_array("times", times, source.time)


def _wave_settings(
    *,
    inclination: object = 0.0,
    azimuth: object = 0.0,
    polarization: object = 0.0,
    distance: object,
    lmax: object,
    multipole: object = None,
    multipoles: Iterable[object] | None,
    pad: bool = False,
    threads: object,
) -> _core.WaveformSettings:
    listed = [] if multipoles is None else [_index("each of multipoles", x) for x in multipoles]
    if multipoles is not None and not listed:
        raise ValueError("multipoles is empty; leave it out for all of them")
    return _core.WaveformSettings(
        number("inclination", inclination, ANGLE),
        number("azimuth", azimuth, ANGLE),
        number("polarization", polarization, ANGLE),
        None if distance is None else number("distance", distance, _GIGAPARSECS),
        None if lmax is None else count("lmax", lmax, 2, _MANY),
        None if multipole is None else _index("multipole", multipole),
        listed,
        bool(pad),
        count("threads", threads, 1, _MANY),
    )


def _index(name: str, multipole: object) -> Index:
    pair = real_array(name, multipole, NUMBER)
    if pair.shape != (2,):
        raise TypeError(f"{name} must be a pair (l, m), not {multipole!r}")
    return count("l", pair[0], 2, _MANY), count("m", pair[1], -_MANY, _MANY)
