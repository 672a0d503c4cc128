"""Outlooks from what the reports print."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from analysis_py.analyses.advice.allocation import allocation_of
from analysis_py.analyses.advice.fitted_biology import catch_weights
from analysis_py.analyses.advice.outlook import (
    Array,
    History,
    Outlook,
    Row,
    with_typical_recruits,
)
from analysis_py.analyses.biology import at_age
from analysis_py.analyses.stock import report_year
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.reference_points import Schedule
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.units import KG_PER_LB


def published_outlooks(tables: Tables) -> list[Outlook]:
    """One for each stock and report that prints the selectivity of an advice year."""
    advised = tables["published_estimates"].filter(label="selectivity")
    keys = advised.select("stock_id", "year", "report_id").unique().sort("stock_id", "year")
    return [_outlook(tables, *key) for key in keys.rows()]


def _outlook(tables: Tables, stock_id: str, year: int, report_id: str) -> Outlook:
    of_stock = tables["published_estimates"].filter(stock_id=stock_id).drop_nulls("estimate")
    own = of_stock.filter(report_id=report_id)
    now = own.filter(year=year).drop_nulls("age").sort("age")
    ages = now.filter(label="selectivity")["age"].to_list()
    printed = dict(
        own.filter(pl.col("age").is_null(), pl.col("year").fill_null(year) >= year)
        .sort("year")
        .select("label", "estimate")
        .rows()
    )
    years, abundance = _abundance(of_stock, report_id, year, ages)
    fecundity, spawning_assumptions = _fecundity(tables, stock_id, now, years, ages)
    # Maturity is assumed, so spawning biomass is put on the scale of the report's own.
    ssb = (abundance * fecundity).sum(-1)
    scale = printed.get("spawning_biomass", ssb[-1]) / ssb[-1]

    natural_mortality, catch_assumptions = _filled(
        tables,
        stock_id,
        "natural_mortality",
        np.full(len(ages), printed.get("natural_mortality", np.nan)),
        ages,
    )
    catch_weight = _by_age(now, "catch_weight", ages)
    if np.isnan(catch_weight).all():
        weights = catch_weights(tables, stock_id, year, ages)
    else:
        weights = _filled(tables, stock_id, "catch_weight_kg", catch_weight, ages)
    schedule = Schedule(
        natural_mortality, _by_age(now, "selectivity", ages), scale * fecundity[-1], weights[0]
    )

    history = History(years, abundance, scale * ssb, year - 1)
    recruits = own.filter(label="forecast_recruitment", year=year + 1)["estimate"]
    next_recruits = recruits[0] if len(recruits) else 0.0
    covariance = _covariance(now, abundance[-1], next_recruits, ages)
    # The reports set their limits as shares of SSB0, so a limit is as uncertain as SSB0 is.
    limit_log_sd = printed.get("unfished_spawning_biomass_log_sd", 0.0)
    forecast = Forecast(abundance[-1], schedule, next_recruits, covariance, limit_log_sd)
    return Outlook(
        stock_id=stock_id,
        year=year,
        report_id=report_id,
        assessment_id=None,
        ages=tuple(ages),
        forecast=forecast if len(recruits) else with_typical_recruits(forecast, history),
        history=history,
        allocation=allocation_of(tables, stock_id),
        catch_assumptions=tuple(catch_assumptions),
        weight_assumptions=tuple(weights[1]),
        spawning_assumptions=tuple(spawning_assumptions),
        recruits_are_forecast=len(recruits) > 0,
        printed=printed,
        printed_curve=Curve(
            "ricker",
            printed["ricker_log_alpha"],
            printed["ricker_beta"],
            log_sd=printed["ricker_sigma"],
        )
        if "ricker_beta" in printed
        else None,
        spawning_scale=scale,
    )


def _by_age(now: pl.DataFrame, label: str, ages: Sequence[int], column: str = "estimate") -> Array:
    given = dict(now.filter(label=label).select("age", column).rows())
    return np.array([given.get(age) for age in ages], dtype=float)


def _abundance(
    estimates: pl.DataFrame, report_id: str, year: int, ages: Sequence[int]
) -> tuple[np.ndarray, Array]:
    """Each year from the newest report up to this one that prints it, back to the first gap."""
    rows = estimates.filter(pl.col("age").is_in(ages), label="abundance")
    given = {
        (row["year"], row["age"]): row["estimate"]
        for row in sorted(rows.to_dicts(), key=lambda row: report_year(row["report_id"]))
        if report_year(row["report_id"]) <= report_year(report_id)
    }
    first = year
    while all((first - 1, age) in given for age in ages):
        first -= 1
    years = np.arange(first, year + 1)
    return years, np.array([[given[y, age] for age in ages] for y in years])


def _fecundity(
    tables: Tables, stock_id: str, now: pl.DataFrame, years: np.ndarray, ages: Sequence[int]
) -> tuple[Array, list[Row]]:
    """Weights are those that the report prints, or that its biomass in pounds implies."""
    maturity = at_age(tables, stock_id, "maturity", years.tolist(), ages)
    implied_kg = _by_age(now.filter(unit="lb"), "biomass", ages) * KG_PER_LB
    for weight in (_by_age(now, "weight", ages), implied_kg / _by_age(now, "abundance", ages)):
        if np.isfinite(weight).all():
            return weight * maturity.values, maturity.assumptions
    assumed = at_age(tables, stock_id, "weight_kg", years.tolist(), ages)
    return assumed.values * maturity.values, assumed.assumptions + maturity.assumptions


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


def _covariance(
    now: pl.DataFrame, abundance: Array, next_recruits: float, ages: Sequence[int]
) -> Array | None:
    """The reports' total ranges are the sums of their ranges by age, so the ages move together.

    Next year's recruits have no printed range, and are given the CV of this year's.
    """
    half_range = (
        _by_age(now, "abundance", ages, "upper") - _by_age(now, "abundance", ages, "lower")
    ) / 2
    sd = _by_age(now, "abundance", ages, "sd")
    for other in (
        half_range,
        abundance * _by_age(now, "rah", ages, "sd") / _by_age(now, "rah", ages),
    ):
        sd = np.where(np.isnan(sd), other, sd)
    if np.isnan(sd).any():
        return None
    covariance = np.pad(np.outer(sd, sd), (0, len(ages) + 1))
    covariance[-1, -1] = (next_recruits * sd[0] / abundance[0]) ** 2
    return covariance
