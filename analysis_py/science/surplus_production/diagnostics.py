"""How well a fit describes its index, and how much the data moved the priors."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analysis_py.science.arrays import Floats

RUNS_TEST_LEVEL = 0.05

_P_FOR_ONE_SIGN = 0.001
# Constants of a control chart for moving ranges of two.
_OUTLYING_RANGE, _MEAN_RANGE_IN_SDS = 3.267, 1.128
_PRIOR_POINTS, _OVERLAP_BINS = 4000, 40


def runs_test(residuals: Floats) -> float | None:
    """Two-sided p that runs about the median are random; None if there are too few to tell."""
    if (residuals > 0).all() or (residuals < 0).all():
        return _P_FOR_ONE_SIGN
    above = residuals > np.median(residuals)
    count, pairs = len(above), 2 * int(above.sum()) * int((~above).sum())
    variance = pairs * (pairs - count) / (count**2 * (count - 1))
    if variance <= 0:
        return None
    runs = 1 + np.count_nonzero(above[1:] != above[:-1])
    return math.erfc(abs(runs - 1 - pairs / count) / math.sqrt(2 * variance))


def control_limit(residuals: Floats) -> float:
    """Three SDs, estimated from the usual difference between successive residuals."""
    ranges = np.abs(np.diff(residuals))
    usual = ranges[ranges < _OUTLYING_RANGE * ranges.mean()]
    return float(3 * usual.mean() / _MEAN_RANGE_IN_SDS) if usual.size else 0.0


class Dic(NamedTuple):
    dic: float
    effective_parameters: float


def deviance_information(deviance: Floats) -> Dic:
    """With half the deviance's variance as the number of parameters (Gelman et al. 2004)."""
    effective_parameters = float(deviance.var(ddof=1) / 2)
    return Dic(float(deviance.mean()) + effective_parameters, effective_parameters)


class Learning(NamedTuple):
    variance_ratio: float  # squared CV of the posterior over that of the prior
    overlap: float  # the area that the two densities share


def prior_against_posterior(prior_quantile: Callable[[Floats], Floats], draws: Floats) -> Learning:
    prior = prior_quantile((np.arange(_PRIOR_POINTS) + 0.5) / _PRIOR_POINTS)
    ratio = (draws.std() / draws.mean()) ** 2 / (prior.std() / prior.mean()) ** 2
    edges = prior_quantile(np.arange(1, _OVERLAP_BINS) / _OVERLAP_BINS)
    shares = np.bincount(np.searchsorted(edges, draws)) / len(draws)
    return Learning(float(ratio), float(np.minimum(shares, 1 / _OVERLAP_BINS).sum()))


def prior_weight(draws: Floats, with_wider_prior: Floats) -> float:
    """The share of an estimate's precision that goes when its prior is widened, on the log scale.

    The wider fit's spread is taken about this fit's mean, so that a shift counts too.
    """
    logs = np.log(draws)
    return max(0.0, float(1 - logs.var() / np.mean((np.log(with_wider_prior) - logs.mean()) ** 2)))


def status_probabilities(
    b_bmsy: Floats, f_fmsy: Floats, f_fmsy_unreduced: Floats
) -> dict[str, Floats]:
    """Shares of the draws, by year. The colours are the quadrants of a Kobe plot."""
    enough_fish, fished_lightly = b_bmsy > 1, f_fmsy < 1
    events = {
        "probability_b_above_bmsy": enough_fish,
        "probability_b_above_half_bmsy": b_bmsy > 0.5,
        "probability_f_below_fmsy": fished_lightly,
        "probability_f_below_unreduced_fmsy": f_fmsy_unreduced < 1,
        "kobe_green": enough_fish & fished_lightly,
        "kobe_orange": enough_fish & ~fished_lightly,
        "kobe_yellow": ~enough_fish & fished_lightly,
        "kobe_red": ~enough_fish & ~fished_lightly,
    }
    return {name: happened.mean(axis=0) for name, happened in events.items()}
