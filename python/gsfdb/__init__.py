"""The gravitational self-force on eccentric orbits of a Schwarzschild black hole.

Start with `gsfdb.Model().force(p=10, e=0.5, chi=0)`. Pictures are in `gsfdb.plots`.
"""

from importlib.metadata import version

from gsfdb.inspiral import Inspiral, InspiralPoint, evolve, evolve_binary
from gsfdb.model import Model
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
)

__version__ = version("gsfdb")
__all__ = [
    "AveragedRates",
    "Domain",
    "Fluxes",
    "Force",
    "ForceDerivatives",
    "ForceVector",
    "Harmonics",
    "Inspiral",
    "InspiralPoint",
    "Model",
    "OrbitConstants",
    "OsculatingRates",
    "evolve",
    "evolve_binary",
]
