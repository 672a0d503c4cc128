"""The von Bertalanffy curve, its priors, and all that its likelihood needs of the fish."""

from typing import Any, NamedTuple

import numpy as np

from analysis_py.science.arrays import Floats


class GrowthPriors(NamedTuple):
    """Linf and L0 are normal and cut off at zero; k and sigma are uniform from zero."""

    linf_mean: float
    linf_sd: float
    l0_mean: float
    l0_sd: float
    k_max: float
    sigma_max: float


class LengthsByAge(NamedTuple):
    """Sufficient statistics for normal errors of one size at every age."""

    ages: Floats
    counts: Floats
    mean_lengths: Floats
    squares_within: float


def length_at_age(age: Any, linf: Any, k: Any, l0: Any) -> Any:
    """For numpy or JAX arrays."""
    return linf - (linf - l0) * np.e ** (-k * age)


def age_at_zero_length(linf: float, k: float, l0: float) -> float:
    """The t0 of the curve's other usual form."""
    return float(np.log1p(-l0 / linf) / k)


def weak_priors(lengths: Floats) -> GrowthPriors:
    """Priors that take only a scale from the fish, so they suit any species and unit."""
    longest = float(lengths.max())
    return GrowthPriors(longest, longest, 0.0, longest / 2, 3.0, longest)


def lengths_by_age(ages: Floats, lengths: Floats) -> LengthsByAge:
    distinct, position, counts = np.unique(ages, return_inverse=True, return_counts=True)
    means = np.bincount(position, lengths) / counts
    squares = float(np.sum((lengths - means[position]) ** 2))
    return LengthsByAge(distinct, counts.astype(float), means, squares)
