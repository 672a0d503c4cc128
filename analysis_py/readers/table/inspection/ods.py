"""The cells of an OpenDocument workbook, whose XML can repeat a row or cell any number of times."""

import re
from itertools import product
from zipfile import ZipFile

from analysis_py.readers.table.cells import is_error
from analysis_py.readers.table.inspection.sheets import Attributes, Inspection, xml_parser

_SPREADSHEET = re.compile(rb"generator>[^<]*(?:Office|Excel|Gnumeric|gnumeric|Calligra)")
_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = tuple(f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-"))
# What a cell takes in an .xlsx file, about, so that the limit on bytes means the same in both.
_CELL_BYTES = 30


def inspect_ods(archive: ZipFile, inspection: Inspection) -> None:
    if "meta.xml" in archive.namelist():
        inspection.is_calculated = bool(_SPREADSHEET.search(archive.read("meta.xml")))
    _ContentReader(inspection).parser.ParseFile(archive.open("content.xml"))


class _ContentReader:
    def __init__(self, inspection: Inspection) -> None:
        self.inspection = inspection
        self.parser = xml_parser(self._start)
        self.parser.EndElementHandler = self._end
        self.rows = self.columns = range(0)
        self.cell: Attributes = {}
        # The text that the cell shows, and how many spaces are abbreviated in it.
        self.shown: list[str] | None = None
        self.spaces = 0

    def _start(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self.columns = _next(self.columns, attributes.get("table:number-columns-repeated"))
            self.cell, self.shown, self.spaces = attributes, None, 0
        elif name == "text:p":
            self.shown = self.shown or []
            self.parser.CharacterDataHandler = self.shown.append
        elif name == "text:s":
            self.spaces += abs(int(attributes.get("text:c", 1)))
        elif name == "table:table-row":
            self.rows = _next(self.rows, attributes.get("table:number-rows-repeated"))
            self.columns = range(0)
        elif name == "table:table" and "table:name" in attributes:
            self.inspection.start_sheet()
            self.rows = range(0)

    def _end(self, name: str) -> None:
        if name == "text:p":
            self.parser.CharacterDataHandler = None
        elif name == "office:annotation":
            self.shown = None
        elif name in _CELLS and (self.cell or self.shown):
            self._add_cell()

    def _add_cell(self) -> None:
        cell, inspection = self.cell, self.inspection
        shown = None if self.shown is None else "".join(self.shown).strip()
        value = next((cell[name] for name in _VALUES if name in cell), None)
        if cell.get("office:value-type") == "string":
            value = value or shown or ""
        if value is None and not shown and "table:formula" not in cell:
            return
        inspection.reach(self.rows.stop - 1, self.columns.stop - 1)
        size = _CELL_BYTES + len(value or "") + self.spaces
        inspection.add_bytes(self.spaces + (len(self.rows) * len(self.columns) - 1) * size)
        if failure := self._failure(value, shown):
            for row, column in product(self.rows, self.columns):
                inspection.add_failure(row, column, failure)
        if (spanned := int(cell.get("table:number-rows-spanned", 1))) > 1:
            top, left = self.rows.start, self.columns.start
            right = left + int(cell.get("table:number-columns-spanned", 1)) - 1
            inspection.sheet.merged.append(((top, left), (top + spanned - 1, right)))

    def _failure(self, value: str | None, shown: str | None) -> str | None:
        # Some programs store an error as the number 0, and only the text shown tells them apart.
        if shown and is_error(shown):
            return shown
        if self.cell.get("calcext:value-type") == "error":
            return "#N/A" if shown in ("#N/A", "#NV", "#N/D") else "#ERROR!"
        if "table:formula" not in self.cell:
            return None
        if shown == "#N/A":
            return shown
        # A spreadsheet writes a result of "" as an empty paragraph with no value.
        return self.inspection.failure_of_formula("" if value is None and shown == "" else value)


def _next(previous: range, repeats: str | None) -> range:
    return range(previous.stop, previous.stop + max(int(repeats or 1), 1))
