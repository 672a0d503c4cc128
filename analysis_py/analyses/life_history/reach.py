"""The rows that a life history assessment would take."""

import polars as pl

from analysis_py.analyses.life_history.records import fish_for, rows_for
from analysis_py.schemas import Tables
from analysis_py.settings.life_history import Settings


def rows_taken(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    series = pl.lit(settings.year_classes.series, pl.String)
    return {
        "fish": fish_for(settings, tables),
        "survey_at_age": rows_for(settings, tables, "survey_at_age").filter(series=series),
    }
