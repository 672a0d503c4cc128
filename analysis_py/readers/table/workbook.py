"""The sheet of an Excel or OpenDocument workbook that holds a table."""

import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

import polars as pl
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.table.cells import YEAR_IN_NAME, as_cell, squash
from analysis_py.readers.table.grid import (
    MOST_BYTES,
    MOST_COLUMNS,
    MOST_TITLE_ROWS,
    ROWS_PER_BATCH,
    Grid,
    HeadingCount,
    find_headings,
    refuse_oversized,
)
from analysis_py.readers.table.headings import Headings
from analysis_py.readers.table.inspection import SheetNotes, inspect_workbook

_DAMAGE = (
    *(CalamineError, ElementTree.ParseError, ExpatError, struct.error),
    *(zipfile.BadZipFile, zlib.error, KeyError, ValueError, NotImplementedError),
)


@dataclass(frozen=True)
class Sheet:
    name: str
    is_shown: bool
    cells: CalamineSheet
    notes: SheetNotes

    def find_headings(self, count_headings: HeadingCount) -> tuple[int, int]:
        return find_headings(map(_texts, islice(self._rows(), MOST_TITLE_ROWS)), count_headings)

    def grid(self, name: str, heading_row: int) -> Grid:
        rows = self._rows()
        *above, headings = (tuple(_texts(row)) for row in islice(rows, heading_row))
        refuse_oversized(name, len(headings), MOST_COLUMNS, "columns")
        merged = tuple(
            (left - self._first_column, top + 1, min(bottom + 1, self.notes.rows))
            for (top, left), (bottom, _) in self.cells.merged_cell_ranges or self.notes.merged
            if top >= heading_row and bottom > top
        )
        # The top of a merged range stays even if empty, so that no label above fills the range.
        tops = {top for _, top, _ in merged}
        filled = (
            (number, *_texts(row))
            for number, row in enumerate(rows, start=heading_row + 1)
            if row.count("") < len(row) or number in tops
        )
        schema = {"row": pl.Int64, **{str(each): pl.String for each in range(len(headings))}}
        batches = [pl.DataFrame(schema=schema)]
        while batch := list(islice(filled, ROWS_PER_BATCH)):
            batches.append(pl.DataFrame(batch, schema=schema, orient="row"))
        cells = pl.concat(batches)
        return Grid(name, heading_row, headings, cells, merged=merged, above=tuple(above))

    @property
    def _first_column(self) -> int:
        return self.cells.start[1] if self.cells.start else 0

    def _rows(self) -> Iterator[list[Any]]:
        """Every row from the first, with each failure in its cell's place."""
        failures, first_column, width = self.notes.failures, self._first_column, self.cells.width
        # To the library, last rows that hold only failures are not there.
        unseen = max(failures, default=-1) - (self.cells.end or (0, 0))[0]
        rows: Iterator[list[Any]] = chain(self.cells.iter_rows(), repeat([""] * width, unseen))
        for number, row in enumerate(rows):
            if failed := failures.get(number):
                yield [failed.get(column, cell) for column, cell in enumerate(row, first_column)]
            else:
                yield row


class SheetsAlikeError(DataError):
    """Several sheets have the table's headings, or the only one has its year in its name."""

    def __init__(self, problem: str, sheets: list[str]) -> None:
        super().__init__(problem)
        self.sheets = sheets


def open_sheets(path: Path, is_wanted: Callable[[str], bool]) -> list[Sheet]:
    """The sheets that are not empty: those shown, and any hidden one whose name is wanted."""
    refuse_oversized(path.name, path.stat().st_size, MOST_BYTES, "bytes")
    try:
        notes = inspect_workbook(path)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            shown = [
                s.name for s in workbook.sheets_metadata if s.visible == SheetVisibleEnum.Visible
            ]
            names = [name for name in workbook.sheet_names if name in shown or is_wanted(name)]
            opened = {name: workbook.get_sheet_by_name(name) for name in names}
            notes_of = dict(zip(workbook.sheet_names, notes, strict=True))
    except _DAMAGE as error:
        reason = quoted(str(error), "damaged, or locked")
        raise DataError(
            f"{path.name}: not a readable workbook ({reason}). Save it again as .xlsx without a"
            " password or, if it is really text, name it .csv."
        ) from None
    return [
        Sheet(name, name in shown, cells, notes_of[name])
        for name, cells in opened.items()
        if cells.start is not None
    ]


def read_workbook(path: Path, headings: Headings, findings: Findings) -> Grid:
    table_name = headings.table.name

    def is_named(name: str) -> bool:
        return squash(name) == squash(table_name)

    opened = open_sheets(path, lambda name: is_named(name) or _is_year(name))
    shown = [sheet for sheet in opened if sheet.is_shown]
    sheets = [sheet for sheet in opened if is_named(sheet.name)] or shown
    if not sheets:
        raise DataError(f"{path.name}: the workbook is empty. Put in the headings, or delete it.")
    found = {sheet.name: sheet.find_headings(headings.count) for sheet in sheets}
    best = max(sheets, key=lambda sheet: found[sheet.name][0])
    count, heading_row = found[best.name]
    rivals = [name for name in found if found[name][0] >= max(3, count - 2)]
    if len(rivals) > 1:
        raise SheetsAlikeError(
            f"{path.name}: the sheets {_listed(rivals, opened)} all look like {table_name}."
            f" Put all the rows on one, and name it '{table_name}'.",
            rivals,
        )
    grid = best.grid(path.name, heading_row)
    given = {field.column.name for field in headings.match(grid.headings).values()}
    lacking = {column.name for column in headings.table.columns if column.required} - given
    if "year" in lacking and _is_year(best.name):
        raise SheetsAlikeError(f"{path.name}: there is no column 'year'. Add it.", [best.name])
    if others := [s.name for s in opened if s is not best and (s.is_shown or _is_year(s.name))]:
        findings.warnings.append(
            f"{path.name}: only the sheet {_listed([best.name], opened)} is read, not"
            f" {_listed(others, opened)}. Rows that are wanted need a file of their own."
        )
    return grid


def _is_year(name: str) -> bool:
    return bool(YEAR_IN_NAME.fullmatch(name.strip()))


def _listed(names: list[str], sheets: list[Sheet]) -> str:
    numbered = enumerate((sheet.name for sheet in sheets), start=1)
    return listed(quoted(name, f"no. {number}") for number, name in numbered if name in names)


def _texts(row: list[Any]) -> list[str]:
    return [cell if isinstance(cell, str) else as_cell(cell) for cell in row]
