"""Harvest, effort and sets by cell, without the cells that would show one fisher's business."""

from collections.abc import Iterator

import polars as pl

from analysis_py.readers.defaults import assumed
from analysis_py.readers.findings import Findings, file_of
from analysis_py.readers.records.engine import open_engine
from analysis_py.readers.records.grids import CELL, located, numbering
from analysis_py.readers.records.places import HAS_PLACE
from analysis_py.schemas import INTEGER, NUMBER, TEXT, Tables, conform

LEAST_FISHERS = 3

_FISHERY = {
    **dict.fromkeys(("species", "lake"), TEXT),
    **dict.fromkeys(("year", "management_unit"), INTEGER),
    **dict.fromkeys(("agency", "gear", "survey", "measure"), TEXT),
}
_ROW = {
    **_FISHERY,
    **dict.fromkeys(("grid", "area", "unit", "source"), TEXT),
    **dict.fromkeys(("latitude", "longitude", "amount", "fishers"), NUMBER),
    "fisher_hashes": pl.List(pl.UInt64),
    "lines": pl.Int64,
}


def by_grid(placed: Tables, grids: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """`placed` has the rows of harvest, effort, deliveries and net_sets that may have a place."""
    rows = pl.concat(conform(each, _ROW) for each in _amounts(placed, findings))
    rows = located(rows.filter(HAS_PLACE.any().over(*_FISHERY)), grids, findings)
    rows = rows.with_row_index("fishery").with_columns(
        pl.col("fishery").min().over(*_FISHERY), file=file_of()
    )
    with open_engine() as engine:
        engine.register({"placed": rows.with_columns(least_fishers=LEAST_FISHERS)})
        engine.add_in_order()
        cells = engine.query("by_grid")
    cells = cells.join(rows.select("fishery", *_FISHERY).unique(), on="fishery")
    numbered = (
        part.join(numbering(grids, lake, agency).unique(CELL, keep="first"), on=CELL, how="left")
        for (lake, agency), part in cells.partition_by("lake", "agency", as_dict=True).items()
    )
    return pl.concat([cells.clear(), *numbered], how="diagonal").sort(
        *_FISHERY, "unit", "status", *CELL
    )


def _amounts(placed: Tables, findings: Findings) -> Iterator[pl.DataFrame]:
    """The rows in one shape. `lines` counts a file's row once, whatever its units."""
    for name, rows in placed.items():
        if name == "net_sets":
            # An agency's own nets are nobody's business secret.
            sets = pl.lit("sets")
            yield rows.with_columns(
                measure=sets, unit=sets, amount=1, lines=1, fishers=LEAST_FISHERS
            )
        elif name == "deliveries":
            unnamed = HAS_PLACE & pl.col("fisher_hashes").list.len().fill_null(0).eq(0)
            findings.warnings += assumed(rows, unnamed, _unknown("fisher"))
            yield rows.with_columns(measure=pl.lit("harvest"), unit=pl.lit("kg"), amount="sum_kg")
        else:
            rows = _with_fishers(rows, findings).with_columns(measure=pl.lit(name), lines=1)
            if name == "effort":
                yield rows.with_columns(amount="effort", unit="effort_unit")
            else:
                yield rows.with_columns(amount="harvest_fish", unit=pl.lit("fish"))
                yield rows.with_columns(amount="harvest_kg", unit=pl.lit("kg"), lines=0)


def _with_fishers(rows: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """Anglers are taken to be many. A count such as '<3' or 'conf.' is none."""
    given, is_sport = pl.col("fishers"), pl.col("gear").eq_missing("sport")
    findings.warnings += assumed(rows, HAS_PLACE & given.is_null() & ~is_sport, _unknown("fishers"))
    count = given.cast(NUMBER, strict=False).fill_nan(None)
    return rows.with_columns(
        fishers=pl.when(given.is_null(), is_sport).then(LEAST_FISHERS).otherwise(count)
    )


def _unknown(column: str) -> str:
    return (
        f"a cell is withheld from the maps unless it is known to have {LEAST_FISHERS} fishers, and"
        f" some rows do not say. Fill in the column '{column}'"
    )
