"""Outlooks from what the reports print, shipped or in a data folder."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from scipy.special import ndtri

from analysis_py.analyses.advice.allocation import allocation_of
from analysis_py.analyses.advice.fitted_biology import catch_weights
from analysis_py.analyses.advice.outlook import (
    Array,
    History,
    Outlook,
    Row,
    moving_together,
    with_typical_recruits,
)
from analysis_py.analyses.biology import at_age
from analysis_py.analyses.stock import advice_year, of_whole_stock
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.reference_points import Schedule
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import FEWEST_PAIRS
from analysis_py.units import KG_PER_LB

_LIMITS = ("unfished_spawning_biomass", "b_msy")
_RICKER = ("ricker_log_alpha", "ricker_beta", "ricker_sigma")
_REFERENCE_LABELS = ("f_msy", *_LIMITS, "unfished_spawning_biomass_log_sd", *_RICKER)


def published_outlooks(tables: Tables) -> list[Outlook]:
    """One for each stock and report that gives selectivity. A year's last is preferred."""
    estimates = of_whole_stock(tables["published_estimates"])
    outlooks = []
    for _, of_stock in sorted(estimates.partition_by("stock_id", as_dict=True).items()):
        reports = sorted(of_stock.partition_by("report_id"), key=lambda own: _rank(tables, own))
        found: list[Outlook] = []
        for place, own in enumerate(reports):
            if (year := advice_year(own)) is not None:
                found.append(_outlook(tables, reports[: place + 1], year, found))
        last = {each.year: each for each in found}
        outlooks += [replace(each, is_preferred=last[each.year] is each) for each in found]
    return outlooks


def reference_values(printed: Mapping[str, float]) -> dict[str, float]:
    """Those of a report's results that hold for later years too."""
    return {label: printed[label] for label in _REFERENCE_LABELS if label in printed}


def printed_recruits(
    tables: Tables, stock_id: str, report_id: str | None, year: int
) -> tuple[float, float] | None:
    """A report's forecast and its SD, which may be NaN."""
    rows = of_whole_stock(tables["published_estimates"]).filter(
        stock_id=stock_id, report_id=report_id, label="forecast_recruitment", year=year
    )
    if rows.is_empty():
        return None
    is_from_user = _report(tables, rows)["is_from_user"]
    return rows["estimate"][0], float(_sd(rows).to_numpy()[0]) if is_from_user else np.nan


def _report(tables: Tables, own: pl.DataFrame) -> Row:
    return tables["reports"].filter(report_id=own["report_id"][0]).row(0, named=True)


def _rank(tables: Tables, own: pl.DataFrame) -> tuple[object, ...]:
    """By the year advised, or else the report's date; a data folder's wins a tie."""
    report = _report(tables, own)
    dated = report["year"] or 0
    return advice_year(own) or dated, report["is_from_user"], dated, report["report_id"]


