"""The rows that a surplus production fit would take."""

import polars as pl

from analysis_py.analyses.stock import series_rows, stock_of
from analysis_py.schemas import Tables
from analysis_py.settings.surplus_production import Settings


def rows_taken(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    stock, index = stock_of(tables, settings.stock_id), settings.index
    if settings.area:
        taken = {"area_harvest": stock.rows(tables["area_harvest"]).filter(area=settings.area)}
    else:
        taken = {"harvest": stock.rows(tables["harvest"])}
    if index.series:
        rows = series_rows(tables["survey_index"], stock.species, index.series, index.report_id)
        taken["survey_index"] = rows.filter(pl.col("lake").fill_null(stock.lake) == stock.lake)
    else:
        effort = stock.rows(tables["effort"]).filter(gear=index.gear)
        taken["effort"] = effort.filter(agency=index.agency) if index.agency else effort
    year = pl.col("year")
    in_years = year.is_between(settings.first_year or 0, settings.last_year or year)
    return {name: rows.filter(in_years) for name, rows in taken.items()}
