"""One-step-ahead residuals of a model that is linear near its estimates.

An observation is predicted from those before it and from the penalties, with the uncertainty of
every parameter. Shares by age are a chain of binomials: each age's fish among those not younger.
"""

import numpy as np
from scipy import linalg, special

from analysis_py.science.arrays import Floats

# Stands for the ignorance of a parameter that has no penalty.
_UNKNOWN_VARIANCE = 1e6
# An observation whose logarithm is predicted no better than this only serves to fix a parameter.
_LARGEST_FORECAST_SD = 3.0
_AT_ONCE = 200
_GRID = np.linspace(-8.0, 8.0, 801)
_LEAST_TAIL = 1e-15


def forecasts(
    penalties: tuple[Floats, Floats], slopes: Floats, misses: Floats, variances: Floats
) -> tuple[Floats, Floats]:
    """The mean and variance of each fitted value's error, given the observations before it.

    `penalties` are the slopes and values of the penalised deviations, in SDs. A miss is the
    observed less the fitted. The mean is NaN where the earlier observations do not predict it.
    """
    matrix, deviations = penalties
    precision = matrix.T @ matrix + np.eye(slopes.shape[1]) / _UNKNOWN_VARIANCE
    root = linalg.solve_triangular(linalg.cholesky(precision), np.eye(len(precision)))
    covariance = root @ root.T
    shift = -root @ (root.T @ (matrix.T @ deviations))
    means, spreads = np.empty((2, len(misses)))
    for first in range(0, len(misses), _AT_ONCE):
        rows = slice(first, first + _AT_ONCE)
        crossed = slopes[rows] @ covariance
        factor = linalg.cholesky(crossed @ slopes[rows].T + np.diag(variances[rows]), lower=True)
        surprises = linalg.solve_triangular(factor, misses[rows] - slopes[rows] @ shift, lower=True)
        gains = linalg.solve_triangular(factor, crossed, lower=True)
        means[rows] = misses[rows] - np.diag(factor) * surprises
        spreads[rows] = np.maximum(np.diag(factor) ** 2 - variances[rows], 0.0)
        shift, covariance = shift + surprises @ gains, covariance - gains.T @ gains
    return np.where(spreads < _LARGEST_FORECAST_SD**2, means, np.nan), spreads


def binomial_as_normal(fish: Floats, among: Floats, logits: Floats) -> tuple[Floats, Floats]:
    """The miss and variance of a normal logit with the same slope and information."""
    shares = special.expit(logits)
    variances = 1 / np.maximum(among * shares * (1 - shares), 1 / _UNKNOWN_VARIANCE)
    return (fish - among * shares) * variances, variances


def binomial_residuals(
    fish: Floats, among: Floats, logits: Floats, variances: Floats, random: np.random.Generator
) -> Floats:
    """Randomised quantile residuals, with normal logits. Counts need not be whole."""
    others = special.expit(-logits[:, None] - np.sqrt(variances)[:, None] * _GRID)
    weights = special.softmax(-(_GRID**2) / 2)

    def at_most(count: Floats) -> Floats:
        is_inside = (count > -1) & (count < among)
        a, b = (np.where(is_inside, each, 1.0)[:, None] for each in (among - count, count + 1))
        return np.where(is_inside, special.betainc(a, b, others) @ weights, count > -1)

    quantiles = at_most(fish - 1) + random.random(len(fish)) * (at_most(fish) - at_most(fish - 1))
    residuals = special.ndtri(quantiles.clip(_LEAST_TAIL, 1 - _LEAST_TAIL))
    return np.where(np.isnan(logits), np.nan, residuals)
