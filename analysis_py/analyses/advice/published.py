"""Outlooks from what the reports print, shipped or in a data folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from analysis_py.analyses.advice.allocation import allocation_of
from analysis_py.analyses.advice.fitted_biology import catch_weights
from analysis_py.analyses.advice.outlook import (
    History,
    Outlook,
    Row,
    moving_together,
    with_typical_recruits,
)
from analysis_py.analyses.advice.standing import LIMITS, REFERENCE_LABELS, RICKER, brought_to
from analysis_py.analyses.biology import at_age
from analysis_py.analyses.stock import advice_year, of_whole_stock
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Floats
from analysis_py.science.harvest_policy import Forecast
from analysis_py.science.intervals import Z_95
from analysis_py.science.reference_points import Schedule
from analysis_py.science.stock_recruit.curves import Curve
from analysis_py.science.stock_recruit.fit import FEWEST_PAIRS
from analysis_py.units import KG_PER_LB

_SPAWNING_FACTORS = ("weight_kg", "maturity")


@dataclass(frozen=True)
class _Earlier:
    """A report's outlook, and what it can lend: its own results, and its spawning factors."""

    outlook: Outlook
    printed: Mapping[str, float]
    factors: Mapping[str, Floats]

    @property
    def knows_its_scale(self) -> bool:
        return "spawning_biomass" in self.printed or len(self.factors) == len(_SPAWNING_FACTORS)


def published_outlooks(tables: Tables) -> list[Outlook]:
    """One for each stock and report that gives selectivity. A year's last is preferred."""
    estimates = of_whole_stock(tables["published_estimates"])
    outlooks = []
    for _, of_stock in sorted(estimates.partition_by("stock_id", as_dict=True).items()):
        reports = sorted(of_stock.partition_by("report_id"), key=lambda own: _rank(tables, own))
        read: list[_Earlier] = []
        for place, own in enumerate(reports):
            if (year := advice_year(own)) is not None:
                read.append(_read(tables, reports[: place + 1], year, read))
        found = [each.outlook for each in read]
        last = {each.year: each for each in found}
        outlooks += [replace(each, is_preferred=last[each.year] is each) for each in found]
    return outlooks


def reference_values(printed: Mapping[str, float]) -> dict[str, float]:
    """Those of a report's results that hold for later years too."""
    labels = (*REFERENCE_LABELS, "limit_spawning_biomass")
    return {label: printed[label] for label in labels if label in printed}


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


def _read(
    tables: Tables, reports: Sequence[pl.DataFrame], year: int, earlier: Sequence[_Earlier]
) -> _Earlier:
    """`reports` are the stock's up to this one."""
    own, redated = brought_to(year, reports[-1])
    stock_id, report = own["stock_id"][0], _report(tables, own)
    now = own.filter(pl.col("year").fill_null(year) == year).sort("year")
    ages = sorted(set(now.filter(label="selectivity")["age"]))
    # Of one label, this year's value wins, then the nearest later year's.
    totals = own.filter(pl.col("age").is_null(), pl.col("year").fill_null(year) >= year)
    own_printed = dict(totals.sort("year", descending=True).select("label", "estimate").rows())
    years, abundance = _abundance(reports, year, ages)
    lenders = [each for each in reversed(earlier) if each.outlook.ages == tuple(ages)]
    can_fit = len(years) - 1 - ages[0] >= FEWEST_PAIRS
    printed, lent = (own_printed, None) if can_fit else _with_lent(own_printed, lenders)
    notes = [redated, lent]

    # What is assumed may not be the agency's, so spawning biomass is put on the scale of its own.
    own_factors, printed_ssb = _spawning_factors(now, ages), _total(now, "spawning_biomass")
    lacking = [name for name in _SPAWNING_FACTORS if name not in own_factors]
    lender = next((each for each in lenders if lacking and each.knows_its_scale), None)
    factors = {**(lender.factors if lender else {}), **own_factors}
    fecundity, spawning_assumptions = _fecundity(tables, stock_id, factors, years, ages)
    ssb = (abundance * fecundity).sum(-1)
    if lender and (borrowed := [name for name in lacking if name in factors]):
        notes.append(f"Spawners have the {' and '.join(borrowed)} of {lender.outlook.report_id}.")
    scale = _ratio(printed_ssb, ssb[-1])
    if np.isnan(printed_ssb) and np.isfinite(ssb[-1]):
        no_ssb = f"{report['report_id']} gives no spawning_biomass for {year}, so ours"
        if lender:
            scale = _lent_scale(tables, lender, own_factors)
            notes.append(f"{no_ssb} is on the scale of {lender.outlook.report_id}.")
        elif set(LIMITS) & set(printed):
            notes.append(f"{no_ssb} may be on another scale than the limit.")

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
    log_alpha, beta, sigma = (printed.get(label, np.nan) for label in RICKER)
    has_curve = np.isfinite(beta * ssb[-1])
    outlook = Outlook(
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
        caveat=" ".join(filter(None, notes)) or None,
        is_simulated=report["is_simulated"],
        is_from_user=report["is_from_user"],
    )
    return _Earlier(outlook, own_printed, factors)


