"""The rows that a catch-at-age fit would take."""

import polars as pl

from analysis_py.analyses.catch_at_age.fleets import FISHERY_TABLES, belongs_to, with_totals, within
from analysis_py.analyses.catch_at_age.surveys import with_new_series
from analysis_py.analyses.remarks import Remarks
from analysis_py.analyses.stock import stock_of
from analysis_py.schemas import Tables
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.catch_at_age_parts import Fleet, RecruitIndex, Survey


def rows_taken(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    stock = stock_of(tables, settings.stock_id)
    fleets = [fleet for _, fleet, _ in with_totals(settings.fleets)]
    taken = {
        name: stock.rows(tables[name]).filter(
            within(settings.years), pl.any_horizontal(_takes(each, name) for each in fleets)
        )
        for name in FISHERY_TABLES
    }
    # The fit runs over the years of its harvest. Only recruit indices look beyond them.
    years = [*taken["harvest"]["year"], *taken["harvest_at_age"]["year"]]
    in_fit = pl.col("year").is_between(min(years, default=1), max(years, default=0))
    settings = with_new_series(settings, stock, tables, Remarks())
    is_fitted = _names(settings.recruit_indices) | (_names(settings.surveys) & in_fit)
    is_of_stock = (pl.col("species") == stock.species) & (
        pl.col("lake").fill_null(stock.lake) == stock.lake
    )
    return {
        **{name: rows.filter(in_fit) for name, rows in taken.items()},
        **{
            name: tables[name].filter(is_of_stock, is_fitted)
            for name in ("survey_index", "survey_at_age")
        },
        "fish": stock.rows(tables["fish"]),
    }


def _takes(fleet: Fleet, table: str) -> pl.Expr:
    is_its = belongs_to(fleet) & within(fleet.years)
    if table == "effort" and fleet.effort and fleet.effort.gear:
        return is_its & pl.col("gear").is_in(fleet.effort.gear)
    is_wanted = {"effort": fleet.effort, "mean_age": fleet.mean_age}.get(table, True)
    return is_its & bool(is_wanted)


def _names(entries: dict[str, Survey] | dict[str, RecruitIndex]) -> pl.Expr:
    series = [entry.series or name for name, entry in entries.items()]
    return pl.col("series").is_in(pl.Series(series, dtype=pl.String).implode())
