"""What is published: every table of schema main, and two tables that describe them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb

from analysis_py.errors import PercidError
from analysis_py.sql_text import identifier
from analysis_py.warehouse.connection import open_warehouse

# Also the record of what percid wrote at a target, and so may replace there.
LIST_OF_TABLES = "percid_tables"
LIST_OF_COLUMNS = "percid_columns"

_AS_TEXT = ("enum", "uuid", "time", "interval", "blob", "bit", "union", "bignum", "null")

_DESCRIBE = f"""
create temp table {LIST_OF_TABLES} as
select table_name, comment as description
from duckdb_tables()
where database_name = current_database() and schema_name = 'main'
order by table_name;

create temp table {LIST_OF_COLUMNS} as
select table_name, column_name, data_type, comment as description
from duckdb_columns()
semi join {LIST_OF_TABLES} using (table_name)
where database_name = current_database() and schema_name = 'main'
order by table_name, column_index;

comment on table {LIST_OF_TABLES} is 'The tables that percid published here.';
comment on column {LIST_OF_TABLES}.table_name is 'The table.';
comment on column {LIST_OF_TABLES}.description is 'What it holds.';
comment on table {LIST_OF_COLUMNS} is 'The columns of the tables that percid published here.';
comment on column {LIST_OF_COLUMNS}.table_name is 'The table.';
comment on column {LIST_OF_COLUMNS}.column_name is 'The column.';
comment on column {LIST_OF_COLUMNS}.data_type is 'Its type in the warehouse.';
comment on column {LIST_OF_COLUMNS}.description is 'What it holds.';
"""

_TABLES = """
select table_name, any_value(tables.comment), list(columns.comment order by column_index)
from duckdb_tables() as tables
inner join duckdb_columns() as columns using (database_name, schema_name, table_name)
where database_name in (current_database(), 'temp') and schema_name = 'main'
group by table_name, temporary
order by temporary desc, if(temporary, table_name, '') desc, table_name
"""


@dataclass(frozen=True)
class Table:
    name: str
    comment: str | None
    column_comments: list[str | None]
    rows: duckdb.DuckDBPyRelation


@contextmanager
def published_tables(path: Path) -> Iterator[list[Table]]:
    """The two lists, then the warehouse's tables by name; readable until the block ends."""
    with open_warehouse(path) as warehouse:
        try:
            warehouse.execute(_DESCRIBE)
            tables = [
                Table(name, comment, column_comments, _portable(warehouse, name))
                for name, comment, column_comments in warehouse.sql(_TABLES).fetchall()
            ]
            if all(table.name in (LIST_OF_TABLES, LIST_OF_COLUMNS) for table in tables):
                raise PercidError(f"{path} has no tables to publish. Run 'percid build'.")
            yield tables
        except duckdb.Error as error:
            raise PercidError(f"Nothing was published: {error}") from error


def _portable(warehouse: duckdb.DuckDBPyConnection, name: str) -> duckdb.DuckDBPyRelation:
    """The table's rows in types that every target has."""
    rows = warehouse.sql(f"from {identifier(name)}")
    return rows.select(
        ", ".join(
            f"{_in_portable_type(identifier(column), kind.id)} as {identifier(column)}"
            for column, kind in zip(rows.columns, rows.types, strict=True)
        )
    )


def _in_portable_type(column: str, type_id: str) -> str:
    if type_id in ("hugeint", "uhugeint", "ubigint"):
        return f"{column}::decimal(38, 0)"
    if type_id in ("tinyint", "utinyint", "usmallint", "uinteger"):
        return f"{column}::bigint"
    if type_id in ("list", "array", "struct", "map"):
        return f"to_json({column})"
    if type_id.startswith(("timestamp_", "time ")) or type_id in _AS_TEXT:
        return f"{column}::varchar"
    return column
