"""Putting a new file in the place of a warehouse that other programs may have open.

A program that writes keeps its changes in a log beside the file, and finds that log by name. Any
reader would replay it onto a new file of that name, so no writer and no log may outlast a swap.
"""

import contextlib
import logging
import re
import time
from collections.abc import Iterator
from pathlib import Path

import duckdb

from analysis_py.errors import PercidError
from analysis_py.offline import OFFLINE

logger = logging.getLogger(__name__)

PATIENCE_SECONDS = 10.0
_POLL_SECONDS = 0.25
# DuckDB's words on Linux and macOS, on Windows, and within one process.
_IN_USE = re.compile(
    r"Conflicting lock|already open in|used by another process|different configuration"
)
_PROGRAM = re.compile(r"(?:lock is held in|already open in)\s+(.*?\(PID \d+\))", re.DOTALL)

Stamp = tuple[tuple[int, int, int] | None, ...]


def log_of(db: Path) -> Path:
    return db.with_name(f"{db.name}.wal")


def stamp_of(db: Path) -> Stamp:
    """It differs after any write to the file or its log."""
    found = (path.stat() if path.exists() else None for path in (db, log_of(db)))
    return tuple(each and (each.st_ino, each.st_size, each.st_mtime_ns) for each in found)


@contextlib.contextmanager
def without_writer(db: Path) -> Iterator[None]:
    """Waits for a writer to leave, then keeps others out by being a reader."""
    with contextlib.ExitStack() as held:
        program = None
        for is_first in _attempts():
            try:
                if db.exists():
                    held.enter_context(duckdb.connect(str(db), read_only=True, config=OFFLINE))
            except duckdb.Error as error:
                # Any other fault shows when the copy is read.
                if program := _program_in(error):
                    if is_first:
                        _say_waiting(program, db)
                    continue
            break
        else:
            raise PercidError(
                f"{program} has {db} open for writing, and replacing the file under it would"
                " damage the warehouse. Close it, or have it connect read-only, and build again."
            )
        yield


def swap_in(built: Path, db: Path, stamp: Stamp) -> bool:
    """False, with nothing done, if `db` has been written to since `stamp` was taken."""
    for is_first in _attempts():
        with without_writer(db):
            if stamp_of(db) != stamp:
                return False
            if _replaced(built, db):
                return True
        # Windows replaces no open file, even if it is ours. So no writer can slip in there either.
        if stamp_of(db) == stamp and _replaced(built, db):
            return True
        if is_first:
            _say_waiting(_holder_of(db), db)
    raise PercidError(
        f"{db} could not be replaced, because it is open or is marked read-only."
        f" Close {_holder_of(db)}, and build again."
    )


def _replaced(built: Path, db: Path) -> bool:
    log, aside = log_of(db), db.with_name(f".{db.name}.wal.aside")
    try:
        with contextlib.ExitStack() as undo:
            if log.exists():
                log.replace(aside)
                undo.callback(aside.replace, log)
            built.replace(db)
            undo.pop_all()
    except PermissionError:
        return False
    aside.unlink(missing_ok=True)
    return True


def _holder_of(db: Path) -> str:
    """DuckDB names a reader only to a writer, which would take in any log and so is not tried."""
    try:
        if db.exists() and not log_of(db).exists():
            duckdb.connect(str(db), config=OFFLINE).close()
    except duckdb.Error as error:
        if named := _PROGRAM.search(str(error)):
            return named[1]
    return "the program that reads it (such as Power BI, Excel, R or DBeaver)"


def _program_in(error: duckdb.Error) -> str | None:
    if not _IN_USE.search(str(error)):
        return None
    named = _PROGRAM.search(str(error))
    return named[1] if named else "Another program"


def _say_waiting(program: str, db: Path) -> None:
    logger.info("Waiting up to %g s for %s to be closed by: %s", PATIENCE_SECONDS, db, program)


def _attempts() -> Iterator[bool]:
    """True, then False again and again until patience runs out."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    yield True
    while time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS)
        yield False
