"""The table reader's rules as SQL, for files too large to pass through Python.

The spellings met in a sample, and plain numbers and dates, are read by DuckDB itself. Any other
cell is handed to the column's own parser, so a large file gets the same rules as a small one.
"""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import lru_cache

import duckdb
import polars as pl

from analysis_py.readers.records.engine import literal
from analysis_py.readers.table.cells import COMMA, MISSING, POINT, TOTALS, UnreadableError
from analysis_py.readers.table.columns import Column, Kind, Table
from analysis_py.readers.table.dates import DAY_FIRST, MONTH_FIRST
from analysis_py.readers.table.parsers import Parser

_UNREADABLE = "\x01"
_SQL_TYPES = {pl.String: "varchar", pl.Int32: "integer", pl.Float64: "double", pl.Date: "date"}

_MOST_SPELLINGS = 200_000
_MOST_SHORTCUTS = 60
_ANY_ORDER = ("%Y/%m/%d", "%Y%m%d", "%d-%b-%Y", "%d %b %Y", "%b %d, %Y", "%d %B %Y", "%B %d, %Y")
_ORDERED = {
    DAY_FIRST: ("%d/%m/%Y", "%d.%m.%Y", "%d-%m-%Y", "%d/%m/%Y %H:%M", "%d/%m/%y"),
    MONTH_FIRST: ("%m/%d/%Y", "%m-%d-%Y", "%m/%d/%Y %H:%M", "%m/%d/%y"),
}


def typed_lines(
    connection: duckdb.DuckDBPyConnection,
    table: Table,
    parsers: Sequence[Parser],
    spellings: Mapping[str, set[str]],
    stored: Mapping[Kind, Collection[str]],
) -> str:
    """A query over `scanned` that adds the table's columns and `is_readable`.

    That is false if the table reader would refuse the row, and null if the row is empty.
    """
    read = {
        parser.field.column: _cell_sql(
            connection,
            parser,
            spellings[parser.field.key],
            parser.field.key in stored.get(parser.field.column.kind, ()),
        )
        for parser in parsers
    }
    values = ", ".join(f"{value} as read_{column.name}" for column, value in read.items())
    typed = ", ".join(
        f"try_cast({f'read_{column.name}' if column in read else 'null'}"
        f" as {_SQL_TYPES[column.dtype]}) as {column.name}"
        for column in table.columns
    )
    cells = ", ".join(f'"{parser.field.key}"' for parser in parsers)
    return f"""
        select
            *,
            {typed},
            case
                when not is_ragged and {" and ".join(map(_is_sound, read))} then true
                when regexp_matches(concat({cells}), '[^\\s.-]') then false
            end as is_readable
        from (select *, {values} from scanned)"""


def _is_sound(column: Column) -> str:
    if column.kind is Kind.NUMBER:
        return f"read_{column.name} between {column.least} and {column.most}"
    if column.kind is Kind.DATE:
        return f"read_{column.name} is not null"
    return f"read_{column.name} is distinct from {literal(_UNREADABLE)}"


def _cell_sql(
    connection: duckdb.DuckDBPyConnection, parser: Parser, spellings: set[str], is_stored: bool
) -> str:
    """An expression for the cell's value. New spellings are added to `spellings` as they come.

    What cannot be read is null in a number or date column, and _UNREADABLE in the others, which
    come as text. `is_stored` says that the file holds real numbers or dates, not text.
    """
    field, column = parser.field, parser.field.column
    cell = f'"{field.key}"'
    if column.kind is Kind.TEXT:
        return _identity(f"{cell}::varchar")
    fallback = f"{_register(connection, parser, spellings)}({cell}::varchar)"
    if column.kind is Kind.DATE:
        if is_stored:
            return f"{cell}::date"
        return f"coalesce({_plain_date(cell, parser, spellings)}, try_cast({fallback} as date))"
    if column.kind is Kind.NUMBER:
        plain = f"{cell}::double" if is_stored else _plain_number(cell, parser)
        scaled = plain if field.factor == "1" else f"{plain} * {field.factor}::double"
        return scaled if is_stored else f"coalesce({scaled}, try_cast({fallback} as double))"
    common = sorted(spellings, key=len)[:_MOST_SHORTCUTS]
    cases = " ".join(f"when {literal(each)} then {_sql(_text(parser, each))}" for each in common)
    return f"case coalesce({cell}::varchar, '') {cases} else {fallback} end"


def _identity(cell: str) -> str:
    """A name or number that only has to equal itself, whatever its case and spacing."""
    gaps = ", ".join(map(literal, sorted(MISSING)))
    text = f"lower(trim({cell}, ' \t\xa0'))"
    totals = ", ".join(map(literal, sorted(TOTALS)))
    return (
        f"case when {text} in ({gaps}) then null"
        f" when {text} in ({totals}) then {literal(_UNREADABLE)} else {text} end"
    )


def _register(connection: duckdb.DuckDBPyConnection, parser: Parser, spellings: set[str]) -> str:
    @lru_cache(maxsize=_MOST_SPELLINGS)
    def read(cell: str | None) -> str | None:
        if cell is not None and len(spellings) < _MOST_SPELLINGS:
            spellings.add(cell)
        return _text(parser, cell)

    name = f"read_column_{parser.field.key}"
    with suppress(duckdb.Error):
        connection.remove_function(name)
    connection.create_function(
        name, lambda cell: read(cell), ["varchar"], "varchar", null_handling="special"
    )  # type: ignore
    return name


def _text(parser: Parser, cell: str | None) -> str | None:
    try:
        value = parser.value(cell)
    except UnreadableError:
        return _UNREADABLE
    if value is None:
        return _UNREADABLE if parser.field.column.required else None
    return str(value)


def _sql(text: str | None) -> str:
    return "null" if text is None else literal(text)


def _plain_number(cell: str, parser: Parser) -> str:
    # DuckDB would take 1_000 for a thousand.
    if parser.styles == {POINT}:
        return f"if(contains({cell}, '_'), null, try_cast({cell} as double))"
    digits = f"replace({cell}, ',', '.')" if parser.styles == {COMMA} else cell
    return f"if(contains({cell}, '_') or contains({cell}, '.'), null, try_cast({digits} as double))"


def _plain_date(cell: str, parser: Parser, spellings: Collection[str]) -> str:
    ordered = _ORDERED.get(min(parser.styles), ()) if len(parser.styles) == 1 else ()
    sample = sorted(spellings)[:: len(spellings) // 5 + 1]
    fits = {
        pattern: sum(_fits(each, pattern) for each in sample)
        for pattern in ("%Y-%m-%d", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S", *_ANY_ORDER, *ordered)
    }
    day = f"try_strptime({cell}, '{max(fits, key=fits.__getitem__)}')::date"
    # %Y also takes the two digits of 25/11/23, as the year 23.
    return f"if({day} between date '1800-01-01' and date '2200-12-31', {day}, null)"


def _fits(cell: str, pattern: str) -> bool:
    try:
        datetime.strptime(cell, pattern)
    except ValueError:
        return False
    return True
