"""The catch-at-age assessment: tables and settings in, estimates and diagnostics out."""

import polars as pl

from analysis_py.analyses.catch_at_age.columns import RESULTS
from analysis_py.analyses.catch_at_age.fleets import belongs_to
from analysis_py.analyses.stock import stock_of
from analysis_py.schemas import Tables
from analysis_py.settings.catch_at_age import Settings

INPUT_TABLES = (
    "harvest",
    "effort",
    "harvest_at_age",
    "mean_age",
    "survey_index",
    "survey_at_age",
    "biology_at_age",
    "fish",
    "assumptions",
    "stocks",
)

__all__ = ["INPUT_TABLES", "RESULTS", "has_data", "run"]


def has_data(settings: Settings, tables: Tables) -> bool:
    """Whether every fleet has harvest."""
    harvest = stock_of(tables, settings.stock_id).rows(tables["harvest"])
    return all(harvest.filter(belongs_to(fleet)).height for fleet in settings.fleets.values())


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    from analysis_py.analyses.catch_at_age.assessment import assess

    return assess(settings, tables)
