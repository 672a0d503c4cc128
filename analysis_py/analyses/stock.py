"""A stock, and the rows of each table that belong to it."""

from dataclasses import dataclass, replace

import polars as pl

from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Tables

USER_REPORT_ID = "user"
# The width of an age-length key's classes, unless ageing_rules gives another.
KEY_CLASS_MM = 25.0
# Some programs save the set 1 as 1.0.
SET_KEY = pl.col("set_id").str.to_lowercase().str.replace(r"^([0-9]+)\.0$", "$1").alias("set_key")


@dataclass(frozen=True)
class Stock:
    stock_id: str
    species: str
    lake: str
    first_unit: int | None
    last_unit: int | None

    def rows(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The rows of a fishery table that were taken from this stock."""
        keep = (pl.col("species") == self.species) & (pl.col("lake") == self.lake)
        if "management_unit" in frame.columns:
            if self.first_unit is not None:
                keep &= pl.col("management_unit") >= self.first_unit
            if self.last_unit is not None:
                keep &= pl.col("management_unit") <= self.last_unit
        return frame.filter(keep)

    def sampled_rows(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The same of a survey's. If none of its species and lake names a unit, all are its."""
        whole_lake = replace(self, first_unit=None, last_unit=None).rows(frame)
        return self.rows(frame) if whole_lake["management_unit"].count() else whole_lake


def stock_of(tables: Tables, stock_id: str) -> Stock:
    stocks = tables["stocks"]
    found = stocks.filter(pl.col("stock_id") == stock_id)
    if found.is_empty():
        raise DataError(
            f"There is no stock '{stock_id}'.{suggestion(stock_id, stocks['stock_id'])}"
            " A new stock needs a row in the data folder's stocks table."
        )
    return Stock(*found.select("stock_id", "species", "lake", "first_unit", "last_unit").row(0))


def report_year(report_id: str) -> str:
    """What reports are sorted by. The build refuses an id that does not end with its year."""
    return report_id[-4:]


def of_whole_stock(estimates: pl.DataFrame) -> pl.DataFrame:
    """The rows that have an estimate, and are of no one fleet, sex or area."""
    is_whole = pl.all_horizontal(pl.col("fleet", "sex", "area").is_null())
    return estimates.filter(is_whole).drop_nulls("estimate")


def advice_year(of_report: pl.DataFrame) -> int | None:
    """The last year for which a report gives a stock's selectivity."""
    return max(of_report.filter(label="selectivity")["year"].drop_nulls(), default=None)


def series_rows(
    survey_index: pl.DataFrame, species: str, series: str, report_id: str | None = None
) -> pl.DataFrame:
    """One index series by year, as one report printed it: the newest, unless one is named.

    Reports revise their series, so two reports' values are never mixed here. A user's rows
    continue the newest report's.
    """
    rows = survey_index.filter(pl.col("species") == species, pl.col("series") == series)
    reports = sorted(set(rows["report_id"]) - {USER_REPORT_ID})
    newest = max(reports, key=report_year, default=USER_REPORT_ID)
    wanted = [newest, USER_REPORT_ID] if report_id in (None, newest) else [report_id]
    return rows.filter(pl.col("report_id").is_in(wanted)).sort("year")
