"""Turns users' arguments into what the binding takes."""

from enum import Enum
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Choice = TypeVar("Choice", bound=Enum)


def member(choices: type[Choice], name: str, word: str) -> Choice:
    try:
        return choices[word]
    except KeyError:
        words = " or ".join(map(repr, choices.__members__))
        raise ValueError(f"{name} = {word!r} is not {words}") from None


def real_array(name: str, values: ArrayLike) -> NDArray[np.float64]:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    # A field of a packed record array is misaligned, and needs a copy.
    return np.require(array, np.float64, "A")
