"""Opening a built warehouse for reading."""

from pathlib import Path

import duckdb

from analysis_py.errors import PercidError
from analysis_py.offline import OFFLINE

# Raise it, and migrate in history.py, when a stored table can no longer be read as it is.
FORMAT_VERSION = 1


def open_warehouse(path: Path) -> duckdb.DuckDBPyConnection:
    """A read-only connection, which never blocks a build."""
    if not path.is_file():
        raise PercidError(f"There is no warehouse at {path}. Run 'percid build', or give --db.")
    try:
        connection = duckdb.connect(str(path), read_only=True, config=OFFLINE)
    except duckdb.Error as error:
        raise PercidError(f"Cannot open the warehouse {path}: {error}") from error
    check_format(connection, path)
    return connection


def check_format(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    try:
        rows = connection.execute("select format_version from main.warehouse_info").fetchall()
    except duckdb.CatalogException:
        return
    if rows and rows[0][0] > FORMAT_VERSION:
        raise PercidError(
            f"{path} has format {rows[0][0]}, and this percid knows formats up to"
            f" {FORMAT_VERSION}. Upgrade percid."
        )
