"""What a mapping says about one kind of file and the table that it feeds."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.table.cells import STORED_NUMBER, tidy
from analysis_py.readers.table.columns import Table

# The keys that lead to a part of an entry, such as ("codes", "sex", "9").
Place = tuple[str, ...]

_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]{1,15}(?:\.[0-9]{0,15})?")


@dataclass(frozen=True)
class Wide:
    """A table whose values are spread over columns, under one or more rows of labels."""

    # What each row of labels gives, from the top.
    headings: tuple[str, ...]
    values: str


@dataclass
class Tally:
    """Which parts of an entry were looked for and found, over all its files and sheets."""

    # What to say of each, should it never be found.
    sought: dict[Place, str] = field(default_factory=dict)
    found: set[Place] = field(default_factory=set)
    # Those whose absence is only worth a warning.
    optional: set[Place] = field(default_factory=set)
    # The files and sheets that lack a column which others have.
    lacking: dict[Place, list[str]] = field(default_factory=dict)

    def note(self, place: Place, is_found: bool, if_never: str) -> None:
        self.sought.setdefault(place, if_never)
        if is_found:
            self.found.add(place)


@dataclass(frozen=True, eq=False)
class Entry:
    """docs/mapping.md explains each setting. Values are text as written; empty text is null."""

    table: Table
    sheets: tuple[str, ...] = ()
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    constants: Mapping[str, str] = field(default_factory=dict)
    characters: Mapping[str, tuple[slice, ...]] = field(default_factory=dict)
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    scale: Mapping[str, Decimal] = field(default_factory=dict)
    fill_down: tuple[str, ...] = ()
    wide: Wide | None = None
    skip_totals: bool = False
    decimal_mark: str | None = None
    year_from: str | None = None
    lines: Mapping[Place, str] = field(default_factory=dict)
    tally: Tally = field(default_factory=Tally)

    def at(self, *place: str) -> str:
        """The file and line of a part, or of the nearest part that holds it."""
        within = (place[:length] for length in range(len(place), -1, -1))
        return next((self.lines[each] for each in within if each in self.lines), "mapping.yml")

    @property
    def names_people(self) -> bool:
        """Then nothing that the file holds may be shown: a name can stray into any cell."""
        return any(column.name == "fisher" for column in self.table.columns)


@dataclass(frozen=True)
class Source:
    """A file that feeds a table. Without an entry, it is under the table's own name."""

    path: Path
    # Its path within the data folder.
    name: str
    entry: Entry | None = None
    # The sheets that any entry for this file asks for, or passes over.
    claimed_sheets: tuple[str, ...] = ()
    # Where the entries for one workbook share its sheets, so that it is opened once.
    opened: list[Any] | None = field(default=None, compare=False)
    # What each entry for this file has read so far, by sheet.
    claims: dict[str, list[Any]] = field(default_factory=dict, compare=False)


def code_key(cell: str | None) -> str:
    """What is left to compare of a code: 091, 91 and 91.0 are one, as a spreadsheet has it."""
    text = (tidy(cell) or (cell or "").replace(STORED_NUMBER, "").strip()).lower()
    text = text.replace("\N{MINUS SIGN}", "-")
    if _PLAIN_NUMBER.fullmatch(text):
        return f"{Decimal(text).normalize():f}"
    return " ".join(text.split())


def report_unmatched(sources: Iterable[Source], findings: Findings) -> None:
    for entry in dict.fromkeys(source.entry for source in sources if source.entry):
        tally = entry.tally
        for place, message in tally.sought.items():
            if place not in tally.found:
                is_minor = place in tally.optional and place[:-1] in tally.found
                notes = findings.warnings if is_minor else findings.problems
                notes.append(f"{entry.at(*place)}: {message}")
            elif place in tally.lacking:
                findings.warnings.append(
                    f"{entry.at(*place)}: the column {quoted(place[-1])} is not in"
                    f" {listed(tally.lacking[place], 3)}, so it is unknown there."
                )
