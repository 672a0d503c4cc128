"""A policy applied to an outlook: the RAH, by age and jurisdiction, and the tables around it."""

import logging
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis_py.analyses.advice.held_f import HeldF
from analysis_py.analyses.advice.outlook import Outlook, listed
from analysis_py.analyses.advice.productivity import Productivity
from analysis_py.analyses.advice.productivity_tables import TableRows, rows_of
from analysis_py.schemas import Row
from analysis_py.science.arrays import Floats
from analysis_py.science.harvest_policy import (
    F_RULES,
    TAC_RULES,
    ControlRule,
    Forecast,
    f_within_risk,
    probability_below,
    tac_range,
)
from analysis_py.science.reference_points import ReferencePoints
from analysis_py.settings.policy import Policy

logger = logging.getLogger(__name__)

_YIELD_TABLE_F = np.arange(41) / 20
_ABUNDANCE_STEPS = 60
# Results of a report that advice works out for itself, and our column for each.
_OUR_COLUMNS = {
    "limit_spawning_biomass": "limit_ssb_kg",
    "target_f": "policy_f",
    "applied_f": "target_f",
    "probability_below_limit": "probability_at_policy_f",
}


@dataclass(frozen=True)
class Advice:
    """`summary` is a row of rah_by_policy. Without an F, it has only a note that says why."""

    summary: Row
    by_age: list[Row]
    by_jurisdiction: list[Row]
    points: ReferencePoints
    rule: ControlRule


def control_rule(policy: Policy, held: HeldF | None = None) -> ControlRule:
    return ControlRule(
        f_by_abundance=held.f_by_abundance if held else policy.held_f_by_abundance,
        fmsy_fraction=policy.fmsy_fraction or 0.0,
        fixed_fmsy=policy.fixed_fmsy,
        reestimate=policy.reestimate_fmsy,
        bias_correct_alpha=policy.bias_correct_alpha,
        limit_reference=policy.limit_reference,
        limit_fraction=policy.limit_fraction,
        p_star=policy.p_star,
        max_tac_change=policy.max_tac_change,
        p_star_waives_tac_change=policy.p_star_waives_tac_change,
    )


def unit_of(outlook: Outlook, policy: Policy | None) -> str:
    return (policy and policy.rah_unit) or outlook.allocation.usual_unit


def limit_of(outlook: Outlook, policy: Policy | None, productivity: Productivity) -> float:
    """The policy's limit reference point; NaN if there is none."""
    if policy is None:
        return np.nan
    return control_rule(policy).limit(productivity.for_policy(outlook, policy)[0])


def advise(outlook: Outlook, policy: Policy, productivity: Productivity) -> Advice:
    held = productivity.held_f(outlook, policy)
    forecast, rule, unit = outlook.forecast, control_rule(policy, held), unit_of(outlook, policy)
    points, choice = productivity.for_policy(outlook, policy)
    abundance, limit = forecast.abundance.sum(), rule.limit(points)
    policy_f = round(float(rule.target_f(abundance, points)), 12)
    summary: Row = {"policy_id": policy.policy_id, "unit": unit}
    has_weights = np.isfinite(outlook.per_fish(unit)).all()
    if np.isnan(policy_f) or not has_weights:
        note = f"No Fmsy, so no advice. {choice.note}"
        if not has_weights:
            note = f"No advice in {unit}, for want of weights at age. Give them, or advise in fish."
        return Advice({**summary, "note": note}, [], [], points, rule)

    f, f_rule, f_note = _choose_f(outlook, policy, policy_f, limit)
    by_age = _harvest_range(outlook, f, unit)
    low, mean, high = _harvest_range(outlook, f, unit, total=True)
    previous_tac = outlook.allocation.tac(outlook.year - 1, unit)
    ends = (mean, mean) if np.isnan(low) else (low, high)
    cause = F_RULES.index(f_rule if f_rule in F_RULES else "target")
    tac_min, tac_max, tac_code = tac_range(rule, *ends, previous_tac, cause)
    amounts = {"rah_min": low, "rah_mean": mean, "rah_max": high}
    amounts |= {"tac_min": tac_min, "tac_max": tac_max}
    tac_rule = TAC_RULES[int(tac_code)]
    notes = [_tac_note(outlook, tac_rule, unit, cause, tac_max), choice.note, f_note]
    notes += [held.note, _fmsy_note(policy, f, points), outlook.caveat]
    counts_spawners = policy.limit_reference or choice.model or held.columns
    summary |= {
        **held.columns,
        **{name: np.round(amount) for name, amount in amounts.items()},
        "target_f": f,
        "policy_f": policy_f,
        "f_rule": f_rule,
        "tac_rule": tac_rule,
        "previous_tac": np.round(previous_tac),
        "abundance": np.round(abundance),
        "category": _category(policy, abundance),
        "f_msy": (policy.fixed_fmsy or points.f_msy) if policy.fmsy_fraction is not None else None,
        "stock_recruit_model": choice.model,
        "ssb_kg": forecast.schedule.ssb(forecast.abundance, f),
        "limit_ssb_kg": limit,
        "next_ssb_kg": forecast.next_ssb(f) if policy.limit_reference else None,
        "probability_below_limit": forecast.probability_below(limit, f),
        "probability_at_policy_f": forecast.probability_below(limit, policy_f),
        "assumptions_used": listed(
            outlook.catch_assumptions,
            outlook.weight_assumptions if unit != "fish" or choice.model else (),
            outlook.spawning_assumptions if counts_spawners else (),
        ),
    }
    summary["note"] = " ".join(filter(None, [*notes, _differences(outlook, summary)])) or None
    key = {"policy_id": policy.policy_id, "unit": unit}
    return Advice(
        summary,
        [key | row for _, row in rows_of("", _age_columns(outlook, f, by_age))],
        [key | row for row in _jurisdiction_rows(outlook, amounts)],
        points,
        rule,
    )


