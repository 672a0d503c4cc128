"""Year-class strength: how a cohort's survey catch at each age compares with other cohorts'."""

from typing import NamedTuple

import numpy as np

from analysis_py.science.arrays import Floats, Integers
from analysis_py.science.life_history import NotEstimableError

MIN_SURVEY_YEARS = 3


class YearClasses(NamedTuple):
    year_classes: Integers
    strength: Floats
    ages_seen: Integers


def year_class_strength(years: Integers, ages: Integers, catch: Floats) -> YearClasses:
    """The mean, over the ages at which a cohort was surveyed, of its z-score at that age.

    `catch` is by year and age, NaN where unknown. An age whose catch never varies is left out.
    """
    if years.size < MIN_SURVEY_YEARS:
        raise NotEstimableError(
            f"{years.size} survey year(s) with ages; it takes at least {MIN_SURVEY_YEARS}"
        )
    cohorts, scores = [], []
    for age, at_age in zip(ages, catch.T, strict=True):
        known = ~np.isnan(at_age)
        if known.sum() >= MIN_SURVEY_YEARS and np.ptp(at_age[known]) > 0:
            cohorts.append(years[known] - age)
            scores.append((at_age[known] - at_age[known].mean()) / at_age[known].std(ddof=1))
    if not cohorts:
        raise NotEstimableError(f"the catch at ages {ages[0]} to {ages[-1]} does not vary by year")
    year_classes, position, ages_seen = np.unique(
        np.concatenate(cohorts), return_inverse=True, return_counts=True
    )
    strength = np.bincount(position, np.concatenate(scores)) / ages_seen
    return YearClasses(year_classes, strength, ages_seen)
