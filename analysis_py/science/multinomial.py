"""Fitting counts whose rows are multinomial, as a mesh's catches and a release's tags are."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import xlogy

from analysis_py.science.arrays import Floats
from analysis_py.science.optimiser import Fit, Objective, differences, minimise

# It must take complex parameters, which is how its derivatives come out exact.
Smooth = Callable[[Any], Any]

_IMAGINARY_STEP = 1e-30
# A cell that expects fewer adds next to nothing to the deviance, so it is no degree of freedom.
_LEAST_EXPECTED = 0.1


def jacobian(function: Smooth, at: Floats) -> Floats:
    """By the complex step, which has no rounding error. The parameter is the last axis."""
    steps = at + 1j * _IMAGINARY_STEP * np.eye(len(at))
    return np.stack([np.imag(function(each)) for each in steps], axis=-1) / _IMAGINARY_STEP


def fit_counts(log_shares: Smooth, counts: Floats, start: Floats, **options: Any) -> Fit:
    """`log_shares` gives the logarithm of each cell's chance within its row."""
    totals = counts.sum(axis=1, keepdims=True)

    def value_and_gradient(at: Floats) -> tuple[float, Floats]:
        slopes = jacobian(log_shares, at)
        return -(counts * log_shares(at)).sum(), -np.einsum("rc,rcp->p", counts, slopes)

    def information(at: Floats) -> Floats:
        slopes = jacobian(log_shares, at).reshape(-1, len(at))
        return slopes.T @ (slopes * (totals * np.exp(log_shares(at))).reshape(-1, 1))

    def hessian(at: Floats) -> Floats:
        """An exact gradient allows a shorter step than the optimiser's own."""
        matrix = differences(lambda near: value_and_gradient(near)[1], at, step=1e-6)
        return (matrix + matrix.T) / 2

    objective = Objective(value_and_gradient, hessian, information, longest_step=1, **options)
    fit = minimise(objective, start)
    if not fit.converged and fit.covariance is not None and fit.largest_gradient < 1:
        # With many counts the last step gains less than rounding, so it is taken on trust.
        return minimise(objective, fit.parameters - fit.covariance @ fit.gradient)
    return fit


def deviance(counts: Floats, log_shares: Floats) -> float:
    observed = counts / counts.sum(axis=1, keepdims=True)
    return max(2 * float((xlogy(counts, observed) - counts * log_shares).sum()), 0.0)


def informative_freedom(expected: Floats, parameters: int) -> int:
    """Degrees of freedom without the cells that could hardly have held anything."""
    cells = (expected >= _LEAST_EXPECTED).sum(axis=1)
    return int(np.maximum(cells - 1, 0).sum()) - parameters


def delta_sd(slopes: Floats, covariance: Floats) -> Floats:
    return np.sqrt(np.maximum(((slopes @ covariance) * slopes).sum(axis=-1), 0))
