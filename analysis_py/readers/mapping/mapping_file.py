"""mapping.yml as entries, with errors that name the line."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from analysis_py.errors import DataError, suggestion
from analysis_py.readers.findings import Findings, listed, quoted
from analysis_py.readers.mapping.entry import Entry, Place, Wide, code_key
from analysis_py.readers.settings_file import read_yaml
from analysis_py.readers.table.catalogue import INTERVIEWS, TABLES, interviews_of
from analysis_py.readers.table.cells import COMMA, FLAGS, POINT, slug
from analysis_py.readers.table.columns import Kind, Table
from analysis_py.readers.table.headings import Headings
from analysis_py.readers.text import read_text

NAME = "mapping.yml"
GUESS = "# GUESS"
FILL_IN = "FILL_IN"

_QUICK_BYTES = 100_000
_GUESS = re.compile(rf"([^#].*?)\s{GUESS}\b:?(.*)")
_SPAN = re.compile(r"([1-9][0-9]{0,2})(?: ?- ?([1-9][0-9]{0,2}))?")
_FACTOR = re.compile(r"[0-9]{0,12}\.?[0-9]{1,12}(?:e[+-]?[0-9]{1,2})?", re.IGNORECASE)


class TextLoader(yaml.SafeLoader):
    """Values stay as typed, so that the code 010 is not the octal 8, nor ON a truth value."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [each for each in resolvers if each[0].endswith((":null", ":merge"))]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


@dataclass
class FileRule:
    """A name or pattern under `files`. With no entries, such files are passed over."""

    pattern: str
    line: str
    entries: list[Entry] = field(default_factory=list)
    skipped_sheets: tuple[str, ...] = ()


def is_mapping(path: Path) -> bool:
    """A file of this name that has `model` or `extends` is an assessment's settings."""
    if path.name.lower() not in (NAME, "mapping.yaml"):
        return False
    try:
        if path.stat().st_size < _QUICK_BYTES and not re.search("model|extends", read_text(path)):
            return True
        return not {"model", "extends"} & set(read_yaml(path, TextLoader)[0])
    except DataError:
        return True


def read_mapping(path: Path, findings: Findings) -> list[FileRule]:
    """Raises DataError if it cannot be read at all. An entry with a problem is left out."""
    try:
        values, lines = read_yaml(path, TextLoader)
    except DataError as error:
        is_bare = re.search("alias|expected alphabetic", str(error))
        hint = ['A pattern that starts with * needs quotes: "*.csv".'] if is_bare else []
        raise DataError(*error.problems, *hint) from None
    for key in values.keys() - {"files"}:
        raise DataError(
            f"{lines.get((str(key),), path.name)}: a mapping starts with 'files:', and all else is"
            f" indented below it. There is no setting {quoted(str(key))} here."
        )
    if not isinstance(values.get("files"), dict) or not values["files"]:
        raise DataError(f"{path.name}: below 'files:', name each file and say how it is read.")
    guesses = list(_guesses(path))
    if guesses:
        remedy = f"Correct each of those lines if need be, and delete its '{GUESS}' remark."
        findings.problems += [*guesses, remedy]
    rules = []
    for pattern, given in values["files"].items():
        place = ("files", str(pattern))
        rules.append(rule := FileRule(str(pattern), lines.get(place, path.name)))
        several = isinstance(given, list)
        for number, settings in enumerate([] if guesses else given if several else [given]):
            start = (*place, str(number)) if several else place
            own = {key[len(start) :]: at for key, at in lines.items() if key[: len(start)] == start}
            with findings.collecting():
                _add_entry(rule, settings, {(): rule.line, **own})
    return rules


def _guesses(path: Path) -> Iterator[str]:
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        if guess := _GUESS.match(line.strip()):
            yield f"{path.name}, line {number}: {quoted(guess[1])} is a guess ({guess[2].strip()})."


