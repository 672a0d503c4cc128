"""Finding records that are probably entry errors, by rules that hold for any species.

Each rule marks only what is far beyond natural variation, such as a slipped digit or a code for
"unknown", because trimming real variation would bias every fit. NaN is never marked.
"""

import numpy as np

from analysis_py.science.arrays import Floats, Mask

Marks = Mask  # a public name of the first release

_FEWEST_TO_COMPARE = 10
_ROBUST_SDS = 5
_FACTOR = 2
_SD_PER_MEDIAN_DEVIATION = 1.4826
_MOST_ISOLATED_SHARE = 0.05


def far_above_the_rest(values: Floats, factor: float, gap: float = 0) -> Mask:
    """The few values above a void: over `factor` times, and `gap` more than, all the others."""
    ordered = np.sort(values[~np.isnan(values)])
    if ordered.size < _FEWEST_TO_COMPARE:
        return np.zeros(values.shape, bool)
    top = ordered[-int(_MOST_ISOLATED_SHARE * ordered.size) - 2 :]
    above_void = top[1:][(top[1:] > factor * top[:-1]) & (top[1:] > top[:-1] + gap)]
    return values >= above_void.min(initial=np.inf)


def odd_length_for_age(ages: Floats, lengths: Floats) -> Mask:
    marks = np.zeros(ages.shape, bool)
    whole_ages = np.where(np.isnan(lengths), np.nan, np.floor(ages))
    for age in np.unique(whole_ages[~np.isnan(whole_ages)]):
        peers = whole_ages == age
        if peers.sum() >= _FEWEST_TO_COMPARE:
            marks[peers] = _are_outlying(np.log(lengths[peers]))
    return marks


def odd_weight_for_length(lengths: Floats, weights: Floats) -> Mask:
    """Weight goes nearly as the cube of length; the two-fold margin covers the difference."""
    log_condition = np.log(weights) - 3 * np.log(lengths)
    known = ~np.isnan(log_condition)
    marks = np.zeros(lengths.shape, bool)
    if known.sum() >= _FEWEST_TO_COMPARE:
        marks[known] = _are_outlying(log_condition[known])
    return marks


def _are_outlying(logs: Floats) -> Mask:
    deviations = np.abs(logs - np.median(logs))
    robust_sd = _SD_PER_MEDIAN_DEVIATION * np.median(deviations)
    return deviations > max(np.log(_FACTOR), _ROBUST_SDS * robust_sd)
