"""Building a warehouse beside the old one, and swapping it in only when it is whole."""

import contextlib
import logging
import os
import shutil
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from analysis_py.errors import PercidError, UsageError
from analysis_py.messages import say_again
from analysis_py.offline import OFFLINE
from analysis_py.paths import DEFAULT_WAREHOUSE, PROJECT
from analysis_py.warehouse import history
from analysis_py.warehouse.build_state import (
    STATE_TABLE,
    Inputs,
    State,
    current_inputs,
    items_of,
    write_state,
)
from analysis_py.warehouse.earlier import Earlier, read_earlier
from analysis_py.warehouse.swap import log_of, swap_in

logger = logging.getLogger(__name__)

_SCHEMAS_THAT_ARE_QUERIED = ("raw", "history")
_MOST_NAMED = 20


def build(
    db: Path, data: Path | None = None, project: Path = PROJECT, *, full: bool = False
) -> None:
    """Replaces `db` in one step. Whatever goes wrong before that step leaves it as it was.

    Tables that no change has reached are taken from the old file, unless `full`.
    """
    db = db.resolve()
    if db.is_dir():
        raise UsageError(f"{db} is a folder. --db names the warehouse file.")
    if (name := db.name.partition(".")[0].lower()) in _SCHEMAS_THAT_ARE_QUERIED:
        raise UsageError(
            f"DuckDB could not tell a file named {db.name} from the schema '{name}' inside it."
            " Give --db another name."
        )
    if "\\" in db.as_posix():
        raise UsageError(f"DuckDB would read the backslash in {db} as /. Give --db another name.")
    data = data.resolve() if data else None
    _read_folder(data)
    db.parent.mkdir(parents=True, exist_ok=True)
    with _turn_to_build(db), _scratch_folder(db) as scratch:
        started_at, clock = datetime.now(UTC), time.monotonic()
        logger.info("Building %s from the reports%s", db, f" and {data}" if data else "")
        try:
            earlier = read_earlier(db, scratch)
            data_hashes, about_data = _read_folder(data)
            inputs = current_inputs(project, about_data)
            built = scratch / DEFAULT_WAREHOUSE
            reusable = replace(earlier, state=None) if full else earlier
            state, seconds = _make_tables(built, project, data, inputs, reusable)
            if inputs != current_inputs(project, _read_folder(data)[1]):
                logger.warning("Warning: files changed during the build. Build again to use them.")
                state = replace(state, inputs=Inputs())
            steps = [(step.name, seconds.get(key)) for key, step in state.steps.items()]
            record = history.Build(
                started_at, time.monotonic() - clock, steps, project, data, data_hashes
            )
            while not _replace(db, built, earlier, state, record):
                earlier = read_earlier(db, scratch)
        except (PercidError, OSError, duckdb.Error) as error:
            outcome = f"{db} is as it was." if db.exists() else "No warehouse was written."
            raise PercidError(f"{error}\nThe build failed. {outcome}") from error
    reused = sum(took is None for _, took in steps)
    of_which = f", reusing {reused} of {len(steps)} tables" if reused else ""
    logger.info("Built %s in %.0f s%s", db, time.monotonic() - clock, of_which)


def _read_folder(data: Path | None) -> tuple[Mapping[str, str], object]:
    """Its files' hashes, and all that sets it apart. Reading it gives its problems and warnings."""
    if data is None:
        return {}, None
    from analysis_py.readers.folder import load_folder

    folder = load_folder(data, beside_reports=True)
    return folder.file_hashes, [data, folder.is_simulated, dict(folder.file_hashes)]


def _make_tables(
    built: Path, project: Path, data: Path | None, inputs: Inputs, earlier: Earlier
) -> tuple[State, dict[str, float]]:
    """Returns what was done, and the seconds of each step that had to run."""
    last = earlier.state
    if (
        earlier.copy
        and last
        and earlier.is_as_built
        and last.inputs == inputs
        and not last.reads_outside
    ):
        logger.info("Nothing has changed since the last build.")
        shutil.copyfile(earlier.copy, built)
        for step in last.steps.values():
            say_again(step.messages)
        return last, {}
    # Only here, since dbt takes seconds to import.
    from analysis_py.warehouse.dbt_run import run_dbt
    from analysis_py.warehouse.reuse import Reuse

    reuse = Reuse(inputs, earlier)
    seconds = run_dbt(project, built.parent, data, reuse)
    return reuse.state, seconds


def _replace(db: Path, built: Path, earlier: Earlier, state: State, record: history.Build) -> bool:
    """Adds the history and swaps. False if someone has written to `db` since it was read."""
    with duckdb.connect(str(built), config=OFFLINE) as connection:
        build_id = history.write_history(connection, earlier, record)
        connection.execute(f"create schema if not exists {STATE_TABLE.schema}")
        items = items_of(connection)
        write_state(
            connection, replace(state, items={key: each.digest for key, each in items.items()})
        )
        connection.execute("checkpoint")
    if log_of(built).exists():
        raise PercidError("The new warehouse could not be written in full. Is the disk full?")
    _make_lasting(built, db)

    lost = earlier.lost_in(items)
    with contextlib.ExitStack() as undo:
        notes = []
        if earlier.copy and lost:
            kept = _keep(earlier.copy, db, f"before-build-{build_id}{db.suffix}", undo)
            more = f" and {len(lost) - _MOST_NAMED} more" if len(lost) > _MOST_NAMED else ""
            notes.append(
                f"these were made or changed outside 'percid build', and the new warehouse does not"
                f" have them: {', '.join(lost[:_MOST_NAMED])}{more}. The old one is kept as {kept}."
            )
        if earlier.stray_log:
            kept = _keep(earlier.stray_log, db, f"before-build-{build_id}.stray-log", undo)
            notes.append(f"{log_of(db)} was the log of some other file. It is kept as {kept}.")
        if not swap_in(built, db, earlier.stamp):
            return False
        undo.pop_all()
    for note in notes:
        logger.warning("Warning: %s", note)
    return True


def _keep(file: Path, db: Path, ending: str, undo: contextlib.ExitStack) -> Path:
    """Beside the warehouse, and never in place of a file that is there."""
    kept = db.with_name(f"{db.stem}.{ending}")
    while kept.exists():
        kept = kept.with_stem(f"{kept.stem}+")
    _make_lasting(file, db)
    undo.callback(file.replace(kept).unlink)
    return kept


def _make_lasting(file: Path, db: Path) -> None:
    """On the disk itself, and open to the same people as the warehouse."""
    with file.open("rb+") as opened:
        os.fsync(opened.fileno())
    if db.exists():
        shutil.copymode(db, file)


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
