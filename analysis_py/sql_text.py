"""Keeping text as text: in SQL (DuckDB's or PostgreSQL's), and in CSV that SQL produces."""

from duckdb import DuckDBPyRelation

from analysis_py.spreadsheet_text import FORMULA_START, guard


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: str | None) -> str:
    return "null" if text is None else "'" + text.replace("'", "''") + "'"


def with_formulas_guarded(rows: DuckDBPyRelation) -> DuckDBPyRelation:
    """The rows, with an apostrophe before any text that a spreadsheet would run."""
    columns = []
    for position, (name, kind) in enumerate(zip(rows.columns, rows.types, strict=True), 1):
        value = f"#{position}"
        if kind.id in ("varchar", "enum", "blob", "union"):
            text = f"{value}::varchar"
            value = f"if(regexp_matches({text}, {literal(FORMULA_START)}), '''' || {text}, {text})"
        columns.append(f"{value} as {identifier(guard(name))}")
    return rows.select(", ".join(columns))