def _with_lent(
    printed: Mapping[str, float], lenders: Sequence[_Earlier]
) -> tuple[Mapping[str, float], str | None]:
    """Without a curve of its own, each missing reference value is the last report's to give it."""
    if "ricker_beta" in printed:
        return printed, None
    values, by_report = dict(printed), []
    for lender in lenders:
        missing = [each for each in REFERENCE_LABELS if each not in values]
        if lent := {label: lender.printed[label] for label in missing if label in lender.printed}:
            values |= lent
            by_report.append(f"{lender.outlook.report_id} ({', '.join(lent)})")
    note = (
        "The report has too few years to fit a stock-recruit curve, so the reference values that"
        f" it lacks are those of {' and '.join(by_report)}."
    )
    return values, note if by_report else None


def _lent_scale(tables: Tables, lender: _Earlier, own_factors: Mapping[str, Floats]) -> float:
    """What gives the lender's fish the spawning biomass that they had.

    A factor that it had to assume is the borrower's, or the scale would correct it a second time.
    """
    then, factors = lender.outlook, {**own_factors, **lender.factors}
    [fecundity], _ = _fecundity(tables, then.stock_id, factors, np.array([then.year]), then.ages)
    return _ratio(then.history.ssb[-1], then.forecast.abundance @ fecundity)


def _ratio(printed_ssb: float, our_ssb: float) -> float:
    return float(np.nan_to_num(printed_ssb / our_ssb, nan=1.0)) if our_ssb else 1.0


def _by_age(now: pl.DataFrame, label: str, ages: Sequence[int], column: str = "estimate") -> Floats:
    given = dict(now.filter(label=label).select("age", column).rows())
    return np.array([given.get(age) for age in ages], dtype=float)


def _total(now: pl.DataFrame, label: str, column: str = "estimate") -> float:
    values = now.filter(pl.col("age").is_null(), label=label)[column].drop_nulls()
    return values[-1] if len(values) else np.nan


def _first_known(first: Floats, *others: Floats | float) -> Floats:
    for other in others:
        first = np.where(np.isnan(first), other, first)
    return first


def _abundance(
    reports: Sequence[pl.DataFrame], year: int, ages: Sequence[int]
) -> tuple[np.ndarray, Floats]:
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


def _spawning_factors(now: pl.DataFrame, ages: Sequence[int]) -> dict[str, Floats]:
    """Those that the report gives at every age. Its biomass implies weights, if it has none."""
    biomass_kg = _first_known(
        _by_age(now.filter(unit="kg"), "biomass", ages),
        _by_age(now.filter(unit="lb"), "biomass", ages) * KG_PER_LB,
    )
    with np.errstate(invalid="ignore", divide="ignore"):
        implied_kg = biomass_kg / _by_age(now, "abundance", ages)
    choices = [
        ("weight_kg", implied_kg),
        ("weight_kg", _by_age(now, "weight", ages)),
        ("maturity", _by_age(now, "maturity", ages)),
    ]
    return {name: values for name, values in choices if np.isfinite(values).all()}


def _fecundity(
    tables: Tables,
    stock_id: str,
    factors: Mapping[str, Floats],
    years: np.ndarray,
    ages: Sequence[int],
) -> tuple[Floats, list[Row]]:
    """The stock's biology fills in for missing factors. NaN if it has none."""
    fecundity, used = np.ones((len(years), len(ages))), []
    for name in _SPAWNING_FACTORS:
        values = factors.get(name)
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
) -> tuple[Floats, list[Row]]:
    """The report's, the stock's, or the report's weights of the population; else NaN."""
    printed = _by_age(now, "catch_weight", ages)
    if not np.isnan(printed).all():
        return _filled(tables, stock_id, "catch_weight_kg", printed, ages)
    try:
        return catch_weights(tables, stock_id, year, ages)
    except DataError:
        return _by_age(now, "weight", ages), []


def _filled(
    tables: Tables, stock_id: str, name: str, printed: Floats, ages: Sequence[int]
) -> tuple[Floats, list[Row]]:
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


def _sd(rows: pl.DataFrame, sds_either_side: float = Z_95) -> pl.Series:
    return rows["sd"].fill_null((rows["upper"] - rows["lower"]) / 2 / sds_either_side)


def _sd_at_age(
    now: pl.DataFrame, abundance: Floats, ages: Sequence[int], *, is_from_user: bool
) -> Floats:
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
