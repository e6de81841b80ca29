import enum
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Array: TypeAlias = NDArray[np.float64]
# Takes p, e and chi as three floats or three 1-D arrays; gives a list, or a row for each member.
_Query: TypeAlias = Callable[[Any, Any, Any, ForceKind], list[float] | _Array]

class ForceKind(enum.Enum):
    hybrid = 0
    lorenz = 1

def default_database() -> bytes: ...

class Model:
    def __init__(self, database: bytes, /) -> None: ...
    def domain(self) -> list[float]: ...
    def p_range(self, e: float, /) -> tuple[float, float]: ...
    def harmonics(self, p: float, e: float, kind: ForceKind, /) -> _Array: ...
    alpha: _Query
    averages: _Query
    constants: _Query
    contains: _Query
    derivatives: _Query
    fluxes: _Query
    force: _Query
    force_error: _Query
    rates: _Query

class InspiralModel(enum.Enum):
    osculating = 0
    adiabatic = 1

def evolve(
    model: Model,
    start: tuple[float, float],
    mass_ratio: float,
    chi: float,
    method: InspiralModel,
    duration: float | None,
    samples: int,
    times: list[float],
    distant_time: bool,
    tolerance: float | None,
    max_cycles: float | None,
) -> tuple[_Array, list[float], str]: ...
