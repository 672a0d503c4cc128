"""A file's cells as values, each column read in the one style that all its cells allow."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from analysis_py.errors import suggestion
from analysis_py.readers.findings import listed
from analysis_py.readers.table import cells
from analysis_py.readers.table.cells import NUMBER_STYLES, POINT, UnreadableError
from analysis_py.readers.table.columns import Kind
from analysis_py.readers.table.dates import DATE_STYLES, date_readings
from analysis_py.readers.table.headings import Field
from analysis_py.readers.table.vocabulary import Vocabulary

_FRACTIONS = ("share", "maturity", "cv", "p_star", "max_tac_change", "value")
_LABELS = ("fisher", "ticket", "set_id", "series")
_TIMES = ("minute_of_day", "trip_hours", "wait_hours", "route_hours", "soak_hours")
_CLOCK = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
_GROUPED_COUNT = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


@dataclass(frozen=True)
class Parser:
    """Reads the cells of one column. `styles` are the ways in which it may be written."""

    field: Field
    vocabulary: Vocabulary
    styles: frozenset[str] = frozenset()

    def value(self, cell: str | None) -> Any:
        """The cell's value, or None for a gap. Raises UnreadableError."""
        if cell and "\0" in cell:
            raise UnreadableError("holds a NUL character, which no database takes. Type it anew.")
        value = self._value(cell)
        if reason := self.vocabulary.refused.get((self.field.column.name, value)):
            raise UnreadableError(reason)
        return value

    def _value(self, cell: str | None) -> Any:
        text = cells.tidy(cell)
        if cell is None or text is None:
            return None
        column = self.field.column
        if column.kind is Kind.GRID:
            return cells.grid_of(text)
        if column.kind is Kind.DEGREES:
            return cells.degrees_of(text)
        cells.refuse_error(text)
        if column.kind is not Kind.TEXT or (
            column.name in _LABELS and text.lower() in cells.TOTALS
        ):
            cells.refuse_total(text)
        match column.kind:
            case Kind.TEXT:
                return re.sub("[ \xa0\u202f]+" if column.name in _LABELS else "\xa0", " ", text)
            case Kind.NAME:
                return cells.slug(text) or None
            case Kind.CODE:
                return self.vocabulary.code(column.name, text)
            case Kind.UNIT:
                return self.vocabulary.unit(text)
            case Kind.CHOICE:
                return self._choice(text)
            case Kind.YEAR:
                return cells.year_of(text, column.most)
            case Kind.YEAR_OF_DATE:
                years = {style: day.year for style, day in date_readings(text).items()}
                return _settled(years, DATE_STYLES, "Add a year column.")
            case Kind.AGE:
                return _age(text, column.most)
            case Kind.DATE:
                remedy = "Write year-month-day, or name the column date_dmy or date_mdy."
                return _settled(self.readings(cell), self.styles, remedy)
            case Kind.NUMBER:
                remedy = "Write the column with decimal points and no thousands separators."
                return self._in_range(_settled(self.readings(cell), self.styles, remedy))

    def readings(self, cell: str) -> Mapping[str, float | date]:
        text = cells.tidy(cell) or ""
        column = self.field.column
        if column.kind is Kind.DATE:
            return date_readings(text)
        if column.name == "age" and (age := cells.age_of(text)):
            return dict.fromkeys(NUMBER_STYLES, float(age[0]))
        if column.name in _TIMES and (clock := _CLOCK.fullmatch(text)):
            hours, minutes, seconds = (int(part or 0) for part in clock.groups())
            size = 60 if column.name == "minute_of_day" else 3600
            return dict.fromkeys(NUMBER_STYLES, (3600 * hours + 60 * minutes + seconds) / size)
        readings = cells.number_readings(text, self.field.factor, percent=column.name in _FRACTIONS)
        if cell.startswith(cells.STORED_NUMBER):
            return dict.fromkeys(NUMBER_STYLES, readings[POINT])
        # A share of 1,000 can only be one.
        possible = {style: value for style, value in readings.items() if value <= column.most}
        return possible or readings

    def _in_range(self, value: float) -> float:
        column = self.field.column
        if value < 0 <= column.least:
            raise UnreadableError("is negative. Correct it, or leave the cell empty if unknown.")
        if not column.least <= value <= column.most:
            hint = " A percentage needs its % sign." if column.most == 1 else ""
            raise UnreadableError(
                f"is outside {column.least:g} to {column.most:,.0f}. Correct it.{hint}"
            )
        return value

    def _choice(self, text: str) -> Any:
        column = self.field.column
        by_spelling = {cells.squash(name): value for name, value in column.choices.items()}
        if text.lower() in column.choices:
            return column.choices[text.lower()]
        if cells.squash(text) in by_spelling and not re.search("[0-9]", text):
            return by_spelling[cells.squash(text)]
        if column.name.endswith("_unit") and cells.names_a_scale(text):
            raise UnreadableError("is not a whole unit. Multiply the values out, and rename it.")
        if column.is_open and cells.slug(text) and not cells.near_miss(text, column.choices):
            return cells.slug(text)
        values = [str(each).lower() for each in column.choices.values() if each is not None]
        hint = "" if column.name.endswith("_unit") else suggestion(text, values)
        raise UnreadableError(
            f"is not one of {listed(dict.fromkeys(values))}.{hint} Write one of those."
        )


