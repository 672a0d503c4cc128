"""Choosing an assessment's fish, and flagging the implausible ones."""

from typing import NamedTuple

import numpy as np
import polars as pl

from analysis_py.analyses.stock import Stock, stock_of
from analysis_py.errors import DataError
from analysis_py.schemas import INPUTS, Tables, conform
from analysis_py.science.arrays import Mask
from analysis_py.science.life_history import screening
from analysis_py.settings.life_history import Settings

_MEASUREMENTS = ("age", "length_mm", "weight_g")
_MOST_FISH = 10_000_000


class Screened(NamedTuple):
    """`fish` has a row for each fish, with the values that are left out set to null."""

    fish: pl.DataFrame
    flagged: pl.DataFrame


def stock_for(settings: Settings, tables: Tables) -> Stock:
    if settings.species and settings.lake:
        return Stock(settings.stock_id, settings.species, settings.lake, None, None)
    return stock_of(tables, settings.stock_id)


def rows_for(settings: Settings, tables: Tables, name: str) -> pl.DataFrame:
    """A table's rows of the assessment's stock and years."""
    frame = stock_for(settings, tables).sampled_rows(tables[name])
    if settings.first_year is not None:
        frame = frame.filter(pl.col("year") >= settings.first_year)
    if settings.last_year is not None:
        frame = frame.filter(pl.col("year") <= settings.last_year)
    return frame


def fish_for(settings: Settings, tables: Tables) -> pl.DataFrame:
    fish = rows_for(settings, tables, "fish")
    return fish.filter(pl.col("survey") == settings.survey) if settings.survey else fish


def series_for(settings: Settings, tables: Tables) -> pl.DataFrame:
    """The rows of the series that the settings name; none if they name none."""
    at_age = rows_for(settings, tables, "survey_at_age")
    return at_age.filter(pl.col("series") == pl.lit(settings.year_classes.series, pl.String))


def rows_taken(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    fish = fish_for(settings, tables)
    if settings.year_classes.series:
        return {"fish": fish, "survey_at_age": series_for(settings, tables)}
    # Year classes then come from the catch at age of the fish's own sets.
    survey = pl.col("series").str.extract("^(.+)_count_arithmetic")
    at_age = rows_for(settings, tables, "survey_at_age")
    return {
        "fish": fish,
        "survey_at_age": at_age.filter(survey.is_in(fish["survey"].unique().implode())),
    }


def latest_years(fish: pl.DataFrame, count: int | None) -> pl.DataFrame:
    """Ageing lags behind netting, so years are counted from those that have ages."""
    aged = fish.drop_nulls("age")
    years = (aged if aged.height else fish)["year"].drop_nulls().unique().sort()
    if count is None or years.is_empty():
        return fish
    return fish.filter(pl.col("year") >= years.tail(count)[0])


def screen(fish: pl.DataFrame, *, leave_out_flagged: bool = True) -> Screened:
    """Flags implausible values. Only the value is left out: the rest of the record still counts."""
    # Sorted, so that no result depends on the order of the records.
    fish = _one_row_a_fish(conform(fish, INPUTS["fish"].columns).sort(pl.all()))
    values = {name: fish[name].to_numpy().copy() for name in _MEASUREMENTS}
    usable = {name: fish[name].to_numpy().copy() for name in _MEASUREMENTS}
    flagged = []

    def flag(name: str, marks: Mask, *suspects: str, always: bool = False) -> None:
        leave_out = always or leave_out_flagged
        left_out = pl.lit(", ".join(suspects) if leave_out else None, pl.String)
        records = fish.filter(marks).filter(pl.col("record").is_first_distinct())
        flagged.append(records.with_columns(flag=pl.lit(name), left_out=left_out))
        for suspect in suspects:
            # Later rules must not judge by a value that is already in doubt.
            values[suspect][marks] = np.nan
            if leave_out:
                usable[suspect][marks] = np.nan

    ages, lengths, weights = values.values()
    flag("impossible_age", (ages < 0) | np.isinf(ages), "age", always=True)
    flag("impossible_length", (lengths <= 0) | np.isinf(lengths), "length_mm", always=True)
    flag("impossible_weight", (weights <= 0) | np.isinf(weights), "weight_g", always=True)
    flag("far_older_than_the_rest", screening.far_above_the_rest(ages, 2, gap=10), "age")
    flag("far_longer_than_the_rest", screening.far_above_the_rest(lengths, 2.5), "length_mm")
    # Young of the year are rightly far shorter than the rest.
    shortness = np.where(ages < 1, np.nan, 1 / lengths)
    flag("far_shorter_than_the_rest", screening.far_above_the_rest(shortness, 3), "length_mm")
    odd_weight = screening.odd_weight_for_length(lengths, weights)
    odd_length = screening.odd_length_for_age(ages, lengths)
    # A length that fits neither the age nor the weight is the culprit; one that fits the weight
    # points to the age; without a weight either may be wrong.
    weighed = ~np.isnan(weights)
    flag("length_for_age", odd_length & odd_weight, "length_mm")
    flag("length_for_age", odd_length & ~odd_weight & weighed, "age")
    flag("length_for_age", odd_length & ~weighed, "age", "length_mm")
    flag("weight_for_length", odd_weight & ~odd_length, "weight_g")

    cleaned = fish.with_columns(pl.Series(name, usable[name]).fill_nan(None) for name in usable)
    return Screened(cleaned.drop("record"), pl.concat(flagged).drop("record"))


def _one_row_a_fish(fish: pl.DataFrame) -> pl.DataFrame:
    """Each `record` as many times as its count. One with no age or maturity is in no fit."""
    count = pl.col("count").fill_null(1).ceil()
    is_fitted = pl.col("age").is_not_null() | pl.col("mature").is_not_null()
    copies = fish.select(pl.when(is_fitted).then(count).otherwise(count.sign())).to_series()
    if copies.sum() > _MOST_FISH:
        raise DataError(
            f"{fish.sort('count', nulls_last=True, descending=True)['source'][0]}: the counts of"
            f" fish with an age or maturity come to more than {_MOST_FISH:,}. Give the fish that"
            " were examined in fish, and the whole catch in set_catches."
        )
    records = np.repeat(np.arange(fish.height), copies.to_numpy().astype(int))
    return fish.with_row_index("record")[records]
