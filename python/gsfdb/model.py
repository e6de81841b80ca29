"""The self-force for any orbit in a database's domain."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gsfdb import _core
from gsfdb._arguments import member, real_array
from gsfdb.results import (
    AveragedRates,
    Domain,
    Fluxes,
    Force,
    ForceDerivatives,
    ForceVector,
    Harmonics,
    OrbitConstants,
    OsculatingRates,
    Values,
)

ForceKind: TypeAlias = Literal["hybrid", "lorenz"]

_PACKAGE = Path(__file__).resolve().parent


class Model:
    """A database, ready to interpolate. G = c = M = 1.

    p is in units of M, and chi in radians from periapsis: r = p / (1 + e cos chi). Arguments
    broadcast as in NumPy, and numbers give floats. An orbit outside the domain, or a chi that is
    not finite, raises ValueError. The hybrid force takes its orbit averages from the fluxes;
    kind="lorenz" gives the uncorrected one.

    A model is immutable, and threads may share it. A pickle holds only the database's path.
    """

    def __init__(self, database: str | os.PathLike[str] | None = None) -> None:
        """Open `database`: by default the one that GSFDB_DATABASE names, else the shipped one.

        Raises FileNotFoundError if it is absent, and RuntimeError if it cannot be served.
        """
        if database is None:
            path = Path(os.fsdecode(_core.default_database()))
        else:
            path = Path(database).expanduser()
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

    def p_range(self, e: float) -> tuple[float, float]:
        """The least and the greatest p at this eccentricity. Both are accepted."""
        return self._core.p_range(e)

    def contains(self, p: ArrayLike, e: ArrayLike) -> NDArray[np.bool_] | Any:
        """Whether each orbit lies in the domain. NaN does not."""
        return _evaluate(self._core.contains, p, e)[0] != 0

    def force(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: ForceKind = "hybrid"
    ) -> Force:
        """The contravariant Lorenz-gauge self-force, in units of (mu/M)^2."""
        return _force(_evaluate(self._core.force, p, e, chi, kind))

    def derivatives(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: ForceKind = "hybrid"
    ) -> ForceDerivatives:
        """The force with its partial derivatives in p, e and chi."""
        rows = _evaluate(self._core.derivatives, p, e, chi, kind)
        slopes = (ForceVector(*rows[k : k + 3]) for k in (10, 13, 16))
        return ForceDerivatives(_force(rows), *slopes)

    def rates(
        self, p: ArrayLike, e: ArrayLike, chi: ArrayLike, kind: ForceKind = "hybrid"
    ) -> OsculatingRates:
        """The rates of the osculating elements, per unit mu/M."""
        return OsculatingRates(*_evaluate(self._core.rates, p, e, chi, kind))

    def harmonics(self, p: float, e: float, kind: ForceKind = "hybrid") -> Harmonics:
        """The Fourier series of the force on one orbit."""
        return Harmonics(*self._core.harmonics(p, e, _kind(kind)))

    def force_error(self, p: ArrayLike, e: ArrayLike) -> Values:
        """The estimated error of the force's worst part, relative to its largest value."""
        return _evaluate(self._core.force_error, p, e)[0]

    def fluxes(self, p: ArrayLike, e: ArrayLike) -> Fluxes:
        """The mean fluxes of energy and angular momentum."""
        return Fluxes(*_evaluate(self._core.fluxes, p, e))

    def averages(self, p: ArrayLike, e: ArrayLike) -> AveragedRates:
        """The adiabatic rates, per unit mu/M."""
        return AveragedRates(*_evaluate(self._core.averages, p, e))

    def constants(self, p: ArrayLike, e: ArrayLike) -> OrbitConstants:
        """The geodesic's energy, angular momentum and frequencies."""
        return OrbitConstants(*_evaluate(self._core.constants, p, e))

    def alpha(self, p: ArrayLike, e: ArrayLike) -> Values:
        """A distant observer's time is (1 + alpha mu/M) t."""
        return _evaluate(self._core.alpha, p, e)[0]


def _reopen(path: str) -> Model:
    return Model(_PACKAGE / path)  # An absolute path replaces the package's.


def _kind(word: str) -> _core.ForceKind:
    return member(_core.ForceKind, "kind", word)


def _force(rows: Sequence[Values]) -> Force:
    t, r, phi = rows[:3]
    return Force(t, r, phi, ForceVector(*rows[3:6]), ForceVector(*rows[6:9]), rows[9])


def _evaluate(
    query: Callable[..., Any],
    p: ArrayLike,
    e: ArrayLike,
    chi: ArrayLike = 0.0,
    kind: str = "hybrid",
) -> Sequence[Values]:
    """The members of the query's result, each with the arguments' broadcast shape."""
    # Integrators call with plain numbers, for which broadcasting would cost more than the query.
    if isinstance(p, float | int) and isinstance(e, float | int) and isinstance(chi, float | int):
        numbers: list[float] = query(float(p), float(e), float(chi), _kind(kind))
        return numbers
    arrays = [real_array(*named) for named in (("p", p), ("e", e), ("chi", chi))]
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    table = query(*(np.broadcast_to(array, shape).reshape(-1) for array in arrays), _kind(kind))
    return [row.reshape(shape) if shape else row.item() for row in table]
