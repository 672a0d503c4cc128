"""The shipped lists that a data folder adds to."""

from functools import cache

import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.project_files import project_var
from analysis_py.readers.frame_sql import query
from analysis_py.readers.local_rules import read_seed
from analysis_py.readers.project_sql import project_with
from analysis_py.schemas import INPUTS, Tables, conform

_SEEDS = {
    "stocks": "dimensions/stocks.csv",
    "codes": "dimensions/codes.csv",
    "assumptions": "assumptions/assumptions_*.csv",
}


@cache
def shipped_tables() -> Tables:
    """stocks, codes and assumptions, as the seeds hold them."""
    return {
        name: pl.concat(
            conform(
                read_seed(path).with_columns(source=pl.lit(f"seed {path.stem}")),
                INPUTS[name].columns,
            )
            for path in sorted((PROJECT / "seeds").glob(pattern))
        )
        for name, pattern in _SEEDS.items()
    }


def with_shipped(name: str, user_rows: pl.DataFrame) -> pl.DataFrame:
    """One of the shipped tables, with the user's rows in place of those with the same key."""
    shipped = shipped_tables()[name]
    if user_rows.is_empty():
        return shipped
    rows = pl.concat([shipped, user_rows]).with_row_index("precedence")
    merge = project_with().macro("merged", "rows", INPUTS[name].keys)
    in_force = f"from ({merge}) where replaced_by is null order by precedence"
    return query(in_force, {"rows": rows}).select(shipped.columns)


def report_ids() -> list[str]:
    return [report["report_id"] for report in project_var("reports")]