def _outlook(
    tables: Tables, reports: Sequence[pl.DataFrame], year: int, earlier: Sequence[Outlook]
) -> Outlook:
    """`reports` are the stock's up to this one, and `earlier` their outlooks."""
    own = reports[-1]
    stock_id, report = own["stock_id"][0], _report(tables, own)
    now = own.filter(pl.col("year").fill_null(year) == year).sort("year")
    ages = sorted(set(now.filter(label="selectivity")["age"]))
    # Of one label, this year's value wins, then the nearest later year's.
    totals = own.filter(pl.col("age").is_null(), pl.col("year").fill_null(year) >= year)
    printed = dict(totals.sort("year", descending=True).select("label", "estimate").rows())
    years, abundance = _abundance(reports, year, ages)
    fecundity, spawning_assumptions = _fecundity(tables, stock_id, now, years, ages)
    ssb = (abundance * fecundity).sum(-1)
    notes = []

    # Maturity is assumed, so spawning biomass is put on the scale of the report's own.
    printed_ssb = _total(now, "spawning_biomass")
    scale = float(np.nan_to_num(printed_ssb / ssb[-1], nan=1.0)) if ssb[-1] else 1.0
    if lender := _lender(printed, earlier, years, ages):
        printed = reference_values(lender.printed) | printed
        scale = lender.spawning_scale if np.isnan(printed_ssb) else scale
        notes.append(
            f"{report['report_id']} gives no Fmsy and too few years to estimate one, so the"
            f" reference points that it lacks are those of {lender.report_id}."
        )
    elif np.isnan(printed_ssb) and np.isfinite(ssb[-1]) and set(_LIMITS) & set(printed):
        notes.append(
            f"{report['report_id']} gives no spawning_biomass, so ours may be on another scale"
            " than its limit."
        )

    natural_mortality, catch_assumptions = _filled(
        tables,
        stock_id,
        "natural_mortality",
        _first_known(_by_age(now, "natural_mortality", ages), _total(now, "natural_mortality")),
        ages,
    )
    catch_weight, weight_assumptions = _catch_weights(tables, stock_id, now, year, ages)
    schedule = Schedule(
        natural_mortality, _by_age(now, "selectivity", ages), scale * fecundity[-1], catch_weight
    )
    allocation = allocation_of(tables, stock_id)
    if np.isnan(catch_weight).any():
        allocation = replace(allocation, unit_without_tacs="fish")
        notes.append("The stock has no weights at age, so it can be advised only in fish.")
    elif np.isnan(ssb[-1]):
        notes.append("The stock has no spawning biomass, for want of maturity or weight at age.")

    history = History(years, abundance, scale * ssb, year - 1)
    recruits = printed_recruits(tables, stock_id, report["report_id"], year + 1)
    next_recruits, next_sd = recruits or (0.0, np.nan)
    sd = _sd_at_age(now, abundance[-1], ages, is_from_user=report["is_from_user"])
    if np.isnan(next_sd):
        # Recruits without a range of their own are given the CV of this year's.
        next_sd = next_recruits * sd[0] / (abundance[-1, 0] or np.inf)
    # The reports set their limits as shares of SSB0, so a limit is as uncertain as SSB0 is.
    limit_log_sd = printed.get("unfished_spawning_biomass_log_sd", 0.0)
    # The reports' total ranges are the sums of their ranges by age, so the ages move together.
    covariance = moving_together(sd, next_sd)
    forecast = Forecast(abundance[-1], schedule, next_recruits, covariance, limit_log_sd)
    log_alpha, beta, sigma = (printed.get(label, np.nan) for label in _RICKER)
    has_curve = np.isfinite(beta * ssb[-1])
    return Outlook(
        stock_id=stock_id,
        year=year,
        report_id=report["report_id"],
        assessment_id=None,
        ages=tuple(ages),
        forecast=forecast if recruits else with_typical_recruits(forecast, history),
        history=history,
        allocation=allocation,
        catch_assumptions=tuple(catch_assumptions),
        weight_assumptions=tuple(weight_assumptions),
        spawning_assumptions=tuple(spawning_assumptions),
        recruits_are_forecast=recruits is not None,
        printed=printed,
        printed_curve=Curve("ricker", log_alpha, beta, log_sd=sigma) if has_curve else None,
        spawning_scale=scale,
        caveat=" ".join(notes) or None,
        is_simulated=report["is_simulated"],
        is_from_user=report["is_from_user"],
    )


def _lender(
    printed: Mapping[str, float], earlier: Sequence[Outlook], years: np.ndarray, ages: Sequence[int]
) -> Outlook | None:
    """The last report with an Fmsy, for one that neither gives one nor allows one to be fitted."""
    if {"f_msy", "ricker_beta"} & set(printed) or len(years) - 1 - ages[0] >= FEWEST_PAIRS:
        return None
    alike = (each for each in reversed(earlier) if each.ages == tuple(ages))
    return next((each for each in alike if "f_msy" in each.printed), None)


def _by_age(now: pl.DataFrame, label: str, ages: Sequence[int], column: str = "estimate") -> Array:
    given = dict(now.filter(label=label).select("age", column).rows())
    return np.array([given.get(age) for age in ages], dtype=float)


def _total(now: pl.DataFrame, label: str, column: str = "estimate") -> float:
    values = now.filter(pl.col("age").is_null(), label=label)[column].drop_nulls()
    return values[-1] if len(values) else np.nan


