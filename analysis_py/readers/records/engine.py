"""The DuckDB session that raw records are aggregated in."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb
import polars as pl

from analysis_py.errors import PercidError
from analysis_py.offline import OFFLINE
from analysis_py.paths import cache_folder
from analysis_py.readers.records.scratch import scratch_folder
from analysis_py.schemas import Tables

MEMORY_LIMIT = "1200MB"
# Each thread holds buffers and a hash table of its own, which must all fit in that limit.
MOST_THREADS = 4

_SQL = Path(__file__).parent / "sql"


@dataclass(frozen=True)
class Engine:
    connection: duckdb.DuckDBPyConnection
    scratch: Path

    def add_in_order(self) -> None:
        """One thread gives the same sums every time. Only large deliveries files need more."""
        self.connection.execute("set threads = 1")

    def register(self, tables: Tables) -> None:
        for name, frame in tables.items():
            self.connection.register(name, frame)

    def define(self, *names: str, **renamed: str) -> None:
        """Makes each named query of the sql folder a table of that name, or of its keyword."""
        for table, name in {**dict(zip(names, names, strict=True)), **renamed}.items():
            self.connection.execute(f"create or replace table {table} as {sql(name)}")

    def query(self, name: str) -> pl.DataFrame:
        return self.connection.sql(sql(name)).pl()


def sql(name: str) -> str:
    return (_SQL / f"{name}.sql").read_text(encoding="utf-8")


@contextmanager
def open_engine() -> Iterator[Engine]:
    """What does not fit in memory goes to the cache folder, and is deleted afterwards."""
    with scratch_folder() as scratch:
        config = {
            **OFFLINE,
            "memory_limit": MEMORY_LIMIT,
            "temp_directory": str(scratch / "spilled"),
            "threads": min(os.cpu_count() or 1, MOST_THREADS),
        }
        with duckdb.connect(config=config) as connection:
            connection.execute(f"set enable_progress_bar = false; {sql('macros')}")
            try:
                yield Engine(connection, scratch)
            except (duckdb.OutOfMemoryException, duckdb.IOException) as error:
                reason = str(error).partition("\n")[0]
                raise PercidError(
                    f"The raw records could not be aggregated ({reason}). Make room in"
                    f" {cache_folder()}, or set PERCID_CACHE to a folder on a larger disk."
                ) from None
