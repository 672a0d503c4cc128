"""Publishing to a PostgreSQL schema, in one transaction.

A table that is already there is emptied and refilled, not dropped. That keeps the grants, indexes
and views built on it, and readers see the old rows, without waiting, until the commit.
"""

import logging
import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any
from urllib.parse import unquote

from adbc_driver_postgresql import dbapi

from analysis_py.errors import PercidError, UsageError
from analysis_py.sql_text import identifier, literal
from analysis_py.warehouse.publish import LIST_OF_COLUMNS, LIST_OF_TABLES, Table

logger = logging.getLogger(__name__)

_BYTES_PER_NAME = 63
_ADDRESS = r"([^:@/]*@)?(\[[^]]*]|[^:@/]|:\d+(?=[,/]|$))*(/[^@]*)?"
_ROWS_PER_BATCH = 100_000
_CHARACTERS_QUOTED = 40
_UNTRANSLATABLE_CHARACTER = "22P05"
# DuckDB's names for types, and PostgreSQL's where they differ.
_TYPES = {
    "DOUBLE": "double precision",
    "FLOAT": "real",
    "TIMESTAMP": "timestamp without time zone",
    "VARCHAR": "text",
}


def publish_postgres(tables: Sequence[Table], url: str, schema: str) -> None:
    passwords = passwords_in(url)
    for name in (schema, *(n for table in tables for n in (table.name, *table.rows.columns))):
        if not 0 < len(name.encode()) <= _BYTES_PER_NAME:
            raise UsageError(f"PostgreSQL names have 1 to {_BYTES_PER_NAME} bytes: '{name}'.")
    try:
        with dbapi.connect(url) as connection:
            with connection.cursor() as cursor:
                # The driver sends UTF-8, which the server would take for the database's encoding.
                cursor.execute("set client_encoding = 'UTF8'")
                _refuse_text_it_cannot_hold(cursor, tables)
                _Schema(cursor, schema).replace_with(tables)
            connection.commit()
    except dbapi.Error as error:
        reason = str(error).strip()
        for password in passwords:
            reason = re.sub(rf"(?<!\w){re.escape(password)}(?!\w)", "***", reason)
        raise PercidError(f"Nothing was published. PostgreSQL: {reason}") from None
    logger.info("Published %d tables to schema %s in PostgreSQL.", len(tables), schema)


def passwords_in(url: str) -> list[str]:
    """Refuses a URL that libpq would cut inside the password, and then quote the pieces of."""
    rest = url.removeprefix("postgresql://")
    login = re.match(r"[^:@/?]*:([^@/]*)@", rest)
    address, _, options = rest[login.end() if login else 0 :].partition("?")
    pairs = [option.partition("=") for option in options.split("&") if option]
    if (
        (login and "@" in rest[login.end() :])
        or not re.fullmatch(_ADDRESS, address)
        or re.search(r"%(?![0-9a-fA-F]{2})|\s", rest)
        or not all(re.fullmatch(r"[a-z_]+", key) and equals for key, equals, _ in pairs)
    ):
        raise UsageError(
            "The URL should read postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with any "
            "@ / ? & % or space in the password percent-encoded (@ as %40). "
            "Or leave the password out, and set PGPASSWORD."
        )
    found = [value for key, _, value in pairs if key.endswith("password")]
    found += login.groups() if login else ()
    return [form for password in found if password for form in (password, unquote(password))]


def _refuse_text_it_cannot_hold(cursor: dbapi.Cursor, tables: Sequence[Table]) -> None:
    """Names and comments too, since they are rows of the two lists."""
    if found := next(_texts_with(r"\x00", tables), None):
        place, text = found
        raise PercidError(
            f"Nothing was published. PostgreSQL cannot hold the NUL character in {place}:"
            f" {_around(text, chr(0))}. Remove it from the file that it came from, and build again."
        )
    cursor.execute("select current_setting('server_encoding')")
    [(encoding,)] = cursor.fetchall()
    if encoding == "UTF8":
        return
    holds = cache(partial(_holds, cursor))
    for place, text in _texts_with(r"[^\x00-\x7f]", tables):
        if lacking := next((each for each in text if not (each.isascii() or holds(each))), None):
            raise PercidError(
                f"Nothing was published. The database's encoding, {encoding}, has no {lacking!r}"
                f" for {place}: {_around(text, lacking)}. Publish to a database in UTF8."
            )


def _texts_with(pattern: str, tables: Sequence[Table]) -> Iterator[tuple[str, str]]:
    for table in tables:
        columns = zip(table.rows.columns, table.rows.types, strict=True)
        if names := [name for name, kind in columns if kind.id == "varchar"]:
            cells = table.rows.select(
                f"unnest([{', '.join(map(literal, names))}]) as name,"
                f" unnest([{', '.join(f'{identifier(name)}::varchar' for name in names)}]) as text"
            )
            found = cells.filter(f"regexp_matches(text, {literal(pattern)})").distinct()
            for column, text in sorted(found.fetchall()):
                yield f"table {table.name}, column {column}", text


