"""How far the uncertainty of a stock-recruit curve's parameters moves its reference points."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from analysis_py.science.reference_points import (
    HIGHEST_F,
    ReferencePoints,
    Schedule,
    equilibrium,
    reference_points,
)
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import CurveFit

_DRAWS = 2000
_SEED = 1
_TAILS = (0.025, 0.975)
# A drawn beta that is not positive becomes this share of the estimate: next to no crowding.
_LEAST_BETA_SHARE = 1e-12
_UNBOUNDED_RATIO = 1e6


def reference_point_intervals(
    schedule: Schedule, fit: CurveFit, *, bias_corrected: bool = False
) -> tuple[ReferencePoints, ReferencePoints]:
    """The ends of 95% intervals of SSB0, Fmsy and Bmsy, if the schedule and the pairs are known.

    A drawn stock that cannot replace itself counts as 0. An end that the data do not bound is inf.
    """
    curves = _drawn_curves(fit, np.random.default_rng(_SEED))
    curves = curves.bias_corrected() if bias_corrected else curves
    points = reference_points(schedule, curves)
    has_no_peak, dies_out = np.isnan(points.f_msy), np.isnan(points.ssb0)
    least_ssb = equilibrium(schedule, curves, [HIGHEST_F])[1][:, 0]

    def ends(values: NDArray[np.float64], most: float) -> NDArray[np.float64]:
        bounded = np.where(dies_out, 0.0, np.where(values > most, np.inf, values))
        return np.quantile(bounded, _TAILS, method="nearest")

    most_ssb = _UNBOUNDED_RATIO / fit.curve.beta
    lower, upper = np.transpose(
        [
            ends(points.ssb0, most_ssb),
            ends(np.where(has_no_peak, np.inf, points.f_msy), HIGHEST_F),
            ends(np.where(has_no_peak, least_ssb, points.b_msy), most_ssb),
        ]
    )
    return ReferencePoints(*lower), ReferencePoints(*upper)


def _drawn_curves(fit: CurveFit, random: np.random.Generator) -> Curve:
    """Multivariate t, which is exact for the lognormal Ricker and gamma curves: they are lines."""
    curve, spread = fit.curve, fit.spread
    if spread is None:
        raise ValueError("This fit has no covariance, so it gives no intervals")
    sigma_ratio = np.sqrt(spread.pairs / random.chisquare(spread.degrees_of_freedom, (_DRAWS, 1)))
    # In units of their SDs, since beta is some 1e-8 of the others.
    sds = np.sqrt(np.diag(spread.covariance))
    scale = np.where(sds > 0, sds, 1.0)
    sizes, axes = np.linalg.eigh(spread.covariance / np.outer(scale, scale))
    root = (axes * np.sqrt(np.maximum(sizes, 0))) @ axes.T
    errors = random.standard_normal((_DRAWS, len(sds))) @ root * sds * sigma_ratio
    of_log_alpha, of_beta, of_shape = errors.T[:, :, None]
    # Beverton-Holt's alpha and beta trade off as a ratio, so its beta is drawn in the logarithm.
    is_ratio = curve.form == "beverton_holt"
    beta = curve.beta * np.exp(of_beta / curve.beta) if is_ratio else curve.beta + of_beta
    return replace(
        curve,
        log_alpha=curve.log_alpha + of_log_alpha,
        beta=np.maximum(beta, _LEAST_BETA_SHARE * curve.beta),
        shape=curve.shape + of_shape,
        log_sd=curve.log_sd * sigma_ratio,
    )
