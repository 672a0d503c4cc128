"""The sheet of an Excel or OpenDocument workbook that holds a table."""

import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import polars as pl
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from analysis_py.errors import DataError
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.table.cells import STORED_NUMBER, squash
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

MOST_UNPACKED_BYTES = 1_000_000_000
MOST_CELLS = 50_000_000

_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"[^>/]*>')
# The workbook library reads both as empty cells: an error other than #N/A, and a formula that was
# never calculated.
_FAILED_FORMULA = re.compile(
    rb'<c r="([A-Z]+)([0-9]+)"(?:[^>]* t="e"[^>]*>(?:<f[^<]*(?:</f>)?)?<v>(#(?!N/A)[^<]+)'
    rb'|(?![^>]* t="str")[^>/]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>)'
)
_UNCALCULATED = "=a formula never calculated"

# Text to show in place of a cell, by its row and column counted from 0.
Failures = dict[tuple[int, int], str]


@dataclass(frozen=True)
class Sheet:
    name: str
    is_shown: bool
    cells: CalamineSheet
    failures: Failures

    def find_headings(self, count_headings: HeadingCount) -> tuple[int, int]:
        return find_headings(islice(_rows(self.cells, {}), MOST_TITLE_ROWS), count_headings)

    def grid(self, name: str, heading_row: int) -> Grid:
        return _grid(name, self.cells, heading_row, self.failures)


class SheetsAlikeError(DataError):
    """Several sheets have the table's headings."""

    def __init__(self, problem: str, sheets: list[str]) -> None:
        super().__init__(problem)
        self.sheets = sheets


def open_sheets(path: Path, is_wanted: Callable[[str], bool]) -> list[Sheet]:
    """The sheets that are not empty: those shown, and any hidden one whose name is wanted."""
    refuse_oversized(path.name, path.stat().st_size, MOST_BYTES, "bytes")
    try:
        failures = _inspect(path)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            shown = [
                s.name for s in workbook.sheets_metadata if s.visible == SheetVisibleEnum.Visible
            ]
            names = [name for name in workbook.sheet_names if name in shown or is_wanted(name)]
            opened = {name: workbook.get_sheet_by_name(name) for name in names}
    except (
        CalamineError,
        ElementTree.ParseError,
        KeyError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise DataError(
            f"{path.name}: not a readable workbook ({error}). Save it again as .xlsx without a"
            " password or, if it is really text, name it .csv."
        ) from None
    return [
        Sheet(name, name in shown, cells, failures.get(name, {}))
        for name, cells in opened.items()
        if cells.start is not None
    ]


def read_workbook(
    path: Path, table_name: str, count_headings: HeadingCount, findings: Findings
) -> Grid:
    def is_named(name: str) -> bool:
        return squash(name) == squash(table_name)

    opened = open_sheets(path, is_named)
    sheets = [sheet for sheet in opened if is_named(sheet.name)] or opened
    if not sheets:
        raise DataError(f"{path.name}: the workbook is empty. Put in the headings, or delete it.")
    found = {sheet.name: sheet.find_headings(count_headings) for sheet in sheets}
    best = max(sheets, key=lambda sheet: found[sheet.name][0])
    count, heading_row = found[best.name]
    rivals = [name for name in found if found[name][0] >= max(3, count - 2)]
    if len(rivals) > 1:
        raise SheetsAlikeError(
            f"{path.name}: the sheets {listed(rivals)} all look like {table_name}."
            f" Put all the rows on one, and name it '{table_name}'.",
            rivals,
        )
    if others := [sheet.name for sheet in opened if sheet.is_shown and sheet is not best]:
        findings.warnings.append(
            f"{path.name}: only the sheet {quoted(best.name)} is read, not"
            f" {listed(map(quoted, others))}. Rows that are wanted need a file of their own."
        )
    return best.grid(path.name, heading_row)


def _grid(name: str, sheet: CalamineSheet, heading_row: int, failures: Failures) -> Grid:
    rows = enumerate(islice(_rows(sheet, failures), heading_row - 1, None), start=heading_row)
    headings = tuple(next(rows)[1])
    refuse_oversized(name, len(headings), MOST_COLUMNS, "columns")
    schema = {"row": pl.Int64, **{str(position): pl.String for position in range(len(headings))}}
    batches = [pl.DataFrame(schema=schema)]
    while batch := [(number, *row) for number, row in islice(rows, ROWS_PER_BATCH)]:
        batches.append(pl.DataFrame(batch, schema=schema, orient="row"))
    first_column = sheet.start[1] if sheet.start else 0
    merged = tuple(
        (left - first_column, top + 1, bottom + 1)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
        if top >= heading_row and bottom > top
    )
    above = tuple(map(tuple, islice(_rows(sheet, {}), heading_row - 1)))
    return Grid(name, heading_row, headings, pl.concat(batches), merged=merged, above=above)


def _rows(sheet: CalamineSheet, failures: Failures) -> Iterator[list[str]]:
    first_column = sheet.start[1] if sheet.start else 0
    for row, values in enumerate(sheet.iter_rows()):
        yield [
            failures.get((row, column), "") if value == "" else _as_text(value)
            for column, value in enumerate(values, start=first_column)
        ]


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{STORED_NUMBER}{value!r}"
    return str(value)


def _inspect(path: Path) -> dict[str, Failures]:
    """Refuses a workbook too large to open, and finds each sheet's failed formulas."""
    if not zipfile.is_zipfile(path):
        return {}
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        refuse_oversized(path.name, unpacked, MOST_UNPACKED_BYTES, "bytes when unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        return {
            sheet: _inspect_sheet(archive.read(member), path.name)
            for sheet, member in _sheet_members(archive).items()
        }


def _sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return {
        sheet.attrib["name"]: "xl/" + targets[value].removeprefix("/xl/")
        for sheet in sheets
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and value
    }


def _inspect_sheet(xml: bytes, name: str) -> Failures:
    # One stray cell far from the table makes the library hold every cell up to it.
    letters, last_row = {b"A"}, 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        last_row = int(cell[2])
    refuse_oversized(name, last_row * (max(map(_position, letters)) + 1), MOST_CELLS, "cells")
    return {
        (int(row) - 1, _position(column)): error.decode() or _UNCALCULATED
        for column, row, error in _FAILED_FORMULA.findall(xml)
    }


def _position(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
