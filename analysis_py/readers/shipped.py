"""The shipped lists that a data folder adds to."""

import csv
from functools import cache
from pathlib import Path

import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.project_files import project_macro, project_var
from analysis_py.readers.frame_sql import query
from analysis_py.schemas import INPUTS, TEXT, Tables, table_of

_SEEDS = {
    "stocks": "dimensions/stocks.csv",
    "codes": "dimensions/codes.csv",
    "assumptions": "assumptions/assumptions_*.csv",
}


@cache
def shipped_tables() -> Tables:
    """stocks, codes and assumptions, as the seeds hold them."""
    tables = {}
    for name, pattern in _SEEDS.items():
        columns = INPUTS[name].columns
        rows = [
            {column: cell or None for column, cell in row.items()} | {"source": f"seed {path.stem}"}
            for path in sorted((PROJECT / "seeds").glob(pattern))
            for row in _seed_rows(path)
        ]
        tables[name] = table_of(rows, dict.fromkeys(columns, TEXT)).cast(pl.Schema(columns))
    return tables


def _seed_rows(path: Path) -> list[dict[str, str]]:
    """For files this small, polars' reader takes longer to start than csv takes to finish."""
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def with_shipped(name: str, user_rows: pl.DataFrame) -> pl.DataFrame:
    """One of the shipped tables, with the user's rows in place of those with the same key."""
    shipped = shipped_tables()[name]
    if user_rows.is_empty():
        return shipped
    rows = pl.concat([shipped, user_rows]).with_row_index("precedence")
    merge = project_macro("merged")("rows", INPUTS[name].keys)
    in_force = f"from ({merge}) where replaced_by is null order by precedence"
    return query(in_force, {"rows": rows}).select(shipped.columns)


def report_ids() -> list[str]:
    return [report["report_id"] for report in project_var("reports")]
