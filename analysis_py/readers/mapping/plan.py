"""How an entry reads one sheet or file: which column gives what."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import polars as pl

from analysis_py.errors import DataError, suggestion
from analysis_py.readers.findings import Findings, quoted
from analysis_py.readers.mapping.entry import Entry
from analysis_py.readers.mapping.heading_units import names_another_unit
from analysis_py.readers.mapping.recoding import Filter, Recoding, RecodingParser, setting_parser
from analysis_py.readers.mapping.wide import (
    Level,
    Spread,
    Spreading,
    sort_columns,
    split_headings,
)
from analysis_py.readers.table.cells import UnreadableError, names_a_scale, squash, tidy
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.grid import Grid
from analysis_py.readers.table.headings import NEARLY_AN_AGE, Field, Headings
from analysis_py.readers.table.parsers import Parser, settle
from analysis_py.readers.table.vocabulary import Vocabulary

_BY_NUMBER = re.compile(r"column ?([1-9][0-9]*)", re.IGNORECASE)


@dataclass(frozen=True)
class NamedField(Field):
    """A field with no column of the file to itself: a constant, a label, or a second use."""

    @property
    def key(self) -> str:
        return f"given_{self.column.name}"


class HeadingFinder:
    """Knows the headings of an entry's files: its own, and ours."""

    def __init__(self, entry: Entry, vocabulary: Vocabulary) -> None:
        self.entry, self.ours = entry, Headings(entry.table)
        self.levels = (
            [Level(entry, n, vocabulary) for n in entry.wide.headings] if entry.wide else []
        )
        self._listed = {squash(heading) for heading in entry.columns} - {""}

    def count(self, row: Sequence[str | None]) -> int:
        listed = {squash(cell[:80]) for cell in row if cell} & self._listed
        others = [cell for cell in row if cell and squash(cell[:80]) not in listed]
        if not self.levels:
            return len(listed) + self.ours.count(others)
        # A title such as 'by gear, unit, agency' names what is spread, and is no row of headings.
        ordinary = [cell for cell in others if self._is_ours(cell[:80])]
        return 1000 * (len(listed) + self.ours.count(ordinary)) + self.levels[-1].count(row)

    def is_ordinary(self, position: int, heading: str) -> bool:
        """Whether a column of a wide table is one that holds for the whole row."""
        if any(position in positions_of(each, [""] * position + [heading]) for each in self.named):
            return True
        return self._is_ours(heading)

    def _is_ours(self, heading: str) -> bool:
        known = self.ours.match([heading]).get(0)
        spread = [level.name for level in self.levels]
        return bool(known and not known.age and known.column.name not in spread)

    @property
    def named(self) -> list[str]:
        spread = [level.name for level in self.levels]
        return [*self.entry.columns, *(name for name in self.entry.only if name not in spread)]


def positions_of(wanted: str, headings: Sequence[str]) -> list[int]:
    """Punctuation is set aside unless it tells two headings apart. 'column 3' is the third."""
    for tidied in (lambda text: (tidy(text) or "").lower(), squash):
        if found := [n for n, each in enumerate(headings) if tidied(each) == tidied(wanted) != ""]:
            return found
    numbered = _BY_NUMBER.fullmatch(wanted)
    return [int(numbered[1]) - 1] if numbered and int(numbered[1]) <= len(headings) else []


