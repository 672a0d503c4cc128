"""Growth, maturity, natural mortality and year-class strength. Only `growth_posterior` uses JAX."""

from analysis_py.science.arrays import Floats
from analysis_py.science.intervals import Z_95

__all__ = ["Z_95", "Floats", "NotEstimableError"]


class NotEstimableError(Exception):
    """The data cannot give this number. The message says why."""
