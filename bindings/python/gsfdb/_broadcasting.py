"""Applies a query of the binding to numbers, arrays or masked arrays."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gsfdb._arguments import ANGLE, GEOMETRIC, NUMBER, PLAIN, real_array
from gsfdb.results import Array, Values

# Every other argument is in units of G = c = M = 1.
_MEASURES = {"chi": ANGLE, "phi": ANGLE} | dict.fromkeys(
    ("e", "mass_ratio", "secondary_spin", "second_order_shift"), NUMBER
)


def evaluate(
    query: Callable[..., Any], names: Sequence[str], values: Sequence[Any], *options: object
) -> Sequence[Values]:
    """The members of the query's result, each with the values' broadcast shape."""
    # Integrators call with plain numbers, for which broadcasting would cost more than the query.
    for value in values:
        if not isinstance(value, PLAIN):
            break
    else:
        numbers: list[float] = query(tuple(map(float, values)), *options)
        return numbers

    arrays = [
        real_array(name, value, _MEASURES.get(name, GEOMETRIC))
        for name, value in zip(names, values, strict=True)
    ]
    shape = _common_shape(names, arrays)
    masks = [np.ma.getmaskarray(array) for array in arrays if np.ma.isMaskedArray(array)]
    if not shape and not any(masks):
        return evaluate(query, names, [array.item() for array in arrays], *options)
    columns = [_column(array, shape) for array in arrays]
    if not masks:
        return [row.reshape(shape) for row in query(columns, None, *options)]

    mask = np.zeros(shape, dtype=bool)
    for part in masks:
        mask |= part
    table = query(columns, mask.reshape(-1), *options)
    return [masked(row.reshape(shape), mask)[()] for row in table]


def masked(values: Array, mask: Any) -> Any:
    """A masked array with a mask of its own. NaN lies under it, for code that ignores masks."""
    values[mask] = math.nan
    return np.ma.MaskedArray(values, mask.copy(), fill_value=math.nan)


def _column(array: Array, shape: tuple[int, ...]) -> Array:
    """Without its mask. Broadcasting is slow, even when there is nothing to do."""
    whole = np.asarray(array) if array.shape == shape else np.broadcast_to(array, shape)
    return whole.reshape(-1)


def _common_shape(names: Sequence[str], arrays: Sequence[Array]) -> tuple[int, ...]:
    try:
        return np.broadcast(*arrays).shape
    except ValueError:
        shapes = (f"{name} {array.shape}" for name, array in zip(names, arrays, strict=True))
        raise ValueError(f"these shapes do not broadcast together: {', '.join(shapes)}") from None
