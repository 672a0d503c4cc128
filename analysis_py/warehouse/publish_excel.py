"""Publishing to an Excel workbook: one sheet a table, after a sheet that lists them."""

import io
import logging
import math
import re
import zipfile
from collections.abc import Sequence
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import chain, count
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import XlsxFileError
from xlsxwriter.worksheet import Worksheet

from analysis_py.atomic import replacing, unless_open
from analysis_py.errors import PercidError
from analysis_py.warehouse.publish import LIST_OF_TABLES, Table

logger = logging.getLogger(__name__)

# Excel's own limits.
ROWS_PER_SHEET = 1_048_576 - 1
_CHARACTERS_PER_CELL = 32_767
_CHARACTERS_PER_SHEET_NAME = 31
_EXACT_DIGITS = 15
_FIRST_DATE = date(1900, 3, 1)

_AUTHOR = "percid"
_ROWS_PER_FETCH = 10_000
_WIDEST_COLUMN = 60


def publish_excel(tables: Sequence[Table], path: Path) -> None:
    if path.exists() and not _is_as_published(path):
        raise PercidError(
            f"{path} was not written by percid, or has been edited since. "
            "Delete it, or choose another name."
        )
    with replacing(path) as partial:
        options = {"constant_memory": True, "tmpdir": partial.parent, "use_zip64": True}
        # On a full disk XlsxWriter leaves its zip file open, to fail again at exit.
        zipped = io.BytesIO()
        try:
            with xlsxwriter.Workbook(zipped, options) as workbook:
                workbook.set_properties({"author": _AUTHOR, "created": datetime.now(UTC)})
                _WorkbookWriter(workbook).write(tables)
        except XlsxFileError as error:
            raise PercidError(f"Cannot write {path}: {error}") from error
        partial.write_bytes(zipped.getbuffer())
    logger.info("Published %d tables to %s.", len(tables), path)


def _is_as_published(path: Path) -> bool:
    """Spreadsheet programs record who saved a workbook last, and when."""
    try:
        with unless_open(path), zipfile.ZipFile(path) as workbook:
            properties = workbook.read("docProps/core.xml").decode()
    except (zipfile.BadZipFile, KeyError, UnicodeDecodeError):
        return False
    times = re.findall(r"<dcterms:(?:created|modified)[^>]*>([^<]*)", properties)
    return f"lastModifiedBy>{_AUTHOR}<" in properties and len(set(times)) == 1


class _WorkbookWriter:
    def __init__(self, workbook: xlsxwriter.Workbook) -> None:
        self._workbook = workbook
        self._heading = workbook.add_format({"bold": True, "bottom": 1})
        self._date = workbook.add_format({"num_format": "yyyy-mm-dd"})
        self._time = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        self._names_taken = {"history"}  # reserved by Excel

    def write(self, tables: Sequence[Table]) -> None:
        headings = ["table_name", "sheet", "rows", "description"]
        contents = self._new_sheet(LIST_OF_TABLES, headings, [36, 34, 10, 120])
        entries = [
            (table.name, sheet_name, row_count, table.comment)
            for table in tables
            if table.name != LIST_OF_TABLES
            for sheet_name, row_count in self._write_table(table)
        ]
        for row, entry in enumerate(entries, 1):
            for column, value in enumerate(entry):
                self._write_cell(contents, row, column, value)
            contents.write_url(row, 1, f"internal:'{entry[1]}'!A1", string=entry[1])

    def _write_table(self, table: Table) -> list[tuple[str, int]]:
        """Returns each sheet's name and number of rows; a long table takes several."""
        reader = table.rows.to_arrow_reader(_ROWS_PER_FETCH)
        headings = table.rows.columns
        batches = (
            list(zip(*(column.to_pylist() for column in batch.columns), strict=True))
            for batch in reader
        )
        first_rows = next(batches, [])
        widths = [
            min(max(len(str(value)) for value in column) + 4, _WIDEST_COLUMN)
            for column in zip(headings, *first_rows[:200], strict=True)
        ]
        sheet = self._new_sheet(table.name, headings, widths)
        sheets, row, cut_cells = [], 0, 0
        for values in chain(first_rows, chain.from_iterable(batches)):
            if row == ROWS_PER_SHEET:
                sheets.append((sheet, row))
                sheet, row = self._new_sheet(table.name, headings, widths), 0
            row += 1
            for column, value in enumerate(values):
                if isinstance(value, str) and _length_in_excel(value) > _CHARACTERS_PER_CELL:
                    value, cut_cells = _cut(value), cut_cells + 1
                self._write_cell(sheet, row, column, value)
        sheets.append((sheet, row))

        for each, row_count in sheets:
            each.autofilter(0, 0, row_count, len(headings) - 1)
        if len(sheets) > 1:
            names = ", ".join(each.name for each, _ in sheets)
            logger.warning(
                "%s has more rows than a sheet holds, so it fills %s.", table.name, names
            )
        if cut_cells:
            logger.warning(
                "%s: %d texts are longer than a cell holds, and are cut and marked so. "
                "The other targets keep them whole.",
                table.name,
                cut_cells,
            )
        return [(each.name, row_count) for each, row_count in sheets]

    def _new_sheet(self, name: str, headings: Sequence[str], widths: Sequence[int]) -> Worksheet:
        sheet = self._workbook.add_worksheet(self._free_name(name))
        sheet.freeze_panes(1, 0)
        for column, (heading, width) in enumerate(zip(headings, widths, strict=True)):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, heading, self._heading)
        return sheet

    def _free_name(self, table_name: str) -> str:
        stem = re.sub(r"[\[\]:*?/\\']", "_", table_name)
        suffixes = chain([""], (f" ({number})" for number in count(2)))
        names = (stem[: _CHARACTERS_PER_SHEET_NAME - len(each)] + each for each in suffixes)
        name = next(name for name in names if name.lower() not in self._names_taken)
        self._names_taken.add(name.lower())
        return name

    def _write_cell(self, sheet: Worksheet, row: int, column: int, value: Any) -> None:
        """Text is always written as text: `write` would make formulas and links of it."""
        if value is None:
            return
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif _is_number_in_excel(value):
            sheet.write_number(row, column, float(value))
        elif isinstance(value, datetime) and value.date() >= _FIRST_DATE:
            in_utc = value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value
            sheet.write_datetime(row, column, in_utc, self._time)
        elif type(value) is date and value >= _FIRST_DATE:
            sheet.write_datetime(row, column, value, self._date)
        elif isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text markup, and not escape it.
            sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:])
        else:
            sheet.write_string(row, column, str(value))


def _is_number_in_excel(value: Any) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    return isinstance(value, int | Decimal) and value == Decimal(f"{value:.{_EXACT_DIGITS}g}")


def _length_in_excel(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2


def _cut(text: str) -> str:
    mark = f" [cut: the whole text has {len(text)} characters]"
    kept = text.encode("utf-16-le")[: 2 * (_CHARACTERS_PER_CELL - len(mark))]
    return kept.decode("utf-16-le", errors="ignore") + mark
