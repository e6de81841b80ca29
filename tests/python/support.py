"""Comparisons that NaN fails. NumPy's own take two NaNs as equal, and pass over masked entries."""

import dataclasses

import numpy as np
from numpy.testing import assert_allclose


def assert_close(actual, expected, rtol=1e-7, atol=0.0):
    assert not np.ma.is_masked(actual)
    assert np.size(actual) > 0
    assert_allclose(np.asarray(actual), np.asarray(expected), rtol, atol, equal_nan=False)


def assert_equal(actual, expected):
    assert_close(actual, expected, rtol=0)


def flat(result):
    """Every number of a result, as rows."""
    if isinstance(result, tuple):
        return list(result)
    if not dataclasses.is_dataclass(result):
        return [result]
    return [row for part in vars(result).values() for row in flat(part)]
