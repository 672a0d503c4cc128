"""The `history` schema: what each build read and advised, carried from one warehouse to the next.

It is kept apart from `main`, whose tables depend on the inputs alone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import duckdb

from analysis_py import __version__
from analysis_py.sql_text import identifier, literal
from analysis_py.warehouse.build_state import digest_of_file
from analysis_py.warehouse.connection import FORMAT_VERSION
from analysis_py.warehouse.earlier import Earlier

_KEPT_TABLES = ("builds", "build_inputs", "build_timings", "advice")
_SHIPPED_INPUTS = ("dbt_project.yml", "seeds/**/*.csv", "assessments/*.yml", "expectations/*.yml")
_SQL = Path(__file__).parent


@dataclass(frozen=True)
class Build:
    started_at: datetime
    seconds: float
    # Each step's name and seconds; None if its table was reused.
    steps: Sequence[tuple[str, float | None]]
    project: Path
    data: Path | None
    data_hashes: Mapping[str, str]


def write_history(connection: duckdb.DuckDBPyConnection, earlier: Earlier, build: Build) -> int:
    """The earlier history and this build, in place of any that is there. Returns the build's id."""
    if earlier.copy:
        connection.execute(f"attach {literal(str(earlier.copy))} as earlier (read_only)")
    connection.begin()
    connection.execute((_SQL / "history_tables.sql").read_text(encoding="utf-8"))
    for name in _KEPT_TABLES:
        if f"table history.{name}" in earlier.items:
            _carry_over(connection, f"history.{name}")
    [(build_id,)] = connection.sql(
        "select coalesce(max(build_id), 0) + 1 from history.builds"
    ).fetchall()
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
        "insert into history.build_timings select ?, step, coalesce(seconds, 0), seconds is null"
        " from (select unnest(?::varchar[]) as step, unnest(?::double[]) as seconds)",
        [build_id, *map(list, zip(*build.steps, strict=True))],
    )
    connection.execute((_SQL / "history_advice.sql").read_text(encoding="utf-8"))
    connection.commit()
    connection.execute("detach database if exists earlier")
    return build_id


def _carry_over(connection: duckdb.DuckDBPyConnection, table: str) -> None:
    then = connection.sql(f"from earlier.{table}").columns
    shared = [identifier(name) for name in connection.sql(f"from {table}").columns if name in then]
    connection.execute(
        f"insert into {table} by name select {', '.join(shared)} from earlier.{table}"
    )


def _hashes(project: Path) -> dict[str, str]:
    return {
        file.relative_to(project).as_posix(): digest_of_file(file)
        for pattern in _SHIPPED_INPUTS
        for file in sorted(project.glob(pattern))
    }
