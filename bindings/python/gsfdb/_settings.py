"""Turns the keywords that describe an inspiral into the library's settings."""

import sys
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypedDict

from gsfdb import _core
from gsfdb._arguments import (
    ANGLE,
    GEOMETRIC,
    NUMBER,
    SECONDS,
    SOLAR_MASSES,
    YEARS,
    Measure,
    member,
    number,
)
from gsfdb._own_physics import ExtraForce, ExtraRates, packed_rates, paired_force

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:
    from typing_extensions import Unpack as Unpack

Method: TypeAlias = Literal["osculating", "adiabatic", "averaged", "post-adiabatic"]
ElementKind: TypeAlias = Literal["osculating", "mean"]
TimeUnit: TypeAlias = Literal["seconds", "years"]

METHODS = dict(_core.InspiralModel.__members__)
_ELEMENTS = _core.InspiralElements.__members__
_PARTS = _core.ForceParts.__members__
TIME_IN_M = Measure(
    "a pure number, in units of M; physical times go with the two masses, as in evolve_binary",
    {"": 1},
)


class Physics(TypedDict, total=False):
    """The further keywords of every function that runs an inspiral. `evolve` explains them."""

    secondary_spin: float
    second_order_shift: float
    extra_rates: ExtraRates | None
    extra_force: ExtraForce | None
    parts: Literal["all", "dissipative", "conservative"]


@dataclass(frozen=True)
class Source:
    """Settings under way, and how the lengths and times that go with their masses are read."""

    settings: _core.Settings
    length: Measure
    time: Measure

    @property
    def has_masses(self) -> bool:
        return self.time is not TIME_IN_M


def in_units_of_m(mass_ratio: object, duration: object) -> Source:
    settings = _core.Settings(number("mass_ratio", mass_ratio, NUMBER))
    if duration is not None:
        settings.duration = number("duration", duration, TIME_IN_M)
    return Source(settings, GEOMETRIC, TIME_IN_M)


def with_masses(
    primary_mass: object, secondary_mass: object, years: object, unit: TimeUnit
) -> Source:
    primary = number("primary_mass", primary_mass, SOLAR_MASSES)
    secondary = number("secondary_mass", secondary_mass, SOLAR_MASSES)
    if unit == "years":
        settings, time, year = _core.Settings.binary(primary, secondary), YEARS, 1.0
    else:
        settings = _core.Settings.binary_in_seconds(primary, secondary)
        time, year = SECONDS, _core.year_seconds
    if years is not None:
        settings.duration = number("years", years, YEARS) * year
    length = Measure("a length", {"": 1, "lsec": 1 / (primary * _core.solar_mass_seconds)})
    return Source(settings, length, time)


def in_either_units(
    mass_ratio: object,
    duration: object,
    primary_mass: object,
    secondary_mass: object,
    years: object,
    unit: TimeUnit,
) -> Source:
    """For a function that takes the mass ratio or the masses. `unit` goes with the masses."""
    if mass_ratio is not None and all(x is None for x in (primary_mass, secondary_mass, years)):
        return in_units_of_m(mass_ratio, duration)
    if (
        mass_ratio is None
        and duration is None
        and primary_mass is not None
        and secondary_mass is not None
    ):
        return with_masses(primary_mass, secondary_mass, years, unit)
    raise TypeError(
        "give either mass_ratio, with duration, or primary_mass and secondary_mass, with years"
    )


def inspiral_settings(
    source: Source,
    p: object,
    e: object,
    *,
    chi: object,
    phi: object,
    method: str,
    elements: str,
    distant_time: bool,
    tolerance: object,
    max_cycles: object,
    physics: Physics,
) -> _core.Settings:
    """Completes the source's settings, but for the times of the rows."""
    settings = source.settings
    orbit = number("p", p, source.length), number("e", e, NUMBER)
    settings.set_start(*orbit, number("chi", chi, ANGLE), number("phi", phi, ANGLE))
    settings.model = member(METHODS, "method", method)
    settings.elements = member(_ELEMENTS, "elements", elements)
    settings.distant_time = bool(distant_time)
    if tolerance is not None:
        settings.tolerance = number("tolerance", tolerance, NUMBER)
    if max_cycles is not None:
        settings.max_cycles = number("max_cycles", max_cycles, NUMBER)
    if physics:
        set_physics(settings, physics)
    return settings


def set_physics(settings: _core.Settings, physics: Physics) -> None:
    """A new setting is a line here, and one in `Physics`."""
    for name in physics:
        if name not in Physics.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
    for name in ("secondary_spin", "second_order_shift"):
        setattr(settings, name, number(name, physics.get(name, 0), NUMBER))
    settings.parts = member(_PARTS, "parts", physics.get("parts", "all"))
    if (rates := physics.get("extra_rates")) is not None:
        settings.set_extra_rates(packed_rates(rates))
    if (force := physics.get("extra_force")) is not None:
        settings.set_extra_force(paired_force(force))
