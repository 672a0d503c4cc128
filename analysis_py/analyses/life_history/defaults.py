"""Settings for the fish that nobody wrote settings for."""

from collections.abc import Iterable

import polars as pl

from analysis_py.analyses.life_history.records import stock_for
from analysis_py.analyses.stock import stock_of
from analysis_py.schemas import Tables
from analysis_py.settings.base import AssessmentSettings
from analysis_py.settings.life_history import Settings


def default_settings(
    tables: Tables, existing_settings: Iterable[AssessmentSettings]
) -> list[Settings]:
    """One assessment for each species and lake with fish that no life_history settings cover."""
    if tables["fish"].is_empty():
        return []
    existing = list(existing_settings)
    taken = {each.assessment_id for each in existing}
    listed = set(tables["stocks"]["stock_id"])
    fish = tables["fish"].with_row_index("record")
    covered: set[int] = set()
    for each in existing:
        # Settings for a stock that does not exist are reported when they are run.
        if isinstance(each, Settings) and (each.species or each.stock_id in listed):
            covered.update(stock_for(each, tables).sampled_rows(fish)["record"])

    uncovered = fish.filter(~pl.col("record").is_in(list(covered)))
    defaults = []
    for species, lake in sorted(uncovered.select("species", "lake").drop_nulls().unique().rows()):
        stock_id = _stock_id(tables, species, lake)
        assessment_id = _unused(f"{stock_id}_life_history", taken)
        taken.add(assessment_id)
        defaults.append(
            Settings(
                assessment_id=assessment_id,
                model="life_history",
                stock_id=stock_id,
                species=species,
                lake=lake,
            )
        )
    return defaults


def _stock_id(tables: Tables, species: str, lake: str) -> str:
    """The listed stock that holds all these fish, or else a name made of the lake and species."""
    population = (pl.col("species") == species) & (pl.col("lake") == lake)
    fish = tables["fish"].filter(population)
    candidates = sorted(tables["stocks"].filter(population)["stock_id"])
    for stock_id in candidates:
        if stock_of(tables, stock_id).rows(fish).height == fish.height:
            return stock_id
    name = f"{lake}_{species}"
    if name not in tables["stocks"]["stock_id"]:
        return name
    # erie_walleye is units 1 to 3 alone, so fish known to be from elsewhere must not take its name.
    namesake = stock_of(tables, name)
    placed = fish.drop_nulls("management_unit")
    is_theirs = name in candidates and namesake.rows(placed).height == placed.height
    return name if is_theirs else f"{name}_whole_lake"


def _unused(name: str, taken: set[str]) -> str:
    numbered = (f"{name}_{number}" for number in range(2, len(taken) + 3))
    return next(each for each in (name, *numbered) if each not in taken)
