"""How much weight the residuals say that a source of data deserves.

Compositions are proportions with a row for each year, and NaN for an age that was not sampled.
"""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from analysis_py.science.arrays import Floats

Key = TypeVar("Key")


def effective_sample_sizes(observed: Floats, fitted: Floats) -> Floats:
    """McAllister and Ianelli's (1997), for each year."""
    misfit = np.nansum((observed - fitted) ** 2, axis=1)
    return np.nansum(fitted * (1 - fitted), axis=1) / np.maximum(misfit, 1e-300)


def mcallister_ianelli_factor(observed: Floats, fitted: Floats, sizes: Floats) -> float:
    """The harmonic mean of effective over given sample size."""
    return float(1 / np.mean(sizes / effective_sample_sizes(observed, fitted)))


def francis_factor(observed: Floats, fitted: Floats, sizes: Floats) -> float | None:
    """Francis's (2011) TA1.8, from the residuals of mean age. It takes two years or more."""
    if len(sizes) < 2:
        return None
    ages = np.arange(observed.shape[1])
    mean = np.nansum(fitted * ages, axis=1)
    variance = np.nansum(fitted * (ages - mean[:, None]) ** 2, axis=1)
    residuals = (np.nansum(observed * ages, axis=1) - mean) * np.sqrt(sizes / variance)
    return float(1 / residuals.var(ddof=1))


def relative_to_largest(precisions: Mapping[Key, float]) -> dict[Key, float]:
    """Lambdas for one group of sources: the most precise has 1."""
    largest = max(precisions.values(), default=1.0)
    return {key: precision / largest for key, precision in precisions.items()}
