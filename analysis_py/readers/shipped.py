"""The shipped lists that a data folder adds to."""

from functools import cache

import polars as pl

from analysis_py.paths import PROJECT
from analysis_py.schemas import INPUTS, Tables, conform, table_of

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
        seeds = (
            pl.read_csv(path, infer_schema=False, glob=False).with_columns(
                source=pl.lit(f"seed {path.stem}")
            )
            for path in sorted((PROJECT / "seeds").glob(pattern))
        )
        tables[name] = pl.concat([table_of([], columns), *(conform(s, columns) for s in seeds)])
    return tables


def with_shipped(name: str, user_rows: pl.DataFrame) -> pl.DataFrame:
    """One of the shipped tables, with the user's rows in place of those with the same key."""
    return pl.concat([shipped_tables()[name], user_rows]).unique(
        list(INPUTS[name].keys), keep="last", maintain_order=True
    )


def report_ids() -> list[str]:
    return pl.read_csv(PROJECT / "seeds/dimensions/reports.csv", glob=False)["report_id"].to_list()
