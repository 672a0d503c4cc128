"""Logarithms of sums of fish, with their first three derivatives in the states.

Whatever the model predicts for a year (survivors, a catch, an index, spawning biomass, Fbar) is
the logarithm of a sum of terms of one form, so one set of derivatives serves all. They are written
out because that needs no compiling, and runs several times as fast as automatic ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis_py.science import population
from analysis_py.science.arrays import Floats

_TINY = 1e-300
# Below this total mortality, the closed forms of the derivatives of mean survival cancel badly.
_LEAST_MORTALITY = 1e-4


@dataclass(frozen=True)
class Term:
    """weight * exp(the sum of `states` - exposure * F), and times mean survival if `is_caught`.

    F is that of all fleets at `age`, a position. `weight` and `exposure` may vary by year.
    """

    states: tuple[int, ...]
    age: int = 0
    weight: Floats | float = 1.0
    exposure: Floats | float = 0.0
    is_caught: bool = False


class Terms:
    """Several sums as arrays. `fishing` counts each state in each age's F, as [age, state]."""

    def __init__(self, sums: Sequence[Sequence[Term]], fishing: Floats, mortality: Floats) -> None:
        terms = [term for each in sums for term in each]
        years = np.zeros(len(mortality))
        self.fishing, self.natural_mortality = fishing, mortality
        self.owner = np.repeat(np.arange(len(sums)), [len(each) for each in sums])
        self.age = np.array([term.age for term in terms])
        self.by_sum = np.eye(len(sums))[self.owner]
        self.by_age = np.eye(len(fishing))[self.age]
        self.is_caught = np.array([term.is_caught for term in terms])
        self.weight = np.nan_to_num(np.column_stack([years + term.weight for term in terms]))
        self.exposure = np.column_stack([years + term.exposure for term in terms])
        self.linear = np.zeros((len(terms), fishing.shape[1]))
        for row, term in zip(self.linear, terms, strict=True):
            row[list(term.states)] = 1.0
        # The terms that have company in their sum.
        self.shared = np.flatnonzero(np.bincount(self.owner)[self.owner] > 1)


class LogSums:
    """At one set of states. Year is the first axis of every array, and state the last."""

    def __init__(self, terms: Terms, states: Floats) -> None:
        self.terms, self._exp_states = terms, np.exp(states)
        fishing = (self._exp_states @ terms.fishing.T)[:, terms.age]
        self._mortality = fishing + terms.natural_mortality[:, terms.age]
        sizes = terms.weight * np.exp(states @ terms.linear.T - terms.exposure * fishing)
        if terms.is_caught.any():
            sizes *= np.where(terms.is_caught, population.mean_survival(self._mortality), 1.0)
        totals = sizes @ terms.by_sum + _TINY
        self.value, self._shares = np.log(totals), sizes / totals[:, terms.owner]

    def gradient(self, weights: Floats) -> Floats:
        """Of the weighted total of the logarithms."""
        terms, weights = self.terms, weights[:, self.terms.owner] * self._shares
        through_f = (weights * self._by_f[0]) @ terms.by_age @ terms.fishing * self._exp_states
        return weights @ terms.linear + through_f

    @cached_property
    def slopes(self) -> Floats:
        if not len(self.terms.shared):
            return self._term_slopes
        return self.terms.by_sum.T @ (self._shares[..., None] * self._term_slopes)

    def hessian(self, weights: Floats) -> Floats:
        """Of the weighted total of the logarithms."""
        terms, weights = self.terms, weights[:, self.terms.owner] * self._shares
        first, second = (weights * by_f @ terms.by_age for by_f in self._by_f[:2])
        hessian = (self._departures.mT * weights[:, None, terms.shared]) @ self._departures
        hessian += (self._f_slopes.mT * second[:, None]) @ self._f_slopes
        np.einsum("yii->yi", hessian)[:] += first @ terms.fishing * self._exp_states
        return hessian

    @cached_property
    def _by_f(self) -> tuple[Floats, Floats, Floats]:
        """The first three derivatives of each term's logarithm in its age's F."""
        terms = self.terms
        if not terms.is_caught.any():
            return -terms.exposure, np.zeros_like(terms.exposure), np.zeros_like(terms.exposure)
        mortality = np.clip(self._mortality, _LEAST_MORTALITY, 700.0)
        odds, life = terms.is_caught / np.expm1(mortality), terms.is_caught / mortality
        spread = odds * (1 + odds)
        third = spread * (1 + 2 * odds) - 2 * life * life * life
        return odds - life - terms.exposure, life * life - spread, third

    @cached_property
    def _f_slopes(self) -> Floats:
        return self.terms.fishing * self._exp_states[:, None]

    @cached_property
    def _term_slopes(self) -> Floats:
        return self.terms.linear + (self._by_f[0][..., None] * self.terms.by_age) @ self._f_slopes

    @cached_property
    def _departures(self) -> Floats:
        """Of the slopes of the terms that have company, from the slopes of their sums."""
        shared = self.terms.shared
        return self._term_slopes[:, shared] - self.slopes[:, self.terms.owner[shared]]


class Traces:
    """trace(covariance @ Hessian) of each logarithm, given each year's covariance of its states."""

    def __init__(self, sums: LogSums, covariance: Floats) -> None:
        terms, (first, second, _) = sums.terms, sums._by_f
        self._sums, self._variances = sums, np.einsum("yii->yi", covariance)
        self._with_f = sums._f_slopes @ covariance
        self._f_variance = np.vecdot(self._with_f, sums._f_slopes)[:, terms.age]
        self._f_trace = (sums._exp_states * self._variances @ terms.fishing.T)[:, terms.age]
        self._with_departures = sums._departures @ covariance
        self._of_terms = first * self._f_trace + second * self._f_variance
        self._of_terms[:, terms.shared] += np.vecdot(self._with_departures, sums._departures)
        self.value = sums._shares * self._of_terms @ terms.by_sum

    def gradient(self, on_value: Floats, on_slopes: Floats, on_trace: Floats) -> Floats:
        """Of the total of the logarithms, their slopes and these traces, with these weights."""
        sums, terms = self._sums, self._sums.terms
        shares, shared, (first, second, third) = sums._shares, terms.shared, sums._by_f
        on_trace, on_slopes = on_trace[:, terms.owner], on_slopes[:, terms.owner]
        on_share = on_trace * self._of_terms
        on_share[:, shared] += np.vecdot(on_slopes[:, shared], sums._departures)
        on_value = (on_value - shares * on_share @ terms.by_sum)[:, terms.owner] + on_share
        on_slopes[:, shared] += 2 * on_trace[:, shared, None] * self._with_departures
        # From here the weights are those of the terms' own logarithms.
        on_value, on_trace = shares * on_value, shares * on_trace
        along_f = shares * np.vecdot(on_slopes, sums._f_slopes[:, terms.age])
        on_f = on_value * first + (along_f + on_trace * self._f_trace) * second
        on_f += on_trace * self._f_variance * third
        on_f_slopes = (terms.by_age.T * (shares * first)[:, None]) @ on_slopes
        on_f_slopes += 2 * (on_trace * second @ terms.by_age)[..., None] * self._with_f
        by_age = np.stack([on_f, on_trace * first]) @ terms.by_age @ terms.fishing
        through_f = by_age[0] + by_age[1] * self._variances
        through_f += np.einsum("yas,as->ys", on_f_slopes, terms.fishing)
        return on_value @ terms.linear + through_f * sums._exp_states
