"""The table shapes that readers, facts and analyses share.

A data folder's table and the fact of the same name have the same columns, so an assessment runs
unchanged on either.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl

from analysis_py.project_files import declared_tables

Tables = Mapping[str, pl.DataFrame]
Columns = Mapping[str, Any]

TEXT, INTEGER, NUMBER, FLAG = pl.String, pl.Int32, pl.Float64, pl.Boolean
DTYPES = {
    "varchar": TEXT,
    "integer": INTEGER,
    "bigint": pl.Int64,
    "double": NUMBER,
    "boolean": FLAG,
    "date": pl.Date,
}


def columns_of(table: str) -> Columns:
    """A warehouse table's columns and their types, as its dbt YAML declares them."""
    return {each["name"]: DTYPES[each["data_type"]] for each in declared_tables()[table]["columns"]}


@dataclass(frozen=True)
class Shape:
    """A table's key columns and its other columns. A null key means 'does not apply'."""

    keys: Columns
    values: Columns

    @property
    def columns(self) -> Columns:
        return {**self.keys, **self.values, "source": TEXT}


_POPULATION = {"species": TEXT, "lake": TEXT}
_FISHERY = {
    **_POPULATION,
    "year": INTEGER,
    "management_unit": INTEGER,
    "agency": TEXT,
    "gear": TEXT,
}

INPUTS: Mapping[str, Shape] = {
    "harvest": Shape(
        _FISHERY, {"harvest_fish": NUMBER, "harvest_lb": NUMBER, "harvest_kg": NUMBER}
    ),
    "effort": Shape(_FISHERY, {"effort": NUMBER, "effort_unit": TEXT}),
    "harvest_at_age": Shape(
        {**_FISHERY, "age": INTEGER}, {"is_plus_group": FLAG, "harvest_fish": NUMBER}
    ),
    "mean_age": Shape(_FISHERY, {"mean_age_years": NUMBER}),
    # Only rates that are observations of their own, not harvest over effort.
    "catch_rate": Shape(_FISHERY, {"catch_rate": NUMBER, "catch_rate_unit": TEXT}),
    # Areas divide a lake that has no management units; this is the same catch as in harvest.
    "area_harvest": Shape({**_POPULATION, "year": INTEGER, "area": TEXT}, {"harvest_kg": NUMBER}),
    "survey_index": Shape(
        {"species": TEXT, "report_id": TEXT, "series": TEXT, "year": INTEGER},
        {
            "lake": TEXT,
            "management_unit": INTEGER,
            "area": TEXT,
            "age": INTEGER,
            "index_value": NUMBER,
            "index_unit": TEXT,
            "cv": NUMBER,
        },
    ),
    "survey_at_age": Shape(
        {**_POPULATION, "series": TEXT, "year": INTEGER, "age": INTEGER},
        {
            "management_unit": INTEGER,
            "area": TEXT,
            "is_plus_group": FLAG,
            "index_value": NUMBER,
            "index_unit": TEXT,
            "sample_size": NUMBER,
        },
    ),
    # A null year means every year. `applies_to` names the fleet or survey whose weights these
    # are; null is the population.
    "biology_at_age": Shape(
        {"stock_id": TEXT, "year": INTEGER, "age": INTEGER, "applies_to": TEXT},
        {
            "weight_kg": NUMBER,
            "catch_weight_kg": NUMBER,
            "maturity": NUMBER,
            "natural_mortality": NUMBER,
        },
    ),
    "allocation": Shape(
        {**_POPULATION, "year": INTEGER, "management_unit": INTEGER, "agency": TEXT},
        {"share": NUMBER, "tac": NUMBER, "tac_unit": TEXT},
    ),
    "fish": Shape(
        {},
        {
            **_POPULATION,
            "year": INTEGER,
            "management_unit": INTEGER,
            "area": TEXT,
            "survey": TEXT,
            "set_id": TEXT,
            "mesh_mm": NUMBER,
            "length_mm": NUMBER,
            "weight_g": NUMBER,
            "age": NUMBER,
            "sex": TEXT,
            "mature": FLAG,
        },
    ),
    "assumptions": Shape(
        {"stock_id": TEXT, "name": TEXT, "age": INTEGER},
        {"value": NUMBER, "unit": TEXT, "basis": TEXT},
    ),
    # A stock takes in units first_unit to last_unit; with neither, the whole lake.
    "stocks": Shape(
        {"stock_id": TEXT},
        {**_POPULATION, "first_unit": INTEGER, "last_unit": INTEGER, "name": TEXT},
    ),
    # The lists of species, lakes, management units, agencies and gears.
    "codes": Shape({"dimension": TEXT, "code": TEXT}, {"name": TEXT}),
}

ESTIMATES: Columns = {
    "assessment_id": TEXT,
    "stock_id": TEXT,
    "label": TEXT,
    "year": INTEGER,
    "age": INTEGER,
    "fleet": TEXT,
    "sex": TEXT,
    "area": TEXT,
    "estimate": NUMBER,
    "sd": NUMBER,
    "lower": NUMBER,
    "upper": NUMBER,
    "unit": TEXT,
}

# settings, diagnostics and assumptions_used are JSON; `message` says why a fit failed and what
# to try, and `caveat` what a reader must know before using its numbers.
ASSESSMENTS: Columns = {
    "assessment_id": TEXT,
    "stock_id": TEXT,
    "model": TEXT,
    "first_year": INTEGER,
    "last_year": INTEGER,
    "converged": FLAG,
    "is_indicative": FLAG,
    "is_simulated": FLAG,
    "message": TEXT,
    "caveat": TEXT,
    "settings": TEXT,
    "diagnostics": TEXT,
    "assumptions_used": TEXT,
}


def conform(frame: pl.DataFrame, columns: Columns) -> pl.DataFrame:
    """The frame with exactly these columns, in order; one that it lacks is null."""
    if frame.is_empty():
        return pl.DataFrame(schema=dict(columns))
    return frame.with_columns(
        pl.lit(None).alias(name) for name in columns if name not in frame.columns
    ).select(pl.col(name).cast(dtype) for name, dtype in columns.items())


def table_of(rows: Iterable[Mapping[str, Any]], columns: Columns) -> pl.DataFrame:
    """A frame with exactly these columns from dicts; a key that a row lacks is null."""
    return pl.DataFrame(list(rows), schema=dict(columns))