def _first_known(first: Array, *others: Array | float) -> Array:
    for other in others:
        first = np.where(np.isnan(first), other, first)
    return first


def _abundance(
    reports: Sequence[pl.DataFrame], year: int, ages: Sequence[int]
) -> tuple[np.ndarray, Array]:
    """Each year from the last report that gives it with this plus group, back to the first gap."""
    by_report = (each.filter(label="abundance").drop_nulls("age") for each in reports)
    given = {
        (each_year, age): estimate
        for rows in by_report
        if rows["age"].max() == ages[-1]
        for each_year, age, estimate in rows.select("year", "age", "estimate").rows()
    }
    first = year
    while all((first - 1, age) in given for age in ages):
        first -= 1
    years = np.arange(first, year + 1)
    return years, np.array([[given[y, age] for age in ages] for y in years])


def _fecundity(
    tables: Tables, stock_id: str, now: pl.DataFrame, years: np.ndarray, ages: Sequence[int]
) -> tuple[Array, list[Row]]:
    """NaN if the stock has no weights or no maturity. A report's biomass in lb implies weights."""
    implied_kg = _by_age(now.filter(unit="lb"), "biomass", ages) * KG_PER_LB
    printed = {
        "weight_kg": [_by_age(now, "weight", ages), implied_kg / _by_age(now, "abundance", ages)],
        "maturity": [_by_age(now, "maturity", ages)],
    }
    fecundity, used = np.ones((len(years), len(ages))), []
    for name, choices in printed.items():
        values = next((each for each in choices if np.isfinite(each).all()), None)
        if values is None:
            try:
                assumed = at_age(tables, stock_id, name, years.tolist(), ages)
            except DataError:
                return fecundity * np.nan, []
            values = assumed.values
            used += assumed.assumptions
        fecundity = fecundity * values
    return fecundity, used


def _catch_weights(
    tables: Tables, stock_id: str, now: pl.DataFrame, year: int, ages: Sequence[int]
) -> tuple[Array, list[Row]]:
    """The report's, the stock's, or the report's weights of the population; else NaN."""
    printed = _by_age(now, "catch_weight", ages)
    if not np.isnan(printed).all():
        return _filled(tables, stock_id, "catch_weight_kg", printed, ages)
    try:
        return catch_weights(tables, stock_id, year, ages)
    except DataError:
        return _by_age(now, "weight", ages), []


def _filled(
    tables: Tables, stock_id: str, name: str, printed: Array, ages: Sequence[int]
) -> tuple[Array, list[Row]]:
    """Gaps come from assumptions of their own, so that a user's biology cannot move them."""
    assumed = tables["assumptions"].filter(stock_id=stock_id, name=f"published_{name}")
    by_age = {row["age"]: row for row in assumed.iter_rows(named=True)}
    values, used = printed.copy(), []
    for position in np.flatnonzero(np.isnan(printed)).tolist():
        row = by_age.get(ages[position]) or by_age.get(None)
        if row is None or row["value"] is None:
            raise DataError(
                f"The assumptions of {stock_id} lack published_{name} at age {ages[position]}."
            )
        values[position] = row["value"]
        used.append(row)
    return values, used


def _sd(rows: pl.DataFrame, sds_either_side: float = ndtri(0.975)) -> pl.Series:
    return rows["sd"].fill_null((rows["upper"] - rows["lower"]) / 2 / sds_either_side)


def _sd_at_age(
    now: pl.DataFrame, abundance: Array, ages: Sequence[int], *, is_from_user: bool
) -> Array:
    """From the abundance's own range, or the relative range of the RAH, by age or else in all."""
    # A shipped report that prints a range in place of an SD uses it as one in its own advice.
    now = now.with_columns(sd=_sd(now) if is_from_user else _sd(now, 1.0))
    rah = _by_age(now, "rah", ages)
    half_range = (_by_age(now, "rah_max", ages) - _by_age(now, "rah_min", ages)) / 2
    with np.errstate(invalid="ignore", divide="ignore"):
        return _first_known(
            _by_age(now, "abundance", ages, "sd"),
            abundance * _by_age(now, "rah", ages, "sd") / rah,
            abundance * half_range / rah,
            abundance * _total(now, "abundance", "sd") / abundance.sum(),
        )
