"""The catch-at-age assessment: tables and settings in, estimates and diagnostics out."""

import polars as pl

from analysis_py.analyses.catch_at_age.columns import RESULTS
from analysis_py.analyses.catch_at_age.data import Grid
from analysis_py.analyses.catch_at_age.doubtful_harvest import harvest_warnings
from analysis_py.analyses.catch_at_age.fleets import belongs_to
from analysis_py.analyses.catch_at_age.reach import rows_taken
from analysis_py.analyses.catch_at_age.taken import sources
from analysis_py.analyses.kind import AgeStructure, Kind, Offer
from analysis_py.analyses.rehearsal import Rehearsal
from analysis_py.analyses.stock import stock_of
from analysis_py.schemas import Tables
from analysis_py.settings.at_age import SettingsAtAge
from analysis_py.settings.catch_at_age import Settings
from analysis_py.settings.evaluation import Scenario


def has_data(settings: Settings, tables: Tables) -> bool:
    """Whether every fleet has harvest."""
    harvest = stock_of(tables, settings.stock_id).rows(tables["harvest"])
    return all(harvest.filter(belongs_to(fleet)).height for fleet in settings.fleets.values())


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    from analysis_py.analyses.catch_at_age.assessment import assess

    return assess(settings, tables)


def _rehearse(settings: Settings, tables: Tables, scenario: Scenario, years: int) -> Rehearsal:
    from analysis_py.analyses.catch_at_age.rehearsal import rehearse

    return rehearse(settings, tables, scenario, years)


def age_structure(settings: SettingsAtAge, year: int) -> AgeStructure:
    grid = Grid(year, year, settings.model_ages)
    return AgeStructure(
        settings.model_ages,
        settings.reported_ages,
        grid.stepped_at_age(settings.spawning_time)[0],
        grid.stepped_at_age(settings.f_before_spawning or settings.spawning_time)[0],
        settings.natural_mortality_factor,
        settings.natural_mortality_from,
    )


KIND = Kind(
    settings=Settings,
    inputs=(
        *("harvest", "effort", "harvest_at_age", "mean_age", "survey_index", "survey_at_age"),
        *("biology_at_age", "fish", "assumptions"),
    ),
    run=run,
    results=RESULTS,
    offers=(Offer.ABUNDANCE_AT_AGE, Offer.COVARIANCE, Offer.PEELS),
    has_data=has_data,
    sources=sources,
    rows_taken=rows_taken,
    warnings=harvest_warnings,
    units=lambda settings: settings.report.units,
    age_structure=age_structure,
    rehearse=_rehearse,
)
