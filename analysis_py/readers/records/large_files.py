"""A file too large to hold: a sample for the table reader, and a scan of it for DuckDB."""

import csv
import glob
import io
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

import polars as pl

from analysis_py.errors import DataError
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import (
    SPLIT_NUMBER,
    Grid,
    HeadingCount,
    damaged_parquet,
    grid_of_frame,
    grid_of_text,
    numbered_rows,
    open_quote,
    scan_parquet,
    swallowed_row,
    text_cells,
)
from analysis_py.readers.text import codec, decode, encoding_of
from analysis_py.sql_text import literal

SAMPLE_BYTES = 12_000
SAMPLE_ROWS = 500

_BLOCK_BYTES = 16_000_000
_DUCKDB_ENCODINGS = {"utf-8": "utf-8", "utf-8-sig": "utf-8", "cp1252": "latin-1"}


@dataclass(frozen=True)
class LargeParquet:
    path: Path
    head: Grid
    tail: Grid
    # The columns that hold real numbers and dates, not text.
    stored: Mapping[Kind, frozenset[str]]

    @classmethod
    def open(cls, path: Path) -> Self:
        try:
            scan = scan_parquet(path)
            head, tail = scan.head(SAMPLE_ROWS).collect(), scan.tail(SAMPLE_ROWS).collect()
        except pl.exceptions.PolarsError as error:
            raise damaged_parquet(path, error) from None
        types = {str(position): dtype for position, dtype in enumerate(head.dtypes)}
        stored = {
            Kind.NUMBER: frozenset(key for key in types if types[key].is_numeric()),
            Kind.DATE: frozenset(key for key in types if types[key] in (pl.Date, pl.Datetime)),
        }
        if any(getattr(dtype, "time_zone", None) not in (None, "UTC") for dtype in head.dtypes):
            raise DataError(
                f"{path.name}: a file this large cannot have times with a time zone."
                " Save the local dates instead."
            )
        return cls(path, grid_of_frame(head, path.name), grid_of_frame(tail, path.name), stored)

    def scan(self) -> str:
        """A query with a column for each of the grid's, and `is_ragged`."""
        names = ", ".join(f'"{position}"' for position in range(len(self.head.headings)))
        file = literal(glob.escape(str(self.path)))
        return (
            "select *, false as is_ragged"
            f" from read_parquet({file}, hive_partitioning = false) as cells({names})"
        )

    def as_grid(self, scanned: pl.DataFrame) -> Grid:
        """Rows of the scan, which `row` counts from 1, as the table reader takes them."""
        cells = grid_of_frame(scanned.drop("row", "is_ragged"), self.head.name).cells
        return replace(self.head, cells=cells.with_columns(scanned["row"]))