def _choose_f(
    outlook: Outlook, policy: Policy, policy_f: float, limit: float
) -> tuple[float, str, str | None]:
    printed = outlook.printed
    is_reports_own = policy.report_id == outlook.report_id and policy.first_year == outlook.year
    if is_reports_own and policy.p_star and "probability_below_limit" in printed:
        why = (
            " is as printed, since the report does not give all that P* needs."
            " The probabilities here are our own approximation."
        )
        if printed["probability_below_limit"] < policy.p_star:
            return policy_f, "target", f"That P* does not bind{why}"
        if "applied_f" in printed:
            return printed["applied_f"], "p_star", f"The lowered F{why}"
    forecast, notes = outlook.forecast, []
    if policy.p_star and policy_f > 0 and np.isnan(forecast.probability_below(limit, policy_f)):
        forecast = _without_error(forecast)
        # Uncertainty only moves a probability towards a half, so it cannot undo such a breach.
        if not policy.p_star <= np.minimum(forecast.probability_below(limit, policy_f), 0.5):
            return policy_f, "risk_unknown", _why_risk_is_unknown(forecast, limit)
        notes.append(
            "Abundance has no SD, but the policy's F breaks P* even if abundance is exact. F is"
            " lowered as for an SD of 0, which is the most that P* could allow: the true SD may"
            " allow less."
        )
        logger.warning("%s, policy %s: %s", outlook.name, policy.policy_id, notes[0])
    probability = partial(forecast.probability_below, limit)
    f, code = f_within_risk(np.asarray(policy_f), probability, policy.p_star)
    f_rule = F_RULES[int(code)]
    if f_rule == "p_star_unmet":
        notes.append("Even with no fishing the risk is not below P*.")
    if policy.p_star and not outlook.recruits_are_forecast:
        notes.append("Next year's recruits have no forecast, so past years' stand in.")
    return float(f), f_rule, " ".join(notes)


def _without_error(forecast: Forecast) -> Forecast:
    """The limit keeps its own uncertainty."""
    size = 2 * len(forecast.abundance) + 1
    return replace(forecast, covariance=np.zeros((size, size)))


def _why_risk_is_unknown(forecast: Forecast, limit: float) -> str:
    lacking = "a limit reference point" if np.isnan(limit) else "the uncertainty of abundance"
    lacking = "spawning biomass" if np.isnan(forecast.next_ssb(0.0)) else lacking
    return f"P* cannot be applied without {lacking}."


def _differences(outlook: Outlook, summary: Row) -> str | None:
    """Of a data folder's report; a shipped one's are in reconciliation."""

    def shown(value: float) -> str:
        return "none" if np.isnan(value) else f"{value:,.{0 if value > 1000 else 3}f}"

    differing = [
        f"{label} {shown(outlook.printed[label])} (here {shown(summary[column])})"
        for label, column in _OUR_COLUMNS.items()
        if outlook.is_from_user
        and label in outlook.printed
        and not np.isclose(summary[column], outlook.printed[label], rtol=0.01, atol=0.0005)
    ]
    note = f"This advice differs from what {outlook.report_id} gives: {'; '.join(differing)}."
    return note if differing else None


def _fmsy_note(policy: Policy, f: float, points: ReferencePoints) -> str | None:
    """A fraction of an Fmsy that is held can be more than the whole of today's."""
    if policy.fixed_fmsy and f > points.f_msy:
        return (
            f"The policy holds Fmsy at {policy.fixed_fmsy:.3f}, but these estimates put it at"
            f" {points.f_msy:.3f}, below the F advised."
        )
    return None


def _tac_note(
    outlook: Outlook, tac_rule: str, unit: str, cause: int, tac_max: Floats
) -> str | None:
    if tac_rule == "previous_tac_unknown":
        return (
            f"The allocation table has no TAC for {outlook.year - 1} in {unit},"
            " so the limit on change cannot be applied and there is no TAC range."
        )
    if tac_rule != "change_limit_waived":
        return None
    if F_RULES[cause] == "target":
        return "Last year's TAC was 0, so the limit on change does not apply."
    if tac_max > (previous := outlook.allocation.tac(outlook.year - 1, unit)):
        return (
            "The stock is at risk, yet with the limit on change waived its TAC may rise, from"
            f" {previous:,.0f} to as much as {tac_max:,.0f} {outlook.units.instead_of(unit)}."
        )
    return None


