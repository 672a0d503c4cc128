"""Tag recoveries: Brownie's survival, and Hoenig et al.'s (1998) instantaneous rates."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from analysis_py.science import multinomial
from analysis_py.science.arrays import Floats, Integers, Mask
from analysis_py.science.optimiser import Fit

_NEXT_TO_NOTHING = 1e-300
_LEAST_MORTALITY = 1e-12
_HIGHEST_F = 10.0


@dataclass(frozen=True)
class Releases:
    """A row for each release, in order. `recovered` has a column for each of `years`."""

    years: Integers
    release_years: Integers
    released: Floats
    recovered: Floats
    is_reward: Mask

    def only(self, rows: Mask) -> "Releases":
        parts: tuple[Any, ...] = self.release_years, self.released, self.recovered, self.is_reward
        return Releases(self.years, *(each[rows] for each in parts))

    @property
    def counts(self) -> Floats:
        """With a last column for the tags that were never seen again."""
        return np.column_stack([self.recovered, self.released - self.recovered.sum(axis=1)])

    @property
    def has_recoveries(self) -> Mask:
        return self.recovered.sum(axis=0) > 0

    @property
    def is_at_large(self) -> Mask:
        return self.years >= self.release_years[:, None]


class Brownie(NamedTuple):
    """Survival is from each release to the next. A log SD is infinite where its estimate is 0."""

    survival: Floats
    survival_log_sd: Floats
    survival_bias_adjusted: Floats
    recovery_rate: Floats
    recovery_rate_log_sd: Floats


def brownie(tags: Releases) -> Brownie:
    """The maximum likelihood in closed form. Each year has one release at most, with recoveries."""
    released, returned = tags.released, tags.recovered.sum(axis=1)
    so_far = tags.recovered.cumsum(axis=0)
    from_then_on = (so_far * tags.is_at_large).sum(axis=1)
    that_year = so_far[tags.years == tags.release_years[:, None]]
    outliving = from_then_on[1:] - returned[1:]
    share, variance = returned / released, 1 / returned - 1 / released
    later = share[:-1] * outliving / from_then_on[:-1]
    with np.errstate(divide="ignore"):
        return Brownie(
            later / share[1:],
            np.sqrt(variance[:-1] + variance[1:] + 1 / outliving - 1 / from_then_on[:-1]),
            later * (released[1:] + 1) / (returned[1:] + 1),
            share * that_year / from_then_on,
            np.sqrt(variance + 1 / that_year - 1 / from_then_on),
        )


def fit_constant_survival(tags: Releases) -> Fit:
    """The parameters are logs: survival, then the recovery rate of each year with recoveries."""

    def log_shares(at: Any) -> Any:
        return _log_shares(tags, np.full(len(tags.years), -at[0]), _by_year(tags, at[1:]))

    names = ["survival", *(f"the recovery rate of {y}" for y in tags.years[tags.has_recoveries])]
    start = np.log([0.5, *[_usual_rate(tags) / 4] * (len(names) - 1)])
    return multinomial.fit_counts(log_shares, tags.counts, start, names=names)


@dataclass(frozen=True)
class Rates:
    """F by year and one M. The parameters are M, the reporting rate, and the logs of F.

    F is 0 in a year without recoveries, which has no parameter. `retention` is the share of fish
    that survive tagging and keep the tag. A `reporting_rate` of None is estimated.
    """

    tags: Releases
    reporting_rate: float | None
    reward_reporting_rate: float = 1.0
    retention: float = 1.0

    def log_shares(self, at: Any) -> Any:
        fishing = _by_year(self.tags, at[2:])
        total = fishing + at[0] + _LEAST_MORTALITY
        reported = np.where(self.tags.is_reward, self.reward_reporting_rate, at[1])
        caught = fishing / total * (1 - np.exp(-total))
        return _log_shares(self.tags, total, self.retention * reported[:, None] * caught)

    def fit(self) -> Fit:
        years = self.tags.years[self.tags.has_recoveries]
        rate = self.reporting_rate
        fishing = min(_usual_rate(self.tags) / 2 / (rate or 0.5) / self.retention, 1.0)
        return multinomial.fit_counts(
            self.log_shares,
            self.tags.counts,
            np.array([0.2, rate or 0.5, *np.full(len(years), np.log(fishing))]),
            names=["M", "the reporting rate", *(f"F in {year}" for year in years)],
            lower=[0, rate or 1e-3, *np.full(len(years), -np.inf)],
            upper=[np.inf, rate or 1, *np.full(len(years), np.log(_HIGHEST_F))],
        )


def _usual_rate(tags: Releases) -> float:
    return float(tags.recovered.sum() / tags.released.sum())


def _by_year(tags: Releases, logs: Any) -> Any:
    rates = np.zeros(len(tags.years), logs.dtype)
    rates[tags.has_recoveries] = np.exp(logs)
    return rates


def _log_shares(tags: Releases, mortality: Any, recovery_rate: Any) -> Any:
    suffered = mortality * tags.is_at_large
    shares = np.exp(suffered - suffered.cumsum(axis=1)) * recovery_rate * tags.is_at_large
    return np.log(np.column_stack([shares, 1 - shares.sum(axis=1)]) + _NEXT_TO_NOTHING)