def _add_entry(rule: FileRule, settings: Any, lines: Mapping[Place, str]) -> None:
    if settings is None:
        return
    if not isinstance(settings, dict) or "table" not in settings:
        raise DataError(
            f"{lines[()]}: say which table {quoted(rule.pattern)} feeds, as in 'table: fish',"
            " indented below it."
        )
    if settings["table"] is None:
        if settings.keys() - {"table", "sheets"}:
            raise DataError(f"{lines[()]}: 'table' is empty. Name the table that is fed.")
        rule.skipped_sheets += _Settings(TABLES["codes"], lines).texts(settings.get("sheets"), ())
        return
    if (name := slug(str(settings["table"]))) not in TABLES:
        raise DataError(
            f"{lines.get(('table',), lines[()])}: there is no table {quoted(name)}."
            f"{suggestion(name, TABLES) or f' The tables are {listed(TABLES, len(TABLES))}.'}"
        )
    table = TABLES[name]
    if table is INTERVIEWS:
        table = interviews_of(_other_species(settings))
    rule.entries.append(_Settings(table, lines).entry(settings))


def _other_species(settings: Mapping[Any, Any]) -> list[str]:
    """Any column that interviews lack. Only the codes table, read later, can tell a slip."""
    columns = settings.get("columns")
    named = columns.values() if isinstance(columns, dict) else ()
    ours = [each for given in named for each in (given if isinstance(given, list) else [given])]
    known = Headings(INTERVIEWS)
    others = [each for each in ours if isinstance(each, str) and not known.match([each])]
    return [slug(each).removesuffix("_kept") for each in others if each != FILL_IN]


