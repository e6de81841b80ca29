"""Gravitational waves along an inspiral. docs/waveforms.md has the conventions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gsfdb import _core
from gsfdb._arguments import ANGLE, NUMBER, Measure, count, number, real_array
from gsfdb._settings import ElementKind, Method, Physics, in_either_units, inspiral_settings
from gsfdb.inspiral import End, InspiralPoint, _run
from gsfdb.model import Model
from gsfdb.results import Array

if TYPE_CHECKING:
    from typing_extensions import Unpack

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
    def complex(self) -> NDArray[np.complex128]:
        """plus - i cross. For a single multipole, this is h_lm."""
        return self.plus - 1j * self.cross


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
    **physics: "Unpack[Physics]",
) -> Waveform:
    """The waves of an inspiral from t = 0, on a distant observer's clock.

    With `mass_ratio`, the length is `duration`, and every time is in units of M. With the two
    masses, in solar masses, it is `years`, and `step`, `times` and the result's t are in seconds.

    inclination, azimuth: the observer's direction, in radians. The pole is the orbit's.
    distance: with masses, in Gpc, for the strain itself. Otherwise h is in units of mu/D.
    lmax: the highest l; by default, all that the database holds.
    multipole: (l, m), in place of a direction and lmax, for h_lm alone as the result's `complex`.
    elements: with "mean", the start is given in mean elements.
    threads: how many share the work. The result does not depend on it.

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
    if step is not None:
        settings.step = number("step", step, source.time)
    listed = None if times is None else real_array("times", times, source.time)
    observer = (
        number("inclination", inclination, ANGLE),
        number("azimuth", azimuth, ANGLE),
        None if lmax is None else count("lmax", lmax, 2, _MANY),
        None if distance is None else number("distance", distance, _GIGAPARSECS),
        None if multipole is None else _index(multipole),
        count("threads", threads, 1, _MANY),
    )

    def compute(core: _core.Model, source: _core.Settings) -> Any:
        return _core.waveform(core, source, *observer)

    (t, plus, cross), last, end = _run(model, settings, samples, listed, compute)
    return Waveform(t, plus, cross, last, end, "seconds" if source.has_masses else "M")


def _index(multipole: object) -> list[int]:
    pair = real_array("multipole", multipole, NUMBER)
    if pair.shape != (2,):
        raise TypeError(f"multipole must be a pair (l, m), not {multipole!r}")
    return [count("l", pair[0], 2, _MANY), count("m", pair[1], -_MANY, _MANY)]
