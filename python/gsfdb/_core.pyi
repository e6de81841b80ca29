import enum
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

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

alpha: _Query
averages: _Query
constants: _Query
contains: _Query
derivatives: _Query
fluxes: _Query
force: _Query
force_error: _Query
p_range: _Query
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