class _Settings:
    """Reads one entry. Each method takes a value and its place, and raises DataError."""

    def __init__(self, table: Table, lines: Mapping[Place, str]) -> None:
        self.table, self.headings = table, Headings(table)
        self.lines = dict(lines)
        self.listed: Mapping[str, tuple[str, ...]] = {}
        self.choosing: set[str] = set()

    def entry(self, settings: Mapping[Any, Any]) -> Entry:
        readers: dict[str, Callable[[Any, Place], Any]] = {
            "columns": self.columns,
            "sheets": self.texts,
            "constants": self.constants,
            "characters": lambda given, place: self.by_column(given, place, self.spans),
            "only": lambda given, place: self.by_column(given, place, self.wanted),
            "codes": lambda given, place: self.by_column(given, place, self.codes),
            "scale": lambda given, place: self.by_column(given, place, self.factor),
            "fill_down": lambda given, at: tuple(self.name(n, at) for n in self.texts(given, at)),
            "wide": self.wide,
            "skip_totals": lambda given, place: self.choice(given, place, FLAGS, "true or false"),
            "decimal_mark": lambda given, place: self.choice(
                given, place, {"point": POINT, ".": POINT, "comma": COMMA, ",": COMMA}
            ),
            "year_from": lambda given, place: self.choice(
                given, place, {"sheet": "sheet", "file": "file"}
            ),
        }
        found, values = Findings(), {}
        for key in map(str, settings.keys() - {"table", *readers}):
            hint = suggestion(key, readers) or f" The settings are table, {listed(readers, 20)}."
            found.problems += self.error((key,), f"there is no setting '{key}' here.{hint}").args
        for key, read in readers.items():
            with found.collecting():
                if settings.get(key) is not None:
                    values[key] = read(settings[key], (key,))
        if found.problems:
            raise DataError(*found.problems)
        entry = Entry(self.table, lines=self.lines, **values)
        if entry.year_from and all(column.name != "year" for column in self.table.columns):
            raise self.error(("year_from",), f"{self.table.name} has no column 'year'.")
        for level in entry.wide.headings if entry.wide else ():
            if level not in entry.only:
                self.name(level, ("wide", "headings"))
        return entry

    def error(self, place: Place, problem: str) -> DataError:
        return DataError(f"{Entry(self.table, lines=self.lines).at(*place)}: {problem}")

    def text(self, given: Any, place: Place) -> str:
        if isinstance(given, dict | list | set | bytes):
            raise self.error(place, f"one value belongs after {quoted(place[-1])}.")
        if given == FILL_IN:
            raise self.error(place, f"write a value in place of {FILL_IN}, or delete the line.")
        return "" if given is None else str(given)

    def texts(self, given: Any, place: Place) -> tuple[str, ...]:
        several = given if isinstance(given, list) else [] if given is None else [given]
        return tuple(self.text(each, place) for each in several)

    def pairs(self, given: Any, place: Place) -> Iterator[tuple[str, Any, Place]]:
        if not isinstance(given, dict):
            raise self.error(
                place, f"{quoted(place[-1])} takes pairs, as in {{name: value, name: value}}."
            )
        for key, value in given.items():
            name = "" if key is None else str(key)
            if value is None and ":" in name:
                raise self.error((*place, name), f"put a space after the colon in {quoted(name)}.")
            yield name, value, (*place, name)

    def name(self, heading: str, place: Place) -> str:
        """The column that one of our headings stands for."""
        if known := self.headings.match([heading]).get(0):
            return known.column.name
        names = [column.name for column in self.table.columns]
        hint = f" Its columns are {listed(names, len(names))}."
        if ours := self.listed.get(heading):
            hint = f" Use our name for it, '{ours[0]}'."
        raise self.error(place, f"{self.table.name} has no column {quoted(heading)}.{hint}")

    def columns(self, given: Any, place: Place) -> dict[str, tuple[str, ...]]:
        columns, found = {}, Findings()
        for heading, ours, at in self.pairs(given, place):
            with found.collecting():
                columns[heading] = self.texts(ours, at)
                for each in columns[heading]:
                    self.name(each, at)
        if found.problems:
            raise DataError(*found.problems)
        self.listed = columns
        return columns

    def constants(self, given: Any, place: Place) -> dict[str, str]:
        for heading, _, at in self.pairs(given, place):
            self.name(heading, at)
        return {heading: self.text(value, at) for heading, value, at in self.pairs(given, place)}

    def by_column(self, given: Any, place: Place, read: Callable[[Any, Place], Any]) -> Any:
        values = {}
        for heading, value, at in self.pairs(given, place):
            # Rows may be chosen by a column of the file that is not otherwise read.
            is_ours = self.headings.match([heading]) or self.listed.get(heading)
            if place == ("only",):
                self.choosing.add(heading)
            chooses = place in (("only",), ("codes",)) and heading in self.choosing
            name = heading if chooses and not is_ours else self.name(heading, at)
            if name in values:
                raise self.error(at, f"{name} is given twice. Keep one.")
            self.lines |= {
                (*place, name, *key[2:]): line for key, line in self.lines.items() if key[:2] == at
            }
            values[name] = read(value, (*place, name))
        return values

    def codes(self, given: Any, place: Place) -> dict[str, str]:
        codes: dict[str, str] = {}
        for code, value, at in self.pairs(given, place):
            if code_key(code) in codes:
                raise self.error(at, f"the code {quoted(code)} is given twice. Keep one.")
            codes[code_key(code)] = self.text(value, at)
            if at in self.lines:
                self.lines[(*place, code_key(code))] = self.lines[at]
        return codes

    def wanted(self, given: Any, place: Place) -> tuple[str, ...]:
        if not (values := self.texts(given, place)):
            raise self.error(place, f"list the values of {quoted(place[-1])} to keep.")
        return values

    def factor(self, given: Any, place: Place) -> Decimal:
        if self.table.column(place[-1]).kind is not Kind.NUMBER:
            raise self.error(place, f"{place[-1]} is not an amount, so it has no scale.")
        text = self.text(given, place).replace("_", "")
        if not _FACTOR.fullmatch(text) or not Decimal(text):
            raise self.error(place, "a scale is a plain number above zero, such as 1000 or 0.001.")
        return Decimal(text)

    def spans(self, given: Any, place: Place) -> tuple[slice, ...]:
        spans = [_SPAN.fullmatch(text.strip()) for text in self.texts(given, place)]
        ends = [(int(span[1]), int(span[2] or span[1])) for span in spans if span]
        if not spans or len(ends) < len(spans) or any(first > last for first, last in ends):
            raise self.error(place, "write the characters to keep as 7-8, or as [5-6, 9-12].")
        return tuple(slice(first - 1, last) for first, last in ends)

    def wide(self, given: Any, place: Place) -> Wide:
        if not isinstance(given, dict) or set(given) != {"headings", "values"}:
            raise self.error(place, "write 'wide' as {headings: agency, values: harvest_fish}.")
        levels = self.wanted(given["headings"], (*place, "headings"))
        values = self.text(given["values"], (*place, "values"))
        if self.table.column(self.name(values, (*place, "values"))).kind is not Kind.NUMBER:
            raise self.error((*place, "values"), f"{values} is not an amount.")
        named = (self.name(n, place) if self.headings.match([n]) else n for n in levels)
        return Wide(tuple(named), values)

    def choice(self, given: Any, place: Place, choices: Mapping[str, Any], shown: str = "") -> Any:
        if (text := self.text(given, place).lower()) not in choices:
            words = shown or " or ".join(filter(str.isalpha, choices))
            raise self.error(place, f"{place[-1]} must be {words}.")
        return choices[text]
