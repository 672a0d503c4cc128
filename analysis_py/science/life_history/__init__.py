"""Growth, maturity, natural mortality and year-class strength. Only `growth_posterior` uses JAX."""

import numpy as np
from numpy.typing import NDArray

Z_95 = 1.959964


class NotEstimableError(Exception):
    """The data cannot give this number. The message says why."""
