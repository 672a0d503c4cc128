"""Least-squares regressions of recruits on one survey index."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from analysis_py.science.arrays import Floats

Array = Floats  # a public name of the first release


@dataclass(frozen=True)
class Regression:
    """Without an intercept, r_squared is uncentred: 1 - RSS / sum(y^2)."""

    coefficients: Floats
    covariance: Floats
    residual_sd: float
    observations: int
    r_squared: float
    f_statistic: float
    p_value: float
    aic: float

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def degrees_of_freedom(self) -> int:
        return self.observations - len(self.coefficients)

    def mean_sd(self, design: Floats) -> Floats:
        """The standard error of the fitted line at each row of `design`."""
        return np.sqrt(np.einsum("...i,ij,...j->...", design, self.covariance, design))


def least_squares(design: Floats, response: Floats, *, has_intercept: bool) -> Regression | None:
    """None if the data cannot tell the coefficients apart, or leave nothing to judge them by."""
    rows, columns = design.shape
    if rows <= columns or np.linalg.matrix_rank(design) < columns:
        return None
    inverse = np.linalg.pinv(design)
    coefficients = inverse @ response
    total = np.sum((response - response.mean() * has_intercept) ** 2)
    if total == 0:
        return None
    # The floor keeps the statistics of an exact fit finite.
    residual = max(np.sum((response - design @ coefficients) ** 2), total * 1e-24)
    variance = residual / (rows - columns)
    slopes = columns - has_intercept
    f_statistic = max(total - residual, 0.0) / slopes / variance if slopes else np.nan
    return Regression(
        coefficients=coefficients,
        covariance=variance * inverse @ inverse.T,
        residual_sd=float(np.sqrt(variance)),
        observations=rows,
        r_squared=float(1 - residual / total),
        f_statistic=float(f_statistic),
        p_value=float(fdtrc(slopes, rows - columns, f_statistic)),
        aic=float(rows * (np.log(2 * np.pi * residual / rows) + 1) + 2 * (columns + 1)),
    )


def with_intercept(predictors: Floats) -> Floats:
    return np.column_stack([np.ones(len(predictors)), predictors])


def log_log(index: Floats, recruits: Floats) -> Regression | None:
    """ln recruits = intercept + slope x ln index, over the years in which both are positive."""
    usable = (index > 0) & (recruits > 0)
    design = with_intercept(np.log(index[usable]))
    return least_squares(design, np.log(recruits[usable]), has_intercept=True)


def through_origin(index: Floats, recruits: Floats) -> Regression | None:
    """recruits = slope x index, over the years that have both."""
    usable = np.isfinite(index) & np.isfinite(recruits)
    return least_squares(index[usable, None], recruits[usable], has_intercept=False)


def passes_screen(fit: Regression, *, largest_p: float, least_r_squared: float) -> bool:
    return fit.p_value < largest_p and fit.r_squared > least_r_squared


def origin_forecast(slope: Floats, slope_se: Floats, index: Floats) -> Floats:
    """Each regression's lower bound, estimate and upper bound: (slope -/+ 2 SE) x index."""
    return np.stack([slope - 2 * slope_se, slope, slope + 2 * slope_se], axis=-1) * index[..., None]
