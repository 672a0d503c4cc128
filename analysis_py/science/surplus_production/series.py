"""A stock's catch and index, and what the model makes of them before it is fitted."""

from dataclasses import dataclass, replace

import numpy as np

from analysis_py.science.arrays import Floats, Integers, Mask

MIN_CATCH_YEARS = 10
MIN_INDEX_YEARS = 3

# A Gaussian kernel of bandwidth 3 years as R's ksmooth defines it: quartiles at +/- 0.75 years.
_KERNEL_SD_YEARS = 0.3706506 * 3
_KERNEL_REACH_YEARS = 4


@dataclass(frozen=True)
class Series:
    """Consecutive years of catch, in any unit, and an index that is NaN where it is missing."""

    first_year: int
    catch: Floats
    index: Floats
    index_is_biomass: bool = False  # absolute, and in the unit of the catch
    effort_creep_percent: float = 0.0

    @property
    def years(self) -> Integers:
        return self.first_year + np.arange(len(self.catch))

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.catch) - 1

    @property
    def has_index(self) -> Mask:
        return ~np.isnan(self.index)

    @property
    def smoothed_catch(self) -> Floats:
        lag = self.years[:, None] - self.years
        weights = np.exp(-0.5 * (lag / _KERNEL_SD_YEARS) ** 2) * (abs(lag) <= _KERNEL_REACH_YEARS)
        return weights @ self.catch / weights.sum(axis=1)

    @property
    def corrected_index(self) -> Floats:
        """The index without the yearly gain in fishing power since its first value."""
        years_of_creep = self.years - self.years[self.has_index][0]
        return self.index * (1 - self.effort_creep_percent / 100) ** years_of_creep

    @property
    def mean_index(self) -> float:
        return float(np.nanmean(self.corrected_index))

    def through(self, last_year: int) -> "Series":
        length = last_year - self.first_year + 1
        return replace(self, catch=self.catch[:length], index=self.index[:length])
