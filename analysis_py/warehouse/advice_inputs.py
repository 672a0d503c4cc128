"""The warehouse's tables that advice is worked out from."""

from collections.abc import Mapping

import duckdb
import polars as pl

from analysis_py.errors import PercidError
from analysis_py.schemas import columns_of, conform, table_of

_TABLES = {
    "published_estimates": "published_estimates",
    "assessments": "assessments",
    "estimates": "estimates",
    "estimate_covariance": "estimate_covariance",
    "harvest_policies": "harvest_policies",
    "stocks": "dim_stock",
    "allocation": "fct_allocation",
    "assumptions": "assumptions",
    "biology_at_age": "fct_biology_at_age",
    "fish": "fct_fish",
}
_OBSERVATIONS = ("harvest", "effort", "harvest_at_age", "mean_age", "survey_index", "survey_at_age")
# A warehouse of the first release lacks these tables, or some of their columns.
_NEWER_TABLES = {"reports": "dim_report", "updates": "updates", "updates_by_age": "updates_by_age"}


def advice_frames(relations: Mapping[str, duckdb.DuckDBPyRelation]) -> dict[str, pl.DataFrame]:
    """Fish can run to millions, so they are read only if some stock's biology comes from them."""
    switched_on = relations["assumptions"].filter("name = 'biology_from_fish' and value = 1")
    fish = relations["fish"] if switched_on.fetchall() else relations["fish"].limit(0)
    return {name: each.pl() for name, each in {**relations, "fish": fish}.items()}


def read_advice_inputs(
    warehouse: duckdb.DuckDBPyConnection, *, with_observations: bool = False
) -> dict[str, pl.DataFrame]:
    """`with_observations` adds what is needed to make a fit again."""
    wanted = _TABLES | {name: f"fct_{name}" for name in _OBSERVATIONS if with_observations}
    try:
        tables = advice_frames({name: warehouse.table(table) for name, table in wanted.items()})
    except duckdb.CatalogException as error:
        raise PercidError(
            "This warehouse lacks the tables that advice needs. Run 'percid build'."
        ) from error
    for name in tables.keys() & _OBSERVATIONS:
        # A warehouse of an earlier release lacks the newer columns.
        declared = table_of([], columns_of(wanted[name]))
        tables[name] = pl.concat([tables[name], declared], how="diagonal_relaxed")
    present = {name for (name,) in warehouse.sql("show tables").fetchall()}
    for name, table in _NEWER_TABLES.items():
        rows = warehouse.table(table).pl() if table in present else pl.DataFrame()
        tables[name] = conform(rows, columns_of(table)).with_columns(
            pl.col(pl.Boolean).fill_null(False)
        )
    return tables
