"""Bisection of many problems at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis_py.science.arrays import Floats

Array = Floats  # a public name of the first release


def largest_where(
    holds: Callable[[Floats], NDArray[np.bool_]],
    low: ArrayLike,
    high: ArrayLike,
    halvings: int = 50,
) -> Floats:
    """The largest x between `low` and `high` that `holds`, which must be true only up to some x.

    The answer errs on the side that holds, and is `low` if nothing does.
    """
    found = np.asarray(low, dtype=float)
    step = np.asarray(high, dtype=float) - found
    for _ in range(halvings):
        step = step / 2
        found = np.where(holds(found + step), found + step, found)
    return found
