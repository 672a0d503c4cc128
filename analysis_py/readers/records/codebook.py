"""Small whole numbers that stand for words while many rows are grouped."""

from collections.abc import Iterable
from threading import Lock

import polars as pl

from analysis_py.readers.table.columns import Column

UNREADABLE = -1


class Codebook:
    def __init__(self) -> None:
        self._numbers: dict[object, int] = {}
        self._lock = Lock()

    def number(self, value: object) -> int:
        with self._lock:
            return self._numbers.setdefault(value, len(self._numbers))

    def encode(self, rows: pl.DataFrame, columns: Iterable[Column]) -> pl.DataFrame:
        return rows.with_columns(
            pl.col(column.name).replace_strict(
                {value: self.number(value) for value in rows[column.name].drop_nulls().unique()},
                default=None,
                return_dtype=pl.Int32,
            )
            for column in columns
        )

    def decode(self, rows: pl.DataFrame, columns: Iterable[Column]) -> pl.DataFrame:
        values = dict(enumerate(self._numbers))
        return rows.with_columns(
            pl.Series(column.name, map(values.get, rows[column.name]), dtype=column.dtype)
            if column.name in rows.columns
            else pl.lit(None, column.dtype).alias(column.name)
            for column in columns
        )
