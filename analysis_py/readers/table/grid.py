"""A file's heading row and the cells below it, all still text."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.table.cells import STORED_NUMBER
from analysis_py.readers.text import read_text

MOST_ROWS = 3_000_000
MOST_COLUMNS = 1_000
MOST_BYTES = 300_000_000
MOST_TITLE_ROWS = 100

_DELIMITERS = ",;\t|"
ROWS_PER_BATCH = 50_000
SPLIT_NUMBER = re.compile(r"(?:^|,)[0-9]{1,3},[0-9]{3}(?:\.[0-9]+)?(?:,|$)")

# How many cells of a row are headings of the table that is wanted.
HeadingCount = Callable[[Sequence[str | None]], int]


@dataclass(frozen=True)
class Grid:
    """`cells` has `row` (as a spreadsheet counts), then text columns named '0', '1' and so on.

    From a text file it also has `width`, the number of cells in the row, and `surplus`, which
    holds any cells beyond the last heading.
    """

    name: str
    heading_row: int
    headings: tuple[str, ...]
    cells: pl.DataFrame
    delimiter: str | None = None
    # Cells merged downwards: the column, and the first and last row.
    merged: tuple[tuple[int, int, int], ...] = ()
    # The cells of each row above the headings.
    above: tuple[tuple[str, ...], ...] = ()
    # Whether a mapping gives the scale of its numbers.
    is_scaled: bool = False

    @property
    def titles(self) -> tuple[str, ...]:
        return tuple(map(" ".join, self.above))


def read_delimited(path: Path, count_headings: HeadingCount, label_rows: int = 0) -> Grid:
    refuse_oversized(path.name, path.stat().st_size, MOST_BYTES, "bytes")
    return grid_of_text(read_text(path), path.name, count_headings, label_rows)


def grid_of_text(text: str, name: str, count_headings: HeadingCount, label_rows: int = 0) -> Grid:
    if not text.strip():
        raise DataError(f"{name}: the file is empty. Put in the headings, or delete it.")
    refuse_oversized(name, text.count("\n") - MOST_TITLE_ROWS, MOST_ROWS, "rows")
    tops = {
        each: list(islice(_rows_of_top(text, each, name), MOST_TITLE_ROWS)) for each in _DELIMITERS
    }
    found = {each: find_headings(top, count_headings) for each, top in tops.items()}
    delimiter = max(found, key=lambda each: found[each][0])
    heading_row = found[delimiter][1]
    rows = islice(numbered_rows(io.StringIO(text), delimiter, name), heading_row - 1, None)
    _, headings = next(rows, (0, []))
    for labels in tops[delimiter][heading_row : heading_row + label_rows]:
        headings += [""] * (len(labels) - len(headings))
    refuse_oversized(name, len(headings), MOST_COLUMNS, "columns")
    cells = text_cells(rows, len(headings), delimiter)
    above = tuple(map(tuple, tops[delimiter][: heading_row - 1]))
    grid = Grid(name, heading_row, tuple(headings), cells, delimiter, above=above)
    swallowed = pl.col(pl.String).str.contains(swallowed_row(grid).pattern)
    if swallowing := cells.filter(pl.any_horizontal(swallowed))["row"].to_list():
        raise open_quote(name, swallowing[0])
    return grid


def find_headings(top: Iterable[Sequence[str | None]], count: HeadingCount) -> tuple[int, int]:
    """The most headings in any of a file's first rows, and the number of the first such row."""
    counts = [count(row[:MOST_COLUMNS]) if len(row) > 1 else 0 for row in top] or [0]
    return max(counts), counts.index(max(counts)) + 1


def numbered_rows(
    lines: Iterable[str], delimiter: str, name: str
) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        for number, row in enumerate(
            csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
        ):
            yield number, row
    except csv.Error:
        raise DataError(
            f"{name}, row {number + 1}: a cell here has more than {csv.field_size_limit():,}"
            " characters. Look for a quotation mark that is never closed."
        ) from None


