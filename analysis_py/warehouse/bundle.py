"""Several tables in one dbt Python model.

A Python model returns one frame, but a fit feeds many tables. A bundle has one column per table,
holding that table's rows as lists of structs; the `unbundle` macro takes one out again in SQL.
"""

from collections.abc import Mapping

import duckdb
import polars as pl
import pyarrow as pa

# DuckDB holds a whole list in memory at once, so long tables are cut across the bundle's rows.
_ROWS_PER_LIST = 50_000


def bundle(tables: Mapping[str, pl.DataFrame]) -> pa.Table:
    lists = max(frame.height for frame in tables.values()) // _ROWS_PER_LIST + 1
    columns = {}
    for name, frame in tables.items():
        rows = frame.to_struct().rechunk().to_arrow(compat_level=pl.CompatLevel.oldest())
        offsets = [min(index * _ROWS_PER_LIST, frame.height) for index in range(lists + 1)]
        columns[name] = pa.LargeListArray.from_arrays(offsets, rows)
    return pa.table(columns)


def unbundle(bundled: duckdb.DuckDBPyRelation, *names: str) -> dict[str, pl.DataFrame]:
    """The named tables of a bundle, or all of them."""
    return {
        name: bundled.select(f'unnest("{name}", max_depth := 2)').pl()
        for name in names or bundled.columns
    }
