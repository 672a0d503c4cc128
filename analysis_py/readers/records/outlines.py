"""What a lake is drawn from: the cells of a user's grids, and any shoreline in GeoJSON."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

import polars as pl

from analysis_py.readers.findings import Findings
from analysis_py.readers.records.grids import CELL, CELLS_PER_DEGREE, cell_of_position
from analysis_py.schemas import Row

_MOST_BYTES = 50_000_000
# Points nearer than this are one, which no page could tell apart.
_STEPS_PER_DEGREE = 200
_CORNERS = ((0, 0), (0, 1), (1, 1), (1, 0), (0, 0))

_Line = list[tuple[float, float]]


def lake_outlines(
    paths: Sequence[Path], grids: pl.DataFrame, cells: pl.DataFrame, findings: Findings
) -> pl.DataFrame:
    """A shape belongs to the lake whose mapped cells it reaches over, so it needs no label."""
    shapes: list[tuple[Row, _Line]] = []
    for row in grids.with_columns(cell_of_position()).iter_rows(named=True):
        south, east = (row[name] for name in CELL)
        line = [
            ((east + right) / CELLS_PER_DEGREE, -(south + down) / CELLS_PER_DEGREE)
            for right, down in _CORNERS
        ]
        shapes.append(({key: row[key] for key in ("lake", "grid", "source")}, line))
    places = pl.concat(each.select("lake", "longitude", "latitude") for each in (grids, cells))
    for path in paths:
        found = [
            ({"lake": lake, "grid": None, "source": path.name}, line)
            for lines in _shapes(path, findings)
            for lake in _lakes_within(lines, places)
            for line in lines
        ]
        shapes += found
        if not found:
            findings.warnings.append(
                f"{path.name}: not drawn, since none of its shapes is over a mapped cell. Its"
                " points must be longitude, then latitude, in degrees."
            )
    rows = [
        {**about, "shape": shape, "point": point, "longitude": x, "latitude": y}
        for shape, (about, line) in enumerate(shapes, 1)
        for point, (x, y) in enumerate(line, 1)
    ]
    return pl.DataFrame(rows, infer_schema_length=None)


def _lakes_within(lines: list[_Line], places: pl.DataFrame) -> list[str]:
    margin = 1 / CELLS_PER_DEGREE
    xs, ys = zip(*(point for line in lines for point in line), strict=True)
    within = places.filter(
        pl.col("longitude").is_between(min(xs) - margin, max(xs) + margin),
        pl.col("latitude").is_between(min(ys) - margin, max(ys) + margin),
    )
    return sorted(set(within["lake"]))


def _shapes(path: Path, findings: Findings) -> list[list[_Line]]:
    """A picture's trouble stops no build."""
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise ValueError(f"over {_MOST_BYTES:,} bytes")
        shapes = (list(_lines(each)) for each in _coordinates(json.loads(path.read_bytes())))
        return [lines for lines in shapes if lines]
    except (OSError, ValueError, TypeError, LookupError, OverflowError, RecursionError) as error:
        findings.warnings.append(f"{path.name}: not readable as GeoJSON ({error}). Save it again.")
        return []


def _coordinates(item: Any) -> Iterator[list[Any]]:
    """Those of each line or polygon, however deep in features and collections."""
    if isinstance(item, dict):
        if "coordinates" in item and "Point" not in item["type"]:
            yield item["coordinates"]
        for inner in (item.get("geometry"), *item.get("features", ()), *item.get("geometries", ())):
            yield from _coordinates(inner)


def _lines(nested: list[Any]) -> Iterator[_Line]:
    if nested and nested[0] and not isinstance(nested[0][0], list):
        points = (tuple(round(_STEPS_PER_DEGREE * float(n)) for n in each[:2]) for each in nested)
        line = [(x / _STEPS_PER_DEGREE, y / _STEPS_PER_DEGREE) for (x, y), _ in groupby(points)]
        if len(line) > 1:
            yield line
    else:
        for inner in nested:
            yield from _lines(inner)
