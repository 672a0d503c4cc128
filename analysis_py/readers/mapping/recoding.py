"""A file's own codes as ours, and the rows that `only` keeps."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from analysis_py.readers.findings import quoted
from analysis_py.readers.mapping.entry import Entry, code_key
from analysis_py.readers.table.cells import (
    POINT,
    STORED_NUMBER,
    UnreadableError,
    misspelt,
    near_miss,
    slug,
    tidy,
)
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.dates import DATE_STYLES, full_year
from analysis_py.readers.table.headings import Field
from analysis_py.readers.table.parsers import Parser
from analysis_py.readers.table.vocabulary import Vocabulary

_UNREADABLE = object()


@dataclass(frozen=True)
class Recoding:
    """Takes a cell's `characters`, and then looks it up in `codes`."""

    kind: Kind = Kind.TEXT
    characters: tuple[slice, ...] = ()
    codes: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, entry: Entry, name: str, kind: Kind) -> "Recoding":
        return cls(kind, entry.characters.get(name, ()), entry.codes.get(name, {}))

    def __call__(self, cell: str | None) -> str | None:
        if self.characters and (text := tidy(cell)):
            cell = "".join(text[span] for span in self.characters)
            if self.kind is Kind.YEAR and len(cell) == 2 and cell.isdecimal():
                cell = str(full_year(int(cell), latest=date.today().year + 1))
        return self.decoded(cell)

    def decoded(self, cell: str | None) -> str | None:
        if not self.codes or (ours := self.codes.get(code_key(cell))) is None:
            return cell
        # The mapping's numbers have decimal points, whatever the file's have.
        return STORED_NUMBER + ours if self.kind is Kind.NUMBER and "." in ours else ours


@dataclass(frozen=True)
class RecodingParser(Parser):
    recoding: Recoding = field(default_factory=Recoding)

    def value(self, cell: str | None) -> Any:
        return self._plain.value(self.recoding(cell))

    @cached_property
    def _plain(self) -> Parser:
        return Parser(self.field, self.vocabulary, self.styles)


def setting_parser(field: Field, vocabulary: Vocabulary) -> Parser:
    """Reads a value of that column as a mapping writes it."""
    styles = {Kind.NUMBER: {POINT}, Kind.DATE: DATE_STYLES}.get(field.column.kind, ())
    return Parser(field, vocabulary, frozenset(styles))


class Filter:
    """One column's part of `only`. `parser` is None for a column that is not one of ours."""

    def __init__(self, entry: Entry, name: str, parser: Parser | None) -> None:
        self.name, self._tally, self._parser = name, entry.tally, parser
        self._recoding = Recoding.of(entry, name, parser.field.column.kind if parser else Kind.TEXT)
        self._wanted = {
            text: self._value(self._recoding.decoded(text)) for text in entry.only[name]
        }
        for text, value in self._wanted.items():
            # Its value is not repeated where it might be a fisher's name.
            shown = "one of these values" if entry.names_people else quoted(text)
            place = ("only", name, text)
            self._tally.note(place, False, f"no row has {shown} as its {name}.")
            if self._is_known(value):
                self._tally.optional.add(place)

    def keeps(self, cell: str | None) -> bool:
        """Also true of a cell that may be a slip for a wanted one: reading it will say so."""
        ours = self._recoding(cell)
        value, keys = self._value(ours), {code_key(cell), code_key(ours)}
        hits = [
            text
            for text, wanted in self._wanted.items()
            if code_key(text) in keys or (value is not _UNREADABLE and value == wanted)
        ]
        for text in hits:
            self._tally.found |= {("only", self.name), ("only", self.name, text)}
        if hits or not self._parser:
            return bool(hits)
        if value is None:
            return not self._parser.field.column.allows_gaps
        names = [slug(each) for each in self._wanted.values() if isinstance(each, str)]
        return value is _UNREADABLE and bool(
            near_miss(ours or "", names) or slug(ours or "").partition("_")[0] in names
        )

    def doubts(self, cell: str | None) -> bool:
        """Whether a cell of a column that is not read is empty, or a slip for a wanted value."""
        if self._parser or code_key(cell) in self._recoding.codes or self.keeps(cell):
            return False
        text = tidy(cell)
        return text is None or bool(misspelt(text, self._wanted))

    @property
    def wanted(self) -> set[object]:
        return {*map(code_key, self._wanted), *self._wanted.values()} - {_UNREADABLE}

    def _value(self, text: str | None) -> Any:
        with suppress(UnreadableError):
            return self._parser.value(text) if self._parser else tidy(text)
        return _UNREADABLE

    def _is_known(self, value: Any) -> bool:
        """Whether it cannot be a slip, but only something that these files happen to lack."""
        if not self._parser or value is _UNREADABLE:
            return False
        column = self._parser.field.column
        if column.kind is Kind.CODE and value is not None:
            return bool(self._parser.vocabulary.known(column.name, value))
        return column.kind not in (Kind.TEXT, Kind.NAME) and not column.is_open
