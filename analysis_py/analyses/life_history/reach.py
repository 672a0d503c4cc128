"""The rows that a life history assessment would take."""

import polars as pl

from analysis_py.analyses.life_history.records import fish_for, rows_for
from analysis_py.schemas import Tables
from analysis_py.settings.life_history import Settings


def rows_taken(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    fish, at_age = fish_for(settings, tables), rows_for(settings, tables, "survey_at_age")
    series, named = pl.col("series"), settings.year_classes.series
    # Unless a series is named, year classes come from the catch at age of the fish's own sets.
    surveys = series.str.extract("^(.+)_count_arithmetic")
    is_taken = series == named if named else surveys.is_in(fish["survey"].unique().implode())
    return {"fish": fish, "survey_at_age": at_age.filter(is_taken)}
