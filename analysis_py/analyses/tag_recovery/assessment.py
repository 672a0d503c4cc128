"""One assessment of tags: survival, then F and M, then where the tags came back."""

import math
from dataclasses import replace

import numpy as np
import polars as pl
from scipy.special import chdtrc

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.results import Results, as_share, on_log_scale
from analysis_py.analyses.tag_recovery.records import RESULTS, records_of
from analysis_py.schemas import Row, Tables
from analysis_py.science import multinomial
from analysis_py.science.arrays import Floats
from analysis_py.science.intervals import Z_95
from analysis_py.science.optimiser import Fit
from analysis_py.science.tags import Rates, Releases, brownie, fit_constant_survival
from analysis_py.settings.tag_recovery import Settings

_RANGE_AS_MULTIPLES = (0.5, 0.75, 0.9, 1.1, 1.25, 1.5, 2)
_POOR_FIT_CHANCE = 0.01


def assess(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    releases, recoveries = records_of(settings, tables)
    results = Results(settings)
    tags = _as_arrays(releases, recoveries, results)
    _add_survival(tags, results)
    _add_areas(recoveries, results)
    expected, failure = np.full(tags.recovered.shape, np.nan), None
    if settings.reporting_rate or tags.recovered[tags.is_reward].any():
        rates = Rates(
            tags,
            settings.reward_reporting_rate if tags.is_reward.all() else settings.reporting_rate,
            settings.reward_reporting_rate,
            settings.tag_retention,
        )
        fit = rates.fit()
        if not (failure := _failure(tags, fit)):
            expected = tags.released[:, None] * np.exp(rates.log_shares(fit.parameters))
            inflation = _judge_fit(settings, rates, fit, expected, results)
            _add_rates(rates, fit, inflation, results)
            _add_reporting_rate(settings, rates, fit, inflation, results)
            _add_range(settings, rates, fit, inflation, results)
    else:
        results.remarks.notes.append("F and M need the setting reporting_rate, or reward tags.")
    results.rows["tag_returns"] = [
        {
            "release_year": int(tags.release_years[row]),
            "reward": bool(tags.is_reward[row]),
            "recovery_year": int(tags.years[column]),
            "released": tags.released[row],
            "recovered": tags.recovered[row, column],
            "expected": expected[row, column],
        }
        for row, column in np.argwhere(tags.is_at_large)
    ]
    return results.tables(RESULTS, tags.years, failure)


def _as_arrays(releases: pl.DataFrame, recoveries: pl.DataFrame, results: Results) -> Releases:
    last = max(recoveries["recovery_year"])
    if late := [year for year in releases["release_year"] if year > last]:
        results.remarks.notes.append(
            f"The releases of {year_ranges(late)} are left out: the recoveries end in {last}."
        )
    key = ["release_year", "reward"]
    groups = releases.filter(pl.col("release_year") <= last).group_by(key).agg(pl.sum("released"))
    groups = groups.sort(key).with_row_index("row")
    years = np.arange(groups["release_year"][0], last + 1)
    cells = recoveries.join(groups, on=key)
    recovered = np.zeros((groups.height, len(years)))
    place = cells["row"].to_numpy(), cells["recovery_year"].to_numpy() - years[0]
    np.add.at(recovered, place, cells["recovered"].to_numpy())
    if unlisted := set(years.tolist()) - set(recoveries["recovery_year"]):
        results.remarks.warnings.append(
            f"tag_recoveries has no row for {year_ranges(unlisted)}, which is taken as no fishing."
            " If no tag came back, add a row with 0. If none were collected, M is too high."
        )
    if unseen := groups.join(recoveries, on=key, how="anti")["release_year"].to_list():
        results.remarks.warnings.append(
            f"tag_recoveries has no row for a release of {year_ranges(unseen)}, so none of its tags"
            " is taken to have come back. If that is so, add a row with 0."
        )
    release_years, released, is_reward = (
        groups[name].to_numpy() for name in ("release_year", "released", "reward")
    )
    return Releases(years, release_years, released, recovered, is_reward)


def _add_survival(every_tag: Releases, results: Results) -> None:
    notes, has_returns = results.remarks.notes, every_tag.recovered.any(axis=1)
    # The two kinds of tag come back at different rates, so they cannot be pooled.
    is_one_kind = every_tag.is_reward == every_tag.is_reward[has_returns].all()
    if not is_one_kind.all():
        notes.append("Brownie's survival leaves out the reward tags; F and M take them in.")
    if unreturned := every_tag.release_years[is_one_kind & ~has_returns].tolist():
        notes.append(f"No tag of {year_ranges(unreturned)} came back, so it gives no survival.")
    tags = every_tag.only(is_one_kind & has_returns)
    found, years = brownie(tags), tags.release_years.tolist()
    for year, rate, log_sd in zip(years, *found[3:], strict=True):
        results.estimate("recovery_rate", "proportion", _from_log_sd(rate, log_sd), year=year)
    if len(years) == 1:
        notes.append("Survival needs recoveries from the releases of two years or more.")
        return
    for year, span, survival, log_sd, adjusted in zip(
        years, np.diff(years).tolist(), *found[:3], strict=False
    ):
        yearly = _from_log_sd(survival ** (1 / span), log_sd / span)
        if span == 1:
            results.estimate("survival", "proportion", yearly, year=year)
            results.estimate("survival_bias_adjusted", "proportion", adjusted, year=year)
        else:
            results.estimate("survival_across_gap", "proportion", yearly, year=year)
            notes.append(
                f"The release after {year}'s is {year + span}'s, so the years between have only"
                " their geometric mean survival: survival_across_gap."
            )
    if odd := [y for y, each in zip(years, found.survival, strict=False) if not 0 < each <= 1]:
        results.remarks.warnings.append(
            f"Survival from {year_ranges(odd)} is 0 or above 1. Too few tags came back, or the"
            " releases differ in how many of their tags do."
        )
    fit = fit_constant_survival(every_tag.only(is_one_kind))
    if fit.converged:
        constant = _from_log_sd(math.exp(fit.parameters[0]), fit.sd[0])
        results.estimate("constant_survival", "proportion", constant)
    else:
        notes.append(f"There is no constant_survival. {' '.join(fit.problems)}")


def _from_log_sd(estimate: float, log_sd: float) -> Row:
    return on_log_scale(estimate, estimate * log_sd if estimate else 0)


def _failure(tags: Releases, fit: Fit) -> str | None:
    if len(set(tags.release_years)) == 1:
        return "F and M cannot be told apart with one year's release. Add another year's."
    if fit.converged and not fit.on_bound[2:].any():
        return None
    return (
        f"{' '.join(fit.problems) or 'F has no upper limit in some year.'}\nMore tags may have come"
        " back than reporting_rate and tag_retention allow, or too few to tell F from M."
    )


def _judge_fit(
    settings: Settings, rates: Rates, fit: Fit, expected: Floats, results: Results
) -> float:
    """Returns what standard errors are multiplied by."""
    deviance = multinomial.deviance(rates.tags.counts, rates.log_shares(fit.parameters))
    freedom = multinomial.informative_freedom(expected, int((fit.sd > 0).sum()))
    results.diagnostics |= {
        "log_likelihood": -fit.value,
        "largest_gradient": fit.largest_gradient,
        "deviance": deviance,
        "degrees_of_freedom": freedom,
    }
    inflation = math.sqrt(max(deviance / freedom, 1)) if freedom > 0 else 1.0
    if settings.overdispersed:
        results.remarks.notes.append(f"The SDs of F and M are multiplied by {inflation:.2f}.")
        return inflation
    if freedom > 0 and chdtrc(freedom, deviance) < _POOR_FIT_CHANCE:
        results.remarks.warnings.append(
            f"F and M fit the recoveries poorly (deviance {deviance:.0f} on {freedom} degrees of"
            " freedom). Look at tag_returns; 'overdispersed: true' widens their intervals."
        )
    return 1.0


def _natural_mortality(fit: Fit, inflation: float) -> Row:
    """M is a difference, Z less F, so its error is nearer normal than lognormal."""
    rate, sd = float(fit.parameters[0]), float(fit.sd[0] * inflation)
    ends = {"sd": sd, "lower": max(rate - Z_95 * sd, 0.0), "upper": rate + Z_95 * sd}
    return {"estimate": rate, **(ends if sd else {})}


def _add_rates(rates: Rates, fit: Fit, inflation: float, results: Results) -> None:
    results.estimate("natural_mortality", "per_year", _natural_mortality(fit, inflation))
    if fit.on_bound[0]:
        results.remarks.warnings.append(
            "M is estimated at 0, and F's intervals are too narrow. Fishing alone accounts for"
            " every death, so the reporting rate is probably too low."
        )
    tags = rates.tags
    for year, log_f, log_sd in zip(
        tags.years[tags.has_recoveries].tolist(), fit.parameters[2:], fit.sd[2:], strict=True
    ):
        fishing = _from_log_sd(math.exp(log_f), log_sd * inflation)
        results.estimate("fishing_mortality", "per_year", fishing, year=year)
    for year in tags.years[~tags.has_recoveries].tolist():
        results.estimate("fishing_mortality", "per_year", 0, year=year)


def _add_reporting_rate(
    settings: Settings, rates: Rates, fit: Fit, inflation: float, results: Results
) -> None:
    """What reward tags say of it, even if the settings give one."""
    is_reward, given = rates.tags.is_reward, rates.reporting_rate
    if is_reward.all() and settings.reporting_rate:
        results.remarks.warnings.append("Every tag is a reward tag, so reporting_rate is not used.")
    if is_reward.all() or not is_reward.any():
        return
    free = replace(rates, reporting_rate=None).fit() if given else fit
    if not free.converged:
        results.remarks.notes.append("The reward tags are too few to give a reporting rate.")
        return
    rate = as_share(free.parameters[1], free.sd[1] * inflation)
    results.estimate("reporting_rate", "proportion", rate)
    said = f"Reward tags put the reporting rate at {rate['estimate']:.2f}"
    if free.on_bound[1]:
        results.remarks.warnings.append(f"{said}, which is a limit. Check the column reward.")
    elif given and not rate["lower"] <= given <= rate["upper"]:
        results.remarks.warnings.append(
            f"{said}, but F and M use the {given:g} of the settings. Remove it to use theirs."
        )
    else:
        results.remarks.notes.append(f"{said}{f'; F and M use {given:g}' if given else ''}.")


def _add_range(
    settings: Settings, rates: Rates, fit: Fit, inflation: float, results: Results
) -> None:
    used = float(fit.parameters[1])
    others = settings.reporting_rate_range or [
        min(float(f"{used * multiple:.2g}"), 1.0) for multiple in _RANGE_AS_MULTIPLES
    ]
    varied = "reward_reporting_rate" if rates.tags.is_reward.all() else "reporting_rate"
    shown = []
    for rate in sorted({used, *others}):
        refit = fit if rate == used else replace(rates, **{varied: rate}).fit()  # type: ignore[arg-type]
        row: Row = {"reporting_rate": rate, "is_used": rate == used}
        if not _failure(rates.tags, refit):
            row |= _natural_mortality(refit, inflation)
            row["natural_mortality"] = row.pop("estimate")
            row["mean_fishing_mortality"] = np.exp(refit.parameters[2:]).sum() / len(
                rates.tags.years
            )
            row["log_likelihood"] = -refit.value
        results.rows["tag_reporting_range"].append(row)
        mortality = f"{row['natural_mortality']:.2f}" if "log_likelihood" in row else "no fit"
        shown.append(f"{mortality} at {rate:.2g}")
    results.remarks.notes.append(f"M rests on the reporting rate: {', '.join(shown)}.")


def _add_areas(recoveries: pl.DataFrame, results: Results) -> None:
    """Of the tags from each release area, the share that came back from each area."""
    placed = recoveries.drop_nulls("recovery_area")
    unplaced = recoveries.filter(pl.col("recovery_area").is_null())["recovered"].sum()
    if placed.height and unplaced:
        results.remarks.notes.append(
            f"{unplaced:,.0f} recoveries have no area, so are in no share."
        )
    key = ["release_area", "recovery_area"]
    sums = placed.group_by(key).agg(pl.sum("recovered")).sort(key)
    sums = sums.with_columns(total=pl.sum("recovered").over("release_area"))
    for origin, area, tags, total in sums.filter(pl.col("total") > 0).rows():
        results.estimate("recoveries", "fish", tags, fleet=origin, area=area)
        results.estimate(
            "recovery_share", "proportion", _wilson(tags, total), fleet=origin, area=area
        )


def _wilson(count: float, total: float) -> Row:
    """Wilson's interval of a share, which holds up when few tags came back."""
    share, widened = count / total, total + Z_95**2
    middle = (count + Z_95**2 / 2) / widened
    half = Z_95 * math.sqrt(count * (1 - share) + Z_95**2 / 4) / widened
    ends = {"lower": max(middle - half, 0.0), "upper": min(middle + half, 1.0)}
    return {"estimate": share, "sd": math.sqrt(share * (1 - share) / total), **ends}
