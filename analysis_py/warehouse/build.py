"""Building a warehouse beside the old one, and swapping it in only when it is whole."""

import contextlib
import logging
import os
import shutil
import time
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from analysis_py.errors import PercidError, UsageError
from analysis_py.paths import PROJECT
from analysis_py.readers.folder import load_folder
from analysis_py.warehouse import history
from analysis_py.warehouse.dbt_run import run_dbt

logger = logging.getLogger(__name__)

_SCHEMAS_THAT_ARE_QUERIED = ("raw", "history")


def build(db: Path, data: Path | None = None, project: Path = PROJECT) -> None:
    """Replaces `db` in one step. Whatever goes wrong before that step leaves it as it was."""
    db = db.resolve()
    if db.is_dir():
        raise UsageError(f"{db} is a folder. --db names the warehouse file.")
    if (name := db.name.partition(".")[0].lower()) in _SCHEMAS_THAT_ARE_QUERIED:
        raise UsageError(
            f"DuckDB could not tell a file named {db.name} from the schema '{name}' inside it."
            " Give --db another name."
        )
    data = data.resolve() if data else None
    folder = load_folder(data)
    db.parent.mkdir(parents=True, exist_ok=True)
    with _turn_to_build(db), _scratch_folder(db) as scratch:
        started_at, clock = datetime.now(UTC), time.monotonic()
        logger.info("Building %s from the reports%s", db, f" and {data}" if data else "")
        try:
            earlier = history.read_history(db, scratch)
            built, step_seconds = run_dbt(project, scratch, data)
            record = history.Build(
                started_at,
                time.monotonic() - clock,
                step_seconds,
                project,
                data,
                folder.file_hashes,
            )
            history.write_history(built, earlier, record)
            _swap_in(built, db)
        except (PercidError, OSError, duckdb.Error) as error:
            outcome = f"{db} is as it was." if db.exists() else "No warehouse was written."
            raise PercidError(f"{error}\nThe build failed. {outcome}") from error
    logger.info("Built %s in %.0f s", db, time.monotonic() - clock)


@contextlib.contextmanager
def _turn_to_build(db: Path) -> Iterator[None]:
    """Builds of one file take turns. The system frees the lock of a build that is killed."""
    lock = FileLock(db.with_name(f".{db.name}.lock"))
    try:
        lock.acquire(timeout=0)
    except Timeout:
        logger.info("Waiting for another build of %s to end", db)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextlib.contextmanager
def _scratch_folder(db: Path) -> Iterator[Path]:
    """On the warehouse's own file system, where a rename is atomic."""
    scratch = db.with_name(f".{db.name}.build")
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _swap_in(built: Path, db: Path) -> None:
    if history.log_of(built).exists():
        raise PercidError("The new warehouse could not be written in full. Is the disk full?")
    with built.open("rb+") as file:
        os.fsync(file.fileno())
    if db.exists():
        shutil.copymode(db, built)
    # DuckDB would replay the old file's write-ahead log onto the new file.
    history.log_of(db).unlink(missing_ok=True)
    built.replace(db)
