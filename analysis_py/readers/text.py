"""Bytes to text, for every file that a person saved."""

import codecs
import re
from pathlib import Path

from analysis_py.errors import DataError

# UTF-32's marks come first, because one of them starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "an Excel workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel 97 workbook",
    b"PAR1": "a Parquet file",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a gzip archive",
    b"{\\rtf": "a rich-text document",
}
_END_OF_FILE_MARK = "\x1a"
# Western words never have four accented letters running; other code pages' words do.
_OTHER_CODE_PAGE = re.compile(rb"[\xa1-\xff]{4}")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    run = _OTHER_CODE_PAGE.match(error.object, error.start)
    if run and len(set(run[0])) > 2:
        raise error
    try:
        return error.object[error.start : error.start + 1].decode("cp1252"), error.start + 1
    except UnicodeDecodeError:
        raise error from None


codecs.register_error("as_windows_1252", _as_windows_1252)


def codec(encoding: str) -> tuple[str, str]:
    """The encoding and error handler to read with.

    Windows-1252 is read as the bytes that are not UTF-8, since a file that two programs have
    added to may hold both.
    """
    if encoding in ("utf-8", "utf-8-sig", "cp1252"):
        return "utf-8-sig", "as_windows_1252"
    return encoding, "strict"


def read_text(path: Path) -> str:
    """The file's text, with \\n for every kind of line ending."""
    return decode(path.read_bytes(), path.name)


def decode(content: bytes, name: str) -> str:
    """UTF-8, UTF-16 or Windows-1252 as text, with \\n for every kind of line ending."""
    encoding = encoding_of(content, name)
    try:
        text = content.decode(*codec(encoding))
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise DataError(
            f"{name}, line {line}: this is not UTF-8, UTF-16 or Windows-1252 text."
            " Save the file as UTF-8."
        ) from None
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE_MARK + "\0")
    if "\0" in text:
        raise DataError(f"{name}: this is not a text file, or it is damaged. Save it as UTF-8.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(start: bytes, name: str) -> str:
    """The encoding of a file that starts with these bytes."""
    for signature, kind in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise DataError(
                f"{name}: this is {kind}, not text. Give it its proper ending, or save it as text."
            )
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark: in Latin text, every second byte is zero.
    probe = start[:4096]
    if probe[1::2].count(0) > len(probe) // 4 > probe[::2].count(0):
        return "utf-16-le"
    if probe[::2].count(0) > len(probe) // 4 > probe[1::2].count(0):
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
