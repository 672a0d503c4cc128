"""Naming what the tables hold and a fit leaves out, and the harvest that it must do without."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from analysis_py.analyses.catch_at_age.data import (
    YEARS_PROJECTED,
    Data,
    FleetData,
    Series,
    first_to_last,
)
from analysis_py.analyses.catch_at_age.fleets import FISHERY_TABLES, belongs_to, discard_fleet
from analysis_py.analyses.catch_at_age.surveys import summarised_survey
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import USER_REPORT_ID, Stock, series_rows
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.science.arrays import Mask
from analysis_py.settings.catch_at_age import Settings

_VALUES = {
    "harvest": pl.coalesce("harvest_fish", "harvest_kg"),
    "effort": pl.col("effort"),
    "harvest_at_age": pl.col("harvest_fish"),
    "mean_age": pl.col("mean_age_years"),
}
_MUCH_HARVEST_UNTAKEN = 0.1
_WITHOUT_EFFORT = "harvest or effort", "is a random walk"
_OUTSIDE = "beyond the years of the fit"
_NO_WEIGHT = "by a lambda of 0"


class _Omission(NamedTuple):
    reason: str
    series: str
    table: str
    years: Collection[int]
    needs_action: bool = False


def require_harvest(data: Data) -> None:
    span = f"{data.grid.first_year}-{data.last_year}"
    problems = [
        f"The fleet '{fleet.landings.name}' has no harvest or effort in {span}. Add them, remove"
        " the fleet, or give it the 'years' in which it fished."
        for fleet in data.fleets
        if fleet.is_open.any()
        and not (fleet.landings.is_seen | np.isfinite(fleet.effort)).any()
        and not fleet.settings.fishing_mortality.first.start
    ]
    if not data.is_fished.any():
        problems.append(f"The harvest is 0 throughout {span}, so nothing gives the stock's size.")
    if problems:
        raise DataError(*problems)


def name_omissions(
    settings: Settings, data: Data, stock: Stock, tables: Tables, remarks: Remarks
) -> None:
    _name_rows_of_no_fleet(settings, data, stock, tables, remarks)
    _name_other_series(settings, stock, tables, remarks)
    fishery = {name: stock.rows(tables[name]).filter(_VALUES[name] > 0) for name in _VALUES}
    found = [each for fleet in data.fleets for each in _of_fleet(fleet, settings, data, fishery)]
    found += [*_of_surveys(data, stock, tables), *_of_indices(data, stock, tables)]
    # What is left out for one reason in the same years shares a line.
    alike: dict[tuple[str, str, bool], dict[str, list[str]]] = defaultdict(dict)
    for each in (each for each in found if each.years):
        key = each.reason, year_ranges(each.years), each.needs_action
        alike[key].setdefault(each.series, []).append(each.table)
    for (reason, years, needs_action), by_series in alike.items():
        by_tables = defaultdict(list)
        for series, names in by_series.items():
            by_tables[", ".join(names)].append(series)
        what = "; ".join(f"{names} of {', '.join(each)}" for names, each in by_tables.items())
        lines = remarks.warnings if needs_action else remarks.notes
        lines.append(f"Left out in {years}, {reason}: {what}.")


def _years(data: Data, chosen: Mask) -> set[int]:
    return set(data.grid.years[chosen].tolist())


def name_unknown_harvest(data: Data, remarks: Remarks) -> None:
    """A gap between known years is bridged. One at either end has nothing to hold it."""
    alike = defaultdict(list)
    for fleet in data.fleets:
        known = fleet.landings.is_measured
        unknown, has_effort = fleet.is_open & ~known, np.isfinite(fleet.effort)
        is_inside = first_to_last(known)
        for with_effort, gap in ((True, unknown & has_effort), (False, unknown & ~has_effort)):
            for inside, years in ((True, gap & is_inside), (False, gap & ~is_inside)):
                if years.any():
                    alike[data.grid.named(years), with_effort, inside].append(fleet.landings.name)
    for (named, with_effort, inside), fleets in alike.items():
        lacking, source = ("harvest", "follows effort") if with_effort else _WITHOUT_EFFORT
        line = f"With no {lacking} in {named}, the F of {', '.join(fleets)} {source} there."
        if inside:
            remarks.notes.append(line)
        else:
            remarks.warnings.append(
                f"{line} Add the harvest; if there was none, write 0 or set the fleet's 'years'."
            )


def _name_rows_of_no_fleet(
    settings: Settings, data: Data, stock: Stock, tables: Tables, remarks: Remarks
) -> None:
    fleets = list(settings.fleets.values())
    takers = [*fleets, *(discard_fleet(each) for each in fleets if each.discards)]
    is_taken = pl.any_horizontal(belongs_to(fleet) for fleet in takers)
    since_start = pl.col("year").is_between(data.grid.first_year, settings.years.last or 9999)
    years = defaultdict(set)
    for name in FISHERY_TABLES:
        rows = tables[name].filter(since_start, species=stock.species, lake=stock.lake)
        left = stock.rows(rows).filter(~is_taken).select("agency", "gear", "year")
        for agency, gear, year in left.rows():
            years[f"{agency or 'all agencies'} {gear or 'all gears'}"].add(year)
        unplaced = rows.filter(pl.col("management_unit").is_null())
        if unplaced.height and stock.rows(unplaced).is_empty():
            remarks.warnings.append(
                f"Rows of {name} in {year_ranges(unplaced['year'])} have no management_unit, so"
                " are not fitted."
            )
    if not years:
        return
    named = "; ".join(f"{kind} in {year_ranges(each)}" for kind, each in sorted(years.items()))
    harvest = stock.rows(tables["harvest"]).filter(since_start)
    share = max(
        float(harvest.filter(~is_taken)[column].sum()) / float(harvest[column].sum() or 1)
        for column in ("harvest_fish", "harvest_kg")
    )
    line = f"No fleet takes the rows of {named}."
    if share > _MUCH_HARVEST_UNTAKEN:
        remarks.warnings.append(f"{line} They are {share:.0%} of the harvest: give them a fleet.")
    else:
        remarks.notes.append(line)


def _name_other_series(settings: Settings, stock: Stock, tables: Tables, remarks: Remarks) -> None:
    fitted = {each.series or name for name, each in settings.surveys.items()}
    fitted |= {each.series or name for name, each in settings.recruit_indices.items()}
    unit = pl.col("management_unit")
    is_other = pl.all_horizontal(
        ~pl.col("series").is_in(list(fitted)),
        pl.col("species") == stock.species,
        pl.col("lake").fill_null(stock.lake) == stock.lake,
        unit.is_between(stock.first_unit or 0, stock.last_unit or unit).fill_null(value=True),
    )
    totals, at_age = (tables[name].filter(is_other) for name in ("survey_index", "survey_at_age"))
    printed = set(totals.filter(pl.col("report_id") != USER_REPORT_ID)["series"])
    own = {*totals["series"], *at_age["series"]} - printed
    for survey in sorted(filter(None, set(map(summarised_survey, fitted)))):
        if others := {series for series in own if summarised_survey(series) == survey}:
            remarks.notes.append(
                f"The other series of {survey} are left out: they are the same fish."
            )
            own -= others
    for kind, names in (("Series", own), ("Printed series", printed)):
        if names:
            remarks.notes.append(
                f"{kind} left out, as no survey or index names them: {', '.join(sorted(names))}."
            )


def _of_fleet(
    fleet: FleetData, settings: Settings, data: Data, fishery: Tables
) -> Iterator[_Omission]:
    own, landings = fleet.settings, fleet.landings
    name, fished = landings.name, _years(data, fleet.is_open)
    given = {table: set(rows.filter(belongs_to(own))["year"]) for table, rows in fishery.items()}
    for table, years in given.items():
        late = {year for year in years if year > data.last_year and settings.years.last is None}
        yield _Omission("until those years have harvest", name, table, late, needs_action=True)
        outside = {year for year in years - late if not _is_fitted(data, year)}
        yield _Omission(_OUTSIDE, name, table, outside)
        closed = years - late - outside - fished
        yield _Omission("when the fleet is closed", name, table, closed, needs_action=True)
    for table, setting in (("effort", own.effort), ("mean_age", own.mean_age)):
        if setting is None:
            yield _Omission("for want of a setting", name, table, given[table] & fished)
    if own.mean_age:
        replaced = given["mean_age"] & fished - _years(data, np.isfinite(landings.mean_age))
        yield _Omission("as the ages of those fish are fitted", name, "mean_age", replaced)
        if not own.mean_age.weight:
            yield _Omission(_NO_WEIGHT, name, "mean_age", given["mean_age"] & fished - replaced)
    yield from _of_series(landings, data, "harvest", given["harvest_at_age"] & fished)


def _is_fitted(data: Data, year: int, ahead: int = 0) -> bool:
    return data.grid.first_year <= year <= data.last_year + ahead


def _of_series(series: Series, data: Data, table: str, aged: set[int]) -> Iterator[_Omission]:
    at_age = {"harvest": "harvest_at_age", "survey_index": "survey_at_age"}[table]
    if not series.total_settings.weight:
        yield _Omission(_NO_WEIGHT, series.name, table, _years(data, np.isfinite(series.total)))
    if not series.composition.weight:
        yield _Omission(_NO_WEIGHT, series.name, at_age, aged)
    # A survey of one age is fitted as a total.
    elif series.in_range.sum() > 1:
        unused = aged - _years(data, series.is_aged)
        yield _Omission("as incomplete or with a sample size of 0", series.name, at_age, unused)


def _of_surveys(data: Data, stock: Stock, tables: Tables) -> Iterator[_Omission]:
    for survey in data.surveys:
        name, series = survey.series.name, survey.settings.series or survey.series.name
        rows = series_rows(tables["survey_index"], stock.species, series, survey.settings.report_id)
        aged = tables["survey_at_age"].filter(species=stock.species, lake=stock.lake, series=series)
        totals, ages = (set(each.drop_nulls("index_value")["year"]) for each in (rows, aged))
        for table, years in (("survey_index", totals), ("survey_at_age", ages)):
            outside = {year for year in years if not _is_fitted(data, year, ahead=1)}
            yield _Omission(_OUTSIDE, name, table, outside)
        ages = {year for year in ages if _is_fitted(data, year, ahead=1)}
        yield from _of_series(survey.series, data, "survey_index", ages)
        if survey.series.composition.likelihood != "lognormal" and rows.is_empty():
            incomplete = ages & set(aged.filter(pl.col("index_value").is_null())["year"])
            unsummed = incomplete - _years(data, np.isfinite(survey.series.total))
            yield _Omission("as an age is empty", name, "the total", unsummed)


def _of_indices(data: Data, stock: Stock, tables: Tables) -> Iterator[_Omission]:
    for index in data.indices:
        own = index.settings
        rows = series_rows(
            tables["survey_index"], stock.species, own.series or index.name, own.report_id
        )
        years = set(rows.drop_nulls("index_value")["year"])
        outside = {
            year for year in years if not _is_fitted(data, year + index.lag, YEARS_PROJECTED)
        }
        yield _Omission(_OUTSIDE, index.name, "survey_index", outside)
        if not own.weight:
            yield _Omission(_NO_WEIGHT, index.name, "survey_index", years - outside)
