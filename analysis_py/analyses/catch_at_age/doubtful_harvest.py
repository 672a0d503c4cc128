"""Rows of harvest that a fleet takes, but that are not the observations which it is fitted to."""

from collections.abc import Iterator

import polars as pl

from analysis_py.analyses.catch_at_age.fleet_parts import is_printed
from analysis_py.analyses.catch_at_age.fleets import (
    AMOUNT,
    belongs_to,
    in_other_measure,
    with_totals,
    within,
)
from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.stock import stock_of
from analysis_py.errors import DataError
from analysis_py.schemas import Tables
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import Total


def harvest_warnings(settings: Settings, tables: Tables) -> Iterator[str]:
    """Raises DataError for a harvest that cannot be fitted and may not be left out."""
    harvest = stock_of(tables, settings.stock_id).rows(tables["harvest"]).sort("year", "source")
    for name, fleet, total in with_totals(settings.fleets):
        rows = harvest.filter(belongs_to(fleet), within(settings.years), within(fleet.years))
        if rows.filter(in_other_measure(total)).height:
            yield _other_measure(name, rows, total, is_indicative=settings.indicative)
        carried = rows.filter(pl.col("carried_from").is_not_null(), AMOUNT[total.measure] > 0)
        if carried.height:
            yield (
                f"{carried['source'][0]}: the harvest of '{name}' in {year_ranges(carried['year'])}"
                " repeats an earlier survey's, but is fitted as if it had been observed. Give those"
                " years a larger harvest.sd, or leave that fishery out of the fleet."
            )


def _other_measure(name: str, rows: pl.DataFrame, total: Total, *, is_indicative: bool) -> str:
    """A fit of the reports' rows runs in every build, so a creel survey must not stop it."""
    unfit = rows.filter(in_other_measure(total))
    other, remedy = (
        ("weight", "Give harvest_fish, or weighed fishery_samples")
        if total.measure == "numbers"
        else ("numbers", "Give harvest_kg or harvest_lb in harvest, or weighed fishery_samples")
    )
    fault = (
        f"{unfit['source'][0]}: the fleet '{name}' is fitted in {total.measure}, but this harvest"
        f" of {year_ranges(unfit['year'])} is only in {other}"
    )
    may_go_on = is_indicative or rows.filter(is_printed(rows)).height
    if may_go_on and rows.filter(AMOUNT[total.measure].is_not_null()).height:
        return f"{fault}, so the fleet's whole harvest and effort then are left out. {remedy}."
    raise DataError(f"{fault}. {remedy}, or set 'measure: {other}' for its harvest.")
