"""The table shapes that readers, facts and analyses share, from the dbt YAML.

A data folder's table and the fact of the same name have the same columns, so an assessment runs
unchanged on either.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl

from analysis_py.project_files import Entry, declared_inputs, declared_tables, meta_of

Tables = Mapping[str, pl.DataFrame]
Columns = Mapping[str, Any]
Row = dict[str, Any]

TEXT, INTEGER, NUMBER, FLAG = pl.String, pl.Int32, pl.Float64, pl.Boolean
DTYPES = {
    "varchar": TEXT,
    "integer": INTEGER,
    "bigint": pl.Int64,
    "double": NUMBER,
    "boolean": FLAG,
    "date": pl.Date,
}


def columns_of(table: str, layer: str = "") -> Columns:
    """A table's columns and types, as its dbt YAML declares them. Naming its layer is quicker."""
    columns = declared_tables(layer)[table]["columns"]
    return {each["name"]: DTYPES[each["data_type"]] for each in columns}


@dataclass(frozen=True)
class Shape:
    """A table's key columns and its other columns. A null key means 'does not apply'."""

    keys: Columns
    values: Columns

    @property
    def columns(self) -> Columns:
        return {**self.keys, **self.values, "source": TEXT}


def _input_shape(entry: Entry) -> Shape:
    given = {
        each["name"]: DTYPES[each["data_type"]]
        for each in entry["columns"]
        if not meta_of(each).get("computed")
    }
    keys = {name: given.pop(name) for name in meta_of(entry).get("key", ())}
    return Shape(keys, given)


# The tables of a data folder, without its raw records.
INPUTS: Mapping[str, Shape] = {
    name: _input_shape(entry)
    for name, entry in declared_inputs().items()
    if not meta_of(entry).get("is_raw")
}
ESTIMATES = columns_of("estimates", "analysis")
ASSESSMENTS = columns_of("assessments", "analysis")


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
