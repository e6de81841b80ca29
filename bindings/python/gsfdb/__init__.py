"""The gravitational self-force on eccentric orbits of a Schwarzschild black hole.

Start with `gsfdb.Model().force(p=10, e=0.5, chi=0)`. Pictures are in `gsfdb.plots`.
"""

from importlib import import_module
from importlib.metadata import version
from types import ModuleType

from gsfdb.exceptions import (
    AliasingWarning,
    AveragingWarning,
    EdgeWarning,
    ExpansionWarning,
    InspiralWarning,
    SpinWarning,
    UnitsWarning,
)
from gsfdb.inspiral import (
    Inspiral,
    InspiralPoint,
    evolve,
    evolve_binary,
    p_ending_at_edge,
    phase_error,
)
from gsfdb.lisa import EMRIWaveform
from gsfdb.model import Model
from gsfdb.orbits import orbit_with_constants, orbits_with_frequencies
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
)
from gsfdb.waveforms import Multipoles, Strain, Waveform, multipoles, waveform, waveform_along

__version__ = version("gsfdb")
__all__ = [
    "AliasingWarning",
    "Amplitudes",
    "AveragedRates",
    "AveragingWarning",
    "Binding",
    "Domain",
    "EMRIWaveform",
    "EdgeWarning",
    "Elements",
    "ExpansionWarning",
    "Fluxes",
    "Force",
    "ForceDerivatives",
    "ForceVector",
    "Harmonics",
    "Inspiral",
    "InspiralPoint",
    "InspiralWarning",
    "MeanRates",
    "Model",
    "Multipoles",
    "Orbit",
    "OrbitConstants",
    "OsculatingRates",
    "Redshift",
    "RedshiftDerivatives",
    "RedshiftTerms",
    "SpinWarning",
    "Strain",
    "UnitsWarning",
    "Waveform",
    "evolve",
    "evolve_binary",
    "multipoles",
    "orbit_with_constants",
    "orbits_with_frequencies",
    "p_ending_at_edge",
    "phase_error",
    "waveform",
    "waveform_along",
]


def __getattr__(name: str) -> ModuleType:
    """`gsfdb.few` needs an optional package, so it is imported on first use."""
    if name == "few":
        return import_module("gsfdb.few")
    raise AttributeError(f"module 'gsfdb' has no attribute {name!r}")
