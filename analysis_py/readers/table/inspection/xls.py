"""The cells of an Excel 97 workbook, from its records, which [MS-XLS] specifies."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

import olefile

from analysis_py.readers.table.inspection.sheets import Inspection

_START, _END, _SHEET, _FORMULA, _FLAG_OR_ERROR = 0x809, 0x0A, 0x85, 0x06, 0x205
_PLAIN_CELLS = (0xFD, 0x203, 0x204, 0x27E, 0xBD)
# Only a program that calculates writes the number of its engine, though the oldest do not.
_ENGINE = 0x1C1
_PASSWORD = 0x2F
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_NOT_AVAILABLE = 42
_ERROR_RESULT = 2
_ZERO, _EMPTY = bytes(8), b"\x03\0\0\0\0\0\xff\xff"


def inspect_xls(file: BinaryIO, inspection: Inspection) -> None:
    try:
        with olefile.OleFileIO(file) as parts:
            stream = parts.openstream("Workbook" if parts.exists("Workbook") else "Book").read()
    except OSError as error:
        raise ValueError(error) from None
    book = [each for each in _records(stream, 0) if each[0] in (_SHEET, _ENGINE, _PASSWORD)]
    starts = [struct.unpack_from("<I", body)[0] for kind, body in book if kind == _SHEET]
    # With a password the sheets are scrambled, and the library refuses them.
    if any(kind == _PASSWORD for kind, _ in book):
        return
    results = (
        body[6:14] for start in starts for kind, body in _records(stream, start) if kind == _FORMULA
    )
    inspection.is_calculated = any(kind == _ENGINE for kind, _ in book) or any(
        result not in (_ZERO, _EMPTY) for result in results
    )
    for start in starts:
        inspection.start_sheet()
        for kind, body in _records(stream, start):
            if kind in (*_PLAIN_CELLS, _FORMULA, _FLAG_OR_ERROR):
                row, column = struct.unpack_from("<HH", body)
                inspection.reach(row, column)
                if failure := _failure(kind, body[6:14], inspection):
                    inspection.add_failure(row, column, failure)


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The kind and body of each record of the part that starts here, without its charts'."""
    depth = 0
    while position < len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        position += 4 + size
        depth += (kind == _START) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position - size : position]


def _failure(kind: int, value: bytes, inspection: Inspection) -> str | None:
    if kind == _FLAG_OR_ERROR:
        code, is_error = struct.unpack_from("BB", value)
        return _error(code) if is_error else None
    if kind == _FORMULA and value in (_ZERO, _EMPTY):
        return inspection.failure_of_formula("")
    if kind == _FORMULA and value[0] == _ERROR_RESULT and value.endswith(b"\xff\xff"):
        return _error(value[2])
    return None


def _error(code: int) -> str:
    return "#N/A" if code == _NOT_AVAILABLE else _ERRORS.get(code, "#ERROR!")