def _rows_of_top(text: str, delimiter: str, name: str) -> Iterator[list[str]]:
    """With the wrong delimiter, a file need not be readable."""
    with suppress(DataError):
        for _, row in numbered_rows(io.StringIO(text[:1_000_000]), delimiter, name):
            yield row


def text_cells(rows: Iterator[tuple[int, list[str]]], width: int, delimiter: str) -> pl.DataFrame:
    schema = {"row": pl.Int64, "width": pl.Int64, "surplus": pl.String}
    schema |= {str(position): pl.String for position in range(width)}
    padding = [""] * width
    batches = [pl.DataFrame(schema=schema)]
    while batch := [
        (number, len(row), delimiter.join(row[width:]), *(row + padding)[:width])
        for number, row in islice(rows, ROWS_PER_BATCH)
    ]:
        batches.append(pl.DataFrame(batch, schema=schema, orient="row"))
    return pl.concat(batches)


def swallowed_row(grid: Grid) -> re.Pattern[str]:
    """Finds a whole row inside one cell, where a quotation mark that is never closed puts it."""
    delimiter = grid.delimiter or ","
    count = min(max(len(grid.headings) - 1, 1), 50)
    return re.compile(rf"\n(?:[^\n{delimiter}]*[{delimiter}]){{{count}}}")


def open_quote(name: str, row: int) -> DataError:
    return DataError(
        f"{name}, row {row}: a quotation mark is opened here and not closed, so the next rows"
        " would be read as part of this one. Close or delete it."
    )


def overlong_rows(grid: Grid, cells: pl.DataFrame) -> list[int]:
    """Rows with more cells than there are headings, as when 1,234 is not in quotes."""
    if "surplus" not in cells.columns:
        return []
    width = len(grid.headings)
    overlong = pl.col("surplus").str.contains(r"[^\s,;|]")
    if grid.delimiter == ",":
        # The cell that is pushed off the end may be an empty one.
        line = pl.concat_str([str(each) for each in range(width)], separator=",", ignore_nulls=True)
        longer = (pl.col("width") > pl.col("width").min()) | (pl.len() == 1)
        overlong |= (pl.col("width") > width) & longer & line.str.contains(SPLIT_NUMBER.pattern)
    return cells.filter(overlong)["row"].to_list()


def read_parquet(path: Path) -> Grid:
    scan = scan_parquet(path)
    try:
        refuse_oversized(path.name, scan.select(pl.len()).collect().item(), MOST_ROWS, "rows")
        return grid_of_frame(scan.collect(), path.name)
    except pl.exceptions.PolarsError as error:
        raise damaged_parquet(path, error) from None


def scan_parquet(path: Path) -> pl.LazyFrame:
    return pl.scan_parquet(path, glob=False, hive_partitioning=False)


def damaged_parquet(path: Path, error: Exception) -> DataError:
    reason = str(error).partition("\n")[0]
    return DataError(f"{path.name}: not a readable Parquet file ({reason}). Save it again.")


def grid_of_frame(frame: pl.DataFrame, name: str) -> Grid:
    refuse_oversized(name, frame.width, MOST_COLUMNS, "columns")
    texts = [_as_text(column).alias(str(position)) for position, column in enumerate(frame)]
    cells = pl.DataFrame(texts).with_row_index("row", offset=1).cast({"row": pl.Int64})
    return Grid(name, 0, tuple(frame.columns), cells)


def _as_text(column: pl.Series) -> pl.Series:
    if column.dtype.is_nested() or column.dtype in (pl.Duration, pl.Binary):
        return column.map_elements(_bytes_or_repr, return_dtype=pl.String)
    text = column.cast(pl.String)
    return stored_numbers(text) if column.dtype.is_numeric() else text


def _bytes_or_repr(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else repr(value)


def stored_numbers(text: pl.Series) -> pl.Series:
    return text.str.replace(r"\.0+$", "").str.replace(r"^(.*\.)", f"{STORED_NUMBER}${{1}}")


def refuse_oversized(name: str, size: int, most: int, unit: str) -> None:
    if size > most:
        raise DataError(
            f"{name}: more than {most:,} {unit}, which is the limit for such a file."
            " Leave out what is not needed."
        )
