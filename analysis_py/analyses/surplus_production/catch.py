"""A stock's total catch by year. A fishery without a row has an unknown catch, never none."""

from dataclasses import dataclass

import polars as pl

from analysis_py.analyses.expected_fisheries import Fishery, lacking_from
from analysis_py.analyses.fishery import STRATA, year_ranges
from analysis_py.analyses.stock import Stock
from analysis_py.errors import DataError, suggestion
from analysis_py.schemas import Tables
from analysis_py.settings.surplus_production import Settings
from analysis_py.units import KG_PER_LB

_KG_PER_UNIT = {"kg": 1.0, "t": 1000.0, "lb": KG_PER_LB}


@dataclass(frozen=True)
class Catch:
    totals: dict[int, float]
    # For each year that has rows but no total, the fisheries whose catch is unknown.
    unknown: dict[int, list[str]]

    def why_unknown(self, years: list[int]) -> str:
        """' (no catch for ON gill_net in 2016-2018)', or nothing if those years have no rows."""
        lacking: dict[str, list[int]] = {}
        for year in years:
            for fishery in self.unknown.get(year, ()):
                lacking.setdefault(fishery, []).append(year)
        named = "; ".join(f"{name} in {year_ranges(each)}" for name, each in lacking.items())
        return f" (no catch is given for {named})" if named else ""


def catch_by_year(settings: Settings, stock: Stock, tables: Tables) -> Catch:
    in_fish = settings.catch_unit == "fish"
    column = "harvest_fish" if in_fish else "harvest_kg"
    rows = _rows(settings, stock, tables, column)
    per_unit = 1.0 if in_fish else _KG_PER_UNIT[settings.catch_unit]
    totals, unknown = {}, {}
    to_fit = pl.col("year").is_between(settings.first_year or 0, settings.last_year or 9999)
    expected = _fisheries(
        rows.filter(to_fit, ~pl.col("is_printed").any().over("year"), pl.col("catch") > 0)
    )
    last_printed: list[Fishery] = []
    for (year,), of_year in rows.sort("year", "catch").group_by("year", maintain_order=True):
        known = _fisheries(of_year.drop_nulls("catch"))
        lacking = _fisheries(of_year.filter(pl.col("catch").is_null()))
        if of_year["is_printed"].any():
            # A report lists every fishery of its year: its printed totals bear that out.
            last_printed = _fisheries(of_year.filter(pl.col("catch") > 0))
        else:
            lacking += [
                part for each in expected + last_printed for part in lacking_from(known, each)
            ]
        if lacking:
            unknown[year] = list(dict.fromkeys(map(str, lacking)))
        else:
            totals[year] = float(of_year["catch"].sum()) / per_unit
    catch = Catch(totals, unknown)
    if not totals:
        other = "kg" if in_fish else "fish"
        hint = f" If it is recorded in {other}, set 'catch_unit: {other}'."
        raise DataError(
            f"Stock '{stock.stock_id}' has no year with a complete {column}"
            + (f"{catch.why_unknown(list(unknown))}." if rows["catch"].count() else ".")
            + (hint if rows["catch"].has_nulls() else "")
        )
    return catch


def _rows(settings: Settings, stock: Stock, tables: Tables, column: str) -> pl.DataFrame:
    rows = stock.rows(tables["area_harvest" if settings.area else "harvest"])
    if settings.area:
        areas = set(rows["area"].drop_nulls())
        rows = rows.filter(area=settings.area).with_columns(
            **dict.fromkeys(STRATA, pl.lit(None, pl.String))
        )
        if rows.is_empty():
            raise DataError(
                f"area_harvest has no {stock.species} in area '{settings.area}' of {stock.lake}."
                f"{suggestion(settings.area, areas)}"
            )
    # `percid assess` runs on a folder alone, whose rows have no report.
    has_reports = "source_report_id" in rows.columns
    return rows.select(
        "year",
        *STRATA,
        catch=column,
        is_printed=pl.col("source_report_id").is_not_null() if has_reports else False,
    )


def _fisheries(rows: pl.DataFrame) -> list[Fishery]:
    return [Fishery(*row) for row in rows.select(STRATA).unique().sort(STRATA).rows()]
