"""The sheet of an Excel or OpenDocument workbook that holds a table."""

import re
import zipfile
import zlib
from collections.abc import Iterator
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


def read_workbook(
    path: Path, table_name: str, count_headings: HeadingCount, findings: Findings
) -> Grid:
    refuse_oversized(path.name, path.stat().st_size, MOST_BYTES, "bytes")
    try:
        failures = _inspect(path)
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            shown = [
                s.name for s in workbook.sheets_metadata if s.visible == SheetVisibleEnum.Visible
            ]
            named = [name for name in workbook.sheet_names if squash(name) == squash(table_name)]
            opened = {name: workbook.get_sheet_by_name(name) for name in {*named, *shown}}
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
    sheets = [opened[name] for name in named or shown if opened[name].start is not None]
    if not sheets:
        raise DataError(f"{path.name}: the workbook is empty. Put in the headings, or delete it.")
    found = {
        sheet.name: find_headings(islice(_rows(sheet, {}), MOST_TITLE_ROWS), count_headings)
        for sheet in sheets
    }
    best = max(sheets, key=lambda sheet: found[sheet.name][0])
    count, heading_row = found[best.name]
    rivals = [name for name in found if found[name][0] >= max(3, count - 2)]
    if len(rivals) > 1:
        raise DataError(
            f"{path.name}: the sheets {listed(rivals)} all look like {table_name}."
            f" Put all the rows on one, and name it '{table_name}'."
        )
    if others := [name for name in shown if name != best.name and opened[name].start is not None]:
        findings.warnings.append(
            f"{path.name}: only the sheet {quoted(best.name)} is read, not"
            f" {listed(map(quoted, others))}. Rows that are wanted need a file of their own."
        )
    return _grid(path.name, best, heading_row, failures.get(best.name, {}))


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
    titles = tuple(map(" ".join, islice(_rows(sheet, {}), heading_row - 1)))
    return Grid(name, heading_row, headings, pl.concat(batches), merged=merged, titles=titles)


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
