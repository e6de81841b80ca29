"""From the constants of a geodesic back to p and e. G = c = M = 1. No database is needed."""

from numpy.typing import ArrayLike

from gsfdb import _core
from gsfdb._arguments import GEOMETRIC, number
from gsfdb._broadcasting import evaluate
from gsfdb.results import Orbit


def orbit_with_constants(energy: ArrayLike, angular_momentum: ArrayLike) -> Orbit:
    """The orbit with this E and L per unit mass. They broadcast as in NumPy.

    Raises ValueError unless one is bound and stable.
    """
    names = "energy", "angular_momentum"
    return Orbit(*evaluate(_core.orbit_with_constants, names, (energy, angular_momentum)))


def orbits_with_frequencies(omega_r: float, omega_phi: float) -> list[Orbit]:
    """The orbits with these frequencies, in units of 1/M, by rising e.

    Near the separatrix there can be two. Raises ValueError if there is none.
    """
    frequencies = number("omega_r", omega_r, GEOMETRIC), number("omega_phi", omega_phi, GEOMETRIC)
    return [Orbit(*orbit) for orbit in _core.orbits_with_frequencies(*frequencies)]
