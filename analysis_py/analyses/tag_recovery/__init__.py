"""Survival, fishing and natural mortality, and movement, from the tags that fishers return."""

from collections.abc import Sequence

import polars as pl

from analysis_py.analyses.kind import Kind, Offer
from analysis_py.analyses.tag_recovery.records import RESULTS, has_data, records_of
from analysis_py.schemas import Tables
from analysis_py.settings.base import AssessmentSettings
from analysis_py.settings.tag_recovery import Settings


def run(settings: Settings, tables: Tables) -> dict[str, pl.DataFrame]:
    from analysis_py.analyses.tag_recovery.assessment import assess

    return assess(settings, tables)


def _default_settings(tables: Tables, planned: Sequence[AssessmentSettings]) -> list[Settings]:
    """Tags that no settings cover still give survival. A failure of these stops nothing."""
    tagged = set(tables["tag_recoveries"]["stock_id"]) if "tag_recoveries" in tables else set()
    covered = {each.stock_id for each in planned if isinstance(each, Settings)}
    names = {each.assessment_id for each in planned}
    return [
        Settings(assessment_id=name, stock_id=stock_id, indicative=True, only_with_data=True)
        for stock_id in sorted(tagged - covered)
        if (name := f"{stock_id}_tags") not in names
    ]


KIND = Kind(
    settings=Settings,
    inputs=("tag_releases", "tag_recoveries"),
    run=run,
    results=RESULTS,
    offers=(Offer.NATURAL_MORTALITY,),
    has_data=has_data,
    check=records_of,
    default_settings=_default_settings,
)
