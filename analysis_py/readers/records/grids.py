"""The cell of 10 minutes by 10 that a grid number or a position is in.

Cells are counted south from the equator (`cell_row`) and east from Greenwich (`cell_column`).
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import polars as pl

from analysis_py.readers.findings import Findings, file_of, names_a_row
from analysis_py.readers.local_rules import local_rules
from analysis_py.schemas import INTEGER, TEXT

CELL = ("cell_row", "cell_column")
CELLS_PER_DEGREE = 6

_LATITUDE, _LONGITUDE = pl.col("latitude"), pl.col("longitude")
_NUMBERING = {"grid": TEXT, **dict.fromkeys(CELL, INTEGER)}
_GRIDS_PER_ROW = 100


class _Bounds(NamedTuple):
    south: float
    north: float
    west: float
    east: float

    def hold(self, latitude: pl.Expr, longitude: pl.Expr) -> pl.Expr:
        is_within = latitude.is_between(self.south, self.north)
        return (is_within & longitude.is_between(self.west, self.east)).fill_null(False)


_NORTH_AMERICA, _GLOBE = _Bounds(20, 75, -170, -50), _Bounds(-90, 90, -180, 180)


def cell_of_position() -> list[pl.Expr]:
    """A position on a line is in the cell to its south or east."""
    return [
        (CELLS_PER_DEGREE * degrees).round(9).floor().cast(INTEGER, strict=False).alias(name)
        for name, degrees in zip(CELL, (-_LATITUDE, _LONGITUDE), strict=True)
    ]


def _shipped(lake: str) -> tuple[_Bounds | None, bool]:
    """A lake's bounds, and whether its cells are numbered from their north-west corner."""
    for row in local_rules("lake_bounds").filter(lake=lake).iter_rows(named=True):
        return _Bounds(*(float(row[side]) for side in _Bounds._fields)), row[
            "is_numbered"
        ] == "true"
    return None, False


def _fault(bounds: _Bounds) -> pl.Expr:
    """What is wrong with a row's position, if it has one."""
    latitude, longitude = _LATITUDE, _LONGITUDE
    faults = {
        "has only one of latitude and longitude": latitude.is_null() | longitude.is_null(),
        "has a longitude without its minus sign, which the west needs": bounds.hold(
            latitude, -longitude
        ),
        "has its latitude and longitude swapped": bounds.hold(longitude.abs(), -latitude.abs()),
    }
    is_sound = bounds.hold(latitude, longitude) | (latitude.is_null() & longitude.is_null())
    named = pl.coalesce(
        *(pl.when(condition).then(pl.lit(text)) for text, condition in faults.items()),
        pl.lit("is not near the lake, or not in degrees such as 41.75 and -82.5"),
    )
    return pl.when(~is_sound).then(named)


def check_grids(grids: pl.DataFrame, findings: Findings) -> None:
    for (lake,), rows in grids.partition_by("lake", as_dict=True).items():
        bounds, _ = _shipped(lake)
        findings.add_problems(_faults(rows, bounds or _GLOBE))
        if not bounds:
            findings.warnings += list(_faults(rows, _NORTH_AMERICA))[:1]
    in_cells = [CELLS_PER_DEGREE * degrees for degrees in (_LATITUDE, _LONGITUDE)]
    is_corner = pl.all_horizontal((each - each.round()).abs() < 0.03 for each in in_cells)
    findings.add_problems(
        f"{source}: this position is a corner of four cells. Give the middle of the grid."
        for source in grids.filter(is_corner)["source"]
    )


def _faults(rows: pl.DataFrame, bounds: _Bounds) -> Iterator[str]:
    for source, fault in rows.select("source", _fault(bounds)).drop_nulls().rows():
        yield f"{source}: the position {fault}. Correct it."


def numbering(grids: pl.DataFrame, lake: str, agency: str | None) -> pl.DataFrame:
    """Each grid's cell: by the agency's own rows of the table, the lake's, or the shipped rule."""
    of_lake = grids.filter(lake=lake)
    for whose in (agency, None):
        if (own := of_lake.filter(pl.col("agency").eq_missing(whose))).height:
            return own.select("grid", *cell_of_position())
    bounds, is_numbered = _shipped(lake)
    cells = []
    if bounds and is_numbered:
        south, north, west, east = (round(CELLS_PER_DEGREE * side) for side in bounds)
        cells = [
            (str(_GRIDS_PER_ROW * (row + 1) + column + 1), row - north, west + column)
            for row, column in product(range(north - south), range(east - west))
        ]
    return pl.DataFrame(cells, _NUMBERING, orient="row")


def located(rows: pl.DataFrame, grids: pl.DataFrame, findings: Findings) -> pl.DataFrame:
    """With each row's cell, which is null if it is unknown or in doubt.

    A doubt is only a warning, since no harvest or index depends on the cell.
    """
    parts = []
    for (lake, agency), part in rows.partition_by("lake", "agency", as_dict=True).items():
        bounds = _shipped(lake)[0] or _around(grids.filter(lake=lake))
        numbers = numbering(grids, lake, agency).rename({name: f"grid_{name}" for name in CELL})
        part = part.join(numbers, on="grid", how="left", maintain_order="left").with_columns(
            *cell_of_position(), fault="the position " + _fault(bounds)
        )
        fault, is_listed = pl.col("fault"), pl.col("grid_cell_row").is_not_null()
        # A position near a line may fairly be given the grid beside it.
        is_apart = pl.any_horizontal(
            (pl.col(name) - pl.col(f"grid_{name}")).abs() > 1 for name in CELL
        )
        is_unlisted = pl.col("grid").is_not_null() & ~is_listed & pl.col("cell_row").is_null()
        fault = pl.coalesce(
            fault,
            pl.when(is_apart).then(pl.lit("the position is far from the grid")),
            pl.when(is_unlisted).then(
                pl.lit("the grid is not one of the lake's. A grids table can say where it is")
            ),
        )
        cell = (pl.when(fault.is_null()).then(pl.coalesce(f"grid_{n}", n)).alias(n) for n in CELL)
        parts.append(part.with_columns(*cell, fault=fault))
    placed = pl.concat(parts)
    findings.add_warnings(_left_off(placed.drop_nulls("fault")))
    return placed


def _around(grids: pl.DataFrame) -> _Bounds:
    if grids.is_empty():
        return _NORTH_AMERICA
    sides = grids.select(
        south=_LATITUDE.min() - 1,
        north=_LATITUDE.max() + 1,
        west=_LONGITUDE.min() - 1,
        east=_LONGITUDE.max() + 1,
    )
    return _Bounds(*sides.row(0))


def _left_off(faulty: pl.DataFrame) -> Iterator[str]:
    """No cell is quoted: a delivery's may hold a name."""
    kinds = faulty.group_by(file_of().alias("file"), "fault", maintain_order=True).agg(
        pl.col("source").first(), pl.col("lines").sum()
    )
    for _, fault, source, lines in kinds.iter_rows():
        rows = (
            f"{lines:,} such rows are"
            if lines > 1
            else "It is"
            if names_a_row(source)
            else "1 row is"
        )
        yield f"{source}: {fault}. {rows} counted, but left off the maps."
