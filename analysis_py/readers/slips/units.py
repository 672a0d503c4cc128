"""Units of effort and of indices that are new, or not those of the years before."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import listed, quoted
from analysis_py.readers.merged import Merged
from analysis_py.readers.slips.doubts import imported_lakes
from analysis_py.readers.slips.indices import SERIES
from analysis_py.readers.table.catalogue import TABLES

_UNIT_COLUMNS = ("effort_unit", "index_unit", "catch_rate_unit")


def new_units(merged: Merged, stocks: pl.DataFrame) -> Iterator[str]:
    keys = {"effort": SERIES["catch_rate"][1]} | {name: key for name, (_, key) in SERIES.items()}
    for name, key in keys.items():
        if merged.own[name].is_empty():
            continue
        column = next(each for each in TABLES[name].columns if each.name in _UNIT_COLUMNS)
        known = list(dict.fromkeys(column.choices.values()))
        unit, is_own = pl.col(column.name), pl.col("is_from_user")
        # Reports differ in their units of one series, and are never mixed.
        version = [*key, "report_id"] if "report_id" in merged[name].columns else key
        series = (
            merged[name]
            .drop_nulls(column.name)
            .with_columns(
                printed=unit.filter(~is_own).unique().sort().implode().over(key),
                first=unit.sort_by("year").first().over(version),
            )
            .filter(is_own)
            .select("source", "lake", column.name, "printed", "first")
        )
        said: dict[tuple[str, str], str] = {}
        for source, lake, given, printed, first in series.rows():
            if printed and given not in printed:
                remark = f"but the reports give this series in {listed(printed)}"
            elif not printed and given != first and given not in known:
                remark = f"but this series begins in {quoted(first)}"
            elif known and given not in known and lake not in imported_lakes(stocks):
                remark = f"and cannot be added to {listed(known)}"
            else:
                continue
            said.setdefault(
                (given, remark), f"{source}: {quoted(given)} is a new {column.name}, {remark}."
            )
        yield from said.values()
