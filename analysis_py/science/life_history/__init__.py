"""Growth, maturity, natural mortality and year-class strength. Only `growth_posterior` uses JAX."""

Z_95 = 1.959964


class NotEstimableError(Exception):
    """The data cannot give this number. The message says why."""
