"""Everything that a database holds, in a form that shows whether it has changed."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import duckdb

from analysis_py.sql_text import identifier


@dataclass(frozen=True)
class Item:
    kind: str
    schema: str
    name: str
    # For a table, the statements that make it with its comments and without rows.
    definition: str = ""
    # For a table, a digest of its columns and of its rows in their order.
    contents: str = ""

    @property
    def label(self) -> str:
        return f"{self.kind} {'.'.join(filter(None, (self.schema, self.name)))}"

    @property
    def sql_name(self) -> str:
        return f"{identifier(self.schema)}.{identifier(self.name)}"

    @property
    def digest(self) -> str:
        return digest_of(self.definition, self.contents)


def digest_of(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, default=str).encode()).hexdigest()[:32]


def take_inventory(connection: duckdb.DuckDBPyConnection) -> dict[str, Item]:
    """By label. The rows of schema `history` are left out, since every build carries them over."""
    query = Path(__file__).with_suffix(".sql").read_text(encoding="utf-8")
    items = [Item(*row) for row in connection.execute(query).fetchall()]
    tables = [each for each in items if each.kind == "table" and each.schema != "history"]
    contents = dict(zip(tables, contents_of(connection, tables), strict=True))
    return {
        each.label: Item(each.kind, each.schema, each.name, each.definition, contents.get(each, ""))
        for each in items
    }


def contents_of(connection: duckdb.DuckDBPyConnection, tables: Sequence[Item]) -> list[str]:
    try:
        columns = [connection.sql(f"from {each.sql_name}").description for each in tables]
        # One query for all takes a third of the time.
        query = " union all ".join(
            f"select {place}, sum({_row_hash(columns[place])}) from {each.sql_name}"
            for place, each in enumerate(tables)
        )
        sums = dict(connection.execute(query).fetchall()) if tables else {}
    except duckdb.Error:
        if len(tables) == 1:
            return ["unreadable"]
        return [contents_of(connection, [each])[0] for each in tables]
    return [digest_of(each, sums[place]) for place, each in enumerate(columns)]


def _row_hash(columns: Sequence[tuple]) -> str:
    """DuckDB hashes [], [null] and null alike, and [0] as [0, 0], so lengths go in too."""
    lengths = [f"len({identifier(name)}), " for name, kind, *_ in columns if kind.id == "list"]
    return f"hash(hash(rowid, {''.join(lengths)}*columns(*)))"
