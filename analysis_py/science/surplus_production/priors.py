"""CMSY++'s priors: a few ranges from the user, and the rest derived from the catch."""

from dataclasses import dataclass

import numpy as np
import scipy  # It loads scipy.special on first use, so reading settings does not.

from analysis_py.science.arrays import Floats
from analysis_py.science.surplus_production.series import Series

Range = tuple[float, float]

R_BY_RESILIENCE: dict[str, Range] = {
    "high": (0.6, 1.5),
    "medium": (0.2, 0.8),
    "low": (0.05, 0.5),
    "very_low": (0.015, 0.1),
}
# Stands in for the range that CMSY++'s neural network would choose from the catch.
WIDE_DEPLETION: Range = (0.01, 1.0)

CATCH_LOG_SD = 0.15
# CMSY++'s doubt about its guess at MSY, which comes from the largest catches.
MSY_LOG_SD = 0.3

_BIOMASS_INDEX_CATCHABILITY: Range = (0.9, 1.1)
_MAX_BETA_SHAPE = 1000
# CMSY++'s covariance is impossible for a very wide range of r.
_STRONGEST_CORRELATION = -0.99


@dataclass(frozen=True)
class Beliefs:
    """What the user knows. Depletion is biomass over carrying capacity; None takes the default."""

    r: Range
    carrying_capacity: Range | None = None
    start_depletion: Range | None = None
    intermediate_year: int | None = None
    intermediate_depletion: Range | None = None
    end_depletion: Range | None = None
    msy_log_sd: float = MSY_LOG_SD


@dataclass(frozen=True)
class Lognormal:
    log_mean: float
    log_sd: float

    @classmethod
    def spanning(cls, low: float, high: float) -> "Lognormal":
        """With the range two standard deviations either side."""
        return cls(np.log(low * high) / 2, np.log(high / low) / 4)

    @property
    def range(self) -> Range:
        return np.exp(self.log_mean - 2 * self.log_sd), np.exp(self.log_mean + 2 * self.log_sd)

    def quantile(self, probability: Floats) -> Floats:
        return np.exp(self.log_mean + self.log_sd * scipy.special.ndtri(probability))


@dataclass(frozen=True)
class Depletion:
    """A beta prior on one year's depletion, with the range as its 95% interval."""

    year: int
    range: Range

    @property
    def mean(self) -> float:
        return sum(self.range) / 2

    @property
    def sd(self) -> float:
        return (self.range[1] - self.range[0]) / 3.92

    @property
    def shapes(self) -> tuple[float, float]:
        a = min(self.mean * (self.mean * (1 - self.mean) / self.sd**2 - 1), _MAX_BETA_SHAPE)
        return a, a * (1 - self.mean) / self.mean

    def quantile(self, probability: Floats) -> Floats:
        return scipy.special.betaincinv(*self.shapes, probability)


@dataclass(frozen=True)
class ErrorSd:
    """A log SD whose square is `least` squared plus the inverse of a gamma variable."""

    shape: float
    rate: float
    least: float = 0.0

    def quantile(self, probability: Floats) -> Floats:
        return np.sqrt(
            self.least**2 + self.rate / scipy.special.gammainccinv(self.shape, probability)
        )


PROCESS_ERROR = ErrorSd(shape=4, rate=0.01)
INDEX_ERROR = ErrorSd(shape=2, rate=0.01, least=0.2)


@dataclass(frozen=True)
class Priors:
    msy_guess: float
    r: Lognormal
    carrying_capacity: Lognormal
    r_k_correlation: float  # of their logarithms
    catchability: Lognormal
    start: Depletion
    intermediate: Depletion
    end: Depletion

    @property
    def depletions(self) -> tuple[Depletion, Depletion, Depletion]:
        return self.start, self.intermediate, self.end

    @property
    def first_year_state(self) -> Lognormal:
        """What the first year's depletion varies about. So its range counts twice, as in CMSY++."""
        return Lognormal(np.log(self.start.mean), np.log(self.start.mean / self.start.range[0]) / 4)

    @property
    def msy(self) -> Lognormal:
        """Implied by the joint prior of r and K."""
        r, k = self.r, self.carrying_capacity
        variance = r.log_sd**2 + k.log_sd**2 + 2 * self.r_k_correlation * r.log_sd * k.log_sd
        return Lognormal(r.log_mean + k.log_mean - np.log(4), np.sqrt(variance))


def derive_priors(series: Series, beliefs: Beliefs) -> Priors:
    guess = _msy_guess(series)
    r = Lognormal.spanning(*beliefs.r)
    # CMSY++ simulates K = 4 MSY / r; these are that simulation's exact moments. It makes ranges
    # of 1.96 SD and reads them as 2 SD, but leaves the covariance, which this keeps.
    r_sd = r.log_sd * 2 / 1.96
    k = Lognormal(np.log(4 * guess) - r.log_mean, np.hypot(r_sd, beliefs.msy_log_sd) * 1.96 / 2)
    correlation = max(-(r_sd**2) / (r.log_sd * k.log_sd), _STRONGEST_CORRELATION)
    if beliefs.carrying_capacity:
        k = Lognormal.spanning(*beliefs.carrying_capacity)
    return Priors(
        msy_guess=guess,
        r=r,
        carrying_capacity=k,
        r_k_correlation=correlation,
        catchability=Lognormal.spanning(*_catchability_range(series, k.range)),
        start=Depletion(series.first_year, beliefs.start_depletion or WIDE_DEPLETION),
        intermediate=Depletion(
            beliefs.intermediate_year or _default_intermediate_year(series),
            beliefs.intermediate_depletion or WIDE_DEPLETION,
        ),
        end=Depletion(series.last_year, beliefs.end_depletion or WIDE_DEPLETION),
    )


def _mean_of_largest(values: Floats, count: int) -> float:
    return float(np.sort(values)[-count:].mean())


def _msy_guess(series: Series) -> float:
    """Peak catches are taken to have overshot MSY, unless they are recent or catch is flat."""
    catch = series.smoothed_catch
    peak_is_recent = catch.argmax() >= len(catch) - 4
    is_flat = catch.std(ddof=1) / catch.mean() < 0.1 and catch.min() / catch.max() > 0.66
    if peak_is_recent or is_flat:
        return _mean_of_largest(series.catch, 3)
    return 0.75 * _mean_of_largest(series.catch, 5)


def _catchability_range(series: Series, k_range: Range) -> Range:
    if series.index_is_biomass:
        return _BIOMASS_INDEX_CATCHABILITY
    high_index = _mean_of_largest(series.corrected_index[series.has_index], 3)
    return high_index / k_range[1], high_index / (0.25 * k_range[0])


def _default_intermediate_year(series: Series) -> int:
    """The year of a clear low in the catch, away from both ends; without one, the middle."""
    catch, count = series.smoothed_catch, len(series.catch)
    if catch.min() / catch.max() > 0.7:
        return (series.first_year + series.last_year) // 2
    candidates = np.arange(max(4, count - 30), count - 5)
    peak, low = candidates[catch[candidates].argmax()], candidates[catch[candidates].argmin()]
    after_peak = candidates[candidates > peak]
    if low < peak and after_peak.size and catch[after_peak].min() < 0.75 * catch[peak]:
        low = after_peak[catch[after_peak].argmin()]
    return series.first_year + int(low)
