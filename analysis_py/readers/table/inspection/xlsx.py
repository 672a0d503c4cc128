"""The cells of an .xlsx or .xlsm workbook, from its XML."""

import posixpath
from functools import cache
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

from analysis_py.readers.table.inspection.sheets import Attributes, Inspection, xml_parser


def inspect_xlsx(archive: ZipFile, inspection: Inspection) -> None:
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def opened(name: str) -> IO[bytes]:
        return archive.open(members[posixpath.normpath(name).lower().lstrip("/")])

    book = ElementTree.parse(opened("xl/workbook.xml"))
    calculation = book.find("{*}calcPr")
    if calculation is not None:
        is_put_off = calculation.get("fullCalcOnLoad") in ("1", "true")
        is_off = calculation.get("calcOnSave") in ("0", "false")
        inspection.is_calculated = not (is_put_off or is_off)
    links = ElementTree.parse(opened("xl/_rels/workbook.xml.rels")).getroot()
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in book.iterfind(".//{*}sheet"):
        inspection.start_sheet()
        for key, link in sheet.attrib.items():
            if key.endswith("}id") and link:
                member = posixpath.join("xl", targets[link].removeprefix("xl/"))
                _SheetReader(inspection).parser.ParseFile(opened(member))


class _SheetReader:
    """Only a formula or an error is read to its end, which keeps plain cells quick."""

    def __init__(self, inspection: Inspection) -> None:
        self.inspection = inspection
        self.parser = xml_parser(self._start)
        self.row = self.column = -1
        self.kind: str | None = None
        self.result: list[str] | None = None

    def _start(self, name: str, attributes: Attributes) -> None:
        name = _local(name)
        if name == "c":
            self.column += 1
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self.row, self.column = int(place[len(letters) :]) - 1, _position(letters)
            self.kind = attributes.get("t")
            if self.kind == "e":
                self.parser.EndElementHandler = self._end
        elif name in ("v", "t", "f"):
            self.inspection.reach(self.row, self.column)
            if name == "f":
                self.parser.EndElementHandler = self._end
            elif self.parser.EndElementHandler:
                self.result = self.result or []
                self.parser.CharacterDataHandler = self.result.append
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif name in ("dataValidations", "conditionalFormattings", "sparklineGroups"):
            # Validations and formats, which follow the cells, have formulas of their own.
            self.parser.StartElementHandler = None

    def _end(self, name: str) -> None:
        self.parser.CharacterDataHandler = None
        if _local(name) != "c":
            return
        result: str | None = "".join(self.result or ())
        # Only a formula that gives text can give an empty result.
        if not result and (self.result is None or self.kind != "str"):
            result = None
        is_error = self.kind == "e" and result
        failure = result if is_error else self.inspection.failure_of_formula(result)
        if failure:
            self.inspection.add_failure(self.row, self.column, failure)
        self.result = self.parser.EndElementHandler = None


@cache
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@cache
def _position(letters: str) -> int:
    places = enumerate(reversed(letters.upper()))
    return sum((ord(letter) - 64) * 26**place for place, letter in places) - 1
