"""What was assumed for the cells and columns that a folder leaves out."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import file_of, listed
from analysis_py.readers.local_rules import local_rules


def assumed(rows: pl.DataFrame, where: pl.Expr, what: str) -> Iterator[str]:
    """One line for each file that has such rows."""
    for file in rows.filter(where).select(file_of().unique(maintain_order=True)).to_series():
        yield f"{file}: {what}."


def targeted_effort_defaults(rows: pl.DataFrame) -> Iterator[str]:
    usual = local_rules("agency_effort_rules").drop_nulls("targeted_gear").row(0, named=True)
    for column, value in (("agency", usual["agency"]), ("gear", usual["targeted_gear"])):
        yield from assumed(rows, pl.col(column).is_null(), _taken_as({column: value}, "rows"))


def delivery_defaults(sums: pl.DataFrame) -> Iterator[str]:
    """`sums` are each file's, as read."""
    usual = local_rules("delivery_defaults")
    default_lake = usual.filter(is_default_lake="true")["lake"].item()
    for (file,), lines in sums.partition_by("file", as_dict=True).items():
        lakes = lines["lake"].fill_null(default_lake)
        if lines["lake"].null_count():
            yield f"{file}: with no lake column, its deliveries are taken as lake {default_lake}'s."
        for rules in usual.iter_rows(named=True):
            of_lake = lines.filter(lakes == rules["lake"])
            empty = {name: rules[name] for name in ("agency", "gear") if of_lake[name].null_count()}
            if empty:
                yield f"{file}: {_taken_as(empty, 'lines')}."
        if lines["record_type"].null_count():
            yield f"{file}: {_taken_as({'record_type': 'delivery'}, 'lines')}."


def _taken_as(values: dict[str, str], rows: str) -> str:
    return f"{rows} with no {' or '.join(values)} are taken as {listed(values.values())}"
