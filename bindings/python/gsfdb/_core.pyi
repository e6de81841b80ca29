import enum
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from gsfdb import results

_Array: TypeAlias = NDArray[np.float64]
# (numbers, *options) gives a list, and (columns, mask, *options) a row for each member.
_Query: TypeAlias = Callable[..., list[float] | _Array]

class ForceKind(enum.Enum):
    hybrid = 0
    lorenz = 1

def default_database() -> bytes: ...

class Model:
    def __init__(self, database: bytes, /) -> None: ...
    def domain(self) -> list[float]: ...
    def harmonics(self, p: float, e: float, kind: ForceKind, /) -> _Array: ...
    def has_redshift(self) -> bool: ...
    def has_spin_fluxes(self) -> bool: ...
    def amplitude_l_max(self) -> int: ...
    def amplitudes(self, p: float, e: float, l_max: int, /) -> tuple[_Array, float]: ...

alpha: _Query
averages: _Query
binding: _Query
constants: _Query
contains: _Query
derivatives: _Query
fluxes: _Query
force: _Query
force_error: _Query
mean_elements: _Query
mean_rates: _Query
orbit_with_constants: _Query
osculating_elements: _Query
p_range: _Query
precession: _Query
rates: _Query
redshift_derivatives: _Query
spin_fluxes: _Query
start_with_constants: _Query

# (values, *options) gives the record for plain numbers, and otherwise None.
single_averages: Callable[..., results.AveragedRates | None]
single_constants: Callable[..., results.OrbitConstants | None]
single_fluxes: Callable[..., results.Fluxes | None]
single_force: Callable[..., results.Force | None]
single_mean_rates: Callable[..., results.MeanRates | None]
single_rates: Callable[..., results.OsculatingRates | None]

def orbits_with_frequencies(omega_r: float, omega_phi: float, /) -> list[list[float]]: ...
def starts_with_frequencies(
    values: tuple[float, ...], model: Model, method: InspiralModel, /
) -> list[list[float]]: ...

solar_mass_seconds: float
year_seconds: float
samples_max: int

# Its members have the names of the library's list of models. These are those that code may spell.
class InspiralModel(enum.Enum):
    osculating = 0
    adiabatic = 1
    averaged = 2

class InspiralElements(enum.Enum):
    osculating = 0
    mean = 1

class ForceParts(enum.Enum):
    all = 0
    dissipative = 1
    conservative = 2

class Settings:
    def __init__(self, mass_ratio: float, /) -> None: ...
    @staticmethod
    def binary(primary_mass: float, secondary_mass: float, /) -> Settings: ...
    @staticmethod
    def binary_in_seconds(primary_mass: float, secondary_mass: float, /) -> Settings: ...
    def set_start(self, p: float, e: float, chi: float, phi: float, /) -> None: ...
    def set_times(self, times: _Array, /) -> None: ...
    def set_extra_rates(self, rates: Callable[[bytes], bytes], /) -> None: ...
    def set_extra_force(self, force: Callable[[float, float, float], object], /) -> None: ...
    parts: ForceParts
    secondary_spin: float
    second_order_shift: float
    model: InspiralModel
    elements: InspiralElements
    duration: float | None
    samples: int
    step: float | None
    distant_time: bool
    tolerance: float
    max_cycles: float

def phase_error(model: Model, settings: Settings, /) -> float: ...
def validity_warning(
    model: Model, p: float, e: float, settings: Settings, /
) -> tuple[str, str] | None: ...
def evolve(
    model: Model, settings: Settings, /
) -> tuple[_Array, list[float], str, list[tuple[str, str]]]: ...
def p_ending_at_edge(model: Model, settings: Settings, /) -> float: ...

class WaveformSettings:
    def __init__(
        self,
        inclination: float,
        azimuth: float,
        polarization: float,
        distance: float | None,
        l_max: int | None,
        multipole: tuple[int, int] | None,
        multipoles: list[tuple[int, int]],
        pad: bool,
        threads: int,
        /,
    ) -> None: ...

def waveform(
    model: Model, settings: Settings, waves: WaveformSettings, /
) -> tuple[_Array, list[float], str, list[tuple[str, str]]]: ...
def emri_waveform(
    model: Model, settings: Settings, waves: WaveformSettings, /
) -> tuple[_Array, list[float], str, list[tuple[str, str]]]: ...
def multipoles(
    model: Model, settings: Settings, waves: WaveformSettings, /
) -> tuple[
    list[tuple[int, int]], _Array, tuple[_Array, list[float], str, list[tuple[str, str]]]
]: ...
def waveform_along(
    model: Model,
    p: _Array,
    e: _Array,
    chi: _Array,
    phi: _Array,
    mass: float | None,
    waves: WaveformSettings,
    /,
) -> tuple[_Array, list[tuple[str, str]]]: ...
