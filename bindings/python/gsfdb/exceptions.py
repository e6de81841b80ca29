"""The warnings that the package gives. Its errors are of Python's own types."""


class InspiralWarning(UserWarning):
    """The result is computed, but may not be what was meant."""


class EdgeWarning(InspiralWarning):
    """The run met an edge of the domain before the time that was asked."""


class AveragingWarning(InspiralWarning):
    """The averaged model came too near the separatrix for its mass ratio."""


class AliasingWarning(InspiralWarning):
    """A waveform's step is too coarse for its strong harmonics."""
