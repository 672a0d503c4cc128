"""One run of one policy: assess, advise and fish, year after year, and what came of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis_py.analyses.advice.harvest import control_rule
from analysis_py.analyses.advice.outlook import History, Outlook, with_typical_recruits
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.rehearsal import Assessor, Rehearsal
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.closed_loop import Estimate, Nature, Season, TrueStock
from analysis_py.science.harvest_policy import (
    Forecast,
    f_within_risk,
    is_lowered_by_p_star,
    tac_at_rah,
)
from analysis_py.science.reference_points import ReferencePoints
from analysis_py.settings.policy import Policy

INFORMATION = ("assessed", "perfect")
_HALVINGS = 24


@dataclass(frozen=True)
class Decision:
    """`points_are_held` if the year's curve gave none, so that last year's stood."""

    tac: float
    f: float
    is_f_lowered: bool
    abundance: float
    points: ReferencePoints
    points_are_held: bool = False
    has_failed: bool = False


@dataclass(frozen=True)
class Managers:
    """Those who apply a policy. `outlook` has the biology that they take to be true.

    `partners` are the stocks that share its stock-recruit fit, as they are estimated today.
    """

    outlook: Outlook
    policy: Policy
    unit: str
    points: ReferencePoints
    partners: Sequence[Outlook]
    tables: Tables

    def decide(self, estimate: Estimate, before: Decision | None) -> Decision:
        outlook, policy = with_estimate(self.outlook, estimate), self.policy
        productivity = Productivity([*self.partners, outlook], self.tables, thorough=False)
        rule = control_rule(policy, productivity.held_f(outlook, policy))
        forecast, points = outlook.forecast, self.points
        if policy.p_star or not policy.held_f_by_abundance:
            points = productivity.for_policy(outlook, policy)[0]
        abundance = forecast.abundance.sum()
        lacks_limit = rule.p_star is not None and np.isnan(rule.limit(points))
        if is_held := bool(lacks_limit or np.isnan(rule.target_f(abundance, points))):
            points = before.points if before else self.points
        target = rule.target_f(abundance, points)
        risk = partial(forecast.probability_below, rule.limit(points))
        f, cause = f_within_risk(target, risk, rule.p_star, _HALVINGS)
        rah = float(forecast.catch(f) @ outlook.per_fish(self.unit))
        previous = before.tac if before else outlook.allocation.tac(outlook.year - 1, self.unit)
        tac = float(tac_at_rah(rule, rah, previous, cause))
        is_lowered = bool(is_lowered_by_p_star(cause))
        return Decision(tac, float(f), is_lowered, abundance, points, is_held)


def with_estimate(outlook: Outlook, estimate: Estimate) -> Outlook:
    """The outlook of a later fit, with the same biology."""
    years = outlook.history.years[0] + np.arange(len(estimate.ssb))
    history = History(years, estimate.abundance, estimate.ssb, int(years[-2]))
    schedule = replace(outlook.forecast.schedule, selectivity=estimate.selectivity)
    forecast = Forecast(
        estimate.abundance[-1], schedule, estimate.next_recruits, estimate.covariance
    )
    if not outlook.recruits_are_forecast:
        of_stock = np.pad(estimate.covariance[:-1, :-1], (0, 1))
        forecast = with_typical_recruits(replace(forecast, covariance=of_stock), history)
    # The newest year classes are always the least known, so their SDs move on with the fit.
    known, year = outlook.recruit_log_sds, int(years[-1])
    sds = {**known, **{each + year - outlook.year: sd for each, sd in known.items()}}
    return replace(outlook, year=year, forecast=forecast, history=history, recruit_log_sds=sds)


@dataclass(frozen=True)
class Trial:
    """One policy in one scenario: all that a run depends on but its number.

    `informed` are the managers of the run with perfect information. The limit and Fmsy are the
    true ones, and the yardstick is the catch rate that anglers are meant to have.
    """

    rehearsal: Rehearsal
    nature: Nature
    managers: Managers
    informed: Managers
    limit: float
    f_msy: float
    yardstick: float
    years: int
    seed: int

    def run(self, number: int) -> dict[str, float]:
        """The measures, each named 'information measure' or 'information measure fleet'."""
        return {
            f"{information} {name}": float(value)
            for information in INFORMATION
            for name, value in self.measures(number, information).items()
            if information == "assessed" or name not in ("failed_fit_share", "abundance_error")
        }

    def years_of(self, number: int, information: str) -> tuple[list[Decision], list[Season]]:
        of_fit, of_nature = np.random.SeedSequence(self.seed, spawn_key=(number,)).spawn(2)
        start, assessor = self.rehearsal.draw(of_fit)
        stock = TrueStock(start, self.nature, np.random.default_rng(of_nature))
        if information == "perfect":
            return self._managed(stock, self.informed, stock.known(), TrueStock.known)
        return self._managed(stock, self.managers, self.rehearsal.today, assessor)

    def _managed(
        self, stock: TrueStock, managers: Managers, first: Estimate, assess: Assessor
    ) -> tuple[list[Decision], list[Season]]:
        decisions = [managers.decide(first, None)]
        seasons = [stock.fish(decisions[0].tac)]
        for _ in range(self.years - 1):
            if estimate := assess(stock):
                decisions.append(managers.decide(estimate, decisions[-1]))
            else:
                # With no assessment, last year's TAC stands.
                decisions.append(replace(decisions[-1], has_failed=True, abundance=np.nan))
            seasons.append(stock.fish(decisions[-1].tac))
        return decisions, seasons

    def measures(self, number: int, information: str) -> dict[str, float]:
        decisions, seasons = self.years_of(number, information)
        said, true = _columns(decisions), _columns(seasons)
        tac, ssb, rate = said["tac"], true["ssb"], true["angler_catch_rate"]
        by_fleet = dict(zip(self.rehearsal.fleets, true["harvest_by_fleet"].mean(0), strict=True))
        has_anglers = np.isfinite(rate).any() or not tac.any()
        return {
            "mean_harvest": sum(by_fleet.values()),
            **{f"fleet_harvest {name}": harvest for name, harvest in by_fleet.items()},
            "mean_tac": tac.mean(),
            "tac_variation": np.abs(np.diff(tac)).sum() / (tac[1:].sum() or np.nan),
            "closed_years": (tac == 0).sum(),
            "probability_below_limit": _if_known(self.limit, float(ssb.min() <= self.limit)),
            "share_of_years_below_limit": _if_known(self.limit, (ssb <= self.limit).mean()),
            "mean_spawning_biomass": ssb.mean(),
            "mean_f": true["f"].mean(),
            "mean_advised_f": said["f"].mean(),
            "share_of_years_overfishing": _if_known(self.f_msy, (true["f"] > self.f_msy).mean()),
            "share_of_years_f_lowered": said["is_f_lowered"].mean(),
            "angler_catch_rate": _mean(rate),
            "share_of_years_yardstick_met": _if_known(
                self.yardstick if has_anglers else np.nan, (rate >= self.yardstick).mean()
            ),
            "abundance_error": np.expm1(_mean(np.log(said["abundance"] / true["abundance"]))),
            "failed_fit_share": _mean(said["has_failed"][1:]),
            "held_points_share": said["points_are_held"].mean(),
        }


def _columns(years: Sequence[Decision | Season]) -> dict[str, Floats]:
    return {name: np.array([getattr(each, name) for each in years]) for name in vars(years[0])}


def _if_known(reference: float, value: float) -> float:
    return np.nan if np.isnan(reference) else value


def _mean(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return known.mean() if len(known) else np.nan