@dataclass(frozen=True)
class LargeText:
    path: Path
    head: Grid
    tail: Grid
    encoding: str
    stored: Mapping[Kind, frozenset[str]] = field(default_factory=dict)

    @classmethod
    def open(cls, path: Path, name: str, count_headings: HeadingCount) -> Self:
        with path.open("rb") as file:
            start = file.read(SAMPLE_BYTES)
            file.seek(max(0, path.stat().st_size - SAMPLE_BYTES) // 4 * 4)
            end = file.read()
        encoding = encoding_of(start, name)
        is_whole = len(start) == path.stat().st_size
        top = _lines(start, encoding, name)
        head = grid_of_text("\n".join(top if is_whole else top[:-1]), name, count_headings)
        mark = start[: 2 if encoding == "utf-16" else 4 if encoding == "utf-32" else 0]
        bottom = _lines(mark + end, encoding, name)[head.heading_row :]
        delimiter = head.delimiter or ","
        rows = numbered_rows(io.StringIO("\n".join(bottom)), delimiter, name)
        tail = replace(head, cells=text_cells(rows, len(head.headings), delimiter))
        return cls(path, head, tail, encoding)

    @property
    def suits_duckdb(self) -> bool:
        """DuckDB knows only Windows-1252's Latin-1 part, and misses quotes after padding."""
        with self.path.open("rb") as file:
            start = file.read(SAMPLE_BYTES)
        if self.encoding == "cp1252" and decode(start, self.head.name) != decode(
            start.decode("latin-1").encode(), self.head.name
        ):
            return False
        return self.encoding in _DUCKDB_ENCODINGS and b'  "' not in start

    @property
    def _usual_width(self) -> int:
        """Some programs end every row but the headings with a delimiter."""
        return max(len(self.head.headings), min(self.head.cells["width"].mode(), default=0))

    def scan(self) -> str:
        """A query with a column for each of the grid's, and `is_ragged`."""
        width = len(self.head.headings)
        widths = pl.concat([self.head.cells["width"], self.tail.cells["width"]])
        surplus = range(width, max([width, *widths]) + 1)
        columns = ", ".join(f"'{position}': 'varchar'" for position in range(surplus.stop))
        usual = self._usual_width
        ragged = [f'"{usual}" is not null', *(f"\"{each}\" <> ''" for each in range(width, usual))]
        return f"""
            select *, coalesce({" or ".join(ragged)}, false) as is_ragged
            from read_csv(
                {literal(glob.escape(str(self.path)))},
                columns = {{{columns}}},
                delim = {literal(self.head.delimiter or ",")},
                encoding = '{_DUCKDB_ENCODINGS[self.encoding]}',
                skip = {self.head.heading_row},
                quote = '"', escape = '"', header = false, auto_detect = false,
                null_padding = true, nullstr = chr(1), hive_partitioning = false
            )"""

    def as_grid(self, scanned: pl.DataFrame) -> Grid:
        """Rows of the scan, which `row` counts from 1, as the table reader takes them."""
        numbers = self._file_rows(scanned["row"].to_list())
        rows = (
            [cell for cell in row if cell is not None]
            for row in scanned.drop("row", "is_ragged").iter_rows()
        )
        width, delimiter = len(self.head.headings), self.head.delimiter or ","
        cells = text_cells(zip(numbers, rows, strict=True), width, delimiter)
        return replace(self.head, cells=cells)

    def _file_rows(self, scanned: list[int]) -> list[int]:
        """The rows' numbers in the file, which count the empty lines that DuckDB passes over."""
        rows = pl.Series(scanned, dtype=pl.Int64) + self.head.heading_row
        empty = pl.Series(self._empty_lines(), dtype=pl.Int64)
        lines_with_text_before = empty - pl.int_range(1, len(empty) + 1, eager=True)
        return (rows + lines_with_text_before.search_sorted(rows, side="left")).to_list()

    def _empty_lines(self) -> list[int]:
        empty, line, previous = [], 0, "\n"
        with self.path.open(encoding="latin-1") as file:
            while block := file.read(_BLOCK_BYTES):
                text, counted, found = previous + block, 1, -1
                while (found := text.find("\n\n", found + 1)) >= 0:
                    line += text.count("\n", counted, found + 2)
                    counted = found + 2
                    empty.append(line)
                line += text.count("\n", counted)
                previous = block[-1]
        return [line for line in empty if line > self.head.heading_row]

    def rewritten(self, copy: Path, count_headings: HeadingCount) -> Self:
        """A copy in the plain form that DuckDB reads: UTF-8, and one line to a row."""
        name = self.head.name
        delimiter, width = self.head.delimiter or ",", len(self.head.headings)
        swallowed, usual = swallowed_row(self.head), self._usual_width
        encoding, errors = codec(self.encoding)
        with (
            self.path.open(encoding=encoding, errors=errors) as file,
            copy.open("w", encoding="utf-8") as out,
        ):
            writer = csv.writer(out, delimiter=delimiter, lineterminator="\n")
            try:
                for number, row in numbered_rows(file, delimiter, name):
                    if len(row) > width:
                        surplus = " ".join(row[width:]).strip()
                        is_doubtful = len(row) > usual and SPLIT_NUMBER.search(delimiter.join(row))
                        row[width:] = [surplus] if surplus or is_doubtful else []
                    if "\n" in "".join(row):
                        if any(map(swallowed.search, row)):
                            raise open_quote(name, number)
                        row = [cell.replace("\n", " ") for cell in row]
                    writer.writerow(row)
            except UnicodeDecodeError:
                raise DataError(
                    f"{name}: not UTF-8, UTF-16 or Windows-1252 text throughout. Save it as UTF-8."
                ) from None
        return self.open(copy, name, count_headings)


def _lines(content: bytes, encoding: str, name: str) -> list[str]:
    return decode(content.decode(encoding, "replace").encode(), name).split("\n")
