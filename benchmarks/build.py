"""Times a first build, a rebuild and the quick commands, and checks that builds are repeatable.

Usage: python benchmarks/build.py
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import duckdb

PERCID = [sys.executable, "-m", "analysis_py"]
QUICK_RUNS = 9


def measure(arguments: list[str], cache: Path) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(
        PERCID + arguments,
        env={**os.environ, "PERCID_CACHE": str(cache)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"percid {' '.join(arguments)} failed")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def tables_that_differ(first: Path, second: Path) -> tuple[list[str], int]:
    with duckdb.connect(str(first), read_only=True) as one:
        listed = one.sql("select table_name from duckdb_tables() where schema_name = 'main'")
        names = [name for (name,) in listed.fetchall()]
        with duckdb.connect(str(second), read_only=True) as other:
            differ = [
                name
                for name in names
                if one.sql(f"from {name}").fetchall() != other.sql(f"from {name}").fetchall()
            ]
    return differ, len(names)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        first, second = folder / "first.duckdb", folder / "second.duckdb"
        for label, db, cache in (
            ("first build, empty cache", first, folder / "cache"),
            ("rebuild, nothing changed", first, folder / "cache"),
            ("another build, empty cache", second, folder / "other_cache"),
        ):
            wall, cpu, peak_mb = measure(["build", "--db", str(db)], cache)
            print(f"{label}: {wall:.1f} s, {cpu:.1f} CPU s, {peak_mb:.0f} MB", flush=True)
        differ, count = tables_that_differ(first, second)
        print(f"of {count} tables, these differ in any value or in row order: {differ}")
        print(f"file size: {first.stat().st_size / 1e6:.0f} MB")
        for arguments in (["--help"], ["sql", "select * from rah", "--db", str(first)]):
            walls = [measure(arguments, folder / "cache")[0] for _ in range(QUICK_RUNS)]
            print(f"percid {arguments[0]}: median {statistics.median(walls):.2f} s")


if __name__ == "__main__":
    main()
