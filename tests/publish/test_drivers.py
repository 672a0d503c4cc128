"""What a BI tool meets when it opens the warehouse."""

import json
import os
import subprocess
import sys

import pytest

COUNT_ROWS = """
import json, sys
import duckdb
with duckdb.connect(sys.argv[1], read_only=True) as connection:
    tables = connection.sql(
        "select table_name, comment from duckdb_tables() where schema_name = 'main'"
    ).fetchall()
    found = {
        name: [comment, len(connection.table(name).fetchall())] for name, comment in tables
    }
print(json.dumps([duckdb.__version__, found]))
"""


def read_with(folder_of_driver, warehouse_path):
    result = subprocess.run(
        [sys.executable, "-c", COUNT_ROWS, warehouse_path],
        env={**os.environ, "PYTHONPATH": folder_of_driver},
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def test_a_duckdb_1_driver_reads_every_table_and_comment(warehouse_path):
    folder = os.environ.get("PERCID_TEST_DUCKDB_1")
    if not folder:
        pytest.skip("PERCID_TEST_DUCKDB_1 does not name a folder with DuckDB 1.x installed in it")
    version, tables = read_with(folder, warehouse_path)
    assert version.startswith("1.")
    assert tables["fct_harvest"][1] > 0
    assert tables == read_with("", warehouse_path)[1]


def test_analysts_tables_are_flat_typed_and_commented(warehouse):
    faults = warehouse.sql("""
        select table_name, column_name, data_type
        from duckdb_columns() as columns
        inner join duckdb_tables() as tables using (database_name, schema_name, table_name)
        where schema_name = 'main' and (
            coalesce(tables.comment, '') = '' or coalesce(columns.comment, '') = ''
            or data_type not in
                ('VARCHAR', 'INTEGER', 'BIGINT', 'DOUBLE', 'BOOLEAN', 'DATE', 'TIMESTAMP', 'JSON')
        )
    """).fetchall()
    assert faults == []
