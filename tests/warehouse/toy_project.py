"""Small dbt projects that the real build runs, with the real profile, hooks and sources."""

import duckdb

from analysis_py.paths import PROJECT

ADVICE = """
select 'erie_walleye' as stock_id, 2026 as year, 'refit' as basis, 'rah_mean' as quantity,
    {value} as value, 'fish' as unit
"""
_OURS = (
    "dbt_project.yml",
    "profiles.yml",
    *(f"macros/{each.name}" for each in PROJECT.glob("macros/*.sql")),
    "models/staging/_sources.yml",
    "models/staging/data_folder/data_folder.sql",
)


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def small_project(folder, value):
    files = {name: (PROJECT / name).read_text(encoding="utf-8") for name in _OURS}
    files["models/warehouse_info.sql"] = "select 1 as format_version"
    files["models/bulk.sql"] = "select hash(range) as noise from range(300000)"
    files["models/intermediate/advice_to_keep.sql"] = ADVICE.format(value=value)
    return write_files(folder, files)


def rows(db, query):
    with duckdb.connect(str(db), read_only=True) as connection:
        return connection.sql(query).fetchall()


def everything_in(db):
    """Each table and view outside the history: columns, comments and rows in their order."""
    with duckdb.connect(str(db), read_only=True) as connection:
        listed = connection.sql("""
            select table_schema || '.' || table_name, table_type, table_comment
            from information_schema.tables
            where table_schema != 'history' and table_name != 'last_build'
        """).fetchall()
        columns = connection.sql("""
            select schema_name || '.' || table_name, list((column_name, data_type, comment)
                order by column_index)
            from duckdb_columns() group by all
        """).fetchall()
        described = dict(columns)

        def as_text(name):
            return connection.sql(f"select one::varchar from {name} as one").to_arrow_table()

        return {
            name: (kind, comment, described[name], as_text(name)) for name, kind, comment in listed
        }


def steps_run(db):
    """Those of the last build that were not reused."""
    last = "(select max(build_id) from history.builds)"
    query = f"select step from history.build_timings where build_id = {last} and not was_reused"
    return {step for (step,) in rows(db, query)}