def _harvest_range(
    outlook: Outlook, f: float | Floats, unit: str, *, total: bool = False
) -> Floats:
    """One SD below the harvest, the harvest, and one SD above."""

    def harvest(forecast: Forecast) -> Floats:
        by_age = forecast.catch(f) * outlook.per_fish(unit)
        return by_age.sum(-1) if total else by_age

    mean, sd = harvest(outlook.forecast), outlook.forecast.sd(harvest)
    return np.array([np.maximum(mean - sd, 0), mean, mean + sd])


def _age_columns(outlook: Outlook, f: float, harvest: Floats) -> Row:
    forecast = outlook.forecast
    catch = forecast.catch(f)
    return {
        "age": outlook.ages,
        "is_plus_group": np.equal(outlook.ages, outlook.ages[-1]),
        "abundance": np.round(forecast.abundance),
        "selectivity": forecast.schedule.selectivity,
        "fishing_mortality": forecast.schedule.mortality(f)[0],
        "exploitation_rate": replace(forecast, abundance=np.ones_like(catch)).catch(f),
        "catch_fish": np.round(catch),
        **dict(zip(("rah_min", "rah_mean", "rah_max"), np.round(harvest), strict=True)),
        "next_abundance": np.round(_next_abundance(outlook, f)),
    }


def _next_abundance(outlook: Outlook, f: float) -> Floats:
    """The first age is NaN if nobody has forecast it."""
    numbers = outlook.forecast.next_abundance(f)
    numbers[0] = numbers[0] if outlook.recruits_are_forecast else np.nan
    return numbers


def _jurisdiction_rows(outlook: Outlook, amounts: Row) -> list[Row]:
    share_year = outlook.allocation.share_year(outlook.year)
    shares = {} if share_year is None else outlook.allocation.shares[share_year]
    return [
        {"agency": agency, "share": share, "share_year": share_year}
        | {name: np.round(amount * share) for name, amount in amounts.items()}
        for agency, share in shares.items()
    ]


def _category(policy: Policy, abundance: float) -> str | None:
    return next((name for least, name in policy.categories[::-1] if abundance >= least), None)


def yield_rows(outlook: Outlook, unit: str, limit: float) -> TableRows:
    for f in _YIELD_TABLE_F:
        low, mean, high = np.round(_harvest_range(outlook, f, unit, total=True))
        numbers = _next_abundance(outlook, f)
        yield (
            "yield_table",
            {
                "f": f,
                "harvest_min": low,
                "harvest_mean": mean,
                "harvest_max": high,
                "unit": unit,
                "next_abundance": np.round(numbers.sum()),
                "next_older_abundance": np.round(numbers[1:].sum()),
                "next_ssb_kg": outlook.forecast.next_ssb(f),
                "probability_below_limit": outlook.forecast.probability_below(limit, f),
            },
        )


def control_rule_rows(outlook: Outlook, policy: Policy, advice: Advice) -> TableRows:
    """What the policy would do with more or fewer fish of the same ages and relative error."""
    now, rule, unit = outlook.forecast, advice.rule, advice.summary["unit"]
    if now.covariance is None and advice.summary["f_rule"] in ("p_star", "p_star_unmet"):
        now = _without_error(now)
    bends = [fish for fish, _ in (*(policy.sliding_f or ()), *policy.categories) if fish > 0]
    most = max(2 * now.abundance.sum(), 1.25 * max(bends, default=0))
    totals = np.union1d(np.linspace(0, most, _ABUNDANCE_STEPS + 1)[1:], bends)
    scale = totals / now.abundance.sum()
    scaled = Forecast(scale[:, None] * now.abundance, now.schedule, scale * now.recruits)
    policy_f, limit = rule.target_f(totals, advice.points), rule.limit(advice.points)

    f_grid = np.linspace(0, policy_f.max(), 5)
    log_sds = [now.risk_log_sd(f) for f in f_grid]
    f, _ = f_within_risk(
        policy_f,
        lambda f: probability_below(limit, scaled.next_ssb(f), np.interp(f, f_grid, log_sds)),
        rule.p_star,
    )
    yield from rows_of(
        "control_rule_curves",
        {
            "policy_id": policy.policy_id,
            "abundance": np.round(totals),
            "ssb_kg": now.schedule.ssb(scaled.abundance, f),
            "category": np.array([_category(policy, each) for each in totals], dtype=object),
            "policy_f": policy_f,
            "target_f": f,
            "rah_mean": np.round((scaled.catch(f) * outlook.per_fish(unit)).sum(-1)),
            "unit": unit,
        },
    )