class Plan:
    """Raises DataError if the entry does not fit the headings. `year` comes from a name."""

    def __init__(
        self,
        grid: Grid,
        finder: HeadingFinder,
        vocabulary: Vocabulary,
        findings: Findings,
        year: str | None = None,
    ) -> None:
        self.entry = entry = finder.entry
        self._finder, self._vocabulary, self._findings = finder, vocabulary, findings
        spread: list[Spread] = []
        if entry.wide:
            grid, spread = split_headings(grid, finder.levels, finder.is_ordinary)
        self.grid = replace(grid, is_scaled=bool(entry.scale))
        constants = dict(entry.constants)
        stated = [*constants, *(level.name for level in finder.levels if level.field)]
        stated += [entry.wide.values] if entry.wide else []
        uses = self._uses()
        if year and (
            entry.year_from or "year" not in self._names([*stated, *(n for _, n in uses)])
        ):
            constants["year"] = year
            stated.append("year")
        self.fields, given = self._fields(uses, stated)
        self.constants = {
            given[heading]: self._setting(given[heading], text, "constants", heading)
            for heading, text in constants.items()
        }
        self.labels = [given[level.name] for level in finder.levels if level.field]
        self.values = self._scaled(given[entry.wide.values]) if entry.wide else None
        self._check_settings()
        self.filters = dict(self._filters())
        self.spreading = Spreading({}, {})
        if entry.wide:
            by_label = {
                n.name: self._filter(n.name, n.field) for n in finder.levels if n.name in entry.only
            }
            self.spreading = sort_columns(grid, spread, finder.levels, by_label, entry, findings)

    def _names(self, headings: Sequence[str]) -> set[str]:
        return {field.column.name for field in self._finder.ours.match(headings).values()}

    def _uses(self) -> list[tuple[int, str]]:
        """Each column of the file that is read, with our heading for it."""
        entry, headings, uses = self.entry, self.grid.headings, []
        named, lacking = set(), []
        for heading, ours in entry.columns.items():
            positions = positions_of(heading, headings)
            self._note(("columns", heading), bool(positions), f"the column {quoted(heading)}")
            named |= set(positions)
            uses += [(position, each) for position in positions for each in ours]
            lacking += [] if positions else [(heading, each) for each in ours]
        matched = self._finder.ours.match([heading for _, heading in uses]).values()
        taken = {field.column.name for field in matched if not field.age}
        has_ages = entry.table.by_age and not {entry.table.by_age, "age"} & taken
        stated = self._names([*entry.constants, *(["year"] if entry.year_from else [])])
        for position, heading in enumerate(headings):
            known = self._finder.ours.match([heading]).get(0)
            if position in named or (entry.wide and not known):
                continue
            if not entry.columns:
                is_filter = any(position in positions_of(n, headings) for n in entry.only)
                uses += [(position, heading)] if known or not is_filter else []
            elif (known and known.age) or (not known and NEARLY_AN_AGE.match(heading)):
                # One that is not understood, such as '7 and older', is then refused.
                uses += [(position, heading)] if has_ages else []
            elif known and known.column.name not in taken:
                # One that the mapping states as well is then refused.
                if _is_exactly_ours(heading, known) or known.column.name in stated:
                    uses.append((position, heading))
                elif not any(squash(each) == squash(known.column.name) for each in headings):
                    self._findings.warnings.append(
                        f"{self.grid.name}: the column {quoted(heading)} is not read, though it may"
                        f" be {known.column.name}. List it in {entry.at('columns')}, with null if"
                        " it is not wanted."
                    )
        given = self._names([heading for _, heading in uses])
        for heading in {heading for heading, ours in lacking if not self._names([ours]) <= given}:
            entry.tally.lacking.setdefault(("columns", heading), []).append(self.grid.name)
        return uses

    def _note(self, place: tuple[str, ...], is_found: bool, what: str) -> None:
        hint = "" if self.entry.names_people else suggestion(place[-1], self.grid.headings)
        message = f"{what} is not in {self.grid.name}, nor in any other file or sheet read.{hint}"
        self.entry.tally.note(place, is_found, message)

    def _fields(
        self, uses: Sequence[tuple[int, str]], stated: Sequence[str]
    ) -> tuple[list[Field], dict[str, Field]]:
        """The fields that the file holds; and by heading, those that the mapping states."""
        entry, grid = self.entry, self.grid
        for position, heading in uses:
            for name in self._names([heading]) & self._names(stated):
                raise DataError(
                    f"{entry.at()}: {name} is given here, but {grid.name} has it too, in column"
                    f" {position + 1}. Keep one: 'columns: {{column {position + 1}: null}}' passes"
                    " the column over."
                )
        cells = [pl.col(str(position)).alias(str(n)) for n, (position, _) in enumerate(uses)]
        ours = replace(
            grid,
            headings=(*(heading for _, heading in uses), *stated),
            cells=grid.cells.select("row", *cells),
        )
        try:
            matched = self._finder.ours.fields(ours, self._findings)
        except DataError as error:
            hint = f"{entry.at()}: name such a column under 'columns', or give it in 'constants'."
            raise DataError(*error.problems, *([hint] if entry.lines else [])) from None
        fields: list[Field] = []
        for field in (each for each in matched if each.position < len(uses)):
            position = uses[field.position][0]
            heading = grid.headings[position] or f"column {position + 1}"
            field = self._scaled(replace(field, position=position, heading=heading))
            is_second = any(each.position == position for each in fields)
            fields.append(NamedField(**vars(field)) if is_second else field)
        given: dict[str, Field] = {
            field.heading: NamedField(**vars(field))
            for field in matched
            if field.position >= len(uses)
        }
        for heading in stated:
            if heading not in given:
                raise DataError(f"{entry.at()}: {quoted(heading)} is given twice. Keep one.")
        return fields, given

    def _scaled(self, field: Field) -> Field:
        name, entry = field.column.name, self.entry
        if name in entry.scale:
            return replace(field, factor=f"{Decimal(field.factor) * entry.scale[name]:f}")
        if scaled := [each for each in field.column.error_of if each in entry.scale]:
            self._findings.notes.append(f"{entry.at('scale')}: {name} is scaled as {scaled[0]} is.")
            return replace(field, factor=f"{Decimal(field.factor) * entry.scale[scaled[0]]:f}")
        if field.column.kind is Kind.NUMBER and (
            names_a_scale(field.heading) or names_another_unit(field)
        ):
            raise DataError(
                f"{entry.at('columns', field.heading)}: the heading {quoted(field.heading)} gives"
                " another unit than the mapping does. Use our heading for that unit; or add its"
                f" factor, as in 'scale: {{{name}: 1000}}', which is 1 if the heading is wrong."
            )
        return field

    def _setting(self, field: Field, text: str, *place: str) -> Any:
        try:
            value = setting_parser(field, self._vocabulary).value(text)
        except UnreadableError as error:
            raise DataError(f"{self.entry.at(*place)}: {quoted(text)} {error}") from None
        if value is None and place[0] == "constants" and not field.column.allows_gaps:
            raise DataError(f"{self.entry.at(*place)}: {field.column.name} needs a value.")
        return value

    def _check_settings(self) -> None:
        entry, found = self.entry, Findings()
        read = [*self.fields, *self.labels, *filter(None, [self.values])]
        fields = {field.column.name: field for field in read}
        for setting in ("codes", "characters", "scale", "fill_down"):
            for name in getattr(entry, setting):
                is_found = name in fields or (setting == "codes" and name in entry.only)
                self._note((setting, name), is_found, f"a column for {name}")
        for name in entry.codes.keys() & fields.keys():
            for code, text in entry.codes[name].items():
                with found.collecting():
                    self._setting(fields[name], text, "codes", name, code)
        if found.problems:
            raise DataError(*found.problems)

    def _filters(self) -> Iterator[tuple[str, Filter]]:
        """By the key of the cells that each one looks at."""
        for name in self.entry.only.keys() - {level.name for level in self._finder.levels}:
            ours = [field for field in self.fields if field.column.name == name]
            if ours:
                yield ours[0].key, self._filter(name, ours[0])
            elif positions := positions_of(name, self.grid.headings):
                yield str(positions[0]), self._filter(name, None)
            else:
                raise DataError(
                    f"{self.entry.at('only', name)}: {self.grid.name} has no column for"
                    f" {quoted(name)}, so its rows cannot be chosen."
                )

    def _filter(self, name: str, field: Field | None) -> Filter:
        return Filter(self.entry, name, setting_parser(field, self._vocabulary) if field else None)

    def spread_field(self, column: Spread) -> Field:
        """A column of a wide table's values, whose empty cells give no row."""
        assert self.values
        optional = replace(self.values.column, required=False, required_if_present=False)
        heading = f"column {column.position + 1}" if self.entry.names_people else column.title
        return replace(
            Field(**vars(self.values)), column=optional, position=column.position, heading=heading
        )

    def parsers(
        self, fields: Sequence[Field], spellings: Mapping[str, Collection[str]]
    ) -> list[Parser]:
        recodings = {f.key: Recoding.of(self.entry, f.column.name, f.column.kind) for f in fields}
        recoded = {
            key: [recoding(cell) or "" for cell in spellings[key]]
            for key, recoding in recodings.items()
        }
        parsers = []
        for parser in settle(fields, recoded, self._vocabulary, self.grid.delimiter):
            if self.entry.decimal_mark and parser.field.column.kind is Kind.NUMBER:
                parser = replace(parser, styles=frozenset({self.entry.decimal_mark}))
            recoding = recodings[parser.field.key]
            if recoding.codes or recoding.characters:
                parser = RecodingParser(parser.field, parser.vocabulary, parser.styles, recoding)
            parsers.append(parser)
        return parsers


def _is_exactly_ours(heading: str, known: Field) -> bool:
    """Our name in any case and spacing, with or without a unit."""
    names = (known.column.name, *known.column.units, "date")
    is_fuller = known.unit or known.date_style
    return bool(is_fuller) or squash(heading) in map(squash, names)
