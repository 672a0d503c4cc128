"""What is particular to a lake or an agency; seeds/dimensions/_local_rules.yml describes it."""

import csv
from functools import cache
from pathlib import Path

import polars as pl

from analysis_py.paths import PROJECT


@cache
def local_rules(seed: str) -> pl.DataFrame:
    return read_seed(PROJECT / "seeds" / "dimensions" / f"{seed}.csv")


def read_seed(path: Path) -> pl.DataFrame:
    """As text. For files this small, polars' reader takes longer to start than csv to finish."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        headings, *rows = filter(None, csv.reader(file))
    cells = [[cell or None for cell in row] for row in rows]
    return pl.DataFrame(cells, dict.fromkeys(headings, pl.String), orient="row")
