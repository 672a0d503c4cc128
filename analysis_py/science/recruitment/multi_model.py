"""Multi-model inference: log recruits on every subset of the log survey indices, averaged.

Arrays have a row per year of recruitment and a column per survey, already lagged so that a row
is one year class. NaN is a missing value.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from analysis_py.science.arrays import Floats, Integers, Mask
from analysis_py.science.recruitment.regression import Regression, least_squares, with_intercept

Array = Floats  # a public name of the first release

MOST_SURVEYS = 14
_SPARE_YEARS = 2


class NotEnoughDataError(ValueError):
    """The message says what is lacking."""


@dataclass(frozen=True)
class ModelAverage:
    """Coefficients are the intercept, then one per survey: zero where no kept model has it."""

    coefficients: Floats
    covariance: Floats
    models_with: Integers
    residual_sd: float
    floors: Floats
    surveys_considered: Mask
    years_used: Mask

    def predict(self, indices: Floats) -> Floats:
        """Median recruits for each row; NaN where a survey that the average uses is missing."""
        return predict(self.coefficients, np.maximum(indices, self.floors))

    def log_sd(self, indices: Floats) -> Floats:
        """The SD of log recruits about each prediction, with the uncertainty of model choice."""
        design = _design(self.coefficients, np.maximum(indices, self.floors))
        of_mean = np.einsum("ri,ij,rj->r", design, self.covariance, design)
        return np.sqrt(of_mean + self.residual_sd**2)


def predict(coefficients: Floats, indices: Floats) -> Floats:
    """exp(intercept + sum(b ln index)); NaN where an index in use is missing or zero."""
    return np.exp(_design(coefficients, indices) @ coefficients)


def average_models(
    years: Integers,
    recruits: Floats,
    indices: Floats,
    *,
    projection_year: int,
    last_data_year: int | None = None,
    lag_years: int = 9,
    aic_window: float = 2.0,
) -> ModelAverage:
    """Averages, by Akaike weight, the regressions within `aic_window` of the best.

    The last `lag_years` of data (which end the year before the projection, unless told) are left
    out, then surveys with no value for the projection year, then years that any remaining survey
    lacks. A zero index counts as half its survey's smallest positive value. For the age-0-only
    version, pass those surveys alone and a projection year one later.
    """
    if last_data_year is None:
        last_data_year = projection_year - 1
    considered = np.isfinite(indices[years == projection_year]).any(axis=0)
    considered &= (indices > 0).any(axis=0)
    if not considered.any():
        raise NotEnoughDataError(f"no survey has a value for the recruits of {projection_year}")
    if considered.sum() > MOST_SURVEYS:
        raise NotEnoughDataError(f"more than {MOST_SURVEYS} surveys are too many to try together")
    used = (years <= last_data_year - lag_years) & (recruits > 0)
    used &= np.isfinite(indices[:, considered]).all(axis=1)

    floors = np.where(indices > 0, indices, np.inf).min(axis=0) / 2
    design = with_intercept(np.log(np.maximum(indices, floors)[used]))
    fits = _every_subset(design, np.log(recruits[used]), np.flatnonzero(considered) + 1)
    if not any(len(terms) > 1 for terms in fits):
        raise NotEnoughDataError(
            f"only {used.sum()} years up to {last_data_year - lag_years} have recruits and"
            " every survey"
        )

    best = min(fit.aic for fit in fits.values())
    kept = {terms: fit for terms, fit in fits.items() if fit.aic - best <= aic_window}
    weights = np.exp([(best - fit.aic) / 2 for fit in kept.values()])
    weights /= weights.sum()
    size = design.shape[1]
    coefficients, covariances = np.zeros((len(kept), size)), np.zeros((len(kept), size, size))
    for row, (terms, fit) in enumerate(kept.items()):
        coefficients[row, terms] = fit.coefficients
        covariances[row][np.ix_(terms, terms)] = fit.covariance
    average = weights @ coefficients
    spread = coefficients - average
    return ModelAverage(
        coefficients=average,
        covariance=np.tensordot(weights, covariances + spread[:, :, None] * spread[:, None], 1),
        models_with=np.bincount(np.concatenate(list(kept)), minlength=size),
        residual_sd=float(np.sqrt(weights @ [fit.residual_sd**2 for fit in kept.values()])),
        floors=floors,
        surveys_considered=considered,
        years_used=used,
    )


def _every_subset(
    design: Floats, response: Floats, columns: Integers
) -> dict[tuple[int, ...], Regression]:
    # AIC always favours a model with as many terms as years, so those are not candidates.
    largest = min(len(columns), len(response) - 1 - _SPARE_YEARS)
    subsets = ((0, *chosen) for n in range(largest + 1) for chosen in combinations(columns, n))
    fits = {each: least_squares(design[:, each], response, has_intercept=True) for each in subsets}
    return {terms: fit for terms, fit in fits.items() if fit is not None}


def _design(coefficients: Floats, indices: Floats) -> Floats:
    logs = np.log(np.where(indices > 0, indices, np.nan))
    return with_intercept(np.where(coefficients[1:] != 0, logs, 0.0))
