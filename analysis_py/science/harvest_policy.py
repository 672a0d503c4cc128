"""From a stock's state to an F, a harvest and a range for the TAC. Runs may be stacked."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from analysis_py.science.arrays import Floats, Integers, Mask
from analysis_py.science.bisection import largest_where
from analysis_py.science.population import baranov_catch, next_abundance
from analysis_py.science.reference_points import ReferencePoints, Schedule

Array = Floats  # a public name of the first release

F_RULES = ("target", "p_star", "p_star_unmet", "closed")
TAC_RULES = (
    "rah_range",
    "change_limit_trims",
    "change_limit_caps",
    "change_limit_floors",
    "change_limit_waived",
    "previous_tac_unknown",
)
_RELATIVE_STEP = 1e-5


@dataclass(frozen=True)
class ControlRule:
    """F is `f_by_abundance`, (fish, F) points joined by lines, or else a fraction of Fmsy."""

    f_by_abundance: tuple[tuple[float, float], ...] = ()
    fmsy_fraction: float = np.nan
    fixed_fmsy: float | None = None
    reestimate: bool = False
    bias_correct_alpha: bool = False
    limit_reference: Literal["ssb0", "bmsy"] | None = None
    limit_fraction: float = 1.0
    p_star: float | None = None
    max_tac_change: float | None = None
    p_star_waives_tac_change: bool = True

    @classmethod
    def constant(cls, f: float) -> "ControlRule":
        return cls(f_by_abundance=((0.0, f),))

    def target_only(self) -> "ControlRule":
        return replace(self, p_star=None, max_tac_change=None)

    def target_f(self, abundance: ArrayLike, points: ReferencePoints) -> Floats:
        if self.f_by_abundance:
            return np.interp(np.asarray(abundance), *np.transpose(self.f_by_abundance))
        f = self.fmsy_fraction * (self.fixed_fmsy or points.f_msy)
        return np.broadcast_to(f, np.shape(abundance))

    def limit(self, points: ReferencePoints) -> Any:
        reference = {"ssb0": points.ssb0, "bmsy": points.b_msy, None: np.nan}
        return self.limit_fraction * reference[self.limit_reference]


@dataclass(frozen=True)
class Forecast:
    """A stock at the start of the advice year, and the recruits of the year after.

    `covariance` is of abundance at age, selectivity at age and those recruits, in that order.
    `limit_log_sd` is the uncertainty of the limit reference point, taken as independent of them.
    """

    abundance: Floats
    schedule: Schedule
    recruits: Any
    covariance: Floats | None = None
    limit_log_sd: float = 0.0

    def catch(self, f: ArrayLike) -> Floats:
        """Fish caught, by age."""
        return baranov_catch(self.abundance, *self.schedule.mortality(f))

    def next_abundance(self, f: ArrayLike) -> Floats:
        return next_abundance(self.abundance, self.schedule.mortality(f)[1], self.recruits)

    def next_ssb(self, f: ArrayLike) -> Floats:
        """Any fishing before next year's spawning is at the same F."""
        return self.schedule.ssb(self.next_abundance(f), f)

    def sd(self, quantity: Callable[["Forecast"], Floats]) -> Floats:
        """The delta-method SD of a function of this forecast; NaN without a covariance."""
        if self.covariance is None:
            return np.full(np.shape(quantity(self)), np.nan)
        at = np.concatenate([self.abundance, self.schedule.selectivity, [self.recruits]])
        steps = _RELATIVE_STEP * np.maximum(at, 1.0)
        up, down = (quantity(self._with(at + side * np.diag(steps))) for side in (1, -1))
        slopes = (up - down).T / (2 * steps)
        variance = np.einsum("...i,ij,...j->...", slopes, self.covariance, slopes)
        return np.sqrt(np.maximum(variance, 0))

    def risk_log_sd(self, f: float) -> Floats:
        """The SD of the log of next year's spawning biomass over the limit."""
        cv = self.sd(lambda each: each.next_ssb(f)) / self.next_ssb(f)
        return np.hypot(cv, self.limit_log_sd)

    def probability_below(self, limit: float, f: float) -> Floats:
        """That next year's spawning biomass, taken to be lognormal, is at or below the limit."""
        return probability_below(limit, self.next_ssb(f), self.risk_log_sd(f))

    def _with(self, stacked: Floats) -> "Forecast":
        ages = len(self.abundance)
        schedule = replace(self.schedule, selectivity=stacked[:, ages:-1])
        return Forecast(stacked[:, :ages], schedule, stacked[:, -1])


def probability_below(limit: ArrayLike, ssb: ArrayLike, log_sd: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return ndtr(np.log(np.divide(limit, ssb)) / np.maximum(log_sd, 1e-12))


def f_within_risk(
    target_f: Floats, probability: Callable[[Any], Floats], p_star: float | None, halvings: int = 40
) -> tuple[Floats, Integers]:
    """The largest F up to the target whose probability is below P*, and its place in F_RULES."""
    f, rule = target_f, np.zeros(np.shape(target_f), dtype=int)
    too_risky = probability(target_f) >= p_star if p_star else np.False_
    if p_star and too_risky.any():
        lowered = largest_where(lambda each: probability(each) < p_star, 0.0, target_f, halvings)
        f = np.where(too_risky, lowered, target_f)
        rule = np.where(too_risky, np.where(f > 0, _f("p_star"), _f("p_star_unmet")), rule)
    return f, np.where(target_f == 0, _f("closed"), rule)


def tac_range(
    rule: ControlRule,
    rah_min: ArrayLike,
    rah_max: ArrayLike,
    previous_tac: ArrayLike,
    f_rule: ArrayLike,
) -> tuple[Floats, Floats, Integers]:
    """The RAH range held within the allowed change of TAC, and its place in TAC_RULES.

    A range wholly outside the band shrinks to the band's nearer edge. The band never keeps open
    a fishery that the policy closes, nor shut one that was closed last year.
    """
    low, high, previous, cause = np.broadcast_arrays(rah_min, rah_max, previous_tac, f_rule)
    if rule.max_tac_change is None:
        return low, high, np.zeros(low.shape, dtype=int)
    floor, ceiling = (previous * (1 + side * rule.max_tac_change) for side in (-1, 1))
    waived = (cause == _f("closed")) | (previous == 0)
    if rule.p_star_waives_tac_change:
        waived |= cause != _f("target")
    cases = {
        "change_limit_waived": waived,
        "previous_tac_unknown": np.isnan(previous),
        "change_limit_caps": low > ceiling,
        "change_limit_floors": high < floor,
        "change_limit_trims": (low < floor) | (high > ceiling),
    }
    return (
        np.where(waived, low, np.clip(low, floor, ceiling)),
        np.where(waived, high, np.clip(high, floor, ceiling)),
        np.select(list(cases.values()), [TAC_RULES.index(name) for name in cases]),
    )


def tac_at_rah(
    rule: ControlRule, rah: ArrayLike, previous_tac: ArrayLike, f_rule: ArrayLike
) -> Floats:
    """The TAC of simulated managers: the RAH, held within the allowed change if that is known."""
    tac = tac_range(rule, rah, rah, previous_tac, f_rule)[0]
    return np.where(np.isnan(tac), rah, tac)


def is_lowered_by_p_star(f_rule: ArrayLike) -> Mask:
    return np.isin(f_rule, [_f("p_star"), _f("p_star_unmet")])


def _f(name: str) -> int:
    return F_RULES.index(name)
