"""SAM's model as an assessment. It shares its data, refits and tables with `catch_at_age`."""

import polars as pl

from analysis_py.analyses import catch_at_age
from analysis_py.analyses.catch_at_age.taken import sources
from analysis_py.analyses.kind import Kind
from analysis_py.analyses.state_space.gathering import for_gathering
from analysis_py.schemas import Tables
from analysis_py.settings.state_space import Settings


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    from analysis_py.analyses.state_space.assessment import assess

    return assess(settings, tables)


KIND = Kind(
    settings=Settings,
    inputs=catch_at_age.KIND.inputs,
    run=run,
    results=catch_at_age.KIND.results,
    offers=catch_at_age.KIND.offers,
    has_data=lambda settings, tables: catch_at_age.has_data(for_gathering(settings), tables),
    sources=sources,
    rows_taken=lambda settings, tables: catch_at_age.rows_taken(for_gathering(settings), tables),
    units=lambda settings: settings.report.units,
    age_structure=catch_at_age.age_structure,
)
