"""The table reader's rules as SQL, for files too large to pass through Python.

The spellings met in a sample, and plain numbers and dates, are read by DuckDB itself. Any other
cell is handed to the column's own parser, so a large file gets the same rules as a small one.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

import duckdb

from analysis_py.readers.mapping.recoding import RecodingParser
from analysis_py.readers.records.codebook import UNREADABLE, Codebook
from analysis_py.readers.table.cells import COMMA, MISSING, POINT, TOTALS, UnreadableError
from analysis_py.readers.table.columns import Column, Kind
from analysis_py.readers.table.dates import DAY_FIRST, MONTH_FIRST
from analysis_py.readers.table.parsers import Parser
from analysis_py.sql_text import literal

_MOST_SPELLINGS = 200_000
_MOST_SHORTCUTS = 60
_NO_IDENTITY = "\x01"
_ANY_ORDER = (
    *("%Y-%m-%d", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%Y/%m/%d", "%Y%m%d"),
    *("%d-%b-%Y", "%d %b %Y", "%b %d, %Y", "%d %B %Y", "%B %d, %Y"),
)
_ORDERED = {
    DAY_FIRST: ("%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d/%m/%Y %H:%M"),
    MONTH_FIRST: ("%m/%d/%Y", "%m-%d-%Y", "%m/%d/%Y %H:%M"),
}


@dataclass(frozen=True)
class CellSql:
    connection: duckdb.DuckDBPyConnection
    codebook: Codebook
    # The different cells met so far in each column. Running a query adds to them.
    spellings: Mapping[str, set[str]]
    # The columns that hold real numbers and dates, not text.
    stored: Mapping[Kind, Collection[str]]

    def typed_lines(self, parsers: Sequence[Parser], always: Mapping[Column, Any]) -> str:
        """A query over `scanned` adding the file's columns, those of `always`, and `is_readable`.

        A column of `always` that the file lacks has the value given there.
        `is_readable` is false if the table reader would refuse the row, and null if it is empty.
        Words come as the codebook's numbers, and identities as hashes.
        """
        read = {parser.field.column: self._value(parser) for parser in parsers}
        first_steps = "".join(map(self._first_step, parsers))
        values = {column.name: self._constant(column, value) for column, value in always.items()}
        values |= {column.name: value for column, value in read.items()}
        typed = ", ".join(f"{value} as {name}" for name, value in values.items())
        cells = ", ".join(f'"{parser.field.key}"' for parser in parsers)
        return rf"""
            select
                *,
                case
                    when not is_ragged and {" and ".join(map(_is_sound, read))} then true
                    when regexp_matches(concat({cells}), '[^\s.-]') then false
                end as is_readable
            from (select *, {typed} from (select *{first_steps} from scanned))"""

    def _constant(self, column: Column, value: Any) -> str:
        if value is None:
            return "null::tinyint"
        if column.kind is Kind.TEXT:
            return f"hash(lower({literal(value)}))"
        if column.kind in (Kind.DATE, Kind.NUMBER, Kind.DEGREES):
            return f"{literal(str(value))}::{'date' if column.kind is Kind.DATE else 'double'}"
        return str(self.codebook.number(value))

    def _first_step(self, parser: Parser) -> str:
        """A column for what is used several times, which inside an `if` would be redone."""
        key, kind = parser.field.key, parser.field.column.kind
        if kind is Kind.TEXT:
            return f', hash(lower("{key}"::varchar)) as hash_{key}'
        if kind is not Kind.DATE:
            return ""
        if key in self.stored.get(kind, ()):
            return f', "{key}"::date as day_{key}'
        pattern = _date_pattern(parser, self.spellings[key])
        if pattern == _ANY_ORDER[0]:
            # Twice as fast, and ten characters leave the cast no room to be lenient.
            return f', if(strlen("{key}") = 10, try_cast("{key}" as date), null) as day_{key}'
        return f""", try_strptime("{key}", '{pattern}')::date as day_{key}"""

    def _value(self, parser: Parser) -> str:
        field, kind = parser.field, parser.field.column.kind
        cell, is_stored = f'"{field.key}"', field.key in self.stored.get(kind, ())
        if kind is Kind.TEXT:
            return self._identity(parser)
        if kind in (Kind.DATE, Kind.NUMBER, Kind.DEGREES):
            if kind is Kind.DATE:
                plain = _likely_date(f"day_{field.key}")
            elif kind is Kind.DEGREES:
                plain = f"try_cast({cell} as double)"
            else:
                plain = f"{cell}::double" if is_stored else _plain_number(cell, parser)
                plain = plain if field.factor == "1" else f"{plain} * {field.factor}::double"
            parsed = self._by_parser(parser, "date" if kind is Kind.DATE else "double")
            usual = plain if is_stored else f"coalesce({plain}, {parsed})"
            return f"if({coded}, {parsed}, {usual})" if (coded := _is_recoded(parser)) else usual
        cases = " ".join(
            f"when {cell}::varchar = {literal(each)} then {_sql(self._word(parser, each))}"
            for each in [*sorted(self.spellings[field.key] - {""})[:_MOST_SHORTCUTS], ""]
        )
        others = self._by_parser(parser, "integer", self._word)
        gap = _sql(self._word(parser, None))
        return f"case {cases} when {cell} is null then {gap} else {others} end"

    def _identity(self, parser: Parser) -> str:
        """Nearly all are ASCII, unpadded, and neither a gap nor a total: lower case is enough."""
        cell, hashed = f'"{parser.field.key}"::varchar', f"hash_{parser.field.key}"
        special = ", ".join(f"hash({literal(each)})" for each in sorted(MISSING | TOTALS))
        is_plain = (
            f"{cell} >= '0' and strlen({cell}) = length({cell}) and not suffix({cell}, ' ')"
            f" and not contains({cell}, '  ') and {hashed} not in ({special})"
        )
        if coded := _is_recoded(parser):
            is_plain += f" and not ({coded})"
        tidied = self._by_parser(parser, "varchar", _identity)
        return f"if({is_plain}, {hashed}, nullif(hash(lower({tidied})), hash(null::varchar)))"

    def _word(self, parser: Parser, cell: str | None) -> int | None:
        try:
            value = parser.value(cell)
        except UnreadableError:
            return UNREADABLE
        if value is None:
            return None if parser.field.column.allows_gaps else UNREADABLE
        return self.codebook.number(value)

    def _by_parser(
        self, parser: Parser, sql_type: str, read: Callable[[Parser, Any], Any] | None = None
    ) -> str:
        spellings = self.spellings[parser.field.key]

        @lru_cache(maxsize=_MOST_SPELLINGS)
        def value(cell: str | None) -> Any:
            is_styled = parser.field.column.kind in (Kind.NUMBER, Kind.DATE)
            if is_styled and cell is not None and len(spellings) < _MOST_SPELLINGS:
                spellings.add(cell)
            with suppress(UnreadableError):
                return read(parser, cell) if read else parser.value(cell)
            return None

        name = f"read_column_{parser.field.key}"
        with suppress(duckdb.Error):
            self.connection.remove_function(name)
        options: dict[str, Any] = {"null_handling": "special"}
        self.connection.create_function(
            name, lambda cell: value(cell), ["varchar"], sql_type, **options
        )
        return f'{name}("{parser.field.key}"::varchar)'


def _identity(parser: Parser, cell: str | None) -> str | None:
    try:
        return parser.value(cell)
    except UnreadableError:
        return _NO_IDENTITY


def _is_recoded(parser: Parser) -> str | None:
    """Whether a mapping changes the cell, which DuckDB must then not read as it stands."""
    if not isinstance(parser, RecodingParser):
        return None
    if parser.recoding.characters:
        return "true"
    cell, codes = f"""coalesce("{parser.field.key}"::varchar, '')""", parser.recoding.codes
    numbers = [code for code in codes if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", code)]
    tests = [f"lower(trim({cell})) in ({', '.join(map(literal, codes))})"]
    tests += [f"coalesce(try_cast({cell} as double) = {number}, false)" for number in numbers]
    return " or ".join(tests)


def _is_sound(column: Column) -> str:
    if column.kind in (Kind.GRID, Kind.DEGREES):
        return "true"
    if column.kind is Kind.NUMBER:
        return f"{column.name} between {column.least} and {column.most}"
    if column.kind is Kind.DATE:
        return f"{column.name} is not null"
    refused = f"hash({literal(_NO_IDENTITY)})" if column.kind is Kind.TEXT else UNREADABLE
    return f"{column.name} is distinct from {refused}"


def _sql(number: int | None) -> str:
    return "null" if number is None else str(number)


def _plain_number(cell: str, parser: Parser) -> str:
    # DuckDB would take 1_000 for a thousand.
    if parser.styles == {POINT}:
        return f"if(contains({cell}, '_'), null, try_cast({cell} as double))"
    digits = f"replace({cell}, ',', '.')" if parser.styles == {COMMA} else cell
    return f"if(contains({cell}, '_') or contains({cell}, '.'), null, try_cast({digits} as double))"


def _likely_date(day: str) -> str:
    """%Y also takes the two digits of 25/11/23, as the year 23."""
    earliest, latest = "date '1799-12-31'", "date '2201-01-01'"
    return f"if({day} > {earliest} and {day} < {latest}, {day}, null)"


def _date_pattern(parser: Parser, spellings: Collection[str]) -> str:
    ordered = _ORDERED.get(min(parser.styles), ()) if len(parser.styles) == 1 else ()
    sample = sorted(spellings)[1 :: len(spellings) // 5 + 1]
    patterns = (*ordered, *_ANY_ORDER)
    fitting = (
        each for each in patterns if 2 * sum(_fits(cell, each) for cell in sample) > len(sample)
    )
    return next(fitting, _ANY_ORDER[0])


def _fits(cell: str, pattern: str) -> bool:
    try:
        datetime.strptime(cell, pattern)
    except ValueError:
        return False
    return True
