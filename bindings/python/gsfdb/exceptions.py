"""The warnings that the package gives. Its errors are of Python's own types."""


class InspiralWarning(UserWarning):
    """The result is computed, but may not be what was meant."""


class EdgeWarning(InspiralWarning):
    """The run met an edge of the domain before the time that was asked."""


class AveragingWarning(InspiralWarning):
    """The orbit changes too much in one cycle to be averaged: near the separatrix, or at high e."""


class ExpansionWarning(InspiralWarning):
    """The orders that the post-adiabatic model neglects have begun to matter."""


class SpinWarning(InspiralWarning):
    """The small body's spin is too large for a model that is linear in it."""


class UnitsWarning(InspiralWarning):
    """A mass, a distance or an angle looks as if it were given in another unit."""


class AliasingWarning(InspiralWarning):
    """A waveform's step is too coarse for its strong harmonics."""


_CATEGORIES = {
    "edge": EdgeWarning,
    "averaging": AveragingWarning,
    "expansion": ExpansionWarning,
    "spin": SpinWarning,
    "masses": UnitsWarning,
    "distance": UnitsWarning,
    "angle": UnitsWarning,
    "aliasing": AliasingWarning,
}


def _category(kind: str) -> type[InspiralWarning]:
    """For a kind of warning that the library gives."""
    return _CATEGORIES.get(kind, InspiralWarning)
