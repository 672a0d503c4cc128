"""Risk analyses of an outlook, summed up by year and by scenario."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from analysis_py.analyses.advice.harvest import control_rule, limit_of, unit_of
from analysis_py.analyses.advice.outlook import Outlook, listed
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.productivity_tables import TableRows, rows_of
from analysis_py.errors import FitError
from analysis_py.parallel import ordered_map
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.harvest_policy import ControlRule
from analysis_py.science.reference_points import f_0_1_of_curve
from analysis_py.science.risk import Outcome, Scenario, World, simulate
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import Pairs
from analysis_py.settings.policy import Policy, policy_in_force
from analysis_py.settings.risk import RiskAnalysis

_QUANTILES = {"q05": 0.05, "q25": 0.25, "median": 0.5, "q75": 0.75, "q95": 0.95}
_WHISKER_RANGES = 1.5
# Fewer constant rates than this do not trace a yield curve well enough to find its F0.1.
_FEWEST_IN_A_SWEEP = 10


@dataclass(frozen=True)
class _Case:
    """Without a scenario, it cannot be simulated, and the note says why."""

    key: Row
    scenario: Scenario | None
    note: str | None = None


def read_analyses(table: pl.DataFrame) -> Iterator[RiskAnalysis]:
    for row in table.sort("analysis_id").iter_rows(named=True):
        given = {name: value for name, value in row.items() if value is not None}
        if "policy_ids" in given:
            given["policy_ids"] = given["policy_ids"].split()
        if "highest_f" in given:
            highest, step = float(given.pop("highest_f")), float(given.pop("f_step"))
            grid = np.arange(round(highest / step) + 1) * step
            given |= {"constant_f": grid.round(9).tolist(), "policy_ids": (), "by_year": False}
        yield RiskAnalysis(**given)


def risk_rows(
    outlook: Outlook,
    analysis: RiskAnalysis,
    policies: Sequence[Policy],
    productivity: Productivity,
) -> TableRows:
    """Raises FitError if the stock has no usable stock-recruit curve."""
    start = outlook.as_of(analysis.start_year) if analysis.start_year else outlook
    in_force = policy_in_force(policies, outlook.stock_id, outlook.year)
    unit, usual_limit = unit_of(outlook, in_force), limit_of(outlook, in_force, productivity)
    skipped = 1 if analysis.start_year else 0
    choice = productivity.choose(start, analysis.stock_recruit_model)
    if choice.curve is None:
        raise FitError(f"{outlook.name} cannot be simulated. {choice.note}")
    world = _world(start, analysis, choice.curve, unit)
    cases = [
        _policy_case(start, analysis, each, productivity, world)
        for each in policies
        if each.stock_id == outlook.stock_id
        and (analysis.policy_ids is None or each.policy_id in analysis.policy_ids)
    ]
    cases += [
        _Case({"constant_f": f}, Scenario(ControlRule.constant(f))) for f in analysis.constant_f
    ]
    runnable = [(each, each.scenario) for each in cases if each.scenario]
    outcomes = simulate(
        world,
        [Scenario(ControlRule.constant(0.0)), *(scenario for _, scenario in runnable)],
        years=analysis.years + skipped,
        runs=analysis.runs,
        seed=analysis.seed,
        mapper=partial(ordered_map, description="simulating"),
    )
    unfished, *outcomes = ({name: each[name][:, skipped:] for name in each} for each in outcomes)

    settings = {
        "analysis_id": analysis.analysis_id,
        "stock_recruit_model": choice.model,
        "recruitment_noise": analysis.recruitment_noise,
        "assessment_cv": analysis.assessment_cv,
        "years": analysis.years,
        "runs": analysis.runs,
        "unit": unit,
        "f_0_1": _simulated_f_0_1([case for case, _ in runnable], outcomes),
        "assumptions_used": listed(
            outlook.catch_assumptions, outlook.weight_assumptions, outlook.spawning_assumptions
        ),
    }
    for case in cases:
        if not case.scenario:
            yield "risk_summary", settings | case.key | {"note": case.note}
    for (case, scenario), outcome in zip(runnable, outcomes, strict=True):
        limit = (
            scenario.rule.limit(scenario.points) if scenario.rule.limit_reference else usual_limit
        )
        note = " ".join(dict.fromkeys(filter(None, [choice.note, case.note]))) or None
        measures = _measures(outcome, unfished, limit) | _lows(outlook, analysis, outcome)
        yield "risk_summary", settings | case.key | measures | {"note": note}
        if not analysis.by_year:
            continue
        key = {"analysis_id": analysis.analysis_id, **case.key}
        for table, row in _yearly_rows(outlook, outcome, start.year + skipped, unit, limit):
            yield table, key | row


def _policy_case(
    outlook: Outlook,
    analysis: RiskAnalysis,
    policy: Policy,
    productivity: Productivity,
    world: World,
) -> _Case:
    held = productivity.held_f(outlook, policy)
    key, rule = {"policy_id": policy.policy_id}, control_rule(policy, held)
    points, choice = productivity.for_policy(outlook, policy)
    if np.isnan(rule.target_f(0.0, points)):
        return _Case(key, None, f"No Fmsy, so the policy cannot be simulated. {choice.note}")
    notes = [choice.note, held.note]
    if rule.reestimate and world.pairs is None:
        notes.append("There is no series to refit, so the reference points are held.")
    if rule.p_star and np.isnan(rule.limit(points)):
        notes.append("P* is not applied while there is no limit reference point.")
    scenario = Scenario(rule.target_only() if analysis.target_only else rule, points)
    return _Case(key, scenario, " ".join(filter(None, notes)))


def _world(outlook: Outlook, analysis: RiskAnalysis, curve: Curve, unit: str) -> World:
    forecast, lag, pairs = outlook.forecast, outlook.ages[0], outlook.pairs()
    has_series = outlook.printed_curve is None
    ssb = outlook.history.ssb
    # Where earlier years are not known, the first that is stands in for them.
    past_ssb = np.concatenate([np.full(lag, ssb[0]), ssb[:-1]])[len(ssb) - 1 :]
    drawn = [*range(len(outlook.ages)), -1]
    # The reports' own analyses draw every year class from the curve.
    uses_forecast = outlook.recruits_are_forecast and analysis.report_id is None
    from_fit = analysis.start_cv is None and forecast.covariance is not None
    curve, noise_size = _recruitment(outlook, analysis, curve)
    return World(
        abundance=forecast.abundance,
        schedule=forecast.schedule,
        harvest_per_fish=outlook.per_fish(unit),
        past_ssb=past_ssb,
        curve=curve,
        noise=analysis.recruitment_noise,
        noise_size=np.asarray(noise_size),
        start_cv=analysis.start_cv or 0.0,
        start_covariance=np.asarray(forecast.covariance)[np.ix_(drawn, drawn)]
        if from_fit
        else None,
        next_recruits=forecast.recruits if uses_forecast else None,
        assessment_cv=analysis.assessment_cv,
        previous_tac=outlook.allocation.tac(outlook.year - 1, unit),
        pairs=pairs if has_series else None,
        pairs_hold_start=outlook.history.last_fitted_year == outlook.year,
    )


def _recruitment(
    outlook: Outlook, analysis: RiskAnalysis, curve: Curve
) -> tuple[Curve, Floats | float]:
    """The curve that the noise is drawn about, and the size of the noise."""
    noise, pairs = analysis.recruitment_noise, outlook.pairs()
    if noise == "normal" and analysis.recruitment_sd_fish is not None:
        return curve, analysis.recruitment_sd_fish
    if outlook.printed_curve:
        if noise == "lognormal":
            return curve, curve.log_sd
        raise FitError(f"{outlook.name} has no series of recruits, so its noise must be lognormal.")
    if noise == "lognormal":
        curve = about_past_recruits(curve, pairs)
        return curve, curve.log_sd
    expected = curve.recruits(pairs.ssb)
    if noise == "resampled":
        return curve, pairs.recruits / expected
    # Normal noise is about the mean, so the curve is scaled to that.
    ratio = pairs.recruits.mean() / expected.mean()
    scaled = replace(curve, log_alpha=curve.log_alpha + np.log(ratio))
    return scaled, np.std(pairs.recruits - ratio * expected)


def about_past_recruits(curve: Curve, pairs: Pairs) -> Curve:
    """The curve as the median of past recruits, with their spread about it.

    One fitted to the mean, or without its period term, would breed more or fewer than the stock.
    """
    logs = np.log(pairs.recruits / curve.recruits(pairs.ssb))
    return replace(curve, log_alpha=curve.log_alpha + logs.mean(), log_sd=logs.std())


def _measures(outcome: Outcome, unfished: Outcome, limit: float) -> Row:
    ssb, harvest = outcome["spawning_biomass"], outcome["harvest"]
    changes = np.abs(np.diff(harvest)).sum()
    return {
        "mean_f": outcome["fishing_mortality"].mean(),
        "mean_harvest": harvest.mean(),
        "harvest_variation": changes / (harvest[:, 1:].sum() or np.nan),
        "ssb_share_of_unfished": ssb.mean() / unfished["spawning_biomass"].mean(),
        "survival": outcome["survival"].mean(),
        "older_survival": outcome["older_survival"].mean(),
        "limit_ssb_kg": limit,
        "probability_below_limit": _ever_at_or_below(ssb, limit),
        "share_of_years_f_lowered": outcome["is_f_lowered"].mean(),
    }


def _lows(outlook: Outlook, analysis: RiskAnalysis, outcome: Outcome) -> Row:
    """The chance of falling as low as in a named year of the past."""
    by_year = dict(zip(outlook.history.years, outlook.history.abundance, strict=True))
    asked = (
        ("abundance", analysis.low_abundance_year, 0),
        ("older_abundance", analysis.low_older_abundance_year, 1),
    )
    return {
        f"probability_low_{name}": _ever_at_or_below(outcome[name], by_year[year][first:].sum())
        for name, year, first in asked
        if year in by_year
    }


def _ever_at_or_below(values: Floats, level: float) -> float:
    return np.nan if np.isnan(level) else float((values <= level).any(axis=1).mean())


def _simulated_f_0_1(cases: Sequence[_Case], outcomes: Sequence[Outcome]) -> float:
    yields = {0.0: 0.0} | {
        case.key["constant_f"]: outcome["harvest"].mean()
        for case, outcome in zip(cases, outcomes, strict=True)
        if "constant_f" in case.key
    }
    f, harvest = np.transpose(sorted(yields.items()))
    return f_0_1_of_curve(f, harvest) if len(f) >= _FEWEST_IN_A_SWEEP else np.nan


def _yearly_rows(
    outlook: Outlook, outcome: Outcome, first_year: int, unit: str, limit: float
) -> TableRows:
    units = {
        "abundance": "fish",
        "spawning_biomass": outlook.units.spawning,
        "target_f": "per_year",
        "fishing_mortality": "per_year",
        "harvest": unit,
    }
    for measure, own_unit in units.items():
        values = np.sort(np.ascontiguousarray(outcome[measure].T), axis=1)
        quantiles = dict(
            zip(_QUANTILES, np.quantile(values, list(_QUANTILES.values()), axis=1), strict=True)
        )
        reach = _WHISKER_RANGES * (quantiles["q75"] - quantiles["q25"])
        inside = (values >= (quantiles["q25"] - reach)[:, None]) & (
            values <= (quantiles["q75"] + reach)[:, None]
        )
        has_limit = measure == "spawning_biomass" and not np.isnan(limit)
        yield from rows_of(
            "risk_by_year",
            {
                "measure": measure,
                "projection_year": first_year + np.arange(len(values)),
                "mean": values.mean(axis=1),
                "minimum": values[:, 0],
                "whisker_low": values.min(axis=1, where=inside, initial=np.inf),
                **quantiles,
                "whisker_high": values.max(axis=1, where=inside, initial=-np.inf),
                "maximum": values[:, -1],
                "probability_below_limit": (values <= limit).mean(axis=1) if has_limit else np.nan,
                "unit": own_unit,
            },
        )
