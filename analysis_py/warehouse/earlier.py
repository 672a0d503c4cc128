"""The warehouse that a build replaces, read from a copy that no other program can touch."""

import shutil
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from analysis_py.errors import PercidError
from analysis_py.offline import OFFLINE
from analysis_py.warehouse.build_state import State, items_of, read_state
from analysis_py.warehouse.connection import check_format
from analysis_py.warehouse.inventory import Item
from analysis_py.warehouse.swap import Stamp, log_of, stamp_of, without_writer

_MARKS = {"table main.warehouse_info", "table raw.shipped_policies", "table history.build_inputs"}
_SCHEMAS_OF_ANY_RELEASE = {"schema raw", "schema staging", "schema internal", "schema history"}


@dataclass(frozen=True)
class Earlier:
    stamp: Stamp
    # None if there is no warehouse yet.
    copy: Path | None = None
    items: Mapping[str, Item] = field(default_factory=dict)
    state: State | None = None
    # In place of a state, for a warehouse of a release that kept none.
    steps_of_last_build: frozenset[str] = frozenset()
    # The copy of a write-ahead log that does not fit the file.
    stray_log: Path | None = None

    def as_built(self, label: str) -> Item | None:
        """The item, if it is as the last build left it."""
        item = self.items.get(label)
        return item if item and self.state and self.state.items.get(label) == item.digest else None

    @property
    def is_as_built(self) -> bool:
        found = {label: item.digest for label, item in self.items.items()}
        return self.state is not None and self.state.items == found

    def lost_in(self, new: Mapping[str, Item]) -> list[str]:
        """What someone made or changed here, and the new warehouse lacks."""
        if self.state is not None:
            return [
                f"{label}{' (changed)' if label in self.state.items else ''}"
                for label, item in self.items.items()
                if item != new.get(label) and not self.as_built(label)
            ]
        # A step's name stands for one table, in a schema that was not recorded.
        names = Counter(item.name for item in self.items.values())
        built = {name for name in self.steps_of_last_build if names[name] == 1}
        return [
            label
            for label, item in self.items.items()
            if label not in new
            and label not in _SCHEMAS_OF_ANY_RELEASE
            and not (item.kind == "table" and item.name in built)
        ]


def read_earlier(db: Path, scratch: Path) -> Earlier:
    """Refuses a file that is something else than a warehouse."""
    copy, stray_log = scratch / "earlier.duckdb", scratch / "stray.wal"
    stamp = _copy_at_rest(db, copy)
    if log_of(copy).exists():
        shutil.copyfile(log_of(copy), stray_log)
        if copy.exists() and _take_in_log(copy):
            stray_log.unlink()
        else:
            _copy_at_rest(db, copy)
            log_of(copy).unlink(missing_ok=True)
    stray = stray_log if stray_log.exists() else None
    if not copy.exists():
        return Earlier(stamp, stray_log=stray)
    try:
        with duckdb.connect(str(copy), read_only=True, config=OFFLINE) as connection:
            check_format(connection, db)
            items, state = items_of(connection), read_state(connection)
            if items and not items.keys() & _MARKS:
                raise PercidError(
                    f"{db} is a database, but not a percid warehouse: it holds {min(items)}."
                    " Leave it, and name another file with --db."
                )
            steps = _steps_of_last_build(connection, items)
    except duckdb.Error as error:
        reason = str(error).replace(str(copy), str(db))
        raise PercidError(
            f"{db} cannot be read as a warehouse. If it was one, restore it from a backup, which"
            f" has its history. If not, name another file with --db. ({reason})"
        ) from error
    return Earlier(stamp, copy, items, state, steps, stray)


def _copy_at_rest(db: Path, copy: Path) -> Stamp:
    """Not while holding DuckDB's lock, which closing any handle of the file would release."""
    while True:
        with without_writer(db):
            stamp = stamp_of(db)
        for source, target in ((db, copy), (log_of(db), log_of(copy))):
            target.unlink(missing_ok=True)
            if source.exists() and source.stat().st_size:
                shutil.copyfile(source, target)
        if stamp == stamp_of(db):
            return stamp


def _take_in_log(copy: Path) -> bool:
    """The changes that a program made before it died become part of the copy."""
    try:
        with duckdb.connect(str(copy), config=OFFLINE) as connection:
            connection.execute("checkpoint")
    except duckdb.Error:
        return False
    return True


def _steps_of_last_build(
    connection: duckdb.DuckDBPyConnection, items: Mapping[str, Item]
) -> frozenset[str]:
    if "table history.build_timings" not in items:
        return frozenset()
    steps = connection.execute(
        "select step from history.build_timings qualify build_id = max(build_id) over ()"
    )
    return frozenset(step for (step,) in steps.fetchall())
