"""Wraps users' own rates and forces for the binding, and checks the shape of what they return.

The library checks that the numbers are finite.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gsfdb._arguments import GEOMETRIC, PLAIN, real_array
from gsfdb.results import Array, MeanRates

ExtraRates: TypeAlias = Callable[[Array, Array], Sequence[ArrayLike] | Array | MeanRates]
ExtraForce: TypeAlias = Callable[[float, float, float], Sequence[float] | Array]

_RATES = ("dp_dt", "dlne_dt", "dchi_dt", "dphi_dt")
_COMPONENTS = ("F^r", "F^phi")


def packed_rates(rates: ExtraRates) -> Callable[[bytes], bytes]:
    """Takes p and e of each orbit in turn, and gives the four terms of each."""
    _require_function("extra_rates", rates)

    def call(orbits: bytes) -> bytes:
        pairs = np.frombuffer(orbits).reshape(-1, 2)
        terms: Any = rates(*pairs.T.copy())
        if isinstance(terms, MeanRates):
            terms = list(vars(terms).values())
        try:
            return _table(terms, _RATES, len(pairs)).tobytes()
        except (TypeError, ValueError) as fault:
            p, e = pairs[0]
            raise ValueError(
                f"extra_rates, called on {len(pairs)} orbits from p = {p}, e = {e}, must return "
                f"{', '.join(_RATES)}, each a number or an array like p; but {fault}"
            ) from None

    return call


def paired_force(force: ExtraForce) -> Callable[[float, float, float], Sequence[float]]:
    _require_function("extra_force", force)

    def call(p: float, e: float, chi: float) -> Sequence[float]:
        added = force(p, e, chi)
        match added:
            case (float() | int() as r, float() | int() as phi):  # As nearly always, and quickly.
                return float(r), float(phi)
        try:
            pair: list[float] = _table(added, _COMPONENTS, 1)[0].tolist()
        except (TypeError, ValueError) as fault:
            raise ValueError(
                f"extra_force, called at p = {p}, e = {e}, chi = {chi}, must return the two "
                f"numbers {' and '.join(_COMPONENTS)}; but {fault}"
            ) from None
        return pair

    return call


def _require_function(name: str, function: object) -> None:
    if not callable(function):
        raise TypeError(f"{name} must be a function, not {function!r}")


def _table(terms: Any, names: Sequence[str], rows: int) -> Array:
    """A row for each orbit, and a column for each term. A masked entry becomes NaN."""
    if not isinstance(terms, list | tuple) and np.ndim(terms) == 0:
        raise TypeError(f"it returned {terms!r}")
    if len(terms) != len(names):
        raise ValueError(f"it returned a sequence of {len(terms)}")
    table = np.empty((rows, len(names)))
    for column, name, term in zip(table.T, names, terms, strict=True):
        if not isinstance(term, PLAIN):
            term = np.ma.filled(real_array(name, term, GEOMETRIC), math.nan)
            if term.shape not in ((), (rows,)):
                raise ValueError(f"{name} has the shape {term.shape}")
        column[:] = term
    return table
