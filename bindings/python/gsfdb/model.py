"""The self-force for any orbit in a database's domain."""

import os
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gsfdb import _core
from gsfdb._arguments import GEOMETRIC, NUMBER, PLAIN, count, member, number, real_array
from gsfdb._broadcasting import evaluate
from gsfdb._settings import METHODS, Method
from gsfdb.exceptions import InspiralWarning
from gsfdb.results import (
    Amplitudes,
    AveragedRates,
    Binding,
    Domain,
    Elements,
    Fluxes,
    Force,
    ForceDerivatives,
    ForceVector,
    Harmonics,
    MeanRates,
    Orbit,
    OrbitConstants,
    OsculatingRates,
    Redshift,
    RedshiftDerivatives,
    RedshiftTerms,
    Values,
)

ForceKind: TypeAlias = Literal["hybrid", "lorenz"]

_PACKAGE = Path(__file__).resolve().parent
_SMALL_MASS_RATIO = 0.01  # Inspirals warn above it too.
_KINDS = dict(_core.ForceKind.__members__)
_AVERAGED = METHODS["averaged"]  # Looking it up would be a tenth of a query.
_ELEMENTS = ("p", "e", "chi", "phi", "mass_ratio")


class Model:
    """A database, ready to interpolate. G = c = M = 1.

    p is in units of M, and chi in radians from periapsis: r = p / (1 + e cos chi). Arguments
    broadcast as in NumPy, numbers give floats, and masked arrays give masked results. An angle may
    have an astropy unit. An orbit outside the domain, or a chi that is not finite, raises
    ValueError. The hybrid force takes its orbit averages from the fluxes; kind="lorenz" gives the
    uncorrected one.

    A model is immutable, and threads may share it. A pickle holds only the database's path.
    """

    def __init__(self, database: str | os.PathLike[str] | None = None) -> None:
        """Open `database`: by default the one that GSFDB_DATABASE names, else the shipped one.

        Raises FileNotFoundError if it is absent, and RuntimeError if it cannot be served.
        """
        if database is None:
            path = Path(os.fsdecode(_core.default_database()))
        else:
            path = Path(os.fsdecode(database)).expanduser()
        self._database = path.resolve(strict=True)
        self._core = _core.Model(os.fsencode(self._database))

    def __repr__(self) -> str:
        return f"gsfdb.Model({str(self._database)!r})"

    def __reduce__(self) -> tuple[Callable[[str], "Model"], tuple[str]]:
        # The shipped database lies elsewhere in another environment.
        path = self._database
        return _reopen, (str(path.relative_to(_PACKAGE) if _PACKAGE in path.parents else path),)

    @property
    def database(self) -> Path:
        """The absolute path of the database."""
        return self._database

    @property
    def domain(self) -> Domain:
        """The orbits that the database covers."""
        return Domain(*self._core.domain())

    def p_range(self, e: ArrayLike) -> tuple[Values, Values]:
        """The least and the greatest p at this eccentricity. Both are accepted."""
        least, greatest = evaluate(_core.p_range, ("e",), (e,), self._core)
        return least, greatest

    def contains(self, p: ArrayLike, e: ArrayLike) -> NDArray[np.bool_] | Any:
        """Whether each orbit lies in the domain. NaN does not."""
        return self._of_orbit(_core.contains, p, e)[0] != 0

    def force(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: ForceKind = "hybrid"
    ) -> Force:
        """The contravariant Lorenz-gauge self-force, in units of (mu/M)^2."""
        single = _core.single_force((p, e, chi), self._core, member(_KINDS, "kind", kind))
        return single or _force(self._at_point(_core.force, p, e, chi, kind))

    def derivatives(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: ForceKind = "hybrid"
    ) -> ForceDerivatives:
        """The force with its partial derivatives in p, e and chi."""
        rows = self._at_point(_core.derivatives, p, e, chi, kind)
        slopes = (ForceVector(*rows[k : k + 3]) for k in (10, 13, 16))
        return ForceDerivatives(_force(rows), *slopes)

    def rates(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: ForceKind = "hybrid"
    ) -> OsculatingRates:
        """The rates of the osculating elements, per unit mu/M."""
        single = _core.single_rates((p, e, chi), self._core, member(_KINDS, "kind", kind))
        return single or OsculatingRates(*self._at_point(_core.rates, p, e, chi, kind))

    def harmonics(self, p: float, e: float, kind: ForceKind = "hybrid") -> Harmonics:
        """The Fourier series of the force on one orbit."""
        orbit = number("p", p, GEOMETRIC), number("e", e, NUMBER)
        return Harmonics(*self._core.harmonics(*orbit, member(_KINDS, "kind", kind)))

    def force_error(self, p: ArrayLike, e: ArrayLike) -> Values:
        """The estimated error of the force's worst part, relative to its largest value."""
        return self._of_orbit(_core.force_error, p, e)[0]

    def fluxes(self, p: ArrayLike, e: ArrayLike) -> Fluxes:
        """The mean fluxes of energy and angular momentum."""
        single = _core.single_fluxes((p, e), self._core)
        return single or Fluxes(*self._of_orbit(_core.fluxes, p, e))

    def averages(self, p: ArrayLike, e: ArrayLike) -> AveragedRates:
        """The adiabatic rates, per unit mu/M."""
        single = _core.single_averages((p, e), self._core)
        return single or AveragedRates(*self._of_orbit(_core.averages, p, e))

    def constants(self, p: ArrayLike, e: ArrayLike) -> OrbitConstants:
        """The geodesic's energy, angular momentum and frequencies."""
        single = _core.single_constants((p, e), self._core)
        return single or OrbitConstants(*self._of_orbit(_core.constants, p, e))

    def alpha(self, p: ArrayLike, e: ArrayLike) -> Values:
        """A distant observer's time is (1 + alpha mu/M) t."""
        return self._of_orbit(_core.alpha, p, e)[0]

    def precession(self, p: ArrayLike) -> Values:
        """rho(x) at x = 1/p: the self-force's share in the periapsis advance at e = 0.

        (Omega_r / Omega_phi)^2 = 1 - 6x + (mu/M) rho(x), with x = ((M + mu) Omega_phi)^(2/3).
        """
        return evaluate(_core.precession, ("p",), (p,), self._core)[0]

    @property
    def has_redshift(self) -> bool:
        """Whether the database holds the redshift. If not, asking for it raises RuntimeError."""
        return self._core.has_redshift()

    def redshift(self, p: ArrayLike, e: ArrayLike) -> Redshift:
        """The redshift invariant, to first order in the mass ratio."""
        return self.redshift_derivatives(p, e).value

    def redshift_derivatives(self, p: ArrayLike, e: ArrayLike) -> RedshiftDerivatives:
        """The redshift with its partial derivatives in p and e."""
        rows = self._of_orbit(_core.redshift_derivatives, p, e)
        slopes = (RedshiftTerms(*rows[k : k + 3]) for k in (4, 7, 10))
        return RedshiftDerivatives(Redshift(*rows[:4]), *slopes)

    def binding(self, p: ArrayLike, e: ArrayLike) -> Binding:
        """The shifts of the binding energy, the angular momentum and the frequencies.

        They come from the redshift, by the first law of binary mechanics, and need no gauge.
        """
        return Binding(*self._of_orbit(_core.binding, p, e))

    @property
    def has_spin_fluxes(self) -> bool:
        """Whether the database holds the spin fluxes. If not, a spin raises RuntimeError."""
        return self._core.has_spin_fluxes()

    def spin_fluxes(self, p: ArrayLike, e: ArrayLike) -> Fluxes:
        """The slopes of the fluxes in the small body's spin s = chi_2 mu/M, at fixed p and e.

        Here `eccentric_excess` is omega_r times the slope of the flux of radial action, over e^2.
        """
        return Fluxes(*self._of_orbit(_core.spin_fluxes, p, e))

    @property
    def amplitude_lmax(self) -> int:
        """The highest l of the database's waveform amplitudes, or 0 if it has none."""
        return self._core.amplitude_l_max()

    def amplitudes(self, p: float, e: float, lmax: int | None = None) -> Amplitudes:
        """The waveform amplitudes of one geodesic. Raises RuntimeError if the database has none."""
        orbit = number("p", p, GEOMETRIC), number("e", e, NUMBER)
        highest = self.amplitude_lmax if lmax is None else count("lmax", lmax, 2, 1000)
        rows, error = self._core.amplitudes(*orbit, highest)
        degree, m, n = rows[:3].astype(np.int64)
        return Amplitudes(degree, m, n, rows[3] + 1j * rows[4], error)

    def mean_rates(
        self,
        p: ArrayLike,
        e: ArrayLike,
        mass_ratio: ArrayLike,
        *,
        distant_time: bool = False,
        method: Method = "averaged",
        secondary_spin: ArrayLike = 0.0,
        second_order_shift: ArrayLike = 0.0,
    ) -> MeanRates:
        """The equations of an inspiral at the mean elements p and e, for your own integrator.

        The keywords are those of `evolve`. In every method, the unit of time is the primary's mass.
        """
        values = p, e, mass_ratio, secondary_spin, second_order_shift
        equations = _AVERAGED if method == "averaged" else member(METHODS, "method", method)
        single = _core.single_mean_rates(values, self._core, equations, bool(distant_time))
        if single is not None and mass_ratio <= _SMALL_MASS_RATIO:  # type: ignore[operator]
            return single
        names = "p", "e", "mass_ratio", "secondary_spin", "second_order_shift"
        values = p, e, _small(mass_ratio), secondary_spin, second_order_shift
        return MeanRates(
            *evaluate(_core.mean_rates, names, values, self._core, equations, bool(distant_time))
        )

    def orbit_with_constants(
        self,
        energy: ArrayLike,
        angular_momentum: ArrayLike,
        mass_ratio: ArrayLike = 0.0,
        *,
        method: Method = "post-adiabatic",
        secondary_spin: ArrayLike = 0.0,
    ) -> Orbit:
        """The p and e from which to start an inspiral with this E and L, per unit mass.

        For the post-adiabatic method they include the shifts that `binding` gives, and those of the
        spin. For the others, or with no mass ratio, they are a geodesic's. The orbit lies in the
        domain: one that is past an edge by round-off alone is moved onto it.
        """
        names = "energy", "angular_momentum", "mass_ratio", "secondary_spin"
        values = energy, angular_momentum, _small(mass_ratio), secondary_spin
        options = self._core, member(METHODS, "method", method)
        return Orbit(*evaluate(_core.start_with_constants, names, values, *options))

    def orbits_with_frequencies(
        self,
        omega_r: float,
        omega_phi: float,
        mass_ratio: float = 0.0,
        *,
        method: Method = "post-adiabatic",
        secondary_spin: float = 0.0,
    ) -> list[Orbit]:
        """As `orbit_with_constants`, for these frequencies, in units of 1/M of the primary.

        Near the separatrix there can be two orbits, which come by rising e.
        """
        values = (
            number("omega_r", omega_r, GEOMETRIC),
            number("omega_phi", omega_phi, GEOMETRIC),
            number("mass_ratio", _small(mass_ratio), NUMBER),
            number("secondary_spin", secondary_spin, NUMBER),
        )
        found = _core.starts_with_frequencies(values, self._core, member(METHODS, "method", method))
        return [Orbit(*orbit) for orbit in found]

    def mean_elements(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, phi: ArrayLike, mass_ratio: ArrayLike
    ) -> Elements:
        """From the osculating elements at one moment, the mean ones."""
        values = p, e, chi, phi, _small(mass_ratio)
        return Elements(*evaluate(_core.mean_elements, _ELEMENTS, values, self._core))

    def osculating_elements(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, phi: ArrayLike, mass_ratio: ArrayLike
    ) -> Elements:
        """From the mean elements at one moment, the osculating ones."""
        values = p, e, chi, phi, _small(mass_ratio)
        return Elements(*evaluate(_core.osculating_elements, _ELEMENTS, values, self._core))

    def _of_orbit(self, query: Callable[..., Any], p: ArrayLike, e: ArrayLike) -> Sequence[Values]:
        return evaluate(query, ("p", "e"), (p, e), self._core)

    def _at_point(
        self, query: Callable[..., Any], p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: str
    ) -> Sequence[Values]:
        return evaluate(
            query, ("p", "e", "chi"), (p, e, chi), self._core, member(_KINDS, "kind", kind)
        )


def _reopen(path: str) -> Model:
    return Model(_PACKAGE / path)  # An absolute path replaces the package's.


def _small(mass_ratio: ArrayLike) -> ArrayLike:
    """Passes the mass ratio on, with a warning if it is not small."""
    if isinstance(mass_ratio, PLAIN):
        largest = float(mass_ratio)
    else:
        mass_ratio = real_array("mass_ratio", mass_ratio, NUMBER)
        largest = float(np.ma.filled(mass_ratio, 0.0).max(initial=0))
    if _SMALL_MASS_RATIO < largest <= 1:  # A larger one is refused.
        doubt = f"mu/M = {largest} is not small, and the force is of first order in the mass ratio"
        warnings.warn(doubt, InspiralWarning, stacklevel=3)
    return mass_ratio


def _force(rows: Sequence[Values]) -> Force:
    t, r, phi = rows[:3]
    return Force(t, r, phi, ForceVector(*rows[3:6]), ForceVector(*rows[6:9]), rows[9])
