"""SQL on small frames, so that a folder meets the build's own rules without a build."""

from functools import cache
from typing import TYPE_CHECKING

import polars as pl

from analysis_py.offline import OFFLINE
from analysis_py.schemas import Tables

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection


def query(sql: str, tables: Tables) -> pl.DataFrame:
    with _database().cursor() as connection:
        for name, frame in tables.items():
            connection.register(name, frame.to_arrow())
        return connection.sql(sql).pl()


@cache
def _database() -> "DuckDBPyConnection":
    import duckdb

    return duckdb.connect(config={**OFFLINE, "threads": 1})
