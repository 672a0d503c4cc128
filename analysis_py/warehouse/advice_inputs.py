"""The warehouse's tables that advice is worked out from."""

from collections.abc import Mapping

import duckdb
import polars as pl

from analysis_py.errors import PercidError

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


def advice_frames(relations: Mapping[str, duckdb.DuckDBPyRelation]) -> dict[str, pl.DataFrame]:
    """Fish can run to millions, so they are read only if some stock's biology comes from them."""
    switched_on = relations["assumptions"].filter("name = 'biology_from_fish' and value = 1")
    fish = relations["fish"] if switched_on.fetchall() else relations["fish"].limit(0)
    return {name: each.pl() for name, each in {**relations, "fish": fish}.items()}


def read_advice_inputs(warehouse: duckdb.DuckDBPyConnection) -> dict[str, pl.DataFrame]:
    try:
        return advice_frames({name: warehouse.table(table) for name, table in _TABLES.items()})
    except duckdb.CatalogException as error:
        raise PercidError(
            "This warehouse lacks the tables that advice needs. Run 'percid build'."
        ) from error
