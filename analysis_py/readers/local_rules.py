"""What is particular to a lake or an agency; seeds/dimensions/_local_rules.yml describes it."""

import csv
from functools import cache

import polars as pl

from analysis_py.paths import PROJECT


@cache
def local_rules(seed: str) -> pl.DataFrame:
    """A seed's rows, as text."""
    with (PROJECT / "seeds" / "dimensions" / f"{seed}.csv").open(encoding="utf-8") as file:
        return pl.DataFrame(list(csv.DictReader(file))).select(pl.all().replace("", None))
