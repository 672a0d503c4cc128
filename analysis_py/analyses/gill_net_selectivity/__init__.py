"""The size selectivity of index gill nets, and the index and commercial selectivity it gives."""

import polars as pl

from analysis_py.analyses.gill_net_selectivity.records import RESULTS, netting_of, rows_taken
from analysis_py.analyses.kind import Kind, Offer
from analysis_py.schemas import Tables
from analysis_py.settings.gill_net_selectivity import Settings


def has_data(settings: Settings, tables: Tables) -> bool:
    return any(rows["mesh_mm"].count() for rows in rows_taken(settings, tables).values())


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    from analysis_py.analyses.gill_net_selectivity.assessment import assess

    return assess(settings, tables)


KIND = Kind(
    settings=Settings,
    inputs=("fish", "mesh_catches", "mesh_effort", "length_at_age", "ageing_rules"),
    run=run,
    results=RESULTS,
    offers=(Offer.SELECTIVITY_AT_AGE, Offer.CORRECTED_INDEX),
    has_data=has_data,
    check=netting_of,
    rows_taken=rows_taken,
)
