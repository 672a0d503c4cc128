"""Rows that would be counted twice: by two entries of a mapping, or in two files."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.findings import LEAST_COPIED_ROWS, file_of
from analysis_py.readers.mapping.entry import Entry, Source
from analysis_py.readers.mapping.plan import Plan
from analysis_py.readers.table.columns import Kind

# These describe a catch, and so may hold for each of several species in a row.
_SHARED_NUMBERS = ("mesh_mm", "effort", "targeted_effort_km")
# An export may correct a few of the rows that it repeats.
_LEAST_COPIED_SHARE = 0.8


@dataclass(frozen=True)
class _Claim:
    """What one entry reads of one file or sheet."""

    entry: Entry
    # The positions of the columns that hold its values.
    values: frozenset[int]
    # None for a file too large to hold, of which only the values of `only` are known.
    rows: pl.Series | None
    wanted: dict[str, set[object]]

    def shares_values(self, other: "_Claim") -> bool:
        is_rival = self.entry is not other.entry and self.entry.table is other.entry.table
        return is_rival and bool(self.values & other.values or self.values == other.values)

    def is_kept_apart(self, other: "_Claim") -> bool:
        both = self.wanted.keys() & other.wanted.keys()
        return any(self.wanted[key].isdisjoint(other.wanted[key]) for key in both)


def claim_rows(source: Source, plan: Plan, rows: pl.Series | None) -> None:
    """Raises DataError if another entry gives the table the same cells."""
    numbers = [field for field in plan.fields if field.column.kind is Kind.NUMBER]
    # A length may serve two counts, such as those of males and females.
    counts = [field for field in numbers if field.column.name == "count"]
    values = {f.position for f in counts or numbers if f.column.name not in _SHARED_NUMBERS}
    values |= {column.position for column in plan.spreading.columns}
    if source.entry is None or (not values and plan.entry.table.keys):
        return
    wanted = {key: choice.wanted for key, choice in plan.filters.items()}
    claim, name = _Claim(plan.entry, frozenset(values), rows, wanted), plan.grid.name
    earlier = source.claims.setdefault(name, [])
    for other in filter(claim.shares_values, earlier):
        entries = f"two entries of the mapping ({other.entry.at()} and {claim.entry.at()})"
        if rows is not None and other.rows is not None:
            for row in rows.filter(rows.is_in(other.rows.implode())).head(1):
                raise DataError(f"{name}, row {row}: {entries} read this row. Narrow one.")
        elif not claim.is_kept_apart(other):
            raise DataError(
                f"{name}: {entries} may read the same rows. Keep one, or give them different"
                " values of one column under 'only'."
            )
    earlier.append(claim)


def copied_parts(rows: pl.DataFrame) -> Iterator[str]:
    """A copy of a file, or an export that repeats the last, would count its rows twice."""
    rows = rows.with_columns(source=file_of())
    if rows["source"].n_unique() < 2:
        return
    remedy = "which would be counted twice. Keep one, or narrow the mapping's pattern."
    starts: dict[object, str] = {}
    said = set()
    for (name,), own in rows.group_by("source", maintain_order=True):
        if own.height >= LEAST_COPIED_ROWS:
            first = starts.setdefault(tuple(own.drop("source").head(20).rows()), str(name))
            if first != name:
                said.add(frozenset({first, name}))
                yield f"{first} and {name} start with the same rows, {remedy}"
    for one, other, year in _repeated_years(rows) if {"year", "set_id"} <= {*rows.columns} else ():
        if frozenset({one, other}) not in said:
            yield f"{one} and {other} have the same rows of {year}, {remedy}"


def _repeated_years(rows: pl.DataFrame) -> list[tuple[str, str, int]]:
    """Pairs of parts that agree, in any order, in the sets of a year that both of them have."""
    place = [name for name in ("lake", "survey", "species", "set_id") if name in rows.columns]
    counted = rows.group_by(
        "source",
        "year",
        has_set=pl.col("set_id").is_not_null(),
        place=pl.struct("year", *place).hash(),
        cells=pl.struct(pl.exclude("source")).hash(),
    ).len()
    sets = counted.group_by("source", "year", "has_set", "place").agg(pl.col("len").sum())
    pair = ["source", "source_right", "year", "has_set"]

    def summed(parts: pl.DataFrame, on: str, count: pl.Expr) -> pl.DataFrame:
        pairs = parts.join(parts, on=on).filter(pl.col("source") < pl.col("source_right"))
        return pairs.group_by(pair).agg(count.sum())

    shared = summed(counted, "cells", pl.min_horizontal("len", "len_right").alias("shared"))
    held = summed(sets, "place", pl.max_horizontal("len", "len_right").alias("held"))
    # Without sets to tell them apart, two large samples share most of their lengths by chance.
    least = pl.when("has_set").then(_LEAST_COPIED_SHARE).otherwise(1) * pl.col("held")
    repeated = shared.join(held, on=pair).filter(
        pl.col("shared") >= pl.max_horizontal(least, LEAST_COPIED_ROWS)
    )
    return repeated.select(pair[:3]).unique().sort(pair[:3]).rows()