def _age(text: str, oldest: float) -> str:
    """'7' or '7+'."""
    age, is_plus_group = cells.age_of(text) or (cells.whole_number(text), False)
    if not 0 <= age <= oldest:
        raise UnreadableError(f"is not an age from 0 to {oldest:g}. Correct it.")
    return f"{age}+" if is_plus_group else str(age)


def _settled(readings: Mapping[str, Any], styles: frozenset[str], remedy: str) -> Any:
    values = sorted({value for style, value in readings.items() if style in styles})
    if not values:
        raise UnreadableError(
            f"is written with {' or '.join(sorted(readings))}, but the column otherwise has"
            f" {' or '.join(sorted(styles))}. {remedy}"
        )
    if len(values) > 1:
        shown = " or ".join(str(value).removesuffix(".0") for value in values)
        raise UnreadableError(f"could be {shown}, and nothing in the file settles which. {remedy}")
    return values[0]


def settle(
    fields: Iterable[Field],
    spellings: Mapping[str, Collection[str]],
    vocabulary: Vocabulary,
    delimiter: str | None,
) -> list[Parser]:
    """A parser for each field, given the different cells of its column."""
    parsers = [Parser(field, vocabulary) for field in fields]
    parsers = [
        replace(each, styles=_own_styles(each, spellings[each.field.key])) for each in parsers
    ]
    numeric = [parser for parser in parsers if parser.field.column.kind is Kind.NUMBER]
    shown = {style for parser in numeric if len(parser.styles) == 1 for style in parser.styles}
    if not shown and _has_decimal_points(numeric, spellings, delimiter):
        shown = {POINT}
    if len(shown) != 1:
        return parsers
    return [
        replace(parser, styles=frozenset(shown)) if parser.styles == NUMBER_STYLES else parser
        for parser in parsers
    ]


def _own_styles(parser: Parser, spellings: Collection[str]) -> frozenset[str]:
    """The styles that fit most cells; where the cells agree, those that fit them all."""
    kind = parser.field.column.kind
    if kind not in (Kind.NUMBER, Kind.DATE):
        return frozenset()
    if parser.field.date_style:
        return frozenset({parser.field.date_style})
    fits = Counter(dict.fromkeys(NUMBER_STYLES if kind is Kind.NUMBER else DATE_STYLES, 0))
    exclusive = set()
    for cell in spellings:
        with suppress(UnreadableError):
            styles = frozenset(parser.readings(cell))
            fits.update(styles)
            exclusive.add(styles)
    best = frozenset(style for style in fits if fits[style] == max(fits.values()))
    # Cells that contradict each other in equal numbers must not each be read their own way.
    return best if all(best <= styles for styles in exclusive) else frozenset({max(best)})


def _has_decimal_points(
    numeric: list[Parser], spellings: Mapping[str, Collection[str]], delimiter: str | None
) -> bool:
    """Whether a file in which no number shows its style is in the usual one, all the same."""
    if delimiter == ";":
        return False
    with_commas = [
        parser
        for parser in numeric
        if any(_GROUPED_COUNT.search(cell) for cell in spellings[parser.field.key])
    ]
    # Fish are counted whole, and programs that write decimal commas do not divide cells by commas.
    return not with_commas or (
        delimiter == ","
        and any(parser.field.column.name.endswith("_fish") for parser in with_commas)
    )
