"""Waveforms in the calling convention of LISA's response and likelihood codes."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from gsfdb import _core
from gsfdb._arguments import ANGLE, NUMBER, SECONDS, YEARS, number
from gsfdb._settings import Method, Physics, Unpack, inspiral_settings, with_masses
from gsfdb.inspiral import _checked, _run
from gsfdb.model import Model
from gsfdb.waveforms import ComplexArray, Index, _wave_settings

SIDEREAL_YEAR_SECONDS = 31_558_149.7635456


class EMRIWaveform:
    """Called as FastEMRIWaveforms' `GenerateEMRIWaveform` is, it gives h_plus - i h_cross.

    `model` is the shipped database by default. The keywords are those of `gsfdb.waveform`, such as
    `secondary_spin` and `second_order_shift`, but `method` is "post-adiabatic" by default. They
    hold for every call that does not give its own. The object can be pickled, and threads may
    share it.
    """

    def __init__(
        self,
        model: Model | None = None,
        *,
        method: Method = "post-adiabatic",
        lmax: int | None = None,
        multipoles: Iterable[Index] | None = None,
        tolerance: float | None = None,
        max_cycles: float | None = None,
        threads: int = 1,
        **physics: Unpack[Physics],
    ) -> None:
        for name in physics.keys() - Physics.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        self.model = Model() if model is None else _checked(model)
        self.keywords: dict[str, Any] = {
            "method": method,
            "lmax": lmax,
            "multipoles": None if multipoles is None else list(multipoles),
            "tolerance": tolerance,
            "max_cycles": max_cycles,
            "threads": threads,
            **physics,
        }

    def __call__(
        self,
        m1: float,
        m2: float,
        a: float,
        p0: float,
        e0: float,
        x0: float,
        dist: float,
        qS: float,
        phiS: float,
        qK: float,
        phiK: float,
        Phi_phi0: float,
        Phi_theta0: float,
        Phi_r0: float,
        *,
        T: float = 1.0,
        dt: float = 10.0,
        **keywords: Any,
    ) -> ComplexArray:
        """The strain at ceil(T year / dt - 1e-6) times from t = 0, with zeros after an early end.

        m1, m2: the redshifted masses, in solar masses. The reduced mass stands in front of h.
        a: the primary's spin, which must be 0.
        p0, e0, Phi_r0, Phi_phi0: the mean p, e, chi and phi at t = 0. Phi_theta0 has no effect.
        x0: the cosine of the orbit's inclination: 1, or -1 for a retrograde orbit.
        dist: the luminosity distance, in Gpc.
        qS, phiS: the ecliptic colatitude and longitude of the source.
        qK, phiK: those of the axis about which a prograde orbit turns.
        T, dt: the duration in sidereal years, and the step in seconds.

        An early end gives no warning. The other warnings are those of `gsfdb.waveform`.
        """
        if number("a", a, NUMBER) != 0:
            raise ValueError(f"a = {a}, but the primary cannot spin: gsfdb has only a = 0")
        sense = number("x0", x0, NUMBER)
        if abs(sense) != 1:
            raise ValueError(
                f"x0 = {x0}, but gsfdb has no inclined orbits: give x0 = 1 or -1, and tilt the "
                "orbit with qK and phiK"
            )
        source_sky = _angle("qS", qS), _angle("phiS", phiS)
        axis, phi = (_angle("qK", qK), _angle("phiK", phiK)), _angle("Phi_phi0", Phi_phi0)
        if sense < 0:
            axis, phi = (math.pi - axis[0], axis[1] + math.pi), phi + math.pi
        inclination, polarization = _viewing_angles(source_sky, axis)

        given: Any = self.keywords | keywords
        waves = _wave_settings(
            inclination=inclination,
            azimuth=-math.pi / 2,
            polarization=polarization,
            distance=dist,
            lmax=given.pop("lmax"),
            multipoles=given.pop("multipoles"),
            pad=True,
            threads=given.pop("threads"),
        )
        settings = inspiral_settings(
            with_masses(m1, m2, None, "seconds"),
            p0,
            e0,
            chi=Phi_r0,
            phi=phi,
            method=given.pop("method"),
            elements="mean",
            distant_time=True,
            tolerance=given.pop("tolerance"),
            max_cycles=given.pop("max_cycles"),
            physics=given,
        )
        settings.step = step = number("dt", dt, SECONDS)
        settings.duration = (_sample_count(number("T", T, YEARS), step) - 1) * step

        def compute(core: _core.Model, inspiral: _core.Settings) -> Any:
            strain, last, end, doubts = _core.emri_waveform(core, inspiral, waves)
            return strain, last, end, [doubt for doubt in doubts if doubt[0] != "edge"]

        (strain,), _, _ = _run(self.model, settings, None, None, compute)
        return strain.view(np.complex128)


def _angle(name: str, value: object) -> float:
    angle = number(name, value, ANGLE)
    if not math.isfinite(angle):
        raise ValueError(f"{name} = {value} is not an angle: it must be finite, in radians")
    return angle


def _sample_count(years: float, step: float) -> int:
    """Response codes pass T = n dt, and need exactly n samples whatever the round-off."""
    if not (0 < years < math.inf and 0 < step < math.inf):
        raise ValueError(f"T = {years} and dt = {step} must be positive and finite")
    return max(1, math.ceil(min(years * SIDEREAL_YEAR_SECONDS / step, 1e18) - 1e-6))


def _viewing_angles(source: tuple[float, float], axis: tuple[float, float]) -> tuple[float, float]:
    """The observer's angle from the orbit's axis, and the polarization angle."""
    apart = source[1] - axis[1]
    cos_source, sin_source = math.cos(source[0]), math.sin(source[0])
    cos_axis, sin_axis = math.cos(axis[0]), math.sin(axis[0])
    # The axis along the line of sight, to the south on the sky, and to the west.
    away = sin_source * sin_axis * math.cos(apart) + cos_source * cos_axis
    south = cos_source * sin_axis * math.cos(apart) - cos_axis * sin_source
    west = sin_axis * math.sin(apart)
    polarization = math.pi / 2 if abs(west) < 1e-10 else -math.atan2(south, west)
    return math.atan2(math.hypot(south, west), -away), polarization
