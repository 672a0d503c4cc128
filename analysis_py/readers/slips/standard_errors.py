"""A standard error that is out of scale with its value. It may be true, so it only warns."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import names_a_row
from analysis_py.readers.slips.doubts import Confirmations, Doubt, shown, subject_of, times
from analysis_py.readers.table.catalogue import TABLES
from analysis_py.schemas import Tables

# A sampled amount's error is at most about the amount itself, as when one boat caught it all.
# Any such error is below the least share once it is typed in thousands.
_LEAST_SHARE, _MOST_SHARE = 0.001, 1.5
_MOST_CV = 3


def error_doubts(tables: Tables, confirmed: Confirmations) -> Iterator[Doubt]:
    for name, value, error in _given(tables):
        # A rare age is rightly uncertain, so a fishery's ages are judged together.
        keys = [key for key in TABLES[name].keys if key != "age"]
        sums = (
            tables[name]
            .filter(pl.col(value) > 0, pl.col(error) > 0)
            .group_by(keys, maintain_order=True)
            .agg(pl.first("source"), pl.sum(value, error))
        )
        for *key, source, amount, size in sums.rows():
            subject = subject_of(name, error, *key)
            is_usual = _LEAST_SHARE <= size / amount <= _MOST_SHARE
            if not confirmed.holds(subject, size) and not is_usual and names_a_row(source):
                message = (
                    f"{source}: {error}, {shown(size)}, is {times(size, amount)} {value},"
                    f" {shown(amount)}. It may be in another unit, or be a cv or a variance."
                )
                yield Doubt(message, subject, size, stops=False)
    indices = tables["survey_index"].filter(pl.col("cv") > _MOST_CV)
    for *key, cv, source in indices.select("species", "series", "year", "cv", "source").rows():
        if not confirmed.holds(subject := subject_of("cv", *key), cv):
            message = f"{source}: the cv is {shown(cv)}. If it is a percentage, add its % sign."
            yield Doubt(message, subject, cv, stops=False)


def errors_of_nothing(tables: Tables) -> Iterator[str]:
    for name, value, error in _given(tables):
        lone = tables[name].filter(pl.col(value).is_null(), pl.col(error).is_not_null())
        for source in lone["source"].head(1):
            yield f"{source}: {error} is not used, since {value} is empty."


def _given(tables: Tables) -> Iterator[tuple[str, str, str]]:
    """Each table with standard errors, and the columns of the value and of its error."""
    for name, table in TABLES.items():
        for column in table.columns:
            if column.error_of and tables[name][column.name].count():
                yield name, column.error_of[0], column.name
