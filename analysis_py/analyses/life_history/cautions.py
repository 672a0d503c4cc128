"""What a reader must be told of a life history assessment."""

from collections import Counter, defaultdict
from dataclasses import replace

import polars as pl

from analysis_py.analyses.fishery import year_ranges
from analysis_py.analyses.life_history import records
from analysis_py.analyses.life_history.results import Rows
from analysis_py.analyses.remarks import Remarks
from analysis_py.schemas import Row, Tables
from analysis_py.settings.life_history import Settings

_MOST_LISTED = 8


def name_of(sex: str | None, area: str | None) -> str:
    return (f"{sex}s" if sex else "both sexes") + (f" in {area}" if area else "")


def remark_on_results(rows: Rows, remarks: Remarks) -> None:
    """A number in doubt gets a warning. One that the fish could not give is only noted."""
    remarks.warnings += _flags(rows["flagged_fish"])
    remarks.warnings += _by_reason(rows["life_history_fits"], "caution", "Caution on")
    remarks.notes += _by_reason(rows["life_history_fits"], "reason", "No")


def _flags(flagged: list[Row]) -> list[str]:
    if not flagged:
        return []
    kinds = []
    for flag, count in Counter(row["flag"] for row in flagged).items():
        first = next(row["source"] for row in flagged if row["flag"] == flag)
        kinds.append(f"{count:,} {flag}" + (f" (such as {first})" if first else ""))
    left_out = sum(row["left_out"] is not None for row in flagged)
    return [
        f"Flagged as implausible: {', '.join(kinds)}. The suspect value was left out in"
        f" {left_out:,} of them; the warehouse's flagged_fish table lists all."
    ]


def _by_reason(fits: list[Row], column: str, heading: str) -> list[str]:
    """Groups that share a reason share a line, so that the odd one out is not crowded out."""
    groups = defaultdict(list)
    for fit in (each for each in fits if each[column]):
        groups[fit["analysis"], fit[column]].append(name_of(fit["sex"], fit["area"]))
    analysed = Counter(fit["analysis"] for fit in fits)
    lines = []
    for (analysis, why), names in groups.items():
        whom = "all groups" if len(names) == analysed[analysis] > 1 else ", ".join(names)
        lines.append(f"{heading} {analysis} for {whom}: {why}.")
    if len(lines) > _MOST_LISTED:
        return [*lines[:_MOST_LISTED], "The warehouse's life_history_fits table has the rest."]
    return lines


def name_fish_left_out(
    settings: Settings, tables: Tables, recent: pl.DataFrame, remarks: Remarks
) -> None:
    """`recent` are the fish that growth and maturity were fitted to."""
    stock, chosen = records.stock_for(settings, tables), records.fish_for(settings, tables)
    of_stock = stock.sampled_rows(tables["fish"])
    of_lake = replace(stock, first_unit=None, last_unit=None).rows(tables["fish"])
    unplaced = of_lake.filter(pl.col("management_unit").is_null())
    if unplaced.height and not of_stock["management_unit"].has_nulls():
        remarks.warnings.append(
            f"Fish of {_years(unplaced) or 'no year'} that have no management_unit are left out."
        )
    series = stock.sampled_rows(tables["survey_at_age"])
    series = series.filter(pl.col("series") == pl.lit(settings.year_classes.series, pl.String))
    for table, rows in (("fish", of_stock), ("series", series)):
        year = pl.col("year")
        outside = rows.filter(
            ~year.is_between(settings.first_year or 0, settings.last_year or year)
        )
        if years := _years(outside):
            remarks.notes.append(f"Left out in {years}, by first_year or last_year: the {table}.")
    surveys = set(of_stock["survey"].fill_null("no survey")) - {settings.survey}
    if settings.survey and surveys:
        remarks.notes.append(f"Left out by 'survey': the fish of {', '.join(sorted(surveys))}.")
    if years := _years(chosen.join(recent, on="year", how="anti")):
        remarks.notes.append(f"Left out of growth and maturity by recent_years: {years}.")
    unaged = chosen.join(chosen.drop_nulls("age"), on="year", how="anti")
    if (years := _years(unaged)) and chosen["age"].count():
        remarks.notes.append(f"Left out of every analysis by age, as no fish is aged: {years}.")


def _years(rows: pl.DataFrame) -> str:
    return year_ranges(rows["year"].drop_nulls().unique())
