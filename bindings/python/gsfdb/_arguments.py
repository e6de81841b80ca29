"""Turns users' arguments into what the binding takes: doubles, in our units.

Astropy's quantities are known by their attributes, so astropy is never imported.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from gsfdb.results import Array

Choice = TypeVar("Choice")

PLAIN = (float, int)


@dataclass(frozen=True)
class Measure:
    """What an argument measures. `units` gives the size, in our unit, of each astropy unit whose
    kind is accepted; "" is a pure number."""

    description: str
    units: Mapping[str, float]


NUMBER = Measure("a pure number", {"": 1})
GEOMETRIC = Measure("a pure number, in units of G = c = M = 1", {"": 1})
ANGLE = Measure("an angle", {"rad": 1, "": 1})
SOLAR_MASSES = Measure("a mass", {"solMass": 1, "": 1})
YEARS = Measure("a time", {"yr": 1, "": 1})  # Astropy's year is the Julian one.
SECONDS = Measure("a time", {"s": 1, "": 1})


def member(choices: Mapping[str, Choice], name: str, word: str) -> Choice:
    try:
        return choices[word]
    except (KeyError, TypeError):
        words = " or ".join(map(repr, choices))
        raise ValueError(f"{name} = {word!r} is not {words}") from None


def real_array(name: str, values: Any, measure: Measure) -> Array:
    """An aligned array of doubles in our unit. It is a masked array if `values` has a mask."""
    if type(values) is np.ndarray and values.dtype == np.float64 and values.flags.aligned:
        return values  # The rest would cost more than a query of a small array.
    if isinstance(values, list | tuple) and not _all_plain(values):
        return _stack(name, values, measure)
    if not isinstance(getattr(values, "units", None), str | None):  # As in pint and unyt.
        raise TypeError(
            f"{name} has the unit '{values.units}', but only astropy's units are converted; "
            "pass its value as a plain number"
        )
    if hasattr(values, "jd1") and hasattr(values, "to"):  # Astropy's TimeDelta.
        values = values.to("day")
    array = _doubles(name, getattr(values, "unmasked", values))
    # NumPy's masked array can wrap a quantity, whose unit then shows only on its data.
    unit = getattr(values, "unit", getattr(getattr(values, "data", None), "unit", None))
    if hasattr(unit, "to"):
        array = _converted(name, array, unit, measure)
    if np.ma.isMaskedArray(values) or hasattr(values, "unmasked"):  # NumPy's or astropy's.
        return np.ma.MaskedArray(array, values.mask)
    return array


def number(name: str, value: Any, measure: Measure) -> float:
    """One double, in our unit."""
    if isinstance(value, PLAIN):
        return float(value)
    array = real_array(name, value, measure)
    if array.size != 1:
        raise TypeError(f"{name} must be one number, not an array of shape {array.shape}")
    if np.ma.is_masked(array):
        raise ValueError(f"{name} is masked, but must have a value")
    return float(array.item())


def count(name: str, value: Any, least: int, greatest: int) -> int:
    """A whole number of any type, such as 1e3."""
    real = number(name, value, NUMBER)
    if not (least <= real <= greatest and real.is_integer()):
        raise ValueError(f"{name} = {value} is not a whole number from {least} to {greatest}")
    return int(real)


def _all_plain(items: list[Any] | tuple[Any, ...]) -> bool:
    return all(issubclass(kind, float | int | np.generic) for kind in set(map(type, items)))


def _stack(name: str, items: Any, measure: Measure) -> Array:
    """NumPy would drop the units and masks of a list's items, so each is converted alone."""
    arrays = [real_array(name, item, measure) for item in items]
    if len({array.shape for array in arrays}) > 1:
        raise ValueError(f"the rows of {name} differ in length")
    stacked: Array = (np.ma.stack if any(map(np.ma.isMaskedArray, arrays)) else np.stack)(arrays)
    return stacked


def _doubles(name: str, values: Any) -> Array:
    array = np.asarray(values)
    if array.dtype.kind == "O":  # Fractions and very large integers, among others.
        for item in array.flat:
            if not hasattr(item, "__float__") or hasattr(item, "unit") or np.iscomplexobj(item):
                raise TypeError(f"{name} must hold real numbers, not {type(item).__name__}")
    elif array.dtype.kind not in "fiu":
        kind = "text" if array.dtype.kind in "SU" else array.dtype
        raise TypeError(f"{name} must hold real numbers, not {kind}")
    # A field of a packed record array is misaligned, and needs a copy.
    return np.require(array, np.float64, "A")


def _converted(name: str, array: Array, unit: Any, measure: Measure) -> Array:
    for known, size in measure.units.items():
        if unit.is_equivalent(known):
            return np.asarray(unit.to(known, array) * size)
    raise ValueError(f"{name} has the unit '{unit}', but must be {measure.description}")
