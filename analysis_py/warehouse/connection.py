"""Opening a built warehouse for reading."""

import logging
from pathlib import Path

import duckdb

from analysis_py.errors import PercidError
from analysis_py.offline import OFFLINE

logger = logging.getLogger(__name__)

# Raise it, and migrate in history.py, when a stored table can no longer be read as it is.
FORMAT_VERSION = 1

# Plain `dbt build` writes straight into the file, so a run that stops leaves new facts beside old
# advice. Each query names what is wrong, and its table may be absent.
_FAULTS = {
    "failed validation in {}. The table data_quality says why, and the advice is that of an earlier"
    " run. Correct the data, and run 'percid build'.": (
        'select distinct "table" from main.data_quality where not success order by all'
    ),
    "is partly out of date: a dbt run failed, was stopped, or left out {}."
    " Run 'percid build', or a whole 'dbt build'.": (
        "select table_name from internal.stale_tables order by not is_in_main, table_name"
    ),
}
_MOST_NAMED = 5


def open_warehouse(path: Path, *, even_if_unsound: bool = False) -> duckdb.DuckDBPyConnection:
    """A read-only connection. Tables that do not belong together are a refusal, or a warning."""
    if not path.is_file():
        raise PercidError(f"There is no warehouse at {path}. Run 'percid build', or give --db.")
    try:
        connection = duckdb.connect(str(path.absolute()), read_only=True, config=OFFLINE)
    except duckdb.Error as error:
        raise PercidError(f"Cannot open the warehouse {path}: {error}") from error
    try:
        check_format(connection, path)
        if fault := _fault_of(connection):
            if not even_if_unsound:
                raise PercidError(f"{path} {fault}")
            logger.warning("Warning: %s %s", path, fault)
    except PercidError:
        connection.close()
        raise
    return connection


def _fault_of(connection: duckdb.DuckDBPyConnection) -> str | None:
    for message, query in _FAULTS.items():
        try:
            names = [name for (name,) in connection.execute(query).fetchall()]
        except (duckdb.CatalogException, duckdb.BinderException):
            continue
        if names:
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            return message.format(", ".join(names[:_MOST_NAMED]) + more)
    return None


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
