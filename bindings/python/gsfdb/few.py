"""Our models as trajectories for FastEMRIWaveforms 2.

    from few.trajectory.inspiral import EMRIInspiral
    inspiral = EMRIInspiral(func=gsfdb.few.PostAdiabatic, secondary_spin=0.7)
    t, p, e, x, Phi_phi, Phi_theta, Phi_r = inspiral(1e6, 10, 0, 10, 0.4, 1, T=1)

docs/lisa.md lists the conventions in which the two packages differ.
"""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from gsfdb import _core
from gsfdb._settings import METHODS, Method, Physics, set_physics
from gsfdb.exceptions import _category
from gsfdb.inspiral import _checked
from gsfdb.model import Model
from gsfdb.results import Array

try:
    from few.trajectory.ode.base import ODEBase
    from few.utils.constants import MTSUN_SI
except ImportError as error:
    raise ImportError(
        "gsfdb.few needs FastEMRIWaveforms 2; install it with: pip install 'fastemriwaveforms>=2'"
    ) from error

_PHYSICS = ("secondary_spin", "second_order_shift")


class SelfForce(ODEBase):  # type: ignore[misc]
    """The equations of the averaged model, on a distant observer's clock.

    p is in units of m1, Phi_r is the mean chi, and Phi_phi and Phi_theta advance as the mean phi.
    The spin must be 0 and x = cos(inclination) must be 1. For a database of your own, pass
    `EMRIInspiral(func=SelfForce, model=gsfdb.Model(path))`. A run gives an AveragingWarning once it
    comes to orbits where the model fails.

    Its phases follow the first-order force precisely, but that is only half of the post-adiabatic
    order, and they are further from the true ones than adiabatic phases are. See `PostAdiabatic`.
    """

    _method: Method = "averaged"

    # Plain attributes take the place of the base class's properties, which version 2.0 would read
    # from the class and not from the instance.
    background = "Schwarzschild"
    equatorial = True
    separatrix_buffer_dist = 0.0

    def __init__(
        self, *args: Any, model: Model | None = None, use_ELQ: bool = False, **kwargs: Any
    ) -> None:
        if use_ELQ:
            raise ValueError(
                f"{type(self).__name__} evolves p and e; leave integrate_constants_of_motion off"
            )
        self._keywords: dict[str, float] = {
            name: kwargs.pop(name) for name in _PHYSICS if name in kwargs
        }
        super().__init__(*args, **kwargs)
        self.model = Model() if model is None else _checked(model)
        self._domain = self.model.domain
        self._start: tuple[float, float] | None = None
        self.separatrix_buffer_dist = self._domain.gap_min

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), model=self.model), (), vars(self)

    # The equations.

    def add_fixed_parameters(
        self, m1: float, m2: float, a: float, additional_args: Any = None
    ) -> None:
        """Takes the masses of a run, in solar masses."""
        self.isvalid_a(a)
        self._masses = m1, m2
        self._physics = self._physics_of_run(additional_args)
        self._warned = False
        settings = self._settings()
        super().add_fixed_parameters(m1, m2, a, additional_args)
        self._mass_ratio = m2 / m1
        # Its unit of time in ours: m1 + m2 over m1, each with its own value of G M_sun.
        self._time_unit = (1 + self._mass_ratio) * MTSUN_SI / _core.solar_mass_seconds
        self.separatrix_buffer_dist = self._last_gap(settings)

    def _physics_of_run(self, additional_args: Any) -> dict[str, float]:
        return self._keywords

    def _settings(self) -> _core.Settings:
        """They are made anew each time, as they cannot be pickled."""
        settings = _core.Settings.binary(*self._masses)
        settings.model = METHODS[self._method]
        set_physics(settings, cast(Physics, self._physics))
        return settings

    def evaluate_rhs(self, y: Array, **_: Any) -> Array:
        """The rates of p, e and x per unit of the symmetric mass ratio, and the frequencies."""
        self.isvalid_x(y[2])
        orbit = np.array(y[:2], dtype=np.float64)
        edge = self._confined(orbit)
        if np.array_equal(edge, orbit):
            rates = self._rates(orbit)
            if not self._warned and len(y) > 3:
                self._warn_if_invalid(
                    orbit[0], orbit[1], time=abs(y[3] / self.massratio / rates[3])
                )
            return rates
        # The integrator must step past an edge to find it. A reflection keeps the rates smooth.
        reflected: Array = 2 * self._rates(edge) - self._rates(self._confined(2 * edge - orbit))
        return reflected

    def _rates(self, orbit: Array) -> Array:
        p, e = orbit.tolist()
        rates = self.model.mean_rates(
            p, e, self._mass_ratio, distant_time=True, method=self._method, **self._physics
        )
        slow = rates.dp_dt / self.massratio, e * rates.dlne_dt / self.massratio, 0
        frequencies = rates.dphi_dt, rates.dphi_dt, rates.dchi_dt
        scaled: Array = self._time_unit * np.array([*slow, *frequencies])
        return scaled

    def _warn_if_invalid(self, p: float, e: float, time: float) -> None:
        """Some errors add up over the run so far. We are not told its `time`, in units of m1 + m2,
        but the azimuth over its rate is close enough."""
        settings = self._settings()
        years = time * sum(self._masses) * _core.solar_mass_seconds / _core.year_seconds
        settings.duration = -years if self.integrate_backwards else years
        if doubt := _core.validity_warning(self.model._core, p, e, settings):
            self._warned = True
            kind, message = doubt
            warnings.warn(message, _category(kind), stacklevel=2)

    def _confined(self, orbit: Array) -> Array:
        e = min(max(orbit[1], 0), self._domain.e_max)
        least, greatest = self.model.p_range(e)
        return np.array([min(max(orbit[0], float(least)), float(greatest)), e])

    # Where a run stops.

    def distance_to_outer_boundary(self, y: Array) -> float:
        """Negative beyond p_max or e_max, where a backward run stops."""
        return float(min(self._domain.p_max - y[0], self._domain.e_max - y[1]))

    def _last_gap(self, settings: _core.Settings) -> float:
        """A forward run can be stopped only at a value of p - 6 - 2e. But e rises near the
        separatrix, and may reach e_max first. Our own run, in a millisecond, tells where."""
        if self.integrate_backwards or self._start is None:
            return self._domain.gap_min
        settings.set_start(*self._start, 0, 0)
        settings.elements = _core.InspiralElements.mean
        settings.samples = 2
        _, (_, p, e, _, _), end, _ = _core.evolve(self.model._core, settings)
        return p - 6 - 2 * e if end == "e_max" else self._domain.gap_min

    # The domain. The margins are named as FastEMRIWaveforms passes them.

    def min_p(
        self, e: ArrayLike, x: float = 1, a: float = 0, separatrix_buffer: float | None = None
    ) -> Any:
        gap = self._domain.gap_min if separatrix_buffer is None else separatrix_buffer
        return 6 + 2 * np.asarray(e, dtype=np.float64) + gap

    def max_p(self, e: ArrayLike, x: float = 1, a: float = 0) -> Any:
        return np.full(np.shape(e), self._domain.p_max)[()]

    def min_e(self, p: ArrayLike, x: float = 1, a: float = 0) -> Any:
        return np.zeros(np.shape(p))[()]

    def max_e(
        self, p: ArrayLike, x: float = 1, a: float = 0, separatrix_buffer: float | None = None
    ) -> Any:
        room = np.asarray(p, dtype=np.float64) - 6 - self._least_gap(separatrix_buffer)
        return np.minimum(room / 2, self._domain.e_max)

    def bounds_p(
        self,
        e: float = 0,
        x: float = 1,
        a: float = 0,
        p_buffer: Sequence[float] = (0, 0),
        separatrix_buffer: float | None = None,
        **_: Any,
    ) -> list[float]:
        self.isvalid_a(a)
        self.isvalid_x(x)
        self.isvalid_e(e)
        least = self.min_p(e, separatrix_buffer=self._least_gap(separatrix_buffer))
        return [least + p_buffer[0], self.max_p(e) - p_buffer[1]]

    def bounds_e(
        self,
        p: float,
        x: float = 1,
        a: float = 0,
        e_buffer: Sequence[float] = (0, 0),
        separatrix_buffer: float | None = None,
        **_: Any,
    ) -> list[float]:
        self.isvalid_a(a)
        self.isvalid_x(x)
        self.model.averages(p, 0)  # Its errors name the edge.
        return [e_buffer[0], self.max_e(p, separatrix_buffer=separatrix_buffer) - e_buffer[1]]

    def bounds_x(self, *_: Any, **__: Any) -> list[float]:
        return [1.0, 1.0]

    def bounds_a(self, *_: Any, **__: Any) -> list[float]:
        return [0.0, 0.0]

    def _least_gap(self, separatrix_buffer: float | None) -> float:
        """gap_min, with the margin that the caller has added to `separatrix_buffer_dist`."""
        margin = 0 if separatrix_buffer is None else separatrix_buffer - self.separatrix_buffer_dist
        return self._domain.gap_min + max(margin, 0)

    def isvalid_a(self, a: float, *_: Any, **__: Any) -> None:
        if np.any(a != 0):
            raise ValueError(f"the spin a = {a} must be 0: gsfdb's black hole does not rotate")

    def isvalid_x(self, x: float) -> None:
        if np.any(x != 1):
            raise ValueError(
                f"x = cos(inclination) = {x} must be 1: without spin the orbit defines the "
                "equator, so tilt the observer instead"
            )

    def isvalid_e(self, e: float, *_: Any, **__: Any) -> None:
        self.model.p_range(e)  # Its errors name the edge.

    def isvalid_pex(
        self,
        p: float = 20,
        e: float = 0,
        x: float = 1,
        a: float = 0,
        p_buffer: Sequence[float] = (0, 0),
        **_: Any,
    ) -> None:
        """Raises ValueError unless a run may start here. It is the first call of each run."""
        least, greatest = self.bounds_p(e, x, a, p_buffer)
        if not least <= p <= greatest:
            raise ValueError(f"p = {p} is outside [{least}, {greatest}], the domain at e = {e}")
        p, e = self._confined(np.array([p, e], dtype=np.float64)).tolist()
        self._start = p, e


class PostAdiabatic(SelfForce):
    """The equations of the post-adiabatic model, which is the one for accurate phases.

    `secondary_spin` and `second_order_shift` are those of `gsfdb.evolve`. Give them either when you
    make the `EMRIInspiral`, as keywords, or when you call it, as further arguments after x. (It
    drops keywords of a call that it does not know.) A run gives an ExpansionWarning once it comes
    to orbits where the model fails. The rest is as in `SelfForce`.
    """

    _method = "post-adiabatic"

    def _physics_of_run(self, additional_args: Any) -> dict[str, float]:
        given = [] if additional_args is None else np.atleast_1d(additional_args).tolist()
        if len(given) > len(_PHYSICS):
            raise TypeError(f"after x come at most {' and '.join(_PHYSICS)}, not {given}")
        # With no further arguments, FastEMRIWaveforms passes one 0.
        physics = {name: value for name, value in zip(_PHYSICS, given, strict=False) if value != 0}
        for name in physics:
            if self._keywords.get(name, 0) != 0:
                raise TypeError(f"{name} is given both as a keyword and after x")
        return self._keywords | physics
