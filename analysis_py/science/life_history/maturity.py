"""Maturity ogives: logistic regression on age or length, with delta-method standard errors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from analysis_py.science.arrays import Floats
from analysis_py.science.intervals import Z_95
from analysis_py.science.life_history import NotEstimableError
from analysis_py.science.optimiser import Objective, minimise


class Tally(NamedTuple):
    """Numbers of fish, and of mature ones, at each age or length."""

    x: Floats
    fish: Floats
    mature: Floats


@dataclass(frozen=True)
class Ogive:
    """logit(share mature) = intercept + slope * x."""

    intercept: float
    slope: float
    covariance: Floats

    def point(self, share: float) -> tuple[float, float]:
        """The age or length at which this share is mature, and its standard error."""
        x = (logit(share) - self.intercept) / self.slope
        return float(x), float(self._logit_sd(x) / self.slope)

    def curve(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The share mature, with its pointwise 95% limits."""
        logits, margin = self.intercept + self.slope * x, Z_95 * self._logit_sd(x)
        return expit(logits), expit(logits - margin), expit(logits + margin)

    def _logit_sd(self, x: Floats) -> Floats:
        (of_intercept, shared), (_, of_slope) = self.covariance
        return np.sqrt(of_intercept + 2 * x * shared + x**2 * of_slope)


def tally(x: Floats, mature: Floats) -> Tally:
    distinct, position, fish = np.unique(x, return_inverse=True, return_counts=True)
    return Tally(distinct, fish.astype(float), np.bincount(position, mature).astype(float))


def bin_middles(x: Floats, width: float) -> Floats:
    """Bins start at zero and include their upper edge."""
    return (np.ceil(x / width) - 0.5) * width


def fit_ogive(counts: Tally, *, overdispersed: bool = False) -> Ogive:
    """Maximum likelihood. `overdispersed` scales the covariance by Pearson's chi-square."""
    _require_overlap(counts)
    x, fish, mature = counts
    # Standardised, so that the optimiser's checks do not depend on the unit.
    centre = np.average(x, weights=fish)
    scale = np.sqrt(np.average((x - centre) ** 2, weights=fish))
    design = np.column_stack([np.ones_like(x), (x - centre) / scale])

    def value_and_gradient(coefficients: Floats) -> tuple[float, Floats]:
        logits = design @ coefficients
        value = float(fish @ np.logaddexp(0, logits) - mature @ logits)
        return value, design.T @ (fish * expit(logits) - mature)

    def binomial_variances(coefficients: Floats) -> Floats:
        logits = design @ coefficients
        return fish * expit(logits) * expit(-logits)

    def hessian(coefficients: Floats) -> Floats:
        return design.T * binomial_variances(coefficients) @ design

    fit = minimise(Objective(value_and_gradient, hessian, names=("intercept", "slope")), [0, 0])
    if not fit.converged or fit.covariance is None:
        raise NotEstimableError(f"the fit did not converge. {fit.problems[0]}")
    covariance = fit.covariance
    if overdispersed:
        if x.size < 3:
            raise NotEstimableError("overdispersion takes at least three ages or length bins")
        residuals = mature - fish * expit(design @ fit.parameters)
        variances = np.maximum(binomial_variances(fit.parameters), np.finfo(float).tiny)
        covariance = covariance * np.sum(residuals**2 / variances) / (x.size - 2)
    # A ratio whose denominator may be zero has no finite interval.
    if fit.parameters[1] <= Z_95 * np.sqrt(covariance[1, 1]):
        raise NotEstimableError(
            "the share mature does not clearly rise (slope within 1.96 SE of 0)"
        )
    unscale = np.array([[1, -centre / scale], [0, 1 / scale]])
    intercept, slope = unscale @ fit.parameters
    return Ogive(float(intercept), float(slope), unscale @ covariance @ unscale.T)


def _require_overlap(counts: Tally) -> None:
    """Without it the likelihood has no maximum: the best slope is infinite."""
    mature, immature = counts.x[counts.mature > 0], counts.x[counts.mature < counts.fish]
    if not mature.size or not immature.size:
        raise NotEstimableError(f"every fish is {'mature' if mature.size else 'immature'}")
    if immature.max() <= mature.min() or mature.max() <= immature.min():
        raise NotEstimableError(
            f"complete separation: immature fish span {immature.min():g} to {immature.max():g}"
            f" and mature fish {mature.min():g} to {mature.max():g}, so the slope is unbounded"
        )