def _holds(cursor: dbapi.Cursor, character: str) -> bool:
    """The server is asked, since its conversions are not Python's. A no ends the transaction."""
    try:
        cursor.execute(f"select {literal(character)}::text")
        return cursor.fetchall() == [(character,)]
    except dbapi.Error as error:
        if getattr(error, "sqlstate", None) == _UNTRANSLATABLE_CHARACTER:
            return False
        raise


def _around(text: str, character: str) -> str:
    place = text.index(character)
    return repr(text[max(place - _CHARACTERS_QUOTED, 0) : place + _CHARACTERS_QUOTED])


class _Schema:
    def __init__(self, cursor: dbapi.Cursor, name: str) -> None:
        self._cursor = cursor
        self._name = name

    def replace_with(self, tables: Sequence[Table]) -> None:
        self._run(
            "set local standard_conforming_strings = on", "set local client_min_messages = error"
        )
        # A second publisher waits here, and then sees what the first one left.
        self._run(f"select pg_advisory_xact_lock(hashtext({literal('percid ' + self._name)}))")
        self._run("set local lock_timeout = '60s'")
        if not self._rows(f"select 1 from pg_namespace where nspname = {literal(self._name)}"):
            self._run(f"create schema {identifier(self._name)}")

        existing = self._existing_columns()
        ours = self._published_earlier() if LIST_OF_TABLES in existing else set()
        names = {table.name for table in tables}
        if foreign := sorted(names & existing.keys() - ours):
            raise PercidError(
                f"Schema {self._name} has tables that percid did not publish and would replace: "
                f"{', '.join(foreign)}. Rename them, or choose another --schema."
            )
        self._refuse_if_referenced(ours)
        for name in sorted(ours & existing.keys() - names):
            self._run(f"drop table {self._qualified(name)}")
        for table in tables:
            self._shape(table, existing.get(table.name))
            self._cursor.adbc_ingest(
                table.name,
                table.rows.to_arrow_reader(_ROWS_PER_BATCH),
                mode="append",
                db_schema_name=self._name,
            )

    def _existing_columns(self) -> dict[str, dict[str, str]]:
        tables: dict[str, dict[str, str]] = {}
        for table, column, kind in self._rows(f"""
            select relname::text, attname::text, format_type(atttypid, atttypmod)
            from pg_class
            inner join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
            where relnamespace = {literal(identifier(self._name))}::regnamespace
        """):
            tables.setdefault(table, {})[column] = kind
        return tables

    def _published_earlier(self) -> set[str]:
        listed = self._rows(f"select table_name from {self._qualified(LIST_OF_TABLES)}")
        return {LIST_OF_TABLES, LIST_OF_COLUMNS, *(name for (name,) in listed)}

    def _refuse_if_referenced(self, ours: set[str]) -> None:
        """Emptying a table could cascade through a foreign key into rows that are not ours."""
        for child, parent in self._rows(f"""
            select conrelid::regclass::text, relname::text
            from pg_constraint inner join pg_class on confrelid = pg_class.oid
            where relnamespace = {literal(identifier(self._name))}::regnamespace
        """):
            if parent in ours:
                raise PercidError(
                    f"Nothing was published: {child} has a foreign key to {parent}, whose rows "
                    "publishing replaces. Drop that key."
                )

    def _shape(self, table: Table, existing: dict[str, str] | None) -> None:
        """Leaves an empty table with the right columns and comments."""
        name = self._qualified(table.name)
        wanted = {
            column: _TYPES.get(str(kind), str(kind).lower().replace("decimal", "numeric"))
            for column, kind in zip(table.rows.columns, table.rows.types, strict=True)
        }
        statements = [f"create table {name} ()" if existing is None else f"delete from {name}"]
        existing = existing or {}
        statements += [
            f"alter table {name} drop column {identifier(column)}"
            for column, kind in existing.items()
            if wanted.get(column) != kind
        ]
        statements += [
            f"alter table {name} add column {identifier(column)} {kind}"
            for column, kind in wanted.items()
            if existing.get(column) != kind
        ]
        statements.append(f"comment on table {name} is {literal(table.comment)}")
        statements += [
            f"comment on column {name}.{identifier(column)} is {literal(comment)}"
            for column, comment in zip(wanted, table.column_comments, strict=True)
        ]
        self._run(*statements)

    def _qualified(self, table_name: str) -> str:
        return f"{identifier(self._name)}.{identifier(table_name)}"

    def _run(self, *statements: str) -> None:
        # Not executescript, which commits first.
        for statement in statements:
            self._cursor.execute(statement)

    def _rows(self, query: str) -> list[tuple[Any, ...]]:
        self._cursor.execute(query)
        return self._cursor.fetchall()
