"""A stock's catch and index, taken from the tables and checked."""

import logging
from dataclasses import dataclass

import numpy as np
import polars as pl

from analysis_py.analyses.fishery import catch_per_effort, year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import Stock, series_rows, stock_of
from analysis_py.analyses.surplus_production.catch import Catch, catch_by_year
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Tables
from analysis_py.science.surplus_production.series import MIN_CATCH_YEARS, MIN_INDEX_YEARS, Series
from analysis_py.settings.surplus_production import Settings

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class StockData:
    series: Series
    index_unit: str | None
    remarks: Remarks


def has_data(settings: Settings, tables: Tables) -> bool:
    """Whether it can be fitted. Once its index has been supplied, the user is told why not."""
    if _index_rows(settings, stock_of(tables, settings.stock_id), tables).is_empty():
        return False
    try:
        stock_data(settings, tables)
    except DataError as error:
        logger.warning("%s is not fitted. %s", settings.assessment_id, error)
        return False
    return True


def stock_data(settings: Settings, tables: Tables) -> StockData:
    stock = stock_of(tables, settings.stock_id)
    index_rows = _index_rows(settings, stock, tables)
    _require_one_series(index_rows, settings, stock, tables)
    index_from = max(settings.index.first_year or 0, settings.first_year or 0)
    index_rows = index_rows.filter(
        pl.col("year").is_between(index_from, settings.last_year or 9999)
    )
    index = dict(index_rows.filter(pl.col("value") > 0).select("year", "value").rows())
    catch = catch_by_year(settings, stock, tables)
    years = _years_to_fit(settings, catch, index)
    series = Series(
        first_year=years.start,
        catch=np.array([catch.totals[year] for year in years]),
        index=np.array([index.get(year, np.nan) for year in years]),
        index_is_biomass=settings.index.is_biomass,
        effort_creep_percent=settings.index.effort_creep_percent,
    )
    _require_enough(series, settings)

    remarks = Remarks()
    _name_catches_left_out(settings, catch, years, remarks)
    if zeros := [y for y in index_rows.filter(pl.col("value") == 0)["year"] if y in years]:
        remarks.notes.append(f"The index is 0 in {year_ranges(zeros)}, which counts as missing.")
    if unused := [year for year in index if year not in years]:
        remarks.notes.append(
            f"The index of {year_ranges(unused)} is left out, for want of a catch."
        )
    units = index_rows["unit"].drop_nulls()
    return StockData(series, units[0] if len(units) else None, remarks)


def _name_catches_left_out(
    settings: Settings, catch: Catch, years: range, remarks: Remarks
) -> None:
    given, priors = sorted(catch.totals.keys() | catch.unknown.keys()), settings.priors
    earlier = [year for year in given if year < years[0] and not settings.first_year]
    later = [year for year in given if year > years[-1] and not settings.last_year]
    for left_out, prior, end, setting in (
        (earlier, "start_depletion", years[0], "first_year"),
        (later, "end_depletion", years[-1], "last_year"),
    ):
        if left_out:
            moved = f" So '{prior}' is applied to {end}." if getattr(priors, prior) else ""
            remarks.warnings.append(
                f"The catch of {year_ranges(left_out)} is left out, since the model needs every"
                f" year's total{catch.why_unknown(left_out)}.{moved} Fill the gap (0 if none was"
                f" caught), or set '{setting}: {end}'."
            )


def _index_rows(settings: Settings, stock: Stock, tables: Tables) -> pl.DataFrame:
    index = settings.index
    if index.series:
        rows = series_rows(tables["survey_index"], stock.species, index.series, index.report_id)
        rows = rows.filter(pl.col("lake").is_null() | (pl.col("lake") == stock.lake))
        return rows.select("year", value="index_value", unit="index_unit")
    rates = catch_per_effort(stock.rows(tables["harvest"]), stock.rows(tables["effort"]))
    return rates.filter(
        pl.col("level") == ("agency" if index.agency else "lake"),
        pl.col("agency").eq_missing(index.agency),
        pl.col("gear") == index.gear,
    ).select("year", value="cpue", unit="unit")


def _require_one_series(
    rows: pl.DataFrame, settings: Settings, stock: Stock, tables: Tables
) -> None:
    index = settings.index
    if rows.is_empty() and index.series:
        known = tables["survey_index"].filter(pl.col("species") == stock.species)["series"]
        in_report = f" in {index.report_id}" if index.report_id else ""
        raise DataError(
            f"survey_index has no series '{index.series}' of {stock.species} in {stock.lake}"
            f"{in_report}.{suggestion(index.series, set(known) - {index.series})}"
        )
    if rows.is_empty():
        fishery = " ".join(filter(None, (index.agency, index.gear)))
        raise DataError(
            f"Stock '{stock.stock_id}' has no year with both harvest and effort for {fishery}."
        )
    if rows["unit"].drop_nulls().n_unique() > 1:
        units = " and ".join(sorted(set(rows["unit"].drop_nulls())))
        raise DataError(f"The index mixes the units {units}. Give it in one unit.")


def _years_to_fit(settings: Settings, catch: Catch, index: dict[int, float]) -> range:
    """By default, the years of the index that have a catch, and any unbroken catch either side."""
    both = sorted(index.keys() & catch.totals.keys())
    if not both:
        raise DataError(
            f"No year to be fitted has both a catch ({year_ranges(catch.totals)}) and an index"
            f" above 0 ({year_ranges(index) or 'none'})."
        )
    first, last = both[0], both[-1]
    while first - 1 in catch.totals:
        first -= 1
    while last + 1 in catch.totals:
        last += 1
    years = range(settings.first_year or first, (settings.last_year or last) + 1)
    if missing := [year for year in years if year not in catch.totals]:
        raise DataError(
            f"The model needs the catch of every year from {years[0]} to {years[-1]}, but it is"
            f" missing or incomplete in {year_ranges(missing)}{catch.why_unknown(missing)}."
            " Add it (0 if there was none), or set 'first_year' and 'last_year', with"
            " priors to suit."
        )
    return years


def _require_enough(series: Series, settings: Settings) -> None:
    span = f"{series.first_year}-{series.last_year}"
    problems = []
    if len(series.catch) < MIN_CATCH_YEARS:
        problems.append(
            f"The model needs {MIN_CATCH_YEARS} years of catch, and {span} is {len(series.catch)}."
        )
    if (values := series.has_index.sum()) < MIN_INDEX_YEARS:
        problems.append(
            f"The model needs {MIN_INDEX_YEARS} index values above 0, and {span} has {values}."
        )
    if not series.catch.any():
        problems.append(f"The catch is 0 throughout {span}, so nothing gives the stock's size.")
    year = settings.priors.intermediate_year
    if year is not None and not series.first_year <= year <= series.last_year:
        problems.append(f"'intermediate_year' is {year}, outside the years fitted, {span}.")
    if problems:
        raise DataError(*problems)
