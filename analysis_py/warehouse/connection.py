"""Opening a built warehouse for reading."""

from pathlib import Path

import duckdb

from analysis_py.errors import PercidError

OFFLINE: dict[str, str | bool | int | float | list[str]] = {"autoinstall_known_extensions": False}


def open_warehouse(path: Path) -> duckdb.DuckDBPyConnection:
    """A read-only connection, which never blocks a build."""
    if not path.is_file():
        raise PercidError(f"There is no warehouse at {path}. Run 'percid build', or give --db.")
    try:
        return duckdb.connect(str(path), read_only=True, config=OFFLINE)
    except duckdb.Error as error:
        raise PercidError(f"Cannot open the warehouse {path}: {error}") from error
