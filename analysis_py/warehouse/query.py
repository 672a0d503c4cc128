"""Running a user's query and printing the answer. Imports only duckdb, to start quickly.

DuckDB turns each value into text, so no digit is lost on the way through Python's types.
"""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import TextIO

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation, StatementType

from analysis_py.errors import PercidError, UsageError
from analysis_py.spreadsheet_text import guard
from analysis_py.sql_text import with_formulas_guarded
from analysis_py.warehouse.read_only import lock_settings, refuse_if_it_writes

_NEEDS_QUOTES = re.compile(r'[",\r\n]|^$')
_NUMBER_TYPES = ("int", "float", "double", "decimal", "bignum")


def print_answer(warehouse: DuckDBPyConnection, query: str, form: str, out: TextIO) -> None:
    """Writes the rows of the query's last statement as a table, CSV or JSON."""
    try:
        answer = _answer(warehouse, query)
        if answer is None:
            return
        if form == "table" and answer.columns == ["explain_key", "explain_value"]:
            out.writelines(plan for _, plan in answer.fetchall())
        else:
            {"table": _print_table, "csv": _print_csv, "json": _print_json}[form](answer, out)
    except duckdb.ProgrammingError as error:
        raise UsageError(str(error)) from error
    except duckdb.Error as error:
        raise PercidError(str(error)) from error


def _answer(warehouse: DuckDBPyConnection, query: str) -> DuckDBPyRelation | None:
    # Otherwise an unknown table's name is looked up among this module's variables.
    warehouse.execute("set python_enable_replacements = false; set enable_progress_bar = false")
    if any("\ud800" <= character <= "\udfff" for character in query):
        raise UsageError("The query is not UTF-8 text.")
    query = query.removeprefix("\ufeff")
    statements = warehouse.extract_statements(query)
    if not statements:
        raise UsageError('The query is empty. Try: percid sql "show tables"')
    for statement in statements:
        refuse_if_it_writes(warehouse, statement)
    if any(statement.type == StatementType.SELECT for statement in statements[:-1]):
        raise UsageError("Only the last statement's rows would be printed. Give one query a call.")
    lock_settings(warehouse)
    return warehouse.sql(query)


def _print_table(answer: DuckDBPyRelation, out: TextIO) -> None:
    rows = list(_rows_as_text(answer))
    columns = [
        _laid_out(name, [row[index] for row in rows], is_number=_is_number(kind.id))
        for index, (name, kind) in enumerate(zip(answer.columns, answer.types, strict=True))
    ]
    out.writelines("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


def _laid_out(name: str, values: Sequence[str | None], *, is_number: bool) -> list[str]:
    """A column's heading, rule and cells, all of one width."""
    if is_number:
        values = _points_aligned(values)
    texts = [_printable(name), *("NULL" if each is None else _printable(each) for each in values)]
    width = max(map(_width, texts))
    heading, *cells = (
        padding + text if is_number else text + padding
        for text in texts
        for padding in [" " * (width - _width(text))]
    )
    return [heading, "-" * width, *cells]


def _points_aligned(numbers: Sequence[str | None]) -> list[str | None]:
    fractions = ["".join((number or "").partition(".")[1:]) for number in numbers]
    if set(fractions) <= {"", ".0"}:
        return [number and number.removesuffix(".0") for number in numbers]
    longest = max(map(len, fractions))
    return [
        number and number + " " * (longest - len(fraction))
        for number, fraction in zip(numbers, fractions, strict=True)
    ]


def _printable(text: str) -> str:
    """Line breaks and terminal control codes are shown as escapes, not obeyed."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(each) in "WF" else 1
        for each in text
        if not unicodedata.combining(each)
    )


def _print_csv(answer: DuckDBPyRelation, out: TextIO) -> None:
    rows = _rows_as_text(with_formulas_guarded(answer))
    for row in chain([map(guard, answer.columns)], rows):
        out.write(",".join(map(_csv_field, row)) + "\n")


def _csv_field(text: str | None) -> str:
    """As DuckDB writes it. Python's csv leaves a carriage return bare, and '' looking like null."""
    if text is None:
        return ""
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _print_json(answer: DuckDBPyRelation, out: TextIO) -> None:
    # Selecting every column renames repeats (a, a_1), which would hide each other as keys.
    answer = answer.select("*")
    keys = [json.dumps(name) for name in answer.columns]
    as_json = (
        f"#{position}" if _is_number(kind.id) else f"to_json(#{position})"
        for position, kind in enumerate(answer.types, 1)
    )
    rows = _rows_as_text(answer.select(", ".join(as_json)))
    out.write("[")
    for index, row in enumerate(rows):
        members = ", ".join(f"{k}: {_strict_json(v)}" for k, v in zip(keys, row, strict=True))
        out.write(f"{',' if index else ''}\n{{{members}}}")
    out.write("\n]\n")


def _strict_json(text: str | None) -> str:
    """JSON has no NaN or infinity, and null would mean 'unknown': they become strings."""
    if text is None:
        return "null"
    text = {"nan": "NaN", "-nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}.get(text, text)
    if "NaN" in text or "Infinity" in text:
        return json.dumps(json.loads(text, parse_constant=str))
    return text


def _is_number(type_id: str) -> bool:
    return type_id != "interval" and any(part in type_id for part in _NUMBER_TYPES)


def _rows_as_text(answer: DuckDBPyRelation) -> Iterator[tuple[str | None, ...]]:
    """Starts the query at once, so that one that fails outright prints no heading."""
    positions = range(1, len(answer.columns) + 1)
    texts = answer.select(", ".join(f"#{position}::varchar" for position in positions))
    rows = texts.iter_rows()
    return chain(list(islice(rows, 1)), rows)
