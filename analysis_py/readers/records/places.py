"""Harvest and effort that are given by grid or position, as their fisheries' rows."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.findings import Findings, file_of
from analysis_py.readers.table.cells import TOTALS, slug
from analysis_py.schemas import INPUTS, conform

PLACE = ("grid", "latitude", "longitude")
AMOUNTS = {"harvest": ("harvest_fish", "harvest_kg", "harvest_lb"), "effort": ("effort",)}
HAS_PLACE = pl.any_horizontal(pl.col(PLACE).is_not_null())

# A total that was rounded apart from its parts is still a total.
_ROUNDING = 0.01


def by_fishery(
    name: str, rows: pl.DataFrame, findings: Findings
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The table with one row for each fishery; and the rows of those that were given by place."""
    shape = INPUTS[name]
    if "grid" not in rows.columns or rows.filter(HAS_PLACE).is_empty():
        return rows.select(list(shape.columns)), rows.clear()
    # Rows that differ in more than their place stay apart, and are refused as repeats.
    errors = [column for column in shape.values if column.endswith("_se")]
    keys = [column for column in shape.columns if column not in (*AMOUNTS[name], *errors, "source")]
    is_by_place = HAS_PLACE.any().over(keys)
    parts = rows.filter(is_by_place)
    findings.add_problems(_counted_twice(name, parts, keys))
    amount, error = pl.col(AMOUNTS[name]), pl.col(errors)
    files = pl.format("{}, {} rows", file_of().unique().sort().str.join(" and "), pl.len())
    sums = parts.group_by(keys, maintain_order=True).agg(
        pl.when(amount.null_count() == 0).then(amount.sum()),
        pl.when(error.null_count() == 0).then(error.pow(2).sum().sqrt()),
        source=pl.when(pl.len() == 1).then(pl.col("source").first()).otherwise(files),
    )
    for column in AMOUNTS[name][:2]:
        given = pl.col(column).is_not_null()
        findings.add_warnings(
            f"{source}: {column} is empty, so that of the whole fishery is unknown. Write 0 if"
            " there was none."
            for source in parts.filter(~given, given.any().over(keys))["source"].head(1)
        )
    whole = [conform(each, shape.columns) for each in (rows.filter(~is_by_place), sums)]
    return pl.concat(whole), parts


def _counted_twice(name: str, parts: pl.DataFrame, keys: list[str]) -> Iterator[str]:
    first = pl.col("source").first().over(*keys, *PLACE)
    for one, other in parts.select(first.alias("first"), "source").rows():
        if one != other:
            yield f"{one} and {other} give {name} for one fishery and place. Keep one, or add them."
    amount = pl.col(AMOUNTS[name])
    is_sum = pl.any_horizontal(
        (amount > 0) & ((2 * amount - amount.sum().over(keys)).abs() <= _ROUNDING * amount)
    )
    grid = pl.col("grid")
    is_named_total = grid.is_in([slug(word) for word in TOTALS]) | grid.str.contains("total|^all_")
    is_total = is_named_total.fill_null(False) | (~HAS_PLACE & is_sum)
    for source in parts.filter(is_total, pl.len().over(keys) > 1)["source"]:
        yield (
            f"{source}: this looks like the total of its fishery's grids, which would be counted"
            " twice. Delete it, or give it the grid 'unknown' if it is a further part."
        )
