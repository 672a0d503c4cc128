"""The releases and recoveries that an assessment takes."""

import polars as pl

from analysis_py.errors import DataError
from analysis_py.schemas import Tables, columns_of
from analysis_py.settings.tag_recovery import Settings

RESULTS = {
    name: columns_of(name, "marts/tag_recovery") for name in ("tag_returns", "tag_reporting_range")
}


def has_data(settings: Settings, tables: Tables) -> bool:
    return _within(settings, tables["tag_recoveries"], "recovery_year")["recovered"].sum() > 0


def records_of(settings: Settings, tables: Tables) -> tuple[pl.DataFrame, pl.DataFrame]:
    if not has_data(settings, tables):
        raise DataError(
            f"tag_recoveries has no recovered tag of '{settings.stock_id}'{settings.years_named}."
            " Add some, or set 'only_with_data: true'."
        )
    return (
        _within(settings, tables["tag_releases"], "release_year").filter(pl.col("released") > 0),
        _within(settings, tables["tag_recoveries"], "recovery_year"),
    )


def _within(settings: Settings, rows: pl.DataFrame, last: str) -> pl.DataFrame:
    return rows.filter(
        pl.col("release_year").is_between(*settings.year_limits),
        pl.col(last).is_between(*settings.year_limits),
        stock_id=settings.stock_id,
    )
