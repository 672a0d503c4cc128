"""Keeping a user's SQL from writing anywhere.

A read-only connection protects the warehouse alone, and DuckDB has no setting that lets it read
other files but not write them. So its settings are locked, and each statement is looked at.
"""

import re
import tempfile
import uuid
from itertools import pairwise
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection, Statement

from analysis_py.errors import UsageError
from analysis_py.sql_text import literal

# In a read-only session, those that change a table reach only a temporary one.
_HARMLESS_TYPES = {
    *("SELECT", "MULTI", "CALL", "EXECUTE", "SET", "VARIABLE_SET", "TRANSACTION", "DETACH"),
    *("CREATE", "ALTER", "DROP", "INSERT", "UPDATE", "DELETE", "MERGE_INTO", "ANALYZE", "VACUUM"),
}
# Settings that name a place to write to, or would undo a guard or change what a statement means.
_LOCKED_SETTINGS = re.compile(
    r"(^|_)log|profil|director|extension|secret|access|^allow|^lock|dialect|^cache_local"
)
_ATTACHES_TO_WRITE = re.compile(r"[(,] (read_?write|read_?only(?! (true |1 )?[,)])) ")


def lock_settings(session: DuckDBPyConnection) -> None:
    """DuckDB's functions for logging and profiling obey the lock too."""
    names = [name for (name,) in session.execute("select name from duckdb_settings()").fetchall()]
    free = [name for name in names if not _LOCKED_SETTINGS.search(name)]
    # For what does not fit in memory. DuckDB makes the folder if it needs it, and removes it.
    spill = Path(tempfile.gettempdir(), f"percid-{uuid.uuid4().hex}")
    session.execute(f"""
        set temp_directory = {literal(str(spill))};
        set allow_persistent_secrets = false;
        set allowed_configs = [{", ".join(map(literal, free))}];
        set lock_configuration = true
    """)


def refuse_if_it_writes(session: DuckDBPyConnection, statement: Statement) -> None:
    if _could_write(session, statement):
        text = " ".join(statement.query.split())
        raise UsageError(
            f"percid sql only reads, and this could write: {text[:60]}{'...' * (len(text) > 60)}\n"
            "To save rows, add '--format csv > FILE' or use percid publish."
        )


def _could_write(session: DuckDBPyConnection, statement: Statement) -> bool:
    try:
        kind = statement.type.name
    except ValueError:  # one that DuckDB's Python package has no name for
        return True
    pieces = _pieces(statement.query)
    words = [word for word, _ in pieces if word]
    match kind:
        case "EXPLAIN" | "PREPARE":
            inner = _inner_statements(session, pieces)
            return not inner or any(_could_write(session, each) for each in inner)
        case "ATTACH":
            return bool(_ATTACHES_TO_WRITE.search(re.sub("[\"']", "", " ".join(words))))
        case "LOAD":
            # `install` and the statements on repositories of extensions are of this type too.
            return words[0] != "load" or "from" in words
        case "PRAGMA":
            # An import runs whatever statements its folder holds.
            return words[0] != "pragma" or "import_database" in words[1]
        case _:
            return kind not in _HARMLESS_TYPES or _holds_a_copy(session, pieces)


def _pieces(text: str) -> list[tuple[str, str]]:
    """Each token in lower case (a comment as ''), and its text up to the next."""
    encoded = text.encode()
    tokens = [*duckdb.tokenize(text), (len(encoded), None)]
    return [
        ("" if kind == duckdb.token_type.comment else piece.strip().lower(), piece)
        for (start, kind), (end, _) in pairwise(tokens)
        for piece in [encoded[start:end].decode()]
    ]


def _inner_statements(
    session: DuckDBPyConnection, pieces: list[tuple[str, str]]
) -> list[Statement]:
    """What follows `explain analyze`, `explain (OPTIONS)` or `prepare NAME as`."""
    places = [place for place, (word, _) in enumerate(pieces) if word]
    words = [pieces[place][0] for place in places]
    if words[0] == "prepare":
        starts = [words.index("as") + 1]
    else:
        first = 2 if words[1] in ("analyze", "analyse") else 1
        # A bracket opens either the statement or the options.
        starts = [first, words.index(")") + 1] if words[first] == "(" else [first]
    texts = ("".join(text for _, text in pieces[places[start - 1] + 1 :]) for start in starts)
    return next(filter(None, (_parsed(session, text) for text in texts)), [])


def _holds_a_copy(session: DuckDBPyConnection, pieces: list[tuple[str, str]]) -> bool:
    """As in `with x as (copy ...)`. Where `copy` is only a name, it can stand in quotes."""
    quoted = "".join(' "copy" ' if word == "copy" else text for word, text in pieces)
    return not _parsed(session, quoted)


def _parsed(session: DuckDBPyConnection, text: str) -> list[Statement]:
    try:
        return session.extract_statements(text)
    except duckdb.ParserException:
        return []
