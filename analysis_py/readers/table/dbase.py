"""A dBase, Clipper or FoxPro table, as Ontario's FishNet and many older programs write."""

import struct
import warnings
from contextlib import closing, suppress
from pathlib import Path

import dbf
import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import quoted
from analysis_py.readers.table.cells import as_cell
from analysis_py.readers.table.grid import (
    MOST_BYTES,
    MOST_COLUMNS,
    MOST_ROWS,
    Grid,
    refuse_oversized,
)

_DAMAGE = (dbf.DbfError, ValueError, TypeError, IndexError, KeyError, struct.error)


def read_dbase(path: Path) -> Grid:
    """A row's number is its record's. Records marked as deleted are not part of the table."""
    refuse_oversized(path.name, path.stat().st_size, MOST_BYTES, "bytes")
    try:
        with warnings.catch_warnings(action="ignore"), closing(_table(path)) as table:
            names = [str(name) for name in table.field_names]
            refuse_oversized(path.name, len(table), MOST_ROWS, "rows")
            refuse_oversized(path.name, len(names), MOST_COLUMNS, "columns")
            if len(table) * table.record_length > path.stat().st_size:
                raise ValueError("it ends before its last record")
            rows = [
                (number, *(_text(record, name) for name in names))
                for number, record in enumerate(table, start=1)
                if not dbf.is_deleted(record)
            ]
    except _DAMAGE as error:
        reason = quoted(str(error), "damaged")
        raise DataError(
            f"{path.name}: not a readable dBase file ({reason}). Export it again, or as CSV."
        ) from None
    schema = {"row": pl.Int64, **{str(position): pl.String for position in range(len(names))}}
    return Grid(path.name, 0, tuple(names), pl.DataFrame(rows, schema=schema, orient="row"))


def _table(path: Path) -> dbf.Table:
    """In the code page that the file declares, or else in Windows-1252."""
    with suppress(dbf.DbfError):
        table = dbf.Table(str(path), ignore_memos=True)
        if table.codepage.name != "ascii":
            return table.open(dbf.READ_ONLY)
    return dbf.Table(str(path), codepage="cp1252", ignore_memos=True).open(dbf.READ_ONLY)


def _text(record: dbf.Record, name: str) -> str:
    try:
        value = record[name]
    except _DAMAGE:
        # Only a column that is read need be sound.
        return "=a damaged value"
    if value is None or value is dbf.Null:
        return ""
    return as_cell(value).strip()
