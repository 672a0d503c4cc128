"""The `history` schema: what each build read and advised, carried from one warehouse to the next.

It is kept apart from `main`, whose tables depend on the inputs alone.
"""

import hashlib
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import duckdb
import pyarrow as pa

from analysis_py import __version__
from analysis_py.errors import PercidError
from analysis_py.warehouse.connection import FORMAT_VERSION, OFFLINE, check_format

_KEPT_TABLES = ("builds", "build_inputs", "build_timings", "advice")
_SHIPPED_INPUTS = ("dbt_project.yml", "seeds/**/*.csv", "assessments/*.yml", "expectations/*.yml")
_MARKS_OF_A_WAREHOUSE = {("main", "warehouse_info"), ("raw", "shipped_policies")}
_SQL = Path(__file__).parent


@dataclass(frozen=True)
class Build:
    started_at: datetime
    seconds: float
    step_seconds: Mapping[str, float]
    project: Path
    data: Path | None
    data_hashes: Mapping[str, str]


def log_of(db: Path) -> Path:
    return db.with_name(f"{db.name}.wal")


def read_history(db: Path, scratch: Path) -> dict[str, pa.Table]:
    """The history in the warehouse about to be replaced. Refuses a file that is something else."""
    if not db.exists() or db.stat().st_size == 0:
        return {}
    # From a copy, since another program may hold the file itself open for writing.
    copy = scratch / "earlier.duckdb"
    shutil.copyfile(db, copy)
    if log_of(db).exists():
        shutil.copyfile(log_of(db), log_of(copy))
    remedy = "Move it away, or name another file with --db."
    try:
        with duckdb.connect(str(copy), read_only=True, config=OFFLINE) as connection:
            check_format(connection, db)
            listed = connection.sql("select schema_name, table_name from duckdb_tables()")
            tables = set(listed.fetchall())
            if tables and not tables & _MARKS_OF_A_WAREHOUSE:
                raise PercidError(f"{db} is a database, but not a percid warehouse. {remedy}")
            return {
                name: connection.sql(f"from history.{name}").to_arrow_table()
                for name in _KEPT_TABLES
                if ("history", name) in tables
            }
    except duckdb.Error as error:
        reason = str(error).replace(str(copy), str(db))
        raise PercidError(f"{db} cannot be read as a warehouse. {remedy} ({reason})") from error
    finally:
        copy.unlink()


def write_history(built: Path, earlier: Mapping[str, pa.Table], build: Build) -> None:
    with duckdb.connect(str(built), config=OFFLINE) as connection:
        connection.begin()
        connection.execute((_SQL / "history_tables.sql").read_text())
        for name, rows in earlier.items():
            connection.register("kept", rows)
            connection.execute(f"insert into history.{name} by name from kept")
        (build_id,) = connection.sql(
            "select coalesce(max(build_id), 0) + 1 from history.builds"
        ).fetchall()[0]
        connection.execute(
            "insert into history.builds values (?, ?, ?, ?, ?, ?)",
            [
                build_id,
                build.started_at.replace(tzinfo=None),
                build.seconds,
                __version__,
                FORMAT_VERSION,
                str(build.data) if build.data else None,
            ],
        )
        for origin, hashes in (("percid", _hashes(build.project)), ("data", build.data_hashes)):
            connection.execute(
                "insert into history.build_inputs select ?, ?, unnest(?::varchar[]),"
                " unnest(?::varchar[])",
                [build_id, origin, list(hashes), list(hashes.values())],
            )
        connection.execute(
            "insert into history.build_timings select ?, unnest(?), unnest(?)",
            [build_id, list(build.step_seconds), list(build.step_seconds.values())],
        )
        connection.execute((_SQL / "history_advice.sql").read_text())
        connection.commit()
        connection.execute("checkpoint")


def _hashes(project: Path) -> dict[str, str]:
    return {
        file.relative_to(project).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
        for pattern in _SHIPPED_INPUTS
        for file in sorted(project.glob(pattern))
    }
