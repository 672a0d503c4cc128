"""The notes on a workbook's sheets, whatever its format. Rows and columns count from 0."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from analysis_py.readers.table.cells import UNCALCULATED
from analysis_py.readers.table.grid import MOST_ROWS, MOST_TITLE_ROWS, refuse_oversized

MOST_UNPACKED_BYTES = 1_000_000_000
MOST_CELLS = 50_000_000
# They are refused in any column that is read; this many would fill the memory first.
MOST_FAILURES = 3_000_000

Cell = tuple[int, int]
Attributes = dict[str, str]


@dataclass
class SheetNotes:
    rows: int = 0
    columns: int = 0
    # The text to show in place of a cell, by row and then column.
    failures: dict[int, dict[int, str]] = field(default_factory=dict)
    # The first and last cell of each merged range, where the library does not give them.
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


@dataclass
class Inspection:
    """Takes the sheets one after another, and stops as soon as they pass a limit."""

    file_name: str
    sheets: list[SheetNotes] = field(default_factory=list)
    sheet: SheetNotes = field(default_factory=SheetNotes)
    # A program that calculates nothing writes 0 or "" as the result of every formula.
    is_calculated: bool = False
    _bytes: int = 0
    _earlier_cells: int = 0
    _failures: int = 0

    def start_sheet(self) -> None:
        self._earlier_cells += self.sheet.rows * self.sheet.columns
        self.sheet = SheetNotes()
        self.sheets.append(self.sheet)

    def add_bytes(self, count: int) -> None:
        self._bytes += count
        refuse_oversized(self.file_name, self._bytes, MOST_UNPACKED_BYTES, "bytes when unpacked")

    def reach(self, row: int, column: int) -> None:
        """Notes that this cell is filled."""
        sheet = self.sheet
        if row >= sheet.rows or column >= sheet.columns:
            sheet.rows, sheet.columns = max(sheet.rows, row + 1), max(sheet.columns, column + 1)
            cells = self._earlier_cells + sheet.rows * sheet.columns
            refuse_oversized(self.file_name, cells, MOST_CELLS, "cells")
            refuse_oversized(self.file_name, sheet.rows - MOST_TITLE_ROWS, MOST_ROWS, "rows")

    def add_failure(self, row: int, column: int, text: str) -> None:
        self._failures += 1
        refuse_oversized(self.file_name, self._failures, MOST_FAILURES, "cells with errors")
        self.sheet.failures.setdefault(row, {})[column] = text

    def failure_of_formula(self, result: str | None) -> str | None:
        is_placeholder = result in ("", "0", "0.0") and not self.is_calculated
        return UNCALCULATED if result is None or is_placeholder else None


def xml_parser(start: Callable[[str, Attributes], None]) -> expat.XMLParserType:
    """A streaming parser. Its names have whatever prefix the file gives them."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    return parser
